package chartfile

import (
	"encoding/binary"
	"encoding/csv"
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"groundwave/stdlib/internal/geo"
)

func needGDAL(t *testing.T) {
	if _, err := exec.LookPath("gdalinfo"); err != nil {
		t.Skip("GDAL's programs are not installed")
	}
}

func written(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, path string, choices ...string) *Chart {
	t.Helper()
	c, err := Read(t.Context(), path, choices, func(warning string) { t.Log(warning) })
	if err != nil {
		t.Fatal(err)
	}
	return c
}

// expectValues takes a latitude, a longitude and a value for each place.
func expectValues(t *testing.T, c *Chart, triples ...float64) {
	t.Helper()
	for ; len(triples) > 0; triples = triples[3:] {
		p, want := geo.Place{Lat: triples[0], Lon: triples[1]}, triples[2]
		if got := c.At(p); math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 1e-4 {
			t.Errorf("%s has %g at %v, want %g", c.subject(), got, p, want)
		}
	}
}

func expectRefusal(t *testing.T, want, path string, choices ...string) {
	t.Helper()
	if _, err := Read(t.Context(), path, choices, func(string) {}); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a refusal with %q", err, want)
	}
}

var none = math.NaN()

const asciiGrid = "ncols 3\nnrows 2\nxllcorner 179\nyllcorner 70\ncellsize 1\nNODATA_value -1\n10 20 30\n40 -1 60\n"

const polygons = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"id": 7, "thick_cm": 150}, "geometry": {"type": "Polygon", "coordinates":
 [[[0,70],[10,70],[10,80],[0,80],[0,70]], [[4,74],[6,74],[6,76],[4,76],[4,74]]]}},
{"type": "Feature", "properties": {"id": 8, "thick_cm": "300"}, "geometry": {"type": "Polygon", "coordinates":
 [[[-180,85],[180,85],[180,90],[-180,90],[-180,85]]]}}]}`

func TestFormatsThatNeedNoGDAL(t *testing.T) {
	t.Setenv("PATH", "")
	expectValues(t, read(t, written(t, "a.asc", asciiGrid), "unit=cm"), 71.5, 179.5, 0.1, 71.5, -178.5, 0.3, 70.5, 180.5, none, 69.9, 179.5, none)
	expectValues(t, read(t, written(t, "a.geojson", polygons)), 72, 5, 1.5, 75, 5, none, 90, 0, 3, 86, 180, 3, 82, 5, none)
	expectValues(t, read(t, written(t, "a.asc", strings.ReplaceAll(asciiGrid, "\n", "\r"))), 71.5, 179.5, 10)
	expectValues(t, read(t, written(t, "a.geojson", strings.Replace(polygons, "150", "NaN", 1))), 72, 5, none, 90, 0, 3)
	var tile []byte
	for _, h := range []int16{1, 2, 3, 4, -32768, 6, -7, 8, 9} {
		tile = binary.BigEndian.AppendUint16(tile, uint16(h))
	}
	expectValues(t, read(t, written(t, "S01W072.hgt", string(tile))), 0, -72, 1, -0.5, -71.5, none, -1, -72, -7, -0.9, -71.1, 9)
	expectRefusal(t, "Install gdal-bin", "testdata/packed.nc")
}

func TestOutlinesOverTheAntimeridian(t *testing.T) {
	for ring, want := range map[string][3]float64{ // at 175°E, 175°W and 0°
		"[170,70],[-170,70],[-170,80],[170,80]":                                       {2, 2, none},
		"[170,70],[190,70],[190,80],[170,80]":                                         {2, 2, none},
		"[170,70],[-180,70],[-170,70],[-170,80],[180,80],[170,80]":                    {2, 2, none},
		"[170,70],[180,70],[-180,70],[-170,70],[-170,80],[-180,80],[180,80],[170,80]": {2, 2, none},
		"[350,70],[10,70],[10,80],[350,80]":                                           {none, none, 2},
		"[-180,70],[10,70],[10,80],[-180,80]":                                         {none, 2, 2},
		"[-180,70],[180,70],[180,80],[-180,80]":                                       {2, 2, 2},
		"[-180,70],[-60,71],[60,71],[180,70]":                                         {2, 2, 2}, // round the pole
	} {
		t.Run(ring, func(t *testing.T) {
			c := read(t, written(t, "a.geojson", `{"type": "Feature", "properties": {"h": 2}, "geometry": {"type": "Polygon", "coordinates": [[`+ring+`]]}}`))
			expectValues(t, c, 75, 175, want[0], 75, -175, want[1], 75, 0, want[2], 60, 0, none)
		})
	}
}

func TestTables(t *testing.T) {
	const rows = "70,179,10\n70,-179,20\n72,179,-1\n72,-179,40\n"
	for header, choices := range map[string][]string{
		"lat,lon,thickness_cm\n": nil, "lat,lon,sit (cm)\n": {"unit=cm"}, "Latitude,Longitude,thickness\n": {"unit=cm"},
	} {
		c := read(t, written(t, "a.csv", header+rows), append(choices, "missing=-1")...)
		expectValues(t, c, 69.1, 178.1, 0.1, 71.5, -179.9, 0.4, 72, 179, none, 74, -179, none)
	}
	expectRefusal(t, `gives the unit "m", but`, written(t, "a.csv", "lat,lon,thickness_m\n"+rows), "unit=cm")
	track := written(t, "a.csv", "lat;lon;snow;ice\n80;0;0,1;1,5\n80,5;3;0,2;2,5\n81,2;4;0,3;3,5\n")
	expectValues(t, read(t, track, "ice", "reach=20km"), 80.1, 0, 1.5, 80.6, 3, 2.5, 80.3, 0, none)
	expectRefusal(t, `"snow"`, track)
}

func TestBadFilesAreRefused(t *testing.T) {
	for want, file := range map[string][2]string{
		"the limit is 30 million":    {"a.asc", strings.Replace(asciiGrid, "ncols 3\nnrows 2", "ncols 1e9\nnrows 1e9", 1)},
		"it ends after 5 of":         {"a.asc", strings.TrimSuffix(asciiGrid, "60\n")},
		"row 2, column 1":            {"a.asc", strings.Replace(asciiGrid, "40", "4O", 1)},
		"it names no projection":     {"a.asc", strings.Replace(asciiGrid, "179", "500000", 1)},
		"line 3 is not JSON":         {"a.geojson", strings.Replace(polygons, "[10,70]", "[10 70]", 1)},
		`choice: "snow", "thick_cm"`: {"a.geojson", strings.ReplaceAll(polygons, `"id"`, `"snow"`)},
		"its south-west corner":      {"tile.hgt", "12345678"},
		"it has 7 bytes":             {"N10E010.hgt", "1234567"},
		"its content is not NetCDF":  {"a.nc", "<html>Not found</html>"},
	} {
		expectRefusal(t, want, written(t, file[0], file[1]))
	}
	whole, err := os.ReadFile("testdata/packed.nc")
	if err != nil {
		t.Fatal(err)
	}
	for _, length := range []int{5, 200, len(whole) - 4} {
		expectRefusal(t, "it is cut short", written(t, "a.nc", string(whole[:length])))
	}
	expectRefusal(t, `"month=3" matches nothing`, written(t, "a.asc", asciiGrid), "month=3")
}

func TestNetCDF(t *testing.T) {
	t.Parallel()
	needGDAL(t)
	for _, name := range []string{"transposed", "uneven", "curvilinear"} {
		expectValues(t, read(t, "testdata/"+name+".nc"), 75, 20, 1.7, 78.1, 6, 1.85, 75, 60, none)
	}
	expectValues(t, read(t, "testdata/packed.nc", "sit", "month=2"), 75, 20, 1.7, 73, 0, none, 73, 5, none)
	expectRefusal(t, `"siconc", "sit"`, "testdata/packed.nc")
	expectRefusal(t, `"time=2020-01-15", "time=2020-02-15"`, "testdata/packed.nc", "sit")
	expectRefusal(t, "the last two must be y and x", "testdata/time-last.nc")
}

// Each file has a name that GDAL or a shell would take for something else.
func TestFormatsThatGDALWrites(t *testing.T) {
	needGDAL(t)
	grid, shapes := written(t, "a.asc", asciiGrid), written(t, "a.geojson", polygons)
	t.Chdir(t.TempDir())
	for _, command := range [][]string{
		{"gdalwarp", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:3413", "-ts", "60", "60", grid, "./--version.tif"},
		{"ogr2ogr", `./-sql "$(x)"; y.shp`, shapes},
	} {
		if out, err := exec.Command(command[0], command[1:]...).CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, out)
		}
	}
	expectValues(t, read(t, "--version.tif"), 71.5, 179.5, 10, 70.5, -178.5, 60, 70.5, -179.5, none, -71.5, 179.5, none)
	expectValues(t, read(t, `-sql "$(x)"; y.shp`), 72, 5, 1.5, 75, 5, none, 86, 100, 3)
}

func TestOnlyLocalFilesAreOpened(t *testing.T) {
	t.Parallel()
	var requests atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		requests.Add(1)
		fmt.Fprint(w, asciiGrid)
	}))
	defer func() {
		if server.Close(); requests.Load() > 0 {
			t.Errorf("the server had %d requests", requests.Load())
		}
	}()
	url := server.URL + "/a.asc"
	for _, path := range []string{url, "/vsicurl/" + url, `NETCDF:"` + url + `":sit`} {
		expectRefusal(t, "only local files", path)
	}
	virtual := `<VRTDataset rasterXSize="3" rasterYSize="2"><VRTRasterBand band="1"><SimpleSource><SourceFilename>/vsicurl/` +
		url + `</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>`
	expectRefusal(t, "its content is not", written(t, "a.tif", virtual))
	expectRefusal(t, "GDAL", written(t, "a.tif", "MM\x00*"+virtual))
	expectRefusal(t, "matches nothing", written(t, "a.asc", asciiGrid), url)
	grid := written(t, "a.asc", asciiGrid)
	if err := os.WriteFile(strings.TrimSuffix(grid, "asc")+"prj", []byte(url), 0o666); err != nil {
		t.Fatal(err)
	}
	expectRefusal(t, "its projection", grid)
	read(t, written(t, "a.geojson", `{"crs": {"type": "link", "properties": {"href": "`+url+`"}},`+polygons[1:]))

	// GDAL itself would follow this link, from a file beside the chart.
	needGDAL(t)
	image := filepath.Join(t.TempDir(), "a.tif")
	if out, err := exec.Command("gdal_translate", written(t, "a.asc", asciiGrid), image).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	link := `<PAMDataset><Metadata domain="OVERVIEWS"><MDI key="OVERVIEW_FILE">/vsicurl/` + url + `</MDI></Metadata></PAMDataset>`
	if err := os.WriteFile(image+".aux.xml", []byte(link), 0o666); err != nil {
		t.Fatal(err)
	}
	expectValues(t, read(t, image), 71.5, 179.5, 10)
	// A projection can name a file of datum shifts.
	expectRefusal(t, "no part of it on the earth", written(t, "a.asc", asciiGrid), "+proj=longlat +ellps=clrk66 +nadgrids="+url)
}

// charts.csv has values that were read from these files without our code.
func TestRealCharts(t *testing.T) {
	t.Parallel()
	const folder = "../../../../../shared/peers/charts/"
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the real charts are not here: ", err)
	}
	needGDAL(t)
	table, err := os.ReadFile("testdata/charts.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	charts := map[string]*Chart{}
	for _, row := range rows[1:] {
		if charts[row[0]] == nil {
			charts[row[0]] = read(t, folder+row[0], strings.FieldsFunc(row[1], func(r rune) bool { return r == '|' })...)
		}
		var triple [3]float64
		for i := range triple {
			if triple[i], err = strconv.ParseFloat(row[2+i], 64); err != nil {
				t.Fatal(err)
			}
		}
		expectValues(t, charts[row[0]], triple[:]...)
	}
	for file, want := range map[string]string{"nsidc_cdr_sea_ice_data.nc": "a concentration", "cis_SGRDREA_20201102T.gpkg": "a SIGRID-3 code"} {
		if _, err := charts[file].AsThickness(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("as a thickness, %s gives %v", file, err)
		}
	}
}

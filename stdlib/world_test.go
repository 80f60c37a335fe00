package stdlib

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// csvRows returns the rows of a file, after its header.
func csvRows(path string) [][]string {
	return must(csv.NewReader(strings.NewReader(strings.TrimPrefix(string(must(os.ReadFile(path))), "\ufeff"))).ReadAll())[1:]
}

func parsed(text string) float64 { return must(strconv.ParseFloat(text, 64)) }

// chartOf reads an ESRI ASCII grid with its south-west corner at a place, and rows from the north.
func chartOf(t testing.TB, name string, corner Place, cell float64, rows ...string) Chart {
	path := filepath.Join(t.TempDir(), name+".asc")
	check(os.WriteFile(path, fmt.Appendf(nil, "ncols %d\nnrows %d\nxllcorner %g\nyllcorner %g\ncellsize %g\n%s\n",
		len(strings.Fields(rows[0])), len(rows), corner.Lon, corner.Lat, cell, strings.Join(rows, "\n")), 0o666))
	return ReadChart(path)
}

// routes.csv has GeographicLib's geodesics, and their sections by another program.
func TestRoutesAgreeWithTheReference(t *testing.T) {
	record(t)
	for _, row := range csvRows("internal/geo/testdata/routes.csv") {
		a, b := Place{parsed(row[0]), parsed(row[1])}, Place{parsed(row[2]), parsed(row[3])}
		d, bearing := parsed(row[4]), parsed(row[5])
		if math.Abs(a.DistanceTo(b)-d) > 0.01 || math.Abs(a.BearingTo(b)-bearing) > 1e-6 || a.Toward(bearing, d).DistanceTo(b) > 0.01 {
			t.Errorf("%v to %v is %.3f m on %.7f°, want %s", a, b, a.DistanceTo(b), a.BearingTo(b), row[4:6])
		}
		var sections []Ground
		for section := range strings.SplitSeq(row[6], ";") {
			parts := strings.FieldsFunc(section, func(r rune) bool { return r == '@' || r == ':' })
			sections = append(sections, Section(Medium(parsed(parts[1]), parsed(parts[2])), parsed(parts[0])))
		}
		loss := func(g Ground) float64 { return Link{Freq: 500 * KHz, Ground: g}.PathLoss(d) }
		if got, want := loss(World(Land, Seawater).Route(a, b)), loss(Path(sections...)); math.Abs(got-want) > 0.02 {
			t.Errorf("%v to %v loses %.3f dB, want %.3f", a, b, got, want)
		}
	}
}

func TestChartsCombine(t *testing.T) {
	r := record(t)
	// Southward along 9°E: sea, Corsica, the strait, and Sardinia.
	a, b := Place{43.5, 9.05}, Place{40.2, 9.05}
	ice := chartOf(t, "thickness", Place{40, 8}, 2, "2", "-9999")
	soil := chartOf(t, "sigma", Place{39.3, 8}, 2, "-9999", "0.001", "0.01").OnLand()
	calls := 0
	plain := World(Land, RoughSea(Seawater, Waves{Wind: 10}).Named("waves"))
	world := plain.WithIce(ice, SeaIce).WithGround(soil, func(sigma float64) Ground {
		calls++
		return Medium(15, sigma).Named(fmt.Sprint(sigma))
	})
	var grounds []string
	world.Route(a, b).eachLeaf(func(section Ground) { grounds = append(grounds, section.node.of.String()) })
	printsAs(t, "2 m sea ice on water | 0.001 | waves | 0.01", strings.Join(grounds, " | "))
	if calls != 2 {
		t.Errorf("the function ran %d times for two values", calls)
	}
	expectWarnings(t, r, "of the route; open water is assumed")
	printsAs(t, "world of land and waves", plain)

	// The chart's sea floor is no surface, and its land rises evenly between the middles of two cells.
	hills := world.WithHeights(chartOf(t, "height", Place{40, 8.5}, 1, "-2000", "900", "700", "500")).Route(a, b).Profile()
	for place, want := range map[Place]float64{a: 0, {42.25, 9.05}: 850, {40.75, 9.05}: 550} {
		if got := hills.At(a.DistanceTo(place)); math.Abs(got-want) > 2 {
			t.Errorf("the height at %v is %.1f m, want %g", place, got, want)
		}
	}
}

func TestWorldSaysWhatItAssumes(t *testing.T) {
	world := World(Land, Seawater)
	for want, route := range map[string]func(){
		// A degree of latitude is 111.7 km at 84°.
		"no value on 112 km (50 %) of the route; open water": func() {
			world.WithIce(chartOf(t, "thickness", Place{85, 0}, 2, "2"), SeaIce).Route(Place{84, 1}, Place{86, 1})
		},
		"the start of the route, 44.41°N 8.92°E, is at sea":                    func() { world.Route(Place{44.41, 8.92}, Place{43.5, 9}) },
		"count ice shelves as sea":                                             func() { World(FreshIce, Seawater).Route(Place{-67.5, -62}, Place{-66, -55}) }, // from Larsen C
		"ice sheet as land, and the world's land is assumed on 223 km (100 %)": func() { world.Route(Place{-89, 0}, Place{-89, 180}) },
		"40°N 5°E, is 90 m high by the chart of heights, but is at sea": func() {
			world.WithHeights(chartOf(t, "height", Place{39.5, 4.5}, 1, "90")).Route(Place{40, 5}, Place{40, 6})
		},
		"run straight between the nearest heights": func() {
			world.WithHeights(chartOf(t, "height", Place{50, 10}, 1, "300")).Route(Place{50.5, 10.9}, Place{50.5, 11.1})
		},
	} {
		t.Run("", func(t *testing.T) {
			r := record(t)
			route()
			expectWarnings(t, r, want)
		})
	}
}

func TestRouteSaysWhereItEnds(t *testing.T) {
	r := record(t)
	rotterdam, ship := Place{51.9, 4.45}, Place{52.5, 2.5}
	world := World(Land, Seawater).WithHeights(chartOf(t, "height", Place{51, 4}, 2, "3"))
	link := Link{Freq: 1 * MHz, Ground: world.Route(rotterdam, ship)}
	for _, want := range []string{"sea water", "height (m)", "The start is on land, 23.8 km from the shore", "The end is at sea"} {
		if table := link.Ground.Display().Text; !strings.Contains(table, want) {
			t.Errorf("no %q in\n%s", want, table)
		}
	}
	link.Field(rotterdam.DistanceTo(ship))
	World(FreshIce, Seawater).Route(Place{-89, 0}, Place{-89, 180})
	World(FreshIce, Seawater).WithIce(chartOf(t, "thickness", Place{-70, -65}, 10, "20"), FreshIce).Route(Place{-67.5, -62}, Place{-66, -58})
	expectWarnings(t, r)
	for _, use := range []func(float64) float64{link.Field, link.PathLoss, link.ExcessDelay, func(d float64) float64 { return link.Curve([]float64{d}).Y[0] }} {
		r = record(t)
		use(160 * Km)
		expectWarnings(t, r, "its last ground is assumed from there to 160 km")
	}
	r = record(t)
	Link{Freq: 1 * MHz, Ground: World(Land, Seawater).Route(rotterdam, ship)}.RangeAtField(40)
	expectWarnings(t, r, "the route ends at 149.")
}

// Over hills, the solver refuses a distance of less than twice the antenna's height.
func TestMapLeavesRefusedPointsBlank(t *testing.T) {
	r := record(t)
	t.Chdir(t.TempDir())
	station, link := Place{50.0015, 10.0015}, Link{Freq: 30 * MHz, TxHeight: 400}
	world := World(Land, Seawater).WithHeights(chartOf(t, "height", Place{50.001, 10.001}, 0.001, "0", "9", "0", "0"))
	m := Link{Freq: 1 * MHz}.FieldMap(World(Land, Land), station, 850*Meter, 4)
	m.link, m.surveyor, m.fan.Distances = link, newSurveyor(world), []float64{50, 400, 780, 820, 850} // 300 of them would be slow
	m.fan.Values = m.solveRadials(4)
	if all := fmt.Sprint(r.warnings); !strings.Contains(all, "2 of the map's 20 points are left blank: on the radial at 0°") {
		t.Errorf("the warnings are %s", all)
	}
	for i, d := range m.fan.Distances {
		if v := m.fan.Values[0][i]; math.IsNaN(v) != (d > 300 && d < 800) {
			t.Fatalf("at %g m the map has %g", d, v)
		}
	}
	if got, want := m.fan.Values[0][len(m.fan.Distances)-1], m.At(station.Toward(0, 850*Meter)); !(math.Abs(got-want) < 0.01) {
		t.Errorf("at the rim the map has %g, but the route gives %g", got, want)
	}
	if m.Save("map.geojson"); len(m.contours()) < 3 {
		t.Errorf("the contours are at %g", m.contours())
	}

	upTo2 := func(ds []float64) ([]float64, error) {
		if ds[len(ds)-1] > 2 {
			return nil, errors.ErrUnsupported
		}
		return ds, nil
	}
	printsAs(t, "[0 1 2 NaN NaN NaN NaN]", longestRun(upTo2, []float64{0, 1, 2, 3, 4, 5, 6}))
}

func TestColourBarEndsAboveTheFaintestFields(t *testing.T) {
	record(t)
	m := Link{Freq: 30 * MHz}.FieldMap(World(Seawater, Seawater), Place{}, 3000*Km, 4)
	if low, _ := m.fan.Range(); low > -500 || m.contours()[0] != -60 {
		t.Errorf("the field falls to %g, and the contours are at %g", low, m.contours())
	}
}

func TestWorldRefusals(t *testing.T) {
	record(t)
	world, link, here := World(Land, Seawater), Link{Freq: 1 * MHz}, Place{85, 1}
	cells := func(name, row string) Chart { return chartOf(t, name, Place{84, 0}, 2, row) }
	expectFaults(t, map[string]func(){
		"the latitude is 170":         func() { here.DistanceTo(Place{170, 79}) },
		"a bearing of NaN":            func() { here.Toward(math.NaN(), 1) },
		"the sea of a World is a lay": func() { World(Land, Layer(SeaIce, 1)) },
		"the Globe is empty":          func() { Globe{}.Route(here, Place{}) },
		"the Chart is empty":          func() { world.WithIce(Chart{}, SeaIce) },
		"the FieldMap is empty":       func() { FieldMap{}.At(here) },
		"must be at least 1 m":        func() { world.Route(here, here) },
		"is a concentration, not":     func() { world.WithIce(cells("ice_conc", "0.9"), SeaIce) },
		"as a concentration does":     func() { world.WithIce(cells("march", "0 0.2 0.5 0.9 1"), SeaIce) },
		"has no unit and reaches 92":  func() { world.WithIce(cells("ice", "92"), SeaIce) },
		"returns for 3 is missing": func() {
			world.WithGround(cells("class", "3"), func(float64) Ground { return Ground{} }).Route(here, Place{85.5, 1})
		},
		"the radius of the map is 0": func() { link.FieldMap(world, here, 0) },
		"the number of radials is 2": func() { link.FieldMap(world, here, 100*Km, 2) },
		"does not go with a Path":    func() { Link{Freq: 1 * MHz, Method: Maxwell}.FieldMap(world, here, 900*Km, 4) },
		"frequency":                  func() { Link{}.FieldMap(world, here, 100*Km) },
		".csv or .geojson":           func() { link.FieldMap(world, here, 100*Km, 4).Save("map.kml") },
	})
}

func TestMapAgreesWithSingleRoutes(t *testing.T) {
	r := record(t)
	t.Chdir(t.TempDir())
	station, link := Place{43.4, 9.3}, Link{Freq: 700 * KHz, Power: 5e3}
	icy := World(Land, Seawater).WithIce(chartOf(t, "thickness", Place{41, 7}, 2, "1 2 3", "0 4 2"), SeaIce)
	for _, c := range []struct {
		world     Globe
		radius    float64
		radials   int
		delay     bool
		tolerance float64
	}{
		{icy, 150 * Km, 18, false, 0.001},
		{icy, 150 * Km, 9, true, 1e-10},
		{icy.WithHeights(chartOf(t, "height", Place{42.8, 9.3}, 0.05, "0 90 10", "50 300 80", "200 350 0", "0 150 90")), 60 * Km, 15, false, 0.01},
	} {
		m, single := link.FieldMap(c.world, station, c.radius, c.radials), Link.Field
		if c.delay {
			m, single = m.ExcessDelay(), Link.ExcessDelay
		}
		if n := len(m.fan.Values); r.progress != [2]int{n, n} {
			t.Errorf("progress ends at %v", r.progress)
		}
		m.Save("map.csv")
		rows := csvRows("map.csv")
		for i := 5; i < len(rows); i += len(rows)/23 + 1 {
			place, d, mapped := Place{parsed(rows[i][0]), parsed(rows[i][1])}, parsed(rows[i][3]), parsed(rows[i][4])
			link.Ground = c.world.Route(station, place)
			if want := single(link, d); math.Abs(mapped-want) > c.tolerance || math.Abs(m.At(place)-want) > c.tolerance {
				t.Errorf("%v, at %v: the file has %g and At gives %g, but the route gives %g", m, place, mapped, m.At(place), want)
			}
		}
		if beyond := m.At(station.Toward(0, 2*c.radius)); !math.IsNaN(beyond) {
			t.Errorf("beyond its radius the map has %g", beyond)
		}
	}
}

func TestMapCanBeInterrupted(t *testing.T) {
	r := record(t)
	world := World(Land, Seawater).WithGround(chartOf(t, "class", Place{84, 0}, 2, "1"), func(float64) Ground {
		r.interrupt()
		return Land
	})
	if err := faultOf(func() { Link{Freq: 1 * MHz}.FieldMap(world, Place{85, 1}, 1000*Km) }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// Over one ground a contour is a circle, whose radius the link itself gives.
func TestContoursGoRoundThePoleAndOverTheAntimeridian(t *testing.T) {
	record(t)
	t.Chdir(t.TempDir())
	link := Link{Freq: 400 * KHz, Ground: Seawater}
	for _, centre := range []Place{{79, -170}, {90, 0}, {-85, 179}, {0, 180}} {
		radii := []float64{300 * Km, 1228 * Km, 1400 * Km} // from 79°N, the second passes a kilometre from the pole
		m := link.FieldMap(World(Seawater, Seawater), centre, 1500*Km, 24)
		m.Contours(link.Field(radii[0]), link.Field(radii[1]), link.Field(radii[2])).Save("map.geojson")
		var file struct {
			Features []struct {
				Geometry struct{ Coordinates [][][2]float64 }
			}
		}
		if check(json.Unmarshal(must(os.ReadFile("map.geojson")), &file)); len(file.Features) != 3 {
			t.Fatalf("round %v there are %d contours", centre, len(file.Features))
		}
		for i, feature := range file.Features {
			radius, length := radii[2-i], 0.0
			for _, line := range feature.Geometry.Coordinates {
				for k := 1; k < len(line); k++ {
					a, b := Place{line[k-1][1], line[k-1][0]}, Place{line[k][1], line[k][0]}
					length += a.DistanceTo(b)
					if middle := (Place{(a.Lat + b.Lat) / 2, (a.Lon + b.Lon) / 2}); math.Abs(centre.DistanceTo(middle)-radius) > 100 || math.Abs(a.Lon-b.Lon) >= 180 {
						t.Fatalf("round %v, the contour at %g km has an edge from %v to %v", centre, radius/Km, a, b)
					}
				}
			}
			if want := 2 * math.Pi * 6371e3 * math.Sin(radius/6371e3); math.Abs(length/want-1) > 1e-3 {
				t.Errorf("round %v, the contour at %g km is %.0f km long, want %.0f", centre, radius/Km, length/Km, want/Km)
			}
		}
	}
	if _, err := exec.LookPath("ogrinfo"); err != nil {
		t.Skip("GDAL is not installed, so ogrinfo does not open the file")
	}
	if report := string(must(exec.Command("ogrinfo", "-so", "-al", "map.geojson").CombinedOutput())); !strings.Contains(report, "Feature Count: 3") {
		t.Errorf("ogrinfo says:\n%s", report)
	}
}

func TestMapsAreLabelled(t *testing.T) {
	record(t)
	link := Link{Freq: 400 * KHz, Ground: Seawater}
	atRim := math.Round(10*link.Field(1490*Km)) / 10
	m := link.FieldMap(World(Seawater, Seawater), Place{79, -170}, 1500*Km, 4)
	words := wordsOf(m.Contours(atRim, 51.5).Figure())
	for _, want := range []string{"400 kHz, 1 kW, from 79°N 170°W", "Field strength (dB(µV/m))", "500 km", "180°", "150°W", "80°N", "51.5"} {
		if !slices.Contains(words, want) {
			t.Errorf("%q is not among %q", want, words)
		}
	}
	if slices.Contains(words, fmt.Sprint(atRim)) {
		t.Errorf("the contour at %g is labelled where the rim would cut the label", atRim)
	}

	world := World(Land, Seawater).WithGround(chartOf(t, "class", Place{38, 8}, 2, "1", "2", "0"), func(class float64) Ground {
		return []Ground{Seawater, seaIceOf(1), WetGround}[int(class)]
	})
	expectWords(t, DrawRoute(world, Place{43.5, 9.1}, Place{38.3, 9}), "over land", "over open water", "over ice", "over charted ground", "40°N", "10°E", "100 km")
}

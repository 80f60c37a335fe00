package stdlib

import (
	"cmp"
	"slices"
	"strings"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geo/chartfile"
	"groundwave/stdlib/internal/tabular"
)

// Chart is a number at each place, such as the thickness of the ice or the height of the land.
// [ReadChart] makes one, and it never changes.
//
// Example:
//
//	import "os"
//	os.WriteFile("ice.asc", []byte("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 75\ncellsize 10\n1.5 2.5\n"), 0o666)
//	var ice Chart = ReadChart("ice.asc", "unit=m")
//	ice
type Chart struct {
	title string
	file  *chartfile.Chart
}

// ReadChart reads a grid, polygons or points from a local file. It reads SRTM .hgt, ESRI ASCII grids,
// GeoJSON and tables of latitude and longitude by itself. NetCDF, GeoTIFF, shapefiles, GeoPackage and
// any projection need GDAL's programs. A grid may have 30 million cells, other text 256 MiB, and a
// table 32 MiB.
//
// Scale factors, fill values and valid ranges are honoured, and lengths and conductivities become SI.
// Where a file is ambiguous it stops and lists the choices. A choice is the name of a variable, layer or
// field; a time or other dimension, as "2023-03" or "month=3"; "band=2"; a projection, as "EPSG:3413";
// "unit=cm"; "missing=-99"; or for scattered points how far each holds, as "reach=20km".
//
// Example:
//
//	import "os"
//	os.WriteFile("ice.asc", []byte("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 75\ncellsize 10\n150 250\n"), 0o666)
//	fmt.Println(ReadChart("ice.asc", "unit=cm").At(Place{Lat: 80, Lon: 5}))
func ReadChart(path string, choices ...string) Chart {
	file := must(chartfile.Read(cellContext(), host.Locate(path), choices, warnOnce))
	names := slices.DeleteFunc(slices.Clone(choices), func(choice string) bool { return strings.Contains(choice, ":") })
	return Chart{fileTitle(path, names), file}
}

// At returns the value of the cell or polygon that holds a place, or NaN if there is none.
//
// Example:
//
//	import "os"
//	os.WriteFile("ice.asc", []byte("ncols 2\nnrows 1\nxllcorner 0\nyllcorner 75\ncellsize 10\n1.5 2.5\n"), 0o666)
//	ice := ReadChart("ice.asc")
//	fmt.Println(ice.At(Place{Lat: 80, Lon: 15}), ice.At(Place{Lat: 60, Lon: 15}))
func (c Chart) At(place Place) float64 { return c.made().At(place.onEarth()) }

// OnLand returns the chart with no value on the sea or on lakes, by the built-in coasts.
//
// Example:
//
//	import "os"
//	os.WriteFile("soil.asc", []byte("ncols 1\nnrows 1\nxllcorner 20\nyllcorner 35\ncellsize 10\n0.01\n"), 0o666)
//	fmt.Println(ReadChart("soil.asc").OnLand().At(Place{Lat: 39, Lon: 25}))
func (c Chart) OnLand() Chart { return c.only(true, "on land") }

// OnWater returns the chart with no value on land, by the built-in coasts.
//
// Example:
//
//	import "os"
//	os.WriteFile("salinity.asc", []byte("ncols 1\nnrows 1\nxllcorner 20\nyllcorner 35\ncellsize 10\n39\n"), 0o666)
//	fmt.Println(ReadChart("salinity.asc").OnWater().At(Place{Lat: 39, Lon: 25}))
func (c Chart) OnWater() Chart { return c.only(false, "on water") }

func (c Chart) only(land bool, where string) Chart {
	file := *c.made()
	file.Chart = geo.Only(file.Chart, land)
	return Chart{c.title + " " + where, &file}
}

func (c Chart) made() *chartfile.Chart {
	if c.file == nil {
		refuse("the Chart is empty; make it with ReadChart")
	}
	return c.file
}

// String gives the chart's name.
func (c Chart) String() string { return cmp.Or(c.title, "no chart") }

// Display gives a table of what the chart holds.
func (c Chart) Display() host.Display {
	t := tabular.Table{Title: c.String()}
	if f := c.file; f != nil {
		values := "none"
		if f.Low <= f.High {
			values = shown(f.Low) + " to " + shown(f.High)
		}
		t.Rows = slices.DeleteFunc([][]string{
			{"holds", f.Name}, {"described as", f.Description}, {"unit", cmp.Or(f.Unit, "not given")},
			{"values", values}, {"form", f.Form}, {"projection", f.System},
		}, func(row []string) bool { return row[1] == "" })
	}
	return t.Display()
}

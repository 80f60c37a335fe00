package chartfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geo/gdal"
)

func (r *reader) readGeoTIFF() error {
	if err := r.admit("GeoTIFF", ".tif", ".tfw", ".tif.aux.xml"); err != nil {
		return err
	}
	info, err := r.desk.Describe("chart.tif")
	if err != nil {
		return err
	}
	return r.readRaster("chart.tif", info)
}

// parts lists the data sets within one, by what follows a prefix in their names.
func parts(info *gdal.Raster, prefix string) (names []string) {
	for i := 1; ; i++ {
		name, found := strings.CutPrefix(info.Metadata["SUBDATASETS"][fmt.Sprintf("SUBDATASET_%d_NAME", i)], prefix)
		if !found {
			return names
		}
		names = append(names, strings.Trim(name, `"`))
	}
}

func (r *reader) readPackagedRaster(info *gdal.Raster) error {
	const prefix = "GPKG:chart.gpkg:"
	names := parts(info, prefix)
	if len(names) == 0 {
		return r.readRaster("chart.gpkg", info)
	}
	i, err := r.pick("layer", names, nil)
	if err == nil {
		info, err = r.desk.Describe(prefix + names[i])
	}
	if err != nil {
		return err
	}
	return r.readRaster(prefix+names[i], info)
}

// errUnplaced is for a raster with no coordinates.
var errUnplaced = errors.New("it does not say where its cells lie")

func (r *reader) readRaster(dataset string, info *gdal.Raster) error {
	band, err := r.openBand(info)
	if err != nil {
		return err
	}
	if !isPlaced(info) {
		return errUnplaced
	}
	return r.readPlaced(dataset, info, band, info.CoordinateSystem.WKT)
}

func isPlaced(info *gdal.Raster) bool {
	return len(info.GeoTransform) == 6 && !slices.Equal(info.GeoTransform, []float64{0, 1, 0, 0, 0, 1})
}

// openBand chooses a band, checks its size, and notes what it holds.
func (r *reader) openBand(info *gdal.Raster) (*gdal.Band, error) {
	band, err := r.chooseBand(info)
	if err == nil {
		err = cmp.Or(checkCells(info.Size[0], info.Size[1]), checkCells(band.Block[0], band.Block[1]))
	}
	if err != nil {
		return nil, err
	}
	says := band.Metadata[""]
	r.chart.Name = cmp.Or(says["NETCDF_VARNAME"], band.Description)
	r.chart.Description = cmp.Or(says["long_name"], says["standard_name"], info.Metadata[""]["TIFFTAG_IMAGEDESCRIPTION"])
	if standard := says["standard_name"]; standard != "" && standard != r.chart.Description {
		r.chart.Description += " (" + standard + ")"
	}
	r.chart.Unit = cmp.Or(band.Unit, says["units"], says["UNITS"], info.Metadata[""]["units"], info.Metadata[""]["UNITS"], unitOfName(r.chart.Name))
	return band, nil
}

// readPlaced reads a band whose cells are evenly spaced in a coordinate system. One of GDAL's programs
// reads the cells while others tabulate the projection.
func (r *reader) readPlaced(dataset string, info *gdal.Raster, band *gdal.Band, system string) error {
	columns, rows, t := info.Size[0], info.Size[1], info.GeoTransform
	values, read := make([]float64, columns*rows), make(chan error, 1)
	go func() { read <- r.cells(values, dataset, band) }()
	var err error
	if t[2] != 0 || t[4] != 0 {
		err = r.setTurnedGrid(values, columns, rows, t, system)
	} else {
		err = r.setGrid(values, columns, rows, geo.Point{X: t[0], Y: t[3]}, geo.Point{X: t[1], Y: t[5]}, system)
	}
	return cmp.Or(<-read, err)
}

// setTurnedGrid makes the chart a grid whose rows do not run along an axis. Its plane is that of its cells.
func (r *reader) setTurnedGrid(values []float64, columns, rows int, t []float64, system string) error {
	var corners []geo.Point
	for i := range 4 {
		u, v := float64(i%2*columns), float64(i/2*rows)
		corners = append(corners, geo.Point{X: t[0] + t[1]*u + t[2]*v, Y: t[3] + t[4]*u + t[5]*v})
	}
	low, high := geo.Bounds([]geo.Area{{Outline: [][]geo.Point{corners}}})
	project, err := r.projection(system, low, high)
	area := t[1]*t[5] - t[2]*t[4]
	r.chart.Form = gridForm(columns, rows)
	r.chart.Chart = geo.EvenGrid(values, columns, rows, geo.Point{}, geo.Point{X: 1, Y: 1}, func(p geo.Place) geo.Point {
		at := geo.Point{X: t[0] + math.Remainder(p.Lon-t[0], 360), Y: p.Lat}
		if project != nil {
			at = project(p)
		}
		x, y := at.X-t[0], at.Y-t[3]
		return geo.Point{X: (t[5]*x - t[2]*y) / area, Y: (t[1]*y - t[4]*x) / area}
	})
	return err
}

// numbers reads an attribute such as "{0,10}".
func numbers(text string) (values []float64) {
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("{}, ", r) }) {
		if v, err := strconv.ParseFloat(word, 64); err == nil {
			values = append(values, v)
		}
	}
	return values
}

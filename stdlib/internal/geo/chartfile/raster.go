package chartfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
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

const inNetCDF = `NETCDF:"chart.nc":`

var coordinate = regexp.MustCompile(`(?i)(^|/)(nav_|[tuvx])?(lat|lon|long|latitude|longitude)s?$|_(bnds|bounds)$`)

func (r *reader) readNetCDF() error {
	if err := r.admit("NetCDF", ".nc"); err != nil {
		return err
	}
	info, err := r.desk.Describe("chart.nc")
	if err != nil {
		return err
	}
	names := parts(info, inNetCDF)
	whole := len(names) == 0
	if whole && len(info.Bands) == 0 {
		return errors.New("it has no variable on a grid")
	} else if whole {
		names = []string{info.Bands[0].Metadata[""]["NETCDF_VARNAME"]}
	}
	i, err := r.pick("variable", names, func(name string) bool { return !coordinate.MatchString(name) })
	if err == nil && !whole {
		info, err = r.desk.Describe(inNetCDF + names[i])
	}
	if err != nil {
		return err
	}
	return r.readRaster(inNetCDF+names[i], info)
}

func (r *reader) readRaster(dataset string, info *gdal.Raster) error {
	columns, rows := info.Size[0], info.Size[1]
	band, err := r.chooseBand(info)
	if err == nil {
		err = cmp.Or(checkCells(columns, rows), checkCells(band.Block[0], band.Block[1]))
	}
	if err != nil {
		return err
	}
	says := band.Metadata[""]
	r.chart.Name = cmp.Or(says["NETCDF_VARNAME"], band.Description)
	r.chart.Description = cmp.Or(says["long_name"], says["standard_name"], info.Metadata[""]["TIFFTAG_IMAGEDESCRIPTION"])
	if standard := says["standard_name"]; standard != "" && standard != r.chart.Description {
		r.chart.Description += " (" + standard + ")"
	}
	r.chart.Unit = cmp.Or(band.Unit, says["units"], says["UNITS"], info.Metadata[""]["units"], info.Metadata[""]["UNITS"], unitOfName(r.chart.Name))

	system, t := cmp.Or(info.CoordinateSystem.WKT, declaredSystem(info)), info.GeoTransform
	placed := len(t) == 6 && !slices.Equal(t, []float64{0, 1, 0, 0, 0, 1})
	unprojected := cmp.Or(r.system, system) == ""
	if info.Metadata["GEOLOCATION"] != nil && strings.HasPrefix(dataset, inNetCDF) && (!placed || unprojected) {
		return r.readLocated(dataset, info, band)
	}
	if !placed {
		return errors.New("it does not say where its cells lie: it has no coordinates, or they are not evenly spaced")
	}
	if axisUnit := projectedUnit(info); unprojected && (axisUnit != "" || strings.HasPrefix(dataset, inNetCDF) && !hasDegrees(info)) {
		return fmt.Errorf("its axes are not longitude and latitude, and %w", errNoSystem)
	} else if u, ok := convertible(axisUnit); ok && u.Symbol == "km" && math.Abs(t[1])*float64(columns) < 50e3 && !countsKilometres(cmp.Or(r.system, system)) {
		for i := range t {
			t[i] *= 1000
		}
	}
	values, err := r.cells(dataset, band, columns*rows)
	if err != nil {
		return err
	}
	if t[2] != 0 || t[4] != 0 {
		return r.setTurnedGrid(values, columns, rows, t, system)
	}
	origin, cell := geo.Point{X: t[0], Y: t[3]}, geo.Point{X: t[1], Y: t[5]}
	return r.setGrid(values, columns, rows, origin, cell, system)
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

// readLocated reads a NetCDF variable whose cells are placed by variables of longitude and latitude.
func (r *reader) readLocated(dataset string, info *gdal.Raster, band *gdal.Band) error {
	r.desk.Set("GDAL_NETCDF_BOTTOMUP", "NO") // or GDAL may turn some of the three over, and not the others
	columns, rows := info.Size[0], info.Size[1]
	values, err := r.cells(dataset, band, columns*rows)
	if err != nil {
		return err
	}
	var axes [2][]float64
	for i, key := range []string{"X_DATASET", "Y_DATASET"} {
		name, ours := strings.CutPrefix(info.Metadata["GEOLOCATION"][key], inNetCDF)
		if !ours {
			return errors.New("its coordinates are in another file")
		}
		axis, err := r.desk.Describe(inNetCDF + name)
		if err != nil {
			return err
		}
		if err := checkCells(axis.Size[0], axis.Size[1]); err != nil || len(axis.Bands) == 0 {
			return fmt.Errorf("its coordinate %q is not a grid of places", name)
		}
		if axes[i], err = r.cells(inNetCDF+name, &axis.Bands[0], axis.Size[0]*axis.Size[1]); err != nil {
			return err
		}
	}
	lons, lats := axes[0], axes[1]
	var points []geo.Point
	kept := values[:0]
	for k, v := range values {
		var p geo.Point
		switch {
		case len(lons) == len(values) && len(lats) == len(values):
			p = geo.Point{X: lons[k], Y: lats[k]}
		case info.Metadata["GEOLOCATION"]["SWAP_XY"] == "YES" && len(lats) == rows && len(lons) == columns:
			p = geo.Point{X: lats[k/columns], Y: lons[k%columns]}
		case len(lons) == columns && len(lats) == rows:
			p = geo.Point{X: lons[k%columns], Y: lats[k/columns]}
		default:
			return errors.New("its longitudes and latitudes do not match its cells")
		}
		if !math.IsNaN(p.X + p.Y) {
			points, kept = append(points, p), append(kept, v)
		}
	}
	if len(points) == 0 {
		return errors.New("its longitudes and latitudes are all missing")
	}
	return r.setPoints(points, kept)
}

// declaredSystem returns the one projection that a NetCDF file names outside the conventions, or "".
func declaredSystem(info *gdal.Raster) string {
	codes, definitions := map[string]bool{}, map[string]bool{}
	for key, value := range info.Metadata[""] {
		_, attribute, _ := strings.Cut(key, "#")
		if !namesSystem.MatchString(attribute) {
			continue
		}
		if code := epsgName.FindStringSubmatch(value); code != nil && len(value) < 60 && code[1] != "4326" {
			codes["EPSG:"+code[1]] = true
		} else if strings.HasPrefix(value, "+proj=") {
			definitions[value] = true
		}
	}
	for _, found := range []map[string]bool{codes, definitions} {
		if len(found) == 1 && projectedUnit(info) != "" {
			return slices.Collect(maps.Keys(found))[0]
		}
	}
	return ""
}

var (
	namesSystem = regexp.MustCompile(`(?i)(^|_)(crs|crs_code|srid|epsg|epsg_code|proj4\w*|projection)$`)
	xAxis       = regexp.MustCompile(`(?i)^(xc?|xgrid|easting)#units$`)
	degreeAxis  = regexp.MustCompile(`(?i)^(lon|long|longitude)#|#units=deg|#standard_name=longitude`)
	kilometres  = regexp.MustCompile(`(?i)\+units=km|UNIT\["(kilomet\w+|km|unknown)", ?1000[],]`)
)

func countsKilometres(system string) bool { return kilometres.MatchString(system) }

// projectedUnit returns the unit of a NetCDF variable's x axis, if that is a length.
func projectedUnit(info *gdal.Raster) string {
	says := info.Metadata[""]
	for key, value := range says {
		variable, _, _ := strings.Cut(key, "#")
		if xAxis.MatchString(key) || value == "projection_x_coordinate" || key == variable+"#axis" && value == "X" {
			if _, ok := convertible(says[variable+"#units"]); ok {
				return says[variable+"#units"]
			}
		}
	}
	return ""
}

// hasDegrees reports whether a NetCDF variable's axes may be longitude and latitude.
func hasDegrees(info *gdal.Raster) bool {
	for key, value := range info.Metadata[""] {
		if degreeAxis.MatchString(key + "=" + value) {
			return true
		}
	}
	return false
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

package chartfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"path"
	"slices"
	"strings"

	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geo/gdal"
)

const inNetCDF = `NETCDF:"chart.nc":`

// role is what a NetCDF variable says of where things are.
type role int

const (
	noRole role = iota
	longitude
	latitude
	easting
	northing
)

var (
	longitudeName = pattern(`(?i)^(nav_|[tuvx])?(lon|long|longitude)s?$`)
	latitudeName  = pattern(`(?i)^(nav_|[tuvx])?(lat|latitude)s?$`)
	xName         = pattern(`(?i)^(xc?|xgrid|easting)$`)
	yName         = pattern(`(?i)^(yc?|ygrid|northing)$`)
	degreesOf     = pattern(`(?i)^degrees?[_ ]?([en])`)
	cellBounds    = pattern(`(?i)(bnds|bounds|vertices)`)
)

// roleOf goes by the CF conventions, and then by the usual names.
func roleOf(v *gdal.Variable) role {
	name, standard, compass := path.Base(v.Name), v.Text("standard_name"), ""
	if found := degreesOf().FindStringSubmatch(v.Unit); found != nil && !strings.HasPrefix(standard, "grid_") {
		compass = strings.ToLower(found[1])
	}
	_, length := convertible(v.Unit)
	switch {
	case cellBounds().MatchString(name):
	case compass == "e" || standard == "longitude" || longitudeName().MatchString(name) && !length:
		return longitude
	case compass == "n" || standard == "latitude" || latitudeName().MatchString(name) && !length:
		return latitude
	case standard == "projection_x_coordinate" || v.Text("axis") == "X" || xName().MatchString(name):
		return easting
	case standard == "projection_y_coordinate" || v.Text("axis") == "Y" || yName().MatchString(name):
		return northing
	}
	return noRole
}

// variables are all those of one file.
type variables []*gdal.Variable

// gridded returns those on a grid or, if there are none, those along a list of points.
func (all variables) gridded() variables {
	for _, fewest := range []int{2, 1} {
		found := slices.DeleteFunc(slices.Clone(all), func(v *gdal.Variable) bool { return len(v.Dimensions) < fewest })
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

// along returns the variable with a role that best places the cells of v, or nil.
func (all variables) along(v *gdal.Variable, wanted role) (best *gdal.Variable) {
	merit := func(c *gdal.Variable) int {
		switch name := path.Base(c.Name); {
		case slices.Contains(strings.Fields(v.Text("coordinates")), name):
			return 2
		case name == path.Base(c.Dimensions[0]):
			return 1
		}
		return 0
	}
	for _, c := range all {
		foreign := slices.ContainsFunc(c.Dimensions, func(d string) bool { return !slices.Contains(v.Dimensions, d) })
		if len(c.Dimensions) > 0 && !foreign && roleOf(c) == wanted && (best == nil || merit(c) > merit(best)) {
			best = c
		}
	}
	return best
}

// raster returns the dimensions that GDAL takes for a variable's rows and columns: the last two.
func raster(v *gdal.Variable) []string { return v.Dimensions[max(len(v.Dimensions)-2, 0):] }

// spans reports whether there is a coordinate, and it runs along just these dimensions.
func spans(c *gdal.Variable, dimensions []string) bool {
	return c != nil && slices.Equal(c.Dimensions, dimensions)
}

func (r *reader) readNetCDF() error {
	if err := r.admit("NetCDF", ".nc"); err != nil {
		return err
	}
	all, err := r.desk.Variables("chart.nc")
	if err != nil {
		return err
	}
	offered, likely := variables(all).gridded(), map[string]bool{}
	if len(offered) == 0 {
		return errors.New("it has no variable on a grid")
	}
	var names []string
	for _, v := range offered {
		names, likely[v.Name] = append(names, v.Name), roleOf(v) == noRole && !cellBounds().MatchString(v.Name) && v.Name != "time"
	}
	i, err := r.pick("variable", names, func(name string) bool { return likely[name] })
	if err != nil {
		return err
	}
	return r.readVariable(offered[i], all)
}

// readVariable places a variable by its projection if it can, and otherwise by its longitudes and latitudes.
// GDAL takes the last dimension for x whatever it is, so its word counts only if that is so.
func (r *reader) readVariable(v *gdal.Variable, all variables) error {
	lon, lat, x, y := all.along(v, longitude), all.along(v, latitude), all.along(v, easting), all.along(v, northing)
	grid := raster(v)
	down, across := grid[:len(grid)-1], grid[len(grid)-1:]
	within := func(c *gdal.Variable) bool {
		return c != nil && (spans(c, down) || spans(c, across) || slices.Equal(raster(c), grid))
	}
	astray := func(c *gdal.Variable, axis []string) bool {
		return c != nil && len(c.Dimensions) == 1 && !spans(c, axis)
	}
	upright := !astray(lon, across) && !astray(lat, down) && !astray(x, across) && !astray(y, down)
	located := within(lon) && within(lat)
	if !upright && !located {
		return fmt.Errorf("the dimensions of %q are %s, but the last two must be y and x; reorder them, as with NCO's ncpdq",
			v.Name, strings.ReplaceAll(strings.Join(v.Dimensions, ", "), "/", ""))
	}
	info, err := r.desk.Describe(inNetCDF + v.Name)
	if err != nil {
		return err
	}
	band, err := r.openBand(info)
	if err != nil {
		return err
	}

	axisUnit := ""
	if x != nil {
		axisUnit = x.Unit
	}
	u, projected := convertible(axisUnit)
	system := info.CoordinateSystem.WKT
	if system == "" && projected {
		system = declaredSystem(info)
	}
	known := cmp.Or(r.system, system)
	switch {
	case located && (!upright || !isPlaced(info) || known == "" || spans(lon, across) && r.system == ""):
		return r.readLocated(v, info, band, lon, lat)
	case !isPlaced(info):
		return fmt.Errorf("%w: %q has no longitudes and latitudes, and no evenly spaced x and y", errUnplaced, v.Name)
	case known == "" && !strings.HasPrefix(axisUnit, "deg"):
		return fmt.Errorf("its axes are not longitude and latitude, and %w", errNoSystem)
	}
	const widestInKm = 50e3 // GDAL has turned a wider grid into metres already
	if t := info.GeoTransform; u.Symbol == "km" && math.Abs(t[1])*float64(info.Size[0]) < widestInKm && !kilometres().MatchString(known) {
		for i := range t {
			t[i] *= 1000
		}
	}
	return r.readPlaced(inNetCDF+v.Name, info, band, system)
}

// readLocated reads a variable whose cells are placed by variables of longitude and latitude.
func (r *reader) readLocated(v *gdal.Variable, info *gdal.Raster, band *gdal.Band, lon, lat *gdal.Variable) error {
	r.desk.Set("GDAL_NETCDF_BOTTOMUP", "NO") // or GDAL may turn some of the three over, and not the others
	columns, rows := info.Size[0], info.Size[1]
	values := make([]float64, columns*rows)
	if err := r.cells(values, inNetCDF+v.Name, band); err != nil {
		return err
	}
	lons, lonAt, lonErr := r.coordinate(lon, v, columns, rows)
	lats, latAt, latErr := r.coordinate(lat, v, columns, rows)
	if err := cmp.Or(lonErr, latErr); err != nil {
		return err
	}
	if grid := raster(v); len(grid) == 2 && spans(lon, grid[1:]) && spans(lat, grid[:1]) && r.setRuled(lons, lats, values) {
		return nil
	}
	var points []geo.Point
	kept := values[:0]
	for k, value := range values {
		if p := (geo.Point{X: lons[lonAt(k)], Y: lats[latAt(k)]}); !math.IsNaN(p.X + p.Y) {
			points, kept = append(points, p), append(kept, value)
		}
	}
	if len(points) == 0 {
		return errors.New("its longitudes and latitudes are all missing")
	}
	return r.setPoints(points, kept)
}

// coordinate reads c, and says which of its values goes with each cell of v.
func (r *reader) coordinate(c, v *gdal.Variable, columns, rows int) (values []float64, index func(cell int) int, err error) {
	count, index := columns*rows, func(cell int) int { return cell }
	if grid := raster(v); spans(c, grid[len(grid)-1:]) {
		count, index = columns, func(cell int) int { return cell % columns }
	} else if spans(c, grid[:1]) {
		count, index = rows, func(cell int) int { return cell / columns }
	}
	info, err := r.desk.Describe(inNetCDF + c.Name)
	if err != nil {
		return nil, nil, err
	}
	if info.Size[0]*info.Size[1] != count || len(info.Bands) == 0 {
		return nil, nil, fmt.Errorf("its coordinate %q does not match its cells", c.Name)
	}
	// A coordinate's valid range is often left as it was when the longitudes were shifted by a turn.
	maps.DeleteFunc(info.Bands[0].Metadata[""], func(key, _ string) bool { return strings.HasPrefix(key, "valid_") })
	values = make([]float64, count)
	err = r.cells(values, inNetCDF+c.Name, &info.Bands[0])
	if strings.HasPrefix(strings.ToLower(c.Unit), "rad") {
		for i := range values {
			values[i] *= 180 / math.Pi
		}
	}
	return values, index, err
}

// setRuled makes the chart a grid of meridians and parallels, if they are in order, and reports whether they are.
func (r *reader) setRuled(lons, lats, values []float64) bool {
	lons = slices.Clone(lons)
	for i := 1; i < len(lons); i++ {
		lons[i] -= 360 * math.Round((lons[i]-lons[i-1])/360)
	}
	ordered := func(lines []float64, limit float64) bool {
		for i := 1; i < len(lines); i++ {
			if !((lines[i]-lines[i-1])*(lines[1]-lines[0]) > 0 && max(math.Abs(lines[0]), math.Abs(lines[i])) <= limit) {
				return false
			}
		}
		return len(lines) > 1
	}
	if !ordered(lons, 540) || !ordered(lats, 90.001) {
		return false
	}
	r.chart.Chart, r.chart.Form = geo.NewGrid(lons, lats, values, nil), gridForm(len(lons), len(lats))
	return true
}

// declaredSystem returns the one projection that a file names outside the conventions, or "".
func declaredSystem(info *gdal.Raster) string {
	codes, definitions := map[string]bool{}, map[string]bool{}
	for key, value := range info.Metadata[""] {
		_, attribute, _ := strings.Cut(key, "#")
		if !namesSystem().MatchString(attribute) {
			continue
		}
		if code := epsgName().FindStringSubmatch(value); code != nil && len(value) < 60 && code[1] != "4326" {
			codes["EPSG:"+code[1]] = true
		} else if strings.HasPrefix(value, "+proj=") {
			definitions[value] = true
		}
	}
	for _, found := range []map[string]bool{codes, definitions} {
		if len(found) == 1 {
			return slices.Collect(maps.Keys(found))[0]
		}
	}
	return ""
}

var (
	namesSystem = pattern(`(?i)(^|_)(crs|crs_code|srid|epsg|epsg_code|proj4\w*|projection)$`)
	kilometres  = pattern(`(?i)\+units=km|UNIT\["(kilomet\w+|km|unknown)", ?1000[],]`)
)

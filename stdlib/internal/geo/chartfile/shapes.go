package chartfile

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/geo"
)

func (r *reader) readShapefile() error {
	for _, extension := range []string{".shx", ".dbf"} {
		if r.beside(extension) == "" {
			return fmt.Errorf("a shapefile needs the %s file of the same name beside it", extension)
		}
	}
	if r.size > mostText {
		return fmt.Errorf("it has %d MiB of shapes, and the limit is %d MiB; cut out the part that you need", r.size>>20, mostText>>20)
	}
	if err := r.admit("a shapefile", ".shp", ".shx", ".dbf", ".prj", ".cpg"); err != nil {
		return err
	}
	return r.readLayer("chart.shp")
}

func (r *reader) readGeoPackage() error {
	if err := r.admit("GeoPackage", ".gpkg"); err != nil {
		return err
	}
	err := r.readLayer("chart.gpkg")
	if errors.As(err, new(errNoLayer)) {
		if info, rasterErr := r.desk.Describe("chart.gpkg"); rasterErr == nil {
			return r.readPackagedRaster(info)
		}
	}
	return err
}

// errNoLayer has GDAL's reason, if it gave one.
type errNoLayer struct{ cause error }

func (e errNoLayer) Error() string {
	return cmp.Or(e.cause, errors.New("it has no layer of shapes")).Error()
}

func (r *reader) readLayer(file string) error {
	layers, err := r.desk.Layers(file)
	if len(layers) == 0 {
		return errNoLayer{err}
	}
	var names []string
	for _, layer := range layers {
		names = append(names, layer.Name)
	}
	i, name := 0, ""
	if !strings.HasSuffix(file, ".shp") {
		if i, err = r.pick("layer", names, nil); err != nil {
			return err
		}
		name = names[i]
	}
	text, err := r.desk.Features(file, name)
	if err != nil {
		return err
	}
	var all feature
	if err := json.Unmarshal(text, &all); err != nil {
		return fmt.Errorf("ogr2ogr's answer is not understood: %w", err)
	}
	return r.setFeatures(all.Features, layers[i].WKT)
}

// feature is a GeoJSON Feature or FeatureCollection.
type feature struct {
	Type       string
	Features   []feature
	Geometry   *geometry
	Properties map[string]json.RawMessage
	CRS        struct{ Properties struct{ Name string } } // from before RFC 7946
}

type geometry struct {
	Type        string
	Coordinates json.RawMessage
	Geometries  []geometry
}

var epsgName = pattern(`(?i)EPSG[:/]+(?:[\d.]+[:/])?(\d+)`)

// notFinite matches what Python writes for a missing number, which is not JSON.
var notFinite = pattern(`(":\s*)(?:NaN|-?Infinity)(\s*[,}])`)

func (r *reader) readGeoJSON() error {
	text, err := r.text()
	if err != nil {
		return err
	}
	if !json.Valid(text) {
		text = notFinite().ReplaceAll(text, []byte("${1}null$2"))
	}
	var all feature
	if err := json.Unmarshal(text, &all); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return fmt.Errorf("line %d is not JSON: %w", 1+strings.Count(string(text[:syntax.Offset]), "\n"), err)
		}
		return fmt.Errorf("it is not GeoJSON: %w", err)
	}
	system := ""
	if code := epsgName().FindStringSubmatch(all.CRS.Properties.Name); code != nil {
		system = "EPSG:" + code[1]
	}
	switch all.Type {
	case "Feature":
		return r.setFeatures([]feature{all}, system)
	case "FeatureCollection":
		return r.setFeatures(all.Features, system)
	}
	return fmt.Errorf("its type is %q; a chart in GeoJSON is a Feature or a FeatureCollection, whose properties hold the values", all.Type)
}

// text returns a property without its quotes.
func (f feature) text(property string) string {
	if text := strings.TrimSpace(strings.Trim(string(f.Properties[property]), `"`)); text != "null" {
		return text
	}
	return ""
}

var bookkeeping = pattern(`(?i)^(\w*_|[fg]|object)?id(_\w*)?$|^(shape_?)?(area|len(g|gth)?|perimeter)$|^(lat|lon|latitude|longitude|name)$`)

// values chooses a property, and returns it for each feature, or NaN.
func (r *reader) values(features []feature) ([]float64, error) {
	numeric := map[string]bool{}
	for _, f := range features {
		for name := range f.Properties {
			if _, err := strconv.ParseFloat(f.text(name), 64); err == nil {
				numeric[name] = true
			}
		}
	}
	if len(numeric) == 0 {
		return nil, errors.New("none of its shapes has a field with a number")
	}
	names := slices.Sorted(maps.Keys(numeric))
	chosen, err := r.pick("field", names, func(name string) bool { return !bookkeeping().MatchString(name) })
	if err != nil {
		return nil, err
	}
	name := names[chosen]
	r.chart.Name, r.chart.Unit = name, unitOfName(name)
	stated := ""
	values := make([]float64, len(features))
	var unread []string
	for i, f := range features {
		text := f.text(name)
		if values[i], err = strconv.ParseFloat(text, 64); err != nil && text != "" {
			unread = append(unread, text)
		}
		if err != nil || values[i] == -9 && sigridField().MatchString(name) { // SIGRID-3's mark for no value
			values[i] = math.NaN()
		}
		if unit := cmp.Or(f.text(name+"_unit"), f.text(name+"_units"), f.text("unit"), f.text("units")); unit != "" {
			if stated = cmp.Or(stated, unit); !sameUnit(stated, unit) {
				return nil, fmt.Errorf("its shapes give %q in different units, %q and %q", name, stated, unit)
			}
		}
	}
	r.chart.Unit = cmp.Or(r.chart.Unit, stated)
	if len(unread) > 0 {
		r.warn(fmt.Sprintf("in %d of %d shapes %q is not a number, such as %.30q; they have no value", len(unread), len(features), name, unread[0]))
	}
	return values, nil
}

// figures are the parts of one geometry.
type figures struct {
	polygons [][][]geo.Point
	points   []geo.Point
	lines    int
}

// position is two or more coordinates.
type position geo.Point

func (p *position) UnmarshalJSON(text []byte) error {
	first, rest, _ := strings.Cut(strings.ReplaceAll(strings.Trim(string(text), "[]"), `"`, ""), ",")
	second, _, _ := strings.Cut(rest, ",")
	var xErr, yErr error
	p.X, xErr = strconv.ParseFloat(strings.TrimSpace(first), 64)
	p.Y, yErr = strconv.ParseFloat(strings.TrimSpace(second), 64)
	if xErr != nil || yErr != nil || strings.Count(string(text), "[") != 1 {
		return fmt.Errorf("%.30q is not a position", text)
	}
	return nil
}

func (f *figures) add(g *geometry) (err error) {
	if g == nil || len(g.Coordinates) == 0 && len(g.Geometries) == 0 {
		return nil
	}
	var polygons [][][]position
	var points []position
	switch g.Type {
	case "Polygon":
		polygons = make([][][]position, 1)
		err = json.Unmarshal(g.Coordinates, &polygons[0])
	case "MultiPolygon":
		err = json.Unmarshal(g.Coordinates, &polygons)
	case "Point":
		points = make([]position, 1)
		err = json.Unmarshal(g.Coordinates, &points[0])
	case "MultiPoint":
		err = json.Unmarshal(g.Coordinates, &points)
	case "GeometryCollection":
		for i := range g.Geometries {
			err = cmp.Or(err, f.add(&g.Geometries[i]))
		}
	default:
		f.lines++
	}
	if _, misshapen := errors.AsType[*json.UnmarshalTypeError](err); misshapen {
		return fmt.Errorf("its coordinates are not nested as those of a %s are", g.Type)
	}
	for _, p := range points {
		f.points = append(f.points, geo.Point(p))
	}
	for _, rings := range polygons {
		var outline [][]geo.Point
		for _, ring := range rings {
			line := make([]geo.Point, 0, len(ring)+1)
			for _, p := range ring {
				line = append(line, geo.Point(p))
			}
			if len(line) > 2 {
				outline = append(outline, slices.Compact(append(line, line[0])))
			}
		}
		f.polygons = append(f.polygons, outline)
	}
	return err
}

// setFeatures makes the chart of the polygons among some features, or if there are none of the points.
func (r *reader) setFeatures(features []feature, system string) error {
	values, err := r.values(features)
	if err != nil {
		return err
	}
	var areas []geo.Area
	var points []geo.Point
	var pointValues []float64
	lines := 0
	for i, f := range features {
		var parts figures
		if err := parts.add(f.Geometry); err != nil {
			return fmt.Errorf("shape %d: %w", i+1, err)
		}
		for _, outline := range parts.polygons {
			if len(outline) > 0 && !math.IsNaN(values[i]) {
				areas = append(areas, geo.Area{Outline: outline, Value: values[i]})
			}
		}
		points, pointValues = append(points, parts.points...), append(pointValues, slices.Repeat(values[i:i+1], len(parts.points))...)
		lines += parts.lines
	}
	switch {
	case len(areas) == 0 && len(points) == 0:
		return errors.New("it has no polygon or point with a value")
	case len(areas) == 0:
		return r.setProjectedPoints(points, pointValues, system)
	case lines+len(points) > 0:
		r.warn(fmt.Sprintf("its polygons are read, and its %d points and lines are left out", lines+len(points)))
	}
	r.chart.Form = fmt.Sprintf("%d polygons", len(areas))
	low, high := geo.Bounds(areas)
	project, err := r.projection(system, low, high)
	if project == nil && err == nil {
		areas = r.wrapped(areas)
	}
	r.chart.Chart = geo.NewPolygons(areas, project)
	return err
}

// wrapped returns areas in longitude and latitude so that each lies between −180° and 180°. By RFC 7946 an
// edge is straight in those, however long. But an edge of more than half a turn mostly comes from an
// outline that was never cut.
func (r *reader) wrapped(areas []geo.Area) (all []geo.Area) {
	for _, area := range areas {
		for i, ring := range area.Outline {
			if joined, changed := unwound(ring); changed {
				area.Outline[i] = joined
				r.warn("an outline jumps by more than 180° of longitude, and is taken to go the short way, over the antimeridian; " +
					"if the long way is meant, add a point along that edge")
			}
		}
		low, high := geo.Bounds([]geo.Area{area})
		for turn := math.Floor((-180-high.X)/360) + 1; low.X+360*turn < 180; turn++ {
			moved := geo.Area{Value: area.Value}
			for _, ring := range area.Outline {
				ring = slices.Clone(ring)
				for i := range ring {
					ring[i].X += 360 * turn
				}
				moved.Outline = append(moved.Outline, ring)
			}
			all = append(all, moved)
		}
	}
	return all
}

// leaps reports whether the edge of a closed ring that ends at point i goes over the side of the map,
// rather than the long way across it.
func leaps(ring []geo.Point, i int) bool {
	const hair = 0.001 // degrees
	a, b, n := ring[i-1], ring[i], len(ring)-1
	before, after := ring[(i-2+n)%n], ring[(i+1)%n]
	switch step := math.Abs(b.X - a.X); {
	case math.Abs(a.Y+b.Y) > 180-hair: // along a pole
		return false
	case step > 360-hair: // an outline that was cut goes on along the cut
		return math.Abs(before.X-a.X) > hair && math.Abs(after.X-b.X) > hair
	case math.Abs(a.X) == 180 || math.Abs(b.X) == 180: // a wide box may start at the side
		return step > 270
	default:
		return step > 180
	}
}

// unwound lets a ring's longitudes run on past ±180°. If it then goes round a pole, it is closed along that.
func unwound(ring []geo.Point) (joined []geo.Point, changed bool) {
	joined = slices.Clone(ring)
	shift, lats := 0.0, 0.0
	for i := 1; i < len(ring); i++ {
		if leaps(ring, i) {
			shift, changed = shift-math.Copysign(360, ring[i].X-ring[i-1].X), true
		}
		joined[i].X += shift
		lats += ring[i].Y
	}
	if math.Abs(shift) > 360 {
		return ring, false
	}
	if shift != 0 {
		pole := math.Copysign(90, lats)
		joined = append(joined, geo.Point{X: ring[0].X + shift, Y: pole}, geo.Point{X: ring[0].X, Y: pole}, ring[0])
	}
	return joined, changed
}

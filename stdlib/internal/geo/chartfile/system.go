package chartfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"groundwave/stdlib/internal/geo"
)

var (
	wktName    = pattern(`^(?:\w+\[\s*)+"([^"]*)"`)
	geographic = pattern(`^(GEOGCS|GEOGCRS|GEODCRS)\[`)
	// These datums lie within a few metres of WGS 84, or are a model's sphere, whose latitudes are meant as they stand.
	likeWGS84 = pattern(`(?i)^\w+\["[^"]*(WGS.?(19)?84|NAD.?(19)?83|North_American_1983|ETRS|GDA|unknown|unnamed)`)
)

// inDegrees reports whether a box could be of longitude and latitude. The cells of a grid may overhang a pole.
func inDegrees(low, high geo.Point) bool {
	const overhang = 5
	return max(-low.X, high.X) <= 360+overhang && max(-low.Y, high.Y) <= 90+overhang
}

// projection returns that of a chart which fills a box, from the user's choice or else from the system
// that the file names. With neither, the box must be in degrees.
func (r *reader) projection(named string, low, high geo.Point) (geo.Projection, error) {
	system := strings.TrimSpace(cmp.Or(r.system, named))
	angular := system == "EPSG:4326" || geographic().MatchString(system) && !strings.Contains(system, "DERIVINGCONVERSION")
	span := fmt.Sprintf("its coordinates run from (%.7g, %.7g) to (%.7g, %.7g)", low.X, low.Y, high.X, high.Y)
	switch {
	case system == "" && !inDegrees(low, high):
		return nil, fmt.Errorf("%s, which are not longitudes and latitudes, and %w", span, errNoSystem)
	case angular && !inDegrees(low, high):
		return nil, fmt.Errorf(`%s, though it is said to be in longitude and latitude; give its projection as a choice, such as "EPSG:3413"`, span)
	case system == "", system == "EPSG:4326", angular && (likeWGS84().MatchString(system) || high.X > 181):
		return nil, nil
	}
	r.chart.System = system
	if name := wktName().FindStringSubmatch(system); name != nil {
		r.chart.System = name[1]
	}
	if err := r.needGDAL("its projection, " + r.chart.System + ","); err != nil {
		return nil, err
	}
	project, err := r.desk.Projection(system, low, high)
	if err == nil && r.system != "" && named != "" && named != system {
		err = r.compare(project, named, low, high)
	}
	return project, err
}

var errNoSystem = errors.New(`it names no projection. Add one as a choice, from the data's documentation. Common ones are ` +
	`"EPSG:3411" or "EPSG:3413" (NSIDC polar stereographic, north), "EPSG:3412" or "EPSG:3976" (south), ` +
	`"EPSG:3408" or "EPSG:3409" (EASE-Grid, north or south), "EPSG:6931" or "EPSG:6932" (EASE-Grid 2.0), ` +
	`and "EPSG:326nn" or "EPSG:327nn" (UTM zone nn, north or south); a PROJ string also serves`)

// compare warns if the chosen projection puts the chart far from where the file's own does.
func (r *reader) compare(chosen geo.Projection, named string, low, high geo.Point) error {
	middle := geo.Point{X: (2*low.X + high.X) / 3, Y: (low.Y + high.Y) / 2}
	found, err := r.desk.Places(named, []geo.Point{middle})
	if err != nil || math.IsNaN(found[0].X) {
		return r.ctx.Err() // a broken system is a reason to choose another
	}
	if at := chosen(geo.Place{Lat: found[0].Y, Lon: found[0].X}); !(math.Hypot(at.X-middle.X, at.Y-middle.Y) < (high.X-low.X)/1000) {
		if name := wktName().FindStringSubmatch(named); name != nil {
			named = name[1]
		}
		r.warn(fmt.Sprintf("the file names the projection %q, but the choice of %q is followed, which puts the chart elsewhere", named, r.system))
	}
	return nil
}

// setGrid makes the chart a grid of equal cells, whose first has its outer corner at origin.
func (r *reader) setGrid(values []float64, columns, rows int, origin, cell geo.Point, system string) error {
	far := geo.Point{X: origin.X + float64(columns)*cell.X, Y: origin.Y + float64(rows)*cell.Y}
	low, high := geo.Bounds([]geo.Area{{Outline: [][]geo.Point{{origin, far}}}})
	if size := (high.X - low.X) * (high.Y - low.Y); !(size > 0) || math.IsInf(size, 0) {
		return fmt.Errorf("its cells are %g by %g, from (%g, %g)", cell.X, cell.Y, origin.X, origin.Y)
	}
	project, err := r.projection(system, low, high)
	r.chart.Chart, r.chart.Form = geo.EvenGrid(values, columns, rows, origin, cell, project), gridForm(columns, rows)
	return err
}

func gridForm(columns, rows int) string { return fmt.Sprintf("grid of %d × %d cells", columns, rows) }

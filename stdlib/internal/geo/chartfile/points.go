package chartfile

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"groundwave/solver/quantity"
	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/measured"
)

// tableError names its file already.
type tableError struct{ error }

func (r *reader) readTable(warn func(string)) error {
	reach, reached := r.take("reach")
	table, err := measured.Source{Path: r.path, Choices: r.rest, Warn: warn}.Places()
	if err != nil {
		return tableError{err}
	}
	if r.rest = nil; reached {
		r.rest = []string{"reach=" + reach}
	}
	if r.system != "" && r.system != "EPSG:4326" {
		return fmt.Errorf("it is a table of latitudes and longitudes, and takes no projection such as %q", r.system)
	}
	r.chart.Name, r.chart.Unit = table.Name, table.Unit
	// A table's values are in SI already, if it gives a unit. If it gives none, SI was only assumed.
	if _, si := convertible(table.Unit); si && table.Written.Symbol == "" {
		r.chart.Unit = ""
	} else if table.Written.Symbol != "" {
		if r.unit != "" && !sameUnit(r.unit, table.Written.Symbol) {
			return fmt.Errorf("its header gives the unit %q, but the choice is %q", table.Written.Symbol, r.unit)
		}
		r.unit = ""
		for i, v := range r.missing {
			r.missing[i] = table.Written.ToSI(v)
		}
	}
	points := make([]geo.Point, len(table.Values))
	for i := range points {
		points[i] = geo.Point{X: table.Lon[i], Y: table.Lat[i]}
	}
	return r.setPoints(points, table.Values)
}

func (r *reader) setProjectedPoints(points []geo.Point, values []float64, system string) error {
	low, high := geo.Bounds([]geo.Area{{Outline: [][]geo.Point{points}}})
	project, err := r.projection(system, low, high)
	if err == nil && project != nil {
		points, err = r.desk.Places(cmp.Or(r.system, system), points)
	}
	if err != nil {
		return err
	}
	return r.setPoints(points, values)
}

// setPoints makes the chart of values at longitudes and latitudes: a grid, if they lie on one.
func (r *reader) setPoints(points []geo.Point, values []float64) error {
	reach, err := r.reach()
	if err != nil {
		return err
	}
	first := map[geo.Point]float64{}
	places := make([]geo.Place, len(points))
	for i, p := range points {
		places[i] = geo.Place{Lat: p.Y, Lon: p.X}
		if err := places[i].Validate(); err != nil {
			return fmt.Errorf("point %d: %w", i+1, err)
		}
		if v, met := first[p]; met && v != values[i] && !math.IsNaN(v+values[i]) {
			return fmt.Errorf("it has both %g and %g at %v; a chart has one value at each place, so keep one time or take their mean", v, values[i], places[i])
		}
		first[p] = values[i]
	}
	if reach == 0 && r.setLattice(points, values) {
		return nil
	}
	scatter := geo.NewScatter(places, values, reach)
	if scatter.Reach() == 0 {
		return errors.New(`it has only one place; say how far its value holds, as in "reach=20km"`)
	}
	r.chart.Chart = scatter
	r.chart.Form = fmt.Sprintf("%d points, each of which holds for up to %s", len(points), quantity.Metres(scatter.Reach()))
	return nil
}

// setLattice makes a grid of points that fill a good part of one, and reports whether they do.
func (r *reader) setLattice(points []geo.Point, values []float64) bool {
	xs, ys := make([]float64, len(points)), make([]float64, len(points))
	for i, p := range points {
		xs[i], ys[i] = p.X, p.Y
	}
	west := westernEdge(xs)
	for i := range xs {
		if xs[i] < west {
			xs[i] += 360
		}
	}
	columns, rows := distinct(xs), distinct(ys)
	if len(columns) < 2 || len(rows) < 2 {
		return false
	}
	if len(columns)*len(rows) > len(points) { // some are left out, as the land may be
		const emptiest = 10
		if len(points) < 2*max(len(columns), len(rows)) { // a track
			return false
		}
		columns, rows = filled(columns, emptiest*len(points)), filled(rows, emptiest*len(points))
		if size := len(columns) * len(rows); size == 0 || size > emptiest*len(points) {
			return false
		}
	}
	cells := slices.Repeat([]float64{math.NaN()}, len(columns)*len(rows))
	for k, v := range values {
		i, _ := slices.BinarySearch(columns, xs[k])
		j, _ := slices.BinarySearch(rows, ys[k])
		if !math.IsNaN(v) {
			cells[j*len(columns)+i] = v
		}
	}
	r.chart.Chart, r.chart.Form = geo.NewGrid(columns, rows, cells, nil), gridForm(len(columns), len(rows))
	return true
}

func distinct(values []float64) []float64 {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}

// westernEdge returns the longitude that follows the widest gap, so that a chart may span the antimeridian.
func westernEdge(lons []float64) float64 {
	lons = distinct(lons)
	west, widest := lons[0], lons[0]+360-lons[len(lons)-1]
	for i := 1; i < len(lons); i++ {
		if gap := lons[i] - lons[i-1]; gap > 1.5*widest && widest > 0 {
			west, widest = lons[i], gap
		}
	}
	return west
}

// filled puts in the lines that an even lattice lacks. It returns nil if the lattice is uneven, or too long.
func filled(lines []float64, most int) []float64 {
	pitch := math.Inf(1)
	for i := 1; i < len(lines); i++ {
		pitch = min(pitch, lines[i]-lines[i-1])
	}
	all := lines[:1:1]
	for i := 1; i < len(lines); i++ {
		gap := lines[i] - lines[i-1]
		steps := math.Round(gap / pitch)
		if math.Abs(gap/pitch-steps) > min(0.1*steps, 0.3) || float64(len(all))+steps > float64(most) {
			return nil
		}
		for k := 1.0; k < steps; k++ {
			all = append(all, lines[i-1]+gap*k/steps)
		}
		all = append(all, lines[i])
	}
	return all
}

package measured

import (
	"fmt"
	"math"
	"slices"

	"groundwave/stdlib/internal/datafile"
	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/geodesic"
)

// track is the points along a path at which the rows of a table were measured.
type track struct {
	column *datafile.Column // for messages
	xs     []float64        // rising, in metres from the transmitter
	rows   [][]int          // those at each point
}

func coordinates() []*datafile.Quantity {
	return []*datafile.Quantity{datafile.Easting, datafile.Northing, datafile.Latitude, datafile.Longitude}
}

// prefersCoordinates reports whether a table's coordinates say better than q where its rows lie.
func prefersCoordinates(t *datafile.Table, q *datafile.Quantity) bool {
	onMap, onEarth := t.Has(datafile.Easting) && t.Has(datafile.Northing), t.Mentions(datafile.Latitude) && t.Mentions(datafile.Longitude)
	switch {
	case !onMap && !onEarth || t.Chose(q):
		return false
	case slices.ContainsFunc(coordinates(), t.Chose):
		return true
	case onMap && q == datafile.Distance: // x alone would be a distance
		x, _ := t.Find(datafile.Easting) // if it fails, it does so again when it is read
		return x == nil || !t.Keeping(func(c *datafile.Column) bool { return c.Index() != x.Index() }).Has(q)
	}
	return !t.Has(q)
}

// readTrack takes the distances from their own column, or else from map X and Y, or else from latitude and
// longitude. X and Y come first because they are often fixed to a drifting floe.
func readTrack(t *datafile.Table) (track, error) {
	if filled := t.Keeping(func(c *datafile.Column) bool { return c.Chosen() || !c.IsEmpty() }); prefersCoordinates(filled, datafile.Distance) {
		t = filled
	}
	if !prefersCoordinates(t, datafile.Distance) {
		if !t.Mentions(datafile.Distance) {
			_, err := t.Find(datafile.Distance)
			return track{}, fmt.Errorf("%w. Columns of X and Y, or of latitude and longitude, would also do", err)
		}
		along, err := givenDistances(t)
		if err == nil && !along.column.Chosen() {
			questionDistances(t, along.column)
		}
		return along, err
	}
	if t.Has(datafile.Easting) && t.Has(datafile.Northing) && !t.Chose(datafile.Latitude) && !t.Chose(datafile.Longitude) {
		c, points, err := readPoints(t, datafile.Easting, datafile.Northing, (*datafile.Column).Number)
		if err != nil {
			return track{}, err
		}
		if !slices.ContainsFunc(points, func(p point) bool { return p.b != points[0].b }) {
			if along, err := givenDistances(t); err == nil && (points[0].b == 0 || 2*along.xs[0] < slices.Max(along.xs)) { // a line along x keeps a near origin
				return along, nil
			}
		}
		return through(c, points, func(p, q point) float64 { return math.Hypot(q.a-p.a, q.b-p.b) }), nil
	}
	c, points, err := readPoints(t, datafile.Latitude, datafile.Longitude, degrees)
	if err != nil {
		return track{}, err
	}
	if !slices.ContainsFunc(points, func(p point) bool { return p.a != math.Trunc(p.a) }) {
		for _, m := range t.Keeping(func(m *datafile.Column) bool { return m.Says("lat|latitude") && m.Says("min|minute|minutes") }).Columns {
			m.WarnHeadingf("only the whole degrees are used; write each place in one cell, as in 85°06.5′N")
		}
	}
	return through(c, points, func(p, q point) float64 {
		metres, _, _ := geodesic.Inverse(p.a, p.b, q.a, q.b)
		return metres
	}), nil
}

// questionDistances warns where the table's coordinates may say better than column c where its rows lie.
func questionDistances(t *datafile.Table, c *datafile.Column) {
	if c.Says("x") && !t.Mentions(datafile.Northing) {
		for _, y := range t.Keeping(func(y *datafile.Column) bool { return y.IsNumeric() && y.Says("y") }).Columns {
			y.WarnHeadingf("X alone is taken as the distance; if this is the Y of a map, add \"y=%d\" as the last argument", y.Index()+1)
		}
	}
	if latitudes := t.All(datafile.Latitude); latitudes != nil && c.Says("to") && !c.Says("tx|transmitter") {
		c.WarnHeadingf("this is taken as the distance from the transmitter; to use latitude and longitude, add %q as the last argument", latitudes[0].Heading)
	}
}

func givenDistances(t *datafile.Table) (track, error) {
	c, points, err := readPoints(t, datafile.Distance, datafile.Distance, func(c *datafile.Column, i int) (float64, error) { return atLeast(c, i, 0) })
	along := track{column: c}
	for k, p := range points {
		if k > 0 && p.a <= points[k-1].a {
			return along, notIncreasing(c, p.row, points[k-1].row)
		}
		along.xs, along.rows = append(along.xs, p.a), append(along.rows, []int{p.row})
	}
	return along, err
}

// middles returns the track through the middles of sections.
func middles(lengths []float64) (t track) {
	start := 0.0
	for i, length := range lengths {
		t.xs, t.rows, start = append(t.xs, start+length/2), append(t.rows, []int{i}), start+length
	}
	return t
}

// point is a row's two coordinates, or its distance twice.
type point struct {
	a, b float64
	row  int
}

// readPoints leaves out the rows that have no position, and returns the first column too.
func readPoints(t *datafile.Table, first, second *datafile.Quantity, read func(*datafile.Column, int) (float64, error)) (*datafile.Column, []point, error) {
	a, err := t.Find(first)
	if err != nil {
		return nil, nil, err
	}
	b := a
	if second != first {
		if b, err = t.Find(second); err != nil {
			return nil, nil, err
		}
	}
	var points []point
	var lost []int
	aFills, bFills := a.Fills(), b.Fills()
	for i := range t.Len() {
		if a.Missing(i) || b.Missing(i) || aFills(i) && cell.Fill(a.Text(i)) <= -999 || bFills(i) && cell.Fill(b.Text(i)) <= -999 {
			lost = append(lost, i)
			continue
		}
		p := point{row: i}
		if p.a, err = read(a, i); err != nil {
			return nil, nil, err
		}
		if p.b, err = read(b, i); err != nil {
			return nil, nil, err
		}
		points = append(points, p)
	}
	if points == nil {
		return nil, nil, a.Errorf(0, "no row has a position")
	}
	if lost != nil {
		a.Warnf(lost[0], "a row with no position is left out (%d of the %d rows have none)", len(lost), t.Len())
	}
	return a, points, nil
}

// through measures along the points from the first, which is the transmitter's.
func through(c *datafile.Column, points []point, distance func(p, q point) float64) track {
	t := track{c, []float64{0}, [][]int{{points[0].row}}}
	for i, p := range points[1:] {
		last := len(t.xs) - 1
		if step := distance(points[i], p); step > 1e-6 {
			t.xs, t.rows = append(t.xs, t.xs[last]+step), append(t.rows, []int{p.row})
		} else {
			t.rows[last] = append(t.rows[last], p.row)
			c.Warnf(p.row, "this row has the position of the one before; such rows are averaged")
		}
	}
	if length, direct := t.xs[len(t.xs)-1], distance(points[0], points[len(points)-1]); direct < 0.9*length {
		c.WarnHeadingf("the track is %.6g m long, but its ends are only %.6g m apart; it is laid out as one straight path", length, direct)
	}
	return t
}

// bridged reads a column at each point of the track. A missing value is interpolated between its neighbours,
// or at an end takes the nearest.
func (t track) bridged(c *datafile.Column, read func(*datafile.Column, int) (float64, error)) ([]float64, error) {
	values := make([]float64, len(t.xs))
	var known, gaps []int
	isFill := c.Fills()
	for k, rows := range t.rows {
		count := 0.0
		for _, i := range rows {
			if c.Missing(i) || marksGap(c, i, isFill(i)) {
				continue
			}
			v, err := read(c, i)
			if err != nil {
				return nil, err
			}
			values[k], count = values[k]+v, count+1
		}
		if count == 0 {
			gaps = append(gaps, k)
		} else {
			values[k], known = values[k]/count, append(known, k)
		}
	}
	if known == nil {
		return nil, c.Errorf(0, "no row has a %s", c.Quantity.Name)
	}
	for _, k := range gaps {
		next, _ := slices.BinarySearch(known, k)
		before, after := known[max(next-1, 0)], known[min(next, len(known)-1)]
		if values[k] = values[before]; before != after {
			values[k] += (values[after] - values[before]) * (t.xs[k] - t.xs[before]) / (t.xs[after] - t.xs[before])
		}
	}
	if gaps != nil {
		i := t.rows[gaps[0]][0]
		c.Warnf(i, "%q marks a missing %s; the gap is bridged from its neighbours (%d of the %d values are missing)", c.Text(i), c.Quantity.Name, len(gaps), len(values))
	}
	return values, nil
}

// marksGap reports whether the number in a cell stands for no reading. 999 could be a real thickness in cm, and
// so could 999 or −999 among heights that come near it. −32768 is a void in a model of the terrain.
func marksGap(c *datafile.Column, i int, farFromOthers bool) bool {
	fill := cell.Fill(c.Text(i))
	if c.Quantity == datafile.Thickness && (fill < 0 || farFromOthers && c.Written.ToSI(fill) > 99 || slices.Contains([]float64{-9, -9.9, -9.99, -9.999}, cell.Plain(c.Text(i)))) {
		return true
	}
	return farFromOthers && (fill < 0 || fill > 1000) || fill == -32768
}

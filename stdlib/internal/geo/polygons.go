package geo

import (
	"math"
	"slices"
)

// Polygons is a chart of areas, each with one value. Where they overlap, the last one counts.
//
// A point is in an area if a ray from it, up the Y axis, crosses the area's outline an odd number of times.
// So holes need no marking, and neither does a pole in the south.
type Polygons struct {
	points  []Point
	areas   []int32 // whose outline runs from each point to the next; −1 at the end of a line
	values  []float64
	project Projection

	// The plane is cut into side × side buckets, each of which lists the edges that come near it.
	low, high Point
	scale     Point // buckets in a unit of length
	side      int
	starts    []int32 // of each bucket's list
	edges     []int32
}

// Area is an outline, as closed lines, and its value.
type Area struct {
	Outline [][]Point
	Value   float64
}

// NewPolygons returns the chart of some areas. With no projection, only longitudes from −180 to 180 count.
func NewPolygons(areas []Area, project Projection) *Polygons {
	c := &Polygons{project: project}
	c.low, c.high = Bounds(areas)
	for id, a := range areas {
		c.values = append(c.values, a.Value)
		for _, line := range a.Outline {
			if len(line) > 1 {
				c.points = append(c.points, line...)
				c.areas = append(append(c.areas, slices.Repeat([]int32{int32(id)}, len(line)-1)...), -1)
			}
		}
	}
	for c.side = 1 + int(math.Sqrt(float64(len(c.points)))); !c.index(); {
		c.side /= 2
	}
	return c
}

// Bounds returns the corners of the box that holds some areas.
func Bounds(areas []Area) (low, high Point) {
	low, high = Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}
	for _, a := range areas {
		for _, line := range a.Outline {
			for _, p := range line {
				low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
			}
		}
	}
	return low, high
}

// index fills the buckets, unless long edges would have to be listed in too many of them.
func (c *Polygons) index() bool {
	c.scale = Point{float64(c.side) / max(c.high.X-c.low.X, 1e-9), float64(c.side) / max(c.high.Y-c.low.Y, 1e-9)}
	c.starts = make([]int32, c.side*c.side+1)
	total := 0
	for e, area := range c.areas {
		if area >= 0 {
			c.buckets(c.points[e], c.points[e+1], func(b int) { c.starts[b]++; total++ })
		}
		if total > 8*len(c.points) {
			return false
		}
	}
	for b := 1; b < len(c.starts); b++ {
		c.starts[b] += c.starts[b-1]
	}
	c.edges = make([]int32, total)
	for e, area := range c.areas {
		if area >= 0 {
			c.buckets(c.points[e], c.points[e+1], func(b int) { c.starts[b]--; c.edges[c.starts[b]] = int32(e) })
		}
	}
	return true
}

func (c *Polygons) bucket(p Point) (column, row int) {
	last := float64(c.side - 1)
	return int(max(0, min((p.X-c.low.X)*c.scale.X, last))), int(max(0, min((p.Y-c.low.Y)*c.scale.Y, last)))
}

// buckets visits those that the box with corners a and b touches.
func (c *Polygons) buckets(a, b Point, visit func(bucket int)) {
	i0, j0 := c.bucket(a)
	i1, j1 := c.bucket(b)
	for i := min(i0, i1); i <= max(i0, i1); i++ {
		for j := min(j0, j1); j <= max(j0, j1); j++ {
			visit(i*c.side + j)
		}
	}
}

// near visits the edges that may enter the box with corners a and b, some of them more than once.
func (c *Polygons) near(a, b Point, visit func(from, to Point, area int32)) {
	c.buckets(a, b, func(bucket int) {
		for _, e := range c.edges[c.starts[bucket]:c.starts[bucket+1]] {
			visit(c.points[e], c.points[e+1], c.areas[e])
		}
	})
}

// At returns the value of the area that holds a place.
func (c *Polygons) At(p Place) float64 {
	at := c.project.point(p)
	if c.project == nil {
		at.Y = min(at.Y, 90-1e-9) // an outline around the pole runs along 90°
	}
	if !(at.X >= c.low.X && at.X <= c.high.X && at.Y <= c.high.Y) {
		return math.NaN()
	}
	inside := make([]int32, 0, 8)
	column, first := c.bucket(at)
	for row := first; row < c.side; row++ {
		bucket := column*c.side + row
		for _, e := range c.edges[c.starts[bucket]:c.starts[bucket+1]] {
			a, b := c.points[e], c.points[e+1]
			if (a.X <= at.X) == (b.X <= at.X) {
				continue
			}
			y := max(min(a.Y, b.Y), min(a.Y+(at.X-a.X)/(b.X-a.X)*(b.Y-a.Y), max(a.Y, b.Y)))
			if _, home := c.bucket(Point{at.X, y}); y <= at.Y || home != row {
				continue
			}
			if i := slices.Index(inside, c.areas[e]); i >= 0 {
				inside = slices.Delete(inside, i, i+1)
			} else {
				inside = append(inside, c.areas[e])
			}
		}
	}
	if len(inside) == 0 {
		return math.NaN()
	}
	return c.values[slices.Max(inside)]
}

// Values returns the value of each area.
func (c *Polygons) Values() []float64 { return c.values }

func (c *Polygons) borders(t *Track, found func(float64)) {
	if c.project == nil {
		for i := 1; i < len(t.Metres); i++ {
			if t.Metres[i] == t.Metres[i-1] { // the antimeridian, where outlines are cut
				found(t.Metres[i])
			}
		}
	}
	c.project.trace(t, c.cross, found)
}

// cross reports the share of the way from a to b at which each edge crosses it.
func (c *Polygons) cross(a, b Point, found func(share float64)) {
	dx, dy := b.X-a.X, b.Y-a.Y
	c.near(a, b, func(p, q Point, _ int32) {
		// Neighbouring edges agree about the side of their shared point, so no crossing slips between them.
		sideP, sideQ := dx*(p.Y-a.Y)-dy*(p.X-a.X), dx*(q.Y-a.Y)-dy*(q.X-a.X)
		if sideP*sideQ > 0 || sideP == sideQ {
			return
		}
		if share := ((p.X-a.X)*(q.Y-p.Y) - (p.Y-a.Y)*(q.X-p.X)) / (sideQ - sideP); share > -1e-9 && share < 1+1e-9 {
			found(share)
		}
	})
}

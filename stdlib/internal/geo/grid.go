package geo

import (
	"math"
	"slices"
	"sort"
)

// Grid is a chart of rectangular cells.
type Grid struct {
	x, y    ruler
	values  []float64
	project Projection
}

// NewGrid returns the grid that has values[j*len(xs)+i] in the cell centred on xs[i], ys[j]. Each of xs and
// ys must rise or fall throughout, and have at least two values.
func NewGrid(xs, ys, values []float64, project Projection) *Grid {
	return &Grid{newRuler(xs), newRuler(ys), values, project}
}

// EvenGrid is [NewGrid] for equal cells, the first of which has its outer corner at origin.
func EvenGrid(values []float64, columns, rows int, origin, cell Point, project Projection) *Grid {
	return &Grid{evenRuler(origin.X, cell.X, columns), evenRuler(origin.Y, cell.Y, rows), values, project}
}

// ruler is one axis of a grid.
type ruler struct {
	centres, edges []float64 // rising
	reversed       bool      // the values are stored the other way
}

func newRuler(centres []float64) ruler {
	n := len(centres)
	r := ruler{centres: slices.Clone(centres), edges: make([]float64, n+1), reversed: centres[0] > centres[1]}
	if r.reversed {
		slices.Reverse(r.centres)
	}
	for i := 1; i < n; i++ {
		r.edges[i] = (r.centres[i-1] + r.centres[i]) / 2
	}
	r.edges[0], r.edges[n] = 2*r.centres[0]-r.edges[1], 2*r.centres[n-1]-r.edges[n-1]
	return r
}

func evenRuler(origin, step float64, n int) ruler {
	r := ruler{reversed: step < 0}
	if r.reversed {
		origin, step = origin+float64(n)*step, -step
	}
	for i := range n {
		r.edges, r.centres = append(r.edges, origin+float64(i)*step), append(r.centres, origin+(float64(i)+0.5)*step)
	}
	r.edges = append(r.edges, origin+float64(n)*step)
	return r
}

// cell returns the cell that holds v, or −1.
func (r *ruler) cell(v float64) int {
	if !(v >= r.edges[0] && v <= r.edges[len(r.centres)]) {
		return -1
	}
	return max(sort.SearchFloat64s(r.edges, v)-1, 0)
}

// beside returns the cell next to cell i on the side of v, and its weight in a linear interpolation.
func (r *ruler) beside(i int, v float64) (other int, weight float64) {
	if other = i + 1; v < r.centres[i] {
		other = i - 1
	}
	if other < 0 || other == len(r.centres) {
		return i, 0
	}
	return other, (v - r.centres[i]) / (r.centres[other] - r.centres[i])
}

func (r *ruler) stored(i int) int {
	if r.reversed {
		return len(r.centres) - 1 - i
	}
	return i
}

// cross reports the share of the way from a to b at which each edge lies.
func (r *ruler) cross(a, b float64, found func(share float64)) {
	for i := sort.SearchFloat64s(r.edges, min(a, b)); a != b && i < len(r.edges) && r.edges[i] <= max(a, b); i++ {
		found((r.edges[i] - a) / (b - a))
	}
}

// locate returns a place in the grid's plane, whose longitudes may start anywhere.
func (g *Grid) locate(p Place) Point {
	at := g.project.point(p)
	if g.project == nil {
		at.X -= 360 * math.Floor((at.X-g.x.edges[0])/360)
	}
	return at
}

func (g *Grid) value(i, j int) float64 {
	return g.values[g.y.stored(j)*len(g.x.centres)+g.x.stored(i)]
}

// At returns the value of the cell that holds a place.
func (g *Grid) At(p Place) float64 {
	at := g.locate(p)
	i, j := g.x.cell(at.X), g.y.cell(at.Y)
	if i < 0 || j < 0 {
		return math.NaN()
	}
	return g.value(i, j)
}

// smoothAt interpolates between the centres of the cells around a place, if they all have a value.
func (g *Grid) smoothAt(p Place) float64 {
	at := g.locate(p)
	i, j := g.x.cell(at.X), g.y.cell(at.Y)
	if i < 0 || j < 0 {
		return math.NaN()
	}
	k, u := g.x.beside(i, at.X)
	l, v := g.y.beside(j, at.Y)
	if z := (1-v)*((1-u)*g.value(i, j)+u*g.value(k, j)) + v*((1-u)*g.value(i, l)+u*g.value(k, l)); !math.IsNaN(z) {
		return z
	}
	return g.value(i, j)
}

// Values returns the value of each cell.
func (g *Grid) Values() []float64 { return g.values }

func (g *Grid) borders(t *Track, found func(float64)) {
	turns := []float64{0}
	if g.project == nil {
		turns = []float64{-360, 0, 360}
	}
	g.project.trace(t, func(a, b Point, found func(float64)) {
		for _, turn := range turns {
			if max(a.X, b.X)+turn >= g.x.edges[0] && min(a.X, b.X)+turn <= g.x.edges[len(g.x.centres)] {
				g.x.cross(a.X+turn, b.X+turn, found)
				g.y.cross(a.Y, b.Y, found)
			}
		}
	}, found)
}

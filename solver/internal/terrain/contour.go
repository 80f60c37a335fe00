package terrain

import (
	"math"
	"sort"

	"groundwave/solver/internal/cx"
)

// contour is a line of spectral elements in complex y. It is real as high as the antennas, and then sinks below
// the real axis. At a depth D a wave that rises with wavenumber p has fallen by exp(−pD), so elements can grow
// with D, and nothing comes back from the end. But a wave on its way down from a hill has grown as much, so the
// contour sinks slowly until it is clear of the relief.
type contour struct {
	elements []element
	real     int          // how many of them lie on the real axis
	mass     []complex128 // each node's weight in an integral over y
	levels   []complex128 // each node's y, as the air modifies it
}

type element struct{ start, size complex128 }

const (
	elementTurn = 10.0 // radians of a wave that one element resolves
	spread      = 2.0  // an element's size over its depth, at which it reflects 1e-6 of any wave
	firstDip    = 1.5  // nepers by which the steepest wave grows in the contour's first, quick descent
	slowDip     = 2.0  // and the most by which any grows in the slow one
	clearance   = 1.5  // the height, in reliefs, over which the depth then grows by a factor of e
	grading     = 1.5  // an element's size over its height, near the surface
)

// modal returns the size of an element that resolves the modes of level ground. In deep shadow they grow with
// height, and so does whatever an element reflects.
func modal(y complex128) float64 { return 4 / math.Sqrt(2+cx.Abs(y)) }

// newContour returns nil if it would need too many nodes.
func newContour(p *planner) *contour {
	c := new(contour)
	var y complex128
	add := func(size complex128) bool {
		c.elements, y = append(c.elements, element{y, size}), y+size
		return len(c.elements)*order <= maxNodes
	}
	size := p.finest
	for _, antenna := range []float64{min(p.Y1, p.Y2), max(p.Y1, p.Y2)} {
		// An antenna too near the last vertex for an element of its own is reached by interpolation.
		for left := antenna - real(y); left > 1e-4*size; left = antenna - real(y) {
			size = min(max(p.finest, grading*real(y)), elementTurn/p.wavenumberAt(max(real(y), p.finest)), modal(y)) / p.Fineness
			if !add(complex(left/math.Ceil(left/size), 0)) {
				return nil
			}
		}
	}
	c.real = len(c.elements)
	least := min(size, max(p.finest, grading*real(y)))
	// The contour ends when the modes have died away along it, or on a flat earth the field at the farthest point.
	end := func() float64 {
		return min(2+16/math.Sqrt(cx.Abs(p.level(y))), 12*math.Sqrt(p.Farthest)+p.relief) * p.Fineness
	}
	for depth := 0.0; depth < end(); depth = -imag(y) {
		size = min(max(least, spread*depth/p.Fineness), modal(y)/p.Fineness)
		sine := max(slowDip/p.descent, depth/(clearance*p.relief+1e-300), (firstDip/p.steepest-depth)/size)
		sine = min(sine/math.Sqrt(p.Fineness), math.Sqrt2/2)
		if !add(complex(size*math.Sqrt(1-sine*sine), -size*sine)) {
			return nil
		}
	}
	c.mass = make([]complex128, len(c.elements)*order+1)
	c.levels = make([]complex128, len(c.mass))
	for e, element := range c.elements {
		for i, weight := range lobatto().weights {
			c.levels[e*order+i] = p.level(element.start + cx.Scale(lobatto().nodes[i], element.size))
			c.mass[e*order+i] += cx.Scale(weight, element.size)
		}
	}
	return c
}

// shares returns the first node of the element that holds a real height, and its polynomials' values there.
func (c *contour) shares(y float64) (first int, shares [order + 1]complex128) {
	e := max(sort.Search(c.real, func(e int) bool { return real(c.elements[e].start) > y })-1, 0)
	along := (complex(y, 0) - c.elements[e].start) * cx.Inv(c.elements[e].size)
	rule := lobatto()
	var sum complex128
	for i, node := range rule.nodes {
		gap := along - complex(node, 0)
		if cx.Norm(gap) < 1e-60 {
			gap = 1e-30
		}
		shares[i] = cx.Scale(rule.barycentric[i], cx.Inv(gap))
		sum += shares[i]
	}
	for i := range shares {
		shares[i] *= cx.Inv(sum)
	}
	return e * order, shares
}

// source returns the field of a point at height y.
func (c *contour) source(y float64) []complex128 {
	u := make([]complex128, len(c.mass))
	first, shares := c.shares(y)
	for i, share := range shares {
		u[first+i] = share / c.mass[first+i]
	}
	return u
}

// interpolate returns the field at a real height.
func (c *contour) interpolate(u []complex128, y float64) (sum complex128) {
	first, shares := c.shares(y)
	for i, share := range shares {
		sum += share * u[first+i]
	}
	return sum
}

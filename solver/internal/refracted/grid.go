package refracted

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// shape is the layout of a spectral element's nodes: the Gauss–Lobatto points u of an order, placed at
// u/(1 + crowding·(1 − u)) so that they crowd towards the ground.
type shape struct {
	order    int
	crowding float64
}

// element is one stretch of a grid along a ray in complex height.
type element struct {
	length float64
	shape
}

// unitElement is an element of length 1: its nodes, their weights, and ∫ φ′_i·φ′_j for the functions φ that are
// 1 at one node each.
type unitElement struct {
	nodes, weights []float64
	stiffness      *mat.SymDense
}

var unitElements memo[shape, unitElement]

func (s shape) unit() unitElement {
	size, order := s.order+1, float64(s.order)
	points, legendre := make([]float64, size), make([]float64, size)
	for i := range points {
		v := -math.Cos(math.Pi * float64(i) / order)
		for range 8 { // Newton's iteration on (1 − v²)·P′(v)
			below, p := 1.0, v
			for k := 2.0; k <= order; k++ {
				below, p = p, ((2*k-1)*v*p-(k-1)*below)/k
			}
			v, legendre[i] = v-(v*p-below)/((order+1)*p), p
		}
		points[i] = (v + 1) / 2
	}
	e := unitElement{make([]float64, size), make([]float64, size), mat.NewSymDense(size, nil)}
	slopes := mat.NewVecDense(size, nil)
	for i, u := range points {
		squeeze := 1 / (1 + s.crowding*(1-u))
		weight, stretch := 1/(order*(order+1)*legendre[i]*legendre[i]), (1+s.crowding)*squeeze*squeeze
		e.nodes[i], e.weights[i] = u*squeeze, weight*stretch
		own := 0.0
		for j, other := range points {
			if j != i {
				slopes.SetVec(j, legendre[i]/(legendre[j]*(u-other)))
				own -= slopes.AtVec(j)
			}
		}
		slopes.SetVec(i, own)
		e.stiffness.SymRankOne(e.stiffness, weight/stretch, slopes)
	}
	return e
}

// spectrum is the modes of a grid over perfectly conducting ground, smallest first. The first few are true
// modes, and together the rest stand for all the others:
//
//	−f(0)/f′(0) ≈ Σ weight_j/(t − pole_j)   for the outgoing f.
//
// It is empty if the eigenvalues did not converge.
type spectrum struct {
	poles, weights []complex128
	// turn is the grid's direction over fock.Ray. The poles are kept times turn² and the weights times turn, so
	// that the far ones lie along fock.Ray, where the search for roots expects them.
	turn complex128
}

// operator returns −d²/ds² − ray²·p on a grid in y = ray·s that ends with f = 0, and the length that the first
// node stands for.
func (a *Air) operator(grid []element, ray complex128) (m symmetric, firstMass float64) {
	n := 0
	for _, e := range grid {
		n += e.order
	}
	m = newSymmetric(n)
	places, mass := make([]float64, n+1), make([]float64, n+1)
	first := 0
	for _, e := range grid {
		l, start := unitElements.get(e.shape, e.unit), places[first]
		for i := range l.nodes {
			places[first+i] = start + e.length*l.nodes[i]
			mass[first+i] += e.length * l.weights[i]
			for j := i; j <= e.order && first+j < n; j++ {
				m[first+i][first+j] += complex(l.stiffness.At(i, j)/e.length, 0)
			}
		}
		first += e.order
	}
	firstMass = mass[0]
	for i := range mass {
		mass[i] = 1 / math.Sqrt(mass[i])
	}
	for i, row := range m {
		for j := i; j < n; j++ {
			row[j] = cx.Scale(mass[i]*mass[j], row[j])
		}
		row[i] -= a.p(cx.Scale(places[i], ray)) * ray * ray
	}
	return m, firstMass
}

// spectrumOf solves a grid.
func (a *Air) spectrumOf(grid []element, ray complex128) (s spectrum) {
	m, firstMass := a.operator(grid, ray)
	// A fine element brings huge eigenvalues, whose rounding would spoil the small ones. In the inverse they are tiny.
	const shift = 1000 // keeps the small ones from doing the same in turn
	inverted := len(grid) > 1
	if inverted {
		for i := range m {
			m[i][i] += shift
		}
		m.invert()
	}
	values, firsts, ok := m.eigen()
	if !ok {
		return s
	}
	s.turn = ray * (1 / fock.Ray)
	order := make([]int, len(values))
	for i := range values {
		if order[i] = i; inverted {
			values[i] = cx.Inv(values[i]) - shift
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(cx.Norm(values[i]), cx.Norm(values[j])) })
	for _, i := range order {
		pole, weight := values[i]*fock.Ray, cx.Scale(1/firstMass, firsts[i]*firsts[i])*(1/fock.Ray)
		if cx.Norm(weight) > 1e-34*cx.Abs(pole) { // the others cling to the far end
			s.poles, s.weights = append(s.poles, pole), append(s.weights, weight)
		}
	}
	return s
}

// gridOf returns the grid of one element, with another beneath it if the air is too thin a skin for that one.
func (a *Air) gridOf(e element) []element {
	if e.length < 0.03*float64(e.order*e.order)*(1+e.crowding)*a.scale {
		return []element{e}
	}
	return []element{{30 * a.scale, shape{order: 16}}, e}
}

// Basis returns a spectrum that is good to about 1e-7 for real t up to reach in size. Past 1e10, which is a
// few millimetres of distance, rounding allows no more.
func (a *Air) Basis(reach float64) (poles, weights []complex128) {
	const growth = 4
	grid := []element{{16 * a.depth, shape{44, 1}}}
	for length := a.depth; ; length /= growth {
		grid = append(grid, element{length, shape{13, 0.5}})
		if length*math.Sqrt(min(reach, 1e10)) < 8 && length < 20*a.scale {
			break
		}
	}
	slices.Reverse(grid)
	s := a.spectrumOf(grid, fock.Ray)
	return s.poles, s.weights
}

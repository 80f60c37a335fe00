// Package refracted computes Fock's W under an atmosphere whose refractivity falls exponentially with height.
// In numerical units the height gain of a wave exp(−ixt) obeys
//
//	f″ = (t − p(y))·f,   p(y) = y + A(exp(−y/Y) − 1),   f′(0) = −q·f(0).
//
// Between low antennas W is a sum over the modes of a grid in complex height. Between high ones it is the first
// true modes in the shadow, and a contour integral nearer in. All three are good to about 1e-7 of |W|.
package refracted

import (
	"math"
	"sync"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// Air is the atmosphere at one frequency. It keeps what it learns, and is safe for concurrent use.
type Air struct {
	excess float64 // A
	scale  float64 // Y, the numerical scale height
	ratio  float64 // A/Y, the curvature of a level ray at the surface over the earth's; below 1
	depth  float64 // ℓ, the height over which the first modes change; 1 in a vacuum
	bands  memo[int, spectrum]
	fields memo[link, *fock.Field]
}

// New returns the air with the given A and Y. A must be below Y, or else the air is a duct.
func New(excess, scale float64) *Air {
	a := &Air{excess: excess, scale: scale, ratio: excess / scale, depth: 1}
	for range 12 { // ℓ is the unit of height in which p(8) = 8
		a.depth *= math.Pow(8/(real(a.p(complex(8*a.depth, 0)))*a.depth*a.depth), 0.3)
	}
	return a
}

// refractivity returns A·exp(−y/Y).
func (a *Air) refractivity(y complex128) complex128 {
	return cx.Scale(a.excess, cx.Exp(cx.Scale(-1/a.scale, y)))
}

func (a *Air) p(y complex128) complex128 { return y + a.refractivity(y) - complex(a.excess, 0) }

// heightOf returns the y at which p reaches a level, roughly, or 0 for a level below the surface's.
func (a *Air) heightOf(level float64) float64 {
	if level <= 0 {
		return 0
	}
	y := min(level+a.excess, level/(1-a.ratio))
	for range 8 { // p is convex, so Newton's steps fall straight to it
		n := real(a.refractivity(complex(y, 0)))
		y -= (y + n - a.excess - level) / (1 - n/a.scale)
	}
	return y
}

// horizon returns the x at which a level ray from the surface reaches height y: ∫ dy/2√p.
func (a *Air) horizon(y float64) (x float64) {
	if y == 0 {
		return 0
	}
	nodes, weights := fock.Gauss()
	for i, node := range nodes {
		at := y * node * node
		x += weights[i] * y * node / math.Sqrt(at+a.excess*math.Expm1(-at/a.scale))
	}
	return x
}

// memo keeps one value for each key, and makes it once.
type memo[K comparable, V any] struct {
	mu     sync.Mutex
	makers map[K]func() V
}

func (m *memo[K, V]) get(key K, build func() V) V {
	m.mu.Lock()
	if m.makers == nil {
		m.makers = map[K]func() V{}
	}
	maker := m.makers[key]
	if maker == nil {
		maker = sync.OnceValue(build)
		m.makers[key] = maker
	}
	m.mu.Unlock()
	return maker()
}

// Package rough computes the effective surface impedance of a wind sea, for vertical polarization at grazing
// incidence. It is the second-order perturbation of the impedance boundary condition:
//
//	Δeff = Δ + k² ∫∫ F(p/k, q/k) S(p, q) dp dq,
//
// where p and q are the sea's wavenumbers along and across the path, and S integrates over the whole plane to
// the variance of the height. Waves shorter than |Δ| radio wavelengths are left out, because the impedance
// condition does not hold on their scale.
package rough

import (
	"math"
	"slices"
	"sync"

	"groundwave/solver/internal/cx"
)

const gravity = 9.81 // m/s²

// Sea is a fully developed sea whose spectrum is
//
//	S = level/(2π κ⁴) · onset(κ/peak) · (1 + alignment·cos 2φ),
//
// at wavenumber κ and angle φ from the path, once folded about the path.
type Sea struct {
	level, alignment float64
	peak             float64 // g/U², rad/m: the wave that travels as fast as the wind
	onset            func(ratio float64) float64
	longest          float64 // the ratio below which the onset is nothing
	moment           float64 // ∫ onset(r)/r³ dr
}

// Phillips returns an isotropic, saturated sea with no wave faster than the wind, which is in m/s.
func Phillips(wind float64) Sea {
	return Sea{level: 0.005, peak: gravity / (wind * wind), onset: func(float64) float64 { return 1 }, longest: 1, moment: 0.5}
}

// PiersonMoskowitz returns the sea of 0.0081 g² ω⁻⁵ exp(−0.74 (g/ωU)⁴), spread as cos² about a wind that blows
// at an angle in radians to the path. The wind U is that at 19.5 m.
func PiersonMoskowitz(wind, angle float64) Sea {
	const steepness = 0.74
	return Sea{
		level: 0.0081 / 2, alignment: math.Cos(2 * angle), peak: gravity / (wind * wind),
		onset: func(r float64) float64 { return math.Exp(-steepness / (r * r)) }, longest: 0.1, moment: 0.5 / steepness,
	}
}

// Height returns the rms height of the surface, in metres.
func (s Sea) Height() float64 { return math.Sqrt(s.level*s.moment) / s.peak }

// Impedance returns Δeff at radio wavenumber k, over water whose own impedance is delta.
func (s Sea) Impedance(k float64, delta complex128) complex128 {
	// In units of k. The integrand has a kink at 2, where the scattered wave can no longer travel.
	peak, shortest := s.peak/k, 1/cx.Abs(delta)
	longest := s.longest * peak
	if !(longest < shortest) || delta == 0 {
		return delta
	}
	edges := []float64{longest, peak, 2, shortest}
	for i, kappa := range edges {
		edges[i] = math.Log(max(longest, min(kappa, shortest)))
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)

	var sum complex128
	for i, from := range edges[:len(edges)-1] {
		span := edges[i+1] - from
		for _, n := range rule() {
			kappa := math.Exp(from + span*n.at)
			sum += cx.Scale(span*n.weight*s.onset(kappa/peak)/(kappa*kappa), s.around(kappa, delta))
		}
	}
	return delta + cx.Scale(s.level/math.Pi, sum)
}

// around returns ∫ F·(1 + alignment·cos 2φ) dφ from 0 to π, split where the scattered wave grazes the surface.
func (s Sea) around(kappa float64, delta complex128) (sum complex128) {
	grazing := math.Acos(max(-kappa/2, -1))
	for _, span := range [...]float64{-grazing, math.Pi - grazing} {
		if span == 0 {
			continue
		}
		for _, n := range rule() {
			cos := math.Cos(grazing + span*n.at)
			spread := 1 + s.alignment*(2*cos*cos-1)
			sum += cx.Scale(math.Abs(span)*n.weight*spread, response(kappa*cos, kappa*kappa*(1-cos*cos), delta))
		}
	}
	return sum
}

// response returns F for p and q². A term −pΔ is left out, since S is even.
func response(p, qq float64, delta complex128) complex128 {
	var b complex128 // the scattered wave's vertical wavenumber
	if square := -p*(p+2) - qq; square > 0 {
		b = complex(math.Sqrt(square), 0)
	} else {
		b = complex(0, -math.Sqrt(-square))
	}
	scattered := cx.Scale(p*p, cx.Inv(b+delta)) + cx.Scale(qq, delta*cx.Inv(1+delta*b))
	return (1-delta*delta)*scattered + cx.Scale((p*p-qq)/2, delta) - delta*delta*b
}

type node struct{ at, weight float64 }

// rule is the tanh–sinh rule on [0, 1]. It crowds toward both ends, where the integrands have their square
// roots and their peaks of width |Δ|².
var rule = sync.OnceValue(func() (nodes []node) {
	const step, steps = 1. / 12, 34
	for i := -steps; i <= steps; i++ {
		u := step * float64(i)
		e := math.Exp(math.Pi * math.Sinh(u))
		nodes = append(nodes, node{e / (1 + e), step * math.Pi * math.Cosh(u) * e / ((1 + e) * (1 + e))})
	}
	return nodes
})

package fock

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/integrate/quad"

	"groundwave/solver/internal/cx"
)

// maxSteepness bounds (y1 + y2)²/4x, the phase in radians by which the reflected ray lags the surface
// path. The contour needs about six nodes for each.
const maxSteepness = 2e5

// Gauss is the 16-point Gauss–Legendre rule on [0, 1]. It integrates 16 radians of a wave to 1e-15.
var Gauss = sync.OnceValues(func() (nodes, weights []float64) {
	nodes, weights = make([]float64, 16), make([]float64, 16)
	quad.Legendre{}.FixedLocations(nodes, weights, 0, 1)
	return nodes, weights
})

// Kernel is G(t), whose residues are the modes, with what a path round its poles must know. The air is
// f″ = (t − p(y))f; under an effective radius p(y) = y.
type Kernel struct {
	Green   func(t complex128) Scaled
	Heights float64 // y1 + y2
	Top     float64 // p at the higher antenna
	Horizon float64 // the x at which the line of sight grazes the earth
	Slope   float64 // of p, on average, where the first modes lie
	// ToString returns the distance from t to the string of poles.
	ToString func(t complex128) float64
	// Pole is near the one pole that may lie off the string, or 0. Trapped returns its wave if it is far off.
	Pole    complex128
	Trapped func() (Wave, bool)
}

// contour sets s to W for the octave from lo as a contour integral.
func (p *problem) contour(s *sum, lo float64) error {
	kept := *p // only this copy goes on the heap
	k := Kernel{Green: kept.green, Heights: p.y1 + p.y2, Top: p.y2, Horizon: p.horizon(), Slope: 1, ToString: toString}
	if q := p.q; real(q) > -imag(q) && cx.Norm(q) > 1 {
		k.Pole = extraGuess(q)
		k.Trapped = func() (Wave, bool) {
			r, ok := isolatedRoot(q)
			if !ok {
				return Wave{}, false
			}
			return r.wave(kept.y1, kept.y2), true
		}
	}
	waves, err := k.Contour(lo)
	if err == nil {
		s.set(waves, lo, ContourIntegral)
	}
	return err
}

func toString(t complex128) float64 {
	return cx.Abs(t - cx.Scale(max(real(t*cmplx.Conj(Ray)), 0.8), Ray))
}

// Contour returns the nodes of the integral of exp(−ixt)·G(t) round all the poles, for x from lo to twice
// that. The path runs just above the real axis, across the stationary points of the direct and reflected rays,
// and then down on each side into where the integrand dies. No part of it is much larger than the result.
func (k *Kernel) Contour(lo float64) ([]Wave, error) {
	if k.Heights*k.Heights/(4*lo) > maxSteepness {
		return nil, errors.New("W did not converge: the antennas are far too high for so short a distance")
	}
	c := contourPath{Kernel: k, lo: lo, strongest: math.Inf(-1), pole: cmp.Or(k.Pole, -1i)}
	lift := min(1, 1/(2*lo+k.Horizon))
	left := complex(-k.Heights*k.Heights/(4*lo*lo)-1, lift)
	right, descent := complex(k.Top+3, lift), -math.Pi/6

	switch bearing := cmplx.Phase(c.pole - right); {
	case real(c.pole) < max(real(right)+4, 13):
		right = complex(max(real(right), real(c.pole)+2), lift)
	case bearing > -math.Pi/9: // the path passes under the trapped root
		trapped, ok := k.Trapped()
		if !ok {
			return nil, errors.New("the trapped root did not converge")
		}
		c.waves = append(c.waves, trapped)
	case bearing > -2*math.Pi/9:
		descent = -math.Pi / 18
	}
	for at := left; real(at) < real(right); {
		step := complex(min(c.stride(at), real(right-at)), 0)
		c.panel(at, step, 1)
		if at += step; real(right-at) < 1e-9 {
			right = at
		}
	}
	c.descend(left, cmplx.Rect(1, -2*math.Pi/3), -1)
	c.descend(right, cmplx.Rect(1, descent), 1)
	return c.waves, nil
}

type contourPath struct {
	*Kernel
	lo        float64
	pole      complex128
	waves     []Wave
	strongest float64 // ln of the largest term so far, at lo
}

// stride returns the length of a panel that starts at t: 16 radians of the integrand's fastest wave, and
// short of the poles.
func (c *contourPath) stride(t complex128) float64 {
	size := cx.Abs(t)
	turning := c.Horizon + 2*math.Sqrt(size)/c.Slope
	if real(t) < 0 {
		turning = min(c.Horizon, c.Heights/math.Sqrt(size))
	} else if size > 4*c.Top+4 {
		turning = c.Heights / math.Sqrt(size)
	}
	toPole := cx.Abs(t - c.pole)
	if cx.Norm(c.pole) < 16 { // there it is only a guess
		toPole = max(toPole-1, min(toPole, imag(t)), toPole/2)
	}
	return min(16/(2*c.lo+turning), 0.7*c.ToString(t), 0.7*toPole)
}

// panel adds the integral from t to t + step, times sign, and returns ln of its largest term.
func (c *contourPath) panel(t, step complex128, sign float64) float64 {
	nodes, weights := Gauss()
	largest := math.Inf(-1)
	for i, node := range nodes {
		at := t + cx.Scale(node, step)
		weight := cx.Scale(-sign*weights[i]/(2*math.Pi), cx.MinusI(step)) // the path is clockwise
		amplitude := c.Green(at).Times(Scaled{Mantissa: weight})
		c.waves = append(c.waves, Wave{at, amplitude})
		largest = max(largest, roughLog(amplitude)+c.lo*imag(at))
	}
	c.strongest = max(c.strongest, largest)
	return largest
}

// descend follows a ray until the integrand has died.
func (c *contourPath) descend(t, way complex128, sign float64) {
	for {
		step := cx.Scale(c.stride(t), way)
		// Small terms alone prove nothing: at tiny x they are small near the origin, and then grow.
		if strong := c.panel(t, step, sign) > c.strongest-36; !strong && c.lo*imag(t) < -20 {
			return
		}
		t += step
	}
}

package fock

import (
	"math"
	"sync"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// A root of Ai′(−τ) = κ·Ai(−τ) obeys dτ/dκ = 1/(τ + κ²). So it is a power series in κ about a zero of Ai′, and
// in 1/κ about a zero of Ai. Both converge until |κ|² is near τ, and cost a tenth of an iteration.
const (
	taylorZeros = 32
	taylorTerms = 28
)

// taylor is one such series.
type taylor struct {
	coefficients [taylorTerms]float64
	logRadius    float64 // of convergence, on the safe side
}

// taylors holds the series about each zero of Ai′, and about each zero of Ai.
var taylors = sync.OnceValues(func() (small, large *[taylorZeros]taylor) {
	small, large = new([taylorZeros]taylor), new([taylorZeros]taylor)
	for i := range taylorZeros {
		slopeZero, zero := airy.SlopeZero(i+1), airy.Zero(i+1)
		slopeZero -= real(airy.Ai(complex(-slopeZero, 0)).LogDerivative()) / slopeZero // Newton's step, to rounding
		if at := airy.Ai(complex(-zero, 0)); at.F != 0 {
			zero += real(at.F * cx.Inv(at.D))
		}
		small[i].logRadius, large[i].logRadius = math.Log(0.9*slopeZero)/2, -math.Log(1.1*zero+1)/2
		// (τ + κ²)·dτ/dκ = 1, and with u = 1/κ, (1 + u²τ)·dτ/du = −1.
		a, b := &small[i].coefficients, &large[i].coefficients
		a[0], a[1], b[0], b[1] = slopeZero, 1/slopeZero, zero, -1
		for n := 1; n+1 < taylorTerms; n++ {
			sumA, sumB := float64(n-1)*a[n-1], 0.0
			for k := 1; k <= n; k++ {
				sumA += float64(k) * a[k] * a[n+1-k]
				if k < n {
					sumB += float64(k) * b[k] * b[n-1-k]
				}
			}
			a[n+1], b[n+1] = -sumA/(float64(n+1)*slopeZero), -sumB/float64(n+1)
		}
	}
	return small, large
})

// stringSeries sums the series for the roots of one κ.
type stringSeries struct {
	small, large    *[taylorZeros]taylor
	logSize         float64 // ln|κ|
	skipped         int     // zeros of Ai′ that belong to no root of the string
	rising, falling powers  // of κ and of 1/κ
}

// powers are worked out as far as they are needed.
type powers struct {
	of    [taylorTerms]complex128
	known int
}

func (s *stringSeries) set(kappa complex128) {
	s.small, s.large = taylors()
	if s.logSize = cx.Log(max(cx.Norm(kappa), 1e-100)) / 2; real(kappa) < 0 {
		s.skipped = 1
	}
	s.rising.of[1], s.falling.of[1] = kappa, cx.Inv(kappa)
	s.rising.known, s.falling.known = 2, 2
}

// root returns the n-th root of the string to within exp(−digits), if a series reaches that.
func (s *stringSeries) root(n int, digits float64) (t complex128, ok bool) {
	if n >= taylorZeros {
		return 0, false
	}
	series, p := &s.small[n-1+s.skipped], &s.rising
	pace := series.logRadius - s.logSize
	if pace < 0 {
		series, p = &s.large[n-1], &s.falling
		pace = series.logRadius + s.logSize
	}
	if pace*(taylorTerms-1) < digits {
		return 0, false
	}
	terms := int(digits/pace) + 1
	for ; p.known < terms; p.known++ {
		p.of[p.known] = p.of[p.known/2] * p.of[p.known-p.known/2]
	}
	var shift complex128
	for k := terms - 1; k > 0; k-- {
		shift += cx.Scale(series.coefficients[k], p.of[k])
	}
	return (complex(series.coefficients[0], 0) + shift) * Ray, true
}

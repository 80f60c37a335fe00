package fock

import (
	"math"

	"groundwave/solver/internal/cx"
)

// series is W over an octave near the transmitter, in r = x/hi, where hi is the octave's end:
//
//	Σ even_k r^k + √r Σ odd_k r^k + Σ inverse_k r^(−k−1) + strength·(the pole's term)
//
// The pole's term is absent from a PowerSeries, Flat(pole·√r) in a CurvatureSeries, and the trapped wave
// √r·exp(pole·r) in an AsymptoticSeries.
type series struct {
	perX           float64 // 1/hi
	powers         []evenOdd
	inverse        []complex128
	strength, pole complex128
	algorithm      Algorithm
}

type evenOdd struct{ even, odd complex128 }

func (s *series) at(x float64) Value {
	var w [1]complex128
	s.fill(w[:], []float64{x})
	return Value{Mantissa: w[0], Terms: int32(2*len(s.powers) + len(s.inverse)), Algorithm: s.algorithm}
}

// fill sets each of ws to W at its x. Each step of one point waits for the last, so two go side by side.
func (s *series) fill(ws []complex128, xs []float64) {
	ws = ws[:len(xs)]
	for i := 0; i < len(xs); i += 2 {
		j := min(i+1, len(xs)-1)
		a, b := xs[i]*s.perX, xs[j]*s.perX
		var evenA, oddA, evenB, oddB complex128
		for k := len(s.powers) - 1; k >= 0; k-- {
			p := &s.powers[k]
			evenA, evenB = cx.Scale(a, evenA)+p.even, cx.Scale(b, evenB)+p.even
			oddA, oddB = cx.Scale(a, oddA)+p.odd, cx.Scale(b, oddB)+p.odd
		}
		wA, wB := evenA+cx.Scale(math.Sqrt(a), oddA), evenB+cx.Scale(math.Sqrt(b), oddB)
		if len(s.inverse) > 0 {
			var sumA, sumB complex128
			a, b = 1/a, 1/b
			for k := len(s.inverse) - 1; k >= 0; k-- {
				sumA, sumB = cx.Scale(a, sumA+s.inverse[k]), cx.Scale(b, sumB+s.inverse[k])
			}
			wA, wB = wA+sumA, wB+sumB
		}
		ws[i], ws[j] = wA, wB
	}
	if s.algorithm == CurvatureSeries {
		for i, x := range xs {
			ws[i] += s.strength * Flat(cx.Scale(math.Sqrt(x*s.perX), s.pole))
		}
	} else if s.strength != 0 {
		for i, x := range xs {
			r := x * s.perX
			ws[i] += cx.Scale(math.Sqrt(r), s.strength) * cx.Exp(cx.Scale(r, s.pole))
		}
	}
}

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
	return Value{Mantissa: s.w(x), Terms: int32(2*len(s.powers) + len(s.inverse)), Algorithm: s.algorithm}
}

func (s *series) w(x float64) complex128 {
	r := x * s.perX
	root := math.Sqrt(r)
	var even, odd complex128
	for i := len(s.powers) - 1; i >= 0; i-- {
		even = cx.Scale(r, even) + s.powers[i].even
		odd = cx.Scale(r, odd) + s.powers[i].odd
	}
	w := even + cx.Scale(root, odd)
	if len(s.inverse) > 0 {
		var sum complex128
		inverse := 1 / r
		for i := len(s.inverse) - 1; i >= 0; i-- {
			sum = cx.Scale(inverse, sum+s.inverse[i])
		}
		w += sum
	}
	if s.algorithm == CurvatureSeries {
		w += s.strength * Flat(cx.Scale(root, s.pole))
	} else if s.strength != 0 {
		w += cx.Scale(root, s.strength) * cx.Exp(cx.Scale(r, s.pole))
	}
	return w
}

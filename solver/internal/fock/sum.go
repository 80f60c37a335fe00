package fock

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver/internal/cx"
)

// Wave is one term, Amplitude·exp(−ixT), of W/√(πx/i): a mode, or a node of a contour integral.
type Wave struct {
	T         complex128
	Amplitude Scaled
}

func (r Root) wave(y1, y2 float64) (w Wave) {
	w.set(&r, y1, y2)
	return w
}

// set makes w, which must be zero, the mode of a root. It works in place, since copies cost more than the arithmetic.
func (w *Wave) set(r *Root, y1, y2 float64) {
	w.T, w.Amplitude.Mantissa = r.T, cx.Inv(r.Gap)
	if y2 > 0 || y1 > 0 {
		gain := r.gain(y2)
		w.Amplitude = w.Amplitude.Times(gain)
		if y1 != y2 {
			gain = r.gain(y1)
		}
		w.Amplitude = w.Amplitude.Times(gain)
	}
}

// sum is W as a sum of exponentials, each taken relative to the strongest at x = from.
type sum struct {
	from      float64
	lead      term       // the strongest wave, with its rate in full
	exponent  complex128 // its logarithm at from
	terms     []term
	algorithm Algorithm
}

// term is amplitude·exp(rate·(x − from)), and is negligible once x − from passes reach.
type term struct {
	amplitude, rate complex128
	reach, size     float64 // size is about |amplitude|
}

// rootPiOverI is √(π/i).
const rootPiOverI = complex(math.SqrtPi/math.Sqrt2, -math.SqrtPi/math.Sqrt2)

// set makes s the sum of the waves, ready for x from `from` to twice that.
func (s *sum) set(waves []Wave, from float64, algorithm Algorithm) {
	// The lead is the strongest at the octave's far end. Nearer, others may be up to e^500 times stronger.
	lead, strongest := 0, math.Inf(-1)
	for i := range waves {
		w := &waves[i]
		w.Amplitude.Exponent += cx.Scale(from, cx.MinusI(w.T))
		if size := roughLog(w.Amplitude) + from*imag(w.T); size > strongest {
			lead, strongest = i, size
		}
	}
	first := waves[lead]
	*s = sum{
		from: from, exponent: first.Amplitude.Exponent, algorithm: algorithm,
		lead:  term{amplitude: first.Amplitude.Mantissa * rootPiOverI, rate: cx.MinusI(first.T)},
		terms: slices.Grow(s.terms[:0], len(waves)-1),
	}
	cutoff := roughLog(first.Amplitude) + math.Log(tolerance)
	if algorithm == ContourIntegral {
		cutoff -= 10 // the nodes are many, and cancel
	}
	for i := range waves {
		w := &waves[i]
		t := term{rate: cx.MinusI(w.T - first.T), reach: math.Inf(1)}
		if decay := -real(t.rate); decay > 0 {
			t.reach = (roughLog(w.Amplitude) - cutoff) / decay
		}
		if i == lead || t.reach < 0 {
			continue
		}
		t.amplitude = w.Amplitude.Mantissa * rootPiOverI * cx.Exp(w.Amplitude.Exponent-s.exponent)
		t.size = cx.Taxicab(t.amplitude)
		s.terms = append(s.terms, t)
	}
}

// roughLog returns ln|a|, too high by at most 0.35.
func roughLog(a Scaled) float64 {
	binary := int(math.Float64bits(cx.Norm(a.Mantissa))>>52) - 1022
	return real(a.Exponent) + float64(binary)*(math.Ln2/2)
}

var errCancellation = errors.New("W did not converge: its terms cancel to below what the arithmetic resolves")

func (s *sum) at(x float64) (Value, error) {
	mantissa, exponent, count := s.w(x)
	if count == 0 {
		return Value{}, errCancellation
	}
	return Value{mantissa, exponent, count, s.algorithm}, nil
}

// w returns W and how many terms it took, which is 0 if they cancel.
func (s *sum) w(x float64) (mantissa, exponent complex128, count int32) {
	past := x - s.from
	total, count := s.lead.amplitude, int32(1)
	largest := cx.Taxicab(total)
	for i := range s.terms {
		if t := &s.terms[i]; past <= t.reach {
			var growth float64
			v := cx.Scale(past, t.rate)
			if cx.IsTame(v) {
				growth, v = cx.Growth(real(v)), cx.Turn(cx.Reduce(imag(v)))
			} else {
				growth, v = math.Exp(real(v)), cmplx.Rect(1, imag(v))
			}
			total += cx.Scale(growth, v*t.amplitude)
			count++
			if size := growth * t.size; size > largest {
				largest = size
			}
		}
	}
	const resolved = 1e-8 // of the largest term; such a sum still has four good digits
	if !(cx.Taxicab(total) > resolved*largest) {
		return 0, 0, 0
	}
	return cx.Scale(math.Sqrt(x), total), s.exponent + cx.Scale(past, s.lead.rate), count
}

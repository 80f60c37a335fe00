package solver

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/classic"
	"groundwave/solver/internal/fock"
)

var (
	xSpan = span{"numerical distance x", "", 0, 1e4, "0 to 1e4"}
	ySpan = span{"numerical height y", "", 0, 1e3, "0 to 1e3"}
)

// Attenuation returns W at numerical distance x over ground of impedance parameter q, between numerical
// heights y1 and y2.
func Attenuation(x float64, q complex128, y1, y2 float64) (complex128, error) {
	return Exact.Attenuation(x, q, y1, y2)
}

// Attenuation returns W(x, q, y1, y2) by this method, whether or not it is good there.
func (m Method) Attenuation(x float64, q complex128, y1, y2 float64) (complex128, error) {
	if err := cmp.Or(m.validate(), xSpan.check(x), checkQ(q), ySpan.check(y1), ySpan.check(y2)); err != nil {
		return 0, err
	}
	if y1 == 0 && y2 == 0 {
		x = max(x, 1e-200) // W is 1 to rounding
	}
	w, err := uniform{q: q, y1: y1, y2: y2}.by(m)
	if err != nil {
		return 0, err
	}
	v, err := w.At(x)
	return v.W(), err
}

// Roots returns the n roots of w′(t) = q·w(t) of least attenuation (Eq. 4), least first.
func Roots(q complex128, n int) ([]complex128, error) {
	if err := cmp.Or(checkQ(q), checkCount("roots", n, 1, MaxRoots)); err != nil {
		return nil, err
	}
	roots, err := fock.Roots(q, n)
	if err != nil {
		return nil, err
	}
	ts := make([]complex128, n)
	for i := range ts {
		ts[i] = roots[i].T
	}
	return ts, nil
}

// RootRegion returns the region of the report's Fig. B1 that q lies in, 1 to 4 for its I to IV. The region
// says how the report finds the roots: from q = 0; from 1/q = 0; as in II with the trapped root from Eq. B6;
// as in II with the trapped root from q = 0.
func RootRegion(q complex128) (int, error) { return int(classic.RegionOf(q)), checkQ(q) }

// Airy returns Fock's w(t) = √π(Bi(t) − i·Ai(t)) and its derivative.
func Airy(t complex128) (w, derivative complex128, err error) {
	if !(cmplx.Abs(t) <= 1e4) {
		return 0, 0, fmt.Errorf("t is %v; it must be finite, with |t| at most 1e4", t)
	}
	v := airy.W(t)
	factor := 2 * math.SqrtPi * cmplx.Exp(v.Growth(airy.Value{}, 0)-1i*math.Pi/6)
	w, derivative = factor*v.F, factor*v.D
	if !(cmplx.Abs(derivative) < math.Inf(1)) {
		return 0, 0, fmt.Errorf("w(t) overflows at t = %v", t)
	}
	return w, derivative, nil
}

func checkQ(q complex128) error {
	const rounding = 1e-15 // lets cmplx.Rect(r, math.Pi) through
	size := cmplx.Abs(q)
	switch {
	case !(size <= 1e30):
		return fmt.Errorf("q is %v; it must be finite, with |q| at most 1e30", q)
	case imag(q) > rounding*size:
		return fmt.Errorf("q is %v; passive ground has Im q ≤ 0 (the time factor is exp(+iωt))", q)
	}
	return nil
}

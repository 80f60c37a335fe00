package solver

import (
	"cmp"
	"fmt"
	"math/cmplx"

	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
)

// Attenuation returns W at numerical distance x over ground of impedance parameter q, between numerical
// heights y1 and y2.
func Attenuation(x float64, q complex128, y1, y2 float64) (complex128, error) {
	if err := cmp.Or(limit.X.Check(x), checkQ(q), limit.Y.Check(y1), limit.Y.Check(y2)); err != nil {
		return 0, err
	}
	if x < 1e-200 && y1 == 0 && y2 == 0 {
		return 1, nil // to far below rounding
	}
	v, err := fock.Once(x, q, y1, y2)
	return v.W(), err
}

// Roots returns the n roots of w′(t) = q·w(t) of least attenuation (Eq. 4), least first.
func Roots(q complex128, n int) ([]complex128, error) {
	if err := cmp.Or(checkQ(q), limit.Count("roots", n, 1, MaxRoots)); err != nil {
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

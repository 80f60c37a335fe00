package solver

import (
	"cmp"
	"errors"
	"fmt"
	"math/cmplx"

	"groundwave/solver/internal/fock"
)

// Mode is one term of the residue series (Eq. 2).
type Mode struct {
	Root        complex128 // t, with w′(t) = q w(t)
	Q           complex128 // the link's q, or with Iterate the mode's own
	Excitation  complex128 // 1/(t − q²)
	Attenuation float64    // dB/m
	Trapped     bool       // the surface wave of an inductive ground
}

// Modes returns the n modes of least attenuation, least first. With one of the report's methods they are
// the roots that its procedures find, in its order.
func (p *Propagation) Modes(n int) ([]Mode, error) {
	if path, _ := p.link.Ground.(Path); len(path) > 1 {
		return nil, errors.New("each section of a Path has its own modes; ask a link over that section's ground")
	}
	if err := checkCount("modes", n, 1, MaxRoots); err != nil {
		return nil, err
	}
	roots, err := p.roots(n)
	if err != nil {
		return nil, err
	}
	modes := make([]Mode, n)
	for i := range modes {
		r := roots[i]
		modes[i] = Mode{r.T, r.Q, 1 / r.Gap, -imag(r.T) * p.xPerM * decibels, r.Trapped}
	}
	return modes, nil
}

func (p *Propagation) roots(n int) ([]fock.Root, error) { return fock.Roots(p.Q(), n) }

// Roots returns the n roots of w′(t) = q w(t) of least attenuation (Eq. 4), least first.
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

var (
	xSpan = span{"numerical distance x", "", 0, 1e5, "0 to 1e5"}
	ySpan = span{"numerical height y", "", 0, 1e4, "0 to 1e4"}
)

// Attenuation returns W at numerical distance x over ground of impedance parameter q, between numerical
// heights y1 and y2.
func Attenuation(x float64, q complex128, y1, y2 float64) (complex128, error) {
	if err := cmp.Or(xSpan.check(x), checkQ(q), ySpan.check(y1), ySpan.check(y2)); err != nil {
		return 0, err
	}
	if x == 0 && y1 == 0 && y2 == 0 {
		return 1, nil
	}
	v, err := fock.New(q, y1, y2).At(x)
	return v.W(), err
}

func checkQ(q complex128) error {
	const rounding = 1e-15 // lets cmplx.Rect(r, math.Pi) through
	if size := cmplx.Abs(q); !(size <= 1e30) {
		return fmt.Errorf("q is %v; it must be finite, with |q| at most 1e30", q)
	} else if imag(q) > rounding*size {
		return fmt.Errorf("q is %v; passive ground has Im q ≤ 0 (the time factor is exp(+iωt))", q)
	}
	return nil
}

// Package classic holds the report's own methods (its Appendix B), with its slips corrected. They are
// approximations, for teaching and comparison.
package classic

import (
	"fmt"
	"math"
	"math/cmplx"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// Region is a part of the q-plane in Fig. B1.
type Region int

// The regions, by how the report finds the roots there.
const (
	FromZero          Region = iota + 1 // I: Eq. B2, from the zeros of w′ at q = 0
	FromInfinity                        // II: Eq. B4, from the zeros of w at 1/q = 0
	TrappedAsymptotic                   // III: as II, and the trapped root from Eq. B6
	TrappedFromZero                     // IV: as II, and the trapped root from Eq. B2
)

// RegionOf follows lines 1060–1290 of the report's listing.
func RegionOf(q complex128) Region {
	size, degrees := cmplx.Abs(q), -math.Abs(cmplx.Phase(q))*180/math.Pi
	switch {
	case size <= 1:
		return FromZero
	case degrees < -30:
		return FromInfinity
	case degrees <= -19.2:
		return FromZero
	case size > 5 || size > 2.5 && degrees > -0.01:
		return TrappedAsymptotic
	}
	return TrappedFromZero
}

// Roots returns the trapped root if the region has one, and then n more. If qAt is set, each root is
// iterated with the impedance at its own angle.
func Roots(q complex128, qAt func(t complex128) complex128, n int) ([]fock.Root, error) {
	region := RegionOf(q)
	first := 1
	if region >= TrappedAsymptotic {
		first = 0
	}
	var roots []fock.Root
	for s := first; s <= n; s++ {
		solve := func(_ fock.Root, q complex128) (fock.Root, bool) {
			t, gap := region.root(q, s)
			return fock.Root{T: t, Q: q, Gap: gap, Trapped: s == 0}, cmplx.Abs(t) < 1e100 && gap != 0
		}
		r, ok := solve(fock.Root{}, q)
		if !ok {
			return nil, fmt.Errorf("the report's Runge–Kutta search did not converge for root %d at q = %.4g; use the exact method", s, q)
		}
		if qAt != nil {
			var err error
			if r, err = fock.Settle(r, qAt, solve); err != nil {
				return nil, err
			}
		}
		roots = append(roots, r)
	}
	return roots, nil
}

// root returns the s-th root and t − q². The trapped root is number 0.
func (r Region) root(q complex128, s int) (t, gap complex128) {
	inQ := func(q, t complex128) complex128 { return 1 / (t - q*q) }
	inReciprocal := func(p, t complex128) complex128 { return 1 / (1 - p*p*t) }
	switch {
	case s == 0 && r == TrappedAsymptotic:
		gap = asymptoticGap(q)
		return q*q + gap, gap
	case s == 0:
		t = rungeKutta(inQ, cx.Scale(airy.SlopeZero(1), fock.Ray), q, 200)
	case r == FromZero:
		t = rungeKutta(inQ, cx.Scale(airy.SlopeZero(s), fock.Ray), q, 50)
	default:
		t = rungeKutta(inReciprocal, cx.Scale(airy.Zero(s), fock.Ray), 1/q, 50)
	}
	return t, t - q*q
}

// rungeKutta integrates dt/dq = slope(q, t) along a straight line from q = 0 to end.
func rungeKutta(slope func(q, t complex128) complex128, t, end complex128, steps int) complex128 {
	h := cx.Scale(1/float64(steps), end)
	for i := range steps {
		q := cx.Scale(float64(i), h)
		k1 := h * slope(q, t)
		k2 := h * slope(q+h/2, t+k1/2)
		k3 := h * slope(q+h/2, t+k2/2)
		k4 := h * slope(q+h, t+k3)
		t += (k1 + 2*(k2+k3) + k4) / 6
	}
	return t
}

// asymptoticGap is Eq. B6 less its q².
func asymptoticGap(q complex128) complex128 {
	r := 1 / (q * q * q)
	powers := (1./2 + r*(1./8+r*(5./32+r*(11./32+r*539/512)))) / q
	return powers - 2i*q*q*cmplx.Exp(-4/(3*r)-1-r*(7./12+r*(31./48+r*397/288)))
}

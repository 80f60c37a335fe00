package fock

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// Root is a root of w′(t) = q·w(t).
type Root struct {
	T, Q    complex128
	Gap     complex128 // t − q², which is known better than that difference when the root is trapped
	Trapped bool
}

// Ray is exp(−iπ/3), the direction of the string of roots.
const Ray = -1 * airy.Third * airy.Third

// Roots returns the n roots of least attenuation, least first.
func Roots(q complex128, n int) ([]Root, error) {
	roots, err := findRoots(nil, q, n+2, 0)
	if err != nil {
		return nil, err
	}
	slices.SortStableFunc(roots, func(a, b Root) int { return cmp.Compare(imag(b.T), imag(a.T)) })
	return roots[:n], nil
}

// findRoots appends at least the first n roots of the string, and the trapped root unless it lies along the
// string beyond them. If they are for use from x on, those that have decayed by then are found less finely.
//
// The roots lie in a string along Ray, between the zeros of w and of w′. If arg q is above −30° there is
// one more, which starts at the string's head and runs out near q² as |q| grows.
func findRoots(roots []Root, q complex128, n int, x float64) ([]Root, error) {
	size := cx.Norm(q)
	kappa := q * airy.Third * airy.Third // the equation is Ai′(−τ) = κ·Ai(−τ), with t = τ·Ray
	inductive := real(kappa) < 0
	// Where q² comes near the string the roots lose their order. Go well past that place, or stay short of it.
	tangled := 2*real(q) > -imag(q) && size < 1.3*airy.Zero(n)+4
	if tangled && size > 0.5 {
		n = max(n, airy.ZerosBelow(size)+3)
	}
	orderly := true
	add := func(guess complex128, fineness float64) {
		r, ok := polish(guess, q, fineness)
		scale := 1 + cx.Abs(guess)
		orderly = orderly && ok && cx.Norm(r.T-guess)*scale < 0.6 && cx.Norm(r.Gap)*scale > 0.06
		if ok {
			roots = append(roots, r)
		}
	}
	var series stringSeries
	series.set(kappa)
	for s := 1; s <= n; s++ {
		decay := 0.866 * x * (airy.Zero(s) - airy.Zero(1))
		if t, ok := series.root(s, max(35-decay, 7)); ok {
			roots = append(roots, Root{T: t, Q: q, Gap: t - q*q})
			continue
		}
		add(stringGuess(kappa, s), min(finest*(1+decay/4+decay*decay/32), 0.02))
	}
	expected := n
	if r, ok := isolatedRoot(q); ok && inductive {
		expected++
		roots = append(roots, r)
	} else if inductive && (tangled || -imag(q*q) < airy.Zero(n)+2) {
		expected++
		add(extraGuess(q), finest)
		orderly = orderly && !hasNear(roots[:len(roots)-1], roots[len(roots)-1].T)
	}
	if !orderly && tangled {
		roots = untangle(roots, q, stringGuess(kappa, n))
		orderly = len(roots) == expected
	}
	if !orderly {
		return nil, fmt.Errorf("the search for the roots of w′ = qw did not converge at q = %v", q)
	}
	if expected > n && size > 1 {
		markTrapped(roots, q)
	}
	return roots, nil
}

// stringGuess estimates the s-th root of the string from the phase of Ai(−τ), about ⅔τ^(3/2) + π/4,
// which must be sπ − φ with tan φ = √τ/κ. It expands about the nearer zero of Ai or Ai′.
func stringGuess(kappa complex128, s int) complex128 {
	size, side := cx.Norm(kappa), math.Abs(real(kappa))
	alpha, onSlope := airy.Zero(s), false
	if size < alpha {
		onSlope = true
		alpha = airy.SlopeZero(s)
		if real(kappa) < 0 {
			alpha = airy.SlopeZero(s + 1)
		}
	}
	root := math.Sqrt(alpha)
	angle := math.Atan2(2*root*side, size-alpha) / 2
	if onSlope {
		angle -= math.Pi / 2
	}
	if real(kappa) < 0 {
		angle = -angle
	}
	const floor = 0.01 // keeps φ finite where τ = −κ²
	lean := 2 * root * imag(kappa)
	inverse := kappa*kappa + complex(alpha, 0)
	near := cx.Norm(inverse)*alpha < 4
	if near {
		lean *= 1 - floor
	}
	step := cx.Scale(-1/root, complex(angle, -cx.Log((size+alpha+lean)/(size+alpha-lean))/4))
	second := step * step
	if !near {
		second += (1 + 2*kappa*step) * cx.Inv(inverse)
		if onSlope {
			second -= complex(1/alpha, 0)
		}
	}
	return (complex(alpha, 0) + step - cx.Scale(0.25/alpha, second)) * Ray
}

// extraGuess estimates the root that inductive ground has beside the string.
func extraGuess(q complex128) complex128 {
	if cx.Norm(q) > 1.5 {
		return q*q + cx.Inv(q+q)
	}
	// The Taylor series of dt/dq = 1/(t − q²) from the first zero of w′.
	head := cx.Scale(airy.SlopeZero(1), Ray)
	r := cx.Inv(head)
	r2, r3 := r*r, r*r*r
	return head + q*(r+q*(-r3/2+q*(r2*(1./3+r3/2)-q*r2*r2*(7./12+5*r3/8))))
}

// finest is the last step, in radians of the local wave, after which a root is exact to rounding.
const finest = 1e-4

// polish runs Householder's fourth-order iteration on w′ − qw until a step is below fineness.
func polish(t, q complex128, fineness float64) (Root, bool) {
	for range 40 {
		w := airy.W(t)
		f0, f1 := w.D-q*w.F, t*w.F-q*w.D
		f2, f3 := w.F+t*f0, w.D+f0+t*f1
		inverse := cx.Inv(f1)
		h, a, b := f0*inverse, f2*inverse, f3*inverse
		step := h * (cx.Scale(0.5, a*h) - 1) * cx.Inv(1-a*h+cx.Scale(1./6, b*h*h))
		wave := 1 + cx.Taxicab(t)
		if length := cx.Norm(step) * wave; length > 1 {
			step = cx.Scale(1/math.Sqrt(length), step)
		}
		t += step
		if max(cx.Norm(step), cx.Norm(h))*(wave+cx.Norm(a)) < fineness*fineness {
			return Root{T: t, Q: q, Gap: t - q*q}, true
		}
	}
	return Root{}, false
}

// untangle finds the roots near q², where two may meet, from many starting points. It returns the distinct
// roots up to the one near last; the caller knows how many there must be.
func untangle(found []Root, q, last complex128) []Root {
	q2 := q * q
	limit := cx.Abs(last) + 1/math.Sqrt(cx.Abs(last))
	var roots []Root
	// Near a double root the pair is at q² ± δ, with δ² = 2(q − w′/w).
	delta := cx.Sqrt(2 * (q - airy.W(q2).LogDerivative()))
	double := cx.Abs(delta) < 1e-4
	if double {
		for _, d := range []complex128{delta, -delta} {
			gap := d - 2*q*d*d/3
			roots = append(roots, Root{T: q2 + gap, Q: q, Gap: gap})
		}
	}
	try := func(guess complex128) {
		r, ok := polish(guess, q, finest)
		if ok && cx.Abs(r.T) < limit && !hasNear(roots, r.T) && !(double && cx.Abs(r.Gap) < 1e-3) {
			roots = append(roots, r)
		}
	}
	middle := airy.ZerosBelow(cx.Abs(q2))
	reach := 40 / (1 + cx.Abs(q))
	var far []Root
	for _, r := range found {
		if cx.Abs(r.Gap) > reach {
			far = append(far, r)
		} else {
			try(r.T)
		}
	}
	try(q2 + delta)
	try(q2 - delta)
	try(extraGuess(q))
	for s := max(middle-3, 1); s <= middle+3; s++ {
		try(cx.Scale(airy.Zero(s), Ray))
		try(cx.Scale(airy.SlopeZero(s), Ray))
	}
	for _, way := range []complex128{1, 1i, -1, -1i} {
		try(q2 + way*cx.Inv(q))
		try(q2 + 2*way*cx.Inv(q))
	}
	edge := len(roots)
	for _, r := range far {
		if !hasNear(roots[:edge], r.T) {
			roots = append(roots, r)
		}
	}
	return roots
}

func hasNear(roots []Root, t complex128) bool {
	const same = 2e-5 // below the least separation of a pair that untangle polishes
	return slices.ContainsFunc(roots, func(r Root) bool { return cx.Norm(r.T-t) < same*same })
}

// markTrapped marks the root nearest to q² + 1/2q.
func markTrapped(roots []Root, q complex128) {
	gap, best := cx.Inv(q+q), 0
	for i, r := range roots {
		if cx.Norm(r.Gap-gap) < cx.Norm(roots[best].Gap-gap) {
			best = i
		}
	}
	roots[best].Trapped = true
}

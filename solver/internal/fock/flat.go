package fock

import (
	"math"

	"groundwave/solver/internal/cx"
)

// flatStep is the spacing of the nodes in Flat, whose error is exp(−π²/flatStep²).
const flatStep = 0.5

// flatRules are the trapezoid and midpoint rules for ∫ u²·exp(−u²)/√π du.
var flatRules = func() (rules [2][12]struct{ u2, weight float64 }) {
	for r := range rules {
		for k := range rules[r] {
			u := flatStep * (float64(k) + 1 - float64(r)/2)
			rules[r][k].u2, rules[r][k].weight = u*u, 2*flatStep/math.SqrtPi*u*u*math.Exp(-u*u)
		}
	}
	return rules
}()

// Flat returns Sommerfeld's flat-earth function (Eq. B8), 1 + √π·ζ·exp(ζ²)·erfc(−ζ), where ζ = q√(x/i).
//
// It is the integral of u²·exp(−u²)/(√π(ζ² + u²)), summed on whichever grid keeps clear of the pole, plus
// that pole's exact share.
func Flat(zeta complex128) complex128 {
	rule, sign := &flatRules[1], 1.0
	if _, part := math.Modf(math.Abs(imag(zeta)) / flatStep); part > 0.25 && part < 0.75 {
		rule, sign = &flatRules[0], -1
	}
	square := zeta * zeta
	im2 := imag(square) * imag(square)
	var re, im float64
	for _, node := range rule {
		shifted := real(square) + node.u2
		r := node.weight / (shifted*shifted + im2)
		re += r * shifted
		im += r
	}
	sum := complex(re, -im*imag(square))
	const rate = 2 * math.Pi / flatStep
	if real(zeta) < -rate/2 || real(square)+rate*min(real(zeta), 0) < -42 {
		return sum
	}
	alias := 1 + cx.Scale(sign, cx.Exp(cx.Scale(-rate, zeta)))
	return sum + cx.Scale(2*math.SqrtPi, zeta)*cx.Exp(square)*cx.Inv(alias)
}

package refracted

import (
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// solution is f and f′ at one height, both times exp(exponent).
type solution struct{ f, slope, exponent complex128 }

// carry takes a solution of f″ = (t − p)f along a straight line in complex height. It leaps where the wave
// is short beside the changes in the air, so its cost hardly grows with t.
func (a *Air) carry(t complex128, s solution, from, to complex128) solution {
	left := cx.Abs(to - from)
	if left == 0 {
		return s
	}
	way := cx.Scale(1/left, to-from)
	for y := from; left > 0; y = to - cx.Scale(left, way) {
		size := cx.Abs(t - a.p(y))
		length := min(left, 2.5/math.Sqrt(size+1), max(2*a.scale, real(y)-(faded-2)*a.scale))
		leap := min(left, size/2, 4*a.scale+real(y)*0.75)
		for leap > 2*length && !(a.isSmooth(t, y) && a.isSmooth(t, y+cx.Scale(leap, way))) {
			leap /= 2
		}
		if leap > 2*length {
			s, left = a.leap(t, s, y, cx.Scale(leap, way)), left-leap
		} else {
			s, left = a.step(t, s, y, cx.Scale(length, way)), left-length
		}
		if norm := cx.Norm(s.f) + cx.Norm(s.slope); norm > 1e60 || norm < 1e-60 {
			shrink := 1 / math.Sqrt(norm)
			s = solution{cx.Scale(shrink, s.f), cx.Scale(shrink, s.slope), s.exponent - complex(math.Log(shrink), 0)}
		}
	}
	return s
}

// faded is the number of scale heights above which the air is a vacuum, to rounding.
const faded = 34

// step carries a solution from y to y + h by its Taylor series.
func (a *Air) step(t complex128, s solution, y, h complex128) solution {
	// c holds the series of h²(t − p), and f that of the solution, both in units of h.
	var c [28]complex128
	var f [56]complex128
	h2, fall := h*h, cx.Scale(-1/a.scale, h)
	var term complex128
	if real(y) <= faded*a.scale {
		term = -h2 * a.refractivity(y)
	}
	c[0] = h2*(t-y+complex(a.excess, 0)) + term
	term *= fall
	c[1] = term - h2*h
	terms := 2
	for ; terms < len(c) && cx.Norm(term) > 1e-28*cx.Norm(h2); terms++ {
		term = cx.Scale(1/float64(terms), term*fall)
		c[terms] = term
	}
	f[0], f[1] = s.f, s.slope*h
	value, slope := f[0]+f[1], f[1]
	small := 1e-29 * (cx.Norm(f[1]) + cx.Norm(f[0])*(cx.Norm(c[0])+cx.Norm(c[1])))
	for m := 0; m+2 < len(f); m++ {
		var sum complex128
		for j, coefficient := range c[:min(m+1, terms)] {
			sum += coefficient * f[m-j]
		}
		sum = cx.Scale(1/float64(m+1), sum)
		f[m+2] = cx.Scale(1/float64(m+2), sum)
		value, slope = value+f[m+2], slope+sum
		if m > 2 && cx.Norm(f[m])+cx.Norm(f[m+1])+cx.Norm(f[m+2]) < small {
			break
		}
	}
	return solution{value, slope * cx.Inv(h), s.exponent}
}

// isSmooth reports whether the phase integral is good to 1e-9 at y: far from a turning point, and with the
// first term that it leaves out, from the fifth derivative of p, negligible.
func (a *Air) isSmooth(t, y complex128) bool {
	n := a.refractivity(y)
	size := cx.Abs(t - y - n + complex(a.excess, 0))
	if size < 20 {
		return false
	}
	waves := 2 * math.Sqrt(size) * a.scale
	return cx.Abs(n)/(2*size) < 1e-10*waves*waves*waves*waves*waves
}

// phaseRate returns S and S′/2S at y, for the two solutions exp(±∫S dy)/√S, to fourth order (N. Fröman,
// Ark. Fys. 32, 541, 1966). Of the two signs of S it takes the one nearer to like.
func (a *Air) phaseRate(t, y, like complex128) (rate, drift complex128) {
	n := a.refractivity(y)
	square := t - y - n + complex(a.excess, 0)
	root, inverse := cx.Sqrt(square), cx.Inv(square)
	if real(root*cmplx.Conj(like)) < 0 {
		root = -root
	}
	// d1 to d4 are the derivatives of t − p over itself.
	d2 := cx.Scale(-1/(a.scale*a.scale), n*inverse)
	d1, d3 := cx.Scale(-a.scale, d2)-inverse, cx.Scale(-1/a.scale, d2)
	d4, d11 := cx.Scale(-1/a.scale, d3), d1*d1
	e := (cx.Scale(5./16, d11) - cx.Scale(1./4, d2)) * inverse
	eSlope := (d1*(cx.Scale(9./8, d2)-cx.Scale(15./16, d11)) - cx.Scale(1./4, d3)) * inverse
	eCurve := (d2*(cx.Scale(9./8, d2)-cx.Scale(27./4, d11)) + cx.Scale(7./4, d1*d3) +
		cx.Scale(135./32, d11*d11) - cx.Scale(1./4, d4)) * inverse * inverse
	return root * (1 - cx.Scale(1./2, e) - cx.Scale(1./8, e*e+eCurve)), cx.Scale(1./4, d1-eSlope*(1+e))
}

// leap carries a solution from y to y + h as the sum of the two waves of the phase integral.
func (a *Air) leap(t complex128, s solution, y, h complex128) solution {
	first, drift := a.phaseRate(t, y, cmplx.Conj(h)) // so that exp(+∫S) is the one that grows, at first
	excess := (s.slope + drift*s.f) * cx.Inv(first)
	growing, fading := s.f+excess, s.f-excess

	nodes, weights := fock.Gauss()
	var phase complex128
	rate := first
	for i, node := range nodes {
		rate, _ = a.phaseRate(t, y+cx.Scale(node, h), rate)
		phase += cx.Scale(weights[i], rate)
	}
	phase *= h
	rate, drift = a.phaseRate(t, y+h, rate)
	size := cx.Scale(0.5, cx.Sqrt(first*cx.Inv(rate)))
	if real(phase) < 0 {
		growing, fading, phase, rate = fading, growing, -phase, -rate
	}
	fading *= cx.Exp(-2 * phase)
	f := size * (growing + fading)
	return solution{f, size*rate*(growing-fading) - drift*f, s.exponent + phase}
}

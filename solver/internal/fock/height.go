package fock

import (
	"math"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// scaled is mantissa·exp(exponent).
type scaled struct{ mantissa, exponent complex128 }

func (a scaled) times(b scaled) scaled {
	return scaled{a.mantissa * b.mantissa, a.exponent + b.exponent}
}

func (a scaled) plus(b scaled) scaled {
	if real(a.exponent) < real(b.exponent) {
		a, b = b, a
	}
	return scaled{a.mantissa + b.mantissa*cx.Exp(b.exponent-a.exponent), a.exponent}
}

// low reports whether height y is within about two radians of the wave of t, where Taylor's series is good.
func low(t complex128, y float64) bool {
	return y*y*(math.Abs(real(t))+math.Abs(imag(t))+y) < 4
}

// standing returns f(y), where f″ = (t − y)f with f(0) = 1 and f′(0) = −q, at a low height.
func standing(t, q complex128, y float64) scaled {
	if y == 0 {
		return scaled{mantissa: 1}
	}
	f, _ := airy.Shift(1, q, t, complex(-y, 0))
	return scaled{mantissa: f}
}

// Gain returns the mode's height gain w(t − y)/w(t) as mantissa·exp(exponent).
func (r Root) Gain(y float64) (mantissa, exponent complex128) {
	g := r.gain(y)
	return g.mantissa, g.exponent
}

func (r Root) gain(y float64) scaled {
	if low(r.T, y) {
		return standing(r.T, r.Q, y)
	}
	down := complex(-y, 0)
	ground, up := airy.W(r.T), airy.W(r.T+down)
	// Near a zero of w, the root's own equation gives w better than the Airy function does.
	if cx.Norm(r.Q) > 1+cx.Abs(r.T) {
		ground.F = ground.D * cx.Inv(r.Q)
	}
	return scaled{up.F * cx.Inv(ground.F), up.Growth(ground, down)}
}

// green returns G(t) = f(y1)·w(t − y2)/(w′(t) − q·w(t)), whose residues are the modes.
func (f *Field) green(t complex128) scaled {
	w := airy.W(t)
	slope := w.LogDerivative()
	rise := func(solution func(complex128) airy.Value, ground airy.Value, y float64) scaled {
		up := solution(t - complex(y, 0))
		return scaled{up.F * cx.Inv(ground.F), up.Growth(ground, complex(-y, 0))}
	}
	g := scaled{mantissa: cx.Inv(slope - f.q)}
	if f.y2 > 0 {
		g = g.times(rise(airy.W, w, f.y2))
	}
	if low(t, f.y1) {
		return g.times(standing(t, f.q, f.y1))
	}
	// f is a direct and a reflected wave. The second solution is the one that is small where w is large.
	second := airy.Ai
	if real(t) < 0 {
		second = airy.Incoming
	}
	u := second(t)
	other := u.LogDerivative()
	wronskian := cx.Inv(slope - other)
	direct := rise(second, u, f.y1).times(scaled{mantissa: (slope - f.q) * wronskian})
	reflected := rise(airy.W, w, f.y1).times(scaled{mantissa: (f.q - other) * wronskian})
	return g.times(direct.plus(reflected))
}

package fock

import (
	"math"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// Scaled is Mantissa·exp(Exponent).
type Scaled struct{ Mantissa, Exponent complex128 }

// Times returns a·b.
func (a Scaled) Times(b Scaled) Scaled {
	return Scaled{a.Mantissa * b.Mantissa, a.Exponent + b.Exponent}
}

// By returns a·factor.
func (a Scaled) By(factor complex128) Scaled { return Scaled{a.Mantissa * factor, a.Exponent} }

// Value returns a as a plain number.
func (a Scaled) Value() complex128 { return a.Mantissa * cx.Exp(a.Exponent) }

// Abs returns |a|.
func (a Scaled) Abs() float64 { return cx.Abs(a.Mantissa) * math.Exp(real(a.Exponent)) }

// Plus returns a + b.
func (a Scaled) Plus(b Scaled) Scaled {
	if real(a.Exponent) < real(b.Exponent) {
		a, b = b, a
	}
	return Scaled{a.Mantissa + b.Mantissa*cx.Exp(b.Exponent-a.Exponent), a.Exponent}
}

// low reports whether height y is within about two radians of the wave of t, where Taylor's series is good.
func low(t complex128, y float64) bool {
	return y*y*(cx.Taxicab(t)+y) < 4
}

// standing returns f(y), where f″ = (t − y)f with f(0) = 1 and f′(0) = −q, at a low height.
func standing(t, q complex128, y float64) Scaled {
	if y == 0 {
		return Scaled{Mantissa: 1}
	}
	f, _ := airy.Shift(1, q, t, complex(-y, 0))
	return Scaled{Mantissa: f}
}

// gain returns the mode's height gain, w(t − y)/w(t).
func (r Root) gain(y float64) Scaled {
	if low(r.T, y) {
		return standing(r.T, r.Q, y)
	}
	ground := airy.W(r.T)
	// Near a zero of w, the root's own equation gives w better than the Airy function does.
	if cx.Norm(r.Q) > 1+cx.Abs(r.T) {
		ground.F = ground.D * cx.Inv(r.Q)
	}
	return rise(airy.W, r.T, ground, y)
}

// Gain returns the height gain of a wave exp(−ixt) over ground q, as mantissa·exp(exponent): the f(y) of
// standing, at any height. Unless t is a root, it holds a downward wave as well as an upward one.
func Gain(t, q complex128, y float64, isRoot bool) (mantissa, exponent complex128) {
	if isRoot {
		g := Root{T: t, Q: q}.gain(y)
		return g.Mantissa, g.Exponent
	}
	// Climb in Taylor steps. Far out along the string, the Airy functions' own phases are lost to rounding.
	steps := math.Ceil(y * math.Sqrt(cx.Abs(t)+y) / 2)
	down := complex(-y/steps, 0)
	f, slope := complex(1, 0), q
	for range int(steps) {
		f, slope = airy.Shift(f, slope, t, down)
		t += down
		if size := cx.Abs(f); size > 1e50 {
			f, slope, exponent = cx.Scale(1/size, f), cx.Scale(1/size, slope), exponent+complex(math.Log(size), 0)
		}
	}
	return f, exponent
}

// rise returns solution(t − y)/solution(t), given the latter.
func rise(solution func(complex128) airy.Value, t complex128, ground airy.Value, y float64) Scaled {
	down := complex(-y, 0)
	up := solution(t + down)
	return Scaled{up.F * cx.Inv(ground.F), up.Growth(ground, down)}
}

// standingAnywhere is standing at any height, given w(t), for t off the string.
func standingAnywhere(t, q complex128, w airy.Value, y float64) Scaled {
	if low(t, y) {
		return standing(t, q, y)
	}
	// f is a direct and a reflected wave. The second solution is the one that is small where w is large.
	second := airy.Ai
	if real(t) < 0 {
		second = airy.Incoming
	}
	u := second(t)
	slope, other := w.LogDerivative(), u.LogDerivative()
	wronskian := cx.Inv(slope - other)
	direct := rise(second, t, u, y).Times(Scaled{Mantissa: (slope - q) * wronskian})
	reflected := rise(airy.W, t, w, y).Times(Scaled{Mantissa: (q - other) * wronskian})
	return direct.Plus(reflected)
}

// green returns G(t) = f(y1)·w(t − y2)/(w′(t) − q·w(t)), whose residues are the modes.
func (p *problem) green(t complex128) Scaled {
	w := airy.W(t)
	g := Scaled{Mantissa: cx.Inv(w.LogDerivative() - p.q)}
	if p.y2 > 0 {
		g = g.Times(rise(airy.W, t, w, p.y2))
	}
	return g.Times(standingAnywhere(t, p.q, w, p.y1))
}

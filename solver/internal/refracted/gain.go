package refracted

import (
	"math"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// outgoing returns, at height y, the solution that travels upward: the one that dies along fock.Ray.
func (a *Air) outgoing(t complex128, y float64) solution {
	at := complex(y, 0)
	turned := (t - a.p(at)) * airy.Third // the argument of Ai, were the air a vacuum
	root := cx.Sqrt(turned)
	// Near the string of its zeros, the outgoing solution holds both waves of the phase integral.
	if alone := real(turned) > 0 || math.Abs(real(turned*root)) > 20 || real(root) > 0.55*cx.Abs(root); alone && a.isSmooth(t, at) {
		rate, drift := a.phaseRate(t, at, root*airy.Third)
		return solution{f: 1, slope: rate - drift}
	}
	// Carried back from far enough out, any start becomes the outgoing solution.
	const forgetting = 11 // nepers
	for growth := 0.0; growth < forgetting; {
		step := max(cx.Abs(turned)/4, a.depth/2)
		step = min(step, (forgetting+0.5-growth)/(real(root)+1e-9))
		at += cx.Scale(step, fock.Ray)
		turned = (t - a.p(at)) * airy.Third
		last := real(root)
		root = cx.Sqrt(turned)
		growth += step * (last + real(root)) / 2
	}
	return a.carry(t, solution{f: 1, slope: root * airy.Third}, at, complex(y, 0))
}

// trough returns the height up to y at which the outgoing solution is weakest. Carried away from there, up
// or down, it grows, so rounding does not.
func (a *Air) trough(t complex128, y float64) float64 {
	if imag(t) >= 0 {
		return y
	}
	return min(y, a.heightOf(real(t)+imag(t)/math.Sqrt(3)))
}

// rising returns the outgoing solution on the ground and at height y.
func (a *Air) rising(t complex128, y float64) (ground, aloft solution) {
	trough := a.trough(t, y)
	s := a.outgoing(t, trough)
	return a.carry(t, s, complex(trough, 0), 0), a.carry(t, s, complex(trough, 0), complex(y, 0))
}

// gain returns f(y), where f(0) = 1 and f′(0) = −q. If t is a root, f is the outgoing solution.
func (a *Air) gain(t, q complex128, y float64, isRoot bool) fock.Scaled {
	// A trapped wave falls with height, and climbing it would magnify the error of its root.
	if !isRoot || a.trough(t, y)*math.Sqrt(cx.Abs(t)) < 2 {
		s := a.carry(t, solution{f: 1, slope: -q}, 0, complex(y, 0))
		return fock.Scaled{Mantissa: s.f, Exponent: s.exponent}
	}
	ground, aloft := a.rising(t, y)
	if cx.Norm(q) > 1+cx.Abs(t) { // near a zero of f, the root's own equation gives f better
		ground.f = -ground.slope * cx.Inv(q)
	}
	return fock.Scaled{Mantissa: aloft.f * cx.Inv(ground.f), Exponent: aloft.exponent - ground.exponent}
}

// Gain returns the height gain of a wave exp(−ixt) over ground q, as mantissa·exp(exponent). Unless t is a
// root, it holds a downward wave as well as an upward one.
func (a *Air) Gain(t, q complex128, y float64, isRoot bool) (mantissa, exponent complex128) {
	g := a.gain(t, q, y, isRoot)
	return g.Mantissa, g.Exponent
}

// green returns G(t), whose residues are the modes.
func (a *Air) green(t complex128, l link) fock.Scaled {
	ground, aloft := a.rising(t, l.y2)
	g := fock.Scaled{Mantissa: -aloft.f * cx.Inv(ground.slope+l.q*ground.f), Exponent: aloft.exponent - ground.exponent}
	return g.Times(a.gain(t, l.q, l.y1, false))
}

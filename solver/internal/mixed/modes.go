package mixed

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// modes are the waves that cross one ground unchanged: the roots of admittance(t) = 1/q, one for each pole.
type modes struct {
	*basis
	q complex128
	// offsets are the roots less their poles. A far root differs from its pole by less than rounding.
	offsets []complex128
	// residues are how strongly a source on the surface excites each; 1/(t − q²) for a true mode.
	residues []complex128
	decay    float64 // the least rate among them, −Im t
}

func (m *modes) root(k int) complex128 { return m.poles[k] + m.offsets[k] }

// coupling returns 1/(root k − pole j).
func (m *modes) coupling(k, j int) complex128 { return cx.Inv(m.poles[k] - m.poles[j] + m.offsets[k]) }

// modesOver finds the modes over ground q. At a double root, where they are not independent, it moves q
// by a part in ten million.
func (b *basis) modesOver(q complex128) (*modes, error) {
	if cx.Norm(q) < 1e-60 {
		q = -1e-30i
	}
	for _, nudge := range []float64{1, 1 + 1e-7, 1 - 1e-7} {
		m := &modes{basis: b, q: cx.Scale(nudge, q)}
		if m.search() && m.complete() {
			return m, nil
		}
	}
	return nil, fmt.Errorf("the search for a section's modes did not converge at q = %v", q)
}

// Roots returns the modes over ground q of the air whose basis is given: the roots of Σ weight/(t − pole) = 1/q,
// one for each pole, and how strongly a source on the surface excites each.
func Roots(poles, weights []complex128, q complex128) (roots, residues []complex128, err error) {
	m, err := (&basis{poles: poles, weights: weights}).modesOver(q)
	if err != nil {
		return nil, nil, err
	}
	for k := range poles {
		roots = append(roots, m.root(k))
	}
	return roots, m.residues, nil
}

// guess places each root as if the poles near it were evenly spaced.
func (m *modes) guess() {
	kappa := m.q * airy.Third * airy.Third
	m.offsets = make([]complex128, len(m.poles))
	for k, pole := range m.poles {
		z := cx.Scale(1/math.Sqrt(cx.Abs(pole)), kappa)
		m.offsets[k] = m.q * m.weights[k]
		if cx.Norm(z) > 1e-4 {
			angle := cmplx.Atan(z + complex(math.Copysign(1e-3, real(z)), 0)) // off the cut and its ends
			m.offsets[k] *= complex(real(angle), max(-1.5, min(imag(angle), 1.5))) * cx.Inv(z)
		}
	}
	if real(kappa) < 0 && cx.Norm(m.q) > 1.5 {
		m.offsets[0] = m.q*m.q + cx.Inv(2*m.q) - m.poles[0]
	}
}

// search runs Aberth's iteration, in which each root is repelled by the others, so none is found twice.
func (m *modes) search() bool {
	m.guess()
	target := cx.Inv(m.q)
	settled := make([]bool, len(m.poles))
	for range 200 {
		for k := range m.poles {
			if settled[k] {
				continue
			}
			var admittance, slope, repulsion complex128
			for j, weight := range m.weights {
				apart := m.poles[k] - m.poles[j] + m.offsets[k]
				c := cx.Inv(apart)
				admittance += weight * c
				slope += weight * c * c
				repulsion += c
				if j != k {
					repulsion -= cx.Inv(apart - m.offsets[j])
				}
			}
			miss := target - admittance
			step := miss * cx.Inv(slope+miss*repulsion)
			m.offsets[k] -= step
			settled[k] = cx.Norm(step) < 1e-14*cx.Norm(m.offsets[k])
		}
		if !slices.Contains(settled, false) {
			return true
		}
	}
	return false
}

// complete works out the residues, and reports whether they rebuild the Green function.
func (m *modes) complete() bool {
	const probe = 1i
	m.residues, m.decay = make([]complex128, len(m.poles)), math.Inf(1)
	var rebuilt complex128
	for k := range m.poles {
		var norm complex128
		for j, weight := range m.weights {
			c := m.q * m.coupling(k, j)
			norm += weight * c * c
		}
		m.residues[k] = cx.Inv(norm)
		m.decay = min(m.decay, -imag(m.root(k)))
		rebuilt += m.residues[k] * cx.Inv(probe-m.root(k))
	}
	want := m.green(probe, m.q)
	return cx.Abs(rebuilt-want) < 1e-7*cx.Abs(want)
}

// compose adds to a field in the basis the modes with the given surface amplitudes.
func (m *modes) compose(field, amplitudes []complex128) {
	for k, a := range amplitudes {
		if a == 0 {
			continue
		}
		a *= m.q
		for j, weight := range m.weights {
			field[j] += a * weight * m.coupling(k, j)
		}
	}
}

// resolve returns the surface amplitudes of the modes that make up a field in the basis.
func (m *modes) resolve(field []complex128) []complex128 {
	amplitudes := make([]complex128, len(field))
	for k := range amplitudes {
		var sum complex128
		for j, f := range field {
			sum += f * m.coupling(k, j)
		}
		amplitudes[k] = sum * m.q * m.residues[k]
	}
	return amplitudes
}

// negligible is the decay, in nepers, past which a wave is dropped.
const negligible = 90

// carry returns mode k's height gain at y times its change over a distance x, times exp(lift).
func (m *modes) carry(k int, x, y, lift float64) complex128 {
	t := m.root(k)
	exponent := cx.Scale(x, cx.MinusI(t)) + complex(lift, 0)
	if real(exponent)+y*math.Sqrt(cx.Abs(t)) < -negligible {
		return 0
	}
	if y == 0 {
		return cx.Exp(exponent)
	}
	// Only well off the string is a far root a true one, with no downward wave.
	gain, growth := m.air.Gain(t, m.q, y, real(t) > -2*imag(t))
	return gain * cx.Exp(exponent+growth)
}

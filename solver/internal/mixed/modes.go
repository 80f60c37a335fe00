package mixed

import (
	"fmt"
	"math"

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
	n := len(b.poles)
	m := &modes{basis: b, q: q, offsets: make([]complex128, n), residues: make([]complex128, n)}
	if m.searchTogether(m.searchApart()) && m.complete() {
		return m, nil
	}
	for _, nudge := range []float64{1, 1 + 1e-7, 1 - 1e-7} {
		if m.q = cx.Scale(nudge, q); m.searchTogether(make([]bool, n)) && m.complete() {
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

// match returns the amplitudes of the modes that continue another ground's, which arrive with the given ones.
func (m *modes) match(from *modes, arriving []complex128) []complex128 {
	amplitudes, contrast := make([]complex128, len(arriving)), m.q-from.q
	for l, a := range arriving {
		// A root moves by its residue times the change in q. If that is lost in its rounding, go by the basis.
		if a != 0 && cx.Norm(contrast*from.residues[l]) < 1e-10*cx.Norm(from.offsets[l]) {
			from.compose(amplitudes, arriving)
			return m.resolve(amplitudes)
		}
	}
	// Otherwise two modes overlap by the change in q over the difference of their roots.
	poles, offsets := m.poles[:len(amplitudes)], m.offsets[:len(amplitudes)]
	for l, a := range arriving {
		if a == 0 {
			continue
		}
		pole, offset := poles[l], from.offsets[l]
		for k := range amplitudes {
			amplitudes[k] += a * cx.Inv(poles[k]-pole+(offsets[k]-offset))
		}
	}
	for k, residue := range m.residues {
		amplitudes[k] *= contrast * residue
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

package refracted

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/mixed"
)

// mode is a pole of G over some ground, and how strongly a source on the surface excites it.
type mode struct {
	t, residue complex128
	isTrapped  bool // it is the true trapped root, far from the string
}

var errNoModes = errors.New("the search for the atmosphere's modes did not converge")

// over returns the grid's own modes over ground q.
func (s *spectrum) over(q complex128) ([]mode, error) {
	if s.poles == nil {
		return nil, errNoModes
	}
	roots, residues, err := mixed.Roots(s.poles, s.weights, q*s.turn)
	modes, back := make([]mode, len(roots)), cmplx.Conj(s.turn)
	for i := range modes {
		modes[i] = mode{t: roots[i] * back * back, residue: residues[i] * back}
	}
	return modes, err
}

// modesOver returns the modes over ground q of a grid of the given length, least attenuated first. A trapped wave
// may be too thin for the grid, so the true one takes the place of the grid's.
func (a *Air) modesOver(s spectrum, length float64, q complex128) ([]mode, error) {
	modes, err := s.over(q)
	if err != nil {
		return nil, err
	}
	// This thin, the wave has died before the grid ends. Past arg q = −20°, one that the grid puts
	// within 26° of the real axis is false, and the true one is long dead.
	if i, lingers := offString(modes), real(q) > -2.75*imag(q); cx.Abs(q)*length > 42 && (lingers || imag(modes[i].t) > -0.44*cx.Abs(modes[i].t)) {
		modes = slices.Delete(modes, i, i+1)
		if lingers {
			trapped, ok := a.trapped(q)
			if !ok {
				return nil, errNoModes
			}
			modes = append(modes, trapped)
		}
	}
	slices.SortFunc(modes, func(a, b mode) int { return cmp.Compare(imag(b.t), imag(a.t)) })
	return modes, nil
}

// offString returns the index of the mode that lies farthest round from the string towards the real axis.
func offString(modes []mode) (best int) {
	sine := func(i int) float64 { return imag(modes[i].t) / cx.Abs(modes[i].t) }
	for i := range modes {
		if sine(i) > sine(best) {
			best = i
		}
	}
	return best
}

// trappedGuess returns the trapped root for large q: that of a vacuum, less the mean of A·(1 − exp(−y/Y)) over the wave.
func (a *Air) trappedGuess(q complex128) complex128 {
	return q*q + cx.Inv(q+q) - cx.Scale(a.excess, cx.Inv(1+cx.Scale(2*a.scale, q)))
}

func (a *Air) trapped(q complex128) (mode, bool) {
	t := a.trappedGuess(q)
	m, ok := a.polish(t, q, 0.01*cx.Abs(t))
	m.isTrapped = true
	return m, ok
}

// polish finds the true mode near t by Newton's iteration. The outgoing wave must change little within radius.
func (a *Air) polish(t, q complex128, radius float64) (mode, bool) {
	// The miss is f′ + qf over a mixture of the two that is far from 0 at the root.
	size := 1 + cx.Abs(t)
	miss := func(t complex128) complex128 {
		s := a.outgoing(t, 0)
		return (s.slope + q*s.f) * cx.Inv(cx.Scale(size, s.f)-cmplx.Conj(q)*s.slope)
	}
	for range 12 {
		r := complex(radius, 0)
		slope := cx.Scale(0.25/radius, miss(t+r)-miss(t-r)+cx.MinusI(miss(t+1i*r)-miss(t-1i*r)))
		step := miss(t) * cx.Inv(slope)
		if t -= step; cx.Abs(step) < 1e-7*radius {
			return mode{t: t, residue: cx.Scale(-1/(size+cx.Norm(q)), cx.Inv(slope))}, true
		}
	}
	return mode{}, false
}

// trueModes returns the n modes of least attenuation.
func (a *Air) trueModes(q complex128, n int) ([]mode, error) {
	e := element{(1.2*airy.Zero(n) + 8) * a.depth, shape{3*n + 30, 0.5}}
	modes, err := a.modesOver(a.spectrumOf(a.gridOf(e), fock.Ray), e.length, q)
	if err != nil {
		return nil, err
	}
	return modes[:n], nil
}

// maxRoots is the most that Roots finds; its time grows as the cube of their number.
const maxRoots = 100

// Roots returns the n roots of least attenuation, least first. Each Gap is the inverse of the mode's excitation.
func (a *Air) Roots(q complex128, n int) ([]fock.Root, error) {
	if err := limit.Count("modes under an Atmosphere", n, 1, maxRoots); err != nil {
		return nil, err
	}
	modes, err := a.trueModes(q, max(n, shadowModes))
	if err != nil {
		return nil, err
	}
	trapped := -1
	if real(q) > -math.Sqrt(3)*imag(q) && cx.Abs(q)*a.depth > 1 {
		trapped = offString(modes)
	}
	roots := make([]fock.Root, n)
	for i, m := range modes[:n] {
		if spacing := 1 / (math.Sqrt(1+cx.Abs(m.t)) * a.depth * a.depth * a.depth); !m.isTrapped {
			guess, ok := m.t, false
			if m, ok = a.polish(guess, q, 0.01*spacing); !ok || cx.Abs(m.t-guess) > 0.3*spacing {
				return nil, fmt.Errorf("%w at mode %d; ask for fewer", errNoModes, i+1)
			}
		}
		roots[i] = fock.Root{T: m.t, Q: q, Gap: cx.Inv(m.residue), Trapped: i == trapped}
	}
	return roots, nil
}

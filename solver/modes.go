package solver

import (
	"errors"

	"groundwave/solver/internal/classic"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/maxwell"
)

// Mode is one term of the residue series (Eq. 2).
type Mode struct {
	Root        complex128 // t, with w′(t) = q w(t)
	Q           complex128 // the link's q, or with Iterate or Maxwell the mode's own
	Excitation  complex128 // 1/(t − q²); with Maxwell, the residue that takes its place
	Attenuation float64    // dB/m
	Trapped     bool       // the surface wave of an inductive ground
}

// Modes returns the n modes of least attenuation, least first. With one of the report's methods they are
// the roots that its procedures find, in its order. With Maxwell they are the poles of its integrand, at
// wavenumber k(1 + t/2ν²), and include any waves that are guided inside the layers.
func (p *Propagation) Modes(n int) ([]Mode, error) {
	if p.surface.parts&(pathPart|terrainPart) != 0 {
		return nil, errors.New("modes belong to level, uniform ground, and each section of a Path has its own; ask a link over that ground alone")
	}
	if err := limit.Count("modes", n, 1, MaxRoots); err != nil {
		return nil, err
	}
	roots, err := p.roots(n)
	if err != nil {
		return nil, err
	}
	modes := make([]Mode, n)
	for i := range modes {
		r := roots[i]
		modes[i] = Mode{r.T, r.Q, 1 / r.Gap, -imag(r.T) * p.xPerM * decibels, r.Trapped}
	}
	return modes, nil
}

func (p *Propagation) roots(n int) ([]fock.Root, error) {
	switch u := p.uniform(); {
	case p.link.Method == Maxwell:
		return p.w.(*maxwell.Field).Modes(n)
	case p.link.Method.isReports():
		return classic.Roots(u.q, u.qAt, n)
	case u.qAt != nil:
		return fock.IteratedRoots(u.q, u.qAt, n)
	default:
		return p.air.Roots(u.q, n)
	}
}

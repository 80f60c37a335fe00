package solver

import (
	"cmp"
	"fmt"
	"math"

	"groundwave/solver/internal/classic"
	"groundwave/solver/internal/fock"
	"groundwave/solver/quantity"
)

// attenuator gives W at a numerical distance.
type attenuator interface {
	At(x float64) (fock.Value, error)
}

// uniform is W's arguments over one ground, but for the distance.
type uniform struct {
	q      complex128
	qAt    func(t complex128) complex128 // each mode's own q; nil for the grazing impedance
	y1, y2 float64
	roots  int
}

// by returns W by a method.
func (u uniform) by(method Method, air air) (attenuator, error) {
	switch method {
	case FlatEarth:
		return classic.FlatEarth(u.q, u.y1, u.y2), nil
	case SmallCurvature:
		return classic.SmallCurvature(u.q, u.y1, u.y2), nil
	case PowerSeries:
		return classic.PowerSeries(u.q, u.y1, u.y2), nil
	case ResidueSeries, ReportChoice:
		roots, err := classic.Roots(u.q, u.qAt, cmp.Or(u.roots, DefaultRoots))
		residues := fock.Truncated(roots, u.y1, u.y2)
		if method == ReportChoice {
			return classic.NewChoice(u.q, u.y1, u.y2, residues), err
		}
		return residues, err
	}
	if u.qAt != nil {
		return fock.NewIterated(u.q, u.qAt, u.y1, u.y2), nil
	}
	return air.Field(u.q, u.y1, u.y2), nil
}

// uniform describes the ground under the transmitter.
func (p *Propagation) uniform() uniform {
	l := &p.link
	u := uniform{q: p.Q(), roots: l.Roots}
	u.y1, u.y2 = p.heights()
	if l.Iterate {
		stack := p.surface.first
		u.qAt = func(t complex128) complex128 {
			e := t / complex(2*p.nu*p.nu, 0) // λ = k(1 + e)
			return p.q(stack.impedance(l.Freq, l.Polarization, e*(2+e)))
		}
	}
	return u
}

// overStack sets up the link's method over uniform ground.
func (p *Propagation) overStack() (err error) {
	u := p.uniform()
	if p.w, err = u.by(p.link.Method, p.air); err != nil {
		return err
	}
	if p.link.Method.isReports() {
		exact := fock.New(u.q, u.y1, u.y2)
		p.doubt = func(nearest, farthest float64) (string, float64) { return p.departure(exact, nearest, farthest) }
	} else if iterated, ok := p.w.(*fock.Iterated); ok {
		p.doubt = func(nearest, _ float64) (string, float64) {
			reach := iterated.Reach(p.X(nearest))
			if reach == p.X(nearest) {
				return "", 0
			}
			return "the iterated residue series does not converge nearer than " + quantity.Metres(reach/p.xPerM) +
				"; there its correction to the grazing impedance is tapered to nothing at the transmitter", reach / p.X(nearest)
		}
	}
	return nil
}

// departure says where an approximate method is farthest from the converged W, and by how many decibels,
// if that is more than one.
func (p *Propagation) departure(exact attenuator, nearest, farthest float64) (message string, worst float64) {
	const samples = 16
	where := 0.0
	for i := range samples + 1 {
		d := nearest * math.Pow(farthest/nearest, float64(i)/samples)
		got, err := p.w.At(p.X(d))
		want, exactErr := exact.At(p.X(d))
		if off := decibels * math.Abs(got.LogAbsOver(1)-want.LogAbsOver(1)); err == nil && exactErr == nil && off > worst {
			worst, where = off, d
		}
		if nearest == farthest {
			break
		}
	}
	if worst <= 1 {
		return "", 0
	}
	return fmt.Sprintf("the %v method is outside its range: at %s and %s it is %.1f dB from the exact loss",
		p.link.Method, quantity.Hertz(p.link.Freq), quantity.Metres(where), worst), worst
}

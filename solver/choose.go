package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"groundwave/solver/internal/classic"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/mixed"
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
func (u uniform) by(method Method) (attenuator, error) {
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
	return fock.New(u.q, u.y1, u.y2), nil
}

// uniform describes the ground under the transmitter.
func (p *Propagation) uniform() uniform {
	l := &p.link
	u := uniform{q: p.Q(), roots: l.Roots}
	u.y1, u.y2 = p.heights()
	if l.Iterate {
		stack := l.Ground.stack()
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
	if p.w, err = u.by(p.link.Method); err != nil {
		return err
	}
	if p.link.Method.isReports() {
		exact := fock.New(u.q, u.y1, u.y2)
		p.doubt = func(nearest, farthest float64) string { return p.departure(exact, nearest, farthest) }
	} else if iterated, ok := p.w.(*fock.Iterated); ok {
		p.doubt = func(nearest, _ float64) string {
			reach := iterated.Reach(p.X(nearest))
			if reach == p.X(nearest) {
				return ""
			}
			return "the iterated residue series does not converge nearer than " + metres(reach/p.xPerM) +
				"; there its correction to the grazing impedance is tapered to nothing at the transmitter"
		}
	}
	return nil
}

// departure says where an approximate method is more than a decibel from the exact W, or is empty.
func (p *Propagation) departure(exact attenuator, nearest, farthest float64) string {
	const samples = 16
	for i := range samples + 1 {
		d := nearest * math.Pow(farthest/nearest, float64(i)/samples)
		got, err := p.w.At(p.X(d))
		want, exactErr := exact.At(p.X(d))
		if off := decibels * math.Abs(got.LogAbsOver(1)-want.LogAbsOver(1)); err == nil && exactErr == nil && off > 1 {
			return fmt.Sprintf("the %v method is outside its range: at %s and %s it is %.1f dB from the exact loss",
				p.link.Method, hertz(p.link.Freq), metres(d), off)
		}
		if nearest == farthest {
			break
		}
	}
	return ""
}

// alongPath sets up the link's method over ground that changes.
func (p *Propagation) alongPath(ctx context.Context, path Path) (err error) {
	var sections []mixed.Section
	start := 0.0
	for i, s := range path {
		if s.Length == 0 && i < len(path)-1 || start > MaxDistance {
			continue
		}
		delta := s.Ground.impedance(p.link.Freq, p.link.Polarization, grazing)
		p.largestDelta = max(p.largestDelta, cmplx.Abs(delta))
		if n := len(sections); n == 0 || sections[n-1].Q != p.q(delta) {
			sections = append(sections, mixed.Section{Start: p.X(start), Q: p.q(delta)})
		}
		start += s.Length
	}
	switch u := p.uniform(); {
	case len(sections) == 1:
		p.w = fock.New(sections[0].Q, u.y1, u.y2)
	case p.link.Method == Millington:
		p.w = mixed.NewMillington(sections, u.y1, u.y2)
	default:
		p.w, err = mixed.New(ctx, sections, u.y1, u.y2, p.X(MinDistance))
	}
	return err
}

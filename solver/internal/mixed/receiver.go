package mixed

import (
	"cmp"
	"math"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// aloft returns U at a raised receiver as u·exp(scale). The modes carry the field up to the receiver's
// footprint. From there it is the field as if the receiver's own ground q0 lay all the way, plus what other
// ground scatters:
//
//	−i ∫ (q(ξ) − q0)·U(ξ)·U0(x − ξ) dξ,
//
// with U the surface field and U0 the uniform one from the surface to the receiver.
func (p *Path) aloft(x float64) (u complex128, scale float64, err error) {
	own := sectionAt(p.sections, x-p.underfootAt(x, p.y2))
	q0, from := p.sections[own].Q, x-footprint(p.y2)
	switch {
	case from <= handover(p.y1, p.y2):
		from = p.underfootAt(x, p.y1)
		if u, scale, err = uniform(p.air.Field(q0, p.y1, p.y2), x); err != nil {
			return 0, 0, err
		}
	case from > p.sections[own].Start:
		u, scale = p.stretchAt(from).at(x, p.y2)
		return u, scale, nil
	default:
		onward := p.stretchAt(from).into(p.stretchAt(x-p.underfootAt(x, p.y2)).modes, from)
		u, scale = onward.at(x, p.y2)
	}

	s := scattering{Path: p, x: x, scale: scale, q0: q0, kernel: p.air.Field(q0, 0, p.y2)}
	gross := cx.Abs(u)
	for i := sectionAt(p.sections, from); i < own; i++ {
		if contrast := p.sections[i].Q - q0; contrast != 0 {
			part, err := s.integrate(i, max(from, p.sections[i].Start))
			if err != nil {
				return 0, 0, err
			}
			u += cx.MinusI(contrast * part)
			gross += cx.Abs(contrast * part)
		}
	}
	if cx.Abs(u) < 1e-4*gross {
		return 0, 0, errCancellation
	}
	return u, scale, nil
}

// handover is the least distance from the transmitter at which the modes can hand the field on. Nearer, it
// is too steep or too sharp for the basis, and the integral starts from the transmitter itself.
func handover(y1, y2 float64) float64 { return max(footprint(y1), footprint(y2)/4) }

// scattering is the integral of aloft for one receiver.
type scattering struct {
	*Path
	x, scale float64
	q0       complex128
	kernel   *fock.Field
	panels   int // so far
}

// maxPanels bounds the work for one receiver to about a second.
const maxPanels = 50_000

// integrate returns ∫ U(ξ)·U0(x − ξ) dξ from a point in section i to its end.
func (s *scattering) integrate(i int, from float64) (complex128, error) {
	section, end := s.sections[i], s.sections[i+1].Start
	// U changes as √ξ past a boundary, within a layer as thin as 1/|q|² or the section before.
	layer := 1 / (1 + cx.Norm(section.Q))
	if i > 0 {
		layer = min(layer, 1/(1+cx.Norm(s.sections[i-1].Q)), section.Start-s.sections[i-1].Start)
	}
	nodes, weights := fock.Gauss()
	var sum complex128
	if gap := s.x - from; s.y1 > 0 && from == s.underfootAt(s.x, s.y1) {
		// Nearer the transmitter the integrand spins so fast that only this end of it counts.
		value, err := s.integrand(from, gap)
		if err != nil {
			return 0, err
		}
		sum = cx.Scale(4/(s.y1*s.y1/(from*from)-s.y2*s.y2/(gap*gap)), cx.MinusI(value))
	}
	for at := from; at < end; {
		if s.panels++; s.panels > maxPanels {
			return 0, errTooSteep
		}
		past, gap := at-section.Start, s.x-at
		rate := 4 + trappedRate(section.Q, past) + trappedRate(s.q0, gap/2) + s.y2*s.y2/(2*gap*gap)
		if s.y1 > 0 {
			rate += s.y1 * s.y1 / (4 * at * at)
		}
		// The panels must abut exactly, even when they are a few roundings of ξ long.
		next := min(end, max(at+min(gap/2, 12/rate, cmp.Or(3*past, layer)), math.Nextafter(at, end)))
		step := next - at
		for n, node := range nodes {
			weight := weights[n] * step
			if past == 0 { // ξ ∝ node² smooths the square root
				node, weight = node*node, 2*node*weight
			}
			value, err := s.integrand(at+node*step, gap-node*step)
			if err != nil {
				return 0, err
			}
			sum += cx.Scale(weight, value)
		}
		at = next
	}
	return sum, nil
}

// integrand returns U(ξ)·U0(gap), where gap is x − ξ without its rounding.
func (s *scattering) integrand(xi, gap float64) (complex128, error) {
	u, uScale, err := s.surface(xi)
	k, kScale, kernelErr := uniform(s.kernel, gap)
	return cx.Scale(math.Exp(uScale+kScale-s.scale), u*k), cmp.Or(err, kernelErr)
}

// trappedRate returns how fast a trapped wave on ground q turns, if any is left after distance x.
func trappedRate(q complex128, x float64) float64 {
	if real(q) <= 0 || imag(q*q)*x < -25 {
		return 0
	}
	return cx.Norm(q)
}

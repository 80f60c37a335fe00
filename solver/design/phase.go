package design

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
	"groundwave/solver/internal/vacuum"
)

// Phases returns the unwrapped phase of W in radians at each distance; a lag is negative. The phase is
// followed out from the transmitter in steps of its own, so it does not depend on which distances are
// asked for. Between raised antennas it starts as the phase of the direct ray. With Millington's
// rule it is the Millington–Pressey phase, which can be half a turn from the phase of that rule's W.
func Phases(ctx context.Context, p *solver.Propagation, distances []float64) ([]float64, error) {
	if err := limit.Distances(distances...); err != nil || len(distances) == 0 {
		return nil, err
	}
	link, farthest := p.Link(), slices.Max(distances)
	r, err := newRoute(link, farthest)
	if err == nil {
		err = p.Reach(ctx, farthest)
	}
	if err != nil {
		return nil, err
	}
	defer parallel.Reach(ctx, 1)
	if r.byMillington() {
		return r.millingtonPhases(ctx, distances)
	}
	along := course{stride: r.inDistance, batch: r.batch(), logW: func(d float64) (complex128, error) {
		if d < solver.MinDistance { // where neither the air nor the way ahead matters yet
			perMetre := vacuum.Wavenumber(link.Freq) / p.Nu()
			w, err := solver.Attenuation(p.X(d), p.Q(), perMetre*link.TxHeight, perMetre*link.RxHeight)
			return cmplx.Log(w), err
		}
		return logWithoutLag(p, d)
	}}
	origin := r.origin()
	phases := make([]float64, len(distances))
	for i, d := range distances {
		if d == origin || d < origin && link.Method != solver.Maxwell {
			n, err := along.nodeNear(d, r.directPhase(d))
			if err != nil {
				return nil, err
			}
			phases[i] = n.phase()
		}
	}
	nearest := origin
	if link.Method == solver.Maxwell { // its near field winds by half a turn
		nearest = min(origin, slices.Min(distances))
	}
	if nearest < origin || farthest > origin {
		start, err := along.nodeNear(origin, r.directPhase(origin))
		if err == nil {
			err = along.followBothWays(parallel.Stage(ctx, 0, 0.99), start, nearest, max(origin, farthest), distances, phases)
		}
		if err != nil {
			return nil, err
		}
	}
	for i, d := range distances {
		phases[i] -= airLag(link, d)
	}
	return phases, nil
}

// logWithoutLag returns ln W against a carrier that moves with the surface air.
func logWithoutLag(p *solver.Propagation, d float64) (complex128, error) {
	point, err := p.At(d)
	return point.LogW + complex(0, airLag(p.Link(), d)), err
}

// origin is the distance up to which W has had no room to wind about the direct ray: either kd|Δ|² is small,
// or the rays are steep and the direct one is the stronger.
func (r route) origin() float64 {
	heights, s := r.steepUpTo(), r.stretches[0]
	if r.link.Method == solver.Maxwell {
		return max(solver.MinDistance, heights, 2/vacuum.Wavenumber(r.link.Freq))
	}
	return max(min(solver.MinDistance, 0.05/(s.xPerM*cmplx.Abs(s.q*s.q))), heights)
}

// directPhase is the phase that W, without the air's lag, is within half a turn of up to the origin.
func (r route) directPhase(d float64) float64 {
	l := &r.link
	from, to := r.relief.heightAt(0)+l.TxHeight, r.relief.heightAt(d)+l.RxHeight
	k, rise, bulge := vacuum.Wavenumber(l.Freq), to-from, d*(from+to)/(2*r.radius)
	if l.Method == solver.Maxwell { // the near field and the ground both make it lag
		return -k*(math.Hypot(d, rise)-d+bulge) - math.Pi/2/max(1, k*d/2)
	}
	return -k*(rise*rise/(2*d)+bulge) + airLead(*l, d, from, to)
}

// PhasesOverFrequency returns the unwrapped phase of W in radians at distance d for each frequency, and
// the warnings that apply. It equals [Phases] at the link's own frequency (if that is 0, at the lowest
// given) and is followed continuously in frequency from there, so its slope is the group delay.
// Elsewhere the two can differ by whole turns: one for each null that has crossed the path in between.
func PhasesOverFrequency(ctx context.Context, link solver.Link, freqs []float64, d float64) ([]float64, []solver.Warning, error) {
	defer parallel.Reach(ctx, 1)
	_, warnings, err := link.LossMap(parallel.Stage(ctx, 0, 0.1), freqs, []float64{d})
	if err != nil || len(freqs) == 0 {
		return nil, nil, err
	}
	lowest, highest := slices.Min(freqs), slices.Max(freqs)
	link.Freq = cmp.Or(link.Freq, lowest)
	r, err := newRoute(link, d)
	if err != nil {
		return nil, nil, err
	}
	if r.byMillington() {
		phases, err := r.millingtonPhasesOverFrequency(parallel.Stage(ctx, 0.1, 0.99), freqs, d)
		return phases, warnings, err
	}
	p, err := prepare(ctx, link)
	if err != nil {
		return nil, nil, err
	}
	anchor, err := Phases(parallel.Stage(ctx, 0.1, 0.12), p, []float64{d})
	if err != nil {
		return nil, nil, err
	}
	across := course{stride: inFrequency(link, d, 0.1), batch: 1, logW: func(freq float64) (complex128, error) {
		p, err := prepare(ctx, tuned(link, freq), d)
		if err != nil {
			return 0, err
		}
		return logWithoutLag(p, d)
	}}
	anchor[0] += airLag(link, d)
	start, err := across.nodeNear(link.Freq, anchor[0])
	if err != nil {
		return nil, nil, err
	}
	phases := slices.Repeat(anchor, len(freqs))
	err = across.followBothWays(parallel.Stage(ctx, 0.12, 0.99), start, min(lowest, link.Freq), max(highest, link.Freq), freqs, phases)
	if err != nil {
		return nil, nil, err
	}
	for i, freq := range freqs {
		phases[i] -= airLag(tuned(link, freq), d)
	}
	return phases, warnings, nil
}

package design

import (
	"context"

	"groundwave/solver"
	"groundwave/solver/internal/parallel"
)

// Millington's rule averages two sums of phases, so its W is known only to half a turn and cannot be
// followed. The Millington–Pressey rule applies it to the unwrapped phases of the uniform grounds instead.

func (r route) byMillington() bool { return r.link.Method == solver.Millington && len(r.stretches) > 1 }

// term is a uniform ground's phase at a distance, and its weight in the rule.
type term struct{ distance, weight float64 }

// terms lists what the stretch adds to the rule for a receiver at d: its ground's phase at its far end
// less that at its near end, seen from the transmitter and from the receiver.
func (s stretch) terms(d float64) (terms []term) {
	if d <= s.start {
		return nil
	}
	end := min(s.start+s.span, d)
	for _, t := range []term{{end, 0.5}, {s.start, -0.5}, {d - s.start, 0.5}, {d - end, -0.5}} {
		if t.distance > 1e-12*d {
			terms = append(terms, term{max(t.distance, solver.MinDistance), t.weight})
		}
	}
	return terms
}

// over returns the link over one stretch's ground alone.
func (r route) over(s stretch) solver.Link {
	r.link.Ground = s.ground
	return r.link
}

// stage returns the context for the work on one stretch.
func (r route) stage(ctx context.Context, stretch int) context.Context {
	n := float64(len(r.stretches))
	return parallel.Stage(ctx, float64(stretch)/n, float64(stretch+1)/n)
}

func (r route) millingtonPhases(ctx context.Context, distances []float64) ([]float64, error) {
	phases := make([]float64, len(distances))
	for n, s := range r.stretches {
		var needed []float64
		for _, d := range distances {
			for _, t := range s.terms(d) {
				needed = append(needed, t.distance)
			}
		}
		p, err := prepare(ctx, r.over(s))
		if err != nil {
			return nil, err
		}
		uniform, err := Phases(r.stage(ctx, n), p, needed)
		if err != nil {
			return nil, err
		}
		for i, d := range distances {
			for _, t := range s.terms(d) {
				phases[i], uniform = phases[i]+t.weight*uniform[0], uniform[1:]
			}
		}
	}
	return phases, nil
}

func (r route) millingtonPhasesOverFrequency(ctx context.Context, freqs []float64, d float64) ([]float64, error) {
	phases := make([]float64, len(freqs))
	for n, s := range r.stretches {
		for j, t := range s.terms(d) {
			uniform, _, err := PhasesOverFrequency(parallel.Stage(r.stage(ctx, n), float64(j)/4, float64(j+1)/4), r.over(s), freqs, t.distance)
			if err != nil {
				return nil, err
			}
			for i, phase := range uniform {
				phases[i] += t.weight * phase
			}
		}
	}
	return phases, nil
}

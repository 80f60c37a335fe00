package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
)

// Optimum is a frequency that is better than those beside it.
type Optimum struct {
	Freq     float64 // Hz
	PathLoss float64 // dB
	SNR      float64 // dB; NaN if there was no radio
}

// BestFrequencies returns every local optimum from low to high Hz at distance d, best first, and the
// warnings that apply to the best. The best has the greatest SNR or, if radio is nil, the least path loss.
// The link's own Freq is ignored. The radio's functions are sampled at least every 1 %.
func BestFrequencies(ctx context.Context, link solver.Link, d, low, high float64, radio *Radio) ([]Optimum, []solver.Warning, error) {
	if err := cmp.Or(tuned(link, low).Validate(), tuned(link, high).Validate(), limit.Distances(d)); err != nil {
		return nil, nil, err
	}
	if low >= high {
		return nil, nil, fmt.Errorf("the band is from %.10g to %.10g Hz; the lower frequency must come first", low, high)
	}
	budget := func(freq float64) (float64, error) {
		if radio == nil {
			return 0, nil
		}
		return radio.Budget(freq, link.Power)
	}
	shortfall := scalar(func(freq float64) (float64, error) {
		p, err := prepare(ctx, tuned(link, freq))
		if err != nil {
			return 0, err
		}
		loss, lossErr := p.PathLoss(d)
		allowed, err := budget(freq)
		return loss - allowed, cmp.Or(lossErr, err, ctx.Err())
	})

	spacing := 0.05
	if radio != nil {
		spacing = 0.01 // nothing is known of how fast its functions change
	}
	freqs, err := inFrequency(link, d, spacing).steps(ctx, low, high)
	if err != nil {
		return nil, nil, err
	}
	shortfalls := make([]float64, len(freqs))
	for i, freq := range freqs {
		if shortfalls[i], err = budget(freq); err != nil {
			return nil, nil, err
		}
	}
	losses, _, err := link.LossMap(ctx, freqs, []float64{d})
	if err != nil {
		return nil, nil, err
	}
	for i := range shortfalls {
		shortfalls[i] = losses[i][0] - shortfalls[i]
	}
	var minima []sample
	for _, i := range dips(shortfalls, 1) {
		below, above := neighbours(freqs, i)
		least, err := shortfall.extreme(1, below, above, sample{freqs[i], shortfalls[i]}, -limit.Huge)
		if err != nil {
			return nil, nil, err
		}
		minima = append(minima, least)
	}
	slices.SortStableFunc(minima, func(a, b sample) int { return cmp.Compare(a.y, b.y) })

	optima := make([]Optimum, len(minima))
	var warnings []solver.Warning
	for i, m := range minima {
		loss, doubts, err := link.LossMap(ctx, []float64{m.x}, []float64{d})
		if err != nil {
			return nil, nil, err
		}
		optima[i] = Optimum{Freq: m.x, PathLoss: loss[0][0], SNR: math.NaN()}
		if radio != nil {
			optima[i].SNR = -m.y
		}
		if i == 0 {
			warnings = doubts
		}
	}
	if best := optima[0].Freq; best == low || best == high {
		warnings = append(warnings, warning("best at the band's edge",
			"the best frequency, %.6g kHz, is at the edge of the band searched; a better one may lie outside", best/1e3))
	}
	return optima, warnings, nil
}

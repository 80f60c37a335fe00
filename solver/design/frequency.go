package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
	"groundwave/solver/quantity"
)

// Optimum is a frequency that is better than those beside it.
type Optimum struct {
	Freq     float64 // Hz
	PathLoss float64 // dB
	SNR      float64 // dB; NaN if there was no radio
}

// BestFrequencies returns the local optima from low to high Hz at distance d, best first, and the
// warnings that apply to the best. The best has the greatest SNR or, if radio is nil, the least path loss.
// The link's own Freq is ignored. The radio's functions are sampled at least every 1 %.
//
// Where each frequency is costly, as on a Path of more than 8 sections, it passes over the parts of the band
// that cannot hold the best, and returns only a few of the other optima. Elsewhere it returns them all.
func BestFrequencies(ctx context.Context, link solver.Link, d, low, high float64, radio *Radio) ([]Optimum, []solver.Warning, error) {
	if err := cmp.Or(tuned(link, low).Validate(), tuned(link, high).Validate(), limit.Distances(d)); err != nil {
		return nil, nil, err
	}
	if low >= high {
		return nil, nil, fmt.Errorf("the band is from %s to %s; the lower frequency must come first", quantity.Hertz(low), quantity.Hertz(high))
	}
	r, err := newRoute(tuned(link, low), d)
	if err != nil {
		return nil, nil, err
	}
	defer parallel.Reach(ctx, 1)
	b := band{link: link, d: d, low: low, high: high, radio: radio, ctx: solver.WithProgress(ctx, nil)}
	search := b.everyOptimum
	if r.isCostly() {
		search = b.leadingOptima
	}
	minima, err := search(ctx)
	if err != nil {
		return nil, nil, err
	}
	slices.SortStableFunc(minima, bySize)

	optima := make([]Optimum, len(minima))
	var warnings []solver.Warning
	for i, m := range minima {
		p, err := prepare(ctx, tuned(link, m.x), d)
		if err != nil {
			return nil, nil, err
		}
		optima[i] = Optimum{Freq: m.x, SNR: math.NaN()}
		if optima[i].PathLoss, err = p.PathLoss(d); err != nil {
			return nil, nil, err
		}
		if radio != nil {
			optima[i].SNR = -m.y
		}
		if i == 0 {
			warnings = p.Warnings(d, d)
		}
	}
	if best := optima[0].Freq; best == low || best == high {
		warnings = append(warnings, warning("best at the band's edge",
			"the best frequency, %s, is at the edge of the band searched; a better one may lie outside", quantity.Hertz(best)))
	}
	return optima, warnings, nil
}

func bySize(a, b sample) int { return cmp.Compare(a.y, b.y) }

// band is a search for the least shortfall: the path loss less what the radio allows.
type band struct {
	ctx          context.Context // reports no progress
	link         solver.Link
	d, low, high float64
	radio        *Radio
}

// radioSpacing is how finely a radio is sampled. Nothing is known of how fast its functions change.
const radioSpacing = 0.01

func (b *band) budget(freq float64) (float64, error) {
	if b.radio == nil {
		return 0, nil
	}
	return b.radio.Budget(freq, b.link.Power)
}

func (b *band) loss(freq float64) (float64, error) {
	p, err := prepare(b.ctx, tuned(b.link, freq), b.d)
	if err != nil {
		return 0, err
	}
	loss, err := p.PathLoss(b.d)
	return loss, cmp.Or(b.ctx.Err(), err)
}

func (b *band) shortfall(freq float64) (float64, error) {
	loss, lossErr := b.loss(freq)
	allowed, err := b.budget(freq)
	return loss - allowed, cmp.Or(lossErr, err)
}

// stride resolves every beat, and the radio.
func (b *band) stride() stride {
	if b.radio != nil {
		return inFrequency(b.link, b.d, radioSpacing)
	}
	return inFrequency(b.link, b.d, 0.05)
}

// everyOptimum scans the band in strides, and refines each dip.
func (b *band) everyOptimum(ctx context.Context) ([]sample, error) {
	freqs, err := b.stride().steps(ctx, b.low, b.high)
	if err != nil {
		return nil, err
	}
	shortfalls := make([]float64, len(freqs))
	for i, freq := range freqs {
		if shortfalls[i], err = b.budget(freq); err != nil {
			return nil, err
		}
	}
	err = parallel.For(parallel.Stage(ctx, 0, 0.6), len(freqs), 1, func(i int) error {
		loss, err := b.loss(freqs[i])
		shortfalls[i] = loss - shortfalls[i]
		return err
	})
	if err != nil {
		return nil, err
	}
	return b.refine(parallel.Stage(ctx, 0.6, 0.99), freqs, shortfalls, dips(shortfalls, 1), 1e-8)
}

// refine finds the bottom of some dips of a scan, to a part of their frequency.
func (b *band) refine(ctx context.Context, freqs, shortfalls []float64, at []int, tolerance float64) ([]sample, error) {
	minima := make([]sample, len(at))
	for n, i := range at {
		below, above := neighbours(freqs, i)
		var err error
		if minima[n], err = scalar(b.shortfall).extreme(1, below, above, sample{freqs[i], shortfalls[i]}, tolerance*above, -limit.Huge); err != nil {
			return nil, err
		}
		parallel.Reach(ctx, float64(n+1)/float64(len(at)))
	}
	return minima, nil
}

package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"groundwave/solver/internal/parallel"
)

// Most beats of a costly link lie where its loss is far above the best. So its band is first sampled coarsely:
// enough to follow the strength of each wave, but not the beats between them. Beats then show as scatter among
// the samples, and the scatter says how much lower the loss may be in between. Only the intervals that might
// hold the best are halved, until they resolve every beat.

const (
	coarseSpacing = 0.06 // at most, as a part of the frequency
	coarseTurn    = 1.0  // rad, across the layers
	coarsestTurn  = 8.0  // the same, where that would take many probes
	manyProbes    = 160
	scatterMargin = 3   // how many times the scatter the loss may dip between samples
	leastMargin   = 0.5 // dB
	halvedAtOnce  = 4   // intervals, the most promising
	leadingRivals = 3
)

// probe is a frequency that has been solved.
type probe struct {
	freq, loss, shortfall float64
	stride                float64 // Hz
}

// leadingOptima returns the best optimum, and a few more.
func (b *band) leadingOptima(ctx context.Context) ([]sample, error) {
	budgets, err := b.budgets()
	if err != nil {
		return nil, err
	}
	freqs, err := b.coarse(ctx)
	if err != nil {
		return nil, err
	}
	probes, err := b.addProbes(parallel.Stage(ctx, 0, 0.35), nil, freqs)
	for done := 0.35; err == nil; {
		if freqs = promising(probes, budgets); len(freqs) == 0 {
			break
		}
		taken := min(len(freqs), halvedAtOnce)
		share := (0.75 - done) * float64(taken) / float64(3*len(freqs)+16)
		probes, err = b.addProbes(parallel.Stage(ctx, done, done+share), probes, freqs[:taken])
		done += share
	}
	if err != nil {
		return nil, err
	}

	freqs, shortfalls := make([]float64, len(probes)), make([]float64, len(probes))
	for i, p := range probes {
		freqs[i], shortfalls[i] = p.freq, p.shortfall
	}
	candidates, best := dips(shortfalls, 1), slices.Min(shortfalls)
	slices.SortStableFunc(candidates, func(i, j int) int { return cmp.Compare(shortfalls[i], shortfalls[j]) })
	var chosen []int
	for _, i := range candidates {
		// A parabola through a dip and its neighbours falls below it by less than a quarter of the greater rise.
		before, after := neighbours(shortfalls, i)
		if len(chosen) <= leadingRivals || shortfalls[i]-(max(before, after)-shortfalls[i])/2 <= best {
			chosen = append(chosen, i)
		}
	}
	return b.refine(parallel.Stage(ctx, 0.75, 0.99), freqs, shortfalls, chosen, 1e-5)
}

// coarse returns the frequencies of the first scan. Thick layers resonate many times in a band, and then each
// resonance gets only a few of them, enough to show as scatter.
func (b *band) coarse(ctx context.Context) (freqs []float64, err error) {
	for turn := coarseTurn; ; turn *= 2 {
		freqs, err = stride(func(freq float64) (float64, error) {
			_, across, err := turningPerHertz(b.link, freq, b.d)
			return min(turn/across, coarseSpacing*freq, (b.high-b.low)/16), err
		}).steps(ctx, b.low, b.high)
		if err != nil || len(freqs) <= manyProbes || turn >= coarsestTurn {
			return freqs, err
		}
	}
}

// budgets samples the radio, if there is one.
func (b *band) budgets() (samples []sample, err error) {
	for freq := b.low; b.radio != nil && freq < b.high && err == nil; freq *= 1 + radioSpacing {
		var s sample
		s, err = scalar(b.budget).at(freq)
		samples = append(samples, s)
	}
	return samples, err
}

// addProbes solves more frequencies, and returns all the probes in order.
func (b *band) addProbes(ctx context.Context, probes []probe, freqs []float64) ([]probe, error) {
	more := make([]probe, len(freqs))
	err := parallel.For(ctx, len(freqs), 1, func(i int) error {
		loss, lossErr := b.loss(freqs[i])
		step, err := b.stride()(freqs[i])
		more[i] = probe{freq: freqs[i], loss: loss, stride: step}
		return cmp.Or(lossErr, err)
	})
	for i := 0; i < len(more) && err == nil; i++ {
		var allowed float64
		allowed, err = b.budget(freqs[i])
		more[i].shortfall = more[i].loss - allowed
	}
	probes = append(probes, more...)
	slices.SortFunc(probes, func(p, q probe) int { return cmp.Compare(p.freq, q.freq) })
	return probes, err
}

// promising returns the middle of each interval that is not yet resolved and might hold the best, the
// likeliest first.
func promising(probes []probe, budgets []sample) []float64 {
	best := slices.MinFunc(probes, func(p, q probe) int { return cmp.Compare(p.shortfall, q.shortfall) }).shortfall
	scatter := make([]float64, len(probes)) // of each loss from the line between its neighbours
	for i := 1; i < len(probes)-1; i++ {
		scatter[i] = math.Abs(probes[i].loss - lossBetween(probes[i-1], probes[i+1], probes[i].freq))
	}
	var hopes []sample
	for i := range len(probes) - 1 {
		p, q := probes[i], probes[i+1]
		hope := min(p.shortfall, q.shortfall)
		for ; len(budgets) > 0 && budgets[0].x < q.freq; budgets = budgets[1:] {
			hope = min(hope, lossBetween(p, q, budgets[0].x)-budgets[0].y)
		}
		hope -= leastMargin + scatterMargin*slices.Max(scatter[max(i-1, 0):min(i+3, len(probes))])
		if hope < best && q.freq-p.freq > 2*min(p.stride, q.stride) {
			hopes = append(hopes, sample{(p.freq + q.freq) / 2, hope})
		}
	}
	slices.SortStableFunc(hopes, bySize)
	middles := make([]float64, len(hopes))
	for i, h := range hopes {
		middles[i] = h.x
	}
	return middles
}

// lossBetween interpolates the loss in ln f.
func lossBetween(p, q probe, freq float64) float64 {
	return p.loss + (q.loss-p.loss)*math.Log(freq/p.freq)/math.Log(q.freq/p.freq)
}

package design

import (
	"context"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
)

// ExcessDelay returns −phase/ω: the seconds by which a carrier of that unwrapped phase arrives after
// light in vacuum over the same distance.
func ExcessDelay(phase, freq float64) float64 { return -phase / (2 * math.Pi * freq) }

// GroupDelays returns −∂(arg W)/∂ω at each distance: the seconds by which a narrow-band envelope arrives
// after light in vacuum. It includes the dispersion of tabulated materials. At a tabulated frequency,
// where their slope changes, it is the mean of the two sides.
func GroupDelays(ctx context.Context, link solver.Link, distances []float64) ([]float64, error) {
	if err := limit.Distances(distances...); err != nil || len(distances) == 0 {
		return nil, err
	}
	// The difference is over a small part of the fastest beat, and otherwise as wide as the curvature allows.
	step := 1e-5 * link.Freq
	for _, d := range []float64{slices.Min(distances), slices.Max(distances)} {
		safe, err := inFrequency(link, d, 1)(link.Freq)
		if err != nil {
			return nil, err
		}
		step = min(step, safe/10)
	}
	freqs := [2]float64{max(link.Freq-step, solver.MinFreq), min(link.Freq+step, solver.MaxFreq)}
	var sides [2]*solver.Propagation
	for i, freq := range freqs {
		var err error
		if sides[i], err = tuned(link, freq).PrepareContext(parallel.Stage(ctx, 0.4*float64(i), 0.4*float64(i+1))); err != nil {
			return nil, err
		}
		if err = sides[i].Reach(ctx, distances...); err != nil {
			return nil, err
		}
	}
	delays := make([]float64, len(distances))
	err := parallel.For(parallel.Stage(ctx, 0.8, 1), len(distances), 128, func(i int) error {
		below, err := sides[0].At(distances[i])
		if err != nil {
			return err
		}
		above, err := sides[1].At(distances[i])
		turn := math.Remainder(imag(above.LogW)-imag(below.LogW), math.Pi) // Millington's W may change sign
		delays[i] = ExcessDelay(turn, freqs[1]-freqs[0])
		return err
	})
	if err != nil {
		return nil, err
	}
	return delays, nil
}

// GroupDelaysOverFrequency returns [GroupDelays] at distance d for each frequency, and the warnings that
// apply. The link's own Freq is ignored.
func GroupDelaysOverFrequency(ctx context.Context, link solver.Link, freqs []float64, d float64) ([]float64, []solver.Warning, error) {
	_, warnings, err := link.LossMap(parallel.Stage(ctx, 0, 0.3), freqs, []float64{d})
	if err != nil {
		return nil, nil, err
	}
	delays := make([]float64, len(freqs))
	silent := solver.WithProgress(ctx, nil)
	err = parallel.For(parallel.Stage(ctx, 0.3, 1), len(freqs), 1, func(i int) error {
		delay, err := GroupDelays(silent, tuned(link, freqs[i]), []float64{d})
		copy(delays[i:], delay)
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return delays, warnings, nil
}

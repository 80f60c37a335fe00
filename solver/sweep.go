package solver

import (
	"context"

	"groundwave/solver/internal/parallel"
)

// WithProgress returns a context under which long computations call report with the work done so far
// and in all. The calls come one at a time, from any goroutine.
func WithProgress(ctx context.Context, report func(done, total int)) context.Context {
	return parallel.WithProgress(ctx, report)
}

// PathLosses returns the path loss in dB at each distance. It uses all cores, and gives exactly what
// PathLoss gives.
func (p *Propagation) PathLosses(ctx context.Context, distances []float64) ([]float64, error) {
	return overDistances(ctx, distances, p.PathLoss)
}

// Points returns the ground wave at each distance. It uses all cores, and gives exactly what At gives.
func (p *Propagation) Points(ctx context.Context, distances []float64) ([]Point, error) {
	return overDistances(ctx, distances, p.At)
}

func overDistances[T any](ctx context.Context, distances []float64, at func(float64) (T, error)) ([]T, error) {
	if err := checkCount("distances", len(distances), 0, MaxPoints); err != nil {
		return nil, err
	}
	out := make([]T, len(distances))
	const batch = 128
	err := parallel.For(ctx, len(distances), batch, func(i int) (err error) {
		out[i], err = at(distances[i])
		return err
	})
	if err != nil {
		return nil, err
	}
	return out, nil
}

// LossMap returns the path loss in dB with one row for each frequency and one column for each distance,
// and the warnings that apply, one for each topic. The link's own Freq is ignored. It uses all cores.
func (l Link) LossMap(ctx context.Context, freqs, distances []float64) ([][]float64, []Warning, error) {
	if err := checkCount("points", len(freqs)*max(len(distances), 1), 0, MaxPoints); err != nil {
		return nil, nil, err
	}
	nearest, farthest := MaxDistance, MinDistance
	for _, d := range distances {
		nearest, farthest = min(nearest, d), max(farthest, d)
	}
	cells := make([]float64, len(freqs)*len(distances))
	rows := make([][]float64, len(freqs))
	var warnings firstWarnings
	silent := WithProgress(ctx, nil)
	err := parallel.For(ctx, len(freqs), 1, func(i int) error {
		link := l
		link.Freq = freqs[i]
		p, err := link.PrepareContext(silent)
		if err != nil {
			return err
		}
		rows[i] = cells[i*len(distances):][:len(distances):len(distances)]
		for j, d := range distances {
			if j%256 == 255 && ctx.Err() != nil {
				return ctx.Err()
			}
			if rows[i][j], err = p.PathLoss(d); err != nil {
				return err
			}
		}
		warnings.add(i, p.Warnings(nearest, farthest))
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return rows, warnings.list(), nil
}

package solver

import (
	"cmp"
	"context"

	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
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
	if err := limit.Count("distances", len(distances), 0, MaxPoints); err != nil {
		return nil, err
	}
	if len(distances) == 0 {
		return nil, nil
	}
	if err := p.Reach(ctx, distances...); err != nil {
		return nil, err
	}
	losses, batch := make([]float64, len(distances)), p.batch(min(distances[0], distances[len(distances)-1]))
	err := parallel.For(ctx, (len(losses)+batch-1)/batch, 1, func(i int) error {
		from, to := i*batch, min((i+1)*batch, len(losses))
		return p.fillLosses(losses[from:to], distances[from:to])
	})
	if err != nil {
		return nil, err
	}
	return losses, nil
}

// fillLosses sets each loss from its distance.
func (p *Propagation) fillLosses(losses, distances []float64) (err error) {
	done := 0
	if field, ok := p.w.(*fock.Field); ok {
		for done < len(distances) && distances[done] >= MinDistance && distances[done] <= MaxDistance {
			done++
		}
		done = field.LogsOver(losses, distances[:done], p.xPerM, p.k)
		for i := range losses[:done] {
			losses[i] *= -decibels
		}
	}
	for ; done < len(distances) && err == nil; done++ {
		losses[done], err = p.PathLoss(distances[done])
	}
	return err
}

// batch returns how many distances to do between looks at the context. Quick ones go in thousands,
// since waking a second core costs as much as a thousand of them.
func (p *Propagation) batch(nearest float64) int {
	if field, uniform := p.w.(*fock.Field); uniform && field.IsQuickFrom(p.X(nearest)) {
		return 2048
	}
	return 8 // each can take a good part of a second
}

// LossMap returns the path loss in dB with one row for each frequency and one column for each distance,
// and the warnings that apply, the worst on each topic. The link's own Freq is ignored. It uses all cores.
func (l Link) LossMap(ctx context.Context, freqs, distances []float64) ([][]float64, []Warning, error) {
	if err := limit.Count("points", len(freqs)*max(len(distances), 1), 0, MaxPoints); err != nil {
		return nil, nil, err
	}
	nearest := MaxDistance
	for _, d := range distances {
		nearest = min(nearest, d)
	}
	cells := make([]float64, len(freqs)*len(distances))
	rows := make([][]float64, len(freqs))
	var warnings worstWarnings
	silent := WithProgress(ctx, nil)
	err := parallel.For(ctx, len(freqs), 1, func(i int) error {
		link := l
		link.Freq = freqs[i]
		p, err := link.PrepareContext(silent)
		if err == nil {
			err = p.Reach(ctx, distances...)
		}
		if err != nil {
			return err
		}
		rows[i] = cells[i*len(distances):][:len(distances):len(distances)]
		for from, batch := 0, p.batch(nearest); from < len(distances); from += batch {
			to := min(from+batch, len(distances))
			if err := cmp.Or(ctx.Err(), p.fillLosses(rows[i][from:to], distances[from:to])); err != nil {
				return err
			}
		}
		warnings.add(p.CurveWarnings(distances, rows[i]))
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return rows, warnings.list(), nil
}

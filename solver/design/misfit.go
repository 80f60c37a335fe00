package design

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/optimize"

	"groundwave/solver"
	"groundwave/solver/internal/parallel"
)

// The unknowns of an inversion, as indices of a trial.
const (
	byThickness = iota // m
	bySigma            // ln of the factor on the sheet's conductivity
)

// trial is a value for each unknown.
type trial [2]float64

// box bounds a trial. An unknown whose bounds are equal is held.
type box struct{ low, high trial }

func (b box) holding(unknown int, value float64) box {
	b.low[unknown], b.high[unknown] = value, value
	return b
}

// free lists the unknowns that can vary.
func (b box) free() []int {
	return slices.DeleteFunc([]int{byThickness, bySigma}, func(u int) bool { return b.low[u] == b.high[u] })
}

// sigmaStride is the step of the search in ln σ: five to a decade.
const sigmaStride = math.Ln10 / 5

// misfit compares the observations with the link over trial grounds.
type misfit struct {
	ctx      context.Context
	link     solver.Link
	sheet    sheet
	channels [][]Observation // by frequency, nearest first
	bounds   box
}

// minimum is a trial with its χ², and the strides about it.
type minimum struct {
	at, strides trial
	chi2        float64
}

func (m *misfit) linkAt(t trial) solver.Link {
	link := m.link
	link.Ground = m.sheet.with(t[byThickness], math.Exp(t[bySigma]))
	return link
}

// chi2 returns Σ(residual/StdDev)².
func (m *misfit) chi2(t trial) (float64, error) {
	link, sum := m.linkAt(t), 0.0
	for _, channel := range m.channels {
		p, err := prepare(m.ctx, tuned(link, channel[0].Freq))
		for i := 0; i < len(channel) && err == nil; i++ {
			var loss float64
			loss, err = p.PathLoss(channel[i].Distance)
			residual := (channel[i].PathLoss - loss) / channel[i].StdDev
			sum += residual * residual
		}
		if err != nil {
			return 0, fmt.Errorf("trying a thickness of %.4g m: %w", t[byThickness], err)
		}
	}
	return sum, m.ctx.Err()
}

// inThickness is the stride that resolves every observation, at one conductivity.
func (m *misfit) inThickness(logFactor float64) stride {
	return func(h float64) (float64, error) {
		nudge := 1e-7 * max(h, 1)
		here, near := m.linkAt(trial{h, logFactor}), m.linkAt(trial{h + nudge, logFactor})
		least := (m.bounds.high[byThickness] - m.bounds.low[byThickness]) / 50
		for _, channel := range m.channels {
			// A trapped wave that has died out at the farthest receiver may be alive at a nearer one.
			freq, nearest := channel[0].Freq, channel[0].Distance
			for d := channel[len(channel)-1].Distance; d > nearest/4; d /= 4 {
				step, err := strideBetween(tuned(here, freq), tuned(near, freq), nudge, max(d, nearest))
				if err != nil {
					return 0, err
				}
				least = min(least, step)
			}
		}
		return least, nil
	}
}

// scan returns χ² at each stride in thickness, at one conductivity.
func (m *misfit) scan(ctx context.Context, logFactor float64) (thicknesses, chi2s []float64, err error) {
	thicknesses, err = m.inThickness(logFactor).steps(ctx, m.bounds.low[byThickness], m.bounds.high[byThickness])
	if err != nil {
		return nil, nil, err
	}
	chi2s = make([]float64, len(thicknesses))
	return thicknesses, chi2s, parallel.For(ctx, len(thicknesses), 8, func(i int) (err error) {
		chi2s[i], err = m.chi2(trial{thicknesses[i], logFactor})
		return err
	})
}

// minima descends from every dip of a scan at every stride in conductivity, and returns where each
// descent ends, best first. Many end at the same place.
func (m *misfit) minima() ([]minimum, error) {
	low, high := m.bounds.low[bySigma], m.bounds.high[bySigma]
	rows := int(math.Ceil((high-low)/sigmaStride)) + 1
	ctx := m.ctx
	if rows > 1 {
		ctx = solver.WithProgress(ctx, nil)
	}
	found := make([][]minimum, rows)
	err := parallel.For(m.ctx, rows, 1, func(row int) error {
		logFactor := low + (high-low)*float64(row)/float64(max(rows-1, 1))
		thicknesses, chi2s, err := m.scan(ctx, logFactor)
		if err != nil {
			return err
		}
		starts := dips(chi2s, 1)
		found[row] = make([]minimum, len(starts))
		return parallel.For(ctx, len(starts), 1, func(j int) (err error) {
			below, above := neighbours(thicknesses, starts[j])
			bounds := m.bounds
			if rows == 1 { // the dip has its minimum between its neighbours
				bounds.low[byThickness], bounds.high[byThickness] = below, above
			}
			start := minimum{at: trial{thicknesses[starts[j]], logFactor}, strides: trial{(above - below) / 2, sigmaStride}}
			found[row][j], err = m.descend(start, bounds)
			return err
		})
	})
	all := slices.Concat(found...)
	slices.SortStableFunc(all, func(a, b minimum) int { return cmp.Compare(a.chi2, b.chi2) })
	return all, err
}

// descend returns the local minimum that the Nelder–Mead method reaches from start within bounds.
func (m *misfit) descend(start minimum, bounds box) (minimum, error) {
	free := bounds.free()
	// place turns strides from the start into a trial within bounds, and says how far outside they were.
	place := func(x []float64) (t trial, outside float64) {
		t = bounds.low
		for i, u := range free {
			wanted := start.at[u] + x[i]*start.strides[u]
			t[u] = min(max(wanted, bounds.low[u]), bounds.high[u])
			outside += math.Abs(wanted-t[u]) / start.strides[u]
		}
		return t, outside
	}
	x := make([]float64, len(free))
	if len(free) > 0 {
		var failure error
		problem := optimize.Problem{
			Func: func(x []float64) float64 {
				t, outside := place(x)
				chi2, err := m.chi2(t)
				failure = cmp.Or(failure, err)
				return chi2 * (1 + outside)
			},
			Status: func() (optimize.Status, error) { return optimize.NotTerminated, failure },
		}
		settings := optimize.Settings{
			Converger:       &optimize.FunctionConverge{Absolute: 1e-11, Relative: 1e-7, Iterations: 12 * len(free)},
			MajorIterations: 2000,
		}
		result, err := optimize.Minimize(problem, x, &settings, &optimize.NelderMead{SimplexSize: 0.25})
		if err = cmp.Or(failure, err); err != nil {
			return minimum{}, err
		}
		x = result.X
	}
	var err error
	start.at, _ = place(x)
	start.chi2, err = m.chi2(start.at)
	return start, err
}

// edge returns how far an unknown can go from a minimum toward a bound before χ² has risen by rise, with
// the other unknown refitted on the way.
func (m *misfit) edge(from minimum, unknown int, bound, rise float64) (float64, error) {
	valley := from
	// Under the root, a parabola is a straight line.
	excess := scalar(func(v float64) (float64, error) {
		best, err := m.descend(valley, m.bounds.holding(unknown, v))
		if best.chi2 <= from.chi2+rise {
			valley = best
		}
		return math.Sqrt(max(0, best.chi2-from.chi2)/rise) - 1, err
	})
	inside := sample{from.at[unknown], -1}
	for step := from.strides[unknown] / 4; inside.x != bound; {
		next, err := excess.at(inside.x + min(max(bound-inside.x, -step), step))
		if err != nil {
			return 0, err
		}
		if next.y > 0 {
			return excess.crossing(inside, next, 1e-3)
		}
		if inside = next; math.Abs(bound-inside.x) < 1e-9*step {
			break
		}
		if step *= 2; unknown == byThickness {
			safe, err := m.inThickness(valley.at[bySigma])(inside.x)
			if err != nil {
				return 0, err
			}
			step = min(step, safe)
		} else {
			step = min(step, sigmaStride)
		}
	}
	return bound, nil
}

// profile returns χ² against thickness at the best conductivity, with the bottom of every dip.
func (m *misfit) profile(best minimum) (thicknesses, chi2s []float64, err error) {
	logFactor := best.at[bySigma]
	if thicknesses, err = m.inThickness(logFactor).steps(m.ctx, m.bounds.low[byThickness], m.bounds.high[byThickness]); err != nil {
		return nil, nil, err
	}
	chi2 := func(h float64) (float64, error) { return m.chi2(trial{h, logFactor}) }
	samples, err := scalar(chi2).survey(m.ctx, thicknesses)
	thicknesses = nil
	for _, s := range samples {
		thicknesses, chi2s = append(thicknesses, s.x), append(chi2s, s.y)
	}
	return thicknesses, chi2s, err
}

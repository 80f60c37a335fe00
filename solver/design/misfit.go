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

// The unknowns of an inversion, as indices of a trial. Each further stretch of a radial follows bySigma.
const (
	byThickness = iota // m
	bySigma            // ln of the factor on a conductivity
)

// maxStretches bounds the conductivities of one fit, whose time grows as the cube of their number.
const maxStretches = 20

// trial is a value for each unknown.
type trial [bySigma + maxStretches]float64

func (t trial) with(unknown int, value float64) trial {
	t[unknown] = value
	return t
}

// box bounds a trial. An unknown whose bounds are equal is held.
type box struct{ low, high trial }

func (b box) between(unknown int, low, high float64) box {
	return box{b.low.with(unknown, low), b.high.with(unknown, high)}
}

func (b box) clamp(t trial) trial {
	for u := range t {
		t[u] = min(max(t[u], b.low[u]), b.high[u])
	}
	return t
}

// free lists the unknowns that can vary.
func (b box) free() (unknowns []int) {
	for u := range b.low {
		if b.low[u] != b.high[u] {
			unknowns = append(unknowns, u)
		}
	}
	return unknowns
}

// sigmaStride is the step of the search in ln σ: five to a decade.
const sigmaStride = math.Ln10 / 5

// misfit compares the observations with the link over trial grounds.
type misfit struct {
	unknowns
	ctx      context.Context // reports no progress
	link     solver.Link
	channels [][]Observation // by frequency, nearest first
}

// minimum is a trial with its χ², and the strides about it.
type minimum struct {
	at, strides trial
	chi2        float64
}

func (m *misfit) linkAt(t trial) solver.Link {
	link := m.link
	link.Ground = m.ground(t)
	return link
}

// residuals calls each with every observation's residual over its StdDev.
func (m *misfit) residuals(t trial, each func(float64)) error {
	link := m.linkAt(t)
	for _, channel := range m.channels {
		p, err := tuned(link, channel[0].Freq).PrepareContext(m.ctx)
		for i := 0; i < len(channel) && err == nil; i++ {
			if err = p.Reach(m.ctx, channel[i].Distance); err != nil {
				break
			}
			var loss float64
			loss, err = p.PathLoss(channel[i].Distance)
			each((channel[i].PathLoss - loss) / channel[i].StdDev)
			if i%16 == 15 {
				err = cmp.Or(err, m.ctx.Err())
			}
		}
		if err != nil {
			return cmp.Or(m.ctx.Err(), fmt.Errorf("trying %s: %w", m.describe(t), err))
		}
	}
	return m.ctx.Err()
}

// chi2 returns Σ(residual/StdDev)².
func (m *misfit) chi2(t trial) (sum float64, err error) {
	err = m.residuals(t, func(r float64) { sum += r * r })
	return sum, err
}

// along is the stride in one unknown, through a trial, that resolves every observation.
func (m *misfit) along(unknown int, through trial) stride {
	return func(v float64) (float64, error) {
		nudge := 1e-7 * max(v, 1)
		here, near := m.linkAt(through.with(unknown, v)), m.linkAt(through.with(unknown, v+nudge))
		least := (m.bounds.high[unknown] - m.bounds.low[unknown]) / 50
		for _, channel := range m.channels {
			freq, nearest, farthest := channel[0].Freq, channel[0].Distance, channel[len(channel)-1].Distance
			from, to, err := routesOf(tuned(here, freq), tuned(near, freq), farthest)
			if err != nil {
				return 0, err
			}
			// A trapped wave that has died out at the farthest receiver may be alive at a nearer one.
			for d := farthest; d > nearest/4; d /= 4 {
				end := max(d, nearest)
				from.cutAt(end)
				to.cutAt(end)
				along, across := turning(from, to, end)
				least = min(least, nudge*turnPerStep/(along+across))
			}
		}
		return least, nil
	}
}

// steps returns the values of an unknown from bound to bound, in strides.
func (m *misfit) steps(unknown int, through trial) ([]float64, error) {
	return m.along(unknown, through).steps(m.ctx, m.bounds.low[unknown], m.bounds.high[unknown])
}

// line is a row of trials, in order.
type line struct {
	values []float64 // of the unknown that changes along it
	at     func(value float64) trial
}

// starts returns the trials at which χ² has a dip along each line, with the values on each side.
func (m *misfit) starts(ctx context.Context, lines []line) (found []start, err error) {
	type point struct{ line, index int }
	var points []point
	chi2s := make([][]float64, len(lines))
	for i, l := range lines {
		chi2s[i] = make([]float64, len(l.values))
		for j := range l.values {
			points = append(points, point{i, j})
		}
	}
	err = parallel.For(ctx, len(points), 1, func(n int) (err error) {
		i, j := points[n].line, points[n].index
		chi2s[i][j], err = m.chi2(lines[i].at(lines[i].values[j]))
		return err
	})
	for i, l := range lines {
		for _, j := range dips(chi2s[i], 1) {
			below, above := neighbours(l.values, j)
			found = append(found, start{l.at(l.values[j]), below, above})
		}
	}
	return found, err
}

// start is a dip of a line.
type start struct {
	at           trial
	below, above float64
}

// minima scans the first unknown, at every stride in conductivity if that is a second, and descends from
// every dip. It returns where each descent ends, best first. Many end at the same place.
func (m *misfit) minima(ctx context.Context) ([]minimum, error) {
	if m.isRadial() {
		return m.radialMinima(ctx)
	}
	free, rows := m.bounds.free(), 1
	scanned, low, high := free[0], m.bounds.low[bySigma], m.bounds.high[bySigma]
	if len(free) > 1 {
		rows = int(math.Ceil((high-low)/sigmaStride)) + 1
	}
	lines := make([]line, rows)
	err := parallel.For(parallel.Stage(ctx, 0, 0.02), rows, 1, func(row int) (err error) {
		through := m.bounds.low.with(bySigma, low+(high-low)*float64(row)/float64(max(rows-1, 1)))
		lines[row].at = func(v float64) trial { return through.with(scanned, v) }
		lines[row].values, err = m.steps(scanned, through)
		return err
	})
	if err != nil {
		return nil, err
	}
	starts, err := m.starts(parallel.Stage(ctx, 0.02, 0.4), lines)
	if err != nil {
		return nil, err
	}
	found := make([]minimum, len(starts))
	err = parallel.For(parallel.Stage(ctx, 0.4, 1), len(starts), 1, func(i int) (err error) {
		s, bounds := starts[i], m.bounds
		if rows == 1 { // the dip has its minimum between its neighbours
			bounds = bounds.between(scanned, s.below, s.above)
		}
		strides := trial{bySigma: sigmaStride}.with(scanned, (s.above-s.below)/2)
		found[i], err = m.descend(minimum{at: s.at, strides: strides}, bounds)
		return err
	})
	return bestFirst(found), err
}

func bestFirst(minima []minimum) []minimum {
	slices.SortStableFunc(minima, func(a, b minimum) int { return cmp.Compare(a.chi2, b.chi2) })
	return minima
}

// descend returns the local minimum that is reached from start within bounds. One or two unknowns take the
// Nelder–Mead method, which the cusps at nulls do not upset.
func (m *misfit) descend(start minimum, bounds box) (minimum, error) {
	if m.isRadial() {
		return m.marquardt(start, bounds)
	}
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

// region returns the interval of each unknown about a minimum.
func (m *misfit) region(ctx context.Context, about minimum, rise float64) (box, error) {
	region, free := box{about.at, about.at}, m.bounds.free()
	err := parallel.For(ctx, 2*len(free), 1, func(i int) (err error) {
		if u := free[i/2]; i%2 == 0 {
			region.low[u], err = m.edge(about, u, m.bounds.low[u], rise)
		} else {
			region.high[u], err = m.edge(about, u, m.bounds.high[u], rise)
		}
		return err
	})
	return region, err
}

// edge returns how far an unknown can go from a minimum toward a bound before χ² has risen by rise, with
// the other unknowns refitted on the way.
func (m *misfit) edge(from minimum, unknown int, bound, rise float64) (float64, error) {
	valley := from
	// Under the root, a parabola is a straight line.
	excess := scalar(func(v float64) (float64, error) {
		best, err := m.descend(valley, m.bounds.between(unknown, v, v))
		if best.chi2 <= from.chi2+rise {
			valley = best
		}
		return math.Sqrt(max(0, best.chi2-from.chi2)/rise) - 1, err
	})
	isScanned := !m.isRadial() && unknown == m.bounds.free()[0]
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
		safe := sigmaStride
		if isScanned {
			if safe, err = m.along(unknown, valley.at)(inside.x); err != nil {
				return 0, err
			}
		}
		step = min(2*step, safe)
	}
	return bound, nil
}

// profile returns χ² against one unknown, the others at their best, with the bottom of every dip.
func (m *misfit) profile(ctx context.Context, unknown int, best minimum) ([]sample, error) {
	values, err := m.steps(unknown, best.at)
	if err != nil {
		return nil, err
	}
	return scalar(func(v float64) (float64, error) { return m.chi2(best.at.with(unknown, v)) }).survey(ctx, values, 1)
}

package stdlib

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sort"
	"sync"

	"golang.org/x/sync/errgroup"

	"groundwave/solver"
	"groundwave/solver/design"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/geo"
)

// radial is the solution along one bearing of a map.
type radial struct {
	values   []float64 // NaN where the solver refused
	refusal  error     // its first reason
	warnings []solver.Warning
}

// solveRadials returns the values along each of n radials. This goroutine surveys them in order, since
// that calls the script's functions, and the others solve them.
func (m FieldMap) solveRadials(n int) [][]float64 {
	h := host.Current()
	cell, cancel := context.WithCancel(h.Context())
	defer cancel()
	solvers, ctx := errgroup.WithContext(cell)
	solvers.SetLimit(runtime.GOMAXPROCS(0) + 1)

	radials := make([]radial, n)
	var doubts geo.Doubts
	var progress sync.Mutex
	done := 0
	for i := 0; i < n && ctx.Err() == nil; i++ {
		bearing := 360 * float64(i) / float64(n)
		route := m.surveyor.Follow(geo.NewTrack(m.fan.Centre, bearing, m.fan.Radius))
		doubts.Add(route.Doubts)
		m.link.Ground = m.surveyor.path(route)
		link := m.link.forSolver()
		solvers.Go(func() error {
			if err := link.Validate(); err != nil {
				return err
			}
			if radials[i] = solveRadial(ctx, link, m.fan.Distances, m.delay); radials[i].refusal != nil {
				radials[i].refusal = fmt.Errorf("on the radial at %.4g°, %w", bearing, radials[i].refusal)
			}
			progress.Lock()
			defer progress.Unlock()
			done++
			h.Progress(done, n)
			return nil
		})
	}
	err := solvers.Wait()
	check(cell.Err())
	check(err)
	m.surveyor.warnOf(doubts, fmt.Sprintf("the %d radials", n))
	return gather(radials)
}

// gather returns the values of some radials, and shows their warnings. It stops the cell if all are blank.
func gather(radials []radial) (values [][]float64) {
	var warnings []solver.Warning
	var refusal error
	points, blank := 0, 0
	for _, r := range radials {
		values, warnings, refusal = append(values, r.values), append(warnings, r.warnings...), cmp.Or(refusal, r.refusal)
		for _, v := range r.values {
			if points++; math.IsNaN(v) {
				blank++
			}
		}
	}
	if blank == points {
		check(refusal)
	}
	if refusal != nil {
		host.WarnWorst("blank points of a map", fmt.Sprintf("%d of the map's %d points are left blank: %v", blank, points, refusal), float64(blank))
	}
	warn(worstOfEach(warnings))
	return values
}

func solveRadial(ctx context.Context, link solver.Link, distances []float64, delay bool) radial {
	p, err := link.PrepareContext(ctx)
	if err != nil {
		return radial{values: blanks(len(distances)), refusal: err}
	}
	solve := func(distances []float64) ([]float64, error) { return fieldStrengths(ctx, p, distances) }
	salvage := eachAlone
	if delay {
		solve = func(distances []float64) ([]float64, error) { return excessDelays(ctx, p, distances) }
		salvage = longestRun // the phase is followed outward, and is lost beyond a refusal
	}
	r := radial{warnings: p.Warnings(distances[0], distances[len(distances)-1])}
	if r.values, r.refusal = solve(distances); r.refusal != nil && ctx.Err() == nil {
		r.values = salvage(solve, distances)
	}
	return r
}

func blanks(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// eachAlone solves one distance at a time, and leaves blank those that are refused.
func eachAlone(solve func([]float64) ([]float64, error), distances []float64) []float64 {
	values := blanks(len(distances))
	for i := range distances {
		if one, err := solve(distances[i : i+1]); err == nil {
			values[i] = one[0]
		}
	}
	return values
}

// longestRun solves as many of the first distances as are not refused, and leaves the rest blank.
func longestRun(solve func([]float64) ([]float64, error), distances []float64) []float64 {
	values := blanks(len(distances))
	sort.Search(len(distances), func(last int) bool {
		run, err := solve(distances[:last+1])
		copy(values, run)
		return err != nil
	})
	return values
}

func excessDelays(ctx context.Context, p *solver.Propagation, distances []float64) ([]float64, error) {
	values, err := design.Phases(ctx, p, distances)
	for i, phase := range values {
		values[i] = design.ExcessDelay(phase, p.Link().Freq)
	}
	return values, err
}

func fieldStrengths(ctx context.Context, p *solver.Propagation, distances []float64) ([]float64, error) {
	values, err := p.PathLosses(ctx, distances)
	if err != nil {
		return nil, err
	}
	first, err := p.At(distances[0])
	for i, loss := range values {
		values[i] = first.Field + first.PathLoss - loss
	}
	return values, err
}

// worstOfEach keeps the worst warning on each topic.
func worstOfEach(all []solver.Warning) (worst []solver.Warning) {
	for _, w := range all {
		if i := slices.IndexFunc(worst, func(kept solver.Warning) bool { return kept.Topic == w.Topic }); i < 0 {
			worst = append(worst, w)
		} else if w.Severity > worst[i].Severity {
			worst[i] = w
		}
	}
	return worst
}

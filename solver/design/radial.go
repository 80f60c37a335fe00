package design

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"groundwave/solver/internal/parallel"
)

// A radial has too many unknowns to scan. But bare ground traps no wave, so its losses are smooth in each ln σ,
// and a descent from a few starts finds every minimum.

// radialMinima descends from the dips of χ² over uniform conductivity, and from scattered trials. It then
// scans each section in turn about the best, and descends from any other dip. It returns the minima, best first.
func (m *misfit) radialMinima(ctx context.Context) ([]minimum, error) {
	const scattered = 6
	free, low := m.bounds.free(), m.bounds.low
	span := m.bounds.high[bySigma] - low[bySigma] // the same for each section
	offsets := floats.Span(make([]float64, 2+int(span/sigmaStride)), 0, span)
	raised := func(t trial, by float64, unknowns ...int) trial {
		for _, u := range unknowns {
			t[u] = min(low[u]+by, m.bounds.high[u])
		}
		return t
	}

	starts, err := m.starts(parallel.Stage(ctx, 0, 0.05), []line{{offsets, func(by float64) trial { return raised(low, by, free...) }}})
	if err != nil {
		return nil, err
	}
	random := rand.New(rand.NewPCG(0, 0))
	for range scattered {
		t := low
		for _, u := range free {
			t = raised(t, span*random.Float64(), u)
		}
		starts = append(starts, start{at: t})
	}
	found, err := m.descendFromEach(parallel.Stage(ctx, 0.05, 0.6), starts)
	if err != nil {
		return nil, err
	}

	best := found[0].at
	var lines []line
	for _, u := range free {
		lines = append(lines, line{offsets, func(by float64) trial { return raised(best, by, u) }})
	}
	if starts, err = m.starts(parallel.Stage(ctx, 0.6, 0.8), lines); err != nil {
		return nil, err
	}
	starts = slices.DeleteFunc(starts, func(s start) bool { return floats.Distance(s.at[:], best[:], 1) <= offsets[1] })
	more, err := m.descendFromEach(parallel.Stage(ctx, 0.8, 1), starts)
	return bestFirst(append(found, more...)), err
}

func (m *misfit) descendFromEach(ctx context.Context, starts []start) ([]minimum, error) {
	var strides trial
	for _, u := range m.bounds.free() {
		strides[u] = sigmaStride
	}
	found := make([]minimum, len(starts))
	err := parallel.For(ctx, len(starts), 1, func(i int) (err error) {
		found[i], err = m.marquardt(minimum{at: starts[i].at, strides: strides}, m.bounds)
		return err
	})
	return bestFirst(found), err
}

// marquardt descends by the Levenberg–Marquardt method. An unknown that presses on its bound is held there.
func (m *misfit) marquardt(here minimum, bounds box) (minimum, error) {
	const (
		maxIterations = 200
		longestStep   = 1.0  // in ln σ
		settled       = 1e-6 // the least gain in χ² that is worth another step, as a part of it
	)
	here.at = bounds.clamp(here.at)
	residuals, err := m.residualList(here.at)
	if err != nil {
		return minimum{}, err
	}
	here.chi2 = floats.Dot(residuals, residuals)
	for i, damping := 0, 1e-4; i < maxIterations; i++ {
		moving, curvature, downhill, err := m.linearise(here.at, residuals, bounds)
		if err != nil || len(moving) == 0 {
			return here, err
		}
		for improved := false; !improved; {
			step := dampedStep(curvature, downhill, damping)
			next, shrink := here.at, max(1, mat.Norm(step, math.Inf(1))/longestStep)
			for n, u := range moving {
				next[u] += step.AtVec(n) / shrink
			}
			if gain := mat.Dot(step, downhill); !(gain > settled*here.chi2+1e-14) {
				return here, nil
			}
			next = bounds.clamp(next)
			tried, err := m.residualList(next)
			if err != nil {
				return minimum{}, err
			}
			chi2 := floats.Dot(tried, tried)
			if improved = chi2 < here.chi2; improved {
				here.at, here.chi2, residuals, damping = next, chi2, tried, max(damping/10, 1e-12)
			} else {
				damping *= 10
			}
		}
	}
	return here, nil
}

func (m *misfit) residualList(t trial) (list []float64, err error) {
	err = m.residuals(t, func(r float64) { list = append(list, r) })
	return list, err
}

// linearise returns the unknowns that can move downhill from t, with JᵀJ and −Jᵀr over them.
func (m *misfit) linearise(t trial, residuals []float64, bounds box) (moving []int, curvature *mat.SymDense, downhill *mat.VecDense, err error) {
	const nudge = 1e-4 // well above the rounding of a mixed path
	var slopes, pulls []float64
	for _, u := range bounds.free() {
		slope, err := m.residualList(t.with(u, t[u]+nudge))
		if err != nil {
			return nil, nil, nil, err
		}
		floats.Sub(slope, residuals)
		floats.Scale(1/nudge, slope)
		if pull := -floats.Dot(slope, residuals); pull < 0 && t[u] > bounds.low[u] || pull > 0 && t[u] < bounds.high[u] {
			moving, slopes, pulls = append(moving, u), append(slopes, slope...), append(pulls, pull)
		}
	}
	if len(moving) == 0 {
		return nil, nil, nil, nil
	}
	curvature = new(mat.SymDense)
	curvature.SymOuterK(1, mat.NewDense(len(moving), len(residuals), slopes))
	return moving, curvature, mat.NewVecDense(len(moving), pulls), nil
}

// dampedStep solves (curvature + λ)·step = downhill, where λ is damping times the trace.
func dampedStep(curvature *mat.SymDense, downhill *mat.VecDense, damping float64) *mat.VecDense {
	damped := mat.DenseCopyOf(curvature)
	for i := range downhill.Len() {
		damped.Set(i, i, damped.At(i, i)+damping*curvature.Trace())
	}
	step := mat.NewVecDense(downhill.Len(), nil)
	_ = step.SolveVec(damped, downhill) // λ keeps it regular, and a poor step is rejected like any other
	return step
}

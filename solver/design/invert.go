package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
)

// Observation is one measured path loss.
type Observation struct {
	Freq     float64 // Hz
	Distance float64 // m
	PathLoss float64 // dB; NaN if it is missing, to be left out with a warning
	StdDev   float64 // of its error, dB; 0 in every observation to estimate it from the residuals
}

// Search says what to fit, and within what bounds. On a Path the thickness is the mean over the sections
// that have the layer, and they keep their proportions.
type Search struct {
	MinThickness, MaxThickness float64 // m
	MinSigma, MaxSigma         float64 // S/m; both 0 to keep the conductivity as it is
	Layer                      int     // the layer to fit, 1 for the top; 0 scales all layers together
}

// Solution is a local minimum of the misfit.
type Solution struct {
	Thickness Estimate      // m
	Sigma     Estimate      // S/m, of the first layer fitted, at the lowest frequency observed
	Ground    solver.Ground // the link's ground with these values
	RMS       float64       // weighted root-mean-square residual, dB
	Plausible bool          // the data do not reject it in favour of the best, at 99 % confidence
}

// Fit is the result of an inversion.
type Fit struct {
	Solutions        []Solution // best first: the plausible ones, up to 50, and the next best to make 4
	Thicknesses, RMS []float64  // the misfit in dB against thickness, at the best conductivity
	Warnings         []solver.Warning
}

const (
	maxObservations = 1_000_000
	minSolutions    = 4
	maxSolutions    = 50
	likelyScatter   = 3 // dB; half of what mistaking basic loss for path loss would leave
)

// Invert fits the thickness of a layer of the link's ground, and optionally its conductivity, to measured
// losses by least squares in dB. It searches the whole of the bounds and returns the rival minima too.
// The link's own Freq is ignored. The intervals assume independent normal errors and a correct model.
func Invert(ctx context.Context, link solver.Link, data []Observation, search Search) (Fit, error) {
	channels, stated, err := byFrequency(link, data)
	if err != nil {
		return Fit{}, err
	}
	m := misfit{ctx: ctx, link: link, channels: channels}
	if m.sheet, err = newSheet(link.Ground, search.Layer); err != nil {
		return Fit{}, err
	}
	_, sigma := m.sheet.material.At(channels[0][0].Freq)
	if m.bounds, err = search.bounds(sigma); err != nil {
		return Fit{}, err
	}
	unknowns := len(m.bounds.free())
	used := slices.Concat(channels...)
	if len(used) < unknowns || len(used) == unknowns && !stated {
		return Fit{}, fmt.Errorf("the number of measurements is %d; the fit needs at least %d, or %d with a stated error",
			len(used), unknowns+1, unknowns)
	}
	minima, err := m.minima()
	if err != nil {
		return Fit{}, err
	}

	weight := 0.0
	for _, o := range used {
		weight += 1 / (o.StdDev * o.StdDev)
	}
	rms := func(chi2 float64) float64 { return math.Sqrt(chi2 / weight) }
	best := minima[0]
	errs, tooLarge := judge(best.chi2, len(used)-unknowns, stated)
	var fit Fit
	if missing := len(data) - len(used); missing > 0 {
		fit.Warnings = append(fit.Warnings, warning("missing measurements", "the fit leaves out the measurements that are NaN, %d of %d", missing, len(data)))
	}
	if tooLarge {
		fit.Warnings = append(fit.Warnings, warning("poor fit", "the best fit is %.3g dB rms from the measurements, "+
			"more than their stated error explains; the intervals are widened, but the model or the bounds may be wrong", rms(best.chi2)))
	} else if !stated && rms(best.chi2) > likelyScatter {
		fit.Warnings = append(fit.Warnings, warning("poor fit", "the best fit is %.3g dB rms from the measurements; "+
			"check the units and the kind of loss, or state their error if it is that large", rms(best.chi2)))
	}

	var regions []box // of the minima looked at so far
	for _, candidate := range minima {
		plausible := candidate.chi2 <= best.chi2+errs.rise(0.99)
		if len(fit.Solutions) == maxSolutions || len(fit.Solutions) >= minSolutions && !plausible {
			break
		}
		if slices.ContainsFunc(regions, candidate.within) {
			continue
		}
		region, err := m.region(candidate, errs.rise(0.95))
		if err != nil {
			return Fit{}, err
		}
		if !plausible && best.within(region) { // a ledge on the side of the best minimum, not a rival
			regions = append(regions, box{candidate.at, candidate.at})
			continue
		}
		regions = append(regions, region)
		fit.Solutions = append(fit.Solutions, Solution{
			Thickness: errs.estimate(byThickness, candidate, region, m.bounds, func(h float64) float64 { return h }),
			Sigma:     errs.estimate(bySigma, candidate, region, m.bounds, func(ln float64) float64 { return sigma * math.Exp(ln) }),
			Ground:    m.linkAt(candidate.at).Ground,
			RMS:       rms(candidate.chi2),
			Plausible: plausible,
		})
	}
	if fit.Thicknesses, fit.RMS, err = m.profile(best); err != nil {
		return Fit{}, err
	}
	for i, chi2 := range fit.RMS {
		fit.RMS[i] = rms(chi2)
	}
	doubts, err := m.warnings(fit.Solutions, regions[0])
	fit.Warnings = merge(fit.Warnings, doubts...)
	return fit, err
}

// byFrequency checks the observations and groups them. If they state no errors, each is given 1 dB.
func byFrequency(link solver.Link, data []Observation) (channels [][]Observation, stated bool, err error) {
	if err := within("the number of measurements", float64(len(data)), 1, maxObservations, "1 to 1,000,000"); err != nil {
		return nil, false, err
	}
	if err := tuned(link, solver.MinFreq).Validate(); err != nil {
		return nil, false, err
	}
	missing := func(o Observation) bool { return math.IsNaN(o.PathLoss) }
	stated = slices.ContainsFunc(data, func(o Observation) bool { return o.StdDev != 0 && !missing(o) })
	data = slices.Clone(data)
	for i := range data {
		o := &data[i]
		if missing(*o) {
			continue
		}
		if !stated {
			o.StdDev = 1
		}
		if err := cmp.Or(
			solver.Link{Freq: o.Freq, Ground: solver.Seawater}.Validate(),
			checkDistance(o.Distance),
			within("path loss", o.PathLoss, -100, 1e4, "−100 to 10,000 dB"),
			within("its error", o.StdDev, 1e-6, 1e3, "1e-6 to 1,000 dB, or 0 for every measurement"),
		); err != nil {
			return nil, false, fmt.Errorf("measurement %d: %w", i+1, err)
		}
	}
	if data = slices.DeleteFunc(data, missing); len(data) == 0 {
		return nil, false, errors.New("every measurement is NaN")
	}
	slices.SortStableFunc(data, func(a, b Observation) int {
		return cmp.Or(cmp.Compare(a.Freq, b.Freq), cmp.Compare(a.Distance, b.Distance))
	})
	for first, i := 0, 1; i <= len(data); i++ {
		if i == len(data) || data[i].Freq != data[first].Freq {
			channels, first = append(channels, data[first:i]), i
		}
	}
	return channels, stated, nil
}

// bounds checks the search and gives it as trials, for a layer whose conductivity is now sigma.
func (s Search) bounds(sigma float64) (box, error) {
	if s.MaxThickness == 0 {
		return box{}, errors.New("the search has no greatest thickness; set MaxThickness, as in MaxThickness: 10*Meter")
	}
	b := box{trial{s.MinThickness, 0}, trial{s.MaxThickness, 0}}
	err := cmp.Or(
		within("MinThickness", s.MinThickness, 0, 1e4, "0 to 10 km"),
		within("MaxThickness", s.MaxThickness, s.MinThickness+1e-6, 1e4, "above MinThickness and at most 10 km"),
	)
	if err != nil || s.MinSigma == 0 && s.MaxSigma == 0 {
		return b, err
	}
	b.low[bySigma], b.high[bySigma] = math.Log(s.MinSigma/sigma), math.Log(s.MaxSigma/sigma)
	return b, cmp.Or(
		within("MinSigma", s.MinSigma, 1e-12, 100, "1e-12 to 100 S/m"),
		within("MaxSigma", s.MaxSigma, s.MinSigma*(1+1e-6), 100, "above MinSigma and at most 100 S/m"),
		within("the conductivity of the layer to fit", sigma, 1e-100, huge, "above 0, since the fit scales it"),
	)
}

// within reports whether the minimum is one already found: in its region, or as near as a descent gets.
func (m minimum) within(region box) bool {
	for u, v := range m.at {
		if slack := m.strides[u] / 100; v < region.low[u]-slack || v > region.high[u]+slack {
			return false
		}
	}
	return true
}

// region returns the interval of each unknown about a minimum.
func (m *misfit) region(about minimum, rise float64) (region box, err error) {
	region = box{about.at, about.at}
	for _, u := range m.bounds.free() {
		if region.low[u], err = m.edge(about, u, m.bounds.low[u], rise); err != nil {
			return box{}, err
		}
		if region.high[u], err = m.edge(about, u, m.bounds.high[u], rise); err != nil {
			return box{}, err
		}
	}
	return region, nil
}

// warnings says what should make the user doubt the best solution, whose intervals are region.
func (m *misfit) warnings(solutions []Solution, region box) ([]solver.Warning, error) {
	var list []solver.Warning
	describe := func(s Solution) string {
		if s.Sigma.StdErr == 0 {
			return fmt.Sprintf("%.3g m", s.Thickness.Value)
		}
		return fmt.Sprintf("%.3g m at %.2g S/m", s.Thickness.Value, s.Sigma.Value)
	}
	if len(solutions) > 1 && solutions[1].Plausible {
		list = append(list, warning("ambiguous fit", "the measurements fit %s about as well as %s; "+
			"see the rivals, and add a frequency or narrow the search", describe(solutions[1]), describe(solutions[0])))
	}
	if len(solutions) == maxSolutions {
		list = append(list, warning("many rivals", "only the best %d of the plausible solutions are listed", maxSolutions))
	}
	for _, u := range m.bounds.free() {
		noIce := u == byThickness && region.low[u] == 0
		if region.low[u] == m.bounds.low[u] && !noIce || region.high[u] == m.bounds.high[u] {
			name := [...]string{byThickness: "thickness", bySigma: "conductivity"}[u]
			list = append(list, warning(name+" at a bound",
				"the best fit, %s, has a %s interval that reaches the edge of the search; the true value may lie beyond it",
				describe(solutions[0]), name))
		}
	}
	link := m.link
	link.Ground = solutions[0].Ground
	for _, channel := range m.channels {
		p, err := prepare(m.ctx, tuned(link, channel[0].Freq))
		if err != nil {
			return nil, err
		}
		list = merge(list, p.Warnings(channel[0].Distance, channel[len(channel)-1].Distance)...)
	}
	return list, nil
}

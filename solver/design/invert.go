package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
)

// Observation is one measured path loss.
type Observation struct {
	Freq     float64 // Hz
	Distance float64 // m
	PathLoss float64 // dB; NaN if it is missing, to be left out with a warning
	StdDev   float64 // of its error, dB; 0 in every observation to estimate it from the residuals
}

// Search says what to fit, and within what bounds. On a Path the thickness is the mean over the sections
// that have the layer, and they keep their proportions. With bounds on σ alone, a ground with no layers
// gets a conductivity for each section, but for sea that lies above the bounds.
type Search struct {
	MinThickness, MaxThickness float64 // m; both 0 to keep the thickness as it is
	MinSigma, MaxSigma         float64 // S/m; both 0 to keep the conductivity as it is
	Layer                      int     // the layer to fit, 1 for the top; 0 scales all layers together
}

// Solution is a local minimum of the misfit.
type Solution struct {
	Thickness Estimate      // m
	Sigma     Estimate      // S/m, of the first layer or section fitted, at the lowest frequency observed
	Ground    solver.Ground // the link's ground with these values
	RMS       float64       // weighted root-mean-square residual, dB
	Plausible bool          // the data do not reject it in favour of the best, at 99 % confidence
}

// Fit is the result of an inversion.
type Fit struct {
	Solutions        []Solution // best first: the plausible ones, up to 50, and the next best to make 4
	Thicknesses, RMS []float64  // the misfit in dB against thickness, at the best conductivity
	Warnings         []solver.Warning

	Sigmas   []float64    // S/m; where σ alone is fitted, RMS is against these, and Thicknesses is empty
	Sections [][]Estimate // on ground with no layers, σ of each section for each of Solutions
}

const (
	maxObservations = 1_000_000
	minSolutions    = 4
	maxSolutions    = 50
	likelyScatter   = 3 // dB; half of what mistaking basic loss for path loss would leave
)

// Invert fits the thickness or the conductivity of the link's ground, or both, to measured losses by least
// squares in dB. It searches the whole of the bounds and returns the rival minima too.
// The link's own Freq is ignored. The intervals assume independent normal errors and a correct model.
func Invert(ctx context.Context, link solver.Link, data []Observation, search Search) (Fit, error) {
	channels, stated, err := byFrequency(link, data)
	if err != nil {
		return Fit{}, err
	}
	used := slices.Concat(channels...)
	farthest := slices.MaxFunc(used, func(a, b Observation) int { return cmp.Compare(a.Distance, b.Distance) }).Distance
	m := misfit{ctx: solver.WithProgress(ctx, nil), link: link, channels: channels}
	if m.unknowns, err = search.unknowns(link.Ground, channels[0][0].Freq, farthest); err != nil {
		return Fit{}, err
	}
	unknowns := len(m.bounds.free())
	if len(used) < unknowns || len(used) == unknowns && !stated {
		return Fit{}, fmt.Errorf("the number of measurements is %d; the fit needs at least %d, or %d with a stated error",
			len(used), unknowns+1, unknowns)
	}
	defer parallel.Reach(ctx, 1)
	searched, bounded := 0.55, 0.75 // how much of the time has gone by the end of each stage
	if m.isRadial() {
		searched, bounded = 0.25, 0.95
	}
	minima, err := m.minima(parallel.Stage(ctx, 0, searched))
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
	fit := Fit{Warnings: m.warnings}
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

	found, err := m.distinct(parallel.Stage(ctx, searched, bounded), minima, errs)
	if err != nil {
		return Fit{}, err
	}
	for _, b := range found {
		estimate := func(u int) Estimate { return errs.estimate(u, b.minimum, b.region, m.bounds, m.inSI(u)) }
		fit.Solutions = append(fit.Solutions, Solution{estimate(byThickness), estimate(bySigma), m.ground(b.at), rms(b.chi2), b.plausible})
		var sigmas []Estimate
		for _, s := range m.sections {
			sigma := Estimate{Value: s.sigma, Low: s.sigma, High: s.sigma}
			if s.unknown != 0 {
				sigma = estimate(s.unknown)
			}
			sigmas = append(sigmas, sigma)
		}
		if sigmas != nil {
			fit.Sections = append(fit.Sections, sigmas)
		}
	}

	first, against := byThickness, &fit.Thicknesses
	if !m.fitsThickness() {
		first, against = bySigma, &fit.Sigmas
	}
	profile, err := m.profile(parallel.Stage(ctx, bounded, 0.99), first, best)
	if err != nil {
		return Fit{}, err
	}
	for _, s := range profile {
		*against, fit.RMS = append(*against, m.inSI(first)(s.x)), append(fit.RMS, rms(s.y))
	}
	doubts, err := m.doubts(found)
	fit.Warnings = merge(fit.Warnings, doubts...)
	return fit, err
}

// basin is a minimum with its 95 % intervals.
type basin struct {
	minimum
	region    box
	plausible bool
}

// distinct returns the minima to report, best first, each once.
func (m *misfit) distinct(ctx context.Context, minima []minimum, errs errorModel) (found []basin, err error) {
	var regions []box // of the minima looked at so far
	best, done := minima[0], 0.0
	for i, candidate := range minima {
		plausible := candidate.chi2 <= best.chi2+errs.rise(0.99)
		if len(found) == maxSolutions || len(found) >= minSolutions && !plausible {
			break
		}
		if slices.ContainsFunc(regions, candidate.within) {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(minima[i:]), func(o minimum) bool { return o.within(box{candidate.at, candidate.at}) })
		share := (1 - done) / float64(min(1+len(others), minSolutions))
		region, err := m.region(parallel.Stage(ctx, done, done+share), candidate, errs.rise(0.95))
		if done += share; err != nil {
			return nil, err
		}
		if !plausible && best.within(region) { // a ledge on the side of the best minimum, not a rival
			regions = append(regions, box{candidate.at, candidate.at})
			continue
		}
		regions, found = append(regions, region), append(found, basin{candidate, region, plausible})
	}
	return found, nil
}

// byFrequency checks the observations and groups them. If they state no errors, each is given 1 dB.
func byFrequency(link solver.Link, data []Observation) (channels [][]Observation, stated bool, err error) {
	if err := limit.Within("the number of measurements", float64(len(data)), 1, maxObservations, "1 to 1,000,000"); err != nil {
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
			limit.Distances(o.Distance),
			limit.Within("path loss", o.PathLoss, -100, 1e4, "−100 to 10,000 dB"),
			limit.Within("its error", o.StdDev, 1e-6, 1e3, "1e-6 to 1,000 dB, or 0 for every measurement"),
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

// within reports whether the minimum is one already found: in its region, or as near as a descent gets.
func (m minimum) within(region box) bool {
	for u, v := range m.at {
		if slack := m.strides[u] / 100; v < region.low[u]-slack || v > region.high[u]+slack {
			return false
		}
	}
	return true
}

// doubts says what should make the user doubt the best solution.
func (m *misfit) doubts(found []basin) ([]solver.Warning, error) {
	var list []solver.Warning
	best := found[0]
	if len(found) > 1 && found[1].plausible {
		list = append(list, warning("ambiguous fit", "the measurements fit %s about as well as %s; "+
			"see the rivals, and add a frequency or narrow the search", m.describe(found[1].at), m.describe(best.at)))
	}
	if len(found) == maxSolutions {
		list = append(list, warning("many rivals", "only the best %d of the plausible solutions are listed", maxSolutions))
	}
	for _, u := range m.bounds.free() {
		noIce := u == byThickness && best.region.low[u] == 0
		if best.region.low[u] == m.bounds.low[u] && !noIce || best.region.high[u] == m.bounds.high[u] {
			list = append(list, warning(m.name(u)+" at a bound",
				"in the best fit, %s, the interval of the %s reaches the edge of the search; the true value may lie beyond it",
				m.describe(best.at), m.name(u)))
		}
	}
	link := m.linkAt(best.at)
	for _, channel := range m.channels {
		p, err := prepare(m.ctx, tuned(link, channel[0].Freq))
		if err != nil {
			return nil, err
		}
		list = merge(list, p.Warnings(channel[0].Distance, channel[len(channel)-1].Distance)...)
	}
	return list, nil
}

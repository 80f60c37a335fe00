package design

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

func soil(sigma float64) solver.Stack {
	return solver.Stack{Substrate: solver.Material{EpsR: 15, Sigma: sigma}}
}

// radial has sections of the given conductivities, each 20 km long.
func radial(sigmas ...float64) (path solver.Path) {
	for _, sigma := range sigmas {
		path = append(path, solver.Section{Ground: soil(sigma), Length: 20e3})
	}
	return path
}

// measure returns the link's losses, with a stated error.
func measure(link solver.Link, stdDev float64, distances ...float64) (s synthetic) {
	for i, loss := range must(must(link.Prepare()).PathLosses(background, distances)) {
		s.data = append(s.data, Observation{link.Freq, distances[i], loss, stdDev})
	}
	return s
}

var sigmaOnly = Search{MinSigma: 1e-4, MaxSigma: 0.1}

// 47 CFR 73.183 reads 0.1773 mV/m at 62.5 km over 6 mS/m, for 100 mV/m at 1 km and 1000 kHz.
func TestInvertFindsThePublishedConductivity(t *testing.T) {
	w := 0.1773 * 62.5 / 100
	data := []Observation{{1e6, 62.5e3, 20 * math.Log10(vacuum.Wavenumber(1e6)*62.5e3/w), 0.1}}
	for _, guess := range []float64{0, 1e-3, 4} {
		fit := must(Invert(background, solver.Link{Ground: soil(guess).Substrate}, data, sigmaOnly))
		near(t, "σ", fit.Solutions[0].Sigma.Value, 6e-3, 2e-5)
		near(t, "σ at the least of the misfit curve", fit.Sigmas[slices.Index(fit.RMS, slices.Min(fit.RMS))], 6e-3, 2e-5)
		if len(fit.Warnings) > 0 || fit.Thicknesses != nil {
			t.Errorf("got %+v", fit)
		}
	}
}

func TestInvertFitsALayersConductivityAlone(t *testing.T) {
	s := survey(t, "salty")
	best := must(Invert(background, overIce(0, s.thickness), s.data, sigmaOnly)).Solutions[0]
	near(t, "σ", best.Sigma.Value, s.sigma, 1e-4*s.sigma)
	if want := (Estimate{s.thickness, 0, s.thickness, s.thickness}); best.Thickness != want {
		t.Errorf("the thickness is %+v", best.Thickness)
	}
}

// The global minimum can be no worse than the truth, and 95 % of the intervals must hold it.
func TestInvertFitsEachSectionOfARadial(t *testing.T) {
	r := rand.New(rand.NewPCG(12, 0))
	var sections, held float64
	for range 4 * *effort {
		truth := make([]float64, 2+r.IntN(3))
		for i := range truth {
			truth[i] = logUniform(r, 5e-4, 3e-2)
		}
		link := solver.Link{Freq: logUniform(r, 5e5, 1.7e6), Ground: radial(truth...)}
		exact := measure(link, 0, floats.Span(make([]float64, 4*len(truth)), 5e3, 20e3*float64(len(truth)))...)
		data, squares := exact.noisy(r, 0.3, true), 0.0
		for i, o := range data {
			squares += math.Pow(o.PathLoss-exact.data[i].PathLoss, 2)
		}
		link.Ground = radial(make([]float64, len(truth))...)
		fit := must(Invert(background, link, data, sigmaOnly))
		if fit.Solutions[0].RMS > math.Sqrt(squares/float64(len(data))) {
			t.Errorf("%v at %g Hz is fitted as %+v", truth, link.Freq, fit.Sections[0])
		}
		for i, sigma := range truth {
			sections++
			for n, s := range fit.Solutions {
				if s.Plausible && fit.Sections[n][i].holds(sigma) {
					held++
					break
				}
			}
		}
	}
	t.Logf("%.1f %% of %g intervals hold the truth", 100*held/sections, sections)
	near(t, "coverage", held/sections, 0.95, 3*math.Sqrt(0.95*0.05/sections))
}

func TestInvertKeepsTheSeaAndWhatIsNotMeasured(t *testing.T) {
	data := measure(solver.Link{Freq: 1e6, Ground: radial(8e-3, 4, 2e-3)}, 0.2, 10e3, 20e3, 45e3, 50e3, 60e3).data
	fit := must(Invert(background, solver.Link{Ground: radial(1e-3, 4, 1e-3, 0.02)}, data, sigmaOnly))
	for i, want := range []float64{8e-3, 4, 2e-3, 0.02} {
		got := fit.Sections[0][i]
		near(t, "σ", got.Value, want, 1e-4*want)
		near(t, "σ of the fitted ground", fit.Solutions[0].Ground.(solver.Path)[i].Ground.Substrate.Sigma, got.Value, 0)
		if isHeld := i%2 == 1; isHeld != (got.StdErr == 0) {
			t.Errorf("section %d is %+v", i+1, got)
		}
	}
	if !hasTopic(fit.Warnings, "unmeasured sections") {
		t.Errorf("warnings are %v", fit.Warnings)
	}
	fit = must(Invert(background, solver.Link{Ground: radial(1, 4, 1)}, data, Search{MinSigma: 5e-3, MaxSigma: 10}))
	if !hasTopic(fit.Warnings, "conductivity of section 3 at a bound") {
		t.Errorf("warnings are %v", fit.Warnings)
	}
	fit = must(Invert(background, solver.Link{Ground: solver.Land}, data, Search{MinSigma: 0.5, MaxSigma: 30}))
	if !hasTopic(fit.Warnings, "bounds on σ") {
		t.Errorf("warnings are %v", fit.Warnings)
	}
	expectErrors(t, map[string]error{
		"set only MinSigma": failure(Invert(background, solver.Link{Ground: solver.Land}, data, withSigma)),
		"needs at least 3":  failure(Invert(background, solver.Link{Ground: radial(0, 0)}, data[2:3], sigmaOnly)),
		"to be fitted is 21; it must be 1 to 20": failure(Invert(background,
			solver.Link{Ground: radial(make([]float64, 21)...)}, []Observation{{1e6, 1e6, 100, 1}}, sigmaOnly)),
		"no greatest thickness": failure(Invert(background, unknownIce, data, Search{MinThickness: 1, MinSigma: 1e-4, MaxSigma: 1})),
	})
}

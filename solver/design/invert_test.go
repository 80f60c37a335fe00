package design

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"groundwave/solver"
)

// synthetic is a survey computed by the reference, fock.py, over known ice.
type synthetic struct {
	thickness, sigma float64
	data             []Observation
}

func survey(t testing.TB, name string) (s synthetic) {
	for _, row := range reference(t, "losses.csv") {
		if v := numbers(row[1:]); row[0] == name {
			s = synthetic{v[0], v[1], append(s.data, Observation{Freq: v[2], Distance: v[3], PathLoss: v[4]})}
		}
	}
	return s
}

// noisy adds normal errors of a standard deviation in dB, which it states or keeps to itself.
func (s synthetic) noisy(r *rand.Rand, stdDev float64, stated bool) []Observation {
	data := slices.Clone(s.data)
	for i := range data {
		if data[i].PathLoss += stdDev * r.NormFloat64(); stated {
			data[i].StdDev = stdDev
		}
	}
	return data
}

func (e Estimate) holds(v float64) bool { return e.Low <= v && v <= e.High }

var (
	unknownIce    = overIce(0, 1)
	thicknessOnly = Search{MaxThickness: 10}
	withSigma     = Search{MaxThickness: 6, MinSigma: 1e-4, MaxSigma: 5e-3}
	nearSalty     = Search{MinThickness: 1.5, MaxThickness: 3.2, MinSigma: 3e-4, MaxSigma: 5e-3}
)

func TestInvertRecoversExactData(t *testing.T) {
	for name, search := range map[string]Search{"distances": thicknessOnly, "frequencies": withSigma, "interference": thicknessOnly, "salty": withSigma} {
		s := survey(t, name)
		fit := must(Invert(background, unknownIce, s.data, search))
		best := fit.Solutions[0]
		near(t, name+": thickness", best.Thickness.Value, s.thickness, 1e-5)
		near(t, name+": σ", best.Sigma.Value, s.sigma, 1e-4*s.sigma)
		near(t, name+": rms", best.RMS, 0, 1e-5)
		o := s.data[0]
		near(t, name+": loss over the fitted ground", lossAt(solver.Link{Freq: o.Freq, Ground: best.Ground}, o.Distance), o.PathLoss, 1e-4)
		near(t, name+": least of the misfit curve", slices.Min(fit.RMS), 0, 1e-5)
		if len(fit.Warnings) > 0 {
			t.Errorf("%s: %v", name, fit.Warnings)
		}
	}
}

// Over many noisy surveys, the 95 % interval must hold the truth 95 % of the time, and one standard
// error 68 %. The limits are three standard deviations of each count.
func TestIntervalsCoverTheTruth(t *testing.T) {
	if testing.Short() {
		t.Skip("hundreds of fits")
	}
	for _, c := range []struct {
		name   string
		search Search
		stated bool
		trials int
	}{
		{"distances", thicknessOnly, true, 100},
		{"distances", thicknessOnly, false, 100},
		{"frequencies", Search{MaxThickness: 4}, true, 30},
		{"interference", thicknessOnly, false, 40},
		{"salty", nearSalty, true, 15},
	} {
		t.Run(fmt.Sprintf("%s,stated=%v", c.name, c.stated), func(t *testing.T) {
			s, r, n := survey(t, c.name), rand.New(rand.NewPCG(6, 0)), float64(c.trials**effort)
			var held, heldSigma, withinStdErr, misled float64
			for range int(n) {
				fit := must(Invert(background, unknownIce, s.noisy(r, 0.5, c.stated), c.search))
				miss := func(o Solution) float64 { return math.Abs(o.Thickness.Value - s.thickness) }
				far := func(o Solution) float64 { return miss(o)/s.thickness + math.Abs(math.Log(o.Sigma.Value/s.sigma)) }
				found := slices.MinFunc(fit.Solutions, func(a, b Solution) int { return cmp.Compare(far(a), far(b)) })
				if found.Plausible && found.Thickness.holds(s.thickness) {
					held++
				}
				if found.Sigma.holds(s.sigma) {
					heldSigma++
				}
				if miss(found) <= found.Thickness.StdErr {
					withinStdErr++
				}
				if found.RMS != fit.Solutions[0].RMS && !hasTopic(fit.Warnings, "ambiguous fit") {
					misled++
				}
			}
			t.Logf("of %g trials, %.1f %% hold the thickness and %.1f %% σ; %.1f %% are within StdErr",
				n, 100*held/n, 100*heldSigma/n, 100*withinStdErr/n)
			limit := 3 * math.Sqrt(0.95*0.05/n)
			near(t, "coverage of thickness", held/n, 0.95, limit)
			if c.search.MaxSigma > 0 {
				near(t, "coverage of σ", heldSigma/n, 0.95, limit)
			}
			if c.stated {
				near(t, "within one StdErr", withinStdErr/n, 0.683, 3*math.Sqrt(0.683*0.317/n))
			}
			near(t, "wrong bests with no warning", misled/n, 0, 0.01)
		})
	}
}

// At 7 MHz the loss rises and falls with thickness (Fig. 14 of NRL Report 9041), so one frequency cannot
// tell the flanks apart.
func TestInvertReportsRivals(t *testing.T) {
	s := survey(t, "ambiguous")
	data := s.noisy(rand.New(rand.NewPCG(7, 0)), 0.5, true)
	fit := must(Invert(background, unknownIce, data, Search{MaxThickness: 20}))
	if !hasTopic(fit.Warnings, "ambiguous fit") {
		t.Errorf("warnings are %v", fit.Warnings)
	}
	// Every thickness that a dense scan allows must lie in the interval of a plausible solution.
	chi2 := func(h float64) (sum float64) {
		for _, o := range data {
			sum += math.Pow((o.PathLoss-lossAt(overIce(o.Freq, h), o.Distance))/o.StdDev, 2)
		}
		return sum
	}
	least, allowed := chi2(fit.Solutions[0].Thickness.Value), 0
	for h := 0.0; h < 20; h += 0.005 {
		if rise := chi2(h) - least; rise < -1e-6 {
			t.Fatalf("%g m fits better than %+v", h, fit.Solutions[0])
		} else if rise < 3.8 {
			allowed++
			if !slices.ContainsFunc(fit.Solutions, func(o Solution) bool { return o.Plausible && o.Thickness.holds(h) }) {
				t.Fatalf("%g m fits, and is in none of %+v", h, fit.Solutions)
			}
		}
	}
	if allowed == 0 || !slices.ContainsFunc(fit.Solutions, func(o Solution) bool { return o.Thickness.holds(s.thickness) }) {
		t.Errorf("the truth is in none of %+v", fit.Solutions)
	}
}

// The global minimum can be no worse than the truth.
func TestInvertFindsTheGlobalMinimum(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 0))
	for i := range 10 * *effort {
		truth, search := solver.Material{EpsR: 6, Sigma: 3e-4}, Search{MaxThickness: 8}
		link := solver.Link{Ground: onSea(truth, 1)}
		if i%5 == 0 {
			truth.Sigma, search.MinSigma, search.MaxSigma = logUniform(r, 1e-4, 3e-3), 1e-4, 3e-3
		}
		h := 8 * r.Float64()
		var data []Observation
		squares := 0.0
		for range 2 {
			freq := logUniform(r, 2e5, 5e6)
			for range 3 {
				d, noise := logUniform(r, 1e4, 5e5), 0.3*r.NormFloat64()
				data = append(data, Observation{freq, d, lossAt(solver.Link{Freq: freq, Ground: onSea(truth, h)}, d) + noise, 0.3})
				squares += noise * noise
			}
		}
		if best := must(Invert(background, link, data, search)).Solutions[0]; best.RMS > math.Sqrt(squares/6)+1e-6 {
			t.Errorf("%g m of %v gives %v, and the fit is %+v", h, truth, data, best)
		}
	}
}

func TestInvertOverAPath(t *testing.T) {
	shore := func(h float64) solver.Link {
		return solver.Link{Freq: 400e3, Ground: solver.Path{
			{Ground: solver.Stack{Substrate: solver.Land}, Length: 10e3}, {Ground: onSea(solver.SeaIce, h)}}}
	}
	var data []Observation
	for _, d := range []float64{50e3, 150e3, 300e3} {
		data = append(data, Observation{400e3, d, lossAt(shore(2.2), d), 0.1})
	}
	near(t, "thickness", must(Invert(background, shore(1), data, Search{MaxThickness: 3})).Solutions[0].Thickness.Value, 2.2, 1e-4)
}

func TestInvertWarnings(t *testing.T) {
	s, r := survey(t, "distances"), rand.New(rand.NewPCG(9, 0))
	understated, gappy := s.noisy(r, 2, false), slices.Clone(s.data)
	for i := range understated {
		understated[i].StdDev = 0.1
	}
	wrongUnits := slices.Clone(s.data)
	for i := range wrongUnits {
		wrongUnits[i].Distance /= 1e3
	}
	gappy[3].PathLoss = math.NaN()
	for topic, fit := range map[string]Fit{
		"poor":                    must(Invert(background, unknownIce, wrongUnits, thicknessOnly)),
		"poor fit":                must(Invert(background, unknownIce, understated, thicknessOnly)),
		"thickness at a bound":    must(Invert(background, unknownIce, s.data, Search{MaxThickness: 2})),
		"conductivity at a bound": must(Invert(background, unknownIce, s.data, Search{MaxThickness: 5, MinSigma: 1e-4, MaxSigma: 2e-4})),
		"missing measurements":    must(Invert(background, unknownIce, gappy, thicknessOnly)),
	} {
		if !hasTopic(fit.Warnings, topic) {
			t.Errorf("no warning of %s in %v", topic, fit.Warnings)
		}
	}
}

func TestInvertIsTheSameOnAnyNumberOfCores(t *testing.T) {
	data := survey(t, "salty").noisy(rand.New(rand.NewPCG(10, 0)), 0.5, false)
	invert := func() Fit { return must(Invert(background, unknownIce, data, nearSalty)) }
	if !reflect.DeepEqual(onCores(1, invert), onCores(4, invert)) {
		t.Error("one core and four differ")
	}
}

func TestInvertRefusals(t *testing.T) {
	data := survey(t, "distances").data
	invert := func(search Search, data ...Observation) error {
		return failure(Invert(background, unknownIce, data, search))
	}
	expectErrors(t, map[string]error{
		"number of measurements is 0":         invert(thicknessOnly),
		"needs at least 2":                    invert(thicknessOnly, data[0]),
		"needs at least 3":                    invert(withSigma, data[:2]...),
		"every measurement is NaN":            invert(thicknessOnly, Observation{1e6, 1e3, math.NaN(), 0}),
		"measurement 2: distance is -1":       invert(thicknessOnly, data[0], Observation{1e6, -1, 50, 0}),
		"measurement 2: path loss is +Inf":    invert(thicknessOnly, data[0], Observation{1e6, 1e3, math.Inf(1), 0}),
		"measurement 1: its error is 0":       invert(thicknessOnly, data[0], Observation{1e6, 1e3, 50, 1}),
		"measurement 1: frequency is 0.5":     invert(thicknessOnly, Observation{0.5, 1e3, 50, 1}),
		"no greatest thickness":               invert(Search{}, data...),
		"MaxThickness is 2":                   invert(Search{MinThickness: 3, MaxThickness: 2}, data...),
		"MinSigma is 0":                       invert(Search{MaxThickness: 2, MaxSigma: 1}, data...),
		"conductivity of the layer to fit is": failure(Invert(background, solver.Link{Ground: onSea(solver.Material{EpsR: 3}, 1)}, data, withSigma)),
		"no layer to vary":                    failure(Invert(background, solver.Link{Ground: solver.SeaIce}, data, thicknessOnly)),
	})
}

func BenchmarkInvert(b *testing.B) {
	data := survey(b, "salty").noisy(rand.New(rand.NewPCG(11, 0)), 0.5, true)
	for name, search := range map[string]Search{"thickness": {MaxThickness: 6}, "thickness and conductivity": withSigma} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				must(Invert(background, unknownIce, data, search))
			}
		})
	}
}

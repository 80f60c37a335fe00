package design

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"groundwave/solver"
)

// NRL Report 9041 finds the best frequency near 500 kHz at 1600 km; the reference gives 85.9 dB at
// 400 kHz and 85.4 dB at 500 kHz.
func TestBestFrequencyOfTheReport(t *testing.T) {
	optima, warnings, err := BestFrequencies(background, overIce(0, 3), 1600e3, 250e3, 10e6, nil)
	if best := must(optima, err)[0]; best.Freq < 400e3 || best.Freq > 500e3 || best.PathLoss > 85.4 || len(warnings) > 0 {
		t.Errorf("got %+v, %v", best, warnings)
	}
}

func TestNoFrequencyBeatsTheBest(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 0))
	for i := range 12 * *effort {
		link, d := randomLink(r, i), logUniform(r, 1e4, 1e6)
		// Noise that falls steeply moves the optimum into the beats of the trapped wave.
		radio := Radio{Bandwidth: 100, Antenna: Monopole{10, 5}.Efficiency, Noise: Noise{60, 300 * r.Float64()}.Fa}
		freqs := logSpace(link.Freq/3, link.Freq*3, 4000)
		optima := quiet(BestFrequencies(background, link, d, freqs[0], freqs[len(freqs)-1], &radio))
		best := optima[0]
		near(t, "loss", best.PathLoss, lossAt(tuned(link, best.Freq), d), 0)
		near(t, "SNR", best.SNR, must(radio.Budget(best.Freq, 0))-best.PathLoss, 1e-9)
		for j, loss := range slices.Concat(quiet(link.LossMap(background, freqs, []float64{d}))...) {
			if snr := must(radio.Budget(freqs[j], 0)) - loss; snr > best.SNR+1e-6 {
				t.Fatalf("%+v at %g m: %g Hz gives %g dB, which beats %+v", link, d, freqs[j], snr, best)
			}
		}
	}
}

func TestBestFrequencyAtAnEdgeWarns(t *testing.T) {
	optima, warnings, err := BestFrequencies(background, overIce(0, 0), 100e3, 1e5, 1e6, nil)
	if must(optima, err)[0].Freq != 1e5 || len(optima) != 1 || !hasTopic(warnings, "best at the band's edge") {
		t.Errorf("got %+v, %v", optima, warnings)
	}
	expectErrors(t, map[string]error{
		"lower frequency must come first": quietFailure(BestFrequencies(background, overIce(0, 3), 1e5, 1e6, 1e5, nil)),
		"did you mean 0.1*MHz":            quietFailure(BestFrequencies(background, overIce(0, 3), 1e5, 0.1, 10, nil)),
		"no bandwidth":                    quietFailure(BestFrequencies(background, overIce(0, 3), 1e5, 1e5, 1e6, &Radio{})),
	})
}

// wandering is a path of ice whose thickness wanders about a mean.
func wandering(r *rand.Rand, sections int, length, thickness float64) (path solver.Path) {
	for i := range sections {
		h := thickness * (0.8 + 0.4*math.Sin(6*float64(i)/float64(sections)) + 0.4*r.Float64())
		path = append(path, solver.Section{Ground: onSea(solver.SeaIce, h), Length: length / float64(sections)})
	}
	return path
}

// The scan of every beat is the reference, which TestNoFrequencyBeatsTheBest checks in turn.
func TestPassingOverBeatsLosesNoOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(13, 0))
	for i := range 40 * *effort {
		b := band{ctx: background, link: randomLink(r, i), d: logUniform(r, 1e4, 1e6)}
		b.low, b.high = b.link.Freq/logUniform(r, 1.1, 10), b.link.Freq*logUniform(r, 1.1, 10)
		if i%20 == 0 {
			b.link.Ground = wandering(r, 2, b.d, 5e6/b.high)
		}
		if i%2 == 1 { // a resonant antenna moves the optimum into the beats
			centre, q := logUniform(r, b.low, b.high), logUniform(r, 2, 30)
			antenna := func(f float64) float64 { return 1 / (1 + math.Pow(q*(f/centre-centre/f), 2)) }
			b.radio = &Radio{Bandwidth: 100, Antenna: antenna, Noise: Noise{60, 200 * r.Float64()}.Fa}
		}
		got, want := slices.MinFunc(must(b.leadingOptima(background)), bySize), slices.MinFunc(must(b.everyOptimum(background)), bySize)
		near(t, fmt.Sprintf("shortfall of %+v", b), got.y, want.y, 1e-3)
	}
}

// Ice this thick resonates tens of times in the band, and each section of a shelf does so at frequencies of its own.
func TestPassingOverResonancesLosesNoOptimum(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 0))
	for range 4 * *effort {
		shelf := onSea(solver.Material{EpsR: 3.2, Sigma: logUniform(r, 1e-6, 5e-5)}, logUniform(r, 50, 300))
		b := band{ctx: background, link: solver.Link{Ground: shelf}, d: logUniform(r, 5e3, 3e5), low: logUniform(r, 1e5, 2e6), high: 1e7}
		got, want := slices.MinFunc(must(b.leadingOptima(background)), bySize), slices.MinFunc(must(b.everyOptimum(background)), bySize)
		near(t, fmt.Sprintf("shortfall of %+v", b), got.y, want.y, 1e-3)
	}
	path := wandering(r, 100, 5e4, 45)
	for _, s := range path {
		s.Ground.Layers[0].Material = solver.ColdFreshIce
	}
	b := band{link: solver.Link{Ground: path}, d: 5e4, low: 1e5, high: 1e7}
	if first := must(b.coarse(background)); len(first) > 200 {
		t.Errorf("the first scan alone takes %d frequencies", len(first))
	}
}

func TestBestFrequencyAlongALongPath(t *testing.T) {
	link := solver.Link{Ground: wandering(rand.New(rand.NewPCG(14, 0)), 9, 800e3, 3)}
	optima := quiet(BestFrequencies(background, link, 800e3, 2e5, 5e6, nil))
	for _, o := range optima[:2] {
		for _, freq := range []float64{o.Freq * 0.999, o.Freq * 1.001} {
			if loss := lossAt(tuned(link, freq), 800e3); freq > 2e5 && loss < o.PathLoss {
				t.Errorf("%g Hz gives %g dB, which beats %+v", freq, loss, o)
			}
		}
	}
}

// BenchmarkBestFrequency reports the cost of a search as a number of single frequencies, on one core.
func BenchmarkBestFrequency(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, c := range []struct {
		sections int
		d        float64
	}{{100, 10e3}, {100, 100e3}, {100, 1000e3}, {1000, 100e3}} {
		b.Run(fmt.Sprintf("sections=%d,km=%g", c.sections, c.d/1e3), func(b *testing.B) {
			link, freqs := solver.Link{Ground: wandering(rand.New(rand.NewPCG(15, 0)), c.sections, c.d, 3)}, logSpace(1e5, 1e7, 20)
			var search, singles time.Duration
			for b.Loop() {
				start := time.Now()
				quiet(BestFrequencies(background, link, c.d, 1e5, 1e7, nil))
				middle := time.Now()
				quiet(link.LossMap(background, freqs, []float64{c.d}))
				search, singles = search+middle.Sub(start), singles+time.Since(middle)
			}
			b.ReportMetric(float64(search)/float64(singles)*float64(len(freqs)), "frequencies")
		})
	}
}

package design

import (
	"math/rand/v2"
	"slices"
	"testing"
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

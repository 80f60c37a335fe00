package design

import (
	"math"
	"testing"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

// P.372 gives the noise field at a short monopole as Fa + 20 log10(f/MHz) + 10 log10(B) − 95.5 dB(µV/m).
// A slip between path loss, basic loss and antenna gain would show here as 2.5 dB or more.
func TestSNRIsFieldOverP372NoiseField(t *testing.T) {
	for _, freq := range []float64{1e5, 1e6, 2e7} {
		const d, power, bandwidth, efficiency = 80e3, 400, 3000, 0.25
		link := solver.Link{Freq: freq, Ground: solver.Land, Power: power * efficiency}
		point := must(must(link.Prepare()).At(d))
		noiseField := Rural.Fa(freq) + 20*math.Log10(freq/1e6) + 10*math.Log10(bandwidth) - 95.5
		for _, radio := range []Radio{
			{Bandwidth: bandwidth, Noise: Rural.Fa, Efficiency: efficiency},
			{Bandwidth: bandwidth, Noise: Rural.Fa, Antenna: func(float64) float64 { return efficiency }},
			{Bandwidth: bandwidth, Noise: Rural.Fa, Efficiency: 0.5, Antenna: func(float64) float64 { return 0.5 }},
		} {
			near(t, "SNR", must(radio.Budget(freq, power))-point.PathLoss, point.Field-noiseField, 0.02)
		}
	}
}

func TestSNRByHand(t *testing.T) {
	// 1 kW gives 300 mV/m, 109.54 dB(µV/m), at 1 km over perfect ground. City noise at 1 MHz in 10 kHz is
	// 76.8 + 40 − 95.5 = 21.3 dB(µV/m).
	loss := lossAt(solver.Link{Freq: 1e6, Ground: solver.Material{EpsR: 1, Sigma: 1e7}}, 1e3)
	near(t, "SNR", must(Radio{Bandwidth: 1e4, Noise: City.Fa}.Budget(1e6, 0))-loss, 109.54-21.3, 0.02)
}

func TestNoiseLevels(t *testing.T) {
	for noise, at10MHz := range map[Noise]float64{City: 49.1, Residential: 44.8, Rural: 39.5, QuietRural: 25, Galactic: 29} {
		near(t, "Fa", noise.Fa(10e6), at10MHz, 1e-12)
	}
}

func TestMonopole(t *testing.T) {
	// A mast of λ/20 has Rr = 40π²/400 = 0.98696 Ω.
	near(t, "efficiency", Monopole{15, 4}.Efficiency(vacuum.C/300), 0.98696/4.98696, 1e-6)
	near(t, "lossless efficiency", Monopole{15, 0}.Efficiency(1e3), 1, 0)
}

func TestRadioRefusals(t *testing.T) {
	constant := func(v float64) func(float64) float64 { return func(float64) float64 { return v } }
	budget := func(r Radio) error { return failure(r.Budget(1e6, 0)) }
	expectErrors(t, map[string]error{
		"no bandwidth":          budget(Radio{Noise: City.Fa}),
		"no noise level":        budget(Radio{Bandwidth: 1}),
		"Bandwidth is -1":       budget(Radio{Bandwidth: -1, Noise: City.Fa}),
		"Efficiency is 30":      budget(Radio{Bandwidth: 1, Noise: City.Fa, Efficiency: 30}),
		"efficiency is -10":     budget(Radio{Bandwidth: 1, Noise: City.Fa, Antenna: constant(-10)}),
		"Fa is NaN":             budget(Radio{Bandwidth: 1, Noise: constant(math.NaN())}),
		"Power is -5":           failure(Radio{Bandwidth: 1, Noise: City.Fa}.Budget(1e6, -5)),
		"monopole height is 0":  Monopole{0, 5}.Validate(),
		"loss resistance is -5": Monopole{10, -5}.Validate(),
	})
}

package stdlib

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"
)

func expectClose(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func expectText(t *testing.T, got string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
}

func TestPhaseAndDelayInEveryForm(t *testing.T) {
	// From the reference, fock.py, as in solver/design/testdata/phases.csv.
	const d, phase, groupDelay = 1600 * Km, -12.903549241, 7.17853861e-06
	link := Link{Freq: 500 * KHz, Ground: Stack(Layer(Medium(10, 0.000333), 3), Seawater)}
	ds, freqs := []float64{10 * Km, d}, []float64{100 * KHz, link.Freq}
	for _, got := range []float64{link.Phase(d), link.PhaseCurve(ds).Y[1], link.PhaseFreqCurve(freqs, d).Y[1]} {
		expectClose(t, "phase", got, phase, 1e-6)
	}
	for _, got := range []float64{link.ExcessDelay(d), link.ExcessDelayCurve(ds).Y[1], link.ExcessDelayFreqCurve(freqs, d).Y[1]} {
		expectClose(t, "excess delay", got, -phase/(2*math.Pi*link.Freq), 1e-12)
	}
	for _, got := range []float64{link.GroupDelay(d), link.GroupDelayCurve(ds).Y[1], link.GroupDelayFreqCurve(freqs, d).Y[1]} {
		expectClose(t, "group delay", got, groupDelay, 1e-11)
	}
	expectClose(t, "wrapped phase", math.Remainder(link.Phase(d)-cmplx.Phase(link.W(d)), 2*math.Pi), 0, 1e-12)
}

func TestSNRInEveryForm(t *testing.T) {
	record(t)
	const d = 300 * Km
	link, radio := Link{Freq: 2 * MHz, Ground: Seawater, Power: 50}, Radio{Bandwidth: 1 * KHz, Efficiency: 0.1, Noise: RuralNoise}
	// ITU-R P.372's noise field, for a tenth of the power.
	want := link.Field(d) - 10 - (67.2 - 27.7*math.Log10(2) + 20*math.Log10(2) + 30 - 95.5)
	for _, got := range []float64{
		link.SNR(d, radio), link.SNRCurve([]float64{Km, d}, radio).Y[1], link.SNRFreqCurve([]float64{MHz, 2 * MHz}, d, radio).Y[1],
	} {
		expectClose(t, "SNR", got, want, 0.02)
	}
	expectClose(t, "range", link.RangeAtSNR(link.SNR(d, radio), radio).Range, d, 0.01)
}

func TestNoiseAndMastSayWhatTheyLeaveOut(t *testing.T) {
	r := record(t)
	GalacticNoise(50 * MHz)
	Monopole(30, 5)(1 * MHz)
	if len(r.warnings) > 0 {
		t.Errorf("warned of %v", r.warnings)
	}
	QuietRuralNoise(100 * KHz)
	Monopole(30, 5)(2 * MHz)
	expectText(t, r.warnings["atmospheric noise"], "leave out atmospheric noise")
	expectText(t, r.warnings["noise extrapolated"], "300 kHz")
	expectText(t, r.warnings["tall monopole"], "30 m", "1.249")
}

func TestCoverageAndOptimumShowThemselves(t *testing.T) {
	record(t)
	link := Link{Freq: 1 * MHz, Ground: seaIceOf(5)}
	c := link.RangeAtLoss(130)
	if len(c.Gaps) == 0 || c.Unbroken != c.Gaps[0].From {
		t.Fatalf("got %#v", c)
	}
	expectText(t, c.String(), "unbroken to", "width")
	expectText(t, link.RangeAtLoss(60).String(), "no gaps")
	expectText(t, link.RangeAtLoss(-100).String(), "no coverage")

	best := link.BestFrequency(200*Km, 300*KHz, 10*MHz)
	if len(best.Rivals) == 0 || !math.IsNaN(best.SNR) || strings.Contains(best.String(), "SNR") {
		t.Errorf("got %v", best)
	}
	expectText(t, link.BestFrequencyForSNR(200*Km, 300*KHz, 10*MHz, Radio{Bandwidth: 1, Noise: CityNoise}).String(), "SNR", "rival")
}

func TestScriptFunctionsAreCalledInOrderOnOneGoroutine(t *testing.T) {
	record(t)
	var asked []float64 // the race detector sees any call from another goroutine
	radio := Radio{Bandwidth: 1, Noise: func(f float64) float64 { asked = append(asked, f); return 70 }}
	link, freqs := Link{Ground: seaIceOf(3)}, LogSpace(100*KHz, 10*MHz, 500)
	if link.SNRFreqCurve(freqs, 100*Km, radio); !slices.Equal(asked, freqs) {
		t.Error("SNRFreqCurve did not ask for each frequency once, in order")
	}
	search := func() []float64 {
		asked = nil
		link.BestFrequencyForSNR(100*Km, 100*KHz, 10*MHz, radio)
		return asked
	}
	if first, second := search(), search(); !slices.Equal(first, second) {
		t.Error("two searches asked in different orders")
	}
}

func TestSpreadIsABand(t *testing.T) {
	r := record(t)
	link, ds := Link{Freq: 300 * KHz, Ground: seaIceOf(3)}, []float64{500 * Km}
	c := link.Spread(ds, Uncertainty{Thickness: 0.5, Percent: 68.27})
	for h, got := range map[float64]float64{3.5: c.Low[0], 3: c.Y[0], 2.5: c.High[0]} {
		expectClose(t, "loss", got, Link{Freq: link.Freq, Ground: seaIceOf(h)}.PathLoss(ds[0]), 0.01)
	}
	r.interrupt()
	if err := faultOf(func() { link.Spread(ds, Uncertainty{Thickness: 0.5}) }); !errors.Is(err, context.Canceled) {
		t.Errorf("after an interrupt: %v", err)
	}
}

func TestInvertTakesAnyMeasure(t *testing.T) {
	record(t)
	truth, ds := Link{Freq: 500 * KHz, Ground: seaIceOf(3.2), Power: 40}, []float64{100 * Km, 400 * Km, 1000 * Km}
	guess := truth
	guess.Ground = seaIceOf(1)
	freqs := []float64{200 * KHz, 700 * KHz, 2 * MHz}
	for name, m := range map[string]Measured{
		"path loss":   {Distance: ds, PathLoss: truth.Curve(ds).Y},
		"basic loss":  {Distance: ds, BasicLoss: truth.BasicLossCurve(ds).Y, Error: 0.1},
		"field":       {Distance: ds, Field: truth.FieldCurve(ds).Y, Errors: []float64{0.1, 0.2, 0.3}},
		"frequencies": {Distance: ds[:1], Freq: freqs, PathLoss: truth.FreqCurve(freqs, ds[0]).Y},
	} {
		fit := guess.Invert(m, Search{MaxThickness: 6})
		expectClose(t, name, fit.Thickness.Value, 3.2, 1e-5)
		expectClose(t, name+": the fitted link", fit.Link.Field(ds[1]), truth.Field(ds[1]), 1e-4)
		expectText(t, fit.String(), "best", "3.20", "±")
	}
}

func TestEstimateRoundsToItsError(t *testing.T) {
	for want, e := range map[string]Estimate{
		"3.204 ± 0.051": {Value: 3.20417, StdErr: 0.0512}, "1235 ± 120": {Value: 1234.9, StdErr: 120}, "0.000333": {Value: 0.000333},
	} {
		if e.String() != want {
			t.Errorf("got %v, want %s", e, want)
		}
	}
}

func TestDesignRefusals(t *testing.T) {
	record(t)
	link, ds, search := Link{Freq: 1 * MHz, Ground: seaIceOf(3)}, []float64{Km, 2 * Km, 3 * Km}, Search{MaxThickness: 5}
	expectFaults(t, map[string]func(){
		"temperature is 50":          func() { SeawaterAt(50, 35) },
		"number of distances is 0":   func() { link.PhaseCurve(nil) },
		"number of frequencies is 0": func() { link.GroupDelayFreqCurve(nil, Km) },
		"did you mean 0.5*MHz":       func() { RuralNoise(0.5) },
		"monopole height is -1":      func() { Monopole(-1, 5) },
		"required SNR is NaN":        func() { link.RangeAtSNR(math.NaN(), Radio{}) },
		"Percent is 0.9":             func() { link.Spread(ds, Uncertainty{Thickness: 1, Percent: 0.9}) },
		"has 0 of PathLoss":          func() { link.Invert(Measured{Distance: ds}, search) },
		"has 2 of PathLoss":          func() { link.Invert(Measured{Distance: ds, PathLoss: ds, Field: ds}, search) },
		"2 values of Distance":       func() { link.Invert(Measured{Distance: ds[:2], PathLoss: ds}, search) },
		"both Error and Errors":      func() { link.Invert(Measured{Distance: ds, PathLoss: ds, Error: 1, Errors: ds}, search) },
	})
}

func TestMillingtonWDoesNotChangeSign(t *testing.T) {
	link := Link{Freq: 1.5 * MHz, Ground: Path(Section(seaIceOf(3), 100*Km), Land), Method: Millington}
	last := link.W(110 * Km)
	for _, d := range LinSpace(110*Km, 400*Km, 300) {
		w := link.W(d)
		if turn := cmplx.Phase(w / last); math.Abs(turn) > 2 {
			t.Fatalf("W turns by %.2f rad in the kilometre before %v m", turn, d)
		}
		last = w
	}
}

// 47 CFR 73.183: with 100 mV/m at 1 km and 1000 kHz, over 6 mS/m the field is 0.1773 mV/m at 62.5 km.
func TestContourOfABroadcastStation(t *testing.T) {
	r := record(t)
	expectClose(t, "0.5 mV/m", FromMillivolts(0.5), 53.9794, 1e-4)
	expectClose(t, "54 dB(µV/m)", ToMillivolts(54), 0.50119, 1e-5)
	expectClose(t, "power for 300 mV/m", PowerForField(FromMillivolts(300)), 1000, 1)
	station := Link{Freq: 1 * MHz, Ground: Medium(15, 0.006), Power: PowerForField(FromMillivolts(100))}
	expectClose(t, "range", station.RangeAtField(FromMillivolts(0.1773)).Range, 62.5*Km, 0.1*Km)

	station.Ground = Medium(15, 0.03)
	meter := Measured{Distance: []float64{62.5 * Km}, Field: []float64{FromMillivolts(0.1773)}, Error: 0.5}
	fit := station.Invert(meter, Search{MinSigma: 1e-4, MaxSigma: 0.1})
	expectClose(t, "σ", fit.Sigma.Value, 0.006, 2e-5)
	expectClose(t, "σ of the fitted link", fit.Link.Ground.Sigma(MHz), fit.Sigmas[0].Value, 0)
	if text := fit.String(); strings.Contains(text, "thickness") || !strings.Contains(text, "σ (mS/m)") || len(r.warnings) > 0 {
		t.Errorf("got\n%s\n%v", text, r.warnings)
	}
	station.RangeAtField(0.5)
	expectWarnings(t, r, "write RangeAtField(FromMillivolts(0.5))")
	expectFaults(t, map[string]func(){
		"field is 0 mV/m":       func() { FromMillivolts(0) },
		"FromMillivolts(282)":   func() { PowerForField(282) },
		"at 1 km is NaN":        func() { PowerForField(math.NaN()) },
		"required field is NaN": func() { station.RangeAtField(math.NaN()) },
	})
}

func TestLegendNamesASweptUncertainty(t *testing.T) {
	link, f := Link{Freq: 300 * KHz, Ground: seaIceOf(2)}, Plot()
	for _, deviation := range []float64{0.25, 0.5} {
		f.Add(link.Spread([]float64{10 * Km}, Uncertainty{Thickness: deviation, Draws: 10}))
	}
	printsAs(t, "2 m sea ice on sea water, 300 kHz, median and 5–95 % | deviation of thickness = 0.25 m | deviation of thickness = 0.5 m", legendText(f))
}

package stdlib

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"
)

func TestLinkAgainstTheReference(t *testing.T) {
	// Rows of iterated.csv and links.csv, from the 28-digit reference fock.py.
	ice := Link{Freq: 500 * KHz, Ground: seaIceOf(3)}
	iterated := ice
	iterated.Iterate = true
	horizontal := Link{Freq: 13080, Ground: Stack(Layer(Medium(4.405, 5.745e-6), 0.3382), Seawater), Polarization: Horizontal}
	record(t)
	for _, c := range []struct{ got, want float64 }{
		{ice.PathLoss(1000 * Km), 76.150554},
		{ice.BasicLoss(1000 * Km), 76.150554 + 6.020600},
		{iterated.PathLoss(1000 * Km), 76.156412},
		{horizontal.PathLoss(13400), 154.780374},
	} {
		if !(math.Abs(c.got-c.want) < 1e-3) {
			t.Errorf("got %.6f dB, want %.6f", c.got, c.want)
		}
	}
	if got, want := horizontal.W(13400), 6.468343603630542e-08+1.745287515569858e-08i; !(cmplx.Abs(got/want-1) < 1e-7) {
		t.Errorf("W is %v, want %v", got, want)
	}
	if got, want := Attenuation(ice.X(300*Km), ice.Q()), ice.W(300*Km); !(cmplx.Abs(got/want-1) < 1e-12) {
		t.Errorf("the dimensionless W is %v, but the link's is %v", got, want)
	}
	// A short monopole gives 300 mV/m at 1 km for 1 kW, and twice that for 4 kW.
	if got := (Link{Freq: MHz, Ground: Medium(1, 1e9), Power: 4e3}).Field(Km); !(math.Abs(got-20*math.Log10(600e3)) < 0.01) {
		t.Errorf("the field is %.3f dB(µV/m)", got)
	}
}

func TestPath(t *testing.T) {
	r := record(t)
	// A row of mixed.csv, from the mode matching in fock.py.
	link := Link{Freq: 300 * KHz, Ground: Path(Section(seaIceOf(2), 183*Km), Seawater)}
	if got, want := link.W(502*Km), 0.280483-0.576753i; !(cmplx.Abs(got/want-1) < 1e-3) {
		t.Errorf("W is %v, want %v", got, want)
	}
	// Millington's rule from uniform grounds, with sections of 183 and 319 km.
	ice, sea := Link{Freq: link.Freq, Ground: seaIceOf(2)}.Field, Link{Freq: link.Freq, Ground: Seawater}.Field
	out, back := ice(183*Km)-sea(183*Km)+sea(502*Km), sea(319*Km)-ice(319*Km)+ice(502*Km)
	link.Method = Millington
	if got, want := link.Field(502*Km), (out+back)/2; !(math.Abs(got-want) < 1e-9) {
		t.Errorf("the rule gives %v, want %v", got, want)
	}

	// An interrupted set-up must leave nothing behind.
	for i := range heavyLinks {
		heavyLinks[i].Store(nil) // a repeated run would find the link ready
	}
	link = Link{Freq: 400 * KHz, Ground: link.Ground}
	r.interrupt()
	if err := faultOf(func() { link.W(502 * Km) }); !errors.Is(err, context.Canceled) {
		t.Errorf("an interrupt gave %v", err)
	}
	record(t)
	if got, want := link.at(502*Km), must(must(link.forSolver().Prepare()).At(502*Km)); got != want {
		t.Errorf("after an interrupt: got %v, want %v", got, want)
	}
}

func TestCurvesAndMapsAgreeWithPoints(t *testing.T) {
	r := record(t)
	link := Link{Freq: 700 * KHz, Ground: seaIceOf(3), RxHeight: 10, Power: 50}
	ds, freqs := LogSpace(Km, 2000*Km, 300), []float64{200 * KHz, link.Freq}
	loss, basic, field, grid := link.Curve(ds), link.BasicLossCurve(ds), link.FieldCurve(ds), link.LossMap(freqs, ds)
	for i, d := range ds {
		if loss.X[i] != d || loss.Y[i] != link.PathLoss(d) || grid.Z[1][i] != loss.Y[i] ||
			!(math.Abs(basic.Y[i]-link.BasicLoss(d)) < 1e-11 && math.Abs(field.Y[i]-link.Field(d)) < 1e-11) {
			t.Fatalf("at %g m: %v, %v, %v, %v", d, loss.Y[i], basic.Y[i], field.Y[i], grid.Z[1][i])
		}
	}
	if got := link.FreqCurve(freqs, ds[7]); !slices.Equal(got.Y, []float64{grid.Z[0][7], grid.Z[1][7]}) {
		t.Error(got)
	}
	if want := "3 m sea ice on sea water, 700 kHz, antennas at 0 m and 10 m"; loss.Label != want || field.Label != want+", 50 W" {
		t.Errorf("labels: %q, %q", loss.Label, field.Label)
	}
	if r.progress[1] == 0 {
		t.Error("no progress was reported")
	}
	r.interrupt()
	for _, long := range []func(){func() { link.Curve(ds) }, func() { link.LossMap(freqs, ds) }} {
		if err := faultOf(long); !errors.Is(err, context.Canceled) {
			t.Errorf("an interrupt gave %v", err)
		}
	}
}

func TestWarningsReachEachSession(t *testing.T) {
	link := Link{Freq: 20 * KHz, Ground: seaIceOf(3), TxHeight: 500}
	want := []string{"near field", "steep angle", "table of sea ice"}
	// All but the first find the link in the cache.
	for i, use := range []func(){
		func() { link.PathLoss(Km) }, func() { link.PathLoss(Km) }, func() { link.Field(Km) },
		func() { link.Curve([]float64{500 * Km, Km}) }, func() { link.FreqCurve([]float64{MHz, link.Freq}, Km) },
	} {
		r := record(t)
		use()
		if got := slices.Sorted(maps.Keys(r.warnings)); !slices.Equal(got, want) {
			t.Errorf("use %d warned of %q, want %q", i, got, want)
		}
	}
	r := record(t)
	Link{Freq: MHz, Ground: seaIceOf(3)}.Curve(LogSpace(Km, 2000*Km, 10))
	if len(r.warnings) > 0 {
		t.Errorf("an ordinary link warned %q", r.warnings)
	}
}

func TestModes(t *testing.T) {
	link := Link{Freq: MHz, Ground: seaIceOf(3)}
	modes := link.Modes(40)
	trapped := slices.DeleteFunc(slices.Clone(modes), func(m Mode) bool { return !m.Trapped })
	if q := link.Q(); len(trapped) != 1 || cmplx.Abs(trapped[0].Root-q*q) > 0.5 || !slices.Equal(modes.Roots(), Roots(q, 40)) {
		t.Fatalf("q = %v:\n%v", q, modes)
	}
	if strings.Count(modes.String(), "trapped") != 1 || !strings.Contains(modes.Display().HTML, "dB/km") {
		t.Error(modes)
	}
	// Far away one mode is left, so the loss grows at its rate, and as the root of distance.
	sea := Link{Freq: 10 * MHz, Ground: Seawater}
	rate := (sea.PathLoss(4000*Km) - sea.PathLoss(2000*Km) - 10*math.Log10(2)) / (2000 * Km)
	if first := sea.Modes(1)[0]; first.Trapped || math.Abs(first.Attenuation/rate-1) > 1e-6 {
		t.Errorf("the first mode is %+v, but the loss grows by %g dB/m", first, rate)
	}
}

func TestReportChoiceNamesItsMethod(t *testing.T) {
	record(t)
	// The report's Fig. B2: the switches are at x = 0.2 and |q| = 1.
	for _, c := range []struct {
		ground Ground
		d      float64
		want   Method
	}{{Seawater, 10 * Km, PowerSeries}, {DryGround, 10 * Km, SmallCurvature}, {Seawater, 500 * Km, ResidueSeries}} {
		link := Link{Freq: MHz, Ground: c.ground, Method: ReportChoice}
		chosen := link
		chosen.Method = c.want
		if got := link.MethodAt(c.d); !strings.Contains(got, c.want.String()) || link.W(c.d) != chosen.W(c.d) {
			t.Errorf("%v at %g m: %s gives %v, but %v gives %v", c.ground, c.d, got, link.W(c.d), c.want, chosen.W(c.d))
		}
	}
}

func TestLinkDisplay(t *testing.T) {
	// Δ = √(n² − 1)/n², with n² = 80 − 71900i.
	text := Link{Freq: MHz, Ground: Path(Section(Seawater, Km), Land)}.Display().Text
	for _, want := range []string{"1 MHz", "8504 km", "1 kW", "(0.0037294 at 45.0°)", "at -45.0°)", "first section"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if text := (Link{Ground: Land}).Display().Text; !strings.Contains(text, "not set") {
		t.Error(text)
	}
}

// TestCacheIsNeverStale draws links from so few values that most differ in one field only.
func TestCacheIsNeverStale(t *testing.T) {
	record(t)
	table := func(epsR float64) Ground { return Tabulated([]float64{MHz}, []float64{epsR}, []float64{1e-3}) }
	grounds := []func() Ground{
		func() Ground { return Medium(15, 0.005) }, func() Ground { return Medium(15, 0.006) },
		func() Ground { return table(6) }, func() Ground { return table(7) },
		func() Ground { return seaIceOf(2) }, func() Ground { return seaIceOf(3) },
		func() Ground { return Stack(Layer(Land, 1), Layer(SeaIce, 2), Seawater) },
		func() Ground { return Stack(Layer(SeaIce, 2), Layer(Land, 1), Seawater) },
	}
	rapid.Check(t, func(t *rapid.T) {
		either := func(a, b float64) float64 { return rapid.SampledFrom([]float64{a, b}).Draw(t, "value") }
		for range 10 {
			// Heights of 30 and 0 m hash as 0 and 10 m do.
			link := Link{
				Freq: either(MHz, 2*MHz), Ground: rapid.SampledFrom(grounds).Draw(t, "ground")(),
				TxHeight: either(0, 30), RxHeight: either(0, 10), EarthRadius: either(0, 7e6), Power: either(0, 1),
				Polarization: Polarization(either(0, 1)),
			}
			if got, want := link.at(200*Km), must(must(link.forSolver().Prepare()).At(200*Km)); got != want {
				t.Fatalf("%v: got %v, want %v", link, got, want)
			}
		}
	})
}

func TestCacheKeepsTheSetUp(t *testing.T) {
	link := Link{Freq: 321 * KHz, Ground: seaIceOf(3)}
	first := link.prepared()
	if rebuilt := (Link{Freq: 321 * KHz, Ground: seaIceOf(3)}); rebuilt.prepared() != first || link.prepared() != first {
		t.Error("the same link was prepared again")
	}
	if n := testing.AllocsPerRun(100, func() { link.PathLoss(500 * Km) }); n != 0 {
		t.Errorf("PathLoss allocates %v times", n)
	}
}

func TestCacheKeepsFewLongPaths(t *testing.T) {
	long := Path(slices.Repeat([]Ground{Section(Land, 100)}, keptSections/3)...)
	for _, f := range LinSpace(MHz, 2*MHz, 10) {
		Link{Freq: f, Ground: long}.prepared()
	}
	kept := 0
	for i := range heavyLinks {
		if e := heavyLinks[i].Load(); e != nil && e.link.Ground == long {
			kept++
		}
	}
	if kept < 1 || kept > 3 {
		t.Errorf("%d set-ups are kept, want 1 to 3", kept)
	}
}

func TestLinksInGoroutines(t *testing.T) {
	freqs := LinSpace(MHz, 2*MHz, 600) // more than the cache holds
	want := Link{Ground: Land}.FreqCurve(freqs, 500*Km)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for i, f := range freqs {
				if got := (Link{Freq: f, Ground: Land}).PathLoss(500 * Km); got != want.Y[i] {
					t.Errorf("at %g Hz: got %v, want %v", f, got, want.Y[i])
				}
			}
		})
	}
	group.Wait()
}

// BenchmarkPathLoss sets the vocabulary beside the solver alone; the difference is the cost of
// the cache and the warnings.
func BenchmarkPathLoss(b *testing.B) {
	const d = 500 * Km
	fresh := func(i int) Link { return Link{Freq: MHz + float64(i), Ground: Medium(15, 0.005)} }
	b.Run("new link/vocabulary", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			fresh(i).PathLoss(d)
		}
	})
	b.Run("new link/solver", func(b *testing.B) {
		link := fresh(0).forSolver()
		for ; b.Loop(); link.Freq++ {
			must(must(link.Prepare()).PathLoss(d))
		}
	})
	link := fresh(0)
	b.Run("same link/vocabulary", func(b *testing.B) {
		for b.Loop() {
			link.PathLoss(d)
		}
	})
	b.Run("same link/solver", func(b *testing.B) {
		for p := link.prepared(); b.Loop(); {
			must(p.PathLoss(d))
		}
	})
}

package design

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

// beyondFock has a link for each surface, air and method that adds waves of its own, and a distance at which
// they matter.
func beyondFock() map[string]trip {
	rough := solver.Seawater
	rough.Waves.Wind = 12
	hills := func(ground solver.Ground) solver.Terrain {
		return solver.Terrain{Ground: ground, Distances: []float64{1e3, 2e3, 2.6e3, 4e3, 5e3, 6e3}, Heights: []float64{300, 520, 400, 600, 380, 350}}
	}
	glacier := solver.Stack{Layers: []solver.Layer{{Material: solver.ColdFreshIce, Thickness: 40}}, Substrate: solver.Land}
	return map[string]trip{
		"rough sea":       {solver.Link{Freq: 12e6, Ground: rough}, 150e3},
		"rough path":      {solver.Link{Freq: 8e6, Ground: solver.Path{{Ground: solver.Stack{Substrate: rough}, Length: 20e3}, {Ground: soil(0.01)}}}, 40e3},
		"hills":           {solver.Link{Freq: 6e6, Ground: hills(solver.WetGround)}, 9e3},
		"icy hills":       {solver.Link{Freq: 2e6, Ground: hills(onSea(solver.SeaIce, 3))}, 9e3},
		"guided waves":    {solver.Link{Freq: 5e6, Ground: glacier, Method: solver.Maxwell}, 3e3},
		"lateral wave":    {solver.Link{Freq: 3e6, Ground: solver.Material{EpsR: 9, Sigma: 2e-5}, Polarization: solver.Horizontal, Method: solver.Maxwell}, 1.5e3},
		"aircraft in air": {solver.Link{Freq: 10e6, Ground: solver.Seawater, TxHeight: 20, RxHeight: 3e3, Atmosphere: solver.StandardAtmosphere}, 400e3},
		"steep rays":      {solver.Link{Freq: 10e6, Ground: solver.Land, TxHeight: 200, RxHeight: 40, Method: solver.Maxwell}, 2e3},
	}
}

type trip struct {
	link solver.Link
	d    float64
}

// The reference is a scan so dense that its phase can be unwrapped from one point to the next.
func TestSearchesInDistanceBeyondFock(t *testing.T) {
	for name, c := range beyondFock() {
		t.Run(name, func(t *testing.T) {
			p := must(c.link.Prepare())
			from := max(20, must(newRoute(c.link, c.d)).steepUpTo())
			if c.link.Method == solver.Maxwell {
				from = 2
			}
			ds := logSpace(from, c.d, 1000**effort)
			var losses []float64
			want, resolved := bruteTurn(func(d float64) complex128 {
				point := must(p.At(d))
				losses = append(losses, point.PathLoss)
				return point.LogW
			}, ds)
			phases := must(Phases(background, p, []float64{from, c.d}))
			if !resolved {
				t.Fatal("the scan is too coarse")
			}
			near(t, "phase", phases[1]-phases[0], want, 1e-6)

			level := losses[len(losses)*9/10] + 0.01
			cover := must(Cover(background, p, level))
			for i, d := range ds {
				inGap := slices.ContainsFunc(cover.Gaps, func(g Gap) bool { return g.From < d && d < g.To })
				if covered := d <= cover.Range && !inGap; d > c.link.TxHeight+c.link.RxHeight && covered != (losses[i] <= level) {
					t.Fatalf("the loss is %g dB at %g m, but within %g dB the coverage is %+v", losses[i], d, level, cover)
				}
			}
		})
	}
}

// Behind a hill on land the field is weak, and it recovers over the sea far beyond.
func TestCoverageOverTerrainFindsALateRecovery(t *testing.T) {
	coast := solver.Path{{Ground: soil(1e-4), Length: 300e3}, {Ground: solver.Stack{Substrate: solver.Seawater}}}
	link := solver.Link{Freq: 2e6, Ground: solver.Terrain{Ground: coast, Distances: []float64{1e3, 2e3, 3e3}, Heights: []float64{0, 50, 0}}}
	cover := must(Cover(background, must(link.Prepare()), lossAt(link, 600e3)))
	if near(t, "range", cover.Range, 600e3, 1); len(cover.Gaps) != 1 {
		t.Errorf("got %+v, want one gap before the coast", cover)
	}
}

func TestSearchesInFrequencyBeyondFock(t *testing.T) {
	for name, c := range beyondFock() {
		t.Run(name, func(t *testing.T) {
			low, high := c.link.Freq, 1.1*c.link.Freq
			logW := func(freq float64) complex128 { return must(must(tuned(c.link, freq).Prepare()).At(c.d)).LogW }
			least := math.Inf(1)
			want, resolved := bruteTurn(func(freq float64) complex128 {
				w := logW(freq)
				least = min(least, 20/math.Ln10*(math.Log(vacuum.Wavenumber(freq)*c.d)-real(w)))
				return w
			}, logSpace(low, high, 60**effort))
			phases := quiet(PhasesOverFrequency(background, c.link, []float64{low, high}, c.d))
			if !resolved {
				t.Fatal("the scan is too coarse")
			}
			near(t, "phase", phases[1]-phases[0], want, 1e-6)
			if best := quiet(BestFrequencies(background, c.link, c.d, low, high, nil))[0]; best.PathLoss > least+1e-3 {
				t.Errorf("the scan finds %g dB, which beats %+v", least, best)
			}

			step := 5e-5 * low
			slope := ExcessDelay(math.Remainder(imag(logW(low+step)-logW(low-step)), 2*math.Pi), 2*step)
			near(t, "group delay", must(GroupDelays(background, c.link, []float64{c.d}))[0], slope, 2e-3*math.Abs(slope))
		})
	}
}

// Far from the transmitter, the near field has left no whole turn behind.
func TestMaxwellsPhaseTendsToFocks(t *testing.T) {
	for _, link := range []solver.Link{
		{Freq: 1e5, Ground: solver.Seawater}, {Freq: 1e6, Ground: solver.Land}, overIce(5e5, 3),
		{Freq: 30e6, Ground: solver.WetGround, Polarization: solver.Horizontal, TxHeight: 5, RxHeight: 20},
	} {
		fock := phaseAt(link, 200e3)
		link.Method = solver.Maxwell
		near(t, fmt.Sprintf("phase of %+v", link), phaseAt(link, 200e3), fock, 0.05)
	}
	// Over perfect ground a monopole's W is 1 + 1/ikd + 1/(ikd)².
	link, kd := solver.Link{Freq: 1e5, Ground: solver.Material{EpsR: 1, Sigma: 1e7}, Method: solver.Maxwell}, 0.1
	near(t, "phase in the near field", phaseAt(link, kd/vacuum.Wavenumber(link.Freq)), math.Atan2(-1/kd, 1-1/(kd*kd)), 1e-3)
}

// Air of 315 N-units delays a wave by 1.05 µs in 1,000 km. If it thins slowly with height, an effective radius
// stands for the rest of what it does.
func TestEvenAirOnlyDelays(t *testing.T) {
	const d, lag = 1000e3, 315e-6 * 1000e3 / vacuum.C
	for _, vacant := range []solver.Link{
		{Freq: 30e6, Ground: solver.Seawater},
		{Freq: 1e6, Ground: onSea(solver.SeaIce, 5), RxHeight: 500},
		{Freq: 2e6, Ground: radial(0.01, 4)},
		{Freq: 2e6, Ground: radial(0.01, 4), Method: solver.Millington},
	} {
		filled := vacant
		vacant.EarthRadius, filled.Atmosphere = 6371e3/(1-6371e3*315e-6/1e5), solver.Atmosphere{Refractivity: 315, ScaleHeight: 1e5}
		delays := func(link solver.Link) []float64 {
			freq := 1.02 * link.Freq
			return []float64{
				ExcessDelay(phaseAt(link, d), link.Freq),
				ExcessDelay(quiet(PhasesOverFrequency(background, link, []float64{freq}, d))[0], freq),
				must(GroupDelays(background, link, []float64{d}))[0],
			}
		}
		without := delays(vacant)
		for i, with := range delays(filled) {
			near(t, fmt.Sprintf("delay %d of %+v", i, filled), with-without[i], lag, 0.002*lag)
		}
	}
}

// Seen from below, an aircraft's phase is that of the straight ray through the air.
func TestPhaseOfASteepRayThroughAir(t *testing.T) {
	const d, h = 10e3, 10e3
	link := solver.Link{Freq: 100e6, Ground: solver.Seawater, RxHeight: h, EarthRadius: 6371e3}
	vacant := phaseAt(link, d)
	link.Atmosphere = solver.StandardAtmosphere
	mean := 315e-6 * 7350 / h * (1 - math.Exp(-h/7350))
	near(t, "phase", phaseAt(link, d)-vacant, -vacuum.Wavenumber(link.Freq)*mean*d, 0.05)
}

// On a plane slope, the phase between masts is that over level ground, less the longer way up the slope.
func TestPhaseBetweenMastsOnASlope(t *testing.T) {
	const slope, d, tx, rx = 0.1, 2e3, 400.0, 30.0
	level := solver.Link{Freq: 30e6, Ground: solver.Land, TxHeight: tx, RxHeight: rx, EarthRadius: 1e12}
	tilted := level
	tilted.Ground = solver.Terrain{Ground: solver.Land, Distances: []float64{0, 2 * d}, Heights: []float64{0, 2 * d * slope}}
	longer := slope*slope*d/2 + slope*(rx-tx)
	near(t, "phase", phaseAt(tilted, d)-phaseAt(level, d), -vacuum.Wavenumber(level.Freq)*longer, 1e-3)
}

func TestFitAndSpreadKeepTheRestOfTheLink(t *testing.T) {
	rough := solver.Seawater
	rough.Waves.Wind = 12
	for name, over := range map[string]func(solver.Stack) solver.Link{
		"rough sea": func(s solver.Stack) solver.Link {
			return solver.Link{Freq: 5e6, Ground: solver.Path{{Ground: s, Length: 2e3}, {Ground: solver.Stack{Substrate: rough}}}}
		},
		"terrain": func(s solver.Stack) solver.Link {
			return solver.Link{Freq: 1e6, Ground: solver.Terrain{Ground: s, Distances: []float64{2e3, 3e3}, Heights: []float64{0, 200}}}
		},
		"atmosphere": func(s solver.Stack) solver.Link {
			return solver.Link{Freq: 5e6, Ground: s, Atmosphere: solver.StandardAtmosphere}
		},
		"Maxwell": func(s solver.Stack) solver.Link { return solver.Link{Freq: 5e6, Ground: s, Method: solver.Maxwell} },
	} {
		t.Run(name, func(t *testing.T) {
			const d = 5e3
			truth := over(soil(8e-3))
			best := must(Invert(background, over(soil(1e-3)), measure(truth, 0.2, d).data, Search{MinSigma: 4e-3, MaxSigma: 2e-2})).Solutions[0]
			near(t, "σ", best.Sigma.Value, 8e-3, 1e-6)
			fitted := truth
			fitted.Ground = best.Ground
			near(t, "loss over the fitted ground", lossAt(fitted, 2*d), lossAt(truth, 2*d), 1e-3)

			median := quiet(Spread(background, over(onSea(solver.SeaIce, 1)), []float64{d}, Uncertainty{Thickness: 0.01, Draws: 11}, 50))
			near(t, "median", median[0][0], lossAt(over(onSea(solver.SeaIce, 1)), d), 0.05)
		})
	}
}

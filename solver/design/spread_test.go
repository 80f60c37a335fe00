package design

import (
	"context"
	"errors"
	"reflect"
	"runtime"
	"testing"
	"time"

	"groundwave/solver"
)

// Where the loss is monotonic in the one uncertain quantity, its percentiles are the losses at that
// quantity's percentiles: the 5th and 95th are 1.64485 standard deviations out.
func TestSpreadFollowsItsDistributions(t *testing.T) {
	const z, d = 1.64485, 500e3
	link := overIce(300e3, 3)
	bands := quiet(Spread(background, link, []float64{d}, Uncertainty{Thickness: 0.5}, 5, 50, 95))
	for i, h := range []float64{3 + 0.5*z, 3, 3 - 0.5*z} {
		near(t, "loss", bands[i][0], lossAt(overIce(300e3, h), d), 0.01)
	}
	bands = quiet(Spread(background, link, []float64{d}, Uncertainty{SigmaFactor: 1.2}, 5, 95))
	for i, factor := range []float64{1.34971, 1 / 1.34971} { // 1.2^z; saltier ice is less lossy here
		ice := solver.Material{EpsR: 13, Sigma: 0.000333 * factor}
		near(t, "loss", bands[i][0], lossAt(solver.Link{Freq: 300e3, Ground: onSea(ice, 3)}, d), 0.002)
	}
}

func TestSpreadOfABareMaterial(t *testing.T) {
	soil := func(sigma float64) solver.Link {
		return solver.Link{Freq: 1e6, Ground: solver.Material{EpsR: 15, Sigma: sigma}}
	}
	bands := quiet(Spread(background, soil(0.01), []float64{50e3}, Uncertainty{SigmaFactor: 2}, 15.866, 84.134))
	near(t, "loss", bands[0][0], lossAt(soil(0.02), 50e3), 0.02)
	near(t, "loss", bands[1][0], lossAt(soil(0.005), 50e3), 0.02)
}

func TestSpreadCountsNegativeDrawsAsOpenWater(t *testing.T) {
	bands := quiet(Spread(background, overIce(300e3, 0.1), []float64{500e3}, Uncertainty{Thickness: 1}, 90))
	near(t, "loss", bands[0][0], lossAt(solver.Link{Freq: 300e3, Ground: solver.Seawater}, 500e3), 1e-9)
}

func TestSpreadDependsOnTheSeedAndNotTheCores(t *testing.T) {
	link := overIce(1e6, 3)
	spread := func(cores int, seed uint64) [][]float64 {
		return onCores(cores, func() [][]float64 {
			u := Uncertainty{Thickness: 0.5, SigmaFactor: 2, Draws: 200, Seed: seed}
			return quiet(Spread(background, link, logSpace(1e3, 2e6, 50), u, 0, 5, 50, 100))
		})
	}
	if !reflect.DeepEqual(spread(1, 7), spread(4, 7)) {
		t.Error("one core and four differ")
	}
	if reflect.DeepEqual(spread(1, 7), spread(1, 8)) {
		t.Error("two seeds agree")
	}
	if solver.SeaIce.Table[0].Sigma != 0.000333 || !reflect.DeepEqual(link, overIce(1e6, 3)) {
		t.Error("the link's ground was changed")
	}
}

func TestSpreadStopsWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	reached := 0
	ctx = solver.WithProgress(ctx, func(done, _ int) { reached = done; cancel() })
	err := quietFailure(Spread(ctx, overIce(1e6, 3), []float64{1e5}, Uncertainty{Thickness: 1, Draws: 100_000}, 50))
	if !errors.Is(err, context.Canceled) || reached > 1000 {
		t.Errorf("got %v after %d draws", err, reached)
	}
}

func TestSheet(t *testing.T) {
	snowy := func(snow, ice, sigma float64) solver.Stack {
		return solver.Stack{Substrate: solver.Seawater, Layers: []solver.Layer{
			{Material: solver.FreshIce, Thickness: snow}, {Material: solver.Material{EpsR: 6, Sigma: sigma}, Thickness: ice}}}
	}
	open := solver.Stack{Substrate: solver.Seawater}
	floes := func(a, b float64) solver.Path {
		return solver.Path{{Ground: snowy(1, a, 1), Length: 3e3}, {Ground: open, Length: 9e3}, {Ground: snowy(1, b, 1), Length: 1e3}}
	}
	for name, c := range map[string][2]solver.Ground{
		"all layers":   {must(newSheet(must(layoutOf(snowy(1, 3, 1))), 0)).with(2, 1), snowy(0.5, 1.5, 1)},
		"second layer": {must(newSheet(must(layoutOf(snowy(1, 3, 1))), 2)).with(6, 2), snowy(1, 6, 2)},
		"no thickness": {must(newSheet(must(layoutOf(snowy(0, 0, 1))), 0)).with(2, 1), snowy(1, 1, 1)},
		"a path":       {must(newSheet(must(layoutOf(floes(1, 5))), 2)).with(4, 1), floes(2, 10)},
	} {
		if !reflect.DeepEqual(c[0], c[1]) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}

func TestSpreadRefusals(t *testing.T) {
	spread := func(link solver.Link, u Uncertainty) error {
		return quietFailure(Spread(background, link, logSpace(1e3, 1e6, 100), u, 50))
	}
	ice := overIce(1e6, 3)
	expectErrors(t, map[string]error{
		"nothing is uncertain":          spread(ice, Uncertainty{}),
		"Thickness is -1":               spread(ice, Uncertainty{Thickness: -1}),
		"SigmaFactor is 0.3":            spread(ice, Uncertainty{SigmaFactor: 0.3}),
		"Draws is -5":                   spread(ice, Uncertainty{Thickness: 1, Draws: -5}),
		"Draws × distances is 90000000": spread(ice, Uncertainty{Thickness: 1, Draws: 900_000}),
		"Layer is 2":                    spread(ice, Uncertainty{Thickness: 1, Layer: 2}),
		"no layer to vary":              spread(solver.Link{Freq: 1e6, Ground: solver.Land}, Uncertainty{Thickness: 1}),
		"percentile is 101":             quietFailure(Spread(background, ice, []float64{1e3}, Uncertainty{Thickness: 1}, 101)),
	})
}

// BenchmarkSpread times 1,000 grounds at 400 distances, on one core and on all.
func BenchmarkSpread(b *testing.B) {
	link, ds := overIce(500e3, 3), logSpace(1e3, 2e6, 1000)
	seconds := func(cores int) float64 {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		start := time.Now()
		quiet(Spread(background, link, ds, Uncertainty{Thickness: 0.5, SigmaFactor: 1.5}, 5, 50, 95))
		return time.Since(start).Seconds()
	}
	var one, all float64
	for b.Loop() {
		one += seconds(1)
		all += seconds(runtime.NumCPU())
	}
	b.ReportMetric(one/all, "speed-up")
}

package solver

import (
	"slices"
	"strings"
	"testing"
)

func roughWater(water Material, waves Waves) Material {
	water.Waves = waves
	return water
}

// Both tables come from testdata/rough.py, a slow quadrature that was checked against exact gratings.
// The second has seas drawn at random, from a breeze to a hurricane.
func TestRoughSeaMatchesTheReference(t *testing.T) {
	worst := 0.0
	for _, r := range append(readTable(t, "testdata/rough.csv"), readTable(t, "testdata/rough-random.csv")...) {
		waves := Waves{Wind: r.number("wind_m_s"), Direction: r.number("direction_deg")}
		if r.cells["spectrum"] == "phillips" {
			waves.Spectrum = Phillips
		}
		link := Link{Freq: r.number("freq_hz"), Ground: roughWater(r.stack(r.cells["ground"]).Substrate, waves)}
		miss := relativeError(prepare(t, link).Delta(), r.complex("delta"))
		if worst = max(worst, miss); !(miss < 1e-5) {
			t.Errorf("%v: Δ is %.1e off", r.cells, miss)
		}
		roughness := r.number("k_sigma")
		if warned := hasTopic(prepare(t, link).Warnings(1e5, 1e5), "high sea"); warned != (roughness > highSea) {
			t.Errorf("%v: warned is %v", r.cells, warned)
		}
	}
	t.Logf("worst %.1e", worst)
}

func hasTopic(list []Warning, topic string) bool {
	return slices.ContainsFunc(list, func(w Warning) bool { return w.Topic == topic })
}

func TestNoWindIsTheSmoothSea(t *testing.T) {
	smooth := pointAt(t, Link{Freq: 1e7, Ground: Seawater}, 1e5)
	for _, waves := range []Waves{{Direction: 30}, {Spectrum: Phillips}, {Wind: 1e-3}, {Wind: 1e-200}} {
		if got := pointAt(t, Link{Freq: 1e7, Ground: roughWater(Seawater, waves)}, 1e5); got != smooth {
			t.Errorf("%+v gives %v, want %v", waves, got, smooth)
		}
	}
}

func TestRoughSeaIsASectionLikeAnyOther(t *testing.T) {
	sea := roughWater(Seawater, Waves{Wind: 15})
	out := pointAt(t, Link{Freq: 1e7, Ground: Path{section(Seawater, 4e4), section(sea, 6e4)}}, 1e5)
	back := pointAt(t, Link{Freq: 1e7, Ground: Path{section(sea, 6e4), section(Seawater, 4e4)}}, 1e5)
	if miss := relativeError(out.W, back.W); miss > 1e-6 {
		t.Errorf("reciprocity fails by %.1e", miss)
	}
	calm, storm := pointAt(t, Link{Freq: 1e7, Ground: Seawater}, 1e5), pointAt(t, Link{Freq: 1e7, Ground: sea}, 1e5)
	if !(calm.PathLoss+1 < out.PathLoss && out.PathLoss < storm.PathLoss-1) {
		t.Errorf("the path's %.2f dB is not between %.2f and %.2f", out.PathLoss, calm.PathLoss, storm.PathLoss)
	}
}

func TestWavesOnIceWarn(t *testing.T) {
	for want, water := range map[bool]Material{true: SeaIce, false: {EpsR: 80, Sigma: 3e-3}} {
		p := prepare(t, Link{Freq: 1e7, Ground: roughWater(water, Waves{Wind: 5})})
		if warnings := p.Warnings(1e4, 1e4); hasTopic(warnings, "waves without water") != want {
			t.Errorf("%+v: warnings %v", water, warnings)
		}
	}
}

func TestBadSeasAreRefused(t *testing.T) {
	sea := roughWater(Seawater, Waves{Wind: 10})
	for want, link := range map[string]Link{
		"vertical polarization only": {Ground: Path{section(Land, 1e3), section(sea, 1e3)}, Polarization: Horizontal},
		"go with a rough sea":        {Ground: sea, Iterate: true},
		"cannot lie under layers":    {Ground: Stack{[]Layer{{SeaIce, 1}}, sea}},
		"the material of a layer":    {Ground: Stack{[]Layer{{sea, 1}}, Land}},
		"the wind is -1 m/s":         {Ground: roughWater(Seawater, Waves{Wind: -1})},
		"direction is 400°":          {Ground: roughWater(Seawater, Waves{Wind: 1, Direction: 400})},
		"the spectrum is 2":          {Ground: roughWater(Seawater, Waves{Wind: 1, Spectrum: 2})},
	} {
		link.Freq = 1e7
		if _, err := link.Prepare(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func BenchmarkRoughSea(b *testing.B) {
	link := Link{Freq: 1e7, Ground: roughWater(Seawater, Waves{Wind: 10})}
	for b.Loop() {
		prepare(b, link)
	}
}

package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"

	"groundwave/solver/internal/vacuum"
)

// terrain reads the columns sections and profile, "distance:height|…".
func (r row) terrain() (t Terrain, length float64) {
	t.Ground, length = r.path()
	for sample := range strings.SplitSeq(r.cells["profile"], "|") {
		d, h, _ := strings.Cut(sample, ":")
		t.Distances, t.Heights = append(t.Distances, r.parse(d)), append(t.Heights, r.parse(h))
	}
	return t, length
}

// The tables come from testdata/terrain.py, by Hufford's integral equation.
func TestTerrainTables(t *testing.T) {
	for _, name := range []string{"terrain.csv", "terrain-random.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-3)
			for _, r := range readTable(t, "testdata/"+name) {
				ground, d := r.terrain()
				link := Link{Freq: r.number("freq_hz"), Ground: ground}
				if r.cells["polarization"] == "H" {
					link.Polarization = Horizontal
				}
				errors.check(r, relativeError(pointAt(t, link, d).W, r.complex("w")))
			}
		})
	}
}

// hills is rolling land, sampled every 100 m, with slopes of up to 0.2.
func hills(samples int) Terrain {
	random := rand.New(rand.NewPCG(5, 6))
	t := Terrain{Ground: Land}
	for i := range samples {
		at := float64(i)
		t.Distances = append(t.Distances, 100*at)
		t.Heights = append(t.Heights, 400+300*math.Sin(at/60)+80*math.Sin(at/9)+6*random.Float64())
	}
	return t
}

// reversed returns a terrain as it is seen from distance d, where its samples and its path end.
func reversed(t Terrain, d float64) Terrain {
	back := Terrain{Ground: t.Ground}
	if path, ok := t.Ground.(Path); ok {
		path = slices.Clone(path)
		slices.Reverse(path)
		back.Ground = path
	}
	for i, at := range slices.Backward(t.Distances) {
		back.Distances, back.Heights = append(back.Distances, d-at), append(back.Heights, t.Heights[i])
	}
	return back
}

func TestTerrainIsReciprocal(t *testing.T) {
	coast := Path{section(Land, 9e3), {iceOnSea(2), 14e3}, section(DryGround, 7e3)}
	island := Terrain{coast, []float64{0, 4e3, 9e3, 23e3, 23.2e3, 27e3, 30e3}, []float64{200, 650, 0, 0, 50, 400, 150}}
	ranges := Terrain{Land, []float64{0, 5e4, 6e4, 7e4, 6e5, 6.05e5, 6.1e5, 1.2e6}, []float64{0, 0, 1200, 0, 0, 900, 0, 0}}
	for _, c := range []struct {
		link Link
		loss float64 // at least, dB
	}{
		{Link{Freq: 2e5, Ground: island}, 0},
		{Link{Freq: 2e6, Ground: island, TxHeight: 60, RxHeight: 5}, 0},
		{Link{Freq: 1e7, Ground: island, TxHeight: 15, Polarization: Horizontal}, 0},
		{Link{Freq: 1e6, Ground: hills(150), RxHeight: 20}, 0},
		{Link{Freq: 1e7, Ground: ranges, Polarization: Horizontal}, 400}, // deep shadow
	} {
		ground := c.link.Ground.(Terrain)
		d := ground.Distances[len(ground.Distances)-1]
		back := c.link
		back.Ground, back.TxHeight, back.RxHeight = reversed(ground, d), c.link.RxHeight, c.link.TxHeight
		there, here := pointAt(t, c.link, d), pointAt(t, back, d)
		if err := relativeError(there.W, here.W); !(err < 1e-4) || there.PathLoss < c.loss {
			t.Errorf("%+v one way and %+v the other, %.2g apart", there, here, err)
		}
	}
}

// A bump of a micrometre has the path marched, where the level one has its modes matched.
func TestLevelTerrainIsThePath(t *testing.T) {
	path := Path{section(Land, 20e3), {iceOnSea(3), 60e3}, section(Seawater, 1)}
	for _, link := range []Link{{Freq: 1e6}, {Freq: 3e6, TxHeight: 40, RxHeight: 200}, {Freq: 1e7, RxHeight: 10, Polarization: Horizontal}} {
		over := func(g Ground) *Propagation { link.Ground = g; return prepare(t, link) }
		plain, level := over(path), over(Terrain{path, []float64{0, 1e5}, []float64{0, 0}})
		bumped := over(Terrain{path, []float64{3e3, 4e3, 5e3}, []float64{0, 1e-6, 0}})
		for _, d := range []float64{2e3, 10e3, 20.5e3, 79e3, 81e3, 1500e3} {
			want, _ := plain.At(d)
			same, _ := level.At(d)
			got, err := bumped.At(d)
			if same != want || err != nil || !(relativeError(got.W, want.W) < 1e-3) {
				t.Errorf("%v Hz, %v m: %v level and %v bumped, want %v; error %v", link.Freq, d, same.W, got.W, want.W, err)
			}
		}
	}
}

// As far as the first bend, W is that of level ground, tilted.
func TestNoStepAtTheFirstBend(t *testing.T) {
	link := Link{Freq: 3e6, TxHeight: 50, RxHeight: 20, Ground: Terrain{Land, []float64{0, 4e3, 6e3}, []float64{100, 700, 600}}}
	before, after := pointAt(t, link, 4e3), pointAt(t, link, 4e3+1e-6)
	if err := relativeError(after.W, before.W); !(err < 1e-4) || before.Method == after.Method {
		t.Errorf("%+v before the bend and %+v after it", before, after)
	}
}

// overRidge returns a link over a triangular ridge on a flat conductor.
func overRidge(freq, summit, halfWidth, height, h1, h2 float64, polarization Polarization) Link {
	ground := Terrain{Material{EpsR: 1, Sigma: 1e9}, []float64{summit - halfWidth, summit, summit + halfWidth}, []float64{0, height, 0}}
	return Link{Freq: freq, Ground: ground, TxHeight: h1, RxHeight: h2, Polarization: polarization, EarthRadius: 1e15}
}

// The table comes from testdata/ridge.py, by error functions and one integral. Many of its receivers stand just past a bend.
func TestRaisedAntennasBehindARidge(t *testing.T) {
	errors := within(t, 1e-3)
	for _, r := range readTable(t, "testdata/ridge.csv") {
		link := overRidge(r.number("freq_hz"), r.number("summit_m"), r.number("half_width_m"), r.number("height_m"), r.number("tx_m"), r.number("rx_m"), Vertical)
		if r.cells["polarization"] == "H" {
			link.Polarization = Horizontal
		}
		errors.check(r, relativeError(pointAt(t, link, r.number("distance_m")).W, r.complex("w")))
	}
}

// Over a flat conductor a knife edge diffracts four rays: from the transmitter or its image to the receiver or
// its image. Each is Fresnel's integral. The faces of a ridge reflect as well, and add about the angle of
// diffraction over their slope, so the ridge here is steep and the path long.
func TestSharpRidgeIsAKnifeEdge(t *testing.T) {
	const freq, d1, d2, halfWidth, ridge, h1, h2 = 1e7, 200e3, 300e3, 100, 400, 30, 50
	k := vacuum.Wavenumber(freq)
	ray := func(z1, z2 float64) complex128 {
		v := (ridge - (z1*d2+z2*d1)/(d1+d2)) * math.Sqrt(k/2*(1/d1+1/d2))
		fresnel := quad.Fixed(func(s float64) float64 { return math.Cos(s * s) }, 0, v, 40, nil, 0)
		sine := quad.Fixed(func(s float64) float64 { return math.Sin(s * s) }, 0, v, 40, nil, 0)
		return (0.5 - cmplx.Sqrt(1i/math.Pi)*complex(fresnel, -sine)) * cmplx.Rect(0.5, -k*(z1-z2)*(z1-z2)/(2*(d1+d2)))
	}
	for polarization, image := range map[Polarization]complex128{Vertical: 1, Horizontal: -1} {
		want := ray(h1, h2) + image*(ray(-h1, h2)+ray(h1, -h2)) + ray(-h1, -h2)
		got := pointAt(t, overRidge(freq, d1, halfWidth, ridge, h1, h2, polarization), d1+d2).W
		t.Logf("%v: %.2g from the knife edge", polarization, relativeError(got, want))
		if !(relativeError(got, want) < 0.005) {
			t.Errorf("%v: W is %v, and %v behind a knife edge", polarization, got, want)
		}
	}
}

// A bump of a micrometre has the ground marched, and the residue series gives the truth.
func TestDeepShadowIsRightOrWarns(t *testing.T) {
	link := Link{Freq: 3e6, Ground: Land, RxHeight: 8500, Polarization: Horizontal, EarthRadius: 1.2e5}
	plain := prepare(t, link)
	link.Ground = Terrain{Land, []float64{3e4, 4e4, 5e4}, []float64{0, 1e-6, 0}}
	bumped, warned := prepare(t, link), 0
	for _, d := range linSpace(5e4, 3.7e5, 9) {
		want, _ := plain.At(d)
		got, err := bumped.At(d)
		if err != nil || hasTopic(bumped.Warnings(d, d), "deep shadow") {
			warned++
		} else if miss := relativeError(got.W, want.W); !(miss < 1e-3) {
			t.Errorf("at %v m W is %.2g off, with no warning", d, miss)
		}
	}
	if warned == 0 || warned > 6 {
		t.Errorf("%d of 9 distances were doubted; only the deepest should be", warned)
	}
}

func TestTheMarchPastTheLastSampleCanBeCancelled(t *testing.T) {
	link := Link{Freq: 1e6, Ground: hills(3)}
	p := prepare(t, link)
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if err := p.Reach(ctx, 1e3, 2e6); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v", err)
	}
	if got, err := p.At(2e6); err != nil || got != pointAt(t, link, 2e6) {
		t.Errorf("afterwards %+v, error %v", got, err)
	}
}

func TestSteepTerrainWarns(t *testing.T) {
	for _, c := range []struct {
		freq, run, rise, d float64
		warns              bool
	}{
		{1e6, 3000, 600, 2e4, false},
		{1e6, 1000, 600, 2e4, true},
		{1e6, 1000, 600, 4e3, false}, // short of the hill
		{1e6, 100, 60, 2e4, false},   // lower than a wavelength
		{1e6, 40, 60, 2e4, true},
		{3e7, 3000, 600, 2e4, true}, // 60 wavelengths high
	} {
		p := prepare(t, Link{Freq: c.freq, Ground: Terrain{Land, []float64{5e3, 5e3 + c.run}, []float64{0, c.rise}}})
		if got := slices.ContainsFunc(p.Warnings(c.d, c.d), func(w Warning) bool { return w.Topic == "steep terrain" }); got != c.warns {
			t.Errorf("%+v: warnings %v", c, p.Warnings(c.d, c.d))
		}
	}
}

func TestBadTerrainIsRefused(t *testing.T) {
	two := []float64{0, 100}
	for want, link := range map[string]Link{
		"2 distances and 1 heights":   {Ground: Terrain{Land, two, two[:1]}},
		"samples in the terrain is 0": {Ground: Terrain{Ground: Land}},
		"the distances must rise":     {Ground: Terrain{Land, []float64{5, 5}, two}},
		"the distance is NaN":         {Ground: Terrain{Land, []float64{0, math.NaN()}, two}},
		"the height is NaN":           {Ground: Terrain{Land, two, []float64{0, math.NaN()}}},
		"has no ground":               {Ground: Terrain{nil, two, two}},
		"is itself a terrain":         {Ground: Terrain{hills(2), two, two}},
		"does not go with Terrain":    {Ground: hills(2), Method: Millington},
		"spread any cliff over more":  {Ground: Terrain{Land, []float64{1e3, 1e3 + 1e-3}, two}},
	} {
		link.Freq = 1e6
		if _, err := link.Prepare(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

// BenchmarkTerrain sets a 1,000-point curve over hills against one over a survey with as many sections.
func BenchmarkTerrain(b *testing.B) {
	for _, samples := range []int{1000, 10000} {
		b.Run(fmt.Sprint("samples=", samples), func(b *testing.B) {
			level, hilly := []Link{survey(samples)}, []Link{{Freq: 1e6, Ground: hills(samples)}}
			distances := linSpace(1e3, 100*float64(samples), 1000)
			ratio(b, "times-a-survey", onCores(1, func() { curves(b, level, distances) }), onCores(1, func() { curves(b, hilly, distances) }))
		})
	}
}

package solver

import (
	"context"
	"flag"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"groundwave/solver/internal/draw"
	"groundwave/solver/internal/vacuum"
)

func TestMain(m *testing.M) {
	draw.Seed(500)
	flag.Parse()
	m.Run()
}

func drawMaterial(t *rapid.T) Material {
	switch draw.Int(t, "material", 0, 7) {
	case 0:
		return SeaIce
	case 1:
		return Seawater
	case 2:
		return Material{EpsR: draw.Log(t, "εr", 1, 90)}
	}
	return Material{EpsR: draw.Log(t, "εr", 1, 90), Sigma: draw.Log(t, "σ", 1e-6, 10)}
}

func drawStack(t *rapid.T, leastLayers int) Stack {
	s := Stack{Substrate: drawMaterial(t)}
	for range draw.Int(t, "layers", leastLayers, 4) {
		s.Layers = append(s.Layers, Layer{drawMaterial(t), draw.Log(t, "thickness", 0.01, 30)})
	}
	return s
}

// drawLink covers every accepted frequency and distance.
func drawLink(t *rapid.T, ground Ground) (link Link, d float64) {
	link = Link{Freq: draw.Log(t, "frequency", MinFreq, MaxFreq), Ground: ground}
	d = draw.Log(t, "distance", MinDistance, MaxDistance)
	if draw.Int(t, "polarization", 0, 3) == 0 {
		link.Polarization = Horizontal
	}
	if draw.Int(t, "radius", 0, 1) == 0 {
		link.EarthRadius = draw.Log(t, "radius", 1e6, 1e9)
	}
	for _, h := range []*float64{&link.TxHeight, &link.RxHeight} {
		if draw.Int(t, "raised", 0, 1) == 0 {
			*h = min(draw.Log(t, "height", 0.01, MaxHeight), d/10)
		}
	}
	return link, d
}

func sameW(t *rapid.T, a, b Link, d, tolerance float64) {
	first, second := pointAt(t, a, d), pointAt(t, b, d)
	// Rounding in q turns a trapped wave by x·q² times as much.
	p := prepare(t, a)
	tolerance += 1e-14 * p.X(d) * min(cmplx.Abs(p.Q()*p.Q()), 1e6)
	if err := cmplx.Abs(cmplx.Exp(first.LogW-second.LogW) - 1); !(err <= tolerance) {
		t.Fatalf("at %v m, ln W is %v for %+v\nbut %v for %+v", d, first.LogW, a, second.LogW, b)
	}
}

func TestSplitLayerEqualsWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stack := drawStack(t, 1)
		whole, d := drawLink(t, stack)
		i := draw.Int(t, "layer", 0, len(stack.Layers)-1)
		upper, lower := stack.Layers[i], stack.Layers[i]
		upper.Thickness *= draw.Linear(t, "share", 0, 1)
		lower.Thickness -= upper.Thickness
		split := whole
		split.Ground = Stack{slices.Concat(stack.Layers[:i], []Layer{upper, lower}, stack.Layers[i+1:]), stack.Substrate}
		sameW(t, whole, split, d, 1e-8)
	})
}

func TestZeroLayerEqualsNone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stack := drawStack(t, 0)
		without, d := drawLink(t, stack)
		with := without
		with.Ground = Stack{slices.Insert(slices.Clone(stack.Layers), draw.Int(t, "at", 0, len(stack.Layers)), Layer{drawMaterial(t), 0}), stack.Substrate}
		sameW(t, without, with, d, 0)
	})
}

func TestAntennasCanChangePlaces(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		out, d := drawLink(t, drawStack(t, 0))
		back := out
		back.TxHeight, back.RxHeight = out.RxHeight, out.TxHeight
		sameW(t, out, back, d, 0)
	})
}

func TestPassiveGroundAbsorbs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		link, _ := drawLink(t, drawStack(t, 0))
		if q := prepare(t, link).Q(); !(imag(q) <= 1e-14*cmplx.Abs(q)) {
			t.Fatalf("q is %v for %+v", q, link)
		}
	})
}

func TestOneLossEqualsAPreparedLinks(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		link, d := drawLink(t, drawStack(t, 0))
		loss, warnings, err := link.PathLoss(d)
		if want := pointAt(t, link, d).PathLoss; err != nil || loss != want || !slices.Equal(warnings, prepare(t, link).Warnings(d, d)) {
			t.Fatalf("%+v at %v m: %v dB, want %v; warnings %v, error %v", link, d, loss, want, warnings, err)
		}
	})
}

func TestCurvesOnAllCoresEqualSinglePoints(t *testing.T) {
	freqs, distances := logSpace(1e5, 3e7, 12), logSpace(500, 2e6, 5000)
	link := Link{Ground: iceOnSea(3), RxHeight: 20}
	var rows [][]float64
	var warnings []Warning
	onCores(4, func() {
		var err error
		if rows, warnings, err = link.LossMap(context.Background(), freqs, distances); err != nil {
			t.Fatal(err)
		}
	})()
	// The near field is worst at the lowest frequency, whose wavelength is c/100 kHz.
	near := slices.IndexFunc(warnings, func(w Warning) bool { return w.Topic == "near field" })
	if near < 0 || !strings.Contains(warnings[near].Message, "2.998 km") || warnings[0].Topic > warnings[1].Topic {
		t.Errorf("warnings: %v", warnings)
	}
	for i, freq := range freqs {
		link.Freq = freq
		var curve []float64
		onCores(4, func() { curve, _ = prepare(t, link).PathLosses(context.Background(), distances) })()
		if !slices.Equal(curve, rows[i]) {
			t.Fatalf("at %v Hz the curve and the map differ", freq)
		}
		for j := 0; j < len(distances); j += 237 {
			if alone := pointAt(t, link, distances[j]).PathLoss; alone != curve[j] {
				t.Fatalf("at %v Hz and %v m: %v alone, %v in a curve", freq, distances[j], alone, curve[j])
			}
		}
	}
}

func TestPreparedLinkDoesNotAllocate(t *testing.T) {
	p, distances := prepare(t, Link{Freq: 1e6, Ground: iceOnSea(3), TxHeight: 10}), logSpace(1e3, 5e6, 100)
	allocations := testing.AllocsPerRun(3, func() {
		for _, d := range distances {
			if _, err := p.At(d); err != nil || len(p.Warnings(d, d)) > 0 {
				t.Fatal(err, p.Warnings(d, d))
			}
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

// Far into the shadow only the first mode is left, and over a near-perfect magnetic wall its root is the
// first zero of Ai, 2.33811·exp(−iπ/3) (DLMF Table 9.9.1).
func TestLossStaysFiniteWhereWUnderflows(t *testing.T) {
	link := Link{Freq: MaxFreq, Ground: Material{EpsR: 1, Sigma: 1e7}, Polarization: Horizontal}
	near, far := pointAt(t, link, 1e7), pointAt(t, link, 2e7)
	want := 10*math.Log10(2) + decibels*2.338107410459767*math.Sqrt(3)/2*prepare(t, link).X(1e7)
	if got := far.PathLoss - near.PathLoss; far.W != 0 || math.Abs(got-want) > 0.001 {
		t.Errorf("W is %v, and the loss rises by %v dB; want 0 and %v", far.W, got, want)
	}
}

// Over a flat earth, well above the surface wave, the field is a direct ray and one reflected with
// Fresnel's coefficient (θ − Δ)/(θ + Δ).
func TestHighAntennasGiveTwoRays(t *testing.T) {
	const h1, h2, d = 900.0, 400.0, 10e3
	for _, pol := range []Polarization{Vertical, Horizontal} {
		link := Link{Freq: 5e7, Ground: Land, TxHeight: h1, RxHeight: h2, EarthRadius: 1e18, Polarization: pol}
		k, delta, angle := vacuum.Wavenumber(link.Freq), prepare(t, link).Delta(), complex((h1+h2)/d, 0)
		ray := func(rise float64) complex128 { return cmplx.Rect(0.5, -k*rise*rise/(2*d)) }
		want := ray(h1-h2) + ray(h1+h2)*(angle-delta)/(angle+delta)
		if got := pointAt(t, link, d).W; cmplx.Abs(got-want) > 1e-3 {
			t.Errorf("%v: W is %v, and two rays give %v", pol, got, want)
		}
	}
}

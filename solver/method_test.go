package solver

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"groundwave/solver/internal/classic"
)

func polar(size, degrees float64) complex128 { return cmplx.Rect(size, degrees*math.Pi/180) }

func attenuation(t *testing.T, m Method, x float64, q complex128) complex128 {
	t.Helper()
	w, err := uniform{q: q}.by(m, evenAir{})
	if err != nil {
		t.Fatal(err)
	}
	v, err := w.At(x)
	if err != nil {
		t.Fatal(err)
	}
	return v.W()
}

// An expansion with one wrong coefficient loses its order: its error no longer falls as it should when
// x is quartered.
func TestReportExpansionsHaveTheirOrder(t *testing.T) {
	for _, c := range []struct {
		method Method
		q      complex128
		x      float64
		order  float64
	}{
		{FlatEarth, polar(0.8, -70), 0.004, 1.5},
		{SmallCurvature, polar(1.5, -20), 0.02, 4.5},
		{PowerSeries, polar(0.9, -50), 0.1, 5.5},
	} {
		miss := func(x float64) float64 {
			return cmplx.Abs(attenuation(t, c.method, x, c.q) - attenuation(t, Exact, x, c.q))
		}
		if order := math.Log2(miss(c.x)/miss(c.x/4)) / 2; math.Abs(order-c.order) > 0.15 {
			t.Errorf("%v: the error goes as x^%.2f, want %v", c.method, order, c.order)
		}
	}
}

func TestReportRootsInEachRegion(t *testing.T) {
	for _, c := range []struct {
		q      complex128
		region classic.Region
	}{
		{polar(0.5, -45), 1}, {polar(0.9, -5), 1}, {polar(1.4, -25), 1}, {polar(3, -60), 2}, {polar(40, -150), 2},
		{polar(8, -10), 3}, {polar(3, 0), 3}, {polar(2, -8), 4}, {polar(4, -15), 4},
	} {
		if region := classic.RegionOf(c.q); region != c.region {
			t.Errorf("q = %v is in region %d, want %d", c.q, region, c.region)
		}
		for _, x := range []float64{0.7, 3} {
			if err := relativeError(attenuation(t, ResidueSeries, x, c.q), attenuation(t, Exact, x, c.q)); err > 2e-3 {
				t.Errorf("q = %v, x = %v: the report's residue series is off by %.2g", c.q, x, err)
			}
		}
	}
}

func TestReportChoiceFollowsFigB2(t *testing.T) {
	for _, c := range []struct {
		ground Ground
		x      float64
		want   string
	}{
		{Seawater, 0.19, "power series"}, {Seawater, 0.21, "residue series"},
		{SeaIce, 0.19, "small curvature"}, {SeaIce, 0.21, "residue series"},
	} {
		link := Link{Freq: 1e6, Ground: c.ground, Method: ReportChoice}
		if got := pointAt(t, link, c.x/prepare(t, link).X(1)).Method; got != c.want {
			t.Errorf("x = %v over %v: %s, want %s", c.x, c.ground, got, c.want)
		}
	}
}

func TestApproximationsWarnOutsideTheirRange(t *testing.T) {
	p := prepare(t, Link{Freq: 1e6, Ground: Seawater, Method: FlatEarth})
	if near := p.Warnings(1e3, 2e4); len(near) != 0 {
		t.Errorf("near: %v", near)
	}
	if far := p.Warnings(1e3, 1e6); len(far) != 1 || !strings.Contains(far[0].Message, "flat earth method is outside its range") {
		t.Errorf("far: %v", far)
	}
}

func TestModesAddUpToW(t *testing.T) {
	const d = 400e3
	link := Link{Freq: 1e6, Ground: iceOnSea(3)}
	p := prepare(t, link)
	modes, err := p.Modes(30)
	if err != nil {
		t.Fatal(err)
	}
	var sum complex128
	trapped := 0
	for _, m := range modes {
		x := complex(p.X(d), 0)
		change := cmplx.Exp(-1i * x * m.Root)
		if rate := -20 * math.Log10(cmplx.Abs(change)) / d; math.Abs(rate/m.Attenuation-1) > 1e-9 {
			t.Errorf("%+v fades by %v dB/m", m, rate)
		}
		sum += cmplx.Sqrt(math.Pi*x/1i) * m.Excitation * change // Eq. 2
		if m.Trapped {
			trapped++
		}
	}
	if err := relativeError(sum, pointAt(t, link, d).W); err > 1e-10 || trapped != 1 {
		t.Errorf("the sum is off by %.2g, and %d modes are trapped", err, trapped)
	}
}

func TestIteratedHasNoStepAndOwnsUpAtShortRange(t *testing.T) {
	link := Link{Freq: 1e6, Ground: iceOnSea(3), Iterate: true}
	p := prepare(t, link)
	for x := 3.0; x > 0.01; x /= 2 {
		d := x / p.X(1)
		before, _ := p.At(d * (1 - 1e-12))
		after, err := p.At(d * (1 + 1e-12))
		if step := relativeError(before.W, after.W); err != nil || step > 1e-9 {
			t.Errorf("a step of %.2g at x = %v (error %v)", step, x, err)
		}
		if warned := len(p.Warnings(d*1.01, d*1.01)) > 0; warned != (x < 0.04) {
			t.Errorf("x = %v: warned is %v", x, warned)
		}
	}
}

package chart

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

var unitFrame = frame{scale{high: 1}, scale{high: 1}}

func TestLinesBreakAtGapsAndAtTheFrame(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	xs := []float64{0, 0.25, 0.5, 0.75, 1}
	for _, c := range []struct {
		ys   []float64
		want string
	}{
		{[]float64{0, 1, nan, 1, 0}, "[[{0.00 0.00} {0.25 1.00}] [{0.75 1.00} {1.00 0.00}]]"},
		{[]float64{nan, 0.5, inf, -inf, 0.5}, "[[{0.25 0.50}] [{1.00 0.50}]]"},
		{[]float64{0.5, 1.5, 0.5, nan, nan}, "[[{0.00 0.50} {0.13 1.00}] [{0.37 1.00} {0.50 0.50}]]"},
		{[]float64{2, 3, 4, 5, 6}, "[]"},
	} {
		if got := fmt.Sprintf("%.2f", unitFrame.lines(xs, c.ys)); got != c.want {
			t.Errorf("%v:\n got %s\nwant %s", c.ys, got, c.want)
		}
	}
}

func TestThinningKeepsASpike(t *testing.T) {
	const n = 1_000_000
	xs, ys := make([]float64, n), make([]float64, n)
	for i := range xs {
		xs[i], ys[i] = float64(i)/n, 0.5
	}
	ys[123_457], ys[123_458] = 0.9, 0.1
	line := unitFrame.lines(xs, ys)[0]
	if len(line) > 4*columns {
		t.Errorf("%d points are left", len(line))
	}
	for _, i := range []int{0, 123_457, 123_458, n - 1} {
		if !slices.Contains(line, point{xs[i], ys[i]}) {
			t.Errorf("point %d is lost", i)
		}
	}
}

func TestBandsAreClippedAndSplit(t *testing.T) {
	xs := []float64{0, 0.25, 0.5, 0.75, 1}
	bands := unitFrame.bands(xs, []float64{0.5, 0.5, math.NaN(), -1, -1}, []float64{2, 2, 2, 0.25, 0.25})
	if len(bands) != 2 {
		t.Fatalf("got %d polygons, want 2", len(bands))
	}
	for i, want := range []float64{0.25 * 0.5, 0.25 * 0.25} {
		area := 0.0
		for k, p := range bands[i] {
			q := bands[i][(k+1)%len(bands[i])]
			area += (p.x*q.y - q.x*p.y) / 2
		}
		if math.Abs(math.Abs(area)-want) > 1e-6 {
			t.Errorf("polygon %d has area %g, want %g", i, area, want)
		}
	}
}

func TestYAxisFitsWhatIsInView(t *testing.T) {
	f := New()
	f.Series = []Series{{X: []float64{0, 10, 20}, Y: []float64{0, 100, 10000}}}
	f.X.From, f.X.To = 2, 7
	if _, y := f.scales(); math.Abs(y.low-18) > 1e-9 || math.Abs(y.high-72) > 1e-9 {
		t.Errorf("y runs from %g to %g, want 20 to 70 with 4 %% added at each end", y.low, y.high)
	}
}

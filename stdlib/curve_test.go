package stdlib

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// printsAs compares by printing, so that NaN equals NaN.
func printsAs(t *testing.T, want string, got ...any) {
	t.Helper()
	if text := strings.TrimSuffix(fmt.Sprintln(got...), "\n"); text != want {
		t.Errorf("got  %s\nwant %s", text, want)
	}
}

func TestSpacesHitRoundValues(t *testing.T) {
	printsAs(t, "[0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1]", LinSpace(0, 1, 11))
	printsAs(t, "[3 2 1] [5] [5 5]", LinSpace(3, 1, 3), LinSpace(5, 5, 1), LogSpace(5, 5, 2))
	printsAs(t, "[1000 10000 100000 1e+06] [300 30 3]", LogSpace(1*Km, 1000*Km, 4), LogSpace(300, 3, 3))
	printsAs(t, "[-1e+308 0 1e+308]", LinSpace(-1e308, 1e308, 3))
	if middle := LogSpace(1e-300, 1e300, 3)[1]; math.Abs(middle-1) > 1e-12 {
		t.Errorf("the middle of 600 decades is %g", middle)
	}
}

func TestSpacesAreEvenWithExactEnds(t *testing.T) {
	for seed := range 300 {
		ends := rapid.SliceOfN(rapid.Float64Range(1e-6, 1e9), 2, 2).Example(seed)
		a, b, n := ends[0], ends[1], rapid.IntRange(2, 500).Example(seed)
		linear, log := LinSpace(a, b, n), LogSpace(a, b, n)
		if linear[0] != a || log[0] != a || linear[n-1] != b || log[n-1] != b {
			t.Fatalf("%v to %v: the ends moved", a, b)
		}
		for i := range n {
			u := float64(i) / float64(n-1)
			if math.Abs(linear[i]-(a*(1-u)+b*u)) > 1e-14*max(a, b) || math.Abs(log[i]/(a*math.Pow(b/a, u))-1) > 1e-13 {
				t.Fatalf("%v to %v, point %d of %d: %v and %v", a, b, i, n, linear[i], log[i])
			}
		}
	}
}

func TestSweepsCallInOrderAndReportProgress(t *testing.T) {
	r := record(t)
	xs := []float64{3, 1, 2}
	var calls []float64
	c := Sweep(xs, func(x float64) float64 { calls = append(calls, x); return x * x })
	xs[0] = 99
	printsAs(t, "[3 1 2] [3 1 2] [9 1 4] [3 3]", calls, c.X, c.Y, r.progress)

	calls = nil
	g := SweepGrid([]float64{1, 2, 3}, []float64{10, 20}, func(x, y float64) float64 { calls = append(calls, x+y); return x + y })
	printsAs(t, "[11 12 13 21 22 23] [[11 12 13] [21 22 23]] [6 6]", calls, g.Z, r.progress)
}

func TestSweepStopsWhenInterrupted(t *testing.T) {
	r, calls := record(t), 0
	err := faultOf(func() { Sweep(LinSpace(0, 1, 100), func(float64) float64 { calls++; r.interrupt(); return 0 }) })
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Errorf("got %v after %d calls", err, calls)
	}
}

func TestSweepGroundsNamesEachCurveOnce(t *testing.T) {
	grounds, fs := []Ground{Seawater, Land}, []float64{1 * MHz}
	own := SweepGrounds(grounds, func(g Ground) Curve { return Sweep(fs, g.EpsR) })
	links := SweepGrounds(grounds, func(g Ground) Curve { return Link{Ground: g}.FreqCurve(fs, 10*Km) })
	printsAs(t, "sea water [80] land [22] land, 10 km", own[0].Label, own[0].Y, own[1].Label, own[1].Y, links[1].Label)
}

func TestExtremes(t *testing.T) {
	nan := math.NaN()
	c := Curve{X: LinSpace(0, 12, 13), Y: []float64{9, 1, 4, 4, 4, 2, 2, 0, nan, 7, 3, 5, -1}}
	printsAs(t, "12 -1", fmt.Sprint(c.Min()))
	printsAs(t, "0 9", fmt.Sprint(c.Max()))
	printsAs(t, "9 7", fmt.Sprint(c.Between(11, 8).Max()))
	printsAs(t, "[1 10] [1 3] [3 11] [4 5]", c.Minima().X, c.Minima().Y, c.Maxima().X, c.Maxima().Y)

	g := Grid{X: []float64{1, 2}, Y: []float64{10, 20, 30}, Z: [][]float64{{nan, nan}, {5, -2}, {8, nan}}}
	printsAs(t, "2 20 -2", fmt.Sprint(g.Min()))
	printsAs(t, "1 30 8", fmt.Sprint(g.Max()))
}

func TestAtInterpolatesEitherWay(t *testing.T) {
	c := Curve{X: []float64{0, 2, 6, 7}, Y: []float64{0, 10, 30, math.NaN()}}
	for range 2 {
		printsAs(t, "0 5 10 25 30 NaN", c.At(0), c.At(1), c.At(2), c.At(5), c.At(6), c.At(6.5))
		slices.Reverse(c.X)
		slices.Reverse(c.Y)
	}
}

func TestMinus(t *testing.T) {
	a := newCurve(distanceAxis, []float64{0, 1, 4}, fieldAxis, []float64{10, 20, 30}, "sea", "1 MHz")
	a.Low, a.High = []float64{9, 19, 29}, []float64{11, 21, 31}
	b := newCurve(distanceAxis, []float64{0, 2}, fieldAxis, []float64{0, 4}, "ice", "1 MHz")
	d := a.Minus(b)
	printsAs(t, "[10 18 NaN] [9 17 NaN] [11 19 NaN] [10 20 30]", d.Y, d.Low, d.High, a.Y)
	printsAs(t, "sea minus ice, 1 MHz / Field strength difference (dB)", d.Label, "/", d.y)

	unordered := Points([]float64{2, 1, 3}, []float64{5, 6, 7})
	printsAs(t, "[0 0 0]", unordered.Minus(unordered).Y)
}

func TestCurveAndGridShowAsShortTables(t *testing.T) {
	c := Sweep(LinSpace(1*Km, 100*Km, 100), math.Log10).XAxis("Distance", "m").Named("<log>")
	printsAs(t, `<log>
Distance (km)        y
            1        3
            2  3.30103
            3  3.47712
            4  3.60206
            5  3.69897
            …        …
           96  4.98227
           97  4.98677
           98  4.99123
           99  4.99564
          100        5
100 points`, c)
	if html := c.Display().HTML; !strings.Contains(html, "&lt;log&gt;") || !strings.Contains(html, "<table>") {
		t.Errorf("got %s", html)
	}

	g := SweepGrid(LinSpace(1, 8, 8), []float64{1 * MHz, 2 * MHz}, func(x, f float64) float64 { return x * f / MHz }).YAxis("f", "Hz")
	printsAs(t, `   1  2  3  …   6   7   8
1  1  2  3  …   6   7   8
2  2  4  6  …  12  14  16
z at 8 × 2 points: x across, f (MHz) down`, g)
	printsAs(t, "f = 2 MHz [2 4 6 8 10 12 14 16]", g.Curves()[1].Label, g.Curves()[1].Y)

	printsAs(t, "1 X values but 0 Y values", Curve{X: []float64{1}})
	printsAs(t, "x  y\n0 points", Curve{})
}

func TestBadCurvesAndSweepsAreRefused(t *testing.T) {
	nan, one := math.NaN(), []float64{1}
	line := Curve{X: []float64{1, 2}, Y: []float64{3, 4}, Label: "line"}
	long := make([]float64, 6000)
	expectFaults(t, map[string]func(){
		"LinSpace number of points is 1":              func() { LinSpace(0, 1, 1) },
		"LogSpace number of points is -5":             func() { LogSpace(1, 2, -5) },
		"points is 2000000000; at most 10000000":      func() { LinSpace(0, 1, 2e9) },
		"ends are NaN and 1":                          func() { LinSpace(nan, 1, 5) },
		"ends are 0 and 3; both must be above 0":      func() { LogSpace(0, 3, 5) },
		"Sweep has a nil function":                    func() { Sweep(one, nil) },
		"Sweep has no x":                              func() { Sweep(nil, math.Sin) },
		"xs[1] is +Inf":                               func() { Sweep([]float64{0, math.Inf(1)}, math.Sin) },
		"ys[0] is NaN":                                func() { SweepGrid(one, []float64{nan}, math.Max) },
		"6000 × 6000 points; at most 25000000":        func() { SweepGrid(long, long, math.Max) },
		"SweepGrounds has no ground":                  func() { SweepGrounds(nil, func(Ground) Curve { return line }) },
		"1 X values and 0 Y values":                   func() { Points(one, nil) },
		"1 Low values and 0 High values":              func() { Plot(Curve{X: one, Y: one, Low: one}) },
		`x is 3; curve "line" has values only from 1`: func() { line.At(3) },
		"x is NaN":                                     func() { line.At(nan) },
		"has no points":                                func() { Curve{}.At(1) },
		"X[2] = 2 after 3; X must rise or fall":        func() { Sweep([]float64{1, 3, 2}, math.Sin).At(2) },
		"no Y value that is a number":                  func() { Curve{X: one, Y: []float64{nan}}.Min() },
		"no Z value that is a number":                  func() { Grid{}.Max() },
		"1 rows in Z and 0 Y values":                   func() { Grid{Z: [][]float64{one}}.Curves() },
		"0 values in Z[0] and 1 X values":              func() { HeatMap(Grid{X: one, Y: one, Z: [][]float64{nil}}) },
		"Between has the ends NaN":                     func() { line.Between(nan, 1) },
		"the units must agree":                         func() { line.YAxis("a", "dB").Minus(line.YAxis("b", "m")) },
		`colour is "mauve"; it must be one of blue, r`: func() { line.Color("mauve") },
	})
}

package chart

import (
	"image/color"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/plot/vg/draw"
)

func evenly(from, to float64, n int) []float64 {
	return sampled("", n, func(u float64) float64 { return from + u*(to-from) }).Y
}

func TestContourOfARadiusIsOneCircle(t *testing.T) {
	xs := evenly(-1, 1, 81)
	lines := heatMap(xs, xs, math.Hypot).Field.Contour(0.61)
	if len(lines) != 1 {
		t.Fatalf("%d lines", len(lines))
	}
	x, y, area := lines[0].X, lines[0].Y, 0.0
	for i := 1; i < len(x); i++ {
		area += (x[i-1]*y[i] - x[i]*y[i-1]) / 2
		if r := math.Hypot(x[i], y[i]); math.Abs(r-0.61) > 2e-4 {
			t.Errorf("a point is at radius %g", r)
		}
	}
	// The higher values are outside, so the line runs clockwise.
	if last := len(x) - 1; x[0] != x[last] || y[0] != y[last] || math.Abs(area+math.Pi*0.61*0.61) > 1e-3 {
		t.Errorf("the line is open, or encloses %g", area)
	}
}

func TestContoursPartAtASaddleAndEndAtABlank(t *testing.T) {
	xs := evenly(-1, 1, 20)
	saddle := heatMap(xs, xs, func(x, y float64) float64 { return x * y }).Field
	for _, level := range []float64{1e-4, -1e-4} {
		lines := saddle.Contour(level)
		for _, l := range lines {
			if len(lines) != 2 || slices.Min(l.X)*slices.Max(l.X) < 0 || slices.Min(l.Y)*slices.Max(l.Y) < 0 {
				t.Errorf("the hyperbola xy = %g has %d branches, or one leaves its quadrant", level, len(lines))
			}
		}
	}
	ring := heatMap(xs, xs, math.Hypot).Field
	ring.Z[10] = slices.Repeat([]float64{math.NaN()}, len(xs))
	if n := len(ring.Contour(0.7)); n != 2 {
		t.Errorf("a blank row cuts a circle into %d arcs", n)
	}
}

func TestContoursAreLabelled(t *testing.T) {
	xs := evenly(-1e-5, 1e-5, 41)
	f := heatMap(xs, xs, math.Hypot)
	f.Z.Unit, f.Field.Contours = "s", []float64{7.7e-6, 3.3e-6}
	if texts := svgText(t, f); !slices.Contains(texts, "7.7") || !slices.Contains(texts, "3.3") {
		t.Errorf("the levels, in µs, are not among %q", texts)
	}
	f.Field.ContourLabels = []string{"outer", ""}
	if texts := svgText(t, f); !slices.Contains(texts, "outer") || slices.Contains(texts, "3.3") {
		t.Errorf("got %q", texts)
	}
}

// colourAt returns the colour of a figure's PNG at a place in its frame.
func colourAt(t *testing.T, f *Figure, at point) color.Color {
	g := f.layOut()
	p := onCanvas(draw.Canvas{Rectangle: g.frame}, at)[0]
	return decoded(t, f).At(int(p.X.Dots(50)), int((g.size.Y - p.Y).Dots(50)))
}

func TestShapeWithAHoleLiesOverAMapOfEqualScales(t *testing.T) {
	f, nan := heatMap([]float64{0, 10}, []float64{0, 10}, func(x, y float64) float64 { return math.NaN() }), math.NaN()
	f.Shapes = []Shape{{X: []float64{1, 9, 9, 1, nan, 3, 3, 7, 7}, Y: []float64{1, 1, 9, 9, nan, 3, 7, 7, 3}, Fill: rgb(0xff0000)}}
	f.Equal = true
	if size := f.layOut().frame.Size(); math.Abs(float64(size.X-size.Y)) > 0.01 {
		t.Errorf("the frame of a square map is %v", size)
	}
	if ring, hole := colourAt(t, f, point{0.2, 0.2}), colourAt(t, f, point{0.5, 0.5}); ring != color.Color(rgb(0xff0000)) || hole != color.Color(rgb(0xffffff)) {
		t.Errorf("the ring is %v and its hole %v", ring, hole)
	}
}

func TestSlopeBendsOnALogarithmicAxis(t *testing.T) {
	frame := frame{scale{mapping: mapping{log: true}, low: 1, high: 100}, scale{high: 100}}
	for _, xs := range [][]float64{{0, 100}, {100, 0}} {
		line := frame.outlines(Shape{X: xs, Y: xs})[0]
		for _, p := range line {
			if len(line) < 50 || math.Abs(100*p.y-math.Pow(100, p.x)) > 1e-3 {
				t.Fatalf("y = x passes through %v, among %d points", p, len(line))
			}
		}
	}
}

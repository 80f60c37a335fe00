package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"golang.org/x/image/font/sfnt"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const awkwardText = "εᵣ Δ ∠q = −30° 10⁻³ µV/m"

func sampled(label string, n int, f func(x float64) float64) Series {
	s := Series{Label: label}
	for i := range n {
		x := float64(i) / float64(n-1)
		s.X, s.Y = append(s.X, x), append(s.Y, f(x))
	}
	return s
}

func figureOf(series ...Series) *Figure {
	f := New()
	f.Series, f.DPI = series, 50
	return f
}

func heatMap(xs, ys []float64, z func(x, y float64) float64) *Figure {
	f := figureOf()
	f.Field = &Field{X: xs, Y: ys}
	for _, y := range ys {
		var row []float64
		for _, x := range xs {
			row = append(row, z(x, y))
		}
		f.Field.Z = append(f.Field.Z, row)
	}
	return f
}

var formats = map[string]func(*Figure) ([]byte, error){
	"png": func(f *Figure) ([]byte, error) { return f.PNG(f.DPI) },
	"svg": (*Figure).SVG,
	"pdf": (*Figure).PDF,
	"text": func(f *Figure) ([]byte, error) {
		text, err := f.Unicode(60, 20, false)
		return []byte(text), err
	},
}

func rendered(t *testing.T, f *Figure, format string) []byte {
	t.Helper()
	data, err := formats[format](f)
	if err != nil {
		t.Fatalf("%s: %v", format, err)
	}
	return data
}

func decoded(t *testing.T, f *Figure) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(rendered(t, f, "png")))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

// svgText returns the text in a figure's SVG, which must be well formed.
func svgText(t *testing.T, f *Figure) (texts []string) {
	t.Helper()
	svg := rendered(t, f, "svg")
	for _, bad := range []string{"NaN", "Inf"} {
		if f.Field == nil && bytes.Contains(svg, []byte(bad)) {
			t.Errorf("the SVG holds %s", bad)
		}
	}
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts
		}
		if err != nil {
			t.Fatal(err)
		}
		if data, is := token.(xml.CharData); is && len(bytes.TrimSpace(data)) > 0 {
			texts = append(texts, string(data))
		}
	}
}

func TestAwkwardDataDrawsInEveryFormat(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	for name, values := range map[string][]float64{
		"none":         {},
		"one":          {3},
		"constant":     {7, 7, 7},
		"zero":         {0, 0, 0},
		"nearly level": {1, 1 + 1e-15, 1},
		"negative":     {-1, 0, 10},
		"gaps":         {1, nan, 3, inf, -inf, 6},
		"all gaps":     {nan, nan},
		"huge":         {-math.MaxFloat64, 1, math.MaxFloat64},
		"tiny":         {5e-324, 1e-323, 2e-323},
	} {
		for _, spacing := range []Scale{Automatic, Log} {
			t.Run(fmt.Sprint(name, spacing), func(t *testing.T) {
				line := figureOf(Series{X: values, Y: values, Low: values, High: values, Label: "a"},
					Series{X: values, Y: values, Low: values, High: values, Stroke: Markers})
				for _, f := range []*Figure{line, heatMap(values, values, math.Max)} {
					f.X.Scale, f.Y.Scale = spacing, spacing
					f.Width, f.Height = 5*vg.Centimeter, 5*vg.Centimeter
					svgText(t, f)
					for format := range formats {
						rendered(t, f, format)
					}
				}
			})
		}
	}
}

func TestLogAxisWarnsOfWhatItLeavesOut(t *testing.T) {
	f := figureOf(Series{X: []float64{1, 2, 3}, Y: []float64{-1, 0, 10}, Label: "a"}, Series{X: []float64{1}, Y: []float64{math.NaN()}})
	f.Y.Scale = Log
	want := []string{`curve "a": 2 of 3 points are not above 0, and are left off the logarithmic axis`, "curve 2 has no finite point to draw"}
	if got := f.Warnings(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestSameFigureGivesSameBytes(t *testing.T) {
	build := func() *Figure {
		f := heatMap([]float64{0, 1}, []float64{0, 1}, math.Hypot)
		band := sampled(awkwardText, 20, math.Sqrt)
		band.Low, band.High = band.X, band.Y
		f.Series = []Series{band, sampled("b", 20, math.Sin)}
		return f
	}
	for format := range formats {
		f := build()
		first := rendered(t, f, format)
		for _, again := range []*Figure{f, build(), build(), build()} {
			if !bytes.Equal(first, rendered(t, again, format)) {
				t.Fatalf("%s differs from one drawing to the next", format)
			}
		}
	}
	if pdf := rendered(t, build(), "pdf"); bytes.Count(pdf, []byte("(D:20000101")) != 2 {
		t.Error("the PDF's two dates are not pinned")
	}
}

func TestFontHasThePhysicistsSigns(t *testing.T) {
	face := font.DefaultCache.Lookup(typeface(), 10).Face
	for _, r := range awkwardText + "⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂ₛ×≪≈≤∞√πνσλΩ′" {
		if glyph, err := face.GlyphIndex(new(sfnt.Buffer), r); glyph == 0 || err != nil {
			t.Errorf("no glyph for %c", r)
		}
	}
}

func TestTextSurvivesInSVG(t *testing.T) {
	f := figureOf(sampled(awkwardText, 5, math.Sqrt), sampled("<b> & \x1b[1m\xff", 5, math.Sin))
	f.Title = "two\nlines"
	texts := svgText(t, f)
	for _, want := range []string{awkwardText, "<b> & [1m\ufffd", "two", "lines"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
}

func TestTextSurvivesInPDF(t *testing.T) {
	f := figureOf(sampled("😀 is beyond 16 bits", 5, math.Sqrt))
	f.Title = awkwardText
	pdf := rendered(t, f, "pdf")
	if _, err := exec.LookPath("pdftotext"); err != nil {
		t.Skip("reading the PDF back needs pdftotext")
	}
	reader := exec.Command("pdftotext", "-", "-")
	reader.Stdin = bytes.NewReader(pdf)
	if text, err := reader.Output(); err != nil || !strings.Contains(string(text), awkwardText) {
		t.Errorf("pdftotext read %q, %v", text, err)
	}
}

func TestLegendCoversNoData(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	inside := 0
	const trials = 40
	for trial := range trials {
		f := figureOf()
		for i := range 1 + random.IntN(6) {
			rate, phase := 12*random.Float64(), 6*random.Float64()
			f.Series = append(f.Series, sampled(strings.Repeat("word ", 1+i), 100, func(x float64) float64 { return math.Sin(rate*x + phase) }))
		}
		g := f.layOut()
		box := vg.Rectangle{Min: g.legendAt, Max: g.legendAt.Add(g.legend.size)}
		if box.Min.X < 0 || box.Min.Y < 0 || box.Max.X > g.size.X || box.Max.Y > g.size.Y {
			t.Errorf("trial %d: the legend is off the page", trial)
		}
		if g.legendInside {
			inside++
		}
		for _, s := range f.Series {
			if crossings(draw.Canvas{Rectangle: g.frame}, f.frameOf(f.plot).lines(s.X, s.Y), box) > 0 {
				t.Errorf("trial %d: the legend covers %q", trial, s.Label)
			}
		}
	}
	if inside == 0 || inside == trials {
		t.Errorf("%d of %d legends are inside the frame; both places should be tried", inside, trials)
	}
}

func TestLegendAvoidsABandOfAnyColour(t *testing.T) {
	for _, p := range palette {
		f := figureOf(Series{X: []float64{0, 1}, Y: []float64{0, 0}, Low: []float64{0, 0}, High: []float64{1, 1}, Label: "a", Colour: p.colour})
		if f.layOut().legendInside {
			t.Errorf("the legend covers a %s band", p.name)
		}
	}
}

func TestLinesDifferInGreyAndInColour(t *testing.T) {
	seen := map[string]bool{}
	for i, l := range figureOf(make([]Series, 42)...).looks() {
		keys := []string{fmt.Sprint(l.line.Color, l.line.Dashes)}
		if i < 6 {
			keys = append(keys, fmt.Sprint(l.line.Color), fmt.Sprint(l.line.Dashes))
		}
		for _, key := range keys {
			if seen[key] {
				t.Errorf("line %d repeats %s", i, key)
			}
			seen[key] = true
		}
	}
	looks := figureOf(Series{}, Series{Stroke: Solid, Colour: palette[0].colour}).looks()
	if looks[0].line.Dashes == nil || looks[0].line.Color == looks[1].line.Color {
		t.Error("a line was dealt the look that another had asked for")
	}
}

func TestHeatMapPutsValuesInTheirPlaces(t *testing.T) {
	// X is out of order and logarithmic, and Y falls.
	f := heatMap([]float64{100, 1, 10}, []float64{2, 1, 0}, func(x, y float64) float64 {
		if x == 10 && y == 1 {
			return math.NaN()
		}
		return math.Log10(x) + 3*y
	})
	f.X.Scale = Log
	picture, g := decoded(t, f), f.layOut()
	for at, want := range map[point]color.RGBA{
		{0.2, 0.2}: viridis.at(0), {0.8, 0.8}: viridis.at(1), {0.8, 0.2}: viridis.at(64.0 / 254), {0.5, 0.5}: rgb(0xffffff),
	} {
		p := onCanvas(draw.Canvas{Rectangle: g.frame}, at)[0]
		if got := picture.At(int(p.X.Dots(50)), int((g.size.Y - p.Y).Dots(50))); got != color.Color(want) {
			t.Errorf("at %v the colour is %v, want %v", at, got, want)
		}
	}
}

func TestMillionPointMapMakesASmallFile(t *testing.T) {
	xs := sampled("", 1000, math.Abs).X
	f := heatMap(xs, xs, func(x, y float64) float64 { return math.Sin(20 * x * y) })
	f.DPI = New().DPI
	if size := len(rendered(t, f, "svg")); size > 2<<20 {
		t.Errorf("the SVG has %d bytes", size)
	}
}

func TestChangesToTheGonumPlotAreKept(t *testing.T) {
	f := figureOf(sampled("ours", 5, math.Exp))
	p := f.Gonum()
	p.Title.Text, p.Y.Label.Text, p.Y.Max, p.Y.Scale = "their title", "their axis", 1000, plot.LogScale{}
	scatter, err := plotter.NewScatter(plotter.XYs{{X: 2, Y: 5}})
	if err != nil {
		t.Fatal(err)
	}
	p.Add(scatter)
	p.Legend.Add("theirs", scatter)
	f.X.Name = "set later"
	texts := svgText(t, f)
	for _, want := range []string{"their title", "their axis", "set later", "ours", "theirs", "1000", "10", "2.0"} {
		if !slices.Contains(texts, want) {
			t.Errorf("%q is not among %q", want, texts)
		}
	}
	rendered(t, f, "pdf")

	p.Y.Min = -1
	if _, err := f.SVG(); err == nil || !strings.Contains(err.Error(), "log scale") {
		t.Errorf("gonum's panic became %v", err)
	}
}

func TestOversizePNGIsRefused(t *testing.T) {
	f := figureOf()
	f.Width, f.Height = 100*vg.Centimeter, 100*vg.Centimeter
	if _, err := f.PNG(1200); err == nil || !strings.Contains(err.Error(), "25 million") {
		t.Errorf("got %v", err)
	}
}

func TestDrawingCanBeInterrupted(t *testing.T) {
	f, stop := figureOf(sampled("a", 5, math.Sin)), errors.New("stop")
	f.Interrupted = func() error { return stop }
	if _, err := f.PDF(); err != stop {
		t.Errorf("got %v", err)
	}
}

func BenchmarkPNG(b *testing.B) {
	f := figureOf(sampled("a", 400, math.Sin), sampled("b", 400, math.Cos))
	for b.Loop() {
		if _, err := f.PNG(300); err != nil {
			b.Fatal(err)
		}
	}
}

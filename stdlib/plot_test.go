package stdlib

import (
	"fmt"
	"html"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var svgTextElement = regexp.MustCompile(`>([^<]*)</text>`)

// wordsOf returns the pieces of text in a figure.
func wordsOf(f *Figure) (words []string) {
	for _, match := range svgTextElement.FindAllSubmatch(must(f.Display().Picture.SVG()), -1) {
		words = append(words, html.UnescapeString(string(match[1])))
	}
	return words
}

func expectWords(t *testing.T, f *Figure, want ...string) {
	t.Helper()
	words := wordsOf(f)
	for _, w := range want {
		if !slices.Contains(words, w) {
			t.Errorf("%q is not among %q", w, words)
		}
	}
}

func savedCSV(t *testing.T, f *Figure) string {
	t.Chdir(t.TempDir())
	f.Save("data.csv")
	return string(must(os.ReadFile("data.csv")))
}

func TestPlotLabelsItself(t *testing.T) {
	ds := LogSpace(1*Km, 2000*Km, 400)
	f := Plot(Link{Freq: 500 * KHz, Ground: seaIceOf(3)}.Curve(ds), Link{Freq: 500 * KHz, Ground: Seawater}.Curve(ds))
	expectWords(t, f, "Distance (km)", "Path loss (dB)", "1", "10", "100", "1000", "500 kHz", "3 m sea ice on sea water", "sea water")
	if middle := f.Gonum().X.Norm(math.Sqrt(ds[0] * ds[399])); math.Abs(middle-0.5) > 1e-12 {
		t.Errorf("the distance axis is not logarithmic: its geometric mean is at %g", middle)
	}
	printsAs(t, "plot of Path loss against Distance, 2 curves", f)
	expectWords(t, f.XAxis("Range", "nmi").XRange(10*1852, 100*1852), "Range (nmi)", "10", "100")
}

func TestLegendNamesWhatDiffers(t *testing.T) {
	of := func(traits ...string) Curve { return newCurve(distanceAxis, nil, pathLossAxis, nil, traits...) }
	sea, ice := of("sea", "1 MHz"), of("ice", "1 MHz")
	for _, c := range []struct {
		curves      []Curve
		title, want string
	}{
		{[]Curve{sea, ice}, "", `"1 MHz" ["sea" "ice"]`},
		{[]Curve{sea, ice}, "Loss at 1 MHz", `"" ["sea" "ice"]`},
		{[]Curve{sea, ice}, "Unlike 0.1 MHz", `"1 MHz" ["sea" "ice"]`},
		{[]Curve{sea, of("sea", "2 MHz")}, "", `"sea" ["1 MHz" "2 MHz"]`},
		{[]Curve{sea}, "", `"1 MHz" ["sea"]`},
		{[]Curve{sea, of("sea", "1 MHz", "horizontal")}, "", `"1 MHz" ["sea" "sea, horizontal"]`},
		{[]Curve{sea.Named("mine"), ice, ice.Named("")}, "", `"1 MHz" ["mine" "ice" ""]`},
		{[]Curve{sea, {Label: "measured"}}, "", `"" ["sea, 1 MHz" "measured"]`},
		{[]Curve{sea, sea}, "", `"1 MHz" ["sea #1" "sea #2"]`},
		{[]Curve{sea, sea.YAxis("Basic loss", "dB")}, "", `"sea, 1 MHz" ["Path loss" "Basic loss"]`},
	} {
		heading, labels := legendOf(c.curves, c.title)
		printsAs(t, c.want, fmt.Sprintf("%q %q", joinTraits(heading), labels))
	}
}

func TestUnlikeQuantitiesAreAllNamed(t *testing.T) {
	r := record(t)
	link, ds := Link{Freq: 1 * MHz, Ground: Seawater}, []float64{10 * Km, 20 * Km}
	f := Plot(link.Curve(ds), link.FieldCurve(ds))
	printsAs(t, "Path loss (dB), Field strength (dB(µV/m))", f.Gonum().Y.Label.Text)
	f.Display()
	expectWarnings(t, r, "Y values in different units: Path loss (dB), Field strength (dB(µV/m)); give each its own axis")

	r = record(t)
	Plot(link.Curve(ds), link.FreqCurve([]float64{1 * MHz}, 10*Km)).Display()
	printsAs(t, "[the curves of this plot have X values in different units: Distance (m), Frequency (Hz)]", slices.Collect(maps.Values(r.warnings)))
}

func TestOptionsReachThePicture(t *testing.T) {
	xs := LinSpace(1, 100, 50)
	f := Plot(Sweep(xs, math.Sqrt), Sweep(xs, math.Log)).Legend("root", "log").LegendAt(1, 0)
	f.Title("title").YAxis("up", "V").Level(5, "level").Mark(20, "mark").Note(50, 8, "note").LogX().YRange(12, 0).Size(10, 8)
	expectWords(t, f, "root", "log", "title", "up (V)", "level", "mark", "note")
	p := f.Gonum()
	printsAs(t, "0.50 0.75", fmt.Sprintf("%.2f %.2f", p.X.Norm(10), p.Y.Norm(3)))
	if slices.Contains(wordsOf(f.Legend()), "root") {
		t.Error("the legend is still there")
	}
}

func TestMapsAndDrawingsSayWhatTheyShow(t *testing.T) {
	ice := Link{Freq: 500 * KHz, Ground: seaIceOf(3), RxHeight: 10}
	expectWords(t, HeatMap(ice.LossMap(LogSpace(200*KHz, 2*MHz, 4), LinSpace(10*Km, 50*Km, 5))).ZRange(0, 500),
		"Distance (km)", "Frequency (MHz)", "Path loss (dB)", "500")
	expectWords(t, HeatMap(SweepGrid([]float64{0, 9}, []float64{0, 1}, math.Max)).ZRange(2, 6), "≤ 2.0", "≥ 6.0")
	xs := LinSpace(0, 1.9, 20)
	expectWords(t, RegionMap(SweepGrid(xs, xs, func(x, _ float64) float64 { return math.Floor(x) }), "L: left", "right"), "L", "L: left", "right")
	expectWords(t, PlotRoots(Roots(0, 3)), "Re t", "Im t")
	expectWords(t, DrawStack(Stack(Layer(Medium(2, 0), 0.01), ice.Ground)), "Depth (m)",
		"0.01 m of εᵣ = 2, σ = 0 S/m", "3 m of sea ice (εᵣ = 6–22, σ = 0.000333 S/m)", "sea water (εᵣ = 80, σ = 4 S/m)")
	expectWords(t, DrawStack(Path(Section(Land, 30*Km), Seawater)), "Distance (km)", "land (εᵣ = 22, σ = 0.003 S/m)")
	expectWords(t, DrawLink(ice, 80*Km), "d = 80 km", "a = 8504 km", "10 m up", "3 m of sea ice (εᵣ = 10, σ = 0.000333 S/m)")
}

func TestCSV(t *testing.T) {
	a := newCurve(distanceAxis, []float64{1000, 2500}, pathLossAxis, []float64{1.0 / 3, math.NaN()}, "sea")
	band := a.Named("=1+1")
	band.Low, band.High = []float64{-1, -2}, []float64{1e-9, 2e20}
	printsAs(t, `Distance (m),"Path loss, sea (dB)","Path loss, =1+1 (dB)","Path loss, =1+1, low (dB)","Path loss, =1+1, high (dB)",Distance (m),Path loss (dB)
1000,0.3333333333333333,0.3333333333333333,-1,1e-09,7,8
2500,NaN,NaN,-2,2e+20,,
`, savedCSV(t, Plot(a, band, Points([]float64{7}, []float64{8}))))

	printsAs(t, "Range (m),\"Path loss, sea (dB)\"\n1000,0.3333333333333333\n", savedCSV(t, Plot(a.Between(0, 1000)).XAxis("Range", "km")))

	g := SweepGrid([]float64{1, 2}, []float64{3, 4}, math.Pow).XAxis("base", "m")
	printsAs(t, "base (m),y,z\n1,3,1\n2,3,8\n1,4,1\n2,4,16\n", savedCSV(t, HeatMap(g)))
}

func TestSaveTakesTheFormatFromTheExtension(t *testing.T) {
	t.Chdir(t.TempDir())
	c := Sweep(LinSpace(0, 1, 5), math.Sqrt)
	f := Plot(c).DPI(50)
	c.Y[0] = 99 // the figure keeps its own copy
	f.Save("a.PNG", "a.svg", "a.pdf", "a.csv")
	for name, start := range map[string]string{"a.PNG": "\x89PNG", "a.svg": "<?xml", "a.pdf": "%PDF", "a.csv": "x,y\n0,0\n"} {
		if !strings.HasPrefix(string(must(os.ReadFile(name))), start) {
			t.Errorf("%s does not start with %q", name, start)
		}
	}
}

func TestBadPlotsAreRefusedAndWriteNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	xs := []float64{1, 2}
	plot := func() *Figure { return Plot(Sweep(xs, math.Sqrt)) }
	grid := SweepGrid(xs, xs, math.Max)
	expectFaults(t, map[string]func(){
		`file extension is ".bmp"; it must be .png, .svg, .pdf or .csv`: func() { plot().Save("good.svg", "bad.bmp") },

		`file extension is ""`:                func() { plot().Save("plot") },
		`the folder "nowhere" does not exist`: func() { plot().Save("nowhere/a.svg") },
		"the figure has no curves":            func() { DrawStack(Seawater).Save("a.csv") },
		"at most 25 million are allowed":      func() { plot().Size(100, 100).Save("a.png") },
		"the figure is empty":                 func() { new(Figure).Title("t") },
		"at most 10000 are allowed":           func() { Plot(make([]Curve, 10001)...) },
		"x range is 1 to 1":                   func() { plot().XRange(1, 1) },
		"y range is 0 to 5; on a logarithmic": func() { plot().YRange(0, 5).LogY() },
		"x range is -1 to 5; on a logarithm":  func() { plot().LogX().XRange(-1, 5) },
		"ZRange needs a heat map":             func() { plot().ZRange(0, 1) },
		"Contours has 0 levels":               func() { HeatMap(grid).Contours() },
		"Level is at NaN":                     func() { plot().Level(math.NaN(), "") },
		"2 names for 1 curves":                func() { plot().Legend("a", "b") },
		"legend is at 2, 0":                   func() { plot().LegendAt(2, 0) },
		"size is 0.16 by 0.1 cm":              func() { plot().Size(0.16, 0.1) },
		"DPI is 0":                            func() { plot().DPI(0) },
		"a map needs at least one":            func() { HeatMap(Grid{}) },
		"RegionMap has 0 names":               func() { RegionMap(grid) },
		"the grid has 2 at x = 2, y = 1":      func() { RegionMap(grid, "a", "b") },
		"the ground to be drawn is a layer":   func() { DrawStack(Layer(SeaIce, 1)) },
		"distance is -1 m":                    func() { DrawLink(Link{Freq: 1 * MHz, Ground: Land}, -1) },
	})
	if left := must(os.ReadDir(".")); len(left) > 0 {
		t.Errorf("%v were written", left)
	}
}

func TestAxisUnitsConvertOrWarn(t *testing.T) {
	r := record(t)
	phase := newCurve(distanceAxis, []float64{1609.344}, phaseAxis, []float64{-math.Pi})
	shown := phase.XAxis("Range", "mi").YAxis("Phase", "°").table()
	if want := []string{"1", "-180"}; !slices.Equal(shown.Rows[0], want) || len(r.warnings) > 0 {
		t.Errorf("row %q and warnings %v; want %q and none", shown.Rows[0], r.warnings, want)
	}
	Sweep([]float64{1}, math.Sqrt).YAxis("Phase", "turns")
	phase.YAxis("Phase", "turns")
	Plot(phase).XAxis("Range (km)", "").Display()
	expectWarnings(t, r, `"Phase (turns)", but its numbers are not converted from rad`, `"Range (km)", but its numbers are not converted from m`)
}

func TestRangeThatShowsNothingWarns(t *testing.T) {
	r := record(t)
	c := newCurve(distanceAxis, []float64{Km, 1000 * Km}, pathLossAxis, []float64{20, 100})
	Plot(c).XRange(10*Km, 500*Km).YRange(90, 30).Display() // between the points, where the line runs
	expectWarnings(t, r)
	Plot(c).XRange(10, 500).YRange(-20, -100).Display()
	expectWarnings(t, r, "no curve enters the x range, 10 to 500 m", "no curve enters the y range, -20 to -100 dB")
}

func TestMapOfRepeatedValuesWarns(t *testing.T) {
	r := record(t)
	HeatMap(SweepGrid([]float64{3, 1, 2}, []float64{2, 1}, math.Hypot)).Display()
	expectWarnings(t, r)
	HeatMap(SweepGrid([]float64{3, 1, 2}, []float64{1, 1}, math.Hypot)).Display()
	expectWarnings(t, r, "the same X or Y value twice")
}

// BenchmarkFrame draws what a slider redraws: two curves of 400 points, with a legend.
func BenchmarkFrame(b *testing.B) {
	ds := LogSpace(1*Km, 2000*Km, 400)
	ice, sea := Link{Freq: 500 * KHz, Ground: seaIceOf(3)}.Curve(ds), Link{Freq: 500 * KHz, Ground: Seawater}.Curve(ds)
	for name, draw := range map[string]func(){
		"svg":    func() { must(Plot(ice, sea).Display().Picture.SVG()) },
		"png":    func() { must(Plot(ice, sea).Display().Picture.PNG()) },
		"text":   func() { must(Plot(ice, sea).Display().Picture.Unicode(100, 30, true)) },
		"panels": func() { must(Panels(1, 2, Plot(ice), Plot(sea)).Display().Picture.SVG()) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				draw()
			}
		})
	}
}

package stdlib

import (
	"math"
	"slices"
	"strings"
	"testing"

	"groundwave/stdlib/host"
)

func timesShown(f *Figure, text string) int {
	return len(slices.DeleteFunc(wordsOf(f), func(w string) bool { return w != text }))
}

func straight(y axis, from, to float64, traits ...string) Curve {
	return newCurve(distanceAxis, []float64{10 * Km, 90 * Km}, y, []float64{from, to}, traits...)
}

func TestPanelsShareWhatAgrees(t *testing.T) {
	at := func(freq string, top float64) *Figure {
		return Plot(straight(pathLossAxis, 20, top, "sea", freq), straight(pathLossAxis, 30, top, "ice", freq))
	}
	f := Panels(2, 2, at("1 MHz", 80), at("2 MHz", 90), at("3 MHz", 100), at("4 MHz", 110))
	for text, want := range map[string]int{"(a)": 1, "(d)": 1, "4 MHz": 1, "sea": 1, "ice": 1, "Distance (km)": 2, "Path loss (dB)": 2} {
		if got := timesShown(f, text); got != want {
			t.Errorf("%q is shown %d times, want %d", text, got, want)
		}
	}
	text := must(f.Display().Picture.Unicode(100, 40, false))
	if first, _, _ := strings.Cut(text, "\n"); !strings.Contains(first, "(b) 2 MHz") || strings.Count(text, "ice") != 1 || strings.Count(text, "\n") >= 40 {
		t.Errorf("in a terminal:\n%s", text)
	}

	unlike := Panels(1, 2, at("1 MHz", 80), Plot(straight(phaseAxis, -1, 1, "land")))
	expectWords(t, unlike, "Path loss (dB)", "Phase of W (rad)", "sea", "land", "−1.0")
	heat := HeatMap(newGrid(distanceAxis, []float64{11 * Km, 90 * Km}, axis{}, []float64{1, 2}, fieldAxis, [][]float64{{1, 2}, {3, 4}}))
	printsAs(t, "1", timesShown(Panels(2, 1, at("1 MHz", 80), heat).DPI(50), "Distance (km)"))
	apart := Panels(1, 2, at("1 MHz", 80).YRange(0, 100), at("2 MHz", 80).YRange(0, 200))
	printsAs(t, "2", timesShown(apart, "Path loss (dB)"))
}

func TestPanelsNameWhatIsSweptBetweenThem(t *testing.T) {
	of := func(sigma float64) *Figure {
		return sweptPlot([]float64{sigma}, overGround(func(v float64) Ground { return fourLayers(v, 1) }))
	}
	if words := strings.Join(wordsOf(Panels(1, 2, of(0.1), of(0.2))), " "); !strings.Contains(words, "σ of layer 2 = 0.2 S/m") {
		t.Error(words)
	}
}

func TestPanelsAreCopies(t *testing.T) {
	one := Plot(straight(pathLossAxis, 20, 80, "sea"))
	f := Panels(1, 3, one, nil, one).Level(50, "budget").Title("whole")
	one.Title("later")
	printsAs(t, "[2 1 0 0 1]", []int{timesShown(f, "budget"), timesShown(f, "whole"), timesShown(f, "later"), timesShown(one, "budget"), timesShown(f, "(b)")})
	printsAs(t, "Distance (m),\"Path loss, sea, panel a (dB)\",Distance (m),\"Path loss, sea, panel b (dB)\"\n10000,20,10000,20\n90000,80,90000,80\n", savedCSV(t, f))
}

func TestRightAxis(t *testing.T) {
	r := record(t)
	f := Plot(straight(pathLossAxis, 20, 80, "sea")).RightAxis(Plot(straight(phaseAxis, 0, -math.Pi, "sea")).YAxis("Phase", "°").Level(-1, "lag"))
	expectWords(t, f, "Path loss (dB)", "Phase (°)", "−180", "Phase of W (right)", "lag")
	// 60 dB(µV/m) is 1 mV/m.
	expectWords(t, Plot(straight(fieldAxis, 39, 101)).RightAxis(Plot().YAxis("Field", "mV/m")), "Field strength (dB(µV/m))", "Field (mV/m)", "0.1", "1")
	expectWarnings(t, r)
}

func TestUnitsFollowTheData(t *testing.T) {
	r := record(t)
	model, read := straight(phaseAxis, 0, math.Pi), straight(axis{Name: "Phase", Unit: "deg"}, 0, 180)
	for _, f := range []*Figure{Plot(model, read), Plot(read, model)} {
		for _, s := range f.drawing().Series {
			if math.Abs(s.Y[1]-math.Pi) > 1e-15 {
				t.Errorf("half a turn is drawn at %g rad", s.Y[1])
			}
		}
		expectWords(t, f, "180")
	}
	if d := read.Minus(model).Y[1]; math.Abs(d) > 1e-15 {
		t.Errorf("180° less π is %g", d)
	}
	field := straight(fieldAxis, 60, 120)
	for unit, want := range map[string]string{"µV/m": "1000", "mV/m": "1", "V/m": "0.001"} {
		printsAs(t, want, field.YAxis("Field", unit).table().Rows[0][1])
		expectWords(t, Plot(field).YAxis("Field", unit), "Field ("+unit+")", strings.Replace(want, "1000", "10³", 1))
	}
	meter := straight(axis{Name: "Field strength", Unit: "mV/m"}, 1, 1000)
	printsAs(t, "[60 120]", Plot(field, meter).drawing().Series[1].Y)
	printsAs(t, "Field difference (dB)", field.YAxis("Field", "mV/m").Minus(field.YAxis("Field", "mV/m")).table().Header[1])
	expectWarnings(t, r)
}

func TestPlacesFarFromTheDataGetAHint(t *testing.T) {
	r := record(t)
	plot := func() *Figure { return Plot(straight(pathLossAxis, 20, 80)) }
	plot().Level(90, "").Level(0, "").Mark(100*Km, "").Note(50*Km, 70, "fine").Display()
	expectWarnings(t, r)
	plot().Mark(50, "ship").Note(50, 70, "here").Level(9000, "").Display()
	expectWarnings(t, r, `Mark "ship" at x = 50 m is outside the data, 10000 to 90000 m`, `Note "here" at x = 50 m`, "Level at y = 9000 dB")

	// Both would pass for decibels, since they lie among the data.
	r = record(t)
	field := func() *Figure { return Plot(straight(fieldAxis, 100, 10)).YAxis("Field", "mV/m") }
	field().Level(88, "25 mV/m").YRange(20, 100).Display()
	expectWarnings(t, r)
	field().Level(25, "25 mV/m").YRange(0.1, 100).Display()
	expectWarnings(t, r, `Level "25 mV/m" is at y = 25 dB(µV/m)`, "0.1 to 100 dB(µV/m), seems meant for the unit that the axis shows")

	r = record(t)
	field().Level(20, "").Level(FromMillivolts(0.025), "").Level(25, "25 dB over 1 µV/m").Level(54, "").Level(35, "noise").Display()
	expectWarnings(t, r)
	field().Level(25, "city grade").Display()
	expectWarnings(t, r, `the Level "city grade" is at 25 dB(µV/m), which is 0.0178 mV/m; for 25 mV/m, give 87.96`)

	r = record(t)
	fieldMap := func(weakest float64) *Figure {
		return HeatMap(newGrid(axis{}, []float64{1, 2}, axis{}, []float64{1}, fieldAxis, [][]float64{{weakest, 90}}).ZAxis("Field", "mV/m"))
	}
	fieldMap(0).Contours(10, 30, 50).Display()
	fieldMap(50).Contours(0.5, 5).Display()
	fieldMap(0).Contours(0.5, 5).Display()
	expectWarnings(t, r, "the contours are outside the data, 50 to 90 dB(µV/m)", "a contour is at 0.5 dB(µV/m), which is 0.00106 mV/m")
}

func TestStylesReachTheFile(t *testing.T) {
	c := straight(pathLossAxis, 20, 80)
	svg := string(must(Plot(c.LineWidth(2.5), c.Marker("star")).LineWidth(0.75).FontSize(7).Display().Picture.SVG()))
	for _, want := range []string{"stroke-width:2.5", "stroke-width:0.75", "font-size:7px"} {
		if !strings.Contains(svg, want) {
			t.Errorf("the SVG has no %s", want)
		}
	}
	xs := LinSpace(-3, 3, 21)
	expectWords(t, HeatMap(SweepGrid(xs, xs, math.Hypot)).DPI(50).Contours(1.25, 2.25).ContourLabels("near", "far"), "near", "far")
}

func TestBadPanelsAndStylesAreRefused(t *testing.T) {
	c := straight(pathLossAxis, 20, 80)
	heat := HeatMap(SweepGrid([]float64{1, 2}, []float64{1, 2}, math.Max))
	expectFaults(t, map[string]func(){
		"0 rows and 2 columns":          func() { Panels(0, 2, Plot(c)) },
		"2 figures for 1 × 1 places":    func() { Panels(1, 1, Plot(c), Plot(c)) },
		"Panels has no figures":         func() { Panels(1, 1, nil) },
		"has panels of its own":         func() { Panels(1, 1, Panels(1, 1, Plot(c))) },
		"no one gonum plot":             func() { Panels(1, 1, Plot(c)).Gonum() },
		"panels have no room in 5 by 5": func() { wordsOf(Panels(6, 6, Plot(c)).Size(5, 5)) },
		"it needs a Plot of curves":     func() { Plot(c).RightAxis(heat) },
		"has a right axis already":      func() { Plot(c).RightAxis(Plot(c)).RightAxis(Plot(c)) },
		"line width is NaN":             func() { c.LineWidth(math.NaN()) },
		"font size is 0":                func() { Plot(c).FontSize(0) },
		`marker is "blob"`:              func() { c.Marker("blob") },
		"1 labels for 0 contours":       func() { heat.ContourLabels("a") },
	})
}

// tally is a host that counts every warning, where a recorder keeps one of each.
type tally struct {
	*recorder
	warnings *int
}

func (h tally) Warn(_, _ string) { *h.warnings++ }

func TestOneSaveWarnsOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	warnings := 0
	defer host.Attach(tally{record(t), &warnings})()
	Plot(straight(pathLossAxis, 20, 80)).YAxis("Field", "mV/m").Save("a.svg", "b.svg", "a.csv")
	printsAs(t, "1", warnings)
}

func TestAFilesShortNameIsTheSameQuantity(t *testing.T) {
	measured := straight(axis{Name: "phase", Unit: "deg"}, 0, -90, "measured")
	f := Plot(measured, straight(phaseAxis, 0, -1, "model"))
	printsAs(t, "Phase of W: measured | model", f.drawing().Y.Name+": "+legendText(f))
	printsAs(t, "phase, phase difference", Plot(measured, measured.Minus(measured)).drawing().Y.Name)
}

func TestPointsTypedInTheUnitShownAreQuestioned(t *testing.T) {
	r := record(t)
	with := func(xs, ys []float64) *Figure {
		return Plot(straight(fieldAxis, 80, 40), Points(xs, ys).Named("meter")).YAxis("Field", "mV/m")
	}
	metres, km := []float64{11 * Km, 88 * Km}, []float64{11, 88}
	with(metres, []float64{77, 45}).Display()
	with(metres, []float64{20, 20}).Display() // a noise floor
	Plot(straight(fieldAxis, 80, 40), Points(km, []float64{9, 0.1}).XAxis("Range", "km").YAxis("Field", "mV/m")).Display()
	expectWarnings(t, r)
	with(km, []float64{9, 0.1}).Display()
	Plot(straight(phaseAxis, -1, -3), Points(metres, []float64{-60, -170})).YAxis("Phase", "°").Display()
	expectWarnings(t, r, `X values of curve "meter" are taken to be in m, but look like km`,
		`in dB(µV/m), but look like mV/m; if they are, give it YAxis("Field", "mV/m")`, "in rad, but look like °")
}

func TestLinearFieldAxisIsEvenInAmplitude(t *testing.T) {
	y := Plot(straight(fieldAxis, 80, 60)).YAxis("Field", "mV/m").LinearY().YRange(FromMillivolts(2), FromMillivolts(10)).Gonum().Y
	expectClose(t, "place of 6 mV/m", y.Norm(FromMillivolts(6)), 0.5, 1e-9)
}

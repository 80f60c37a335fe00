package main

import (
	"encoding/csv"
	"fmt"
	"image/png"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"groundwave/stdlib"
)

// drawnFigures is the folder that "groundwave figures" has filled.
type drawnFigures struct{ user }

func parseCSV(t testing.TB, text string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(text, "\ufeff"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func parseNumber(t testing.TB, text string) float64 {
	t.Helper()
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		t.Fatalf("%q is not a finite number", text)
	}
	return v
}

// curves reads the columns of a figure's CSV file, labelled with their headings.
func (d drawnFigures) curves(t *testing.T, figure int) []stdlib.Curve {
	rows := parseCSV(t, d.read(fmt.Sprintf("out/fig%02d.csv", figure)))
	curves := make([]stdlib.Curve, len(rows[0])-1)
	for i := range curves {
		c := &curves[i]
		c.Label = rows[0][i+1]
		for _, row := range rows[1:] {
			c.X, c.Y = append(c.X, parseNumber(t, row[0])), append(c.Y, parseNumber(t, row[i+1]))
		}
	}
	return curves
}

func lossNamed(t *testing.T, curves []stdlib.Curve, start string) stdlib.Curve {
	t.Helper()
	i := slices.IndexFunc(curves, func(c stdlib.Curve) bool { return strings.HasPrefix(c.Label, "Path loss, "+start) })
	if i < 0 {
		t.Fatalf("no column starts with %q", start)
	}
	return curves[i]
}

func TestFigures(t *testing.T) {
	d := drawnFigures{newUser(t)}
	result := d.run("figures", "-o", "out")
	if result.status != 0 {
		t.Fatal(result.stderr)
	}
	// The report's own cases go beyond Fock's theory at HF and in deep nulls. Nothing else may warn.
	if want := fmt.Sprintf(fockNote, "fig07, fig08, fig09, fig10, fig11, fig12, fig13, fig14", "fig11"); result.stderr != want {
		t.Errorf("stderr is %q, want %q", result.stderr, want)
	}
	t.Run("files", d.checkFiles)
	t.Run("reference", d.checkAgainstReference)
	t.Run("claims", d.checkClaims)
	t.Run("interference zone", d.checkResolution)
	t.Run("printed and run again", func(t *testing.T) {
		again := newUser(t)
		again.write("mine.gw", again.run("print", "fig06").stdout)
		again.run("run", "mine.gw").prints(t, "")
		for _, name := range []string{"fig06.png", "fig06.csv"} {
			if again.read(name) != d.read("out/"+name) {
				t.Errorf("%s differs from one run to the next", name)
			}
		}
	})
}

func (d drawnFigures) checkFiles(t *testing.T) {
	want := []string{"fig01.png", "figB1.png", "figB2.png"}
	for n := 2; n <= 15; n++ {
		want = append(want, fmt.Sprintf("fig%02d.csv", n), fmt.Sprintf("fig%02d.png", n))
	}
	slices.Sort(want)
	if got := d.files("out/*"); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	for _, name := range d.files("out/*.png") {
		if size, err := png.DecodeConfig(strings.NewReader(d.read("out/" + name))); err != nil || size.Width != 1890 {
			t.Errorf("%s: %v, %v", name, size, err)
		}
	}
	// Table 1 of the report.
	if got, want := d.curves(t, 2)[0].Y, []float64{22, 16, 13, 10, 8, 7, 6, 6, 6, 6}; !slices.Equal(got, want) {
		t.Errorf("Fig. 2 has εr %v, want %v", got, want)
	}
}

// checkAgainstReference compares the figures' data with the 28-digit reference, fock.py: to
// 0.001 dB where a point coincides, and to 0.01 dB between points.
func (d drawnFigures) checkAgainstReference(t *testing.T) {
	reference, err := os.ReadFile("../../solver/testdata/report.csv")
	if err != nil {
		t.Fatal(err)
	}
	figures, coinciding := map[int][]stdlib.Curve{}, map[int]int{}
	for _, row := range parseCSV(t, string(reference))[1:] {
		figure, name, x, want := int(parseNumber(t, row[0])), row[1], parseNumber(t, row[4]), parseNumber(t, row[5])
		if figures[figure] == nil {
			figures[figure] = d.curves(t, figure)
		}
		switch {
		case figure == 14:
			name, x = fmt.Sprint(x/1e3, " km (dB)"), parseNumber(t, strings.TrimSuffix(name, " m"))
		case name == "seawater":
			name = "sea water only"
		case name == "ice":
			name = "sea ice only"
		}
		c := lossNamed(t, figures[figure], name)
		if figure <= 4 && x == 1e3 {
			continue // less than a wavelength, so not drawn
		}
		tolerance := 0.01
		if slices.ContainsFunc(c.X, func(v float64) bool { return math.Abs(v/x-1) < 1e-12 }) {
			tolerance = 0.001
			coinciding[figure]++
		}
		if got := c.At(x); math.Abs(got-want) > tolerance {
			t.Errorf("Fig. %d, %s at %g: got %.4f dB, want %.4f", figure, c.Label, x, got, want)
		}
	}
	for _, figure := range []int{3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15} {
		if coinciding[figure] < 8 {
			t.Errorf("only %d points of Fig. %d coincide with the reference", coinciding[figure], figure)
		}
	}
}

// checkClaims reads from the figures each number that the report's prose gives. The expected values
// are the reference's, to the digits shown, and docs/figures.md sets them beside the report's.
func (d drawnFigures) checkClaims(t *testing.T) {
	const km, kHz = 1e3, 1e3
	expect := func(claim string, got, want, tolerance float64) {
		t.Helper()
		if !(math.Abs(got-want) <= tolerance) {
			t.Errorf("%s: got %.4f, want %g ± %g", claim, got, want, tolerance)
		}
	}
	gain := func(figure int, ice string) float64 {
		curves := d.curves(t, figure)
		return lossNamed(t, curves, "sea water only").Minus(lossNamed(t, curves, ice)).At(1000 * km)
	}
	expect("gain at 1000 km, 300 kHz, 7 m", gain(5, "7 m"), 24.96, 0.005)
	expect("gain at 1000 km, 500 kHz, 3 m", gain(6, "3 m"), 24.68, 0.005)

	fig13 := d.curves(t, 13)
	near, far := lossNamed(t, fig13, "50 km, sea").Minus(lossNamed(t, fig13, "50 km (dB)")), lossNamed(t, fig13, "1600 km")
	expect("gain at 50 km, 1 MHz", near.At(1000*kHz), 9.546, 0.001)
	expect("gain at 50 km, 1.2 MHz", near.At(1200*kHz), 9.743, 0.001)
	best, _ := near.Max()
	expect("best frequency at 50 km", best, 1100*kHz, 100*kHz)
	for f, want := range map[float64]float64{300: 88.7, 400: 85.9, 500: 85.4, 600: 91.3} {
		expect(fmt.Sprint("loss at 1600 km, kHz: ", f), far.At(f*kHz), want, 0.05)
	}
	best, _ = far.Min()
	expect("best frequency at 1600 km", best, 475*kHz, 25*kHz)
	expect("knee at 1600 km", far.At(800*kHz)-far.At(600*kHz), 39.0, 0.05)

	const halfStep = 0.0101 // of the thicknesses in Fig. 14
	fig14 := d.curves(t, 14)
	for distance, wantLeast := range map[string]float64{"10 km (dB)": 9.567, "50 km (dB)": 9.457} {
		loss := lossNamed(t, fig14, distance)
		greatest, _ := loss.Max()
		expect("thickness of greatest loss at "+distance, greatest, 4.68, halfStep)
		expect("thickness of least loss at "+distance, loss.Between(greatest, 50).Minima().X[0], wantLeast, halfStep)
	}

	var at1000 []float64 // A, B, C, uniform
	for _, c := range d.curves(t, 15) {
		at1000 = append(at1000, c.At(1000*km))
	}
	expect("spread of Fig. 15", slices.Max(at1000)-slices.Min(at1000), 10.9, 0.05)
	expect("B against uniform ice", at1000[1]-at1000[3], 2.0, 0.05)
	expect("C against uniform ice", at1000[3]-at1000[2], 3.0, 0.05)
}

// checkResolution wants ripples in each figure from 700 kHz up, with ten points or more to a ripple.
func (d drawnFigures) checkResolution(t *testing.T) {
	for figure := 7; figure <= 13; figure++ {
		ripples := 0
		for _, c := range d.curves(t, figure) {
			peaks := c.Maxima().X
			for i := 1; i < len(peaks); i++ {
				ripples++
				if n := len(c.Between(peaks[i-1], peaks[i]).X); n < 10 {
					t.Errorf("Fig. %d, %s: %d points in the ripple at %g", figure, c.Label, n, peaks[i])
				}
			}
		}
		if ripples == 0 {
			t.Errorf("Fig. %d shows no interference", figure)
		}
	}
}

func TestTablesScript(t *testing.T) {
	result := newUser(t).run("run", "tables")
	// tan δ = σ/ωε0εr, worked by hand for 0.1, 0.2, 0.3, 0.5, 0.7 and 1 MHz.
	mustHold(t, strings.Join(strings.Fields(result.stdout), " "),
		"22 1.200 2.721", "16 1.900 1.871", "13 1.300 1.535", "10 1.000 1.197", "8 1.000 1.069", "7 1.000 0.855",
		"3 18 0.001 7.5 0.000467 18 0.001", "3.5 80 1 80 4 80 4")
}

func TestAppendixScript(t *testing.T) {
	u := newUser(t)
	// Losses from the reference, for Figs. 6 and 8.
	for _, c := range []struct{ args, want []string }{
		{[]string{"start=1km", "factor=1000", "count=2"}, []string{"q", "trapped", "19.70 small curvature", "1000 76.15 residue series 76.15"}},
		{[]string{"freq=1MHz", "epsr=80", "sigma=4", "start=30km", "count=1", "roots=5"}, []string{"30 56.15 power series 56.15"}},
	} {
		result := u.run(append([]string{"run", "appendixA"}, c.args...)...)
		mustHold(t, strings.Join(strings.Fields(result.stdout+result.stderr), " "), c.want...)
	}
	u.run("run", "appendixA", "epsr=3,6,80").fails(t, 1, "a sigma for each epsr")
}

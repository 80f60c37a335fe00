package stdlib

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func sameValues(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) })
}

func TestEverySavedCurveReadsBack(t *testing.T) {
	t.Chdir(t.TempDir())
	record(t)
	random := rand.New(rand.NewPCG(11, 12))
	labels := []string{"measured", "1e5", "TRUE", "Mar-1", "x;=1+1;y", "=1+1", `a "b", c`, "4 layers (3.3 m) on sea water", "σ = 2 S/m", "# 1", "it's"}
	for trial := range 24 {
		var curves []Curve
		for _, k := range random.Perm(len(labels))[:1+random.IntN(4)] {
			xs := LogSpace(Km, 9*Km, 2+random.IntN(3))
			c := newCurve(distanceAxis, xs, []axis{pathLossAxis, fieldAxis, phaseAxis, excessDelayAxis}[random.IntN(4)], nil, labels[k])
			banded := random.IntN(3) == 0
			for range xs {
				y := []float64{random.NormFloat64() * math.Pow10(random.IntN(20)-10), math.NaN(), math.Inf(1)}[max(random.IntN(12)-9, 0)]
				if c.Y = append(c.Y, y); banded {
					c.Low, c.High = append(c.Low, y-1), append(c.High, y+2)
				}
			}
			curves = append(curves, c)
		}
		name := []string{"a.csv", "a.csv", "a.csv", "a.xlsx"}[trial%4]
		Plot(curves...).Save(name)
		for _, c := range curves {
			for _, y := range []string{c.Label, fmt.Sprintf("%s, %s (%s)", c.y.Name, c.Label, c.y.Unit)} {
				var read Curve
				err := faultOf(func() { read = ReadTable(name).Curve("distance", y) })
				if err != nil || !sameValues(read.X, c.X) || !sameValues(read.Y, c.Y) || !sameValues(read.Low, c.Low) || !sameValues(read.High, c.High) || read.y.Unit != c.y.Unit {
					t.Errorf("trial %d, %s: %q was saved as\n%v\nand read as\n%v\n%v", trial, name, y, c, read, err)
				}
			}
		}
	}
}

func TestAwkwardHeadingsReadBack(t *testing.T) {
	t.Chdir(t.TempDir())
	headings := []string{"1e5", "TRUE", "Mar-1", "x;=1+1;y", "=1+1", "# n", "'tis", "2020", "a|b", "attenuation (dB/m)"}
	for _, name := range []string{"a.csv", "a.xlsx"} {
		for i, first := range headings {
			second := headings[(i+1)%len(headings)]
			table := NewTable(first, second)
			table.Add(1.5, -2)
			table.Add(math.Pi, 1e-30)
			table.Save(name)
			var a, b []float64
			err := faultOf(func() { a, b = ReadTable(name).Column(first), ReadTable(name).Column(second) })
			if err != nil || !sameValues(a, []float64{1.5, math.Pi}) || !sameValues(b, []float64{-2, 1e-30}) {
				t.Errorf("%s: %q and %q read back as %v and %v: %v", name, first, second, a, b, err)
			}
		}
	}
}

func TestSavedCurveKeepsToItsOwnX(t *testing.T) {
	t.Chdir(t.TempDir())
	r := record(t)
	against := func(x axis, label string, xs ...float64) Curve {
		return newCurve(x, xs, pathLossAxis, make([]float64, len(xs)), label)
	}
	Plot(against(axis{Name: "Range", Unit: "km"}, "measured", 1, 2), against(distanceAxis, "model", 3, 4, 5), against(distanceAxis, "", 3, 4, 5),
		against(distanceAxis, "2 m", 3, 4, 5), against(frequencyAxis, "spectrum", 6, 7, 8)).Save("a.csv")
	xs := func(x, y string) []float64 { return ReadTable("a.csv").Curve(x, y).X }
	printsAs(t, "[[1000 2000] [3 4 5] [3 4 5] [6 7 8]]", [][]float64{xs("distance", "measured"), xs("Range", "model"), xs("distance", "2 m"), xs("frequency", "spectrum")})
	expectWarnings(t, r)
	xs("distance", "spectrum")
	expectWarnings(t, r, `seems to go with column 7 ("Frequency (Hz)"), but is paired with column 3 ("Distance (m)")`)
}

func TestASweepReadsBackByTheValueInItsLegend(t *testing.T) {
	t.Chdir(t.TempDir())
	sweptPlot([]float64{0.1, 0.2, 0.3}, overGround(func(v float64) Ground { return fourLayers(v, 1) })).Save("a.csv")
	for _, name := range []string{"σ of layer 2 = 0.3 S/m", "4 layers (3.3 m) on sea water, 1 MHz #3"} {
		printsAs(t, "[0 2]", ReadTable("a.csv").Curve("distance", name).Y)
	}
}

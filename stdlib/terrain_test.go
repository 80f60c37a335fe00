package stdlib

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestTerrainKeepsItsOwnSamples(t *testing.T) {
	ds, hs := []float64{2 * Km, 4 * Km, 6 * Km}, []float64{0, 300, 0}
	hill := Terrain(Path(Section(Land, 8*Km), Seawater), ds, hs)
	before := Link{Freq: MHz, Ground: hill}.W(10 * Km)
	hs[1] = 400
	if higher := (Link{Freq: MHz, Ground: Terrain(hill.level(), ds, hs)}).W(10 * Km); higher == before {
		t.Error("a higher hill has the same W")
	}
	if p := hill.Profile(); !slices.Equal(p.X, []float64{0, 2e3, 4e3, 6e3, 8e3}) || !slices.Equal(p.Y, []float64{0, 0, 300, 0, 0}) {
		t.Errorf("the profile is %v against %v", p.Y, p.X)
	}
	if got, want := (Link{Freq: MHz, Ground: hill}).Q(), (Link{Freq: MHz, Ground: Land}).Q(); got != want {
		t.Errorf("q is %v, want %v", got, want)
	}
}

func TestTerrainIsDrawnWithItsSurface(t *testing.T) {
	hill := Terrain(Land, []float64{2 * Km, 4 * Km, 6 * Km}, []float64{0, 300, 0})
	grid := Link{Freq: MHz, Ground: hill, TxHeight: 5}.CrossSection(LinSpace(0, 8*Km, 5), LinSpace(0, 400, 3))
	for name, f := range map[string]*Figure{"DrawStack": DrawStack(hill), "HeatMap": HeatMap(grid)} {
		line := f.chart.Shapes[len(f.chart.Shapes)-1]
		if summit := slices.Index(line.Y, 300); summit < 0 || line.X[summit] != 4*Km || !(f.chart.Y.From < 0) {
			t.Errorf("%s draws the surface as %v against %v, from a height of %v", name, line.Y, line.X, f.chart.Y.From)
		}
	}
	if !math.IsNaN(grid.Z[1][2]) || math.IsNaN(grid.Z[2][2]) || !strings.Contains(grid.Label, "transmitter at 5 m") {
		t.Errorf("after drawing, the grid is\n%v", grid)
	}
}

// Panels that share an axis have one title for it.
func TestADrawingOfTheGroundStandsUnderItsCurve(t *testing.T) {
	coast := Path(Section(Land, 8*Km), Seawater)
	for _, ground := range []Ground{coast, Terrain(coast, []float64{2 * Km, 4 * Km, 6 * Km}, []float64{0, 300, 0})} {
		for _, ds := range [][]float64{LinSpace(Km, 3*Km, 5), LinSpace(Km, 50*Km, 5), LogSpace(Km, 100*Km, 9)} {
			curve := Plot(Link{Freq: MHz, Ground: ground}.Curve(ds))
			for want, drawing := range map[int]*Figure{1: DrawStack(ground), 2: DrawStack(ground).XRange(4*Km, 5*Km)} {
				titles := slices.DeleteFunc(wordsOf(Panels(2, 1, curve, drawing)), func(w string) bool { return !strings.HasPrefix(w, "Distance") })
				if len(titles) != want {
					t.Errorf("%v at %v: the axes are %q, want %d", ground, ds, titles, want)
				}
			}
		}
	}
}

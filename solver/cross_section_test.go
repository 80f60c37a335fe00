package solver

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
)

func linSpace(from, to float64, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = from + (to-from)*float64(i)/float64(n-1)
	}
	return values
}

var threeSections = Path{section(Land, 15e3), {iceOnSea(2), 35e3}, section(Seawater, 1)}

func TestCrossSectionIsTheFieldOfEachLink(t *testing.T) {
	distances, heights := []float64{900e3, 0, 100, 3e3, 16e3, 51e3}, []float64{-10, 0, 900, 30, 250}
	hill := Terrain{threeSections, []float64{1e3, 5e3, 20e3}, []float64{20, 400, 0}}
	for name, link := range map[string]Link{
		"uniform":    {Ground: iceOnSea(2), Power: 5},
		"path":       {Ground: threeSections, TxHeight: 25, RxHeight: 7},
		"Millington": {Ground: threeSections, Method: Millington},
		"horizontal": {Ground: threeSections, TxHeight: 25, Polarization: Horizontal},
		"atmosphere": {Ground: threeSections, Atmosphere: StandardAtmosphere},
		"terrain":    {Ground: hill, TxHeight: 25},
	} {
		link.Freq = 2e6
		fields, warnings, err := link.CrossSection(context.Background(), distances, heights)
		if err != nil || slices.ContainsFunc(warnings, func(w Warning) bool { return w.Topic == "steep angle" || w.Topic == "near field" }) {
			t.Fatalf("%s: warnings %v, error %v", name, warnings, err)
		}
		for j, h := range heights {
			for i, d := range distances {
				if link.RxHeight = h; name == "terrain" {
					link.RxHeight -= hill.HeightAt(d)
				}
				want := math.NaN()
				if link.RxHeight >= 0 && d > 150 && link.TxHeight+link.RxHeight <= 0.2*d {
					want = pointAt(t, link, d).Field
				}
				if got := fields[j][i]; math.IsNaN(got) != math.IsNaN(want) || math.Abs(got-want) > 0.02 {
					t.Errorf("%s, %v m up at %v m: %v dB(µV/m), want %v", name, h, d, got, want)
				}
			}
		}
	}
}

func TestBadCrossSectionIsRefused(t *testing.T) {
	for want, grid := range map[string][2][]float64{
		"the distance is -1":    {{-1}, {0}},
		"the height is NaN":     {{1e3}, {math.NaN()}},
		"number of points is 0": {{1e3}, nil},
		"all blank":             {{10, 100}, {0, 5}},
	} {
		_, _, err := Link{Freq: 1e6, Ground: Land}.CrossSection(context.Background(), grid[0], grid[1])
		if err == nil || !strings.Contains(strings.ReplaceAll(err.Error(), "−", "-"), want) {
			t.Errorf("error %v, want %q", err, want)
		}
	}
}

// BenchmarkCrossSection fills 500 × 200 cells, to 100 km and 3 km up, at 2 MHz.
func BenchmarkCrossSection(b *testing.B) {
	distances, heights := linSpace(0, 100e3, 500), linSpace(0, 3e3, 200)
	for name, ground := range map[string]Ground{"uniform": iceOnSea(2), "three-sections": threeSections, "terrain": hills(1000)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, _, err := (Link{Freq: 2e6, Ground: ground}).CrossSection(context.Background(), distances, heights); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

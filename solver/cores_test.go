package solver

import (
	"slices"
	"testing"
)

// Each of these keeps what it learns while several goroutines ask, so the race detector runs this test.
func TestEveryKindOfLinkIsTheSameOnAnyNumberOfCores(t *testing.T) {
	coast := Path{{Stack{Substrate: Land}, 20e3}, {Ground: iceOnSea(3)}}
	hill := Terrain{Ground: coast, Distances: []float64{0, 10e3, 15e3, 20e3}, Heights: []float64{0, 0, 200, 0}}
	distances := logSpace(3e3, 1e5, 40)
	for name, link := range map[string]Link{
		"Maxwell":            {Ground: iceOnSea(3), Method: Maxwell},
		"atmosphere":         {Ground: iceOnSea(3), Atmosphere: StandardAtmosphere, RxHeight: 500},
		"atmosphere on path": {Ground: coast, Atmosphere: StandardAtmosphere, RxHeight: 20},
		"terrain":            {Ground: hill},
	} {
		link.Freq = 1e6
		var losses [2][]float64
		for i, cores := range []int{1, 4} {
			onCores(cores, func() {
				var err error
				if losses[i], err = prepare(t, link).PathLosses(t.Context(), distances); err != nil {
					t.Fatal(name, err)
				}
			})()
		}
		if !slices.Equal(losses[0], losses[1]) {
			t.Errorf("%s: %v on one core, %v on four", name, losses[0], losses[1])
		}
	}
}

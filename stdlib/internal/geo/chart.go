package geo

import (
	"math"
	"slices"
)

// Chart is a number at each place, or NaN. It is a patchwork: the number changes only at borders.
type Chart interface {
	At(Place) float64
	// Values returns the chart's own list of the number of each patch.
	Values() []float64
	// borders reports the distance to each border along a track, in any order. It may report more.
	borders(t *Track, found func(metres float64))
}

// Only returns the chart with no value on the other side of the built-in coast.
func Only(c Chart, land bool) Chart { return masked{c, land} }

type masked struct {
	Chart
	land bool
}

func (m masked) At(p Place) float64 {
	if (SurfaceAt(p) == Land) != m.land {
		return math.NaN()
	}
	return m.Chart.At(p)
}

// Charts are laid one over another: a later chart hides an earlier one wherever it has a value.
type Charts []Chart

// top returns the last of the charts that has a value at a place, or −1, and that value.
func (charts Charts) top(p Place, value func(Chart, Place) float64) (int, float64) {
	for i, c := range slices.Backward(charts) {
		if v := value(c, p); !math.IsNaN(v) {
			return i, v
		}
	}
	return -1, 0
}

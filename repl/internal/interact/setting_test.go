package interact

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"groundwave/stdlib/host"
)

func TestStopsAreRoundNumbers(t *testing.T) {
	for _, test := range []struct {
		control host.Control
		first   []float64
	}{
		{host.Control{Kind: host.Slider, High: 10, Start: 0.25}, []float64{0, 0.2, 0.25, 0.4, 0.6}},
		{host.Control{Kind: host.Slider, Low: -0.33, High: 2}, []float64{-0.33, -0.3, -0.25}},
		{host.Control{Kind: host.LogSlider, Low: 1, High: 1e5, Start: 1}, []float64{1, 1.26, 1.58, 2}},
		{host.Control{Kind: host.Checkbox, High: 1}, []float64{0, 1}},
	} {
		if stops := (Setting{Control: test.control}).Stops(); !slices.Equal(stops[:len(test.first)], test.first) {
			t.Errorf("the stops of %+v are %v", test.control, stops)
		}
	}
}

func TestEveryStopCanBeReached(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 500 {
		s := Setting{Control: host.Control{Kind: host.ControlKind(i % 2), Low: math.Pow(10, 40*random.Float64()-20)}}
		s.High = s.Low * (1 + math.Pow(10, 12*random.Float64()-6))
		s.Start = s.Low + random.Float64()*(s.High-s.Low)
		stops := s.Stops()
		if n := len(stops); n < 20 || n > mostStops+3 || stops[0] != s.Low || stops[n-1] != s.High || !slices.Contains(stops, s.Start) {
			t.Fatalf("the stops of %+v are %v", s, stops)
		}
		for _, stop := range stops {
			if got := s.nearest(stop); got != stop {
				t.Fatalf("%+v takes %v for %v", s, got, stop)
			}
		}
	}
}

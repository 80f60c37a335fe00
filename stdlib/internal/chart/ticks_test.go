package chart

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func labelsOf(ticks []plot.Tick) string {
	var labels []string
	for _, t := range ticks {
		if !t.IsMinor() {
			labels = append(labels, t.Label)
		}
	}
	return strings.Join(labels, " ")
}

// pageRoom is about the room that a label needs on the x axis of a figure of the default size.
func pageRoom(label string) float64 { return (5.4*float64(textWidth(label)) + 12) / 400 }

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		log             bool
		low, high, unit float64
		want            string
	}{
		{true, 1e3, 2e6, 1e3, "1 2 5 10 20 50 100 200 500 1000 2000"},
		{true, 1, 1e5, 1, "1 10 100 1000 10000 100000"},
		{true, 1e5, 1e7, 1e6, "0.1 0.2 0.5 1 2 5 10"},
		{true, 20, 90, 1, "20 30 40 50 60 70 80 90"},
		{true, 4.1e5, 4.6e5, 1e3, "410 415 420 425 430 435 440 445 450 455 460"},
		{true, 1e-9, 1e-5, 1, "10⁻⁹ 10⁻⁸ 10⁻⁷ 10⁻⁶ 10⁻⁵"},
		{true, 1e-300, 1, 1, "10⁻³⁰⁰ 10⁻²⁵⁰ 10⁻²⁰⁰ 10⁻¹⁵⁰ 10⁻¹⁰⁰ 10⁻⁵⁰ 10⁰"},
		{false, -0.35, 0.35, 1, "−0.3 −0.2 −0.1 0 0.1 0.2 0.3"},
		{false, 0, 30, 1, "0 5 10 15 20 25 30"},
		{false, 0, 3e-6, 1e-6, "0 0.5 1.0 1.5 2.0 2.5 3.0"},
		{false, 0, 8e7, 1, "0 1×10⁷ 2×10⁷ 3×10⁷ 4×10⁷ 5×10⁷ 6×10⁷ 7×10⁷ 8×10⁷"},
	} {
		s := scale{mapping: mapping{log: c.log}, low: c.low, high: c.high, unit: c.unit}
		if got := labelsOf(s.ticks(pageRoom)); got != c.want {
			t.Errorf("log %v, %g to %g: got %q, want %q", c.log, c.low, c.high, got, c.want)
		}
	}
}

func TestDecibelsBesideALinearAxisOfAmplitude(t *testing.T) {
	s := scale{mapping: mapping{antilog: true}, low: 93 - nothing, high: 93, unit: 1}
	if got := labelsOf(s.ticks(pageRoom)); got != "75 80 85 90" {
		t.Errorf("got %q", got)
	}
}

var plainNumber = strings.NewReplacer("−", "-", "×10", "e", "⁻", "-",
	"⁰", "0", "¹", "1", "²", "2", "³", "3", "⁴", "4", "⁵", "5", "⁶", "6", "⁷", "7", "⁸", "8", "⁹", "9")

// A label that misstates its tick would be a wrong number in a paper.
func TestEveryAxisHasTwoTrueLabels(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		s := scale{mapping: mapping{log: random.IntN(2) == 0}, unit: 1}
		s.low = math.Pow(10, 60*random.Float64()-30)
		s.high = s.low * (1 + math.Pow(10, 20*random.Float64()-10))
		if !s.log && random.IntN(2) == 0 {
			s.low, s.high = -s.high, s.low*(2*random.Float64()-1)
		}
		labelled := 0
		for _, tick := range s.ticks(pageRoom) {
			if !(point{s.place(tick.Value), 0}).near(1e-4) {
				t.Fatalf("%+v: tick %v is off the axis", s, tick)
			}
			if tick.IsMinor() {
				continue
			}
			labelled++
			label := tick.Label
			if strings.HasPrefix(label, "10") && strings.ContainsAny(label, "⁰¹²³⁴⁵⁶⁷⁸⁹") && !strings.Contains(label, "×") {
				label = "1×" + label
			}
			read, err := strconv.ParseFloat(plainNumber.Replace(label), 64)
			if err != nil || math.Abs(s.place(read)-s.place(tick.Value)) > 1e-4 {
				t.Fatalf("%+v: %g is labelled %q", s, tick.Value, tick.Label)
			}
		}
		if labelled < 2 {
			t.Fatalf("%+v has %d labels", s, labelled)
		}
	}
}

// near says whether p is within a margin of the frame.
func (p point) near(margin float64) bool {
	return max(math.Abs(p.x-0.5), math.Abs(p.y-0.5)) <= 0.5+margin
}

func TestLogSpacingIsRecognised(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   bool
	}{
		{[]float64{1, 10, 100}, true},
		{[]float64{400, 440, 484}, true},
		{[]float64{100, 10, 1}, true},
		{[]float64{1, 2, 5, 10, 20, 50, 100}, true},
		{[]float64{1, 2, 3, 4}, false},
		{[]float64{1, 500.5, 1000}, false},
		{[]float64{1, 3, 5, 9}, false},
		{[]float64{0, 1, 10, 100}, false},
		{[]float64{1, math.NaN(), 100}, false},
		{[]float64{5, 5, 5}, false},
		{[]float64{1, 1000}, false},
	} {
		if got := logSpaced(c.values); got != c.want {
			t.Errorf("logSpaced(%v) = %v", c.values, got)
		}
	}
}

func TestUnitsSuitTheValues(t *testing.T) {
	distance := Quantity{Name: "d", Unit: "m"}
	for _, c := range []struct {
		quantity Quantity
		largest  float64
		want     string
		size     float64
	}{
		{distance, 30, "d (m)", 1},
		{distance, 0.2, "d (m)", 1},
		{distance, 2e6, "d (km)", 1e3},
		{distance.Renamed("r", "nmi"), 30, "r (nmi)", 1852},
		{distance.Renamed("r", "m"), 2e6, "r (km)", 1e3},
		{Quantity{}.Renamed("r", "km"), 2e6, "r (km)", 1},
		{Quantity{Name: "f", Unit: "Hz"}, 7e5, "f (kHz)", 1e3},
		{Quantity{Name: "f", Unit: "Hz"}, 1e7, "f (MHz)", 1e6},
		{Quantity{Name: "t", Unit: "s"}, -4e-6, "t (µs)", 1e-6},
		{Quantity{Name: "L", Unit: "dB"}, 3000, "L (dB)", 1},
	} {
		if q, to := c.quantity.Suited(c.largest, math.NaN(), math.Inf(1)); q.String() != c.want || to.Of(c.size) != 1 {
			t.Errorf("%v up to %g: got %v and %g, want %s and %g", c.quantity, c.largest, q, to.size, c.want, c.size)
		}
	}
}

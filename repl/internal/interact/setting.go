package interact

import (
	"math"
	"slices"
	"strconv"

	"groundwave/stdlib/host"
)

// Setting is a control and where it stands.
type Setting struct {
	host.Control
	Value float64
}

// IsSlider tells a control with a range of values from one with a few.
func (s Setting) IsSlider() bool { return s.Kind == host.Slider || s.Kind == host.LogSlider }

// nearest returns the value that the control takes when it is asked for v. A browser counts steps in
// binary and sends 0.30000000000000004, which is taken to mean 0.3.
func (s Setting) nearest(v float64) float64 {
	if !s.IsSlider() {
		return min(max(math.Round(v), s.Low), s.High)
	}
	for _, exact := range []float64{s.Start, s.Low, s.High, 0, Significant(v, 12)} {
		if math.Abs(s.Place(v)-s.Place(exact)) < 1e-11 {
			v = exact
			break
		}
	}
	return min(max(v, s.Low), s.High)
}

// carriedFrom returns the value that follows from a move made in an earlier frame, in which the
// control may have had another range or other options.
func (s Setting) carriedFrom(moved Setting) float64 {
	switch {
	case moved.Kind == s.Kind && slices.Equal(moved.Options, s.Options), moved.IsSlider() && s.IsSlider():
		return min(max(moved.Value, s.Low), s.High)
	case moved.Kind == host.Choice && slices.Contains(s.Options, moved.Text()):
		return float64(slices.Index(s.Options, moved.Text()))
	}
	return s.Start
}

// Along returns a slider's value as a length on its scale: itself, or its decimal logarithm.
func (s Setting) Along(v float64) float64 {
	if s.Kind == host.LogSlider {
		return math.Log10(v)
	}
	return v
}

// Place returns how far along a slider v is, from 0 to 1.
func (s Setting) Place(v float64) float64 {
	return (s.Along(v) - s.Along(s.Low)) / (s.Along(s.High) - s.Along(s.Low))
}

// Digits is the number of significant digits that tells apart values a fraction of a slider apart.
func (s Setting) Digits(fraction float64) int {
	relative := fraction * (s.Along(s.High) - s.Along(s.Low))
	if s.Kind == host.Slider {
		relative /= max(math.Abs(s.Low), math.Abs(s.High))
	}
	return int(min(max(math.Ceil(1-math.Log10(relative)), 3), 17))
}

// mostStops bounds the regular stops of a slider.
const mostStops = 50

// Stops returns, in order, the values that can be reached by keys or in an exported page. On a slider
// they are round numbers, with its ends and its start.
func (s Setting) Stops() []float64 {
	stops := []float64{s.Low, s.High, s.Start}
	stride := 1.0
	if s.Kind == host.Slider {
		stride = roundUp((s.High - s.Low) / mostStops)
	}
	for i := range max(mostStops, len(s.Options)) + 1 {
		v := Significant((math.Ceil(s.Low/stride)+float64(i))*stride, 15)
		if s.Kind == host.LogSlider {
			t := float64(i) / mostStops
			if t == 0 || t == 1 {
				continue // rounded, an end would be a second stop
			}
			v = Significant(math.Pow(s.Low, 1-t)*math.Pow(s.High, t), s.Digits(1.0/mostStops))
		}
		if s.Low < v && v < s.High {
			stops = append(stops, v)
		}
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}

// roundUp returns the least of 1, 2 or 5 times a power of ten that is not below x.
func roundUp(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, m := range []float64{1, 2, 5} {
		if m*power >= x*(1-1e-12) {
			return m * power
		}
	}
	return 10 * power
}

// Significant rounds v to a number of decimal digits.
func Significant(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}

// Text gives the value as the user reads it.
func (s Setting) Text() string {
	switch size := math.Abs(s.Value); {
	case s.Kind == host.Choice:
		return s.Options[int(s.Value)]
	case s.Kind == host.Checkbox:
		return [...]string{"no", "yes"}[int(s.Value)]
	case size >= 1e-4 && size < 1e12:
		return strconv.FormatFloat(Significant(s.Value, 12), 'f', -1, 64)
	}
	return strconv.FormatFloat(s.Value, 'g', 12, 64)
}

// String gives the label and the value.
func (s Setting) String() string { return s.Label + ": " + s.Text() }

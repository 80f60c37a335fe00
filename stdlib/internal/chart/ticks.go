package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// room is the length that a label needs, with its margins, as a fraction of the axis.
type room func(label string) float64

// ticks returns the densest round ticks whose labels have room.
func (s scale) ticks(need room) []plot.Tick {
	if s.level {
		return s.amplitudeTicks(need)
	}
	low, high := s.low/s.unit, s.high/s.unit
	if s.antilog { // decibels beside a linear axis of amplitude, whose lowest tenth has no room for them
		low = max(low, high-20)
	}
	if !(low < high) || !s.holds(low) || !s.holds(high) {
		return nil
	}
	var choices [][]plot.Tick
	if s.log {
		choices = logTicks(low, high)
	}
	if !s.log || high < 10*low {
		choices = append(choices, linearTicks(low, high)...)
	}

	var sparsest []plot.Tick
	for _, ticks := range choices {
		for i := range ticks {
			ticks[i].Value *= s.unit
		}
		labels := slices.DeleteFunc(slices.Clone(ticks), plot.Tick.IsMinor)
		if len(labels) < 2 {
			continue
		}
		if s.apart(labels, need) {
			return ticks
		}
		sparsest = ticks
	}
	return sparsest
}

// amplitudeTicks marks round amplitudes on an axis of decibels.
func (s scale) amplitudeTicks(need room) []plot.Tick {
	c := s.conversion()
	ticks := scale{mapping: mapping{log: !s.antilog}, low: c.Of(s.low), high: c.Of(s.high), unit: 1}.ticks(need)
	for i, t := range ticks {
		ticks[i].Value = min(max(c.inverse().Of(math.Abs(t.Value)), s.low), s.high)
	}
	return ticks
}

func (s scale) apart(labels []plot.Tick, need room) bool {
	for i, b := range labels[1:] {
		a := labels[i]
		if math.Abs(s.place(b.Value)-s.place(a.Value)) < (need(a.Label)+need(b.Label))/2 {
			return false
		}
	}
	return true
}

// slack lets a tick stand on the end of an axis in spite of rounding.
const slack = 1e-9

// linearTicks returns ticks in steps of 1, 2 or 5 times a power of ten, densest first.
func linearTicks(low, high float64) [][]plot.Tick {
	const mostLabels = 11
	halfSpan := high/2 - low/2
	largest := max(math.Abs(low), math.Abs(high))
	if halfSpan < 1e-14*largest || halfSpan < 1e-305 {
		return nil
	}
	var choices [][]plot.Tick
	top := int(math.Floor(math.Log10(halfSpan)))
	for exponent := top - 1; exponent <= min(top+1, 307); exponent++ {
		for _, step := range []struct{ digit, parts float64 }{{1, 5}, {2, 4}, {5, 5}} {
			size := step.digit * math.Pow10(exponent)
			if halfSpan/size*2 > mostLabels-1+slack {
				continue
			}
			var ticks []plot.Tick
			minor := size / step.parts
			for k := math.Ceil(low/minor - slack); k <= high/minor+slack; k++ {
				tick := plot.Tick{Value: k * minor}
				if math.Mod(k, step.parts) == 0 {
					tick.Label = linearLabel(tick.Value, exponent, largest)
				}
				ticks = append(ticks, tick)
			}
			choices = append(choices, ticks)
		}
	}
	return choices
}

// linearLabel writes a multiple of 10^exponent, on an axis that reaches out to largest.
func linearLabel(v float64, exponent int, largest float64) string {
	if v == 0 {
		return "0"
	}
	if largest >= 1e-3 && largest < 1e6 {
		return minus(strconv.FormatFloat(v, 'f', max(-exponent, 0), 64))
	}
	power := int(math.Floor(math.Log10(largest) + slack))
	return minus(strconv.FormatFloat(v/math.Pow10(power), 'f', max(power-exponent, 0), 64)) + "×" + powerOfTen(power)
}

// logTicks returns ticks for a logarithmic axis, densest first.
func logTicks(low, high float64) [][]plot.Tick {
	first, last := int(math.Floor(math.Log10(low))), int(math.Ceil(math.Log10(high)))
	decades := math.Log10(high) - math.Log10(low)
	plain := low > 1e-4 && high < 1e6
	label := func(digit, exponent int) string {
		switch {
		case plain:
			return strconv.FormatFloat(float64(digit)*math.Pow10(exponent), 'f', max(-exponent, 0), 64)
		case digit == 1:
			return powerOfTen(exponent)
		}
		return strconv.Itoa(digit) + "×" + powerOfTen(exponent)
	}
	// mark labels the given leading digits in every stride-th decade.
	mark := func(stride int, digits ...int) (ticks []plot.Tick) {
		for exponent := first; exponent <= last; exponent++ {
			for digit := 1; digit <= 9; digit++ {
				tick := plot.Tick{Value: float64(digit) * math.Pow10(exponent)}
				if exponent%stride == 0 && slices.Contains(digits, digit) {
					tick.Label = label(digit, exponent)
				}
				minor := decades <= 10 || digit == 1 && decades <= 80
				if (minor || tick.Label != "") && tick.Value >= low*(1-slack) && tick.Value/(1+slack) <= high {
					ticks = append(ticks, tick)
				}
			}
		}
		return ticks
	}

	var choices [][]plot.Tick
	if decades < 0.5 {
		return nil // linear ticks are more evenly spread
	}
	if decades < 1.3 {
		choices = append(choices, mark(1, 1, 2, 3, 4, 5, 6, 7, 8, 9), mark(1, 1, 2, 3, 5, 7))
	}
	if decades < 3.4 {
		choices = append(choices, mark(1, 1, 2, 5))
	}
	if decades < 2 {
		choices = append(choices, mark(1, 1, 3))
	}
	for _, stride := range []int{1, 2, 3, 5, 10, 20, 50, 100, 200} {
		if decades/float64(stride) <= 12 {
			choices = append(choices, mark(stride, 1))
		}
	}
	return choices
}

func minus(number string) string { return strings.Replace(number, "-", "−", 1) }

func powerOfTen(exponent int) string {
	return "10" + strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[r-'0']
	}, strconv.Itoa(exponent))
}

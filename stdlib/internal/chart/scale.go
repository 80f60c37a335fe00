package chart

import (
	"math"
	"slices"

	"groundwave/solver/quantity"
)

// mapping is a plot.Normalizer that, unlike gonum's, never panics.
type mapping struct {
	log, reversed bool
	antilog       bool // levels in decibels are spaced as their amplitudes are
}

// faraway is the place of a value that is far off the axis, in lengths of the axis.
const faraway = 1e12

func (m mapping) Normalize(low, high, v float64) float64 {
	if m.log {
		low, high, v = math.Log(low), math.Log(high), math.Log(max(v, 0))
	} else if m.antilog {
		low, high, v = math.Pow(10, (low-high)/20), 1, math.Pow(10, min(v-high, 1000)/20)
	}
	u := (v/2 - low/2) / (high/2 - low/2) // halved so that the differences cannot overflow
	if math.IsNaN(u) {
		return -faraway
	}
	if m.reversed {
		u = 1 - u
	}
	return min(max(u, -faraway), faraway)
}

// holds says whether v has a place on such an axis.
func (m mapping) holds(v float64) bool { return finite(v) && (v > 0 || !m.log) }

// scale is an axis with everything decided.
type scale struct {
	mapping
	low, high float64
	title     string
	unit      float64 // the size of the unit named in the title
	level     bool    // the numbers are in decibels, and the labels give their amplitudes
}

func (s scale) conversion() Conversion { return Conversion{size: s.unit, fromLevel: s.level} }

// titled returns the scale with the title and unit that suit some values of a quantity.
func (s scale) titled(q Quantity, values ...float64) scale {
	q, c := q.Suited(values...)
	s.title, s.unit, s.level = printable(q.String()), c.size, c.fromLevel
	return s
}

// nothing is a level so far below another, in dB, that its amplitude counts as 0.
const nothing = 300

// place is 0 at the start of the axis and 1 at its end.
func (s scale) place(v float64) float64 { return s.Normalize(s.low, s.high, v) }

// extent is the range of the values seen so far.
type extent struct {
	mapping
	low, high float64
}

func newExtent(log bool) *extent { return &extent{mapping{log: log}, math.Inf(1), math.Inf(-1)} }

func (e *extent) add(values ...float64) {
	for _, v := range values {
		if e.holds(v) {
			e.low, e.high = min(e.low, v), max(e.high, v)
		}
	}
}

// padded widens the range by a fraction at each end. The result is never empty.
func (e *extent) padded(fraction float64) (low, high float64) {
	low, high = e.low, e.high
	constant := high-low <= 1e-12*math.Abs(high)
	switch {
	case low > high && e.log:
		return 1, 10
	case low > high:
		return 0, 1
	case constant && e.log:
		low, high = low/2, high*2
	case constant && math.Abs(high) < 1e-300:
		return -1, 1
	case constant:
		low, high = low-math.Abs(low)/10, high+math.Abs(high)/10
	case e.log:
		margin := math.Exp(fraction * (math.Log(high) - math.Log(low)))
		low, high = low/margin, high*margin
	default:
		margin := fraction*high - fraction*low
		low, high = low-margin, high+margin
	}
	if e.log {
		low = max(low, math.SmallestNonzeroFloat64)
	}
	return max(low, -math.MaxFloat64), min(high, math.MaxFloat64)
}

func (a Axis) fixed() bool { return a.From != a.To }

// settle decides the axis, given the extent of its data.
func (a Axis) settle(data *extent, padding float64) scale {
	s := scale{mapping: data.mapping}
	s.low, s.high = data.padded(padding)
	shown := []float64{data.low, data.high}
	if a.fixed() {
		s.low, s.high, s.reversed = min(a.From, a.To), max(a.From, a.To), a.From > a.To
		shown = []float64{s.low, s.high}
	}
	s = s.titled(a.Quantity, shown...)
	if s.antilog = s.level && a.Scale == Linear; s.antilog && !a.fixed() && data.low <= data.high {
		s.low, s.high = data.high-nothing, data.high+20*math.Log10(1+padding)
	}
	return s
}

// logarithmic decides the spacing of an axis whose longest run of samples is given.
func (a Axis) logarithmic(samples []float64) bool {
	if _, c := a.Suited(); c.fromLevel {
		return false // decibels are logarithmic already
	}
	if a.Scale != Automatic {
		return a.Scale == Log
	}
	return logSpaced(samples) && (!a.fixed() || min(a.From, a.To) > 0)
}

// logSpaced says whether values are in a constant ratio, or else span decades and lie much more
// evenly on a logarithmic axis than on a linear one, as 1, 2, 5, 10, 20, 50 do.
func logSpaced(values []float64) bool {
	n := len(values)
	if n < 3 || !(slices.Min(values) > 0) {
		return false
	}
	first, last := values[0], values[n-1]
	var linear, log float64 // the mean distance from even spacing
	for i, v := range values {
		even := float64(i) / float64(n-1)
		linear += math.Abs(mapping{}.Normalize(first, last, v)-even) / float64(n)
		log += math.Abs(mapping{log: true}.Normalize(first, last, v)-even) / float64(n)
	}
	return log < linear/2 && (log < 1e-6 || max(first/last, last/first) >= 30)
}

// scales decides both axes.
func (f *Figure) scales() (x, y scale) {
	if f.Field != nil {
		// A map fills its frame, whatever is drawn over it.
		xs, ys := newExtent(f.X.logarithmic(f.Field.X)), newExtent(f.Y.logarithmic(f.Field.Y))
		xs.add(f.Field.X...)
		ys.add(f.Field.Y...)
		return f.X.settle(xs, 0), f.Y.settle(ys, 0)
	}

	xs := newExtent(f.X.logarithmic(f.longestX()))
	for _, s := range f.Series {
		xs.add(s.X...)
	}
	for _, r := range f.Rules {
		if r.Vertical {
			xs.add(r.At)
		}
	}
	if x = f.X.settle(xs, 0); f.crowdsEnds(x) {
		x = f.X.settle(xs, padding)
	}
	return x, f.upright(f.Y, x, false)
}

// padding is the room at each end of an axis, as a fraction of the range of its data.
const padding = 0.04

// upright decides the left or the right y axis, from what is in view along x.
func (f *Figure) upright(a Axis, x scale, right bool) scale {
	ys := newExtent(a.logarithmic(nil))
	for _, r := range f.Rules {
		if !r.Vertical && r.Right == right {
			ys.add(r.At)
		}
	}
	for _, s := range f.Series {
		if s.Right == right {
			s.addVisible(ys, x)
		}
	}
	return a.settle(ys, padding)
}

// frames holds the frame of each y axis.
type frames struct{ left, right frame }

func (f frames) of(right bool) frame {
	if right {
		return f.right
	}
	return f.left
}

func (f *Figure) frames() frames {
	x, y := f.scales()
	return f.withRight(frame{x, y})
}

func (f *Figure) withRight(left frame) frames {
	right := left
	if f.hasRightSeries() {
		right.y = f.upright(*f.Right, left.x, true)
	} else if f.Right != nil {
		right.y = left.y.titled(f.Right.Quantity, left.y.low, left.y.high)
	}
	return frames{left, right}
}

// longestX returns the X values of the longest series, or nil if a log axis would hide any point.
func (f *Figure) longestX() (longest []float64) {
	for _, s := range f.Series {
		if slices.ContainsFunc(s.X, func(v float64) bool { return v <= 0 }) {
			return nil
		}
		if len(s.X) > len(longest) {
			longest = s.X
		}
	}
	return longest
}

// crowdsEnds says whether a marker or rule would fall on the frame. Lines may run right up to it.
func (f *Figure) crowdsEnds(x scale) bool {
	atEnd := func(v float64) bool { return x.holds(v) && math.Abs(x.place(v)-0.5) > 0.49 }
	return slices.ContainsFunc(f.Rules, func(r Rule) bool { return r.Vertical && atEnd(r.At) }) ||
		slices.ContainsFunc(f.Series, func(s Series) bool {
			return (s.Stroke == Markers || len(s.X) == 1) && slices.ContainsFunc(s.X, atEnd)
		})
}

// addVisible adds to ys the values of the part of the series that lies within the x axis.
func (s Series) addVisible(ys *extent, x scale) {
	for _, values := range [][]float64{s.Y, s.Low, s.High} {
		for i, v := range values {
			if s.X[i] >= x.low && s.X[i] <= x.high {
				ys.add(v)
			}
			if i == 0 || s.Stroke == Markers {
				continue
			}
			for _, end := range [2]float64{x.low, x.high} {
				from, to := s.X[i-1], s.X[i]
				if min(from, to) < end && end < max(from, to) && x.holds(from) && x.holds(to) {
					t := mapping{log: x.log}.Normalize(from, to, end)
					ys.add(values[i-1] + t*(v-values[i-1]))
				}
			}
		}
	}
}

// colourScale decides the colour bar.
func (f *Figure) colourScale() scale { return f.Z.settle(f.colourExtent(), 0) }

func (f *Figure) colourExtent() *extent {
	if f.isHeatMap() {
		zs := newExtent(false)
		for _, row := range f.Field.Z {
			zs.add(row...)
		}
		return zs
	}
	var values []float64
	for _, s := range f.Series {
		if s.Graded {
			values = append(values, s.Z)
		}
	}
	slices.Sort(values)
	zs := newExtent(f.Z.logarithmic(values))
	zs.add(values...)
	return zs
}

// label writes a value in the unit of the title.
func (s scale) label(v float64) string { return minus(quantity.Number(s.conversion().Of(v), 4)) }

package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"groundwave/solver/quantity"
)

// Warnings names what the figure has to leave out, and places that seem to be in the wrong unit.
func (f *Figure) Warnings() []string {
	var warnings []string
	frames := f.frames()
	for i, s := range f.Series {
		drawn, negative := 0, 0
		for k := range s.X {
			if frames.of(s.Right).holds(s.X[k], s.Y[k]) {
				drawn++
			} else if finite(s.X[k]) && finite(s.Y[k]) {
				negative++
			}
		}
		name := fmt.Sprintf("curve %d", i+1)
		if s.Label != "" {
			name = fmt.Sprintf("curve %q", s.Label)
		}
		if negative > 0 {
			warnings = append(warnings, fmt.Sprintf("%s: %d of %d points are not above 0, and are left off the logarithmic axis", name, negative, len(s.X)))
		} else if drawn == 0 && len(s.X) > 0 {
			warnings = append(warnings, name+" has no finite point to draw")
		}
	}
	if f.Field != nil && (hasRepeats(f.Field.X) || hasRepeats(f.Field.Y)) {
		warnings = append(warnings, "the grid has the same X or Y value twice, so its map leaves out some of the points")
	}

	x, y, right := f.reaches(frames)
	for _, r := range []reach{x, y, right} {
		warnings = append(warnings, r.rangeHint())
	}
	up := map[bool]reach{false: y, true: right}
	for _, r := range f.Rules {
		if r.Vertical {
			warnings = append(warnings, x.placeHint("Mark", r.Label, r.At))
		} else {
			warnings = append(warnings, up[r.Right].placeHint("Level", r.Label, r.At))
		}
	}
	for _, n := range f.Notes {
		if n.Checked {
			warnings = append(warnings, x.placeHint("Note", n.Text, n.X), up[n.Right].placeHint("Note", n.Text, n.Y))
		}
	}
	if f.isHeatMap() {
		z := reach{Axis: f.Z, name: "z", scale: f.colourScale(), data: f.colourExtent()}
		warnings = append(warnings, z.rangeHint(), z.contourHint(f.Field.Contours))
	}
	return slices.DeleteFunc(warnings, func(w string) bool { return w == "" })
}

func hasRepeats(values []float64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values)
}

// reach is an axis with the extent of its data.
type reach struct {
	Axis
	name  string
	scale scale
	data  *extent
	lines bool // the data are curves
}

func (f *Figure) reaches(frames frames) (x, y, right reach) {
	start := func(a Axis, name string, s scale) reach { return reach{a, name, s, newExtent(s.log), f.Field == nil} }
	x, y = start(f.X, "x", frames.left.x), start(f.Y, "y", frames.left.y)
	if right = start(Axis{}, "right y", frames.right.y); f.Right != nil {
		right.Axis = *f.Right
	}
	for _, s := range f.Series {
		ys := y.data
		if s.Right {
			ys = right.data
		}
		x.data.add(s.X...)
		ys.add(s.Y...)
		ys.add(s.Low...)
		ys.add(s.High...)
	}
	if f.Field != nil {
		x.data.add(f.Field.X...)
		y.data.add(f.Field.Y...)
	} else if len(f.Shapes) > 0 { // a drawing fills its frame
		x.data.add(x.scale.low, x.scale.high)
		y.data.add(y.scale.low, y.scale.high)
	}
	return x, y, right
}

func (r reach) empty() bool { return r.data.low > r.data.high }

// misread gives the value that v would be, had it been meant in the unit that the axis shows.
func (r reach) misread(v float64) float64 { return r.scale.conversion().inverse().Of(v) }

func (r reach) span(low, high float64) string {
	return strings.TrimSpace(quantity.Number(low, 6) + " to " + quantity.Number(high, 6) + " " + r.Unit)
}

// rangeHint questions a set range that misses the data, or that dwarfs them but would fit them if
// its ends were in the unit shown.
func (r reach) rangeHint() string {
	if !r.fixed() || r.empty() {
		return ""
	}
	low, high := min(r.From, r.To), max(r.From, r.To)
	ends := strings.TrimSpace(fmt.Sprintf("%g to %g %s", r.From, r.To, r.Unit))
	filled := func(low, high float64) float64 {
		place := func(v float64) float64 { return min(max(r.data.Normalize(low, high, v), 0), 1) }
		return place(r.data.high) - place(r.data.low)
	}
	switch {
	case r.data.low < high != (r.data.high > low):
		subject := "no curve enters"
		if !r.lines {
			subject = "no part of the map is in"
		}
		return fmt.Sprintf("%s the %s range, %s; give its ends in the units of the data", subject, r.name, ends)
	case filled(low, high) < 0.2 && r.misread(high)-r.misread(low) < (high-low)/3 && filled(r.misread(low), r.misread(high)) > 0.2:
		return fmt.Sprintf("the %s range, %s, is far wider than the data, %s; give its ends in the units of the data",
			r.name, ends, r.span(r.data.low, r.data.high))
	case r.scale.level && low > 0 && low <= 1: // no one starts an axis of decibels there
		return fmt.Sprintf("the %s range, %s, seems meant for the unit that the axis shows; give its ends in the units of the data", r.name, ends)
	}
	return ""
}

// placeHint questions a place outside the data: one that is far off, or out of the frame, or that
// would be among the data in the unit shown. A line at 0, or within a set range, is surely meant.
// It also questions any place whose own label gives it in the unit shown, or that seems an amplitude.
func (r reach) placeHint(kind, label string, v float64) string {
	number := quantity.Number(v, 6)
	if q, c := r.Suited(r.scale.low, r.scale.high); c != unchanged && v != 0 && strings.Contains(" "+label+" ", " "+number+" "+q.Unit+" ") {
		return fmt.Sprintf("the %s %q is at %s = %s %s; give its place in the units of the data", kind, label, r.name, number, r.Unit)
	}
	if label != "" {
		kind += fmt.Sprintf(" %q", label)
	}
	low, high := r.data.low, r.data.high
	if v >= low && v <= high && r.seemsAmplitude(v) && !strings.Contains(label, "dB") {
		return fmt.Sprintf("the %s is at %s", kind, r.asAmplitude(v))
	}
	shown := r.scale.holds(v) && math.Abs(r.scale.place(v)-0.5) <= 0.5+slack
	if r.empty() || v >= low && v <= high || shown && (v == 0 || r.fixed()) {
		return ""
	}
	nearest := min(max(v, low), high)
	far := math.Abs(v-nearest) > max(3*(high-low), math.Abs(nearest)/2)
	if r.scale.log {
		far = math.Abs(math.Log(v/nearest)) > max(math.Log(high/low), math.Ln10)
	}
	meant := r.misread(v)
	if !far && shown && !(meant >= low && meant <= high) {
		return ""
	}
	return fmt.Sprintf("the %s at %s = %s is outside the data, %s; give its place in the units of the data",
		kind, r.name, strings.TrimSpace(number+" "+r.Unit), r.span(low, high))
}

// weakestUseful is the field, in dB(µV/m), below which a level is seldom drawn.
const weakestUseful = 30

// seemsAmplitude reports whether a level on an axis that shows mV/m, say, was likely meant in mV/m: it is
// too weak a field to be of use, it is round in decibels and not as an amplitude, and it would be among the data.
func (r reach) seemsAmplitude(v float64) bool {
	near := func(v float64, digits int, tolerance float64) bool {
		step := math.Pow(10, math.Floor(math.Log10(v))-float64(digits-1))
		return math.Abs(math.Round(v/step)*step/v-1) < tolerance
	}
	c := r.scale.conversion()
	return c.fromLevel && v > 0 && v < weakestUseful && near(v, 4, 1e-12) && !near(c.Of(v), 1, 0.005) &&
		r.misread(v) >= r.data.low && r.misread(v) <= r.data.high
}

// asAmplitude says what a level comes to in the unit shown, and what to give instead.
func (r reach) asAmplitude(v float64) string {
	q, c := r.Suited()
	return fmt.Sprintf("%[1]s %[2]s, which is %[3]s %[4]s; for %[1]s %[4]s, give %[5]s",
		quantity.Number(v, 6), r.Unit, quantity.Number(c.Of(v), 3), q.Unit, quantity.Number(r.misread(v), 4))
}

// contourHint questions levels that all miss the data, if some would meet them in the unit shown, and
// levels that are all weak fields, if they seem amplitudes.
func (r reach) contourHint(levels []float64) string {
	among := func(v float64) bool { return v >= r.data.low && v <= r.data.high }
	if slices.ContainsFunc(levels, among) && r.seemsAmplitude(slices.Min(levels)) && (slices.Min(levels) < 1 || slices.Max(levels) < weakestUseful) {
		return "a contour is at " + r.asAmplitude(slices.Min(levels))
	}
	if slices.ContainsFunc(levels, among) || !slices.ContainsFunc(levels, func(v float64) bool { return among(r.misread(v)) }) {
		return ""
	}
	return fmt.Sprintf("the contours are outside the data, %s; give their levels in the units of the data", r.span(r.data.low, r.data.high))
}

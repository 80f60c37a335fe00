// Package chart draws figures: on gonum/plot as PNG, SVG and PDF, and in characters for a terminal.
// It also writes their data as CSV. It knows no physics.
package chart

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Figure describes one plot. Its fields may be changed between drawings. Coordinates are in the
// data's own units throughout; only tick labels are rescaled.
type Figure struct {
	Title   string
	X, Y, Z Axis // Z is the colour bar of a Field

	// From the bottom up:
	Field  *Field
	Shapes []Shape
	Rules  []Rule
	Series []Series
	Notes  []Note

	Heading  string    // the first line of the legend
	LegendAt *vg.Point // from (0, 0), bottom left, to (1, 1); nil finds a clear place
	NoLegend bool

	Equal bool // a unit is as long on both axes
	Boxed bool // there is a frame, even with both axes hidden

	Width, Height vg.Length
	FontSize      vg.Length // of the tick labels and the legend; other text is in proportion
	DPI           int       // of a PNG file

	// Interrupted, if set, is asked now and then during a drawing, which ends with its error.
	Interrupted func() error

	plot    *plot.Plot
	applied settings // what was last put into plot
}

// New returns an empty figure as wide as the text of an A4 page.
func New() *Figure {
	return &Figure{Width: 16 * vg.Centimeter, Height: 10 * vg.Centimeter, FontSize: smallSize, DPI: 300}
}

// Scale is the spacing of an axis.
type Scale int

// Automatic is linear, except for an x axis along which the samples are spaced logarithmically.
const (
	Automatic Scale = iota
	Linear
	Log
)

// Axis describes one axis. If From equals To, its range is that of the data.
type Axis struct {
	Quantity
	Scale    Scale
	From, To float64 // From may be the greater
	Hidden   bool    // with both axes hidden, there is no frame either
}

// Stroke is the way in which a series is drawn.
type Stroke int

// InTurn gives each line a different pattern of dashes.
const (
	InTurn Stroke = iota
	Solid
	Dashed
	Dotted
	Markers
)

// Series is one curve. It has a gap where a value is not finite, or is not positive on a log axis.
type Series struct {
	X, Y      []float64
	Low, High []float64 // the edges of a band, or nil
	Label     string    // empty for no entry in the legend
	Stroke    Stroke
	Colour    color.Color // nil for the next in turn
	Width     vg.Length   // of the line; 0 for the usual
	Marker    string      // a shape that CheckMarker takes, also for a line; empty for the next in turn
}

// Rule is a thin line right across the plot.
type Rule struct {
	At       float64
	Vertical bool
	Label    string
}

// Note is text centred on a point.
type Note struct {
	X, Y  float64
	Text  string
	Small bool
}

// Field is a function of two variables: Z[j][i] is its value at X[i], Y[j]. It is drawn as a heat
// map, or if it has Regions as a map of them, with Z an index into their names.
type Field struct {
	X, Y    []float64
	Z       [][]float64
	Regions []string
	Smooth  bool // a heat map is interpolated between the samples

	Contours      []float64 // levels of a heat map to draw as lines
	ContourLabels []string  // one for each level, which may be empty; nil for their values
}

func (f *Figure) frameless() bool { return f.X.Hidden && f.Y.Hidden && !f.Boxed }

// Warnings names what the figure has to leave out.
func (f *Figure) Warnings() []string {
	var warnings []string
	x, y := f.scales()
	for i, s := range f.Series {
		drawn, negative := 0, 0
		for k := range s.X {
			if x.holds(s.X[k]) && y.holds(s.Y[k]) {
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
	if f.X.misses(f.Series, func(s Series) []float64 { return s.X }) {
		warnings = append(warnings, f.X.missWarning("x"))
	}
	if f.Y.misses(f.Series, func(s Series) []float64 { return s.Y }) {
		warnings = append(warnings, f.Y.missWarning("y"))
	}
	return warnings
}

func hasRepeats(values []float64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(values)))) < len(values)
}

// misses reports whether the axis has a set range, and all the values lie to one side of it.
func (a Axis) misses(series []Series, values func(Series) []float64) bool {
	below, above := false, false
	for _, s := range series {
		for _, v := range values(s) {
			below, above = below || v < max(a.From, a.To), above || v > min(a.From, a.To)
		}
	}
	return a.From != a.To && below != above
}

func (a Axis) missWarning(name string) string {
	ends := strings.TrimSpace(fmt.Sprintf("%g to %g %s", a.From, a.To, a.Unit))
	return fmt.Sprintf("no curve enters the %s range, %s; give its ends in the units of the data", name, ends)
}

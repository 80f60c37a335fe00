// Package chart draws figures: on gonum/plot as PNG, SVG and PDF, and in characters for a terminal.
// It knows no physics.
package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
)

// Figure describes one plot. Its fields may be changed between drawings. Coordinates are in the
// data's own units throughout; only tick labels are rescaled.
type Figure struct {
	Title   string
	X, Y, Z Axis  // Z is the colour bar of a Field, or of graded series
	Right   *Axis // a second y axis; with no series of its own, it repeats Y in another unit

	// From the bottom up:
	Field  *Field
	Shapes []Shape
	Rules  []Rule
	Series []Series
	Notes  []Note

	Heading  []string  // what is true of all the series, for the first line of the legend
	LegendAt *vg.Point // from (0, 0), bottom left, to (1, 1); nil finds a clear place
	NoLegend bool

	// A figure of panels has no axes or content of its own.
	Panels        []*Figure // row by row; nil for an empty place
	Rows, Columns int

	Equal bool // a unit is as long on both axes
	Boxed bool // there is a frame, even with both axes hidden

	Width, Height vg.Length
	FontSize      vg.Length // of the tick labels and the legend; other text is in proportion
	DPI           int       // of a PNG file

	Provenance string // if set, it is kept in the metadata of a file

	// Interrupted, if set, is asked now and then during a drawing, which ends with its error.
	Interrupted func() error

	plot    *plot.Plot
	applied settings // what was last put into plot
	role    role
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
	Pliant   bool    // of an x axis: in a column of panels, it takes the range and spacing of another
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
	Right     bool        // it belongs to the second y axis

	// The colour of a graded series is that of Z on the colour bar. Its label stands for all such series.
	Graded bool
	Z      float64

	dealt *look // by the panels that it is in
}

// Rule is a thin line right across the plot.
type Rule struct {
	At       float64
	Vertical bool
	Label    string
	Right    bool // At is on the second y axis
}

// Note is text centred on a point.
type Note struct {
	X, Y    float64
	Text    string
	Small   bool
	Right   bool // Y is on the second y axis
	Checked bool // a place outside the data gets a warning

	// Away, unless it is 0, is the direction (x + iy, of length 1) in which the text stands clear of the point.
	// Such a note is left out if it would cover another, or leave the frame.
	Away complex128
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

// Clone returns a figure that can be changed and drawn apart from f. The two share their numbers.
func (f *Figure) Clone() *Figure {
	c := *f
	c.Shapes, c.Rules, c.Series, c.Notes = slices.Clone(f.Shapes), slices.Clone(f.Rules), slices.Clone(f.Series), slices.Clone(f.Notes)
	c.Field, c.Right = copyOf(f.Field), copyOf(f.Right)
	c.Panels = slices.Clone(f.Panels)
	for i, p := range c.Panels {
		if p != nil {
			c.Panels[i] = p.Clone()
		}
	}
	if c.plot = copyOf(f.plot); c.plot != nil {
		c.adoptPlot()
	}
	return &c
}

func copyOf[T any](p *T) *T {
	if p == nil {
		return nil
	}
	return new(*p)
}

func (f *Figure) hasRightSeries() bool {
	return slices.ContainsFunc(f.Series, func(s Series) bool { return s.Right })
}

func (f *Figure) graded() bool {
	return slices.ContainsFunc(f.Series, func(s Series) bool { return s.Graded })
}

func (f *Figure) hasColourBar() bool { return f.isHeatMap() || f.graded() }

package stdlib

import (
	"fmt"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/tabular"
)

// Curve is a function sampled at points. Links and [Sweep] make curves that know their own names
// and units; for your own numbers, write a literal or use [Points]. Its methods return a changed
// copy, which shares no values with the curve.
//
// Example:
//
//	c := Curve{X: []float64{1, 2, 3}, Y: []float64{1, 4, 9}, Label: "squares"}
//	fmt.Println(c.X[2], c.Y[2])
//	Plot(c)
type Curve struct {
	X, Y      []float64
	Low, High []float64 // the edges of a shaded band round Y (error bars, with markers), or nil
	Label     string    // the name in legends and tables

	x, y   axis
	traits []string // the parts of the label that the curve was made with
	link   *Link    // what it is of, if that is a link
	ground Ground   // what it is over, if [SweepGrounds] made it
	terms  []Curve  // the two that [Curve.Minus] made it from, without their values
	detail account  // the numbers behind one of its traits, which a legend gives if they were swept
	stroke chart.Stroke
	colour color.Color
	width  vg.Length
	marker string

	// Set on a figure's own copies:
	right      bool // it is on the second y axis
	listed     bool // [Figure.Legend] named it, so it keeps its entry
	groundTold bool // its traits say how its ground differs from the others
}

// newCurve copies xs and keeps ys. Traits say what the curve is of, one fact each, such as
// "sea water" and "500 kHz". A legend names the traits that tell its curves apart, under a heading
// of those that they share.
func newCurve(x axis, xs []float64, y axis, ys []float64, traits ...string) Curve {
	traits = stated(traits)
	return Curve{X: slices.Clone(xs), Y: ys, Label: joinTraits(traits), x: x, y: y, traits: traits}
}

// stated returns the traits that are not empty.
func stated(traits []string) []string {
	return slices.DeleteFunc(slices.Clone(traits), func(t string) bool { return t == "" })
}

func joinTraits(traits []string) string { return strings.Join(traits, ", ") }

// Points returns a curve of your own values, such as measurements, that is drawn as markers.
// On a plot with other curves it takes their axes, so give it SI units.
//
// Example:
//
//	measured := Points([]float64{20 * Km, 90 * Km}, []float64{52.9, 66.5}).Named("measured")
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(10*Km, 200*Km, 50)), measured)
func Points(xs, ys []float64) Curve {
	c := Curve{X: xs, Y: ys, stroke: chart.Markers}
	c.checkShape()
	return c.clone()
}

func (c Curve) checkShape() {
	if len(c.X) != len(c.Y) {
		refuse("%s has %d X values and %d Y values; it needs as many of each", c.name(), len(c.X), len(c.Y))
	}
	if len(c.Low) != len(c.High) || len(c.Low) > 0 && len(c.Low) != len(c.X) {
		refuse("%s has %d points, %d Low values and %d High values; a band needs one of each for every point",
			c.name(), len(c.X), len(c.Low), len(c.High))
	}
	checkPoints(len(c.X))
}

// name is the curve in a message.
func (c Curve) name() string {
	if c.Label == "" {
		return "the curve"
	}
	return fmt.Sprintf("curve %q", c.Label)
}

func (c Curve) clone() Curve {
	c.X, c.Y, c.Low, c.High = slices.Clone(c.X), slices.Clone(c.Y), slices.Clone(c.Low), slices.Clone(c.High)
	return c
}

// Named returns the curve with another label. An empty one leaves it out of the legend.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin).Named("sine"))
func (c Curve) Named(label string) Curve {
	c.Label = label
	return c.clone()
}

// XAxis returns the curve with its X values described. Give the unit that the numbers are in:
// for "m", "Hz", "s" and "W", plots and tables choose a prefix such as km or MHz themselves.
// If the curve already knows its unit, another of the same kind ("km", "nmi", "kHz", "°", "mV/m")
// chooses the one shown; any other unit changes only the title, with a warning.
//
// Example:
//
//	wavelength := func(f float64) float64 { return 299792458 / f }
//	Sweep(LogSpace(100*KHz, 10*MHz, 5), wavelength).XAxis("Frequency", "Hz").YAxis("Wavelength", "m")
func (c Curve) XAxis(name, unit string) Curve {
	c.x = renamed(c.x, name, unit)
	return c.clone()
}

// YAxis returns the curve with its Y values described, as [Curve.XAxis] does for X.
//
// Example:
//
//	Sweep(LinSpace(0, 90, 4), func(a float64) float64 { return a / 180 * math.Pi }).YAxis("Angle", "rad")
func (c Curve) YAxis(name, unit string) Curve {
	c.y = renamed(c.y, name, unit)
	return c.clone()
}

// Solid returns the curve as a solid line. Without it, each line of a plot gets other dashes.
//
// Example:
//
//	xs := LinSpace(0, 6, 100)
//	Plot(Sweep(xs, math.Sin).Solid(), Sweep(xs, math.Cos).Solid())
func (c Curve) Solid() Curve { return c.stroked(chart.Solid) }

// Dashed returns the curve as a dashed line.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin).Dashed())
func (c Curve) Dashed() Curve { return c.stroked(chart.Dashed) }

// Dotted returns the curve as a dotted line.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin).Dotted())
func (c Curve) Dotted() Curve { return c.stroked(chart.Dotted) }

// Markers returns the curve as a marker at each point, with no line.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 20), math.Sin).Markers())
func (c Curve) Markers() Curve { return c.stroked(chart.Markers) }

func (c Curve) stroked(s chart.Stroke) Curve {
	c.stroke = s
	return c.clone()
}

// Color returns the curve in a colour: "blue", "red", "green", "purple", "black", "orange", "sky"
// or "grey", which stay distinct to the colour-blind, or any "#rrggbb".
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin).Color("green"))
func (c Curve) Color(name string) Curve {
	c.colour = must(chart.ParseColour(name))
	return c.clone()
}

// LineWidth returns the curve with a line of that width, in points, from 0.1 to 10. It is 1.3 unless set.
//
// Example:
//
//	xs := LinSpace(0, 6, 100)
//	Plot(Sweep(xs, math.Sin).LineWidth(2.5), Sweep(xs, math.Cos).LineWidth(0.6))
func (c Curve) LineWidth(points float64) Curve {
	c.width = lineWidth(points)
	return c.clone()
}

func lineWidth(points float64) vg.Length {
	if !(points >= 0.1 && points <= 10) {
		refuse("line width is %g; it must be from 0.1 to 10 points", points)
	}
	return vg.Points(points)
}

// Marker returns the curve with markers of a shape: "circle", "square", "triangle" or "diamond", each
// also as "open circle" and so on, or "down triangle", "cross", "plus" or "star". A line keeps its
// line; add [Curve.Markers] for the markers alone.
//
// Example:
//
//	xs := LinSpace(0, 6, 13)
//	Plot(Sweep(xs, math.Sin).Marker("square"), Sweep(xs, math.Cos).Markers().Marker("open circle"))
func (c Curve) Marker(shape string) Curve {
	check(chart.CheckMarker(shape))
	c.marker = shape
	return c.clone()
}

// Save writes the curve's plot or its data, in the formats of [Figure.Save].
//
// Example:
//
//	Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 31)).Save("sea.csv")
func (c Curve) Save(path string, more ...string) { Plot(c).Save(path, more...) }

// shownRows is the length of the table of a curve or grid.
const shownRows = 10

func (c Curve) table() tabular.Table {
	t := tabular.Table{Title: c.Label}
	if len(c.X) != len(c.Y) {
		t.Notes = []string{fmt.Sprintf("%d X values but %d Y values", len(c.X), len(c.Y))}
		return t
	}
	xHeading, xCell := column(c.x.Or("x"), c.X)
	yHeading, yCell := column(c.y.Or("y"), c.Y)
	t.Header = []string{xHeading, yHeading}
	banded := len(c.Low) == len(c.X) && len(c.High) == len(c.X) && len(c.X) > 0
	if banded {
		t.Header = append(t.Header, "low", "high")
	}
	t.Rows = tabular.Shorten(len(c.X), shownRows, func(i int) []string {
		row := []string{xCell(c.X[i]), yCell(c.Y[i])}
		if banded {
			row = append(row, yCell(c.Low[i]), yCell(c.High[i]))
		}
		return row
	})
	if n := len(c.X); n == 0 || n > shownRows {
		t.Notes = []string{fmt.Sprintf("%d points", n)}
	}
	return t
}

// String gives the curve as a short table.
func (c Curve) String() string { return c.table().Text() }

// Display gives the curve as a short table, in text and HTML.
func (c Curve) Display() host.Display { return c.table().Display() }

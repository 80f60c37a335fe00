package stdlib

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/chart"
)

// Limits on one figure, far above what can be told apart in it.
const (
	maxCurves   = 10_000
	maxRegions  = 12
	maxContours = 100
)

// Figure is a plot. As the last value of a cell it shows itself, and [Figure.Save] writes it to a
// file. Its methods change it and return it, so they can be chained.
//
// Example:
//
//	var fig *Figure = Plot(Sweep(LinSpace(0, 6, 100), math.Sin))
//	fig.Title("A sine").YRange(-2, 2)
//	fig.Save("sine.pdf")
type Figure struct {
	chart  *chart.Figure
	curves []Curve
	grid   *Grid
	panels []*Figure // row by row, with nil for an empty place

	x, y, right *axis     // set by the user, in place of the curves' own
	lineWidth   vg.Length // of the curves that have none of their own
}

// Plot draws curves. It labels the axes and the legend from what the curves know of themselves,
// and uses a logarithmic x axis if X is spaced as by [LogSpace]. Each line has its own colour and
// dashes, the legend covers no data, and NaN leaves a gap.
//
// Example:
//
//	ds := LogSpace(1*Km, 2000*Km, 400)
//	ice := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	sea := Link{Freq: 500 * KHz, Ground: Seawater}
//	Plot(ice.Curve(ds), sea.Curve(ds))
func Plot(curves ...Curve) *Figure {
	return (&Figure{chart: chart.New()}).Add(curves...)
}

// HeatMap draws a grid in colours, with a colour bar. Each point colours the area nearest to it,
// and NaN leaves that white. An axis spaced as by [LogSpace] is logarithmic.
//
// Example:
//
//	xs := LinSpace(-3, 3, 121)
//	HeatMap(SweepGrid(xs, xs, math.Hypot).ZAxis("Radius", ""))
func HeatMap(g Grid) *Figure {
	check(g.shapeError())
	if len(g.X) == 0 || len(g.Y) == 0 {
		refuse("the grid has %d × %d points; a map needs at least one", len(g.X), len(g.Y))
	}
	checkGridPoints(len(g.X), len(g.Y))
	g = g.clone()
	f := &Figure{chart: chart.New(), grid: &g}
	f.chart.Title, f.chart.Z.Quantity = g.Label, g.z.Drawable()
	f.chart.Field = &chart.Field{X: g.X, Y: g.Y}
	for _, row := range g.Z {
		f.chart.Field.Z = append(f.chart.Field.Z, inUnitOf(g.z.Drawable(), g.z, row))
	}
	if g.dress != nil {
		g.dress(f.chart)
	}
	return f
}

// RegionMap draws a grid whose values are 0, 1, 2, … as regions with those names; NaN is in none.
// The legend gives each name, and the part before a colon is also written in its region.
// At most 12 regions are allowed.
//
// Example:
//
//	xs := LinSpace(-2, 2, 201)
//	g := SweepGrid(xs, xs, func(x, y float64) float64 { return min(math.Floor(math.Hypot(x, y)), 1) })
//	RegionMap(g, "A: inside the unit circle", "B: outside")
func RegionMap(g Grid, names ...string) *Figure {
	if len(names) == 0 || len(names) > maxRegions {
		refuse("RegionMap has %d names; it needs from 1 to %d", len(names), maxRegions)
	}
	f := HeatMap(g)
	for j, row := range g.Z {
		for i, z := range row {
			if !math.IsNaN(z) && (z != math.Trunc(z) || z < 0 || z >= float64(len(names))) {
				refuse("the grid has %g at x = %g, y = %g; with %d names it must be a whole number from 0 to %d, or NaN",
					z, g.X[i], g.Y[j], len(names), len(names)-1)
			}
		}
	}
	f.chart.Field.Regions = slices.Clone(names)
	return f
}

// PlotRoots draws sets of complex numbers, such as the roots t of [Roots], in the complex plane.
// Each set has its own marker; name them with [Figure.Legend].
//
// Example:
//
//	PlotRoots(Roots(0, 8), Roots(3-0.5i, 8)).Legend("q = 0", "q = 3 − 0.5i")
func PlotRoots(sets ...[]complex128) *Figure {
	f := Plot().XAxis("Re t", "").YAxis("Im t", "").LinearX().Level(0, "").Mark(0, "")
	for _, set := range sets {
		checkPoints(len(set))
		c := Curve{stroke: chart.Markers}
		for _, t := range set {
			c.X, c.Y = append(c.X, real(t)), append(c.Y, imag(t))
		}
		f.Add(c)
	}
	return f
}

// Add draws more curves, on a plot or over a map. At most 10,000 are allowed in a figure.
//
// Example:
//
//	fig := Plot()
//	for _, f := range []float64{200 * KHz, 2 * MHz} {
//		fig.Add(Link{Freq: f, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100)))
//	}
//	fig
func (f *Figure) Add(curves ...Curve) *Figure {
	for _, c := range curves {
		c.checkShape()
	}
	return f.each(func(p *Figure) {
		if n := len(p.curves) + len(curves); n > maxCurves {
			refuse("the figure would have %d curves; at most %d are allowed", n, maxCurves)
		}
		for _, c := range curves {
			p.curves = append(p.curves, c.clone())
		}
	})
}

func (f *Figure) checkMade() {
	if f == nil || f.chart == nil {
		refuse("the figure is empty; make one with Plot or HeatMap")
	}
}

// String says in one line what the figure shows.
func (f *Figure) String() string {
	if f == nil || f.chart == nil {
		return "empty figure"
	}
	c := f.drawing()
	subject := fmt.Sprintf("%s against %s", c.Y.Or("y").Name, c.X.Or("x").Name)
	switch {
	case f.panels != nil:
		subject = fmt.Sprintf("figure of %d × %d panels", c.Rows, c.Columns)
	case f.grid != nil:
		subject = fmt.Sprintf("map of %s against %s and %s", c.Z.Or("z").Name, c.X.Or("x").Name, c.Y.Or("y").Name)
	case len(c.Shapes) > 0:
		subject = "drawing of the ground"
	case len(f.curves) == 1:
		subject = "plot of " + subject + ", 1 curve"
	default:
		subject = fmt.Sprintf("plot of %s, %d curves", subject, len(f.curves))
	}
	return joinTraits(stated([]string{subject, c.Title}))
}

// Display gives the figure as a picture.
func (f *Figure) Display() host.Display {
	if f == nil || f.chart == nil {
		return host.Display{Text: f.String()}
	}
	warnOfEach(f.warnings())
	return host.Display{Text: f.String(), Picture: picture{f.drawing()}}
}

// picture is a figure on a screen.
type picture struct{ *chart.Figure }

func (p picture) PNG() ([]byte, error) {
	const screenDPI = 144
	return p.Figure.PNG(min(screenDPI, p.DPI))
}

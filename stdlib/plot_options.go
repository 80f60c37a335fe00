package stdlib

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"groundwave/stdlib/internal/chart"
)

// Title writes a title over the figure.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).Title("A sine")
func (f *Figure) Title(title string) *Figure {
	f.checkMade()
	f.chart.Title = title
	return f
}

// XAxis titles the x axis, with a name and a unit as in [Curve.XAxis].
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LinSpace(10*Km, 900*Km, 90))).XAxis("Range", "nmi")
func (f *Figure) XAxis(name, unit string) *Figure {
	f.checkMade()
	f.x = &axis{Name: name, Unit: unit}
	return f
}

// YAxis titles the y axis, with a name and a unit as in [Curve.XAxis].
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).YAxis("Voltage", "V")
func (f *Figure) YAxis(name, unit string) *Figure {
	f.checkMade()
	f.y = &axis{Name: name, Unit: unit}
	return f
}

// XRange sets the ends of the x axis, in the units of the data. The y axis fits what is then in view.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).XRange(50*Km, 500*Km)
func (f *Figure) XRange(left, right float64) *Figure {
	f.checkMade()
	setAxis("x", &f.chart.X, f.chart.X.Scale, left, right)
	return f
}

// YRange sets the ends of the y axis. With the greater value first, the axis runs downwards.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).YRange(120, 20)
func (f *Figure) YRange(bottom, top float64) *Figure {
	f.checkMade()
	setAxis("y", &f.chart.Y, f.chart.Y.Scale, bottom, top)
	return f
}

// ZRange sets the ends of a heat map's colour bar. Values beyond an end take its colour.
//
// Example:
//
//	xs := LinSpace(-3, 3, 61)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).ZRange(0, 2)
func (f *Figure) ZRange(bottom, top float64) *Figure {
	f.checkHeatMap("ZRange")
	setAxis("z", &f.chart.Z, f.chart.Z.Scale, bottom, top)
	return f
}

// Contours draws lines on a heat map, and across its colour bar, where Z has the given values.
// At most 100 are allowed. A chart in a terminal leaves them out.
//
// Example:
//
//	xs := LinSpace(-3, 3, 61)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).Contours(1, 2, 3)
func (f *Figure) Contours(levels ...float64) *Figure {
	f.checkHeatMap("Contours")
	if len(levels) == 0 || len(levels) > maxContours {
		refuse("Contours has %d levels; it needs from 1 to %d", len(levels), maxContours)
	}
	f.checkPlace("a contour", levels...)
	f.chart.Field.Contours = slices.Clone(levels)
	f.chart.Field.ContourLabels = nil
	return f
}

func (f *Figure) checkHeatMap(method string) {
	f.checkMade()
	if f.grid == nil || f.chart.Field.Regions != nil {
		refuse("%s needs a heat map, and this figure is not one", method)
	}
}

func setAxis(name string, a *chart.Axis, scale chart.Scale, from, to float64) {
	if !finite(from) || !finite(to) || from == to {
		refuse("%s range is %g to %g; the ends must be finite and different", name, from, to)
	}
	if scale == chart.Log && min(from, to) <= 0 {
		refuse("%s range is %g to %g; on a logarithmic axis both ends must be above 0", name, from, to)
	}
	a.Scale, a.From, a.To = scale, from, to
}

func setScale(name string, a *chart.Axis, scale chart.Scale) {
	if a.From != a.To {
		setAxis(name, a, scale, a.From, a.To)
	}
	a.Scale = scale
}

// LogX makes the x axis logarithmic. Points that are not above 0 are left out, with a warning.
//
// Example:
//
//	Plot(Sweep(LinSpace(1, 100, 100), math.Sqrt)).LogX()
func (f *Figure) LogX() *Figure {
	f.checkMade()
	setScale("x", &f.chart.X, chart.Log)
	return f
}

// LogY makes the y axis logarithmic. Points that are not above 0 are left out, with a warning.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 10, 100), math.Exp)).LogY()
func (f *Figure) LogY() *Figure {
	f.checkMade()
	setScale("y", &f.chart.Y, chart.Log)
	return f
}

// LinearX makes the x axis linear, even for values from [LogSpace].
//
// Example:
//
//	Plot(Sweep(LogSpace(1, 100, 100), math.Sqrt)).LinearX()
func (f *Figure) LinearX() *Figure {
	f.checkMade()
	setScale("x", &f.chart.X, chart.Linear)
	return f
}

// LinearY makes the y axis linear, even for a map over values from [LogSpace].
//
// Example:
//
//	xs := LogSpace(1, 100, 50)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).LinearY()
func (f *Figure) LinearY() *Figure {
	f.checkMade()
	setScale("y", &f.chart.Y, chart.Linear)
	return f
}

// Level draws a horizontal line at y, with a label, which may be empty.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).Level(90, "link budget")
func (f *Figure) Level(y float64, label string) *Figure {
	f.checkPlace("Level", y)
	f.chart.Rules = append(f.chart.Rules, chart.Rule{At: y, Label: label})
	return f
}

// Mark draws a vertical line at x, with a label, which may be empty.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).Mark(150*Km, "the ship")
func (f *Figure) Mark(x float64, label string) *Figure {
	f.checkPlace("Mark", x)
	f.chart.Rules = append(f.chart.Rules, chart.Rule{At: x, Vertical: true, Label: label})
	return f
}

// Note writes text centred on a point, given in the units of the data.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).Note(1.57, 0.8, "crest")
func (f *Figure) Note(x, y float64, text string) *Figure {
	f.checkPlace("Note", x, y)
	f.chart.Notes = append(f.chart.Notes, chart.Note{X: x, Y: y, Text: text})
	return f
}

func (f *Figure) checkPlace(method string, coordinates ...float64) {
	f.checkMade()
	for _, v := range coordinates {
		if !finite(v) {
			refuse("%s is at %g; it must be at a finite number", method, v)
		}
	}
}

// Legend names the curves, in order. An empty name leaves its curve out of the legend, and with no
// names at all there is no legend.
//
// Example:
//
//	xs := LinSpace(0, 6, 100)
//	Plot(Sweep(xs, math.Sin), Sweep(xs, math.Cos)).Legend("sine", "cosine")
func (f *Figure) Legend(names ...string) *Figure {
	f.checkMade()
	if len(names) > 0 && len(names) != len(f.curves) {
		refuse("Legend has %d names for %d curves; it needs one for each", len(names), len(f.curves))
	}
	f.chart.NoLegend = len(names) == 0
	for i, name := range names {
		f.curves[i].Label = name
	}
	return f
}

// LegendAt puts the legend at a place in the frame, from (0, 0) at the bottom left to (1, 1) at the
// top right. Without it the legend goes where it hides nothing, under the plot if need be.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin).Named("sine")).LegendAt(1, 1)
func (f *Figure) LegendAt(across, up float64) *Figure {
	f.checkMade()
	if !(across >= 0 && across <= 1 && up >= 0 && up <= 1) {
		refuse("legend is at %g, %g; both must be from 0 to 1", across, up)
	}
	f.chart.LegendAt = &vg.Point{X: vg.Length(across), Y: vg.Length(up)}
	return f
}

// Size sets the width and height on paper, in centimetres, each from 5 to 100. It is 16 by 10 unless
// set. Text keeps its size, and a legend under the plot adds to the height.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).Size(8.5, 6).Save("one-column.pdf")
func (f *Figure) Size(width, height float64) *Figure {
	f.checkMade()
	if !(min(width, height) >= 5 && max(width, height) <= 100) {
		refuse("figure size is %g by %g cm; each must be from 5 to 100 cm", width, height)
	}
	f.chart.Width, f.chart.Height = vg.Length(width)*vg.Centimeter, vg.Length(height)*vg.Centimeter
	return f
}

// DPI sets the dots per inch of a PNG file, and of a map in any format, from 50 to 1200.
// It is 300 unless set.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).DPI(100).Save("small.png")
func (f *Figure) DPI(dpi int) *Figure {
	f.checkMade()
	if dpi < 50 || dpi > 1200 {
		refuse("DPI is %d; it must be from 50 to 1200", dpi)
	}
	f.chart.DPI = dpi
	return f
}

// Gonum returns the underlying *plot.Plot of gonum.org/v1/plot, in the units of the data. Change it
// or add plotters to it, and then save or show the figure, which adds its legend and colour bar.
//
// Example:
//
//	fig := Plot(Sweep(LinSpace(0, 6, 100), math.Sin))
//	fig.Gonum().X.Tick.Label.Font.Size = 14
//	fig.Save("large-ticks.svg")
func (f *Figure) Gonum() *plot.Plot { return f.drawing().Gonum() }

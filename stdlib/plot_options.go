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
	return f.each(func(p *Figure) { p.x = &axis{Name: name, Unit: unit} })
}

// YAxis titles the y axis, with a name and a unit as in [Curve.XAxis].
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).YAxis("Voltage", "V")
func (f *Figure) YAxis(name, unit string) *Figure {
	return f.each(func(p *Figure) { p.y = &axis{Name: name, Unit: unit} })
}

// XRange sets the ends of the x axis, in the units of the data. The y axis fits what is then in view.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).XRange(50*Km, 500*Km)
func (f *Figure) XRange(left, right float64) *Figure {
	return f.each(func(p *Figure) { setAxis("x", &p.chart.X, p.chart.X.Scale, left, right) })
}

// YRange sets the ends of the y axis. With the greater value first, the axis runs downwards.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).YRange(120, 20)
func (f *Figure) YRange(bottom, top float64) *Figure {
	return f.each(func(p *Figure) { setAxis("y", &p.chart.Y, p.chart.Y.Scale, bottom, top) })
}

// ZRange sets the ends of a heat map's colour bar. Values beyond an end take its colour.
//
// Example:
//
//	xs := LinSpace(-3, 3, 61)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).ZRange(0, 2)
func (f *Figure) ZRange(bottom, top float64) *Figure {
	return f.eachHeatMap("ZRange", func(p *Figure) { setAxis("z", &p.chart.Z, p.chart.Z.Scale, bottom, top) })
}

// Contours draws labelled lines on a heat map, and across its colour bar, where Z has the given values.
// At most 100 are allowed. A chart in a terminal leaves them out.
//
// Example:
//
//	xs := LinSpace(-3, 3, 61)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).Contours(1, 2, 3)
func (f *Figure) Contours(levels ...float64) *Figure {
	return f.eachHeatMap("Contours", func(p *Figure) {
		if len(levels) == 0 || len(levels) > maxContours {
			refuse("Contours has %d levels; it needs from 1 to %d", len(levels), maxContours)
		}
		checkPlace("a contour", levels...)
		p.chart.Field.Contours, p.chart.Field.ContourLabels = slices.Clone(levels), nil
	})
}

// ContourLabels gives the contours other labels than their values, one for each, in order. With no
// labels at all, the lines are bare.
//
// Example:
//
//	xs := LinSpace(-3, 3, 61)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).Contours(1, 2).ContourLabels("near", "far")
func (f *Figure) ContourLabels(labels ...string) *Figure {
	return f.eachHeatMap("ContourLabels", func(p *Figure) {
		field := p.chart.Field
		if len(labels) > 0 && len(labels) != len(field.Contours) {
			refuse("ContourLabels has %d labels for %d contours; it needs one for each", len(labels), len(field.Contours))
		}
		field.ContourLabels = make([]string, len(field.Contours))
		copy(field.ContourLabels, labels)
	})
}

// eachHeatMap changes the figure, or those of its panels that are heat maps.
func (f *Figure) eachHeatMap(method string, change func(*Figure)) *Figure {
	found := false
	f.each(func(p *Figure) {
		if p.grid != nil && p.chart.Field.Regions == nil {
			found = true
			change(p)
		}
	})
	if !found {
		refuse("%s needs a heat map, and this figure is not one", method)
	}
	return f
}

func setAxis(name string, a *chart.Axis, scale chart.Scale, from, to float64) {
	if !finite(from) || !finite(to) || from == to {
		refuse("%s range is %g to %g; the ends must be finite and different", name, from, to)
	}
	if scale == chart.Log && min(from, to) <= 0 {
		refuse("%s range is %g to %g; on a logarithmic axis both ends must be above 0", name, from, to)
	}
	a.Scale, a.From, a.To = scale, from, to
	a.Pliant = false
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
	return f.each(func(p *Figure) { setScale("x", &p.chart.X, chart.Log) })
}

// LogY makes the y axis logarithmic. Points that are not above 0 are left out, with a warning.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 10, 100), math.Exp)).LogY()
func (f *Figure) LogY() *Figure {
	return f.each(func(p *Figure) { setScale("y", &p.chart.Y, chart.Log) })
}

// LinearX makes the x axis linear, even for values from [LogSpace].
//
// Example:
//
//	Plot(Sweep(LogSpace(1, 100, 100), math.Sqrt)).LinearX()
func (f *Figure) LinearX() *Figure {
	return f.each(func(p *Figure) { setScale("x", &p.chart.X, chart.Linear) })
}

// LinearY makes the y axis linear, even for a map over values from [LogSpace].
//
// Example:
//
//	xs := LogSpace(1, 100, 50)
//	HeatMap(SweepGrid(xs, xs, math.Hypot)).LinearY()
func (f *Figure) LinearY() *Figure {
	return f.each(func(p *Figure) { setScale("y", &p.chart.Y, chart.Linear) })
}

// Level draws a horizontal line at y, with a label, which may be empty.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).Level(90, "link budget")
func (f *Figure) Level(y float64, label string) *Figure {
	checkPlace("Level", y)
	return f.each(func(p *Figure) { p.chart.Rules = append(p.chart.Rules, chart.Rule{At: y, Label: label}) })
}

// Mark draws a vertical line at x, with a label, which may be empty.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 100))).Mark(150*Km, "the ship")
func (f *Figure) Mark(x float64, label string) *Figure {
	checkPlace("Mark", x)
	return f.each(func(p *Figure) {
		p.chart.Rules = append(p.chart.Rules, chart.Rule{At: x, Vertical: true, Label: label})
	})
}

// Note writes text centred on a point, given in the units of the data.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).Note(1.57, 0.8, "crest")
func (f *Figure) Note(x, y float64, text string) *Figure {
	checkPlace("Note", x, y)
	return f.each(func(p *Figure) {
		p.chart.Notes = append(p.chart.Notes, chart.Note{X: x, Y: y, Text: text, Checked: true})
	})
}

func checkPlace(method string, coordinates ...float64) {
	for _, v := range coordinates {
		if !finite(v) {
			refuse("%s is at %g; it must be at a finite number", method, v)
		}
	}
}

// Legend names the curves, in order. An empty name leaves its curve out of the legend, and with no
// names at all there is no legend. Curves named here never give way to a colour scale.
//
// Example:
//
//	xs := LinSpace(0, 6, 100)
//	Plot(Sweep(xs, math.Sin), Sweep(xs, math.Cos)).Legend("sine", "cosine")
func (f *Figure) Legend(names ...string) *Figure {
	f.each(func(p *Figure) {
		if len(names) > 0 && len(names) != len(p.curves) && (f.panels == nil || len(p.curves) > 0) {
			refuse("Legend has %d names for %d curves; it needs one for each", len(names), len(p.curves))
		}
	})
	return f.each(func(p *Figure) {
		p.chart.NoLegend = len(names) == 0
		for i := range min(len(names), len(p.curves)) {
			p.curves[i].Label, p.curves[i].listed = names[i], true
		}
	})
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
	return f.each(func(p *Figure) { p.chart.LegendAt = &vg.Point{X: vg.Length(across), Y: vg.Length(up)} })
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

// FontSize sets the size of the tick labels and the legend, in points, from 4 to 36. It is 8.5 unless
// set. Titles and markers keep in proportion.
//
// Example:
//
//	Plot(Sweep(LinSpace(0, 6, 100), math.Sin)).Size(8.5, 6).FontSize(7).Save("one-column.pdf")
func (f *Figure) FontSize(points float64) *Figure {
	f.checkMade()
	if !(points >= 4 && points <= 36) {
		refuse("font size is %g; it must be from 4 to 36 points", points)
	}
	f.chart.FontSize = vg.Points(points)
	return f.each(func(p *Figure) { p.chart.FontSize = f.chart.FontSize })
}

// LineWidth sets the width of each curve that has no [Curve.LineWidth] of its own.
//
// Example:
//
//	xs := LinSpace(0, 6, 100)
//	Plot(Sweep(xs, math.Sin), Sweep(xs, math.Cos)).LineWidth(0.8)
func (f *Figure) LineWidth(points float64) *Figure {
	width := lineWidth(points)
	return f.each(func(p *Figure) { p.lineWidth = width })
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
func (f *Figure) Gonum() *plot.Plot {
	if f.checkMade(); f.panels != nil {
		refuse("a figure of panels has no one gonum plot; call Gonum on each figure before you pass it to Panels")
	}
	return f.drawing().Gonum()
}

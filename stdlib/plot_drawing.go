package stdlib

import (
	"cmp"
	"fmt"
	"slices"

	"groundwave/stdlib/internal/chart"
)

// plotAxes describes the axes of one plot, in the units in which it is drawn.
type plotAxes struct {
	x, y, right axis
	clashes     []string // warnings of units that could not be reconciled
}

// axes describes the axes as the data and then the user have them.
func (f *Figure) axes() (a plotAxes) {
	var xs, ys, rights []axis
	if f.grid != nil {
		xs, ys = append(xs, f.grid.x), append(ys, f.grid.y)
	}
	for _, c := range f.curves {
		if xs = append(xs, c.x); c.right {
			rights = append(rights, c.y)
		} else {
			ys = append(ys, c.y)
		}
	}
	settle := func(axes []axis, titled *axis, values, remedy string) axis {
		common, reconciled := commonAxis(axes)
		if !reconciled {
			a.clashes = append(a.clashes, fmt.Sprintf("the curves of this plot have %s values in different units: %v%s", values, common, remedy))
		}
		if titled != nil {
			old := common
			common = old.Renamed(titled.Name, titled.Unit)
			a.clashes = append(a.clashes, unconverted(old, common)...)
		}
		return common.Drawable()
	}
	a.x = settle(xs, f.x, "X", "")
	a.y = settle(ys, f.y, "Y", "; give each its own axis with RightAxis or Panels")
	switch {
	case len(rights) > 0:
		a.right = settle(rights, f.right, "Y", "; give each its own axis with Panels")
	case f.chart.Right != nil:
		if a.right = settle([]axis{a.y}, f.right, "Y", ""); a.right.Unit != a.y.Unit && a.right.Unit == a.y.Base().Unit {
			a.y = a.y.Base() // amplitudes on the left, and decibels on the right
		}
	}
	return a
}

// drawing brings the chart up to date with the curves.
func (f *Figure) drawing() *chart.Figure {
	var curves []Curve
	for _, p := range f.plots() {
		curves = append(curves, p.curves...)
	}
	f.chart.Interrupted = func() error { return cellContext().Err() }
	if f.panels == nil {
		return f.drawingOf(curves)
	}
	curves = withGroundsTold(curves, false) // what is swept may differ only from panel to panel
	f.chart.Panels = make([]*chart.Figure, len(f.panels))
	for i, p := range f.panels {
		if p != nil {
			f.chart.Panels[i], curves = p.drawingOf(curves[:len(p.curves)]), curves[len(p.curves):]
		}
	}
	return f.chart
}

// drawingOf brings the chart of one plot up to date with its curves.
func (f *Figure) drawingOf(curves []Curve) *chart.Figure {
	c := f.chart
	axes := f.axes()
	if c.X.Quantity, c.Y.Quantity = axes.x, axes.y; c.Right != nil {
		c.Right.Quantity = axes.right
	}
	if g := f.grid; g != nil {
		c.Field.X, c.Field.Y = inUnitOf(axes.x, g.x, g.X), inUnitOf(axes.y, g.y, g.Y)
	}
	var labels []string
	var graded family
	told, found := withSweepTold(curves), false
	if f.grid == nil && !c.NoLegend { // a map has its own colour bar
		graded, found = familyOf(told)
	}
	if found {
		c.Heading, labels = graded.legend(told, c.Title)
		c.Z.Quantity = graded.axis
	} else {
		c.Heading, labels = legendOf(told, c.Title)
	}
	twoSided := slices.ContainsFunc(f.curves, func(c Curve) bool { return c.right })
	c.Series = make([]chart.Series, len(f.curves))
	for i, curve := range f.curves {
		y, label := axes.y, labels[i]
		if curve.right {
			y = axes.right
		}
		if twoSided && label == "" && len(curve.traits) == 0 {
			label = cmp.Or(curve.y.Name, y.Name)
		}
		if curve.right && label != "" {
			label += " (right)"
		}
		curve = curve.inUnits(axes.x, y)
		c.Series[i] = chart.Series{
			X: curve.X, Y: curve.Y, Low: curve.Low, High: curve.High, Label: label, Right: curve.right,
			Stroke: curve.stroke, Colour: curve.colour, Width: cmp.Or(curve.width, f.lineWidth), Marker: curve.marker,
		}
		c.Series[i].Z, c.Series[i].Graded = graded.values[i]
	}
	return c
}

// warnings says what a drawing of the figure leaves out or mixes up.
func (f *Figure) warnings() (all []string) {
	const most = 3 // for each plot
	f.drawing()
	for i, p := range f.plots() {
		warnings := slices.Concat(p.axes().clashes, p.unitDoubts(), p.chart.Warnings())
		for _, w := range warnings[:min(len(warnings), most)] {
			if f.panels != nil {
				w = "panel (" + chart.Letter(i) + "): " + w
			}
			all = append(all, w)
		}
	}
	return all
}

func warnOfEach(messages []string) {
	for _, message := range messages {
		warnOnce(message)
	}
}

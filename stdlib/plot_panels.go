package stdlib

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"groundwave/stdlib/internal/chart"
)

// maxPanels is the most rows, and the most columns, of panels.
const maxPanels = 12

// Panels sets copies of several figures in one, row by row, and letters them (a), (b), and so on. Their
// frames are aligned, axes that agree are shared, and a legend that would repeat is drawn once. A nil
// figure leaves its place empty. Title, Size and DPI belong to the whole; any other method of the
// result acts on every panel. At most 12 rows and 12 columns are allowed.
//
// Example:
//
//	ds := LogSpace(1*Km, 1000*Km, 200)
//	ice := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	sea := Link{Freq: 500 * KHz, Ground: Seawater}
//	Panels(2, 1, Plot(ice.Curve(ds), sea.Curve(ds)), Plot(ice.PhaseCurve(ds), sea.PhaseCurve(ds))).Size(8.5, 10)
func Panels(rows, columns int, figures ...*Figure) *Figure {
	if min(rows, columns) < 1 || max(rows, columns) > maxPanels {
		refuse("Panels has %d rows and %d columns; each must be from 1 to %d", rows, columns, maxPanels)
	}
	if len(figures) > rows*columns {
		refuse("Panels has %d figures for %d × %d places; give it more rows or columns", len(figures), rows, columns)
	}
	f := &Figure{chart: chart.New(), panels: make([]*Figure, rows*columns)}
	for i, p := range figures {
		if p == nil {
			continue
		}
		if p.checkMade(); p.panels != nil {
			refuse("figure %d of the Panels has panels of its own; pass them all to one Panels", i+1)
		}
		f.panels[i] = p.clone()
	}
	if len(f.plots()) == 0 {
		refuse("Panels has no figures; it needs at least one, such as Plot(curve)")
	}
	c := f.chart
	c.Rows, c.Columns, c.FontSize = rows, columns, f.plots()[0].chart.FontSize
	c.Width, c.Height = max(c.Width, vg.Length(columns)*5*vg.Centimeter), (1.5+5.5*vg.Length(rows))*vg.Centimeter
	return f
}

// RightAxis draws the curves of another plot against a second y axis, which takes that plot's title,
// range and spacing. Its levels, marks and notes come too. If it has no curves, the axis repeats the
// left one, in the unit of its [Figure.YAxis].
//
// Example:
//
//	link, ds := Link{Freq: 1 * MHz, Ground: Land}, LogSpace(1*Km, 300*Km, 200)
//	Show(Plot(link.Curve(ds)).RightAxis(Plot(link.PhaseCurve(ds)).YAxis("Phase", "°")))
//	Show(Plot(link.FieldCurve(ds)).RightAxis(Plot().YAxis("Field strength", "mV/m")))
func (f *Figure) RightAxis(other *Figure) *Figure {
	if other.checkMade(); other.panels != nil || other.grid != nil || other.chart.Right != nil || len(other.chart.Shapes) > 0 {
		refuse("RightAxis has a %v; it needs a Plot of curves with one y axis", other)
	}
	f.each(func(p *Figure) {
		if p.chart.Right != nil {
			refuse("the figure has a right axis already; put all its curves in one Plot")
		}
	})
	other = other.clone()
	for i := range other.curves {
		c := &other.curves[i]
		if c.right = true; c.width == 0 {
			c.width = other.lineWidth
		}
		if other.x != nil {
			c.x = renamed(c.x, other.x.Name, other.x.Unit)
		}
	}
	return f.Add(other.curves...).each(func(p *Figure) {
		p.right, p.chart.Right = other.y, new(other.chart.Y)
		for _, r := range other.chart.Rules {
			r.Right = true
			p.chart.Rules = append(p.chart.Rules, r)
		}
		for _, n := range other.chart.Notes {
			n.Right = true
			p.chart.Notes = append(p.chart.Notes, n)
		}
	})
}

// clone copies one plot. The two share their values, which a figure never changes.
func (f *Figure) clone() *Figure {
	c := *f
	c.chart, c.curves = f.chart.Clone(), slices.Clone(f.curves)
	return &c
}

// plots returns the panels of the figure, or if it has none, the figure itself.
func (f *Figure) plots() []*Figure {
	if f.checkMade(); f.panels == nil {
		return []*Figure{f}
	}
	return slices.DeleteFunc(slices.Clone(f.panels), func(p *Figure) bool { return p == nil })
}

// each changes the figure, or each of its panels.
func (f *Figure) each(change func(*Figure)) *Figure {
	for _, p := range f.plots() {
		change(p)
	}
	return f
}

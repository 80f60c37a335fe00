package chart

import (
	"fmt"
	"image"
	"image/color"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// entry is one item of a legend: a series, a patch of colour, or with neither, text alone.
type entry struct {
	label  string
	look   *look
	patch  color.Color
	graded bool // it stands for the series that take their colours from the bar
	symbol rune // in a terminal
}

// key is what a legend says.
type key struct {
	heading []string
	entries []entry
	at      *vg.Point // as Figure.LegendAt
	home    *Figure   // the panel that it is then in, if it is the legend of several
}

func (f *Figure) key() key {
	k := key{at: f.LegendAt}
	if !f.role.noEntries {
		k.entries = f.entries()
	}
	if !f.role.headedByTitle && (len(k.entries) > 0 || f.graded() && !f.NoLegend) {
		k.heading = f.Heading
	}
	return k
}

func (f *Figure) entries() []entry {
	if f.NoLegend {
		return nil
	}
	var entries []entry
	if f.Field != nil {
		for i, name := range f.Field.Regions {
			if name != "" {
				entries = append(entries, entry{label: name, patch: f.Field.tint(i), symbol: symbol(i)})
			}
		}
	}
	named := map[string]bool{"": true}
	for _, s := range f.Shapes {
		if !named[s.Label] {
			named[s.Label] = true
			entries = append(entries, entry{label: s.Label, patch: s.Fill, symbol: '·'})
		}
	}
	looks := f.looks()
	for i, s := range f.Series {
		if s.Graded && s.Label != "" {
			entries = append(entries, entry{label: s.Label, graded: true, symbol: leastSymbol})
		} else if s.listed() {
			entries = append(entries, entry{label: s.Label, look: &looks[i], symbol: looks[i].symbol})
			if f.lone() && s.Stroke != Markers {
				entries[len(entries)-1].symbol = '─'
			}
		}
	}
	return entries
}

// lone says whether there is only one series to tell apart.
func (f *Figure) lone() bool { return len(f.Series) == 1 && f.Series[0].dealt == nil }

// shortened lists at most limit entries. The last then counts those left out.
func (k key) shortened(limit int) []entry {
	if len(k.entries) <= limit {
		return k.entries
	}
	return append(k.entries[:limit-1:limit-1], entry{label: fmt.Sprintf("and %d more", len(k.entries)-limit+1), symbol: '·'})
}

// Spaces in a legend, in points.
const (
	legendMargin = 4  // inside its box
	legendInset  = 6  // between its box and the frame or the data
	sampleGap    = 5  // between a sample and its label
	columnGap    = 14 // between columns
)

// legend is a legend laid out in columns. Entries that a user gave to the gonum plot come last.
type legend struct {
	users   plot.Legend // also gives the style
	heading []string
	entries []entry
	labels  [][]string // the wrapped label of each entry
	corners []vg.Point // of each entry, right and down from the top left
	size    vg.Point   // zero if there is nothing to show
}

func (l *legend) lineHeight() vg.Length { return l.users.TextStyle.Font.Size * leading }

// newLegend lays out the legend within a width, in one column or in as many as fit.
func newLegend(k key, users plot.Legend, width vg.Length, columns bool) *legend {
	const mostEntries = 48
	l := &legend{users: users, entries: k.shortened(mostEntries)}
	style, indent := l.users.TextStyle, l.users.ThumbnailWidth+sampleGap
	width -= 2 * legendMargin
	l.heading = wrapStyled(strings.Join(k.heading, ", "), width, style)
	for _, line := range l.heading {
		l.size = vg.Point{X: max(l.size.X, style.Width(line)), Y: l.size.Y + l.lineHeight()}
	}
	var widest vg.Length
	for _, e := range l.entries {
		lines := wrapStyled(e.label, width-indent, style)
		for _, line := range lines {
			widest = max(widest, indent+style.Width(line))
		}
		l.labels = append(l.labels, lines)
	}

	rows := len(l.entries)
	if columns {
		across := max(int((width+columnGap)/(widest+columnGap)), 1)
		rows = (rows + across - 1) / across
	}
	top := l.size.Y
	var corner vg.Point
	for i, lines := range l.labels {
		if i%rows == 0 {
			corner = vg.Point{X: vg.Length(i/rows) * (widest + columnGap), Y: top}
		}
		l.corners = append(l.corners, corner)
		corner.Y += vg.Length(len(lines)) * l.lineHeight()
		l.size = vg.Point{X: max(l.size.X, corner.X+widest), Y: max(l.size.Y, corner.Y)}
	}

	own := l.users.Rectangle(draw.Canvas{}).Size()
	if l.size.Y+own.Y > 0 {
		l.size = vg.Point{X: max(l.size.X, own.X) + 2*legendMargin, Y: l.size.Y + own.Y + 2*legendMargin}
	}
	return l
}

// draw puts the legend's bottom left corner at a point.
func (l *legend) draw(c draw.Canvas, at vg.Point, boxed bool) {
	box := vg.Rectangle{Min: at, Max: at.Add(l.size)}
	if boxed {
		c.SetColor(color.White)
		c.Fill(box.Path())
		strokeRectangle(c, draw.LineStyle{Color: rgb(0xb8b8b8), Width: 0.5}, box)
	}
	style, line := l.users.TextStyle, l.lineHeight()
	style.Color = color.Black
	// middle is the left end of the middle of a line of text.
	middle := func(corner vg.Point, row int) vg.Point {
		return vg.Point{X: box.Min.X + legendMargin + corner.X, Y: box.Max.Y - legendMargin - corner.Y - (vg.Length(row)+0.5)*line}
	}
	for row, heading := range l.heading {
		put(c, style, text.XLeft, middle(vg.Point{}, row), heading)
	}
	for i, e := range l.entries {
		left := middle(l.corners[i], 0)
		sample := vg.Rectangle{
			Min: left.Sub(vg.Point{Y: 0.35 * line}),
			Max: left.Add(vg.Point{X: l.users.ThumbnailWidth, Y: 0.35 * line}),
		}
		if e.look != nil {
			drawSample(c, sample, *e.look)
		} else if e.graded {
			drawGradedSample(c, sample)
		} else if e.patch != nil {
			c.SetColor(e.patch)
			c.Fill(sample.Path())
			strokeRectangle(c, shapeLine, sample)
		}
		for row, label := range l.labels[i] {
			put(c, style, text.XLeft, middle(l.corners[i], row).Add(vg.Point{X: l.users.ThumbnailWidth + sampleGap}), label)
		}
	}
	l.users.Left, l.users.Top, l.users.XOffs, l.users.YOffs = true, false, legendMargin, legendMargin
	l.users.TextStyle.Color = color.Black
	l.users.Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: box})
}

func drawGradedSample(c draw.Canvas, box vg.Rectangle) {
	const lines = 3
	for i := range lines {
		u := float64(i) / (lines - 1)
		y := box.Min.Y + box.Size().Y*vg.Length(0.2+0.6*u)
		c.StrokeLine2(draw.LineStyle{Color: gradedRamp.at(u), Width: usualWidth}, box.Min.X, y, box.Max.X, y)
	}
}

func drawSample(c draw.Canvas, box vg.Rectangle, l look) {
	centre := box.Min.Add(box.Size().Scale(0.5))
	if !l.joined {
		if reach := (vg.Point{Y: 0.6 * box.Size().Y}); l.banded {
			drawErrorBar(c, l, centre.Sub(reach), centre.Add(reach), true, true)
		}
		c.DrawGlyphNoClip(l.glyph, centre)
		return
	}
	if l.banded {
		c.SetColor(l.shade())
		c.Fill(box.Path())
	}
	c.StrokeLine2(l.line, box.Min.X, centre.Y, box.Max.X, centre.Y)
	if l.marked {
		c.DrawGlyphNoClip(l.glyph, centre)
	}
}

// inkMap counts the inked pixels of a rough drawing, in any rectangle, by a summed-area table.
type inkMap struct {
	sums     [][]int32 // sums[y][x] covers the pixels below y and left of x
	perPoint float64
}

// newInkMap draws p in an area. Going by the picture keeps the legend clear of everything,
// including what a user has added to the gonum plot.
func (f *Figure) newInkMap(p *plot.Plot, area vg.Rectangle) inkMap {
	const (
		pixels   = 450  // along the longer side
		lightest = 0xec // the grid is lighter than this, and a band darker
	)
	dpi := min(int(pixels*vg.Inch/max(area.Max.X, area.Max.Y)), 72)
	canvas := f.newRasterCanvas(area.Max, dpi)
	rough := *p
	rough.BackgroundColor = nil
	rough.Draw(draw.Canvas{Canvas: canvas, Rectangle: area})

	picture := canvas.Image().(*image.RGBA)
	size := picture.Bounds().Size()
	m := inkMap{[][]int32{make([]int32, size.X+1)}, float64(dpi) / float64(vg.Inch)}
	for y := range size.Y {
		row, inked := make([]int32, size.X+1), int32(0)
		for x := range size.X {
			if c := picture.RGBAAt(x, size.Y-1-y); min(c.R, c.G, c.B) < lightest {
				inked++
			}
			row[x+1] = m.sums[y][x+1] + inked
		}
		m.sums = append(m.sums, row)
	}
	return m
}

func (m inkMap) clear(r vg.Rectangle) bool {
	sum := func(x, y vg.Length) int32 {
		row := m.sums[min(max(int(float64(y)*m.perPoint), 0), len(m.sums)-1)]
		return row[min(max(int(float64(x)*m.perPoint), 0), len(row)-1)]
	}
	return sum(r.Max.X, r.Max.Y)-sum(r.Min.X, r.Max.Y)-sum(r.Max.X, r.Min.Y)+sum(r.Min.X, r.Min.Y) == 0
}

// within returns the bottom left corner of a box placed at a fraction of its travel in the frame.
func within(frame vg.Rectangle, size, fraction vg.Point) vg.Point {
	inset := vg.Point{X: legendInset, Y: legendInset}
	travel := frame.Size().Sub(size).Sub(inset.Scale(2))
	return frame.Min.Add(inset).Add(vg.Point{X: fraction.X * travel.X, Y: fraction.Y * travel.Y})
}

// clearPlace finds a place for a box that covers no ink: in a corner if it can, else along a side.
func (m inkMap) clearPlace(frame vg.Rectangle, size vg.Point) (corner vg.Point, found bool) {
	const steps = 24
	if size.X+2*legendInset > frame.Size().X || size.Y+2*legendInset > frame.Size().Y {
		return corner, false
	}
	halo := vg.Point{X: 3, Y: 3}
	least := math.MaxInt
	for j := steps; j >= 0; j-- {
		for i := 0; i <= steps; i++ {
			across, up := min(i, steps-i), min(j, steps-j)
			cost := steps*min(across, up) + max(across, up)
			at := within(frame, size, vg.Point{X: vg.Length(i) / steps, Y: vg.Length(j) / steps})
			if cost < least && m.clear(vg.Rectangle{Min: at.Sub(halo), Max: at.Add(size).Add(halo)}) {
				corner, least = at, cost
			}
		}
	}
	return corner, least < math.MaxInt
}

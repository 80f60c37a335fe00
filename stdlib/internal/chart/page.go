package chart

import (
	"image"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Spaces on a page, in points.
const (
	pageMargin = 6
	barGap     = 8 // between the frame and the colour bar
	barWidth   = 11
)

// page is a figure laid out: the gonum plot, with the titles, colour bar and legend round it.
type page struct {
	figure *Figure
	plot   plot.Plot // a copy, without what the page draws itself
	size   vg.Point
	area   vg.Rectangle // of the gonum plot
	frame  vg.Rectangle

	title          []string
	xTitle, yTitle []string
	bar            *colourBar

	legend       *legend
	legendAt     vg.Point
	legendInside bool
}

func (f *Figure) layOut() *page {
	p := f.Gonum()
	g := &page{figure: f, plot: *p, size: vg.Point{X: f.Width, Y: f.Height}}
	g.area = vg.Rectangle{Min: vg.Point{X: pageMargin, Y: pageMargin}, Max: g.size.Sub(vg.Point{X: pageMargin, Y: pageMargin})}

	// gonum would centre the title on the page rather than the frame, and wraps nothing.
	g.plot.Title.Text, g.plot.X.Label.Text, g.plot.Y.Label.Text, g.plot.Legend = "", "", "", plot.NewLegend()
	g.title = wrapStyled(p.Title.Text, 0.85*f.Width, p.Title.TextStyle)
	g.xTitle = wrapStyled(p.X.Label.Text, 0.8*f.Width, p.X.Label.TextStyle)
	g.yTitle = wrapStyled(p.Y.Label.Text, 0.8*f.Height, p.Y.Label.TextStyle)
	g.area.Max.Y -= blockHeight(g.title, p.Title.TextStyle, p.Title.Padding+2)
	g.area.Min.Y += blockHeight(g.xTitle, p.X.Label.TextStyle, p.X.Label.Padding)
	g.area.Min.X += blockHeight(g.yTitle, p.Y.Label.TextStyle, p.Y.Label.Padding)
	if f.isHeatMap() {
		g.bar = f.newColourBar(p)
		g.area.Max.X -= g.bar.width()
	}
	g.frame = g.plot.DataCanvas(draw.Canvas{Rectangle: g.area}).Rectangle
	if f.Equal {
		g.fit(g.equalWithin(g.frame))
	}
	g.placeLegend(p)
	return g
}

// equalWithin returns the largest frame in the middle of a rectangle that has one scale on both axes.
func (g *page) equalWithin(r vg.Rectangle) vg.Rectangle {
	x, y, size := g.plot.X, g.plot.Y, r.Size()
	shape := vg.Length((y.Max - y.Min) / (x.Max - x.Min))
	spare := size.Sub(vg.Point{X: min(size.X, size.Y/shape), Y: min(size.Y, size.X*shape)}).Scale(0.5)
	return vg.Rectangle{Min: r.Min.Add(spare), Max: r.Max.Sub(spare)}
}

// fit finds the area in which gonum draws the given frame. Its margins depend a little on the area,
// through the labels that overhang the ends of an axis.
func (g *page) fit(frame vg.Rectangle) {
	for range 20 {
		low, high := frame.Min.Sub(g.frame.Min), frame.Max.Sub(g.frame.Max)
		if distance(low, vg.Point{})+distance(high, vg.Point{}) < 1e-3 {
			break
		}
		g.area = vg.Rectangle{Min: g.area.Min.Add(low), Max: g.area.Max.Add(high)}
		g.frame = g.plot.DataCanvas(draw.Canvas{Rectangle: g.area}).Rectangle
	}
}

func blockHeight(lines []string, style text.Style, padding vg.Length) vg.Length {
	if len(lines) == 0 {
		return 0
	}
	return vg.Length(len(lines))*style.Font.Size*leading + padding
}

// placeLegend puts the legend where it hides nothing: inside the frame, or else under the plot,
// for which the page grows.
func (g *page) placeLegend(p *plot.Plot) {
	f, width := g.figure, g.frame.Size().X
	g.legend = f.newLegend(p, 0.8*width, false)
	if g.legend.size.Y == 0 {
		return
	}
	if f.LegendAt != nil {
		g.legendAt, g.legendInside = within(g.frame, g.legend.size, *f.LegendAt), true
		return
	}
	if f.Field == nil && len(f.Shapes) == 0 {
		ink := f.newInkMap(&g.plot, g.area)
		for _, share := range []vg.Length{0.8, 0.55} {
			g.legend = f.newLegend(p, share*width, false)
			if g.legendAt, g.legendInside = ink.clearPlace(g.frame, g.legend.size); g.legendInside {
				return
			}
		}
	}
	g.legend = f.newLegend(p, g.size.X-2*pageMargin, true)
	left := g.frame.Min.X + (width-g.legend.size.X)/2
	g.legendAt = vg.Point{X: max(min(left, g.size.X-pageMargin-g.legend.size.X), pageMargin), Y: pageMargin / 2}
	rise := vg.Point{Y: g.legend.size.Y}
	g.size, g.area, g.frame = g.size.Add(rise), g.area.Add(rise), g.frame.Add(rise)
}

func (g *page) draw(canvas vg.Canvas) {
	c := draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Max: g.size}}
	p := &g.plot
	if p.BackgroundColor != nil {
		c.SetColor(p.BackgroundColor)
		c.Fill(c.Rectangle.Path())
	}
	p.Draw(draw.Canvas{Canvas: canvas, Rectangle: g.area})

	centre := g.frame.Min.Add(g.frame.Size().Scale(0.5))
	putBlock(c, p.Title.TextStyle, vg.Point{X: centre.X, Y: g.size.Y - pageMargin}, g.title)
	putBlock(c, p.X.Label.TextStyle, vg.Point{X: centre.X, Y: g.area.Min.Y - p.X.Label.Padding}, g.xTitle)
	putBlock(c, upright(p.Y.Label.TextStyle), vg.Point{X: pageMargin, Y: centre.Y}, g.yTitle)
	if g.bar != nil {
		g.bar.draw(c, g.frame)
	}
	if g.legend.size.Y > 0 {
		g.legend.draw(c, g.legendAt, g.legendInside)
	}
}

func upright(style text.Style) text.Style {
	style.Rotation = math.Pi / 2
	return style
}

// putBlock centres lines of text under a point, or if they are upright, to the right of it.
func putBlock(c draw.Canvas, style text.Style, top vg.Point, lines []string) {
	down := vg.Point{Y: -style.Font.Size * leading}
	if style.Rotation != 0 {
		down = vg.Point{X: -down.Y}
	}
	for i, line := range lines {
		put(c, style, text.XCenter, top.Add(down.Scale(vg.Length(i)+0.5)), line)
	}
}

// colourBar is the scale of a heat map.
type colourBar struct {
	scale
	marks       []plot.Tick
	contours    []float64
	title       []string
	axis        *plot.Axis // whose styles it follows
	labelsWidth vg.Length
}

func (f *Figure) newColourBar(p *plot.Plot) *colourBar {
	b := &colourBar{scale: f.colourScale(), contours: f.Field.Contours, axis: &p.Y}
	b.marks = b.ticks(f.lineRoom(p.Y.Tick.Label))
	b.title = wrapStyled(b.scale.title, 0.8*f.Height, p.Y.Label.TextStyle)
	data := f.Field.extent()
	for i := range b.marks {
		// An end of the bar also stands for the values beyond it.
		t := &b.marks[i]
		atEnd := !t.IsMinor() && math.Abs(b.place(t.Value)-0.5) > 0.5-slack
		if top := t.Value > b.low/2+b.high/2; atEnd && top && data.high > b.high {
			t.Label = "≥ " + t.Label
		} else if atEnd && !top && data.low < b.low {
			t.Label = "≤ " + t.Label
		}
		b.labelsWidth = max(b.labelsWidth, p.Y.Tick.Label.Width(t.Label))
	}
	return b
}

func (b *colourBar) width() vg.Length {
	return barGap + barWidth + 1.5*tickLength + b.labelsWidth + blockHeight(b.title, b.axis.Label.TextStyle, b.axis.Label.Padding)
}

func (b *colourBar) draw(c draw.Canvas, frame vg.Rectangle) {
	const imageWidth = 16 // a viewer that smooths an image would fade a single column
	left := frame.Max.X + barGap
	bar := vg.Rectangle{Min: vg.Point{X: left, Y: frame.Min.Y}, Max: vg.Point{X: left + barWidth, Y: frame.Max.Y}}
	colours := image.NewRGBA(image.Rect(0, 0, imageWidth, 2*heatLevels))
	for y := range 2 * heatLevels {
		for x := range imageWidth {
			colours.SetRGBA(x, y, viridis.at(1-float64(y/2)/(heatLevels-1)))
		}
	}
	c.DrawImage(bar, colours)
	for _, level := range b.contours {
		if u := b.place(level); u > 0 && u < 1 {
			y := bar.Min.Y + vg.Length(u)*bar.Size().Y
			c.StrokeLine2(contourLine(u), bar.Min.X, y, bar.Max.X, y)
		}
	}
	strokeRectangle(c, frameLine, bar)

	labels := bar.Max.X + 1.5*tickLength
	for _, t := range b.marks {
		if !t.IsMinor() {
			y := bar.Min.Y + vg.Length(b.place(t.Value))*bar.Size().Y
			c.StrokeLine2(frameLine, bar.Max.X, y, bar.Max.X+tickLength, y)
			put(c, b.axis.Tick.Label, text.XLeft, vg.Point{X: labels, Y: y}, t.Label)
		}
	}
	at := vg.Point{X: labels + b.labelsWidth + b.axis.Label.Padding, Y: (bar.Min.Y + bar.Max.Y) / 2}
	putBlock(c, upright(b.axis.Label.TextStyle), at, b.title)
}

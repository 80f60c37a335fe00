package chart

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const pageMargin = 6 // points

// page is a figure laid out: the gonum plot, with the titles, colour bar and legend round it.
type page struct {
	figure *Figure
	plot   plot.Plot // a copy, without what the page draws itself
	size   vg.Point
	box    vg.Rectangle // of everything but a legend underneath
	area   vg.Rectangle // of the gonum plot
	frame  vg.Rectangle

	title          []string
	xTitle, yTitle []string
	right          *sideAxis
	bar            *colourBar

	legend       *legend
	legendAt     vg.Point
	legendInside bool
}

// layOut lays out a figure that stands alone.
func (f *Figure) layOut() *page {
	size, margin := vg.Point{X: f.Width, Y: f.Height}, vg.Point{X: pageMargin, Y: pageMargin}
	g := f.newPage(vg.Rectangle{Min: margin, Max: size.Sub(margin)})
	g.finish(f.key())
	rise := vg.Point{Y: g.legendUnder()}
	g.move(rise)
	g.size = size.Add(rise)
	return g
}

// newPage finds the frame that is left in a box by the titles and labels.
func (f *Figure) newPage(box vg.Rectangle) *page {
	p := f.Gonum()
	g := &page{figure: f, plot: *p, box: box, area: box}

	// gonum would centre the title on the page rather than the frame, and wraps nothing.
	g.plot.Title.Text, g.plot.X.Label.Text, g.plot.Y.Label.Text, g.plot.Legend = "", "", "", plot.NewLegend()
	if f.role.letter == "" {
		g.title = wrapStyled(p.Title.Text, 0.85*f.Width, p.Title.TextStyle)
		g.area.Max.Y -= blockHeight(g.title, p.Title.TextStyle, p.Title.Padding+2)
	} else {
		g.plot.Title.TextStyle.Font = p.X.Label.TextStyle.Font
		g.title = wrapStyled(f.caption(p.Title.Text), f.role.frame.X-g.letterWidth(), g.plot.Title.TextStyle)
	}
	if f.role.bareX {
		g.plot.X.Tick.Label.Handler = unwritten{p.X.Tick.Label.Handler}
	} else {
		g.xTitle = wrapStyled(p.X.Label.Text, f.titleRoom().X, p.X.Label.TextStyle)
	}
	if f.role.bareY {
		g.plot.Y.Tick.Label.Handler = unwritten{p.Y.Tick.Label.Handler}
	} else {
		g.yTitle = wrapStyled(p.Y.Label.Text, f.titleRoom().Y, p.Y.Label.TextStyle)
	}
	g.area.Min.Y += blockHeight(g.xTitle, p.X.Label.TextStyle, p.X.Label.Padding)
	g.area.Min.X += blockHeight(g.yTitle, p.Y.Label.TextStyle, p.Y.Label.Padding)
	var beside vg.Length
	if f.Right != nil {
		g.right = f.newSideAxis(f.framesOf(p).right.y, p, f.role.bareRight)
		g.right.minor, beside = true, g.right.width()
	}
	if f.hasColourBar() && !f.role.bareBar {
		g.bar = f.newColourBar(p)
		beside += g.bar.width()
	}
	g.area.Max.X -= beside
	g.frame = g.plot.DataCanvas(draw.Canvas{Rectangle: g.area}).Rectangle
	if f.role.letter != "" {
		g.box.Max.Y = g.frame.Max.Y + g.captionHeight()
	}
	if f.role.letter != "" && beside > 0 { // the last label of the x axis hangs under what is beside the frame
		g.box.Max.X = max(g.area.Max.X, g.frame.Max.X+beside)
	}
	return g
}

// titleRoom is the length that the title of each axis may have.
func (f *Figure) titleRoom() vg.Point {
	if f.role.letter != "" {
		return f.role.frame.Add(vg.Point{X: f.scaled(10), Y: f.scaled(16)})
	}
	return vg.Point{X: 0.8 * f.Width, Y: 0.8 * f.Height}
}

func (g *page) letterWidth() vg.Length {
	return g.plot.Title.TextStyle.Width(g.figure.role.letter + " ")
}

// captionHeight is that of a panel's letter and title, which stand on its frame.
func (g *page) captionHeight() vg.Length {
	return vg.Length(max(len(g.title), 1))*g.plot.Title.TextStyle.Font.Size*leading + 1.5
}

// finish gives the frame its final shape, and finds a place for the legend.
func (g *page) finish(k key) {
	if old := g.frame; g.figure.Equal {
		g.fit(g.equalWithin(old))
		g.box = vg.Rectangle{Min: g.box.Min.Add(g.frame.Min.Sub(old.Min)), Max: g.box.Max.Add(g.frame.Max.Sub(old.Max))}
	}
	g.placeLegend(k)
}

func (g *page) move(by vg.Point) {
	g.box, g.area, g.frame, g.legendAt = g.box.Add(by), g.area.Add(by), g.frame.Add(by), g.legendAt.Add(by)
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

// placeLegend puts the legend where it hides nothing: inside the frame, or else under the box.
func (g *page) placeLegend(k key) {
	f, width := g.figure, g.frame.Size().X
	users := f.plot.Legend
	g.legend = newLegend(k, users, 0.8*width, false)
	if g.legend.size.Y == 0 {
		return
	}
	if k.at != nil {
		g.legendAt, g.legendInside = within(g.frame, g.legend.size, *k.at), true
		return
	}
	if f.Field == nil && len(f.Shapes) == 0 {
		ink := f.newInkMap(&g.plot, g.area)
		for _, share := range []vg.Length{0.8, 0.55} {
			g.legend = newLegend(k, users, share*width, false)
			if g.legendAt, g.legendInside = ink.clearPlace(g.frame, g.legend.size); g.legendInside {
				return
			}
		}
	}
	g.legend = newLegend(k, users, g.box.Size().X, true)
	left := g.frame.Min.X + (width-g.legend.size.X)/2
	g.legendAt = vg.Point{X: max(min(left, g.box.Max.X-g.legend.size.X), g.box.Min.X), Y: g.box.Min.Y - pageMargin/2 - g.legend.size.Y}
}

// legendUnder is the height that the legend adds.
func (g *page) legendUnder() vg.Length {
	if g.legendInside {
		return 0
	}
	return g.legend.size.Y
}

func (g *page) extent() vg.Point { return g.size }

func (g *page) draw(canvas vg.Canvas) {
	c := draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Max: g.size}}
	if g.plot.BackgroundColor != nil {
		c.SetColor(g.plot.BackgroundColor)
		c.Fill(c.Rectangle.Path())
	}
	g.drawOn(c)
}

func (g *page) drawOn(c draw.Canvas) {
	p := &g.plot
	p.Draw(draw.Canvas{Canvas: c.Canvas, Rectangle: g.area})

	centre := g.frame.Min.Add(g.frame.Size().Scale(0.5))
	if style, letter := p.Title.TextStyle, g.figure.role.letter; letter == "" {
		putBlock(c, style, vg.Point{X: centre.X, Y: g.box.Max.Y}, g.title)
	} else {
		line := style.Font.Size * leading
		at := vg.Point{X: g.frame.Min.X, Y: g.frame.Max.Y + g.captionHeight() - line/2}
		put(c, style, text.XLeft, at, letter)
		for i, words := range g.title {
			put(c, style, text.XLeft, at.Add(vg.Point{X: g.letterWidth(), Y: -vg.Length(i) * line}), words)
		}
	}
	putBlock(c, p.X.Label.TextStyle, vg.Point{X: centre.X, Y: g.area.Min.Y - p.X.Label.Padding}, g.xTitle)
	putBlock(c, upright(p.Y.Label.TextStyle), vg.Point{X: g.box.Min.X, Y: centre.Y}, g.yTitle)
	beside := g.frame
	if g.right != nil {
		g.right.draw(c, beside)
		beside.Max.X += g.right.width()
	}
	if g.bar != nil {
		g.bar.draw(c, beside)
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

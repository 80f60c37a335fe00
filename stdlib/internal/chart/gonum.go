package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// settings is what a figure puts into its gonum plot.
type settings struct {
	title    string
	x, y     scale
	fontSize vg.Length
}

// Gonum returns the figure's own plot. What the caller changes in it stays, until the same setting
// is changed in the figure.
func (f *Figure) Gonum() *plot.Plot {
	if f.plot == nil {
		f.plot = f.newPlot()
	}
	p, old := f.plot, f.applied
	now := settings{title: f.Title, fontSize: f.FontSize}
	now.x, now.y = f.scales()
	if now.title != old.title {
		p.Title.Text = now.title
	}
	if now.fontSize != old.fontSize {
		f.setFonts(p)
	}
	apply(&p.X, old.x, now.x)
	apply(&p.Y, old.y, now.y)
	f.applied = now
	return p
}

func apply(a *plot.Axis, old, now scale) {
	if now.title != old.title {
		a.Label.Text = now.title
	}
	if now.low != old.low || now.high != old.high {
		a.Min, a.Max = now.low, now.high
	}
	if now.mapping != old.mapping {
		a.Scale = now.mapping
	}
}

func (f *Figure) setFonts(p *plot.Plot) {
	p.Title.TextStyle.Font = f.textStyle(titleSize).Font
	style := f.newLegendStyle()
	p.Legend.TextStyle.Font, p.Legend.ThumbnailWidth = style.TextStyle.Font, style.ThumbnailWidth
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Tick.Label.Font = f.textStyle(smallSize).Font
		a.Label.TextStyle.Font = f.textStyle(labelSize).Font
		a.Label.Padding = f.scaled(4)
	}
}

func (f *Figure) newLegendStyle() plot.Legend {
	l := plot.NewLegend()
	l.TextStyle.Font, l.ThumbnailWidth = f.textStyle(smallSize).Font, f.scaled(24)
	return l
}

func (f *Figure) newPlot() *plot.Plot {
	p := plot.New()
	for _, a := range []*plot.Axis{&p.X, &p.Y} {
		a.Scale = mapping{}
		a.Padding = -frameLine.Width / 2 // the axis lies on the frame
		a.LineStyle, a.Tick.LineStyle = frameLine, frameLine
		a.Tick.Length = tickLength
		a.Tick.Marker = ticker{f, a}
	}
	p.X.Tick.Label.YAlign -= 0.15 // clear of the ticks
	if f.X.Hidden {
		p.HideX()
	}
	if f.Y.Hidden {
		p.HideY()
	}
	p.Add(content{f})
	return p
}

// adopted marks a copy of a plot with the figure that it now belongs to. gonum's list of plotters
// cannot be changed, so the content in it looks here for the figure to draw.
type adopted struct {
	text.Handler
	figure *Figure
}

// adoptPlot turns the copy of another figure's plot into this figure's own.
func (f *Figure) adoptPlot() {
	handler := f.plot.TextHandler
	if earlier, is := handler.(adopted); is {
		handler = earlier.Handler
	}
	f.plot.TextHandler = adopted{handler, f}
	for _, a := range []*plot.Axis{&f.plot.X, &f.plot.Y} {
		if _, ours := a.Tick.Marker.(ticker); ours {
			a.Tick.Marker = ticker{f, a}
		}
	}
}

// unwritten is a text.Handler whose text is not drawn, and takes no room.
type unwritten struct{ text.Handler }

func (unwritten) Extents(font.Font) font.Extents                { return font.Extents{} }
func (unwritten) Box(string, font.Font) (w, h, depth vg.Length) { return 0, 0, 0 }
func (unwritten) Draw(vg.Canvas, string, text.Style, vg.Point)  {}

const tickLength = 4

// scaleOf reads an axis of the plot, which its user may have changed.
func scaleOf(a *plot.Axis, applied scale) scale {
	s := scale{low: a.Min, high: a.Max, title: a.Label.Text, unit: applied.unit, level: applied.level}
	normalizer := a.Scale
	if inverted, is := normalizer.(plot.InvertedScale); is {
		normalizer, s.reversed = inverted.Normalizer, true
	}
	switch n := normalizer.(type) {
	case mapping:
		s.log, s.antilog, s.reversed = n.log, n.antilog, n.reversed != s.reversed
	case plot.LogScale:
		s.log = true
	}
	return s
}

func (f *Figure) frameOf(p *plot.Plot) frame {
	return frame{scaleOf(&p.X, f.applied.x), scaleOf(&p.Y, f.applied.y)}
}

func (f *Figure) framesOf(p *plot.Plot) frames { return f.withRight(f.frameOf(p)) }

// ticker is the plot.Ticker of one axis of a figure.
type ticker struct {
	figure *Figure
	axis   *plot.Axis
}

func (t ticker) Ticks(low, high float64) []plot.Tick {
	f, style := t.figure, t.axis.Tick.Label
	s := scaleOf(t.axis, f.applied.y)
	need := f.lineRoom(style)
	if t.axis == &f.plot.X {
		s = scaleOf(t.axis, f.applied.x)
		length := f.frameSize().X
		need = func(label string) float64 {
			return float64((style.Width(label) + 1.4*style.Font.Size) / length)
		}
	}
	s.low, s.high = low, high
	return s.ticks(need)
}

// frameSize is about the size of the frame, before the ticks that decide it are known.
func (f *Figure) frameSize() vg.Point {
	if f.role.letter != "" {
		return f.role.frame
	}
	titlesAndTicks := f.scaled(55)
	size := vg.Point{X: f.Width - titlesAndTicks, Y: f.Height - titlesAndTicks}
	if f.hasColourBar() {
		size.X -= titlesAndTicks
	}
	if f.Right != nil {
		size.X -= 0.7 * titlesAndTicks
	}
	return vg.Point{X: max(size.X, vg.Centimeter), Y: max(size.Y, vg.Centimeter)}
}

// lineRoom is the room that a label needs on a vertical axis.
func (f *Figure) lineRoom(style text.Style) room {
	return func(string) float64 { return float64(2.2 * style.Font.Size / f.frameSize().Y) }
}

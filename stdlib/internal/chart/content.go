package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// content is the plot.Plotter of everything inside a figure's frame.
type content struct{ *Figure }

func (f content) Plot(c draw.Canvas, p *plot.Plot) {
	if owner, is := p.TextHandler.(adopted); is {
		f.Figure = owner.figure
	}
	frames := f.framesOf(p)
	frame := frames.left
	if f.Field != nil {
		f.drawField(c, frame)
	} else if len(f.Shapes) == 0 {
		drawGrid(c, p)
	}
	f.drawShapes(c, frame, false)
	if f.isHeatMap() {
		f.drawContours(c, frame)
	}
	looks := f.looks()
	for i, s := range f.Series {
		if s.Stroke != Markers {
			for _, band := range frames.of(s.Right).bands(s.X, s.Low, s.High) {
				c.FillPolygon(looks[i].shade(), onCanvas(c, band...))
			}
		}
	}
	for _, r := range f.Rules {
		if from, to, visible := frames.of(r.Right).rule(r); visible {
			c.StrokeLines(ruleLine, onCanvas(c, from, to))
		}
	}
	for i, s := range f.Series {
		f.stopIfInterrupted()
		drawSeries(c, frames.of(s.Right), s, looks[i])
	}
	f.drawShapes(c, frame, true)
	for _, r := range f.Rules {
		f.labelRule(c, frames, r)
	}
	room := labelRoom{Canvas: draw.Crop(c, -pageMargin, pageMargin, -pageMargin, pageMargin)}
	for _, n := range f.Notes {
		if at := frames.of(n.Right).point(n.X, n.Y); at.inside() {
			f.drawNote(c, onCanvas(c, at)[0], n, &room)
		}
	}
	if !f.frameless() {
		strokeRectangle(c, frameLine, c.Rectangle)
	}
}

func onCanvas(c draw.Canvas, points ...point) []vg.Point {
	placed := make([]vg.Point, len(points))
	for i, p := range points {
		placed[i] = vg.Point{X: c.X(p.x), Y: c.Y(p.y)}
	}
	return placed
}

func strokeRectangle(c draw.Canvas, style draw.LineStyle, r vg.Rectangle) {
	c.SetLineStyle(style)
	c.Stroke(r.Path())
}

func drawGrid(c draw.Canvas, p *plot.Plot) {
	line := func(tick plot.Tick, from, to point) {
		if !tick.IsMinor() && from.inside() {
			c.StrokeLines(gridLine, onCanvas(c, from, to))
		}
	}
	for _, tick := range p.X.Tick.Marker.Ticks(p.X.Min, p.X.Max) {
		u := p.X.Norm(tick.Value)
		line(tick, point{u, 0}, point{u, 1})
	}
	for _, tick := range p.Y.Tick.Marker.Ticks(p.Y.Min, p.Y.Max) {
		u := p.Y.Norm(tick.Value)
		line(tick, point{0, u}, point{1, u})
	}
}

func drawSeries(c draw.Canvas, frame frame, s Series, l look) {
	if s.Stroke == Markers {
		// The band of a series of markers is a set of error bars.
		for i := range s.Low {
			if !frame.holds(s.X[i], s.Y[i]) || math.IsNaN(s.Low[i]+s.High[i]) {
				continue
			}
			// An end that a logarithmic axis cannot hold is far off it, so the bar runs to the frame.
			low, high := frame.point(s.X[i], s.Low[i]), frame.point(s.X[i], s.High[i])
			if from, to, visible := clip(low, high); visible {
				ends := onCanvas(c, from, to)
				drawErrorBar(c, l, ends[0], ends[1], low.inside(), high.inside())
			}
		}
		for _, at := range onCanvas(c, frame.spots(s.X, s.Y)...) {
			c.DrawGlyphNoClip(l.glyph, at)
		}
		return
	}
	for _, piece := range frame.lines(s.X, s.Y) {
		if points := onCanvas(c, piece...); len(points) > 1 {
			c.StrokeLines(l.line, points)
		} else {
			c.DrawGlyphNoClip(draw.GlyphStyle{Color: l.line.Color, Radius: 1.6, Shape: markers[0].outline}, points[0])
		}
	}
	if s.Marker != "" {
		// On a line of many points, only some have room for a marker.
		const many = 50
		spots := onCanvas(c, frame.spots(s.X, s.Y)...)
		var last vg.Point
		for _, at := range spots {
			if len(spots) <= many || distance(last, at) > 8*l.glyph.Radius {
				c.DrawGlyphNoClip(l.glyph, at)
				last = at
			}
		}
	}
}

// drawErrorBar gives a cap to each end that is truly one.
func drawErrorBar(c draw.Canvas, l look, from, to vg.Point, capFrom, capTo bool) {
	lines, half := [][]vg.Point{{from, to}}, vg.Point{X: 0.8 * l.glyph.Radius}
	if capFrom {
		lines = append(lines, []vg.Point{from.Sub(half), from.Add(half)})
	}
	if capTo {
		lines = append(lines, []vg.Point{to.Sub(half), to.Add(half)})
	}
	c.StrokeLines(draw.LineStyle{Color: l.line.Color, Width: 0.6 * l.line.Width}, lines...)
}

// labelRule writes a rule's label beside it, at the first of several places that no curve crosses.
func (f content) labelRule(c draw.Canvas, frames frames, r Rule) {
	from, _, visible := frames.of(r.Right).rule(r)
	if !visible || r.Label == "" {
		return
	}
	const gap = 4
	style, label := f.textStyle(smallSize), printable(r.Label)
	style.Color = rgb(0x404040)
	size := vg.Point{X: style.Width(label) + gap, Y: style.Font.Size * leading}
	if r.Vertical {
		style.Rotation, size = math.Pi/2, vg.Point{X: size.Y, Y: size.X}
	}
	var pieces [][]point
	for _, s := range f.Series {
		pieces = append(pieces, frames.of(s.Right).lines(s.X, s.Y)...)
	}

	start, best, fewest := onCanvas(c, from)[0], vg.Point{}, math.MaxInt
	for _, along := range []vg.Length{1, 0, 0.5, 0.75, 0.25} {
		for _, side := range []vg.Length{0, 1} {
			corner := vg.Point{X: c.Min.X + gap + along*(c.Size().X-size.X-2*gap), Y: start.Y - side*size.Y}
			if r.Vertical {
				corner = vg.Point{X: start.X - (1-side)*size.X, Y: c.Min.Y + gap + along*(c.Size().Y-size.Y-2*gap)}
			}
			box := vg.Rectangle{Min: corner, Max: corner.Add(size)}
			n := crossings(c, pieces, box)
			if !c.Contains(box.Min) || !c.Contains(box.Max) {
				n = math.MaxInt - 1
			}
			if n < fewest {
				best, fewest = corner.Add(size.Scale(0.5)), n
			}
		}
	}
	f.back(c, vg.Rectangle{Min: best.Sub(size.Scale(0.5)), Max: best.Add(size.Scale(0.5))})
	put(c, style, text.XCenter, best, label)
}

// crossings counts the segments that enter a box.
func crossings(c draw.Canvas, pieces [][]point, box vg.Rectangle) (n int) {
	inBox := func(p point) point {
		return point{float64((c.X(p.x) - box.Min.X) / box.Size().X), float64((c.Y(p.y) - box.Min.Y) / box.Size().Y)}
	}
	for _, piece := range pieces {
		for i, p := range piece {
			if _, _, enters := clip(inBox(piece[max(i-1, 0)]), inBox(p)); enters {
				n++
			}
		}
	}
	return n
}

// noteBox centres a note on a point, or as near to it as keeps the text in the frame.
func (f *Figure) noteBox(c draw.Canvas, at vg.Point, n Note) (box vg.Rectangle, lines []string, style text.Style) {
	gap, style := vg.Length(3), f.textStyle(smallSize)
	if n.Small {
		gap, style = 1.5, f.textStyle(tinySize)
	}
	lines = wrapStyled(n.Text, c.Size().X-2*gap, style)
	half := vg.Point{X: gap, Y: vg.Length(len(lines)) * style.Font.Size * leading / 2}
	for _, line := range lines {
		half.X = max(half.X, gap+style.Width(line)/2)
	}
	if n.Away != 0 {
		x, y := real(n.Away), imag(n.Away)
		at = at.Add(vg.Point{X: half.X * vg.Length(max(-1, min(4*x, 1))), Y: half.Y * vg.Length(max(-1, min(4*y, 1)))})
		at = at.Add(vg.Point{X: vg.Length(x), Y: vg.Length(y)})
	} else {
		at.X = min(max(at.X, c.Min.X+half.X), c.Max.X-half.X)
		at.Y = min(max(at.Y, c.Min.Y+half.Y), c.Max.Y-half.Y)
	}
	return vg.Rectangle{Min: at.Sub(half), Max: at.Add(half)}, lines, style
}

func (f *Figure) drawNote(c draw.Canvas, at vg.Point, n Note, room *labelRoom) {
	box, lines, style := f.noteBox(c, at, n)
	if n.Away == 0 {
		f.back(c, box)
	} else if !room.free(box) {
		return
	}
	room.taken = append(room.taken, box)
	putBlock(c, style, vg.Point{X: (box.Min.X + box.Max.X) / 2, Y: box.Max.Y}, lines)
}

// back puts a pale patch behind text on a heat map, whose darker colours would hide it.
func (f *Figure) back(c draw.Canvas, box vg.Rectangle) {
	if f.isHeatMap() {
		c.SetColor(color.NRGBA{R: 0xff, G: 0xff, B: 0xff, A: 0xc0})
		c.Fill(box.Path())
	}
}

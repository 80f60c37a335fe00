package chart

import (
	"image"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Spaces round a colour bar, in points.
const (
	barGap   = 8 // between the frame and the bar
	barWidth = 11
)

// sideAxis is an axis to the right of the frame: the second y axis, or that of a colour bar.
type sideAxis struct {
	scale
	marks       []plot.Tick
	minor       bool // the marks without labels are drawn too
	bare        bool // a neighbour has the labels and the title
	title       []string
	axis        *plot.Axis // whose styles it follows
	labelsWidth vg.Length
}

func (f *Figure) newSideAxis(s scale, p *plot.Plot, bare bool) *sideAxis {
	a := &sideAxis{scale: s, marks: s.ticks(f.lineRoom(p.Y.Tick.Label)), axis: &p.Y, bare: bare}
	if !bare {
		a.title = wrapStyled(s.title, f.titleRoom().Y, p.Y.Label.TextStyle)
		a.measure()
	}
	return a
}

func (a *sideAxis) measure() {
	for _, t := range a.marks {
		a.labelsWidth = max(a.labelsWidth, a.axis.Tick.Label.Width(t.Label))
	}
}

func (a *sideAxis) width() vg.Length {
	return 1.5*tickLength + a.labelsWidth + blockHeight(a.title, a.axis.Label.TextStyle, a.axis.Label.Padding)
}

// draw puts the axis along the right side of a rectangle.
func (a *sideAxis) draw(c draw.Canvas, r vg.Rectangle) {
	labels := r.Max.X + 1.5*tickLength
	for _, t := range a.marks {
		y := r.Min.Y + vg.Length(a.place(t.Value))*r.Size().Y
		if !t.IsMinor() {
			c.StrokeLine2(frameLine, r.Max.X, y, r.Max.X+tickLength, y)
			if !a.bare {
				put(c, a.axis.Tick.Label, text.XLeft, vg.Point{X: labels, Y: y}, t.Label)
			}
		} else if a.minor {
			c.StrokeLine2(frameLine, r.Max.X, y, r.Max.X+tickLength/2, y)
		}
	}
	at := vg.Point{X: labels + a.labelsWidth + a.axis.Label.Padding, Y: (r.Min.Y + r.Max.Y) / 2}
	putBlock(c, upright(a.axis.Label.TextStyle), at, a.title)
}

// colourBar is the scale of a heat map, or of graded series.
type colourBar struct {
	*sideAxis
	colours  ramp
	contours []float64
}

func (f *Figure) newColourBar(p *plot.Plot) *colourBar {
	b := &colourBar{sideAxis: f.newSideAxis(f.colourScale(), p, false), colours: f.ramp()}
	if f.isHeatMap() {
		b.contours = f.Field.Contours
	}
	b.minor = b.log
	data := f.colourExtent()
	data.add(f.role.alsoOnBar...)
	for i := range b.marks {
		// An end of the bar also stands for the values beyond it.
		t := &b.marks[i]
		atEnd := !t.IsMinor() && math.Abs(b.place(t.Value)-0.5) > 0.5-slack
		if top := t.Value > b.low/2+b.high/2; atEnd && top && data.high > b.high {
			t.Label = "≥ " + t.Label
		} else if atEnd && !top && data.low < b.low {
			t.Label = "≤ " + t.Label
		}
	}
	b.measure()
	return b
}

func (b *colourBar) width() vg.Length { return barGap + barWidth + b.sideAxis.width() }

// draw puts the bar to the right of a rectangle.
func (b *colourBar) draw(c draw.Canvas, r vg.Rectangle) {
	const imageWidth = 16 // a viewer that smooths an image would fade a single column
	left := r.Max.X + barGap
	bar := vg.Rectangle{Min: vg.Point{X: left, Y: r.Min.Y}, Max: vg.Point{X: left + barWidth, Y: r.Max.Y}}
	colours := image.NewRGBA(image.Rect(0, 0, imageWidth, 2*heatLevels))
	for y := range 2 * heatLevels {
		for x := range imageWidth {
			colours.SetRGBA(x, y, b.colours.at(1-float64(y/2)/(heatLevels-1)))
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
	b.sideAxis.draw(c, bar)
}

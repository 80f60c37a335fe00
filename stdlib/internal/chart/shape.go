package chart

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Shape is a polygon, or with no Fill an open line. It does not widen the range of the axes.
// A NaN in X lifts the pen, between the pieces of a line or the rings of a polygon. A ring that is
// wound against the one round it is a hole.
type Shape struct {
	X, Y  []float64
	Fill  color.Color // may be translucent
	Label string      // for the legend, which names each label once

	Line     color.Color // nil for dark grey
	Width    vg.Length   // of the line; 0 for a thin one
	Dashed   bool
	Seamless bool // no outline
	Above    bool // over the contours and curves, rather than under them
	Fine     bool // too fine for a chart in characters, which leaves it out
}

func (s Shape) line() draw.LineStyle {
	style := draw.LineStyle{Color: cmp.Or(s.Line, shapeLine.Color), Width: cmp.Or(s.Width, shapeLine.Width)}
	if s.Dashed {
		style.Dashes = ruleLine.Dashes
	}
	return style
}

func (f *Figure) drawShapes(c draw.Canvas, frame frame, above bool) {
	for _, s := range f.Shapes {
		if s.Above != above {
			continue
		}
		f.stopIfInterrupted()
		var outlines [][]vg.Point
		var area vg.Path
		for _, piece := range frame.outlines(s) {
			points := onCanvas(c, piece...)
			outlines = append(outlines, points)
			if s.Fill != nil {
				area = extended(area, points[:len(points)-1])
				area.Close()
			}
		}
		style := s.line()
		if len(area) > 0 {
			c.SetColor(s.Fill)
			c.Fill(area)
			if _, _, _, alpha := s.Fill.RGBA(); s.Seamless && alpha < 0xffff {
				continue
			} else if s.Seamless {
				style = draw.LineStyle{Color: s.Fill, Width: 0.3} // covers the hairline between neighbours
			}
		}
		f.strokeAll(c, style, outlines)
	}
}

func extended(path vg.Path, points []vg.Point) vg.Path {
	path.Move(points[0])
	for _, p := range points[1:] {
		path.Line(p)
	}
	return path
}

// strokeAll draws many lines, the short ones several at a time, which is quicker and makes a smaller file.
func (f *Figure) strokeAll(c draw.Canvas, style draw.LineStyle, lines [][]vg.Point) {
	const batch = 200 // points
	var path vg.Path
	for i, line := range lines {
		path = extended(path, line)
		if i == len(lines)-1 || len(path)+len(lines[i+1]) > batch {
			f.stopIfInterrupted()
			c.SetLineStyle(style)
			c.Stroke(path)
			path = nil
		}
	}
}

// outlines returns the visible pieces of an open shape, or the rings of a filled one, each closed.
func (f frame) outlines(s Shape) (outlines [][]point) {
	for start, end := 0, 0; start < len(s.X); start = end + 1 {
		if end = start + slices.IndexFunc(s.X[start:], math.IsNaN); end < start {
			end = len(s.X)
		}
		xs, ys := s.X[start:end], s.Y[start:end]
		if f.x.log && len(xs) > 0 {
			xs, ys = f.x.followed(xs, ys, s.Fill != nil)
		}
		if s.Fill == nil {
			outlines = append(outlines, f.lines(xs, ys)...)
			continue
		}
		ring := make([]point, len(xs))
		for i := range ring {
			ring[i] = f.point(xs[i], ys[i])
		}
		if ring = clipPolygon(ring); len(ring) > 2 {
			outlines = append(outlines, append(ring, ring[0]))
		}
	}
	return outlines
}

// followed adds points along the edges of a shape, so that on a logarithmic axis a slope bends as
// it should. What lies before the start of the axis, 0 included, is brought to just outside it.
func (x scale) followed(xs, ys []float64, closed bool) (moreX, moreY []float64) {
	const steps = 100 // along the whole axis
	ratio := math.Pow(x.high/x.low, 1.0/steps)
	start := x.low / ratio
	for i, to := range xs {
		before := (i + len(xs) - 1) % len(xs)
		if from := xs[before]; (closed || i > 0) && ys[before] != ys[i] {
			step := func(v float64) int {
				return int(math.Floor(min(max(math.Log(max(v, start)/x.low)/math.Log(ratio), -1), steps)))
			}
			first, last := step(from), step(to)
			for n := range max(last-first, first-last) {
				k := first + 1 + n
				if last < first {
					k = first - n
				}
				v := x.low * math.Pow(ratio, float64(k))
				moreX, moreY = append(moreX, v), append(moreY, ys[before]+(ys[i]-ys[before])*(v-from)/(to-from))
			}
		}
		moreX, moreY = append(moreX, max(to, start)), append(moreY, ys[i])
	}
	return moreX, moreY
}

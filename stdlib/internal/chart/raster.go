package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// rasterCanvas strokes a long line in short parts. The rasterizer's time grows with the square of
// the number of segments that cross a row of pixels, which made a noisy curve take minutes.
type rasterCanvas struct {
	*vgimg.Canvas
	figure *Figure
	dashes []vg.Length
	offset vg.Length
}

func (f *Figure) newRasterCanvas(size vg.Point, dpi int) *rasterCanvas {
	return &rasterCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(size.X, size.Y), vgimg.UseDPI(dpi)), figure: f}
}

func (c *rasterCanvas) SetLineDash(dashes []vg.Length, offset vg.Length) {
	c.dashes, c.offset = dashes, offset
	c.Canvas.SetLineDash(dashes, offset)
}

func (c *rasterCanvas) Stroke(path vg.Path) {
	const longest = 1000 // the length of a part on paper, in points
	curved := func(p vg.PathComp) bool { return p.Type != vg.LineComp }
	if len(path) < 3 || slices.ContainsFunc(path[1:], curved) {
		c.Canvas.Stroke(path)
		return
	}
	var done, length vg.Length
	part := vg.Path{path[0]}
	for i, next := range path[1:] {
		step := next.Pos.Sub(path[i].Pos)
		part, length = append(part, next), length+vg.Length(math.Hypot(float64(step.X), float64(step.Y)))
		if length > longest || i == len(path)-2 {
			c.figure.stopIfInterrupted()
			c.Canvas.SetLineDash(c.dashes, c.offset+done)
			c.Canvas.Stroke(part)
			part, done, length = append(part[:0], vg.PathComp{Type: vg.MoveComp, Pos: next.Pos}), done+length, 0
		}
	}
	c.Canvas.SetLineDash(c.dashes, c.offset)
}

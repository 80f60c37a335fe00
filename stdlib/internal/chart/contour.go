package chart

import (
	"slices"
	"sort"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// contourLine is white, which stands out on all but the very top of the heat map's colours.
var contourLine = draw.LineStyle{Color: rgb(0xffffff), Width: 0.6}

// drawContours joins the places where the field, taken as linear between samples, crosses each
// level. This is marching squares, on the samples in the order of the axes.
func (f *Figure) drawContours(c draw.Canvas, frame frame) {
	levels := slices.Sorted(slices.Values(f.Field.Contours))
	if len(levels) == 0 {
		return
	}
	columns, xs := ordered(frame.x, f.Field.X)
	rows, ys := ordered(frame.y, f.Field.Y)
	c.SetLineStyle(contourLine)
	for r := 1; r < len(rows); r++ {
		f.stopIfInterrupted()
		var path vg.Path
		for k := 1; k < len(columns); k++ {
			left, right, below, above := columns[k-1], columns[k], rows[r-1], rows[r]
			corners := [4]point{{xs[left], ys[below]}, {xs[right], ys[below]}, {xs[right], ys[above]}, {xs[left], ys[above]}}
			z := [4]float64{f.Field.Z[below][left], f.Field.Z[below][right], f.Field.Z[above][right], f.Field.Z[above][left]}
			low, high := slices.Min(z[:]), slices.Max(z[:])
			if !finite(high - low) {
				continue
			}
			for i := sort.SearchFloat64s(levels, low); i < len(levels) && levels[i] < high; i++ {
				for ends := range slices.Chunk(edgeCrossings(corners, z, levels[i]), 2) {
					if from, to, visible := clip(ends[0], ends[1]); visible {
						placed := onCanvas(c, from, to)
						path.Move(placed[0])
						path.Line(placed[1])
					}
				}
			}
		}
		if len(path) > 0 {
			c.Stroke(path)
		}
	}
}

// edgeCrossings returns the points where a level crosses the edges of a cell, paired as the ends
// of segments. At a saddle, the mean of the corners decides the pairs.
func edgeCrossings(corners [4]point, z [4]float64, level float64) []point {
	var points []point
	for a := range 4 {
		if b := (a + 1) % 4; (z[a] > level) != (z[b] > level) {
			points = append(points, corners[a].towards(corners[b], (level-z[a])/(z[b]-z[a])))
		}
	}
	if len(points) == 4 && (z[0] > level) != ((z[0]+z[1]+z[2]+z[3])/4 > level) {
		points = append(points[1:], points[0])
	}
	return points
}

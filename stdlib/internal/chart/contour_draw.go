package chart

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// contourLine is white, or black where the heat map is light, at a place on the colour bar.
func contourLine(place float64) draw.LineStyle {
	if place > 0.62 {
		return draw.LineStyle{Color: rgb(0x101010), Width: 0.6}
	}
	return draw.LineStyle{Color: rgb(0xffffff), Width: 0.6}
}

// unitSquare places points that are already in the frame.
var unitSquare = frame{scale{high: 1}, scale{high: 1}}

func (f *Figure) drawContours(c draw.Canvas, frame frame) {
	levels := slices.Compact(slices.Sorted(slices.Values(f.Field.Contours)))
	if len(levels) == 0 {
		return
	}
	var l lattice
	l.columns, l.xs = ordered(frame.x, f.Field.X)
	l.rows, l.ys = ordered(frame.y, f.Field.Y)
	z := f.colourScale()
	paths := make([][][]vg.Point, len(levels))
	room := labelRoom{Canvas: c, inked: map[[2]int]int{}}
	for i, lines := range f.Field.trace(l, levels, f.stopIfInterrupted) {
		for _, line := range lines {
			for _, piece := range unitSquare.lines(line.X, line.Y) {
				paths[i] = append(paths[i], onCanvas(c, piece...))
			}
		}
		f.strokeAll(c, contourLine(z.place(levels[i])), paths[i])
		room.ink(paths[i], i)
	}
	for _, n := range f.Notes {
		box, _, _ := f.noteBox(c, onCanvas(c, frame.point(n.X, n.Y))[0], n)
		room.taken = append(room.taken, box)
	}
	for _, s := range f.Shapes {
		if s.Above { // it would cover a label, as the rim of a map would
			for _, outline := range frame.outlines(s) {
				for _, p := range paced(onCanvas(c, outline...)) {
					room.taken = append(room.taken, vg.Rectangle{Min: p, Max: p})
				}
			}
		}
	}

	style := f.textStyle(tinySize)
	for i, level := range levels {
		label := z.label(level)
		if names := f.Field.ContourLabels; names != nil {
			label = printable(names[slices.Index(f.Field.Contours, level)])
		}
		if label == "" {
			continue
		}
		const mostLabels = 3 // for one level, on its longest lines
		size := vg.Point{X: style.Width(label) + 3, Y: style.Font.Size}
		for _, path := range longest(paths[i], mostLabels) {
			if at, angle, found := room.take(path, size, i); found {
				// A patch in the level's own colour hides the line under the label.
				c.FillPolygon(viridis.at(z.place(level)), turned(at, size, angle))
				style.Color, style.Rotation = contourLine(z.place(level)).Color, angle
				put(c, style, text.XCenter, at, label)
			}
		}
	}
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y)))
}

func longest(paths [][]vg.Point, n int) [][]vg.Point {
	lengths, order := make([]vg.Length, len(paths)), make([]int, len(paths))
	for i, path := range paths {
		order[i] = i
		for k := 1; k < len(path); k++ {
			lengths[i] += distance(path[k-1], path[k])
		}
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(lengths[j], lengths[i]) })
	var found [][]vg.Point
	for _, i := range order[:min(n, len(order))] {
		found = append(found, paths[i])
	}
	return found
}

// pace is the step, in points, at which a contour is searched for a place to label it.
const pace = 2

// paced returns points at even steps along a path.
func paced(path []vg.Point) (points []vg.Point) {
	var next vg.Length
	for k := 1; k < len(path); k++ {
		length := distance(path[k-1], path[k])
		for ; next < length; next += pace {
			points = append(points, path[k-1].Add(path[k].Sub(path[k-1]).Scale(next/length)))
		}
		next -= length
	}
	return points
}

// turned returns the corners of a rectangle that is turned about its centre.
func turned(centre, size vg.Point, angle float64) []vg.Point {
	sin, cos := math.Sincos(angle)
	along := vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(size.X / 2)
	up := vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}.Scale(size.Y / 2)
	left, right := centre.Sub(along), centre.Add(along)
	return []vg.Point{left.Sub(up), right.Sub(up), right.Add(up), left.Add(up)}
}

// labelRoom keeps the labels of contours in the frame, off each other and if it can off other contours.
type labelRoom struct {
	draw.Canvas
	inked map[[2]int]int // the level that last crossed each square, two paces wide
	taken []vg.Rectangle
}

func square(p vg.Point) [2]int { return [2]int{int(p.X / (2 * pace)), int(p.Y / (2 * pace))} }

func (r *labelRoom) ink(paths [][]vg.Point, level int) {
	for _, path := range paths {
		for _, p := range paced(path) {
			r.inked[square(p)] = level
		}
	}
}

// take finds the best place on a path for a label: straight, level, uncrowded and near the middle.
func (r *labelRoom) take(path []vg.Point, size vg.Point, level int) (at vg.Point, angle float64, found bool) {
	points, half := paced(path), int(size.X/pace/2)+1
	if len(points) < 5*half {
		return at, 0, false
	}
	var best vg.Rectangle
	least := math.Inf(1)
	for k := half; k+half < len(points); k++ {
		from, to := points[k-half], points[k+half]
		slope := math.Atan2(float64(to.Y-from.Y), float64(to.X-from.X))
		slope -= math.Pi * math.Ceil(slope/math.Pi-0.55) // upright, and read upwards if near vertical
		corners := turned(points[k], size, slope)
		bend := 1 - float64(distance(from, to))/float64(2*half*pace)
		cost := 20*bend + 0.3*math.Abs(slope) + math.Abs(float64(k)/float64(len(points))-0.5)
		for _, p := range paced(append(corners, corners[0])) {
			if other, inked := r.inked[square(p)]; inked && other != level {
				cost += 0.1
			}
		}
		if box := bounds(corners, 2); cost < least && r.free(box) {
			at, angle, best, least = points[k], slope, box, cost
		}
	}
	if found = finite(least); found {
		r.taken = append(r.taken, best)
	}
	return at, angle, found
}

func (r *labelRoom) free(box vg.Rectangle) bool {
	return r.Contains(box.Min) && r.Contains(box.Max) && !slices.ContainsFunc(r.taken, func(t vg.Rectangle) bool {
		return t.Min.X < box.Max.X && box.Min.X < t.Max.X && t.Min.Y < box.Max.Y && box.Min.Y < t.Max.Y
	})
}

// bounds returns the rectangle round some points, with a margin.
func bounds(points []vg.Point, margin vg.Length) vg.Rectangle {
	box := vg.Rectangle{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = vg.Point{X: min(box.Min.X, p.X-margin), Y: min(box.Min.Y, p.Y-margin)}
		box.Max = vg.Point{X: max(box.Max.X, p.X+margin), Y: max(box.Max.Y, p.Y+margin)}
	}
	return box
}

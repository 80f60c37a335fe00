package chart

import "math"

// point is a place in the frame, from (0, 0) at the bottom left to (1, 1).
type point struct{ x, y float64 }

func (p point) inside() bool {
	return p.x >= -slack && p.x <= 1+slack && p.y >= -slack && p.y <= 1+slack
}

func (p point) towards(q point, t float64) point {
	return point{p.x + t*(q.x-p.x), p.y + t*(q.y-p.y)}
}

// beyond is how far p lies outside one of the four sides of the frame.
func (p point) beyond(side int) float64 {
	return [4]float64{-p.x, p.x - 1, -p.y, p.y - 1}[side] - slack
}

// frame turns data into points.
type frame struct{ x, y scale }

func (f frame) holds(x, y float64) bool  { return f.x.holds(x) && f.y.holds(y) }
func (f frame) point(x, y float64) point { return point{f.x.place(x), f.y.place(y)} }

// lines returns the visible pieces of a curve. A value between two gaps is a piece of one point.
func (f frame) lines(xs, ys []float64) [][]point {
	var (
		pieces   [][]point
		piece    thinned
		previous point
		joined   bool
	)
	end := func() {
		if points := piece.finish(); len(points) > 0 {
			pieces = append(pieces, points)
		}
		piece = thinned{}
	}
	for i := range xs {
		if !f.holds(xs[i], ys[i]) {
			end()
			joined = false
			continue
		}
		p := f.point(xs[i], ys[i])
		if !joined {
			previous = p
		}
		if a, b, visible := clip(previous, p); visible {
			if !previous.inside() {
				piece.add(a)
			}
			piece.add(b)
		}
		if !p.inside() {
			end()
		}
		previous, joined = p, true
	}
	end()
	return pieces
}

// clip returns the part of a segment that is inside the frame.
func clip(a, b point) (from, to point, visible bool) {
	for side := range 4 {
		switch da, db := a.beyond(side), b.beyond(side); {
		case da > 0 && db > 0:
			return a, b, false
		case da > 0:
			a = b.towards(a, db/(db-da))
		case db > 0:
			b = a.towards(b, da/(da-db))
		}
	}
	return a, b, true
}

// columns is how many strips the frame is divided into, each finer than print can show.
const columns = 4000

// thinned collects a line, keeping of each run of points within one strip only the first, the
// lowest, the highest and the last. It looks the same, and its size is bounded.
type thinned struct {
	points, run []point
}

func (t *thinned) add(p point) {
	if len(t.run) > 0 && int(p.x*columns) != int(t.run[0].x*columns) {
		t.finish()
	}
	t.run = append(t.run, p)
}

func (t *thinned) finish() []point {
	// A few points in a strip may be a loop or a corner, so all are kept.
	const few = 8
	lowest, highest := 0, 0
	for i, p := range t.run {
		if p.y < t.run[lowest].y {
			lowest = i
		}
		if p.y > t.run[highest].y {
			highest = i
		}
	}
	for i, p := range t.run {
		if len(t.run) <= few || i == 0 || i == lowest || i == highest || i == len(t.run)-1 {
			t.points = append(t.points, p)
		}
	}
	t.run = t.run[:0]
	return t.points
}

// spots returns the visible points of a curve, without those that another hides.
func (f frame) spots(xs, ys []float64) []point {
	const cells = 400
	var points []point
	taken := map[point]bool{}
	for i := range xs {
		p := f.point(xs[i], ys[i])
		cell := point{math.Floor(p.x * cells), math.Floor(p.y * cells)}
		if f.holds(xs[i], ys[i]) && p.inside() && !taken[cell] {
			taken[cell] = true
			points = append(points, p)
		}
	}
	return points
}

// bands returns the visible polygons between two curves.
func (f frame) bands(xs, lows, highs []float64) [][]point {
	var polygons [][]point
	for start := 0; start < len(lows); start++ {
		end := start
		for end < len(lows) && f.holds(xs[end], lows[end]) && f.y.holds(highs[end]) {
			end++
		}
		var edge thinned
		for i := start; i < end; i++ {
			edge.add(f.point(xs[i], lows[i]))
		}
		edge.finish()
		for i := end - 1; i >= start; i-- {
			edge.add(f.point(xs[i], highs[i]))
		}
		if polygon := clipPolygon(edge.finish()); len(polygon) > 2 {
			polygons = append(polygons, polygon)
		}
		start = end
	}
	return polygons
}

// clipPolygon is Sutherland and Hodgman's algorithm.
func clipPolygon(points []point) []point {
	for side := range 4 {
		var kept []point
		for i, b := range points {
			a := points[(i+len(points)-1)%len(points)]
			da, db := a.beyond(side), b.beyond(side)
			if (da > 0) != (db > 0) {
				kept = append(kept, a.towards(b, da/(da-db)))
			}
			if db <= 0 {
				kept = append(kept, b)
			}
		}
		points = kept
	}
	return points
}

// rule returns the ends of a rule, if it is visible.
func (f frame) rule(r Rule) (from, to point, visible bool) {
	if r.Vertical {
		from, to = point{f.x.place(r.At), 0}, point{f.x.place(r.At), 1}
	} else {
		from, to = point{0, f.y.place(r.At)}, point{1, f.y.place(r.At)}
	}
	return from, to, from.inside()
}

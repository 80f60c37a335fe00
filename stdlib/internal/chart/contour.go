package chart

import (
	"slices"
	"sort"
)

// Line is a run of points. One that is closed ends where it starts.
type Line struct{ X, Y []float64 }

// Contour returns the lines along which the field has a value. With both axes rising, each has
// the higher values on its left.
func (f *Field) Contour(level float64) []Line {
	columns, _ := ordered(scale{low: 0, high: 1}, f.X)
	rows, _ := ordered(scale{low: 0, high: 1}, f.Y)
	return f.trace(lattice{columns, rows, f.X, f.Y}, []float64{level}, func() {})[0]
}

// lattice is the samples of a field in the order of the axes, with the coordinate of each.
type lattice struct {
	columns, rows []int
	xs, ys        []float64
}

// segment is the part of a contour in one cell, from one of its edges to another.
type segment struct {
	from, to   int // the numbers of the edges
	start, end point
}

// trace joins the places where the field, taken as linear between samples, crosses each of some
// rising levels. This is marching squares. It calls pause for each row.
func (f *Field) trace(l lattice, levels []float64, pause func()) [][]Line {
	segments := make([][]segment, len(levels))
	for r := 1; r < len(l.rows); r++ {
		pause()
		for k := 1; k < len(l.columns); k++ {
			left, right, below, above := l.columns[k-1], l.columns[k], l.rows[r-1], l.rows[r]
			z := [4]float64{f.Z[below][left], f.Z[below][right], f.Z[above][right], f.Z[above][left]}
			low, high := slices.Min(z[:]), slices.Max(z[:])
			if !finite(high - low) {
				continue
			}
			for i := sort.SearchFloat64s(levels, low); i < len(levels) && levels[i] < high; i++ {
				// Each sample has two edges: an even one to its right, and an odd one above it.
				first := 2 * ((r-1)*len(l.columns) + k - 1)
				edges := [4]int{first, first + 3, first + 2*len(l.columns), first + 1}
				corners := [4]point{{l.xs[left], l.ys[below]}, {l.xs[right], l.ys[below]}, {l.xs[right], l.ys[above]}, {l.xs[left], l.ys[above]}}
				segments[i] = crossCell(segments[i], edges, corners, z, levels[i])
			}
		}
	}
	lines := make([][]Line, len(levels))
	for i := range levels {
		pause()
		lines[i] = chain(segments[i])
	}
	return lines
}

// crossCell appends the segments of a level in a cell whose corners and edges run anticlockwise.
// At a saddle, the mean of the corners decides which edges are joined.
func crossCell(segments []segment, edges [4]int, corners [4]point, z [4]float64, level float64) []segment {
	above := func(corner int) bool { return z[corner%4] > level }
	crossing := func(a int) point {
		b := (a + 1) % 4
		return corners[a].towards(corners[b], (level-z[a])/(z[b]-z[a]))
	}
	turn := 3
	if (z[0]+z[1]+z[2]+z[3])/4 > level {
		turn = 1
	}
	for a := range 4 {
		if above(a) && !above(a+1) {
			b := (a + turn) % 4
			for above(b) || !above(b+1) {
				b = (b + turn) % 4
			}
			segments = append(segments, segment{edges[a], edges[b], crossing(a), crossing(b)})
		}
	}
	return segments
}

// chain joins segments end to end: first the lines that start at a border, then the closed ones.
func chain(segments []segment) (lines []Line) {
	leaving, entered := make(map[int]int, len(segments)), make(map[int]bool, len(segments))
	for i, s := range segments {
		leaving[s.from], entered[s.to] = i, true
	}
	for _, closed := range []bool{false, true} {
		for _, first := range segments {
			i, left := leaving[first.from]
			if !left || entered[first.from] != closed {
				continue
			}
			line := Line{[]float64{first.start.x}, []float64{first.start.y}}
			for ; left; i, left = leaving[segments[i].to] {
				s := segments[i]
				delete(leaving, s.from)
				if s.to == first.from {
					s.end = first.start // the same point, but for rounding
				}
				line.X, line.Y = append(line.X, s.end.x), append(line.Y, s.end.y)
			}
			lines = append(lines, line)
		}
	}
	return lines
}

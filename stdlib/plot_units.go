package stdlib

import (
	"fmt"
	"math"
	"slices"
)

// unitDoubts questions curves with no unit of their own, such as [Points] gives. They are taken to be in
// the unit of the plot's other curves, but people often type them in the unit that the axis shows.
func (f *Figure) unitDoubts() (doubts []string) {
	const mostQuestioned = 8
	axes := f.axes()
	var known, bare []Curve
	for _, c := range f.curves {
		switch {
		case c.right || len(c.X) == 0:
		case c.x.Unit != "" && c.y.Unit != "":
			known = append(known, c.inUnits(axes.x, axes.y))
		case len(bare) < mostQuestioned:
			bare = append(bare, c)
		}
	}
	if known == nil || bare == nil {
		return nil
	}
	xs, ys := extremes(known, func(c Curve) []float64 { return c.X }), extremes(known, func(c Curve) []float64 { return c.Y })
	shownX, _ := axes.x.Suited(xs...)
	shownY, _ := axes.y.Suited(ys...)
	doubt := func(c Curve, values string, taken, shown axis) {
		doubts = append(doubts, fmt.Sprintf("the %s values of %s are taken to be in %s, but look like %s; if they are, give it %[1]sAxis(%[5]q, %[4]q)",
			values, c.name(), taken.Unit, shown.Unit, shown.Name))
	}
	for _, c := range bare {
		noX, noY := c.x.Unit == "", c.y.Unit == ""
		c = c.sampled().inUnits(axes.x, axes.y)
		meant := Curve{X: inUnitOf(axes.x, shownX, c.X), Y: inUnitOf(axes.y, shownY, c.Y)}
		among := func(x float64) bool { return x >= xs[0] && x <= xs[1] }
		if noX && !among(median(c.X)) && among(median(meant.X)) {
			doubt(c, "X", axes.x, shownX)
			c.X = meant.X
		}
		if meant.X = c.X; noY && shownY.Unit != axes.y.Unit && meant.gapFrom(known) < c.gapFrom(known)/4 {
			doubt(c, "Y", axes.y, shownY)
		}
	}
	return doubts
}

// extremes returns the least and the greatest of the curves' finite values.
func extremes(curves []Curve, values func(Curve) []float64) []float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, c := range curves {
		for _, v := range values(c) {
			if finite(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	return []float64{low, high}
}

// sampled returns the curve with a few of its points, evenly spread.
func (c Curve) sampled() Curve {
	const most = 9
	few := Curve{Label: c.Label, x: c.x, y: c.y}
	for i := 0; i < len(c.X); i += (len(c.X) + most - 1) / most {
		few.X, few.Y = append(few.X, c.X[i]), append(few.Y, c.Y[i])
	}
	return few
}

// gapFrom is the median height by which the curve's points miss the nearest of some others.
func (c Curve) gapFrom(others []Curve) float64 {
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(c.X))
	for i, x := range c.X {
		for _, other := range others {
			nearest := 0
			for k := range other.X {
				if math.Abs(other.X[k]-x) < math.Abs(other.X[nearest]-x) {
					nearest = k
				}
			}
			if gap := math.Abs(other.Y[nearest] - c.Y[i]); gap < gaps[i] {
				gaps[i] = gap
			}
		}
	}
	return median(gaps)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

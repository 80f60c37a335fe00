package stdlib

import (
	"math"
	"slices"
	"sort"
	"strings"

	"groundwave/stdlib/internal/chart"
)

// At returns Y at x, on a straight line between the two nearest points. X must rise or fall
// throughout, and x must lie within it.
//
// Example:
//
//	c := Link{Freq: 1 * MHz, Ground: Seawater}.Curve(LogSpace(1*Km, 1000*Km, 400))
//	fmt.Printf("%.1f dB\n", c.At(250*Km))
func (c Curve) At(x float64) float64 {
	y, within := c.interpolator()(x)
	if !within {
		refuse("x is %g; %s has values only from %g to %g", x, c.name(), slices.Min(c.X), slices.Max(c.X))
	}
	return y
}

func (c Curve) interpolator() func(x float64) (y float64, within bool) {
	c.checkShape()
	n := len(c.X)
	if n == 0 {
		refuse("%s has no points", c.name())
	}
	direction := c.direction()
	return func(x float64) (float64, bool) {
		i := sort.Search(n, func(i int) bool { return direction*c.X[i] >= direction*x })
		if i < n && c.X[i] == x {
			return c.Y[i], true
		}
		if i == 0 || i == n {
			return math.NaN(), false
		}
		t := (x - c.X[i-1]) / (c.X[i] - c.X[i-1])
		return c.Y[i-1] + t*(c.Y[i]-c.Y[i-1]), true
	}
}

// direction is 1 if X rises and −1 if it falls. It refuses a curve that is out of order.
func (c Curve) direction() float64 {
	direction := 1.0
	if n := len(c.X); n > 0 && c.X[0] > c.X[n-1] {
		direction = -1
	}
	for i := 1; i < len(c.X); i++ {
		if !(direction*c.X[i] >= direction*c.X[i-1]) {
			refuse("%s has X[%d] = %g after %g; X must rise or fall throughout", c.name(), i, c.X[i], c.X[i-1])
		}
	}
	return direction
}

// Between returns the points of the curve whose X lies from a to b, both included.
//
// Example:
//
//	fmt.Println(Sweep(LinSpace(0, 20, 2001), math.Sin).Between(7, 10).Max())
func (c Curve) Between(a, b float64) Curve {
	c.checkShape()
	if math.IsNaN(a) || math.IsNaN(b) {
		refuse("Between has the ends %g and %g; both must be numbers", a, b)
	}
	xs := c.X
	pick := func(values []float64) (picked []float64) {
		for i, v := range values {
			if xs[i] >= min(a, b) && xs[i] <= max(a, b) {
				picked = append(picked, v)
			}
		}
		return picked
	}
	c.X, c.Y, c.Low, c.High = pick(c.X), pick(c.Y), pick(c.Low), pick(c.High)
	return c
}

// Min returns the point with the least Y, passing over NaN. It is one of the curve's own points,
// so x is as fine as the spacing of X.
//
// Example:
//
//	x, y := Sweep(LinSpace(0, 6, 601), math.Sin).Min()
//	fmt.Println(x, y)
func (c Curve) Min() (x, y float64) { return c.extreme(-1) }

// Max returns the point with the greatest Y, as [Curve.Min] does the least.
//
// Example:
//
//	x, y := Sweep(LinSpace(0, 6, 601), math.Sin).Max()
//	fmt.Println(x, y)
func (c Curve) Max() (x, y float64) { return c.extreme(1) }

func (c Curve) extreme(sign float64) (x, y float64) {
	c.checkShape()
	i := extremeIndex(c.Y, sign)
	if i < 0 {
		refuse("%s has no Y value that is a number", c.name())
	}
	return c.X[i], c.Y[i]
}

// extremeIndex finds the first of the greatest values of sign × value, or −1 if all are NaN.
func extremeIndex(values []float64, sign float64) int {
	best := -1
	for i, v := range values {
		if !math.IsNaN(v) && (best < 0 || sign*v > sign*values[best]) {
			best = i
		}
	}
	return best
}

// Minima returns the local minima, as a curve of markers: each point that is lower than those on
// both sides of it. The ends of the curve, and points beside a gap, do not count.
//
// Example:
//
//	c := Sweep(LinSpace(0, 20, 2001), math.Sin)
//	fmt.Println(c.Minima().X)
//	Plot(c, c.Minima())
func (c Curve) Minima() Curve { return c.turningPoints(-1, "minima") }

// Maxima returns the local maxima, as [Curve.Minima] does the minima.
//
// Example:
//
//	fmt.Println(Sweep(LinSpace(0, 20, 2001), math.Sin).Maxima().X)
func (c Curve) Maxima() Curve { return c.turningPoints(1, "maxima") }

func (c Curve) turningPoints(sign float64, kind string) Curve {
	c.checkShape()
	c.direction()
	var xs, ys []float64
	for first := 1; first < len(c.Y); first++ {
		// A run of equal values counts once, at its middle.
		y, last := c.Y[first], first
		for last+1 < len(c.Y) && c.Y[last+1] == y {
			last++
		}
		if last+1 < len(c.Y) && sign*y > sign*c.Y[first-1] && sign*y > sign*c.Y[last+1] {
			xs, ys = append(xs, c.X[(first+last)/2]), append(ys, y)
		}
		first = last
	}
	points := newCurve(c.x, xs, c.y, ys, append(c.ownTraits(), kind)...)
	points.stroke, points.colour, points.link, points.ground = chart.Markers, c.colour, c.link, c.ground
	return points
}

// ownTraits returns the parts of the label as it now stands.
func (c Curve) ownTraits() []string {
	if c.Label == joinTraits(c.traits) {
		return slices.Clone(c.traits)
	}
	return stated([]string{c.Label})
}

// Minus returns the curve less another, at this curve's X values. Where the other has different
// X values it is interpolated as by [Curve.At], and beyond its ends the difference is NaN. Curves in
// different units of one kind, such as degrees and radians, are both converted to SI first.
//
// Example:
//
//	ds := LogSpace(1*Km, 1000*Km, 200)
//	sea := Link{Freq: 500 * KHz, Ground: Seawater}
//	ice := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	Plot(sea.Curve(ds).Minus(ice.Curve(ds)).YAxis("Gain from the ice", "dB"))
func (c Curve) Minus(other Curve) Curve {
	c.checkShape()
	other.checkShape()
	x, sameX := commonAxis([]axis{c.x, other.x})
	y, sameY := commonAxis([]axis{c.y, other.y})
	if !sameX || !sameY {
		refuse("cannot subtract %v against %v from %v against %v; the units must agree",
			other.y.Or("y"), other.x.Or("x"), c.y.Or("y"), c.x.Or("x"))
	}
	c, other = c.inUnits(x, y), other.inUnits(x, y)
	subtrahend := other.Y
	if !slices.Equal(c.X, other.X) {
		at := other.interpolator()
		subtrahend = make([]float64, len(c.X))
		for i, x := range c.X {
			subtrahend[i], _ = at(x)
		}
	}

	difference := c.clone()
	for _, values := range [][]float64{difference.Y, difference.Low, difference.High} {
		for i := range values {
			values[i] -= subtrahend[i]
		}
	}
	if y.Name != "" {
		y.Name += " difference"
	}
	if strings.HasPrefix(y.Unit, "dB") && !strings.HasPrefix(y.Unit, "dB/") {
		y = axis{Name: y.Name, Unit: "dB"} // a difference of levels is a ratio
	}
	difference.x, difference.y = x, y

	shared := sharedTraits([][]string{c.ownTraits(), other.ownTraits()})
	a, b := joinTraits(without(c.ownTraits(), shared)), joinTraits(without(other.ownTraits(), shared))
	if a == "" || b == "" {
		a, b, shared = c.Label, other.Label, nil
	}
	difference.traits, difference.link, difference.ground = nil, nil, Ground{}
	if a != "" && b != "" {
		difference.traits = append([]string{a + " minus " + b}, shared...)
	}
	difference.Label, difference.terms = joinTraits(difference.traits), nil
	for _, term := range []Curve{c, other} {
		difference.terms = append(difference.terms, Curve{Label: term.Label, traits: term.traits, link: term.link, ground: term.ground})
	}
	return difference
}

// inUnits returns the curve with its values converted for two axes. Those that need no change are shared.
func (c Curve) inUnits(x, y axis) Curve {
	c.X, c.Y, c.Low, c.High = inUnitOf(x, c.x, c.X), inUnitOf(y, c.y, c.Y), inUnitOf(y, c.y, c.Low), inUnitOf(y, c.y, c.High)
	c.x, c.y = x, y
	return c
}

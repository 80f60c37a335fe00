package stdlib

import (
	"slices"

	"groundwave/stdlib/host"
)

// Sweep returns the curve of f over xs. It calls f once for each value, in order. Where f returns
// NaN, a plot has a gap. Describe the axes with [Curve.XAxis] and [Curve.YAxis].
//
// Example:
//
//	loss := func(thickness float64) float64 {
//		return Link{Freq: 7 * MHz, Ground: Stack(Layer(SeaIce, thickness), Seawater)}.PathLoss(10 * Km)
//	}
//	Plot(Sweep(LinSpace(0, 20*Meter, 201), loss).XAxis("Ice thickness", "m").YAxis("Path loss", "dB"))
func Sweep(xs []float64, f func(x float64) float64) Curve {
	checkPoints(len(xs))
	checkSweep("Sweep", "x", len(xs), f == nil)
	checkFinite("xs", xs)
	c := newCurve(axis{}, xs, axis{}, make([]float64, len(xs)))
	inTurn(len(xs), func(i int) { c.Y[i] = f(c.X[i]) })
	return c
}

// SweepGrid returns the grid of f over every pair from xs and ys. It calls f in order, with x
// running fastest, so make y the variable that changes the link. At most 25,000,000 points are allowed.
//
// Example:
//
//	g := SweepGrid(LogSpace(1*Km, 1000*Km, 60), LinSpace(0, 8*Meter, 41), func(d, thickness float64) float64 {
//		return Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, thickness), Seawater)}.PathLoss(d)
//	})
//	HeatMap(g.XAxis("Distance", "m").YAxis("Ice thickness", "m").ZAxis("Path loss", "dB"))
func SweepGrid(xs, ys []float64, f func(x, y float64) float64) Grid {
	checkGridPoints(len(xs), len(ys))
	checkSweep("SweepGrid", "x or y", len(xs)*len(ys), f == nil)
	checkFinite("xs", xs)
	checkFinite("ys", ys)
	g := newGrid(axis{}, xs, axis{}, ys, axis{}, make([][]float64, len(ys)))
	inTurn(len(xs)*len(ys), func(k int) {
		i, j := k%len(xs), k/len(xs)
		if i == 0 {
			g.Z[j] = make([]float64, len(xs))
		}
		g.Z[j][i] = f(g.X[i], g.Y[j])
	})
	return g
}

// SweepGrounds returns the curve that f gives for each ground, labelled with the ground's name.
//
// Example:
//
//	Plot(SweepGrounds([]Ground{Seawater, Land, DryGround}, func(g Ground) Curve {
//		return Sweep(LinSpace(0, 300*Meter, 61), func(h float64) float64 {
//			return Link{Freq: 10 * MHz, Ground: g, RxHeight: h}.Field(50 * Km)
//		}).XAxis("Receiver height", "m").YAxis("Field strength", "dB(µV/m)")
//	})...)
func SweepGrounds(grounds []Ground, f func(g Ground) Curve) []Curve {
	checkSweep("SweepGrounds", "ground", len(grounds), f == nil)
	curves := make([]Curve, len(grounds))
	inTurn(len(grounds), func(i int) {
		c := f(grounds[i])
		if name, traits := grounds[i].String(), c.ownTraits(); !slices.Contains(traits, name) {
			c.setTraits(append([]string{name}, traits...))
		}
		c.ground = grounds[i]
		curves[i] = c.clone()
	})
	return curves
}

func checkSweep(name, variable string, n int, noFunction bool) {
	if noFunction {
		refuse("%s has a nil function", name)
	}
	if n == 0 {
		refuse("%s has no %s to sweep over; it needs at least one", name, variable)
	}
}

func checkFinite(name string, values []float64) {
	for i, v := range values {
		if !finite(v) {
			refuse("%s[%d] is %g; each value of a sweep must be a finite number", name, i, v)
		}
	}
}

// inTurn does n steps in order, reporting progress, and stops the cell if it is interrupted.
func inTurn(n int, step func(i int)) {
	h := host.Current()
	ctx := h.Context()
	for i := range n {
		check(ctx.Err())
		step(i)
		h.Progress(i+1, n)
	}
}

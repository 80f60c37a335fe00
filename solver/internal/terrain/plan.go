package terrain

import (
	"iter"
	"math"

	"groundwave/solver/internal/cx"
)

// planner works out from the geometry which waves matter: how fine the contour must be, and how short the steps.
// A ray of slope dy/dx = 2p has vertical wavenumber p, and turns by p² radians in unit distance.
type planner struct {
	Problem
	relief   float64 // from the lowest point to the highest
	steepest float64 // the greatest |β|
	descent  float64 // the greatest p·Δy of a ray from one point of the surface to another
	rays     float64 // the greatest p of such a ray, or of its reflection
	contrast float64 // the greatest change of β and q at a knot
	spacing  float64 // of the knots, where they are closest for a while
	finest   float64 // the size of the lowest element
	// behind and ahead are the knots that form each knot's horizons.
	behind, ahead []int
}

const (
	stepTurn = 5.0   // radians by which the quickest wave turns in a step
	margin   = 1.4   // on a ray to an antenna: a steeper one that is stepped badly is slowed, and arrives with it
	mostLag  = 200.0 // radians, y²/4x, of the steepest wave that is followed from a knot to an antenna
)

func newPlanner(problem Problem) *planner {
	p := &planner{Problem: problem, spacing: math.Inf(1), finest: math.Sqrt(problem.Metre) / 2}
	facets := p.Facets
	p.behind, p.ahead = horizons(facets, 0, 1), horizons(facets, len(facets)-1, -1)
	lowest, highest := facets[0].Height, facets[0].Height
	const while = 16 // knots
	for j := range facets {
		f := &facets[j]
		lowest, highest = min(lowest, f.Height), max(highest, f.Height)
		p.steepest = max(p.steepest, math.Abs(f.Slope))
		p.rays = max(p.rays, math.Abs(f.Slope)+max(p.tilt(j, f.Start), p.tilt(j, facets[min(j+1, len(facets)-1)].Start)))
		if isTrapping(f.Q) {
			p.finest = min(p.finest, 2/cx.Abs(f.Q))
		}
		if j > 0 {
			before := &facets[j-1]
			// Over ground of large q the field on the surface is small, and so is what a change scatters.
			shielding := 1 + min(cx.Abs(f.Q), cx.Abs(before.Q))*p.finest
			p.contrast = max(p.contrast, math.Abs(f.Slope-before.Slope)+cx.Abs(f.Q-before.Q)/shielding)
		}
		if j >= while {
			p.spacing = min(p.spacing, (f.Start-facets[j-while].Start)/while)
		}
		for back := 1; back <= j; back += (back + 1) / 2 {
			rise := f.Height - facets[j-back].Height
			p.descent = max(p.descent, rise*rise/(2*(f.Start-facets[j-back].Start)))
		}
	}
	p.relief, p.finest = highest-lowest, min(p.finest, 2/p.steepest)
	return p
}

// horizons returns for each knot the one that stands highest in its view, among those that come before it when
// counting from first by way. That is its neighbour on their upper convex hull.
func horizons(facets []Facet, first, way int) []int {
	elevation := func(from, to int) float64 {
		return (facets[to].Height - facets[from].Height) / math.Abs(facets[to].Start-facets[from].Start)
	}
	horizon := make([]int, len(facets))
	horizon[first] = first
	for j := first + way; j >= 0 && j < len(facets); j += way {
		h := j - way
		for h != first && elevation(j, horizon[h]) >= elevation(j, h) {
			h = horizon[h]
		}
		horizon[j] = h
	}
	return horizon
}

// tilt returns the greatest p, relative to facet j, of a ray that passes x on its way between two points of the
// surface, or runs level.
func (p *planner) tilt(j int, x float64) float64 {
	f, next := &p.Facets[j], min(j+1, len(p.Facets)-1)
	tilt := math.Abs(f.Slope)
	for _, h := range [...]int{p.behind[j], p.behind[next], p.ahead[j], p.ahead[next]} {
		if horizon := &p.Facets[h]; h < j || h > next {
			tilt = max(tilt, (horizon.Height-f.heightAt(horizon.Start))/(2*math.Abs(horizon.Start-x)))
		}
	}
	return tilt
}

// scattered returns the greatest p of a wave that matters on its way from a knot to a height y, after a distance.
// Its share of the field is about contrast/(3.5·p²·√distance).
func (p *planner) scattered(y, distance float64) float64 {
	if y == 0 {
		return 0
	}
	return min(math.Sqrt(p.contrast*p.Fineness/(3.5*p.Faint*math.Sqrt(distance))), p.scatteredTo(y))
}

// scatteredTo returns the greatest p of a knot's wave that matters at height y.
func (p *planner) scatteredTo(y float64) float64 {
	lag := math.Pow(p.contrast*p.Fineness*y/(7*p.Faint), 2./3)
	return 2 * min(lag, mostLag*p.Fineness) / y
}

// direct returns the greatest p of a ray from the transmitter to a receiver at x or beyond.
func (p *planner) direct(x float64) float64 {
	return min((p.Y1+p.Y2)/(2*max(x, p.Nearest)), p.Steepest)
}

// wavenumberAt returns the greatest p that the contour must resolve at a real height y: that of the rays, and of
// whatever else the steps are short enough to keep alive.
func (p *planner) wavenumberAt(y float64) float64 {
	direct := p.direct(0)
	source := margin*direct + 12/math.Sqrt(max(p.Nearest, (p.Y1+y)/(2*direct)))
	kept := min(math.Sqrt(15/p.spacing), 2*mostLag/y)
	return max(p.rays+source+math.Sqrt(p.relief+max(p.Y1, p.Y2)), p.scatteredTo(y), kept)
}

// isTrapping reports whether ground q has a trapped wave, or nearly.
func isTrapping(q complex128) bool { return real(q) > -0.8*imag(q) }

// rate returns how fast the quickest wave that matters turns, over part of facet j.
func (p *planner) rate(j int, from, to float64) float64 {
	f := &p.Facets[j]
	since := from - f.Start
	antennas := margin * p.direct(from)
	switch {
	case j == 0:
	case since > 0:
		antennas = max(antennas, min(margin*p.Y2/(2*since), p.scattered(p.Y2, since)))
	case p.Y2*p.Y2/(4*(to-from)) > 2:
		// Otherwise the knot's steep waves are above the receiver by the end. One that is nearer takes its own steps.
		antennas = max(antennas, p.scattered(p.Y2, (to-from)/2))
	}
	if len(p.Facets) > 1 {
		knot := max(from, p.Facets[1].Start)
		antennas = max(antennas, min(margin*p.Y1/(2*knot), p.scattered(p.Y1, knot)))
	}
	steepest := max(p.tilt(j, from), p.tilt(j, to)) + antennas + math.Sqrt(p.relief+max(p.Y1, p.Y2))
	const modes = 16 // enough for those of level ground
	rate := steepest*steepest + modes
	// A trapped wave matters until it has lost 25 nepers more than the first mode can.
	if isTrapping(f.Q) && (-imag(f.Q*f.Q)-2.1)*since < 25 {
		rate = max(rate, 1.25*cx.Norm(f.Q))
	}
	return rate * p.Fineness
}

// stepsFromKnot returns how many equal steps go from the start of a run that is singular there to a receiver at x.
func (p *planner) stepsFromKnot(r *run, x float64) int {
	if p.Y2 == 0 {
		return r.least
	}
	steepest := min(margin*p.Y2/(2*(x-r.start)), p.scattered(p.Y2, x-r.start))
	return max(r.least, r.steps, int(p.Fineness*(6+steepest*steepest*(x-r.start)/stepTurn)))
}

// run is some equal steps along one facet.
type run struct {
	facet              int
	start, end, stride float64
	steps              int
	least              int // steps to any point in it, if it starts at a knot, where the field is singular
}

// runs returns the runs that cross part of facet j.
func (p *planner) runs(j int, from, to float64) iter.Seq[run] {
	return func(yield func(run) bool) { p.halve(j, from, to, to-from, yield) }
}

// halve halves a stretch until a few equal steps cross it. Its length is passed on without rounding, so that
// neighbouring runs have the very same stride and share their factors.
func (p *planner) halve(j int, from, to, length float64, yield func(run) bool) bool {
	const most = 8
	steps := math.Ceil(length * p.rate(j, from, to) / stepTurn)
	if middle := from + length/2; steps > most && middle > from && middle < to {
		return p.halve(j, from, middle, length/2, yield) && p.halve(j, middle, to, length/2, yield)
	}
	r := run{facet: j, start: from, end: to, steps: int(min(steps, most))}
	switch {
	case length > from: // the source is near
		r.least = most
	case from > p.Facets[j].Start:
	case p.Y2 > 0 || p.contrast*p.contrast*length > 0.25:
		r.least = 3
	default:
		r.least = 2
	}
	r.least *= int(p.Fineness)
	r.steps = max(r.steps, r.least)
	r.stride = length / float64(r.steps)
	return yield(r)
}

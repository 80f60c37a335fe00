// Package terrain computes W over a surface of straight facets, by marching Fock's parabolic equation.
//
// In numerical units, with y the height above a facet of height ζ(x) and slope dζ/dx = 2β,
//
//	i ∂u/∂x = ∂²u/∂y² + 2iβ ∂u/∂y + (y + ζ)u,   ∂u/∂y = −(q + iβ)u at y = 0.
//
// The field is held on a contour of complex y, along which whatever leaves upward dies away (see contour).
// Each step is a rational function of the operator (see stepper), and its length follows from the geometry
// (see planner). Errors are relative to the field nearby, so deep shadow stays right.
package terrain

import (
	"context"
	"errors"
	"math"
	"sort"
	"sync"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/parallel"
)

// Facet is straight ground of one q, from numerical distance Start to the next facet's. The first starts at 0,
// and the last is level and has no end.
type Facet struct {
	Start  float64
	Height float64 // kz/ν at Start
	Slope  float64 // β, which is ν·dz/dx
	Q      complex128
}

func (f *Facet) heightAt(x float64) float64 { return f.Height + 2*f.Slope*(x-f.Start) }

// PhaseTo returns the lag along the facet to x: how much longer the surface is than the sea-level arc.
func (f *Facet) PhaseTo(x float64) float64 {
	return (f.Slope*f.Slope + (f.Height+f.heightAt(x))/2) * (x - f.Start)
}

// Problem is a surface, and what will be asked about the field above it.
type Problem struct {
	Facets []Facet
	Y1, Y2 float64 // the heights of the transmitter and of the highest receiver, above the surface
	// Nearest and Farthest bound the distances asked about, and Metre is the numerical distance of one metre.
	Nearest, Farthest, Metre float64
	// Steepest is the greatest (Y1 + y)/2x of any receiver.
	Steepest float64
	// Excess, if set, adds Excess·(exp(−y/ScaleHeight) − 1) to y in the equation: an exponential atmosphere. It is
	// for level ground only, and must be at most half the ScaleHeight.
	Excess, ScaleHeight float64
	// Faint is the share of the field below which a knot's steep wave is let go. W can be out by five times that.
	Faint float64
	// Fineness, if above 1, refines the contour and the steps, to check convergence.
	Fineness float64
}

// level returns a height as the air modifies it.
func (p *Problem) level(y complex128) complex128 {
	if p.Excess == 0 {
		return y
	}
	return y + cx.Scale(p.Excess, cx.Exp(cx.Scale(-1/p.ScaleHeight, y))-1)
}

// UpTo returns the problem cut short at a distance.
func (p Problem) UpTo(x float64) Problem {
	n := sort.Search(len(p.Facets), func(i int) bool { return p.Facets[i].Start >= x })
	last := &p.Facets[n-1]
	p.Facets, p.Farthest = append(p.Facets[:n:n], Facet{Start: x, Height: last.heightAt(x), Q: last.Q}), x
	return p
}

// Work is counted in nodes times steps, and one unit takes about 0.2 µs.
const (
	maxNodes    = 40_000
	maxWork     = 1e9
	maxTailWork = 1e8 // beyond the last knot
)

var (
	errTooRugged = errors.New("the terrain is too steep and high, or the antennas too high, for so short a wavelength: " +
		"it would take many minutes; spread any cliff over more distance, or lower the frequency")
	errTooFar  = errors.New("the terrain did not converge: the distance is too far beyond its last sample")
	errTooDeep = errors.New("the terrain did not converge: the shadow is too deep for such high antennas or hills")
)

// Field is the field above a surface. It is safe for concurrent use.
type Field struct {
	planner *planner
	contour *contour
	phases  []float64 // the lag at the start of each facet
	walkers sync.Pool
	witness *Field // the same on another contour, if rounding could swamp a deep shadow

	mu      sync.Mutex
	runs    []run
	saved   []state // at the start of some runs, in order
	lead    *walker // has passed every saved state
	work    float64 // of all the runs
	passed  float64 // of the runs that lead has passed
	unsaved int     // steps since the last saved state
	reached int     // the run at whose start lead stands
	limit   float64 // of work
}

// New carries the field as far as the last facet. It goes on from there when asked.
func New(ctx context.Context, problem Problem) (*Field, error) {
	problem.Fineness = max(problem.Fineness, 1)
	f, err := march(ctx, problem)
	// What the contour reflects from a height y comes down exp(4√y) times stronger, beside a shadow's modes.
	// At y = 20 that can be 1e-4 of them.
	if err == nil && max(problem.Y1, problem.Y2)+4*f.planner.relief > 20 {
		problem.Fineness *= 1.1
		f.witness, err = march(ctx, problem)
	}
	return f, err
}

func march(ctx context.Context, problem Problem) (*Field, error) {
	f := &Field{planner: newPlanner(problem), phases: make([]float64, len(problem.Facets))}
	if f.contour = newContour(f.planner); f.contour == nil {
		return nil, errTooRugged
	}
	for j, next := range problem.Facets[1:] {
		f.phases[j+1] = f.phases[j] + problem.Facets[j].PhaseTo(next.Start)
		if !f.plan(j, problem.Facets[j].Start, next.Start, maxWork) {
			return nil, errTooRugged
		}
	}
	f.limit = f.work + maxTailWork
	f.saved = []state{{u: f.contour.source(problem.Y1)}}
	const batch = 16
	var err error
	for i := 0; i < len(f.runs) && err == nil; i++ {
		f.leadTo(i)
		if err = ctx.Err(); i%batch == batch-1 {
			parallel.Reach(ctx, float64(i)/float64(len(f.runs)))
		}
	}
	parallel.Reach(ctx, 1)
	f.lead = nil // its factors are large, and it is often not needed again
	return f, err
}

// plan adds the runs that cross part of a facet, unless they would pass a limit of work.
func (f *Field) plan(facet int, from, to, limit float64) bool {
	runs, work := f.runs, f.work
	for r := range f.planner.runs(facet, from, to) {
		if runs, work = append(runs, r), work+float64(r.steps*len(f.contour.mass)); work > limit {
			return false
		}
	}
	f.runs, f.work = runs, work
	return true
}

// leadTo carries the field to the start of a run, and saves it now and then. The saved states thin out once
// they fill some tens of megabytes.
func (f *Field) leadTo(target int) {
	for f.reached < target {
		if f.lead == nil {
			f.lead = &walker{Field: f}
			f.lead.restore(f.saved[len(f.saved)-1])
		}
		steps := f.runs[f.reached].steps
		f.reached++
		f.lead.walk(f.runs, position{run: f.reached})
		f.passed += float64(steps * len(f.contour.mass))
		if f.unsaved += steps; float64(f.unsaved) >= max(4, f.passed/2e6) {
			f.saved, f.unsaved = append(f.saved, f.lead.clone()), 0
		}
	}
}

// runAt returns the run that holds x, and plans as far as that.
func (f *Field) runAt(x float64) (int, error) {
	facets := f.planner.Facets
	last := len(facets) - 1
	for len(f.runs) == 0 || f.runs[len(f.runs)-1].end < x {
		from := facets[last].Start
		if len(f.runs) > 0 {
			from = f.runs[len(f.runs)-1].end
		}
		if !f.plan(last, from, from+max(min(from/2, 4), f.planner.Nearest), f.limit) {
			return 0, errTooFar
		}
	}
	return sort.Search(len(f.runs), func(i int) bool { return f.runs[i].end >= x }), nil
}

// locate returns the runs up to the one that holds x, and the last state saved before it.
func (f *Field) locate(x float64) ([]run, state, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	i, err := f.runAt(x)
	if err != nil {
		return nil, state{}, err
	}
	f.leadTo(i)
	after := sort.Search(len(f.saved), func(k int) bool { return f.saved[k].run > i })
	return f.runs[:i+1], f.saved[after-1], nil
}

// Reach carries the field as far as x, so that nothing asked up to there takes long. Its only error is the context's.
func (f *Field) Reach(ctx context.Context, x float64) error {
	for f.leadTowards(x) {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if f.witness != nil {
		return f.witness.Reach(ctx, x)
	}
	return nil
}

// leadTowards carries the field over one more run, and reports whether there was one to cross before x.
func (f *Field) leadTowards(x float64) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	if i, err := f.runAt(x); err != nil || i <= f.reached {
		return false
	}
	f.leadTo(f.reached + 1)
	return true
}

// Column sets each value to W at distance x and a height above the surface, from 0 to Y2. A value that is lost
// in rounding, so that the witness is 1 % from it, is 0.
func (f *Field) Column(values []fock.Value, x float64, ys []float64) error {
	if err := f.column(values, x, ys); err != nil || f.witness == nil {
		return err
	}
	others := make([]fock.Value, len(values))
	err := f.witness.column(others, x, ys)
	for i, other := range others {
		if !(apart(other, values[i]) < 0.01) {
			values[i].Mantissa = 0
		}
	}
	return err
}

// Doubt returns how far the witness is from W at distance x and height Y2, as a part of W. With no witness it is 0.
func (f *Field) Doubt(x float64) float64 {
	if f.witness == nil {
		return 0
	}
	var own, other [1]fock.Value
	ys := []float64{f.planner.Y2}
	if f.column(own[:], x, ys) != nil || f.witness.column(other[:], x, ys) != nil {
		return 0
	}
	return apart(other[0], own[0])
}

// apart returns |a/b − 1|.
func apart(a, b fock.Value) float64 {
	return cx.Abs(a.Mantissa*cx.Exp(a.Exponent-b.Exponent)-b.Mantissa) / cx.Abs(b.Mantissa)
}

func (f *Field) column(values []fock.Value, x float64, ys []float64) error {
	runs, saved, err := f.locate(x)
	if err != nil {
		return err
	}
	w, _ := f.walkers.Get().(*walker)
	if w == nil {
		w = &walker{Field: f}
	}
	defer f.walkers.Put(w)
	u := w.fieldAt(x, runs, saved)
	facet := runs[len(runs)-1].facet
	exponent := complex(w.scale, -f.phases[facet]-f.planner.Facets[facet].PhaseTo(x))
	spreading := cx.Scale(math.Sqrt(math.Pi*x/2), 1-1i)
	for i, y := range ys {
		mantissa := f.contour.interpolate(u, y) * spreading
		if size := cx.Norm(mantissa); !(size > 0 && size < math.Inf(1)) {
			mantissa = 0
		}
		values[i] = fock.Value{Mantissa: mantissa, Exponent: exponent, Terms: int32(len(u)), Algorithm: fock.Marching}
	}
	return nil
}

// At returns W at distance x and height Y2.
func (f *Field) At(x float64) (fock.Value, error) {
	var value [1]fock.Value
	err := f.Column(value[:], x, []float64{f.planner.Y2})
	if err == nil && value[0].Mantissa == 0 {
		err = errTooDeep
	}
	return value[0], err
}

// Package fock computes Fock's attenuation function W(x, q, y1, y2) and the roots of w′(t) = q·w(t), for
// every passive q, to about 1e-10 of |W|.
//
// The x axis is cut into octaves. Each gets, on first use, the cheapest form that is accurate across it:
// the residue series in the shadow, a series in √x nearer in, or a contour integral between high antennas.
package fock

import (
	"errors"
	"math"
	"sync"
	"sync/atomic"
)

// tolerance is where series are cut off, relative to their leading term.
const tolerance = 1e-12

// shadowStart is the least x at which the residue series is used. It needs 23 roots there, and the
// series in √x need 60 terms.
const shadowStart = 1.5

// octave holds W for x from shadow·2ⁿ to twice that, as a series or as a sum.
type octave struct {
	n      int
	isSum  bool
	err    error
	series series
	sum    sum
}

func (o *octave) at(x float64) (Value, error) {
	switch {
	case o.err != nil:
		return Value{}, o.err
	case o.isSum:
		return o.sum.at(x)
	}
	return o.series.at(x), nil
}

// fill sets the mantissa of W at each x, and the real part of its exponent, and returns how many it could.
func (o *octave) fill(mantissas []complex128, exponents, xs []float64) int {
	switch {
	case o.err != nil:
		return 0
	case !o.isSum:
		o.series.fill(mantissas, xs)
		clear(exponents)
		return len(xs)
	}
	for i, x := range xs {
		mantissa, exponent, count := o.sum.w(x)
		if count == 0 {
			return i
		}
		mantissas[i], exponents[i] = mantissa, real(exponent)
	}
	return len(xs)
}

// problem is W's arguments, but for the distance.
type problem struct {
	q      complex128
	y1, y2 float64 // y1 ≤ y2
	shadow float64 // where the residue series takes over; an octave starts here
	perX   float64 // 1/shadow
}

func newProblem(q complex128, y1, y2 float64) problem {
	p := problem{q: q, y1: min(y1, y2), y2: max(y1, y2)}
	p.shadow = max(shadowStart, p.horizon())
	p.perX = 1 / p.shadow
	return p
}

// horizon is the x at which the line of sight grazes the earth.
func (p *problem) horizon() float64 { return math.Sqrt(p.y1) + math.Sqrt(p.y2) }

// octaveOf returns the number of the octave that holds x, and whether there is one.
func (p *problem) octaveOf(x float64) (n int, ok bool) {
	return int(math.Float64bits(x*p.perX)>>52) - 1023, x > 1e-300 && x < 1e300
}

var errNoDistance = errors.New("the numerical distance x must be above 0 for raised antennas, and finite")

// fill makes o the n-th octave, in the memory that it has.
func (p *problem) fill(o *octave, n int) {
	lo := math.Ldexp(p.shadow, n)
	o.n, o.isSum, o.err = n, true, nil
	switch {
	case n >= 0:
		o.err = p.residues(&o.sum, lo)
	case p.expand(&o.series, 2*lo):
		o.isSum = false
	default:
		o.err = p.contour(&o.sum, lo)
	}
}

var spareOctaves = sync.Pool{New: func() any { return new(octave) }}

// Once returns exactly what New(q, y1, y2).At(x) does, and keeps nothing.
func Once(x float64, q complex128, y1, y2 float64) (Value, error) {
	p := newProblem(q, y1, y2)
	n, ok := p.octaveOf(x)
	if !ok {
		return Value{}, errNoDistance
	}
	o := spareOctaves.Get().(*octave)
	defer spareOctaves.Put(o)
	p.fill(o, n)
	return o.at(x)
}

// Field is W as a function of x. It is safe for concurrent use.
type Field struct {
	problem
	guide Guide // nil for the roots of q under an effective radius
	// octaves are kept by their number modulo 32; the accepted distances span 25.
	octaves [32]atomic.Pointer[octave]
	passed  atomic.Uint32 // has a bit for each octave that a curve has used without keeping it
}

// New returns W for impedance parameter q between numerical heights y1 and y2.
func New(q complex128, y1, y2 float64) *Field { return &Field{problem: newProblem(q, y1, y2)} }

// Guide returns the waves whose sum is W for x from lo to twice that, in a slice of their own. With no waves
// and no error it leaves that octave, which must end before x = 1, to Fock's own theory.
type Guide func(lo float64) ([]Wave, Algorithm, error)

// Guided returns the W that a guide makes up. One octave starts at shadow.
func Guided(q complex128, y1, y2, shadow float64, guide Guide) *Field {
	f := New(q, y1, y2)
	f.shadow, f.perX, f.guide = shadow, 1/shadow, guide
	return f
}

// ofModes returns the residue series, at every x, over modes(n), where n would be enough of the roots of q.
func ofModes(q complex128, y1, y2 float64, algorithm Algorithm, modes func(n int) ([]Root, error)) *Field {
	f := New(q, y1, y2)
	f.guide = func(lo float64) ([]Wave, Algorithm, error) {
		roots, err := modes(f.modesNeeded(lo) + 1)
		waves := make([]Wave, len(roots))
		for i, r := range roots {
			waves[i] = r.wave(f.y1, f.y2)
		}
		return waves, algorithm, err
	}
	return f
}

// Truncated returns the residue series over just the given roots, whether or not that is enough.
func Truncated(roots []Root, y1, y2 float64) *Field {
	return ofModes(0, y1, y2, ReportResidueSeries, func(int) ([]Root, error) { return roots, nil })
}

// At returns W at numerical distance x.
func (f *Field) At(x float64) (Value, error) {
	n, ok := f.octaveOf(x)
	if !ok {
		return Value{}, errNoDistance
	}
	return f.octave(n).at(x)
}

// IsQuickFrom reports whether the antennas are low enough that no point from x on takes long.
func (f *Field) IsQuickFrom(x float64) bool {
	heights := f.y1 + f.y2
	return heights <= 1 && heights*heights <= 6*x
}

// LogsOver sets each out[i] to exactly At(xPerD·ds[i]).LogAbsOver(scalePerD·ds[i]), in half the time. It
// stops at the first that would be an error, and returns how many it set.
func (f *Field) LogsOver(out, ds []float64, xPerD, scalePerD float64) (done int) {
	// Each step of one point waits for the last, so do a step for a run of points in one octave before the next.
	var xSpace, exponentSpace [run]float64
	var mantissas [run]complex128
	var o *octave
	spare := spareOctaves.Get().(*octave)
	defer spareOctaves.Put(spare)
	for done < len(ds) {
		n, ok := f.octaveOf(xPerD * ds[done])
		if !ok {
			break
		}
		if o == nil || o.n != n {
			o = f.passing(n, spare)
		}
		xs := xSpace[:0]
		for _, d := range ds[done:min(done+run, len(ds))] {
			if m, ok := f.octaveOf(xPerD * d); m != n || !ok {
				break
			}
			xs = append(xs, xPerD*d)
		}
		exponents := exponentSpace[:o.fill(mantissas[:len(xs)], exponentSpace[:len(xs)], xs)]
		for i, exponent := range exponents {
			out[done+i] = logAbsOver(mantissas[i], exponent, scalePerD*ds[done+i])
		}
		if done += len(exponents); len(exponents) < len(xs) {
			break
		}
	}
	return done
}

// run is the most points that are worked on together.
const run = 64

// passing returns the n-th octave for a curve. Most curves pass through it once and are the only use of their
// link, so the first time a quick one is built in spare.
func (f *Field) passing(n int, spare *octave) *octave {
	slot := uint(n) % uint(len(f.octaves))
	if f.guide != nil || !f.IsQuickFrom(math.Ldexp(f.shadow, n)) || f.octaves[slot].Load() != nil || f.passed.Or(1<<slot)&(1<<slot) != 0 {
		return f.octave(n)
	}
	f.fill(spare, n)
	return spare
}

func (f *Field) octave(n int) *octave {
	slot := &f.octaves[uint(n)%uint(len(f.octaves))]
	o := slot.Load()
	if o == nil || o.n != n {
		o = f.build(n) // two goroutines may both build it, with the same result
		slot.Store(o)
	}
	return o
}

func (f *Field) build(n int) *octave {
	o := &octave{n: n, isSum: true}
	if f.guide != nil {
		lo := math.Ldexp(f.shadow, n)
		waves, algorithm, err := f.guide(lo)
		if o.err = err; err != nil {
			return o
		}
		if len(waves) > 0 {
			o.sum.set(waves, lo, algorithm)
			return o
		}
	}
	f.fill(o, n)
	return o
}

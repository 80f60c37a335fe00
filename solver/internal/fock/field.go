// Package fock computes Fock's attenuation function W(x, q, y1, y2) and the roots of w′(t) = q·w(t), for
// every passive q, to about 1e-10 of |W|.
//
// The x axis is cut into octaves. Each gets, on first use, the cheapest form that is accurate across it:
// the residue series in the shadow, a series in √x nearer in, or a contour integral between high antennas.
package fock

import (
	"errors"
	"math"
	"sync/atomic"
)

// tolerance is where series are cut off, relative to their leading term.
const tolerance = 1e-12

// shadowStart is the least x at which the residue series is used. It needs 23 roots there, and the
// series in √x need 60 terms.
const shadowStart = 1.5

// octave holds the form for x from lo to 2·lo. One of its fields is set.
type octave struct {
	series *series
	sum    *sum
	err    error
}

// Field is W as a function of x. It is safe for concurrent use.
type Field struct {
	q      complex128
	y1, y2 float64 // y1 ≤ y2
	shadow float64 // where the residue series takes over; an octave starts here
	perX   float64 // 1/shadow
	// modes, if set, stands in for the roots of q, and is used in every octave.
	modes     func(n int) ([]Root, error)
	algorithm Algorithm // what to call the sum of those modes
	octaves   [octavesBelow + octavesAbove]atomic.Pointer[octave]
}

// How many octaves each side of the shadow's start are kept. Others are built afresh for each x.
const (
	octavesBelow = 26
	octavesAbove = 10
)

// New returns W for impedance parameter q between numerical heights y1 and y2.
func New(q complex128, y1, y2 float64) *Field {
	f := &Field{q: q, y1: min(y1, y2), y2: max(y1, y2)}
	f.shadow = max(shadowStart, f.horizon())
	f.perX = 1 / f.shadow
	return f
}

// horizon is the x at which the line of sight grazes the earth.
func (f *Field) horizon() float64 { return math.Sqrt(f.y1) + math.Sqrt(f.y2) }

// At returns W at numerical distance x.
func (f *Field) At(x float64) (Value, error) {
	if !(x > 1e-300 && x < 1e300) {
		return Value{}, errors.New("the numerical distance x must be above 0 for raised antennas, and finite")
	}
	o := f.octave(int(math.Float64bits(x*f.perX)>>52) - 1023)
	switch {
	case o.series != nil:
		return o.series.at(x), nil
	case o.sum != nil:
		return o.sum.at(x)
	}
	return Value{}, o.err
}

// octave returns the form from x = shadow·2ⁿ on.
func (f *Field) octave(n int) *octave {
	if n < -octavesBelow || n >= octavesAbove {
		return f.build(n)
	}
	slot := &f.octaves[n+octavesBelow]
	o := slot.Load()
	if o == nil {
		o = f.build(n) // two goroutines may both build it, with the same result
		slot.Store(o)
	}
	return o
}

func (f *Field) build(n int) *octave {
	lo := math.Ldexp(f.shadow, n)
	o := new(octave)
	if n >= 0 || f.modes != nil {
		o.sum, o.err = f.residues(lo)
	} else if o.series = f.newSeries(2 * lo); o.series == nil {
		o.sum, o.err = f.contour(lo)
	}
	return o
}

package fock

import (
	"fmt"
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
)

// Iterated is W when each mode has the impedance at its own angle, so that it solves w′(t) = q(t)·w(t).
// Only the residue series defines it. Nearer than that series can reach, it is the grazing W times a
// correction that tapers to nothing at the transmitter.
type Iterated struct{ grazing, own *Field }

// nearestModes is the least x for the iterated series, which needs 4,000 modes there.
const nearestModes = 0.04

// NewIterated returns the iterated W, given q at grazing incidence and q as a function of t.
func NewIterated(q complex128, qAt func(t complex128) complex128, y1, y2 float64) *Iterated {
	own := func(n int) ([]Root, error) { return IteratedRoots(q, qAt, n) }
	return &Iterated{New(q, y1, y2), ofModes(q, y1, y2, IteratedSeries, own)}
}

// Reach returns x if the iterated series converges there, or else the nearest x at which it does.
func (it *Iterated) Reach(x float64) float64 {
	f := it.own
	nearest := max(nearestModes, (f.y1+f.y2)*(f.y1+f.y2)/24) // nearer, the height gains cancel
	start := f.shadow
	for n := -1; x < start && start/2 >= nearest && f.octave(n).err == nil; n-- {
		start /= 2
	}
	if x >= start {
		return x
	}
	return start * (1 + 1e-15) // inside its octave despite rounding
}

// At returns W at numerical distance x.
func (it *Iterated) At(x float64) (Value, error) {
	reach := it.Reach(x)
	own, err := it.own.At(reach)
	if err != nil || reach == x {
		return own, err
	}
	there, err := it.grazing.At(reach)
	if err != nil {
		return Value{}, err
	}
	correction := own.Log() - there.Log()
	correction = complex(real(correction), math.Remainder(imag(correction), 2*math.Pi))
	v, err := it.grazing.At(x)
	v.Exponent += cx.Scale(x/reach, correction)
	return v, err
}

// IteratedRoots follows each of the first n grazing roots to a root of w′(t) = q(t)·w(t).
func IteratedRoots(q complex128, qAt func(t complex128) complex128, n int) ([]Root, error) {
	roots, err := Roots(q, n)
	if err != nil {
		return nil, err
	}
	for i := range roots {
		trapped := roots[i].Trapped
		roots[i], err = Settle(roots[i], qAt, func(last Root, q complex128) (Root, bool) {
			if r, ok := isolatedRoot(q); ok && trapped {
				return r, true
			}
			return polish(last.T, q, finest)
		})
		if err != nil || hasNear(roots[max(i-4, 0):i], roots[i].T) {
			return nil, fmt.Errorf("the iterated impedance did not converge for mode %d; leave Iterate unset", i+1)
		}
	}
	return roots, nil
}

// Settle repeats q ← qAt(t), t ← solve(q) until q stands still.
func Settle(r Root, qAt func(t complex128) complex128, solve func(last Root, q complex128) (Root, bool)) (Root, error) {
	for range 200 {
		q := qAt(r.T)
		if cmplx.Abs(q-r.Q) <= 1e-12*cmplx.Abs(q) {
			return r, nil
		}
		next, ok := solve(r, q)
		if !ok {
			break
		}
		next.Trapped = r.Trapped
		r = next
	}
	return r, fmt.Errorf("the iterated impedance did not converge near t = %.4g; leave Iterate unset", r.T)
}

package maxwell

import (
	"errors"
	"math"
	"slices"

	"groundwave/solver/internal/cx"
)

// The poles are the zeros of u + iΔ. They are counted in rectangles of the plane of e = s − 1 by the argument
// principle, so none is missed, and a rectangle is halved until Newton's method finds its only one.

// box is a rectangle that the branch cut does not enter.
type box struct {
	left, right, bottom, top float64
	side                     bank
	creeping                 bool // it may hold zeros of w, which are poles of u
}

func (b box) holds(e complex128) bool {
	return real(e) >= b.left && real(e) <= b.right && imag(e) >= b.bottom && imag(e) <= b.top
}

func (b box) size() float64 { return max(b.right-b.left, b.top-b.bottom) }

func (b box) centre() complex128 { return complex((b.left+b.right)/2, (b.bottom+b.top)/2) }

// halves cuts the box across its length, a little off centre so that no cut falls on the real axis.
func (b box) halves() (box, box) {
	const part = 0.4876543
	first, second := b, b
	if b.right-b.left > b.top-b.bottom {
		first.right = b.left + part*(b.right-b.left)
		second.left = first.right
	} else {
		first.top = b.bottom + part*(b.top-b.bottom)
		second.bottom = first.top
	}
	return first, second
}

// pole is one zero of u + iΔ, or several within radius of e that are too close to part.
type pole struct {
	e      complex128
	side   bank
	count  int
	radius float64
}

// sample is the modal function, u + iΔ times whatever clears it of poles, at one point.
type sample struct {
	e, log, rate complex128 // rate is the derivative of log
	turning      float64    // radians per unit of s
}

func (w *work) sample(e complex128, b *box) sample {
	a, g := w.airWave(e), w.standing(e, b.side)
	u, twoS := a.u(), 2+e+e
	value := u*g.field + g.slope
	rate := (w.du(&a)*g.field + twoS*(u*g.dField+g.dSlope)) * cx.Inv(value)
	exponent := g.exponent
	if b.creeping {
		value *= a.w.F
		exponent += cx.Scale(2./3, a.w.S*a.w.S*a.w.S)
		rate += cx.Scale(w.ka, a.ratio*a.arc*cx.Inv(a.c))
	}
	return sample{e, log(value) + exponent, rate, g.turning * cx.Abs(twoS)}
}

// census is how many zeros a box holds, and the sum of their places.
type census struct {
	count int
	sum   complex128
}

var errPoles = errors.New("the sum for W did not converge: the modes of Maxwell's equations could not be counted over this ground")

func (w *work) census(b box) census {
	corners := [4]sample{
		w.sample(complex(b.left, b.bottom), &b), w.sample(complex(b.right, b.bottom), &b),
		w.sample(complex(b.right, b.top), &b), w.sample(complex(b.left, b.top), &b),
	}
	var change, moment complex128
	for i := range corners {
		c, m := w.track(&corners[i], &corners[(i+1)%4], &b)
		change, moment = change+c, moment+m
	}
	count := int(math.Round(imag(change) / (2 * math.Pi)))
	if count < 0 {
		w.fail(errPoles)
	}
	return census{count, cx.Scale(0.5/math.Pi, cx.MinusI(moment)) + cx.Scale(float64(count), b.centre())}
}

// track returns the change in the logarithm from one sample to another, and its moment about the box's
// centre. A step is short enough once the two rates agree, and foretell the change.
func (w *work) track(from, to *sample, b *box) (change, moment complex128) {
	if w.err != nil {
		return 0, 0
	}
	step, middle := to.e-from.e, cx.Scale(0.5, from.e+to.e)
	bend := (to.rate - from.rate) * step
	if cx.Norm(bend) < 1 && cx.Abs(step)*max(from.turning, to.turning) < 4 {
		foretold := cx.Scale(0.5, (from.rate+to.rate)*step)
		miss := to.log - from.log - foretold
		miss = complex(real(miss), imag(miss)-2*math.Pi*math.Round(imag(miss)/(2*math.Pi)))
		if cx.Norm(miss) < 0.2*0.2 {
			change = foretold + miss
			return change, (middle-b.centre())*change + cx.Scale(1./12, bend*step)
		}
	}
	if !(cx.Norm(step) > 1e-30*cx.Norm(middle)+1e-90) {
		w.fail(errPoles)
		return 0, 0
	}
	between := w.sample(middle, b)
	change, moment = w.track(from, &between, b)
	c, m := w.track(&between, to, b)
	return change + c, moment + m
}

// isolate appends the zeros of a box whose census is known. Those nearer together than fineness stay as one.
func (w *work) isolate(poles []pole, b box, c census, fineness float64) []pole {
	if c.count <= 0 || w.err != nil {
		if c.count < 0 {
			w.fail(errPoles)
		}
		return poles
	}
	if c.count == 1 {
		if e, ok := w.newton(c.sum, &b); ok {
			return append(poles, pole{e: e, side: b.side, count: 1})
		}
	}
	if b.size() < max(fineness, 1e-12*cx.Abs(b.centre())) {
		return append(poles, pole{b.centre(), b.side, c.count, 2 * b.size()})
	}
	first, second := b.halves()
	part := w.census(first)
	rest := census{c.count - part.count, c.sum - part.sum}
	return w.isolate(w.isolate(poles, first, part, fineness), second, rest, fineness)
}

// newton finds the zero in a box, unless it strays.
func (w *work) newton(e complex128, b *box) (complex128, bool) {
	e = complex(min(max(real(e), b.left), b.right), min(max(imag(e), b.bottom), b.top))
	last := math.Inf(1)
	for range 12 {
		at := w.sample(e, b)
		if math.IsInf(real(at.log), -1) {
			return e, true
		}
		step := cx.Inv(at.rate)
		e -= step
		size := cx.Abs(step)
		if size < 1e-14*cx.Abs(e) || size < 1e-10*cx.Abs(e) && (size < 1e-4*last || size > last/2) {
			return e, b.holds(e)
		}
		if last = size; !(cx.Abs(e-b.centre()) < b.size()) {
			break
		}
	}
	return e, false
}

// poles appends the zeros between two values of Re e, down to a depth.
func (w *work) poles(poles []pole, left, right, depth float64, creeping bool) []pole {
	b := box{left, right, -depth, 0.37 * depth, w.ground.bankOf(complex(left, 0)), creeping}
	fineness := 1e-6 * depth
	if cut := real(w.ground.branch); left < cut && cut < right {
		b.right = cut
		poles = w.isolate(poles, b, w.census(b), fineness)
		b.left, b.right, b.side = cut, right, rightBank
	}
	return slices.DeleteFunc(w.isolate(poles, b, w.census(b), fineness), pole.isBackward)
}

// isBackward reports whether the pole's phase runs towards the transmitter while it fades away from it. Lossy
// layers have such poles for vertical polarization, all at 45° < arg s < 90°.
func (p pole) isBackward() bool { return imag(p.e) > 1+real(p.e) }

// backwardPoles returns those up to a height. Any that lie under the box are too near s = 0 to be excited.
func (w *work) backwardPoles(height float64) []pole {
	if w.ground.horizontal || len(w.ground.layers) == 0 {
		return nil
	}
	b := box{left: -1, right: height - 1, bottom: 3e-4 * height, top: height, side: leftBank}
	return w.isolate(nil, b, w.census(b), 1e-6*height)
}

// stringSlope is a little more than cot 60°: at any depth, the creeping modes and the zeros of w lie
// between Re e = 0 and this times the depth.
const stringSlope = 0.62

// slowest returns a Re e beyond every pole that is shallower than depth.
func (p *problem) slowest(depth float64) float64 { return 2*p.ground.densest() + 4*depth }

// allPoles returns every zero down to a depth.
func (w *work) allPoles(depth float64) []pole {
	left, right := max(-0.1*depth, -0.5), stringSlope*depth
	poles := w.poles(nil, -1, left, depth, false)
	poles = w.poles(poles, left, right, depth, true)
	return w.poles(poles, right, w.slowest(depth), depth, false)
}

// residue returns that of 1/(u + iΔ) at a simple pole, with the air's wave there and the ground's iΔ.
func (w *work) residue(p pole) (residue complex128, a airWave, slope complex128) {
	a, g := w.airWave(p.e), w.standing(p.e, p.side)
	perField := cx.Inv(g.field)
	slope = g.slope * perField
	// Near a zero of w, the pole's own equation gives w better than the Airy function does.
	if q := a.q(slope); cx.Norm(q) > 1+cx.Abs(a.t) && cx.Norm(a.ratio) > 4*(1+cx.Abs(a.t)) {
		a.w.F, a.ratio = a.w.D*cx.Inv(q), q
	}
	return cx.Inv(w.du(&a) + (2+p.e+p.e)*(a.u()*g.dField+g.dSlope)*perField), a, slope
}

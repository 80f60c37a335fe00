package maxwell

import (
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// slopeAt returns iΔ at s = 1 + e, and its derivative with respect to s².
func (g *ground) slopeAt(e complex128) (slope, bend complex128) {
	w := g.standing(e*(2+e), g.descent(e, g.bankOf(e)))
	perField := cx.Inv(w.field)
	slope = w.slope * perField
	return slope, (w.dSlope - slope*w.dField) * perField
}

// surfacePole is the zero of u + iΔ on a flat earth that stands for Fock's, which is at u = −iΔ(1). The
// residue is that of s³G/√s, and is 0 if there is no such zero.
type surfacePole struct{ u, e, residue complex128 }

// fading returns the nepers that the pole's wave loses in a unit of kd.
func (p surfacePole) fading() float64 {
	if !isBound(p.u) {
		return math.Inf(1)
	}
	return -imag(p.e)
}

// surfacePole finds the pole by Newton's method, given slopeAt(0).
func (g *ground) surfacePole(slope, bend complex128) surfacePole {
	u := -2 * slope * cx.Inv(1+cx.Sqrt(1-4*slope*bend))
	for range 8 {
		s := cx.Sqrt(1 + u*u)
		slope, bend = g.slopeAt(u * u * cx.Inv(1+s))
		perRate := cx.Inv(1 + 2*bend*u)
		step := (u + slope) * perRate
		if u -= step; cx.Norm(step) < 1e-8*cx.Norm(u) {
			s = cx.Sqrt(1 + u*u)
			return surfacePole{u, u * u * cx.Inv(1+s), s * cx.Sqrt(s) * u * perRate}
		}
	}
	return surfacePole{}
}

// flat returns W on a flat earth without the waves inside the ground, to the order 1/(kd)².
//
// It is half the direct ray, less half its image, plus the integral of G. On the path of steepest descent
// through the reflected ray, at angle ψ and range R, the integrand is a Gaussian in σ, where
// 1 + σ²/2 = s·cos ψ − iu·sin ψ. Three nodes take it, once the surface pole is subtracted.
func (g *Gauge) flat(kd float64) complex128 {
	heights := g.low + g.high
	r := math.Sqrt(kd*kd + heights*heights)
	cos, sin := kd/r, heights/r
	spreading := func(s complex128) complex128 { return 1 + cx.Scale(0.125/kd, 1i*cx.Inv(s)) }

	var at, residue, mean complex128 // the pole's σ and its share
	if p := g.pole; p.residue != 0 && (cx.Norm(p.u) < 1 || isBound(p.u)) {
		s := 1 + p.e
		at = (cx.Scale(cos, p.u) + cx.Scale(sin, cx.MinusI(s))) * cx.Inv(cx.Sqrt((1+cx.Scale(cos, s)+cx.Scale(sin, cx.MinusI(p.u)))/2))
		residue = p.residue * spreading(s)
		mean = residue * (fock.Flat(cx.Scale(math.Sqrt(r/2), at*eighthTurn)) - 1) * cx.Inv(at)
	}
	var slope complex128
	for i, node := range [...]struct{ place, weight float64 }{{1, 1. / 6}, {-1, 1. / 6}, {0, 2. / 3}} {
		sigma := cx.Scale(node.place*math.Sqrt(3/r), eighthTurn)
		half := cx.Sqrt(1 + sigma*sigma/4)
		cosh, sinh := 1+sigma*sigma/2, sigma*half
		s, u := cx.Scale(cos, cosh)+cx.Scale(sin, 1i*sinh), cx.Scale(cos, sinh)+cx.Scale(sin, 1i*cosh)
		if i == 0 || heights > 0 { // on the surface two nodes share their s, and the third has u = 0
			slope, _ = g.ground.slopeAt(s - 1)
		}
		value := s * s * cx.Sqrt(s) * spreading(s) * u * cx.Inv(half*(u+slope))
		if residue != 0 {
			value -= residue * cx.Inv(sigma-at)
		}
		mean += cx.Scale(node.weight, value)
	}
	reflected := cx.Scale(math.Sqrt(cos), mean) * cx.Exp(complex(0, -heights*heights/(r+kd)))
	if g.low == 0 {
		return reflected
	}
	return reflected + (dipole(kd, g.high-g.low)-dipole(kd, heights))/2
}

// dipole returns W of a dipole in free space, at a height above it.
func dipole(kd, height float64) complex128 {
	r := math.Sqrt(kd*kd + height*height)
	sin2 := height * height / (r * r)
	return cmplx.Rect(kd/r, -height*height/(r+kd)) * complex(1-sin2+(3*sin2-1)/(r*r), (3*sin2-1)/r)
}

// flatFock returns Fock's W on a flat earth: Norton's formula for small angles.
func (g *Gauge) flatFock(kd float64) complex128 {
	heights := g.low + g.high
	rise := complex(0, heights/kd)
	at := -g.slope - rise
	image := cx.Exp(complex(0, -heights*heights/(2*kd)))
	reflected := (-g.slope*fock.Flat(cx.Scale(math.Sqrt(kd/2), at*eighthTurn)) - rise) * cx.Inv(at) * image
	if g.low == 0 {
		return reflected
	}
	return reflected + (cx.Exp(complex(0, -(g.high-g.low)*(g.high-g.low)/(2*kd)))-image)/2
}

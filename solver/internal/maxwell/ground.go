package maxwell

import (
	"math"

	"groundwave/solver/internal/cx"
)

// Layer is a slab, or the half-space under the slabs.
type Layer struct {
	N2        complex128 // n², the complex permittivity
	Thickness float64    // times k; not used for the half-space
}

// ground is the layers that a wave from the air can reach, on their half-space.
type ground struct {
	layers     []Layer
	substrate  complex128 // n²
	branch     complex128 // n − 1 of the substrate: the branch point of the lateral wave
	horizontal bool
}

// opaque is the loss, in nepers one way, past which nothing deeper matters.
const opaque = 25

// newGround takes layers top first, ending with the half-space. It joins equal neighbours, in place.
func newGround(stack []Layer, horizontal bool) ground {
	last := len(stack) - 1
	g := ground{layers: stack[:0], substrate: stack[last].N2, horizontal: horizontal}
	loss := 0.0
	for _, l := range stack[:last] {
		if loss -= imag(cx.Sqrt(l.N2)) * l.Thickness; loss > opaque {
			g.substrate = l.N2
			break
		}
		if n := len(g.layers); n > 0 && g.layers[n-1].N2 == l.N2 {
			g.layers[n-1].Thickness += l.Thickness
		} else if l.Thickness > 0 {
			g.layers = append(g.layers, l)
		}
	}
	if n := len(g.layers); n > 0 && g.layers[n-1].N2 == g.substrate {
		g.layers = g.layers[:n-1]
	}
	g.branch = (g.substrate - 1) * cx.Inv(cx.Sqrt(g.substrate)+1)
	return g
}

// weight is what a medium's vertical wavenumber is divided by to give its impedance.
func (g *ground) weight(n2 complex128) complex128 {
	if g.horizontal {
		return 1
	}
	return n2
}

// densest returns the greatest √εr.
func (g *ground) densest() float64 {
	epsR := real(g.substrate)
	for _, l := range g.layers {
		epsR = max(epsR, real(l.N2))
	}
	return math.Sqrt(epsR)
}

// bank is a side of the substrate's branch cut, which runs straight down from s = n.
type bank bool

const (
	leftBank  bank = false
	rightBank bank = true
)

func (g *ground) bankOf(e complex128) bank { return real(e) >= real(g.branch) }

// descent returns √(s² − n²) in the substrate, at s = 1 + e.
func (g *ground) descent(e complex128, side bank) complex128 {
	sum := cx.Sqrt(2 + e + g.branch)
	if side == rightBank {
		return cx.Sqrt(e-g.branch) * sum
	}
	return 1i * cx.Sqrt(g.branch-e) * sum
}

// standing is the wave in the ground, at the surface: field·exp(exponent), and its upward slope over k on
// the same scale. Their ratio is iΔ. Neither has a pole, so that their zeros can be counted.
type standing struct {
	field, slope   complex128
	dField, dSlope complex128 // with respect to s²
	exponent       complex128
	turning        float64 // how fast the echoes from the layers turn, in radians per unit of s²
}

// standing carries the wave that descends into the substrate up through the layers (Eq. 3), given s² − 1.
func (g *ground) standing(excess, descent complex128) standing {
	own := cx.Inv(g.weight(g.substrate))
	w := standing{field: 1, slope: descent * own}
	if descent != 0 {
		w.dSlope = cx.Scale(0.5, own*cx.Inv(descent))
	}
	for i := len(g.layers) - 1; i >= 0; i-- {
		l := &g.layers[i]
		h, u2 := l.Thickness, excess-(l.N2-1)
		// cosh(uh), sinh(uh)/u, and the latter's derivative.
		var cosh, sinh, dSinh complex128
		if z2 := cx.Scale(h*h, u2); cx.Norm(z2) < 1e-4 {
			cosh = 1 + z2*(1./2+z2*(1./24+z2*(1./720+z2*(1./40320))))
			sinh = cx.Scale(h, 1+z2*(1./6+z2*(1./120+z2*(1./5040+z2*(1./362880)))))
			dSinh = cx.Scale(h*h*h, 1./6+z2*(1./60+z2*(1./1680)))
			w.turning += h * h
		} else {
			u := cx.Sqrt(u2)
			z, perU := cx.Scale(h, u), cx.Inv(u)
			var echo complex128
			if real(z) < opaque {
				echo = cx.Exp(-z - z)
				w.turning += h * min(h, cx.Abs(perU))
			}
			cosh, sinh = cx.Scale(0.5, 1+echo), cx.Scale(0.5, (1-echo)*perU)
			dSinh = cx.Scale(0.5, (cx.Scale(h, cosh)-sinh)*perU*perU)
			w.exponent += z
		}
		weight := g.weight(l.N2)
		perWeight := cx.Inv(weight)
		across, back, dCosh := weight*sinh, u2*sinh*perWeight, cx.Scale(h/2, sinh)
		dAcross, dBack := weight*dSinh, (sinh+u2*dSinh)*perWeight
		w.field, w.slope, w.dField, w.dSlope =
			cosh*w.field+across*w.slope,
			cosh*w.slope+back*w.field,
			cosh*w.dField+across*w.dSlope+dCosh*w.field+dAcross*w.slope,
			cosh*w.dSlope+back*w.dField+dCosh*w.slope+dBack*w.field
		if size := cx.Taxicab(w.field) + cx.Taxicab(w.slope); size > 1e20 || size < 1e-20 {
			w.field, w.slope = cx.Scale(1/size, w.field), cx.Scale(1/size, w.slope)
			w.dField, w.dSlope = cx.Scale(1/size, w.dField), cx.Scale(1/size, w.dSlope)
			w.exponent += complex(math.Log(size), 0)
		}
	}
	return w
}

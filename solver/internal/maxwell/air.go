package maxwell

import (
	"math"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

func logOf(a fock.Scaled) complex128 { return log(a.Mantissa) + a.Exponent }

func log(z complex128) complex128 {
	if square := cx.Norm(z); square > 1e-280 && square < 1e280 {
		return complex(cx.Log(square)/2, math.Atan2(imag(z), real(z)))
	}
	return complex(math.Log(math.Hypot(real(z), imag(z))), math.Atan2(imag(z), real(z)))
}

// langer is Langer's uniform form of the spherical waves of order ka·s − ½ at one radius r: each is
// √c times a solution of Airy's equation in t, with dt/d(kr) = −1/c. Fock's theory is its limit at s = 1,
// where c = ν and t = 2ν²(s − 1).
type langer struct {
	t, c   complex128
	spread complex128 // d ln √c/d(kr)
	arc    complex128 // acosh(s)/√(s² − 1), so that dt/ds = kr·arc/c
}

// newLanger returns the form at s = 1 + e on a sphere of radius kr/k, whose ν is nu.
func newLanger(e complex128, kr, nu float64) langer {
	s, excess := 1+e, e*(2+e)
	// With ⅔t^(3/2) = kr·(s·acosh s − √(s² − 1)), gamma is that bracket over (s² − 1)^(3/2).
	var l langer
	var gamma complex128
	if cx.Norm(e) < 0.03*0.03 {
		perS := cx.Inv(s)
		p2 := excess * perS * perS
		var tail complex128 // (atanh p − p − p³/3)/p⁵
		for n := 29.; n >= 5; n -= 2 {
			tail = tail*p2 + complex(1/n, 0)
		}
		g := 1./3 + p2*tail
		gamma, l.spread, l.arc = g*perS*perS, tail*cx.Inv(g), (1+p2*g)*perS
	} else {
		root, perExcess := cx.Sqrt(e)*cx.Sqrt(2+e), cx.Inv(excess)
		l.arc = log(s+root) * cx.Inv(root)
		gamma = (s*l.arc - 1) * perExcess
		l.spread = (s*s - cx.Inv(3*gamma)) * perExcess
	}
	l.spread = cx.Scale(0.5/kr, l.spread)
	l.c = cx.Scale(nu, cx.Exp(cx.Scale(1./3, log(3*gamma))))
	l.t = l.c*l.c*excess + complex(1/(140*nu*nu*nu*nu), 0) // the shift is Olver's next term, DLMF 10.20.11
	return l
}

// airWave is the wave that leaves the surface, at one s.
type airWave struct {
	langer
	e     complex128
	w     airy.Value
	ratio complex128 // w′/w
}

func (p *problem) airWave(e complex128) airWave {
	a := airWave{langer: newLanger(e, p.ka, p.nu), e: e}
	a.w = airy.W(a.t)
	a.ratio = a.w.LogDerivative()
	return a
}

// u returns the wave's rate of decay with height, over k. On a flat earth it is √(s² − 1).
func (a *airWave) u() complex128 { return a.ratio*cx.Inv(a.c) - a.spread }

// du returns du/ds.
func (p *problem) du(a *airWave) complex128 {
	gap := a.t - a.ratio*a.ratio
	if size := cx.Norm(a.t); size > 1e9 && cx.Norm(gap) < 1e-10*size { // the difference is lost to rounding
		gap = cx.Inv(2*a.ratio) + cx.Inv(8*a.t*a.t)
	}
	perC := cx.Inv(a.c)
	du := cx.Scale(p.ka, gap*a.arc*perC*perC) - complex(12/(175*p.ka), 0) // the last is the spread's, at s = 1
	if s := 1 + a.e; cx.Norm(s) > 1e-12 {
		du -= a.ratio * perC * (1./3 - cx.Scale(2*p.ka, a.spread)) * cx.Inv(s)
	}
	return du
}

// q returns Fock's q for ground whose wave has the given slope, iΔ.
func (a *airWave) q(slope complex128) complex128 { return a.c * (a.spread - slope) }

// climb returns the fall in t from the surface to height kh/k, and the factor that goes with it: the change
// in √c, and the (1 + h/a)⁻² by which a radial dipole's field is weaker.
func (p *problem) climb(a *airWave, kh float64) (y, factor complex128) {
	rise := kh / p.ka
	r := 1 + rise
	if rise < 1e-5 { // the difference of the two t would be lost to rounding
		change := cx.Scale(kh, a.spread)
		return cx.Scale(kh, (1-change)*cx.Inv(a.c)), cx.Scale(1/(r*r), 1+change)
	}
	up := newLanger(cx.Scale(1/r, a.e-complex(rise, 0)), p.ka*r, p.nu*math.Cbrt(r))
	return a.t - up.t, cx.Scale(1/(r*r), cx.Sqrt(up.c*cx.Inv(a.c)))
}

// gain returns solution(t − y)/solution(t), given the latter.
func gain(solution func(complex128) airy.Value, t complex128, ground airy.Value, y complex128) fock.Scaled {
	up := solution(t - y)
	return fock.Scaled{Mantissa: up.F * cx.Inv(ground.F), Exponent: up.Growth(ground, -y)}
}

// upward returns the height gain of the wave that leaves the surface.
func (p *problem) upward(a *airWave, kh float64) fock.Scaled {
	if kh == 0 {
		return fock.Scaled{Mantissa: 1}
	}
	y, factor := p.climb(a, kh)
	return gain(airy.W, a.t, a.w, y).By(factor)
}

// meeting returns the height gain of the wave that meets the ground's own, whose slope is iΔ.
func (p *problem) meeting(a *airWave, slope complex128, kh float64) fock.Scaled {
	if kh == 0 {
		return fock.Scaled{Mantissa: 1}
	}
	y, factor := p.climb(a, kh)
	q := a.q(slope)
	if cx.Norm(y)*(cx.Taxicab(a.t)+cx.Taxicab(y)) < 4 {
		f, _ := airy.Shift(1, q, a.t, -y)
		return fock.Scaled{Mantissa: f * factor}
	}
	// It is a direct and a reflected wave. The second solution is the one that is small where w is large.
	second := airy.Ai
	if real(a.t) < 0 || imag(a.t) < -math.Sqrt(3)*real(a.t) {
		second = airy.Incoming
	}
	v := second(a.t)
	other := v.LogDerivative()
	direct := gain(second, a.t, v, y).By(a.ratio - q)
	reflected := gain(airy.W, a.t, a.w, y).By(q - other)
	return direct.Plus(reflected).By(factor * cx.Inv(a.ratio-other))
}

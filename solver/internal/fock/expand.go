package fock

import (
	"math"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// The series come from expanding G(t) = f(y1)·f(y2)/(w′/w − q) in u = 1/√t and transforming term by term:
//
//	G = Σ b_n u^(n+1)  gives  W = Σ b_n √π (x/i)^(n/2) / Γ((n+1)/2).
//
// That converges always, but cancels once x|q|² is large. Then the pole near √t = q is divided out first,
// and its own transform, the flat-earth function, is added back whole. Everything here is in units in which
// the octave ends at x = 1, so nothing overflows.

// The most terms that any octave needs.
const (
	maxOrders  = 36  // of curvature, x^(3/2) each
	maxPowers  = 128 // of √x
	maxInverse = 40  // of 1/x
)

// curvature holds c_n in w′/w = Σ c_n t^((1−3n)/2), from (w′/w)′ = t − (w′/w)².
var curvature = func() (c [maxOrders + 2]float64) {
	c[0] = 1
	for n := 1; n < len(c); n++ {
		sum := c[n-1] * float64(4-3*n) / 2
		for j := 1; j < n; j++ {
			sum += c[j] * c[n-j]
		}
		c[n] = -sum / 2
	}
	return c
}()

// transforms holds √π·i^(−n/2)/Γ((n+1)/2), and inverseTransforms the same for n = −2, −4, …; it is zero for
// odd negative n.
var transforms, inverseTransforms = func() (up [maxPowers]complex128, down [maxInverse]complex128) {
	up[0], up[1] = 1, rootPiOverI
	for n := 2; n < len(up); n++ {
		up[n] = cx.Scale(2/float64(n-1), cx.MinusI(up[n-2]))
	}
	last := up[0]
	for k := range down {
		last = cx.Scale(float64(k)+0.5, cx.MinusI(last))
		down[k] = last
	}
	return up, down
}()

// expansion is the work of building one octave's series.
type expansion struct {
	q         complex128
	unit      float64 // √hi
	steepness float64 // (y1 + y2)²/4x at the octave's start
	orders    int
	c         [maxOrders + 1]float64
	// b[origin+n] is the coefficient of u^(n+1), for n from −2·below to last.
	b           [origin + maxPowers]complex128
	below, last int
}

const origin = 2 * maxInverse

// expand sets s to the series for the octave that ends at hi, unless the antennas are too high for one.
func (p *problem) expand(s *series, hi float64) (ok bool) {
	heights := p.y1 + p.y2
	e := expansion{unit: math.Sqrt(hi), steepness: heights * heights / (2 * hi)}
	if heights > 1 || e.steepness > 3 {
		return false
	}
	e.q = cx.Scale(e.unit, p.q)
	e.chooseOrders()
	size := cx.Norm(e.q) // x|q|² at hi
	if size <= 3 || cx.Norm(p.q) < 2.2*2.2 {
		e.expandWhole()
		e.raise(p, e.heightTerms(size))
		e.transform(s, PowerSeries)
		return true
	}
	inverse, far := e.asymptoticTerms(size / 2)
	if !far && cx.Abs(p.q)*heights > 7 {
		return false
	}
	pole := e.expandWithoutPole()
	if far {
		e.raise(p, min(e.heightTerms(0), inverse))
		e.below = inverse
		e.divideDownward(pole, -2*inverse)
		e.transform(s, AsymptoticSeries)
		p.addTrappedWave(s, hi)
		return true
	}
	e.raise(p, e.heightTerms(size))
	// Below u¹ divide upward, and above it downward: then neither magnifies rounding. What the two
	// leave between them is the strength of the pole.
	for n := origin - 2*e.below + 1; n <= origin; n++ {
		e.b[n] += pole * e.b[n-1]
	}
	strength := e.b[origin]
	e.divideDownward(pole, 0)
	e.transform(s, CurvatureSeries)
	s.strength, s.pole = strength-e.b[origin], pole*(rootPiOverI/math.SqrtPi)
	return true
}

// chooseOrders keeps orders of curvature until the next is below tolerance.
func (e *expansion) chooseOrders() {
	cube := e.unit * e.unit * e.unit
	power := 1.0
	for n := 0; ; n++ {
		e.c[n], e.orders = curvature[n]*power, n
		power *= cube
		next := curvature[n+1] * power * float64(4*n+4)
		if e.steepness > 0 { // height differentiates in x, which magnifies the high powers
			next *= 1 + e.steepness*float64(n+1)*(6+e.steepness*float64(6*n+6))
		}
		if n == maxOrders || next*next*cx.Norm(transforms[3*n+1]) < tolerance*tolerance {
			return
		}
	}
}

// heightRatio bounds the ratio of the k-th power of t in f(y1)·f(y2) to the one before, once transformed,
// if no pole beyond |t| = p counts.
func (e *expansion) heightRatio(k int, p float64) float64 {
	return 4 * e.steepness * max(float64(k+2), p/2) / float64(2*k*(2*k-1))
}

func (e *expansion) heightTerms(p float64) int {
	k := 0
	for size := e.heightRatio(1, p); size > tolerance && k < maxInverse; size *= e.heightRatio(k+1, p) {
		k++
	}
	return k
}

// asymptoticTerms returns how many powers of 1/x bring the pole's asymptotic series to tolerance where
// x|q|² = p, and whether any number does.
func (e *expansion) asymptoticTerms(p float64) (int, bool) {
	if p < 30 {
		return 0, false
	}
	size, height := 1.0, 1.0
	for k := 1; k <= maxInverse; k++ {
		height *= e.heightRatio(k, 0)
		if size = size*(float64(k)+0.5)/p + height; size < tolerance {
			return k, true
		}
	}
	return 0, false
}

// expandWhole expands 1/(w′/w − q), which is Bremmer's series.
func (e *expansion) expandWhole() {
	b := e.b[origin:]
	b[0] = 1
	small := 0
	var sums [3]complex128 // for this power and its two neighbours, which share their coefficients
	for n, place := 1, 1; ; n, place = n+1, place+1 {
		if place == 3 {
			var first, second, third complex128
			for j := min(n/3, e.orders); j > 0; j-- {
				c, earlier := e.c[j], (*[3]complex128)(b[n-3*j:])
				first, second, third = first+cx.Scale(c, earlier[0]), second+cx.Scale(c, earlier[1]), third+cx.Scale(c, earlier[2])
			}
			sums, place = [3]complex128{first, second, third}, 0
		}
		b[n] = e.q*b[n-1] - sums[place]
		size := cx.Norm(b[n]) * cx.Norm(transforms[n])
		if e.steepness > 0 {
			magnified := 1 + e.steepness*float64(n)*(2+e.steepness*float64(n))
			size *= magnified * magnified
		}
		if small++; size > tolerance*tolerance {
			small = 0
		}
		if small >= 3 && n >= 3*e.orders || n == maxPowers-1 {
			e.last = n
			return
		}
	}
}

// expandWithoutPole finds the pole s near q and expands (1 − su)/(w′/w − q).
func (e *expansion) expandWithoutPole() (pole complex128) {
	// w′/w − q = (1 − su)(1 + Σ e_n u^n)/u. Dividing from the top gives e_(3j−1) = (e_3j − c_j)/s, and
	// e_(n−1) = e_n/s otherwise. The s that leaves no remainder has s − q = e_1.
	var thirds [maxOrders + 1]complex128 // e_3j
	var e1, e2 complex128
	pole = e.q - cx.Scale(e.c[1], cx.Inv(e.q*e.q))
	for range 60 {
		u := cx.Inv(pole)
		u3 := u * u * u
		var slope complex128
		for j := e.orders; j > 1; j-- {
			thirds[j-1] = (thirds[j] - complex(e.c[j], 0)) * u3
			slope = slope*u3 + thirds[j-1]
		}
		e2 = (thirds[1] - complex(e.c[1], 0)) * u
		e1 = e2 * u
		step := (e.q + e1 - pole) * cx.Inv(1+2*e1*u+3*slope*u3)
		if pole += step; cx.Norm(step) < 1e-28*cx.Norm(pole) {
			break
		}
	}
	// The e_n come in threes, e_3j·(1, s, s²), so the division needs b only in the matching sums.
	var grouped [maxPowers]complex128
	b := e.b[origin:]
	b[0], grouped[0] = 1, 1
	e.last = 3*e.orders + 2
	previous, earlier := b[0], complex(0, 0)
	for n := 0; n <= e.last; n += 3 {
		var first, second, third complex128
		for j := min(n/3, e.orders-1); j > 0; j-- {
			c, g := thirds[j], (*[3]complex128)(grouped[n-3*j:])
			first, second, third = first+c*g[0], second+c*g[1], third+c*g[2]
		}
		for i, sum := range [...]complex128{first, second, third} {
			if n+i > 0 {
				next := -(e2*earlier + sum + e1*previous)
				b[n+i], grouped[n+i] = next, next+pole*(previous+pole*earlier)
				previous, earlier = next, previous
			}
		}
	}
	return pole
}

// divideDownward divides by 1 − su from the highest power down to the lowest given.
func (e *expansion) divideDownward(pole complex128, lowest int) {
	u := cx.Inv(pole)
	var quotient complex128
	for n := origin + e.last; n >= origin+lowest; n-- {
		e.b[n], quotient = quotient, (quotient-e.b[n])*u
	}
}

// raise multiplies the expansion by f(y1)·f(y2), as far as t^terms.
func (e *expansion) raise(p *problem, terms int) {
	if p.y2 == 0 {
		return
	}
	var lower, upper, product [maxInverse + 1]complex128
	e.heightSeries(upper[:terms+1], p.y2)
	if p.y1 == p.y2 {
		lower = upper
	} else {
		e.heightSeries(lower[:terms+1], p.y1)
	}
	for k := range terms + 1 {
		for j := range k + 1 {
			product[k] += lower[j] * upper[k-j]
		}
	}
	e.below = terms
	for n := origin - 2*terms; n <= origin+e.last; n++ {
		var sum complex128
		for k := min(terms, (origin+e.last-n)/2); k >= 0; k-- {
			sum += product[k] * e.b[n+2*k]
		}
		e.b[n] = sum
	}
}

// heightSeries sets powers[k] to the coefficient of t^k in f(y).
func (e *expansion) heightSeries(powers []complex128, y float64) {
	// cos[j] and sin[j] are the terms in y^(2k+3j) and y^(2k+3j+1) of the even and odd solutions.
	const orders = 9 // enough for y ≤ 1
	var cos, sin [orders]float64
	cube := y * y * y
	y /= e.unit
	for k := range powers {
		var even, odd, c, s float64
		for j := range orders {
			if n := float64(2*k + 3*j); n == 0 {
				c, s = 1, y
			} else {
				c, s = (y*y*cos[j]-cube*c)/(n*(n-1)), (y*y*sin[j]-cube*s)/(n*(n+1))
			}
			cos[j], sin[j] = c, s
			even, odd = even+c, odd+s
			if math.Abs(c) < 1e-17*even {
				break
			}
		}
		powers[k] = complex(even, 0) - cx.Scale(odd, e.q)
	}
}

// transform sets s to the expansion's transform.
func (e *expansion) transform(s *series, algorithm Algorithm) {
	*s = series{
		perX: 1 / (e.unit * e.unit), algorithm: algorithm,
		powers: slices.Grow(s.powers[:0], e.last/2+1), inverse: slices.Grow(s.inverse[:0], e.below),
	}
	for n := 0; n <= e.last; n += 2 {
		s.powers = append(s.powers, evenOdd{e.b[origin+n] * transforms[n], e.b[origin+n+1] * transforms[n+1]})
	}
	for k := range e.below {
		s.inverse = append(s.inverse, e.b[origin-2*k-2]*inverseTransforms[k])
	}
}

// addTrappedWave gives an asymptotic series the exponential that it lacks on inductive ground.
func (p *problem) addTrappedWave(s *series, hi float64) {
	if real(p.q) <= -imag(p.q) || imag(p.q*p.q)*hi/2 < -120 {
		return
	}
	r := asymptoticRoot(p.q)
	s.pole = cx.Scale(hi, cx.MinusI(r.T))
	s.strength = cx.Scale(math.Sqrt(hi), rootPiOverI*cx.Inv(r.Gap))
	trapped := func(t complex128) airy.Value { return airy.OneWave(cx.Sqrt(t)) }
	for _, y := range [...]float64{p.y1, p.y2} {
		if y > 0 {
			gain := rise(trapped, r.T, trapped(r.T), y)
			s.strength *= gain.Mantissa * cx.Exp(gain.Exponent)
		}
	}
}

// Bremmer returns the first n coefficients of W as a power series in √x (Eq. B9), for n up to 100.
func Bremmer(q complex128, n int) []complex128 {
	e := expansion{q: q, orders: maxOrders, c: [maxOrders + 1]float64(curvature[:])}
	e.expandWhole()
	coefficients := make([]complex128, n)
	for i := range coefficients {
		coefficients[i] = e.b[origin+i] * transforms[i]
	}
	return coefficients
}

// Package cx holds the arithmetic, mostly complex, of the solver's inner loops. It is several times quicker than
// math/cmplx because it assumes finite arguments whose squares neither overflow nor underflow.
package cx

import (
	"math"
	"math/cmplx"
)

// Norm returns |z|².
func Norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// Abs returns |z|.
func Abs(z complex128) float64 { return math.Sqrt(Norm(z)) }

// Taxicab returns |Re z| + |Im z|, a size between |z| and √2|z| that needs no squares.
func Taxicab(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

// Scale returns a·z.
func Scale(a float64, z complex128) complex128 { return complex(a*real(z), a*imag(z)) }

// Inv returns 1/z.
func Inv(z complex128) complex128 {
	r := 1 / Norm(z)
	return complex(real(z)*r, -imag(z)*r)
}

// MinusI returns −iz.
func MinusI(z complex128) complex128 { return complex(imag(z), -real(z)) }

// Sqrt returns the principal square root.
func Sqrt(z complex128) complex128 {
	if z == 0 {
		return 0
	}
	big := math.Sqrt((Abs(z) + math.Abs(real(z))) / 2)
	if real(z) >= 0 {
		return complex(big, imag(z)/(2*big))
	}
	return complex(math.Abs(imag(z))/(2*big), math.Copysign(big, imag(z)))
}

// steps is how many table entries cover one doubling, and one turn.
const steps = 256

var (
	doubling [steps]uint64                                 // the bits of 2^(j/steps)
	turn     [steps]complex128                             // exp(2πij/steps)
	logs     [steps]struct{ middle, inverse, log float64 } // of equal steps from 1 to 2
)

func init() {
	for j := range steps {
		doubling[j] = math.Float64bits(math.Exp2(float64(j) / steps))
		middle := 1 + (float64(j)+0.5)/steps
		logs[j].middle, logs[j].inverse, logs[j].log = middle, 1/middle, math.Log(middle)
	}
	for j := range steps / 4 {
		z := cmplx.Rect(1, 2*math.Pi*float64(j)/steps)
		for quarter := range 4 {
			turn[j+quarter*steps/4] = z
			z = -MinusI(z)
		}
	}
}

// Log returns ln a, for a finite a above 1e-300, to a few roundings of the larger of 1 and the result.
func Log(a float64) float64 {
	const one, fraction = 1023 << 52, 1<<52 - 1
	bits := math.Float64bits(a)
	near := &logs[bits>>44%steps]
	u := (math.Float64frombits(bits&fraction|one) - near.middle) * near.inverse
	u2 := u * u
	return float64(int(bits>>52)-1023)*math.Ln2 + near.log + (u + u2*(-1./2+u*(1./3)+u2*(-1./4+u*(1./5))))
}

// Exp returns e^z, to within a few roundings.
func Exp(z complex128) complex128 {
	if !IsTame(z) {
		return cmplx.Exp(z)
	}
	return Scale(Growth(real(z)), Turn(Reduce(imag(z))))
}

// IsTame reports whether the parts of Exp serve for z. A loop that calls them itself has them inlined.
func IsTame(z complex128) bool { return real(z)*real(z) < 700*700 && imag(z)*imag(z) < 1e5*1e5 }

// Each step of the tables is split so that its head times a whole number is exact. Adding shift rounds to a
// whole number, which is then the low bits of the sum.
const (
	shift     = 3 << 51
	ln2Head   = 0x1.62e42fep-1
	twoPiHead = 0x1.921fb54p+2
)

// Growth returns e^a.
func Growth(a float64) float64 {
	m := a*(steps/math.Ln2) + shift
	bits := math.Float64bits(m)
	m -= shift
	a = a - m*(ln2Head/steps) - m*((math.Ln2-ln2Head)/steps)
	return math.Float64frombits(doubling[bits%steps]+bits/steps<<52) * (1 + (a + a*a*(1./2+a*(1./6+a*(1./24)))))
}

// Reduce splits an angle into a tabulated turn and a small rest.
func Reduce(angle float64) (coarse complex128, rest float64) {
	n := angle*(steps/(2*math.Pi)) + shift
	coarse = turn[math.Float64bits(n)%steps]
	n -= shift
	return coarse, angle - n*(twoPiHead/steps) - n*((2*math.Pi-twoPiHead)/steps)
}

// Turn returns coarse·e^(i·rest).
func Turn(coarse complex128, rest float64) complex128 {
	square := rest * rest
	return coarse * complex(1+square*(-1./2+square*(1./24+square*(-1./720))), rest+rest*square*(-1./6+square*(1./120)))
}

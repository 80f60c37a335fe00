// Package airy computes the solutions of Airy's equation w″ = t·w over the whole complex plane, with their
// exponential growth kept apart so that they never overflow.
package airy

import (
	"math"

	"groundwave/solver/internal/cx"
)

// Third is exp(−2πi/3).
const Third = complex(-0.5, -0.8660254037844386467637231707529362)

// Value is a solution, F·exp(⅔S³), and its derivative, D·exp(⅔S³). S is a square root of the argument,
// or 0 near the origin.
type Value struct{ F, D, S complex128 }

// W returns Ai(t·exp(−2πi/3)), which is Fock's w(t) up to a constant: the wave that travels upward.
func W(t complex128) Value { return turned(t, Third) }

// Incoming returns Ai(t·exp(2πi/3)), the wave that travels downward.
func Incoming(t complex128) Value { return turned(t, Third*Third) }

func turned(t, turn complex128) Value {
	v := Ai(t * turn)
	return Value{v.F, v.D * turn, v.S * turn}
}

// Ai returns the Airy function of the first kind.
func Ai(z complex128) Value {
	if cx.Norm(z) >= tableRadius*tableRadius {
		return farOut(z)
	}
	return fromTable(z)
}

// LogDerivative returns the derivative over the function.
func (v Value) LogDerivative() complex128 { return v.D * cx.Inv(v.F) }

// Growth returns ⅔(v.S³ − from.S³), given how far v's argument lies from the other's. It keeps its
// accuracy when the two cubes are huge and nearly equal.
func (v Value) Growth(from Value, step complex128) complex128 {
	a, b := v.S, from.S
	difference := a - b
	if cx.Norm(difference) < cx.Norm(a+b) {
		difference = step * cx.Inv(a+b)
	}
	return cx.Scale(2./3, difference*(a*a+a*b+b*b))
}

// u and v are the coefficients of the asymptotic series of Ai and Ai′ (DLMF 9.7.2).
var u, v = func() (u, v [28]float64) {
	u[0], v[0] = 1, 1
	for i := 1; i < len(u); i++ {
		k := float64(i)
		u[i] = u[i-1] * (6*k - 5) * (6*k - 3) * (6*k - 1) / ((2*k - 1) * 216 * k)
		v[i] = u[i] * (6*k + 1) / (1 - 6*k)
	}
	return u, v
}()

// series sums Σ u_k/ξ^k and Σ v_k/ξ^k, even and odd terms apart, for |ξ| above 18.
func series(xi complex128) (uEven, uOdd, vEven, vOdd complex128) {
	r := cx.Inv(xi)
	r2 := r * r
	power := complex(1, 0)
	for k := 0; k < len(u) && cx.Norm(power)*u[k]*u[k] > 1e-32; k += 2 {
		uEven += cx.Scale(u[k], power)
		uOdd += cx.Scale(u[k+1], power)
		vEven += cx.Scale(v[k], power)
		vOdd += cx.Scale(v[k+1], power)
		power *= r2
	}
	return uEven, uOdd * r, vEven, vOdd * r
}

// farOut sums DLMF 9.7.5 and 9.7.6, with the second exponential that appears past |arg z| = 2π/3.
func farOut(z complex128) Value {
	root := cx.Sqrt(z)
	xi := cx.Scale(2./3, z*root)
	uEven, uOdd, vEven, vOdd := series(xi)
	f, d := uEven-uOdd, vOdd-vEven
	if real(xi) > -20 && math.Abs(imag(root)) > math.Sqrt(3)*real(root) {
		second := complex(0, math.Copysign(1, imag(root))) * cx.Exp(xi+xi)
		f += second * (uEven + uOdd)
		d += second * (vEven + vOdd)
	}
	size := cx.Scale(0.5/math.SqrtPi, cx.Inv(cx.Sqrt(root)))
	return Value{f * size, d * root * size, -root}
}

// OneWave returns the solution that is the single exponential exp(⅔s³)/√s far out, at t = s². It needs
// |s| above 3 and Re s above 0.
func OneWave(s complex128) Value {
	uEven, uOdd, vEven, vOdd := series(cx.Scale(2./3, s*s*s))
	size := cx.Inv(cx.Sqrt(s))
	return Value{(uEven + uOdd) * size, (vEven + vOdd) * s * size, s}
}

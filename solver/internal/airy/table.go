package airy

import (
	"math"
	"math/cmplx"
	"sync/atomic"

	"groundwave/solver/internal/cx"
)

// Inside tableRadius, Ai is a Taylor series about the nearest node of a square grid. Outside, the
// asymptotic series is good to 1e-15.
const (
	tableRadius = 9.2
	perUnit     = 4  // nodes
	reach       = 38 // nodes from the origin to the grid's edge
)

type node struct{ f, d complex128 }

// rows hold the upper half-plane. Each is made when first needed; most roots need only the lowest few.
var rows [reach + 1]atomic.Pointer[[2*reach + 1]node]

func gridPoint(row, column int) complex128 {
	return complex(float64(column-reach)/perUnit, float64(row)/perUnit)
}

// tableRow returns one row of nodes. Errors stay small only along a way on which Ai does not decay:
// leftward along the real axis, and then upward.
func tableRow(row int) *[2*reach + 1]node {
	if nodes := rows[row].Load(); nodes != nil {
		return nodes
	}
	nodes := new([2*reach + 1]node)
	if row == 0 {
		edge := farOut(gridPoint(0, 2*reach))
		growth := cmplx.Exp(edge.Growth(Value{}, 0))
		nodes[2*reach] = node{edge.F * growth, edge.D * growth}
		for column := 2 * reach; column > 0; column-- {
			nodes[column-1] = nodes[column].shifted(gridPoint(0, column), -1./perUnit)
		}
	} else {
		for column, below := range tableRow(row - 1) {
			nodes[column] = below.shifted(gridPoint(row-1, column), 1i/perUnit)
		}
	}
	rows[row].Store(nodes)
	return nodes
}

func fromTable(z complex128) Value {
	re, im := real(z), math.Abs(imag(z))
	if re != re || im != im {
		return Value{F: z, D: z}
	}
	row, column := int(im*perUnit+0.5), int(re*perUnit+reach+0.5)
	from := gridPoint(row, column)
	n := tableRow(row)[column].shifted(from, complex(re, im)-from)
	if imag(z) < 0 {
		return Value{F: cmplx.Conj(n.f), D: cmplx.Conj(n.d)}
	}
	return Value{F: n.f, D: n.d}
}

// reciprocals[k] is 1/(k(k−1)).
var reciprocals = func() (r [64]float64) {
	for k := 2; k < len(r); k++ {
		r[k] = 1 / float64(k*(k-1))
	}
	return r
}()

// Shift returns the value and derivative at z + h of the solution that has value f and derivative d at z.
// It sums the Taylor series, so |h|·√|z| and |h| should be at most about 2.
func Shift(f, d, z, h complex128) (value, derivative complex128) {
	// With a_k the coefficient of h^k, the terms are a_k·h^(k−1): k(k−1)a_k = z·a_(k−2) + a_(k−3).
	h2 := h * h
	zh2, h3 := z*h2, h2*h
	a, b, c := d, cx.Scale(0.5, z*h*f), cx.Scale(1./6, zh2*d+h2*f)
	sum := a + b + c
	derivative = a + b + b + cx.Scale(3, c)
	small := 1e-33 * (cx.Norm(f) + cx.Norm(d))
	for k := 4; k+1 < len(reciprocals) && cx.Norm(b)+cx.Norm(c)+cx.Norm(a*h3) > small; k += 2 {
		a, b, c = c, cx.Scale(reciprocals[k], zh2*b+h3*a), cx.Scale(reciprocals[k+1], zh2*c+h3*b)
		sum += b + c
		derivative += cx.Scale(float64(k), b+c) + c
	}
	return f + h*sum, derivative
}

func (n node) shifted(z, h complex128) node {
	f, d := Shift(n.f, n.d, z, h)
	return node{f, d}
}

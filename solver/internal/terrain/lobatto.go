package terrain

import (
	"math"
	"sync"
)

// order is the degree of the polynomial on each element.
const order = 10

// rule is the Gauss–Lobatto rule on [0, 1], and the integrals of its Lagrange polynomials φ.
type rule struct {
	nodes, weights [order + 1]float64
	barycentric    [order + 1]float64
	stiffness      [order + 1][order + 1]float64 // ∫ φi′ φj′
	drift          [order + 1][order + 1]float64 // ∫ φi φj′ − φi′ φj
}

var lobatto = sync.OnceValue(func() *rule {
	r := new(rule)
	for i := range r.nodes {
		x := -math.Cos(math.Pi * float64(i) / order)
		var p float64
		for range 20 { // Newton's method on (1 − x²)·P′(x)
			var lower float64
			p, lower = legendre(x)
			x -= (x*p - lower) / ((order + 1) * p)
		}
		r.nodes[i], r.weights[i], r.barycentric[i] = (x+1)/2, 1/(order*(order+1)*p*p), 1/p
	}
	var slope [order + 1][order + 1]float64 // of φj at node i
	for i := range slope {
		for j := range slope {
			if i != j {
				slope[i][j] = r.barycentric[j] / r.barycentric[i] / (r.nodes[i] - r.nodes[j])
				slope[i][i] -= slope[i][j]
			}
		}
	}
	for i := range slope {
		for j := range slope {
			r.drift[i][j] = r.weights[i]*slope[i][j] - r.weights[j]*slope[j][i]
			for k, weight := range r.weights {
				r.stiffness[i][j] += weight * slope[k][i] * slope[k][j]
			}
		}
	}
	return r
})

// legendre returns Legendre's polynomial of the elements' order, and the one before.
func legendre(x float64) (p, lower float64) {
	p, lower = x, 1
	for n := 2.0; n <= order; n++ {
		p, lower = ((2*n-1)*x*p-(n-1)*lower)/n, p
	}
	return p, lower
}

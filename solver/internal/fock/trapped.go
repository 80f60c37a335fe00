package fock

import (
	"groundwave/solver/internal/cx"
)

// gapSeries holds g_n in t − q² = Σ g_n q^(−1−3n), the series of Eq. B6 carried on. It follows from
// dt/dq = 1/(t − q²).
var gapSeries = func() (g [24]float64) {
	g[0] = 0.5
	for n := 1; n < len(g); n++ {
		for j := range n {
			g[n] += float64(1+3*j) * g[j] * g[n-1-j] / 2
		}
	}
	return g
}()

// isolatedRoot returns the trapped root if it is so far from the string that the exponential term of
// Eq. B6 is below rounding.
func isolatedRoot(q complex128) (Root, bool) {
	if real(q) <= 0 || real(q*q*q)*4/3 < 42+1.5*cx.Log(cx.Norm(q)) {
		return Root{}, false
	}
	return asymptoticRoot(q), true
}

// asymptoticRoot sums Eq. B6 without its exponential term.
func asymptoticRoot(q complex128) Root {
	r := cx.Inv(q)
	r3 := r * r * r
	gap := complex(0, 0)
	power := complex(1, 0)
	for _, g := range &gapSeries {
		if g*g*cx.Norm(power) < 1e-33 {
			break
		}
		gap += cx.Scale(g, power)
		power *= r3
	}
	gap *= r
	return Root{T: q*q + gap, Q: q, Gap: gap, Trapped: true}
}

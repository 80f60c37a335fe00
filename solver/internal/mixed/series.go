package mixed

import (
	"math"

	"groundwave/solver/internal/cx"
)

// neighbours is the number of poles on each side that a series leaves out.
const neighbours = 2

// series is the admittance of the poles far from one pole, as Taylor's series in the offset over radius.
type series struct {
	perRadius float64 // 1 over the distance to the nearest of them
	terms     [28]complex128
}

// expand returns the series about pole k.
func (b *basis) expand(k int) (s series) {
	isFar := func(j int) bool { return j < k-neighbours || j > k+neighbours }
	for j, pole := range b.poles {
		if isFar(j) {
			s.perRadius = max(s.perRadius, 1/cx.Abs(b.poles[k]-pole))
		}
	}
	for j, pole := range b.poles {
		if !isFar(j) {
			continue
		}
		c := cx.Inv(b.poles[k] - pole)
		term, ratio := b.weights[j]*c, cx.Scale(-1/s.perRadius, c)
		least := 1e-36 * cx.Norm(term)
		for n := 0; n < len(s.terms) && cx.Norm(term) > least; n++ {
			s.terms[n] += term
			term *= ratio
		}
	}
	return s
}

// others returns the admittance of every pole but k at an offset from k, its derivative, and half its second.
func (b *basis) others(k int, offset complex128) (sum, slope, half complex128) {
	from, to := 0, len(b.poles)
	if b.series != nil {
		s := &b.series[k]
		z := cx.Scale(s.perRadius, offset)
		if size := cx.Norm(z); size < 0.1 {
			// Enough terms for 14 digits, and for the derivatives.
			halvings := 1023 - int(math.Float64bits(size)>>52)
			for n := min(2+92/(halvings-1), len(s.terms)-1); n >= 0; n-- {
				sum, slope, half = sum*z+s.terms[n], slope*z+sum, half*z+slope
			}
			slope, half = cx.Scale(s.perRadius, slope), cx.Scale(s.perRadius*s.perRadius, half)
			from, to = max(k-neighbours, 0), min(k+neighbours+1, to)
		}
	}
	for j := from; j < to; j++ {
		if j != k {
			c := cx.Inv(b.poles[k] - b.poles[j] + offset)
			term := b.weights[j] * c
			sum, term = sum+term, term*c
			slope, half = slope-term, half+term*c
		}
	}
	return sum, slope, half
}

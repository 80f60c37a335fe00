package terrain

import (
	"cmp"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"groundwave/solver/internal/cx"
)

// stages is the degree of the denominator in the Padé approximant of exp that makes a step. The numerator's is
// one less, so a wave too quick for the step is damped. A wave that turns by 5 radians is right to 1e-6.
const stages = 8

// stage is the factor (1 − τ/zero)/(1 − τ/pole) of the approximant, as keep + (1 − keep)/(1 − τ/pole).
type stage struct{ pole, keep complex128 }

var pade = sync.OnceValue(func() (list [stages]stage) {
	poles, zeros := padeRoots(stages, stages-1), padeRoots(stages-1, stages)
	for i, root := range poles {
		list[i].pole = -root
		if i > 0 {
			list[i].keep = -root / zeros[i-1]
		}
	}
	return list
})

// padeRoots returns the zeros of the (m, n) Padé approximant of exp. A pole and the zero opposite come in
// the same order, so that no stage is large.
func padeRoots(m, n int) []complex128 {
	coefficients := []float64{1}
	for j := range m {
		coefficients = append(coefficients, coefficients[j]*float64(m-j)/float64((m+n-j)*(j+1)))
	}
	companion := mat.NewDense(m, m, nil)
	for j := range m {
		companion.Set(0, j, -coefficients[m-1-j]/coefficients[m])
		if j > 0 {
			companion.Set(j, j-1, 1)
		}
	}
	var eigen mat.Eigen
	eigen.Factorize(companion, mat.EigenNone)
	roots := eigen.Values(nil)
	slices.SortFunc(roots, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(real(a), real(b)), cmp.Compare(imag(a), imag(b)))
	})
	return roots
}

// block is one element's part of a matrix, or of its factors.
type block [order + 1][order + 1]complex128

// stepper multiplies a field by exp(−i·stride·(T − β²)), where T is the operator of one facet.
type stepper struct {
	contour *contour
	facet   *Facet
	stride  float64
	factors [stages][]block
	scratch []complex128
}

// shift returns the t at which a stage has its pole.
func (s *stepper) shift(at stage) complex128 { return cx.Scale(1/s.stride, 1i*at.pole) }

// prepare factors T − β² − shift for each stage, from the top of the contour down.
func (s *stepper) prepare(c *contour, facet *Facet, stride float64) {
	if s.facet == facet && s.stride == stride {
		return
	}
	if s.contour == nil {
		for i := range s.factors {
			s.factors[i] = make([]block, len(c.elements))
		}
		s.contour, s.scratch = c, make([]complex128, len(c.mass))
	}
	s.facet, s.stride = facet, stride
	rule, list := lobatto(), pade()
	var above [stages]complex128 // what the elements above add to the top node
	for i := range above {
		above[i] = 1e100 // the field is 0 at the end of the contour
	}
	for e := len(c.elements) - 1; e >= 0; e-- {
		element := &c.elements[e]
		var common block
		bend := -cx.Inv(element.size)
		for i := range common {
			for j := range common {
				common[i][j] = cx.Scale(rule.stiffness[i][j], bend) + complex(0, facet.Slope*rule.drift[i][j])
			}
			common[i][i] += cx.Scale(rule.weights[i], element.size) * (c.levels[e*order+i] - complex(facet.Slope*facet.Slope, 0))
		}
		if e == 0 {
			common[0][0] += facet.Q
		}
		for n, at := range list {
			b := &s.factors[n][e]
			*b = common
			shift := s.shift(at) * element.size
			for i, weight := range rule.weights {
				b[i][i] -= cx.Scale(weight, shift)
			}
			b[order][order] += above[n]
			b.factor()
			above[n] = b[0][0]
		}
	}
}

// factor eliminates every node but the lowest, and leaves the inverses of their pivots on the diagonal.
func (b *block) factor() {
	for k := order; k > 0; k-- {
		pivot := &b[k]
		inverse := cx.Inv(pivot[k])
		pivot[k] = inverse
		for i := range k {
			row := &b[i]
			multiple := row[k] * inverse
			row[k] = multiple
			for j := range k {
				row[j] -= multiple * pivot[j]
			}
		}
	}
}

// step advances u by one stride.
func (s *stepper) step(u []complex128) {
	v := s.scratch
	for n, at := range pade() {
		for i, mass := range s.contour.mass {
			v[i] = mass * u[i]
		}
		solve(s.factors[n], v)
		gain := (at.keep - 1) * s.shift(at)
		for i := range u {
			u[i] = at.keep*u[i] + gain*v[i]
		}
	}
}

// solve divides v by the matrix whose factors are given.
func solve(factors []block, v []complex128) {
	for e := len(factors) - 1; e >= 0; e-- {
		b, local := &factors[e], (*[order + 1]complex128)(v[e*order:])
		for i := order - 1; i >= 0; i-- {
			sum, row := local[i], &b[i]
			for k := order; k > i; k-- {
				sum -= row[k] * local[k]
			}
			local[i] = sum
		}
	}
	v[0] *= cx.Inv(factors[0][0][0])
	for e := range factors {
		b, local := &factors[e], (*[order + 1]complex128)(v[e*order:])
		for k := 1; k <= order; k++ {
			sum, row := local[k], &b[k]
			for j := range k {
				sum -= row[j] * local[j]
			}
			local[k] = sum * row[k]
		}
	}
}

package maxwell

import (
	"math"

	"groundwave/solver/internal/cx"
)

// eighthTurn is exp(−iπ/4).
const eighthTurn = complex(1/math.Sqrt2, -1/math.Sqrt2)

// hankelRatios are those of each term to the last in the asymptotic series (DLMF 10.17.6), and
// inverseSquares and harmonics belong to the power series (DLMF 10.8.2).
var hankelRatios, inverseSquares, harmonics = func() (ratios [25]float64, squares, sums [48]float64) {
	for i := range ratios {
		k := float64(i + 1)
		ratios[i] = (2*k - 1) * (2*k - 1) / (8 * k)
	}
	for k := 1; k < len(sums); k++ {
		squares[k], sums[k] = 1/float64(k*k), sums[k-1]+1/float64(k)
	}
	return ratios, squares, sums
}()

// hankel returns the outgoing Hankel function H₀⁽²⁾(z) over its far form √(2/πz)·exp(iπ/4 − iz), for
// −180° < arg z ≤ 90°. The Hankel function itself is good to 1e-10.
func hankel(z complex128) complex128 {
	if size := cx.Norm(z); size > 12*12 {
		step := complex(imag(z)/size, real(z)/size) // i/z
		sum, term := complex(1, 0), complex(1, 0)
		for _, ratio := range &hankelRatios {
			term = cx.Scale(ratio, term*step)
			sum += term
			if cx.Norm(term) < 1e-24*size {
				break
			}
		}
		return sum
	}
	const euler = 0.5772156649015328606
	step := cx.Scale(-0.25, z*z)
	j0, rest, term := complex(1, 0), complex(0, 0), complex(1, 0)
	for k := 1; k < len(harmonics) && cx.Norm(term) > 1e-28; k++ {
		term = cx.Scale(inverseSquares[k], term*step)
		j0 += term
		rest += cx.Scale(harmonics[k], term)
	}
	y0 := cx.Scale(2/math.Pi, (log(cx.Scale(0.5, z))+euler)*j0-rest)
	return (j0 + cx.MinusI(y0)) * cx.Sqrt(cx.Scale(math.Pi/2, z)) * cx.Exp(-cx.MinusI(z)) * eighthTurn
}

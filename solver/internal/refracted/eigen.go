package refracted

import (
	"math/cmplx"

	"groundwave/solver/internal/cx"
)

// symmetric is a complex symmetric (not Hermitian) matrix, as the rows of its upper triangle; each row is
// full length. gonum has no complex eigensolver. The methods do not pivot, which is safe here because the
// matrices are close to real and positive definite.
type symmetric [][]complex128

func newSymmetric(n int) symmetric {
	cells, m := make([]complex128, n*n), make(symmetric, n)
	for i := range m {
		m[i] = cells[i*n:][:n]
	}
	return m
}

// invert replaces m by its inverse, by sweeping each pivot in turn (Goodnight 1979).
func (m symmetric) invert() {
	column := make([]complex128, len(m))
	for k := range m {
		for i := range m {
			column[i] = m[min(i, k)][max(i, k)]
		}
		inverse := cx.Inv(column[k])
		for i, row := range m {
			if share := column[i] * inverse; share != 0 {
				for j := i; j < len(row); j++ {
					row[j] -= share * column[j]
				}
			}
		}
		for i := range m {
			m[min(i, k)][max(i, k)] = column[i] * inverse
		}
		m[k][k] = -inverse
	}
	for _, row := range m {
		for j := range row {
			row[j] = -row[j]
		}
	}
}

// tridiagonal reduces m, which it spoils, by Householder's reflections. They leave the first coordinate alone.
func (m symmetric) tridiagonal() (diagonal, beside []complex128) {
	n := len(m)
	diagonal, beside = make([]complex128, n), make([]complex128, n)
	work := make([]complex128, n)
	for k := range n - 1 {
		diagonal[k] = m[k][k]
		v, w := m[k][k+1:], work[k+1:]
		var square complex128
		for _, c := range v {
			square += c * c
		}
		length := cx.Sqrt(square)
		if real(length*cmplx.Conj(v[0])) < 0 {
			length = -length
		}
		beside[k] = -length
		if length == 0 {
			continue
		}
		v[0] += length
		scale := cx.Inv(length * v[0]) // 2/vᵀv

		clear(w)
		for i, vi := range v {
			row, vs, ws := m[k+1+i][k+1+i:], v[i:], w[i:]
			sum := row[0] * vi
			vs, ws = vs[:len(row)], ws[:len(row)]
			for j := 1; j < len(row); j++ {
				sum += row[j] * vs[j]
				ws[j] += row[j] * vi
			}
			ws[0] += sum
		}
		var along complex128
		for i := range w {
			w[i] *= scale
			along += w[i] * v[i]
		}
		along = cx.Scale(0.5, along*scale)
		for i := range w {
			w[i] -= along * v[i]
		}
		for i, vi := range v {
			row, wi := m[k+1+i][k+1+i:], w[i]
			vs, ws := v[i:][:len(row)], w[i:][:len(row)]
			for j := range row {
				row[j] -= vi*ws[j] + wi*vs[j]
			}
		}
	}
	diagonal[n-1] = m[n-1][n-1]
	return diagonal, beside
}

// eigen returns the eigenvalues of m, which it spoils, and the first component of each eigenvector, scaled
// so that vᵀv = 1. It is the implicit QL iteration, with complex rotations.
func (m symmetric) eigen() (values, firsts []complex128, ok bool) {
	d, e := m.tridiagonal()
	z := make([]complex128, len(d))
	z[0] = 1
	for low, sweeps := 0, 0; low < len(d); sweeps++ {
		high := low
		for high < len(d)-1 && cx.Taxicab(e[high]) > 1e-15*(cx.Taxicab(d[high])+cx.Taxicab(d[high+1])) {
			high++
		}
		if high == low {
			low++
			continue
		}
		if sweeps > 40*len(d) {
			return nil, nil, false
		}
		// The shift is the eigenvalue of the leading 2×2 block that is nearer to its corner.
		half := (d[low+1] - d[low]) * cx.Inv(2*e[low])
		root := cx.Sqrt(half*half + 1)
		if real(root*cmplx.Conj(half)) < 0 {
			root = -root
		}
		chased := d[high] - d[low] + e[low]*cx.Inv(half+root)
		sin, cos, moved := complex(1, 0), complex(1, 0), complex(0, 0)
		for i := high - 1; i >= low; i-- {
			bulge, kept := sin*e[i], cos*e[i]
			e[i+1] = cx.Sqrt(bulge*bulge + chased*chased)
			inverse := cx.Inv(e[i+1])
			sin, cos = bulge*inverse, chased*inverse
			next := d[i+1] - moved
			mixed := (d[i]-next)*sin + cx.Scale(2, cos*kept)
			moved = sin * mixed
			d[i+1], chased = next+moved, cos*mixed-kept
			z[i], z[i+1] = cos*z[i]-sin*z[i+1], sin*z[i]+cos*z[i+1]
		}
		d[low], e[low], e[high] = d[low]-moved, chased, 0
	}
	return d, z, true
}

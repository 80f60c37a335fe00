package mixed

import (
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// guess places root k as if the poles near it were evenly spaced, and returns its offset.
func (m *modes) guess(k int) complex128 {
	kappa := m.q * airy.Third * airy.Third
	if k == 0 && real(kappa) < 0 && cx.Norm(m.q) > 1.5 {
		return m.q*m.q + cx.Inv(2*m.q) - m.poles[0]
	}
	z, offset := cx.Scale(1/math.Sqrt(cx.Abs(m.poles[k])), kappa), m.q*m.weights[k]
	if cx.Norm(z) < 0.1 {
		z *= z
		return offset * (1 + z*(-1./3+z*(1./5)))
	}
	angle := cmplx.Atan(z + complex(math.Copysign(1e-3, real(z)), 0)) // off the cut and its ends
	return offset * complex(real(angle), max(-1.5, min(imag(angle), 1.5))) * cx.Inv(z)
}

// searchApart looks for each root on its own, which is quick. It returns which it found, and found only once.
func (m *modes) searchApart() (settled []bool) {
	settled = make([]bool, len(m.poles))
	for k := range settled {
		settled[k] = m.polish(k)
		for j := max(k-4, 0); j < k; j++ { // complete catches a rarer twin
			if settled[j] && settled[k] && cx.Norm(m.poles[k]-m.poles[j]+m.offsets[k]-m.offsets[j]) < 1e-12*cx.Norm(m.offsets[k]) {
				settled[j], settled[k] = false, false
			}
		}
	}
	return settled
}

// polish runs Halley's iteration from the guess on δ·(admittance − 1/q), where δ is root k's offset. If that
// converges, it sets the root and its residue.
func (m *modes) polish(k int) bool {
	offset, weight, target := m.guess(k), m.weights[k], cx.Inv(m.q)
	for range 6 {
		rest, slope, half := m.others(k, offset)
		g, dg := weight+offset*(rest-target), rest-target+offset*slope
		step := g * dg * cx.Inv(dg*dg-g*(slope+offset*half))
		if offset -= step; cx.Norm(step) < 1e-11*cx.Norm(offset) {
			own := m.q * cx.Inv(offset)
			m.offsets[k], m.residues[k] = offset, cx.Inv(weight*own*own-m.q*m.q*(slope-2*half*step))
			return true
		}
	}
	return false
}

// searchTogether finds the roots that are not settled by Aberth's iteration, in which each is repelled by the
// others, so none is found twice.
func (m *modes) searchTogether(settled []bool) bool {
	var sought []int
	for k, done := range settled {
		if !done {
			m.offsets[k], sought = m.guess(k), append(sought, k)
		}
	}
	target := cx.Inv(m.q)
	for round := 0; slices.Contains(settled, false); round++ {
		if round == 200 {
			return false
		}
		for _, k := range sought {
			if settled[k] {
				continue
			}
			var admittance, slope, repulsion complex128
			for j, weight := range m.weights {
				apart := m.poles[k] - m.poles[j] + m.offsets[k]
				c := cx.Inv(apart)
				admittance += weight * c
				slope += weight * c * c
				repulsion += c
				if j != k {
					repulsion -= cx.Inv(apart - m.offsets[j])
				}
			}
			miss := target - admittance
			step := miss * cx.Inv(slope+miss*repulsion)
			m.offsets[k] -= step
			settled[k] = cx.Norm(step) < 1e-14*cx.Norm(m.offsets[k])
		}
	}
	for _, k := range sought {
		var norm complex128
		for j, weight := range m.weights {
			c := m.q * m.coupling(k, j)
			norm += weight * c * c
		}
		m.residues[k] = cx.Inv(norm)
	}
	return true
}

// complete notes the least decay, and reports whether the modes rebuild the Green function.
func (m *modes) complete() bool {
	const probe = 1i
	m.decay = math.Inf(1)
	var rebuilt complex128
	for k, residue := range m.residues {
		m.decay = min(m.decay, -imag(m.root(k)))
		rebuilt += residue * cx.Inv(probe-m.root(k))
	}
	want := m.green(probe, m.q)
	return cx.Abs(rebuilt-want) < 1e-7*cx.Abs(want)
}

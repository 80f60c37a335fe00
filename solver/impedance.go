package solver

import (
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/vacuum"
)

// grazing is (λ/k)² − 1 for a wave that travels along the surface.
const grazing = 0

// impedance returns Δ, the surface impedance over η0 (for horizontal polarization the admittance
// times η0), for a wave of horizontal wavenumber λ = k√(1 + excess). Eq. 3, applied from the bottom up.
func (s Stack) impedance(freq float64, pol Polarization, excess complex128) complex128 {
	k := vacuum.Wavenumber(freq)
	vertical, weight := s.Substrate.wave(freq, pol, excess)
	delta := vertical / weight
	for i := len(s.Layers) - 1; i >= 0; i-- {
		layer := &s.Layers[i]
		if layer.Thickness == 0 {
			continue
		}
		vertical, weight = layer.Material.wave(freq, pol, excess)
		// With Δ₁ = vertical/weight and T = tanh(ikh·vertical), Δ ← (Δ + Δ₁T)/(1 + ΔT/Δ₁).
		// T/vertical stays finite in a layer of air.
		reach := complex(0, k*layer.Thickness)
		if vertical != 0 {
			reach = tanh(reach*vertical) / vertical
		}
		delta = (delta + reach*vertical*vertical/weight) / (1 + delta*reach*weight)
	}
	return delta
}

// wave returns the vertical wavenumber over k in the material, √(n² − λ²/k²), and what that is divided
// by to give the material's own Δ: n² for vertical polarization, 1 for horizontal.
func (m *Material) wave(freq float64, pol Polarization, excess complex128) (vertical, weight complex128) {
	epsR, sigma := m.At(freq)
	loss := sigma / (2 * math.Pi * freq * vacuum.Epsilon0)
	vertical = cx.Sqrt(complex(epsR-1, -loss) - excess)
	if pol == Horizontal {
		return vertical, 1
	}
	return vertical, complex(epsR, -loss)
}

// tanh is cmplx.Tanh without its overflow in a thick, lossy layer.
func tanh(z complex128) complex128 {
	if math.Abs(real(z)) > 20 {
		return complex(math.Copysign(1, real(z)), 0)
	}
	return cmplx.Tanh(z)
}

package solver

import (
	"math"

	"groundwave/solver/internal/maxwell"
	"groundwave/solver/internal/vacuum"
)

// inWavenumbers returns the link over a stack, with every length times k.
func (p *Propagation) inWavenumbers(s *Stack) maxwell.Link {
	l, layers := &p.link, make([]maxwell.Layer, 0, len(s.Layers)+1)
	for i := range s.Layers {
		layers = append(layers, maxwell.Layer{N2: p.permittivity(&s.Layers[i].Material), Thickness: p.k * s.Layers[i].Thickness})
	}
	return maxwell.Link{
		Stack: append(layers, maxwell.Layer{N2: p.permittivity(&s.Substrate)}), Horizontal: l.Polarization == Horizontal,
		Radius: p.k * l.EarthRadius, Heights: [2]float64{p.k * l.TxHeight, p.k * l.RxHeight},
	}
}

// permittivity returns n² at the link's frequency.
func (p *Propagation) permittivity(m *Material) complex128 {
	epsR, sigma := m.At(p.link.Freq)
	return complex(epsR, -sigma/(2*math.Pi*p.link.Freq*vacuum.Epsilon0))
}

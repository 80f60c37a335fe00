package solver

import (
	"math"

	"groundwave/solver/internal/maxwell"
	"groundwave/solver/internal/vacuum"
)

// inWavenumbers returns the link over a stack with every length times k. It appends the layers to space.
func (p *Propagation) inWavenumbers(s *Stack, space []maxwell.Layer) maxwell.Link {
	l := &p.link
	permittivity := func(m *Material) complex128 {
		epsR, sigma := m.At(l.Freq)
		return complex(epsR, -sigma/(2*math.Pi*l.Freq*vacuum.Epsilon0))
	}
	for i := range s.Layers {
		space = append(space, maxwell.Layer{N2: permittivity(&s.Layers[i].Material), Thickness: p.k * s.Layers[i].Thickness})
	}
	return maxwell.Link{
		Stack: append(space, maxwell.Layer{N2: permittivity(&s.Substrate)}), Horizontal: l.Polarization == Horizontal,
		Radius: p.k * l.EarthRadius, Heights: [2]float64{p.k * l.TxHeight, p.k * l.RxHeight},
	}
}

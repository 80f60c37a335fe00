package solver

import (
	"math"

	"groundwave/solver/internal/maxwell"
	"groundwave/solver/internal/vacuum"
	"groundwave/solver/quantity"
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

// warnOfLateralWave adds a warning if Maxwell's W rests on a wave in the substrate so far out that the ground,
// which is taken as flat inside, has curved away from it.
func (p *Propagation) warnOfLateralWave(list []Warning, nearest, farthest float64) []Warning {
	const curved = 0.5 // x
	field := p.w.(*maxwell.Field)
	for _, d := range [...]float64{farthest, max(nearest, curved/p.xPerM)} {
		if nearest <= d && d <= farthest && d >= curved/p.xPerM && field.IsLateral(p.X(d)) {
			return append(list, Warning{"lateral wave", "at " + quantity.Hertz(p.link.Freq) + " and " + quantity.Metres(d) +
				" much of the field has come through the deepest ground, which has almost no loss; that wave is computed as on a " +
				"flat earth, and may be far off; give the ground its real conductivity", p.X(d)})
		}
	}
	return list
}

// permittivity returns n² at the link's frequency.
func (p *Propagation) permittivity(m *Material) complex128 {
	epsR, sigma := m.At(p.link.Freq)
	return complex(epsR, -sigma/(2*math.Pi*p.link.Freq*vacuum.Epsilon0))
}

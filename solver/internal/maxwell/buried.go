package maxwell

import (
	"math"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// buriedWave bounds a wave that travels inside the ground, which Fock's theory lacks.
type buriedWave struct {
	size   float64 // ln of its share of W at kd = 1, but for fading
	fading float64 // nepers in a unit of distance
	rise   float64 // nepers in a unit of the antennas' height
	depth  float64 // of the guide that holds it; 0 for a lateral wave, which spreads downward
}

func (w buriedWave) at(kd, heights float64) fock.Scaled {
	spreading := 1 / kd
	if w.depth > 0 {
		spreading = math.Sqrt(kd) * kd * kd / (kd*kd + 4*w.depth*w.depth)
	}
	return fock.Scaled{Mantissa: complex(spreading, 0), Exponent: complex(w.size-w.fading*math.Hypot(kd, 2*w.depth)-w.rise*heights, 0)}
}

// reach returns a kd beyond which the wave is far weaker than that over ground of the given iΔ, which falls as
// 1/|Δ|²kd and then as the first creeping mode.
func (w buriedWave) reach(slope complex128, nu float64) float64 {
	fading := w.fading - creepFading/(nu*nu)
	if fading <= 0 {
		return math.Inf(1)
	}
	margin := 5 + w.size + math.Log(cx.Norm(slope)+fading)
	if w.depth > 0 {
		margin += 1.5 * math.Log(1+20/fading)
	}
	return margin / fading
}

// buriedWaves lists the lateral wave of the substrate, and the waves of each slab that is thick enough to guide.
// Thin layers are taken together until they are.
func (g *ground) buriedWaves() (waves []buriedWave) {
	var slab Layer          // its N2 is a sum over the thickness
	var phase, lost float64 // radians across the slab, and nepers down to it and back
	densest := 0.0          // of the layers above; a denser one than the slab can hold a wave clear of the substrate
	for i, l := range g.layers {
		own := real(cx.Sqrt(l.N2-1)) * l.Thickness
		if own >= guiding {
			slab = Layer{}
		} else {
			densest = max(densest, real(l.N2))
		}
		slab.N2, slab.Thickness = slab.N2+cx.Scale(l.Thickness, l.N2), slab.Thickness+l.Thickness
		if phase += own; phase < guiding {
			continue
		}
		slab.N2 = cx.Scale(1/slab.Thickness, slab.N2)
		alone := waves == nil && i == len(g.layers)-1 && (own < guiding || densest <= real(l.N2))
		waves = g.guided(waves, slab, lost, alone)
		lost -= 2 * imag(cx.Sqrt(slab.N2)) * slab.Thickness
		slab, phase = Layer{}, 0
	}
	if -imag(g.branch)*2*math.Pi > opaque { // the lateral wave is gone within a wavelength
		return waves
	}
	return append(waves, g.lateralWave())
}

// lateralWave returns the wave that travels in the substrate.
func (g *ground) lateralWave() buriedWave {
	n, u, w := 1+g.branch, cx.Sqrt(g.substrate-1), g.standing(g.substrate-1, 0)
	return buriedWave{
		size:   math.Log(cx.Abs(n*n*n*cx.Inv(g.weight(g.substrate)))/cx.Norm(u*w.field+w.slope)) - 2*real(w.exponent),
		fading: -imag(n), rise: real(u),
	}
}

// IsLateral reports whether the lateral wave is a tenth or more of W at numerical distance x.
func (f *Field) IsLateral(x float64) bool {
	w, err := f.At(x)
	lateral := f.ground.lateralWave().at(x*f.perT(), f.low+f.high)
	return err == nil && lateral.Times(fock.Scaled{Mantissa: cx.Inv(w.Mantissa), Exponent: -w.Exponent}).Abs() > 0.1
}

// guiding is the phase across a slab, in radians, below which its only wave is the surface pole's.
const guiding = 1.5

// guided appends a slab's own lateral wave, and its modes in bands of their vertical wavenumber γ. If it is alone
// on the substrate they all reach that, and lose what it does not reflect. The sizes are fitted to random links.
func (g *ground) guided(waves []buriedWave, slab Layer, lost float64, alone bool) []buriedWave {
	n, steepest, weight := cx.Sqrt(slab.N2), cx.Sqrt(slab.N2-1), g.weight(slab.N2)
	index, w, h := cx.Abs(n), cx.Abs(weight), slab.Thickness
	waves = append(waves, buriedWave{
		size: math.Log(index*index*index/(w*cx.Norm(steepest))) - lost, fading: -imag(n), rise: real(steepest),
	})
	leak := func(gamma float64) float64 {
		e := cx.Sqrt(slab.N2-complex(gamma*gamma, 0)) - 1
		own, under := complex(0, gamma)*cx.Inv(weight), g.descent(e, g.bankOf(e))*cx.Inv(g.weight(g.substrate))
		return max(0, math.Log(cx.Norm(own+under)/cx.Norm(own-under))) * gamma / (4 * h * index)
	}
	for gamma, band := real(steepest), 1; ; gamma, band = gamma/2, band+1 {
		u2 := max(0, real(steepest)*real(steepest)-gamma*gamma)
		modes := buriedWave{fading: -imag(n), rise: math.Sqrt(u2), depth: h}
		residue := gamma * gamma / (gamma*gamma + w*w*u2) / h // of one mode, times s/w
		modes.size = math.Log(0.2*residue*min(w, 2)*index*math.Sqrt(index*(1+gamma*h))) - lost
		last := gamma*h < 3 || band == 6
		if alone && band < 6 {
			modes.fading += min(leak(gamma), leak(gamma/2))
		}
		if waves = append(waves, modes); last {
			return waves
		}
	}
}

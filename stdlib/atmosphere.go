package stdlib

import (
	"cmp"

	"groundwave/solver"
)

// Atmosphere is air whose refractivity falls with height h as N = Refractivity·exp(−h/ScaleHeight).
// Set it on a [Link] in place of an effective radius, which overrates the bending of waves that reach
// high: at low frequencies, at long range and between high antennas. The link's EarthRadius is then the
// true one, and its phase includes the delay in the air. Air that forms a duct is refused. The zero
// value leaves the link on its effective radius; for no air at all, set ScaleHeight alone.
//
// Example:
//
//	humid := Atmosphere{Refractivity: 380, ScaleHeight: 6.5 * Km}
//	fmt.Printf("%.2f dB\n", Link{Freq: 1 * MHz, Ground: Seawater, Atmosphere: humid}.PathLoss(1000*Km))
type Atmosphere struct {
	Refractivity float64 // at the surface, in N-units: (n − 1)·1e6
	ScaleHeight  float64 // m; 7.35 km unless set
}

// StandardAtmosphere has a refractivity of 315 and a scale height of 7.35 km, as in Recommendation
// ITU-R P.453 and the ITU's program GRWAVE.
//
// Example:
//
//	link := Link{Freq: 100 * KHz, Ground: Seawater, Atmosphere: StandardAtmosphere}
//	fmt.Printf("%.2f dB\n", link.PathLoss(2000*Km))
var StandardAtmosphere = Atmosphere(solver.StandardAtmosphere)

// String names the atmosphere, as a legend does.
func (a Atmosphere) String() string {
	standard := Atmosphere(solver.StandardAtmosphere)
	if a == (Atmosphere{}) {
		return "no atmosphere"
	}
	if a.ScaleHeight = cmp.Or(a.ScaleHeight, standard.ScaleHeight); a == standard {
		return "standard atmosphere"
	}
	return "air of N " + shown(a.Refractivity) + " over " + metresText(a.ScaleHeight)
}

// EffectiveRadius returns the earth's effective radius in metres for a surface refractivity ns in
// N-units: 6370 km / (1 − 0.04665 exp(0.005577 ns)). An [Atmosphere] is the more accurate way.
//
// Example:
//
//	Link{Freq: 1 * MHz, Ground: Land, EarthRadius: EffectiveRadius(315)}
func EffectiveRadius(ns float64) float64 { return must(solver.EffectiveRadius(ns)) }

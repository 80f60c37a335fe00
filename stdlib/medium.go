package stdlib

import (
	"math"
	"slices"
	"strings"

	"groundwave/solver"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/measured"
)

// The materials of NRL Report 9041. Seawater has εr 80 and σ 4 S/m. SeaIce has σ 0.000333 S/m, and
// an εr that falls from 22 at 100 kHz to 6 from 3 MHz up; outside 0.1–10 MHz its end values are
// held, with a warning.
//
// Example:
//
//	fmt.Println(SeaIce.EpsR(500*KHz), Seawater.Sigma(500*KHz))
var (
	Seawater = groundOf(solver.Seawater)
	SeaIce   = groundOf(solver.SeaIce)
)

// The grounds of Recommendation ITU-R P.368.
//
// Example:
//
//	fmt.Printf("%.1f dB(µV/m)\n", Link{Freq: 1 * MHz, Ground: WetGround}.Field(100*Km))
var (
	LowSalinitySea  = groundOf(solver.LowSalinitySea)  // εr 80, σ 1 S/m
	AverageSea      = groundOf(solver.AverageSea)      // εr 70, σ 5 S/m
	FreshWater      = groundOf(solver.FreshWater)      // εr 80, σ 3e-3 S/m
	VeryWetLand     = groundOf(solver.VeryWetLand)     // εr 40, σ 3e-2 S/m
	WetGround       = groundOf(solver.WetGround)       // εr 30, σ 1e-2 S/m
	Land            = groundOf(solver.Land)            // εr 22, σ 3e-3 S/m
	MediumDryGround = groundOf(solver.MediumDryGround) // εr 15, σ 1e-3 S/m
	DryGround       = groundOf(solver.DryGround)       // εr 7, σ 3e-4 S/m
	VeryDryGround   = groundOf(solver.VeryDryGround)   // εr 3, σ 1e-4 S/m
	FreshIce        = groundOf(solver.FreshIce)        // at −1 °C: εr 3, σ 3e-5 S/m
	ColdFreshIce    = groundOf(solver.ColdFreshIce)    // at −10 °C: εr 3, σ 1e-5 S/m
)

// Medium returns the material with relative permittivity epsR, at least 1, and conductivity sigma
// in S/m. It is a uniform ground as it stands, and can be the medium of a [Layer].
//
// Example:
//
//	fmt.Printf("%.2f dB\n", Link{Freq: 1 * MHz, Ground: Medium(15, 0.005)}.PathLoss(50*Km))
func Medium(epsR, sigma float64) Ground {
	check(solver.Material{EpsR: epsR, Sigma: sigma}.Validate())
	questionConductivity(sigma)
	return Ground{epsR: epsR, sigma: sigma}
}

// questionConductivity warns of a σ that was probably meant in mS/m.
func questionConductivity(sigma float64) {
	if measured.IsOddConductivity(sigma) {
		host.WarnWorst("conductivity in mS/m", "a conductivity of "+shown(sigma)+" S/m is more than any ice, soil or brine has; if "+
			shown(sigma)+" mS/m was meant, write "+shown(sigma/1000), sigma)
	}
}

// Tabulated returns a material whose εr and σ (S/m) are given at rising frequencies (Hz). Both are
// interpolated linearly in log f. Outside the table the end values are held, with a warning.
// [ReadMedium] reads such a table from a file, and [Dispersive] takes a formula.
//
// Example:
//
//	ice := Tabulated([]float64{100 * KHz, 10 * MHz}, []float64{20, 5}, []float64{1e-4, 5e-4})
//	fmt.Println(ice.EpsR(1*MHz), ice.Sigma(1*MHz))
func Tabulated(freqs, epsR, sigma []float64) Ground {
	if len(freqs) == 0 || len(epsR) != len(freqs) || len(sigma) != len(freqs) {
		refuse("Tabulated has %d frequencies, %d values of εr and %d of σ; it needs as many of each, and at least one", len(freqs), len(epsR), len(sigma))
	}
	table := make([]solver.Sample, len(freqs))
	for i, f := range freqs {
		table[i] = solver.Sample{Freq: f, EpsR: epsR[i], Sigma: sigma[i]}
	}
	m := solver.Material{Table: table}
	check(m.Validate())
	if top := freqs[len(freqs)-1]; top < solver.MinFreq {
		refuse("the highest tabulated frequency is %g Hz; the table must reach 1 kHz (did you mean %[1]g*MHz or %[1]g*KHz?)", top)
	}
	questionConductivity(slices.Max(sigma))
	return groundOf(m)
}

// groundOf wraps a valid material, whose table must not change afterwards.
func groundOf(m solver.Material) Ground {
	digest := mix(mix(mix(mix(1, m.EpsR), m.Sigma), m.Waves.Wind), m.Waves.Direction)
	for _, s := range m.Table {
		digest = mix(mix(mix(digest, s.Freq), s.EpsR), s.Sigma)
	}
	return Ground{node: &groundNode{kind: mediumKind, material: m, digest: digest}}
}

// material returns a medium in the solver's terms.
func (g Ground) material() solver.Material {
	if g.node != nil {
		return g.node.material
	}
	return solver.Material{EpsR: g.epsR, Sigma: g.sigma}
}

// outline stands for a medium in the solver's checks of what is built from it, without its table, which is
// valid already and may be long.
func (g Ground) outline() solver.Material {
	return solver.Material{EpsR: 1, Waves: g.material().Waves}
}

// EpsR returns the relative permittivity of a medium, or of one layer, at a frequency in Hz.
//
// Example:
//
//	Plot(Sweep(LogSpace(100*KHz, 10*MHz, 100), SeaIce.EpsR).XAxis("Frequency", "Hz").YAxis("εr", ""))
func (g Ground) EpsR(freq float64) float64 {
	epsR, _ := g.constants(freq)
	return epsR
}

// Sigma returns the conductivity of a medium or of one layer, in S/m, at a frequency in Hz.
//
// Example:
//
//	fmt.Println(WetGround.Sigma(1 * MHz))
func (g Ground) Sigma(freq float64) float64 {
	_, sigma := g.constants(freq)
	return sigma
}

// Permittivity returns the complex relative permittivity n² = εr − iσ/ωε0 of a medium at a
// frequency in Hz. Its loss tangent is −imag(n²)/real(n²).
//
// Example:
//
//	n2 := SeaIce.Permittivity(1 * MHz)
//	fmt.Printf("n² = %.2f, tan δ = %.2f\n", n2, -imag(n2)/real(n2))
func (g Ground) Permittivity(freq float64) complex128 {
	const epsilon0 = 8.8541878128e-12 // F/m
	epsR, sigma := g.constants(freq)
	return complex(epsR, -sigma/(2*math.Pi*freq*epsilon0))
}

func (g Ground) constants(freq float64) (epsR, sigma float64) {
	if g = g.ofLayer(); g.kind() != mediumKind {
		refuse("the ground is %s; only a medium, such as SeaIce, or one layer has one εr and σ", g.described())
	}
	// A link checks the frequency, and knows whether it lies outside the table.
	warnings := Link{Freq: freq, Ground: g}.prepared().Warnings(solver.MaxDistance, solver.MinDistance)
	warn(slices.DeleteFunc(warnings, func(w solver.Warning) bool { return !strings.HasPrefix(w.Topic, "table of ") }))
	return g.material().At(freq)
}

package solver

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sort"

	"groundwave/solver/internal/limit"
	"groundwave/solver/quantity"
)

// Material is a non-magnetic medium. As a [Ground] it is a uniform half-space.
type Material struct {
	Name  string
	EpsR  float64  // relative permittivity
	Sigma float64  // conductivity, S/m
	Table []Sample // if set, replaces EpsR and Sigma; in order of rising frequency
	Waves Waves    // on open water
	Brine Brine    // of ice from SeaIceAt
}

// Sample is a material's constants at one frequency.
type Sample struct {
	Freq  float64 // Hz
	EpsR  float64
	Sigma float64 // S/m
}

// The report's materials. Sea ice is its Table 1.
var (
	Seawater = Material{Name: "sea water", EpsR: 80, Sigma: 4}
	SeaIce   = Material{Name: "sea ice", Table: []Sample{
		{0.1e6, 22, seaIceSigma}, {0.2e6, 16, seaIceSigma}, {0.3e6, 13, seaIceSigma},
		{0.5e6, 10, seaIceSigma}, {0.7e6, 8, seaIceSigma}, {1e6, 7, seaIceSigma},
		{3e6, 6, seaIceSigma}, {10e6, 6, seaIceSigma},
	}}
)

const seaIceSigma = 0.000333 // S/m

// The grounds of Recommendation ITU-R P.368.
var (
	LowSalinitySea  = Material{Name: "low-salinity sea", EpsR: 80, Sigma: 1}
	AverageSea      = Material{Name: "average sea", EpsR: 70, Sigma: 5}
	FreshWater      = Material{Name: "fresh water", EpsR: 80, Sigma: 3e-3}
	VeryWetLand     = Material{Name: "very wet land", EpsR: 40, Sigma: 3e-2}
	WetGround       = Material{Name: "wet ground", EpsR: 30, Sigma: 1e-2}
	Land            = Material{Name: "land", EpsR: 22, Sigma: 3e-3}
	MediumDryGround = Material{Name: "medium dry ground", EpsR: 15, Sigma: 1e-3}
	DryGround       = Material{Name: "dry ground", EpsR: 7, Sigma: 3e-4}
	VeryDryGround   = Material{Name: "very dry ground", EpsR: 3, Sigma: 1e-4}
	FreshIce        = Material{Name: "fresh ice at −1 °C", EpsR: 3, Sigma: 3e-5}
	ColdFreshIce    = Material{Name: "fresh ice at −10 °C", EpsR: 3, Sigma: 1e-5}
)

// At returns εr and σ at freq. A table is interpolated linearly in log f, and holds its end values
// outside its range.
func (m Material) At(freq float64) (epsR, sigma float64) {
	if len(m.Table) == 0 {
		return m.EpsR, m.Sigma
	}
	i := sort.Search(len(m.Table), func(i int) bool { return m.Table[i].Freq > freq })
	below, above := m.Table[max(i-1, 0)], m.Table[min(i, len(m.Table)-1)]
	if below == above {
		return below.EpsR, below.Sigma
	}
	u := math.Log(freq/below.Freq) / math.Log(above.Freq/below.Freq)
	return below.EpsR + u*(above.EpsR-below.EpsR), below.Sigma + u*(above.Sigma-below.Sigma)
}

// Validate reports the first constant that is not physical.
func (m Material) Validate() error {
	if err := m.Waves.validate(); err != nil {
		return err
	}
	if len(m.Table) == 0 {
		return cmp.Or(limit.EpsR.Check(m.EpsR), limit.Sigma.Check(m.Sigma))
	}
	for i, s := range m.Table {
		if err := cmp.Or(limit.SampleFreq.Check(s.Freq), limit.EpsR.Check(s.EpsR), limit.Sigma.Check(s.Sigma)); err != nil {
			return fmt.Errorf("sample %d: %w", i+1, err)
		}
		if i > 0 && s.Freq <= m.Table[i-1].Freq {
			return fmt.Errorf("sample %d: frequency is %s Hz; it must be above the previous sample's %s Hz",
				i+1, quantity.Number(s.Freq, -1), quantity.Number(m.Table[i-1].Freq, -1))
		}
	}
	return nil
}

// warn adds a warning if freq lies outside the material's table.
func (m *Material) warn(list []Warning, freq float64) []Warning {
	const rounding = 1e-12
	if len(m.Table) == 0 {
		return list
	}
	lowest, highest := m.Table[0].Freq, m.Table[len(m.Table)-1].Freq
	beyond := max(lowest/freq, freq/highest)
	if beyond <= 1+rounding {
		return list
	}
	name := cmp.Or(m.Name, "a material")
	if m.Brine.Exponent != 0 {
		name = "the εr of sea ice" // one warning for all the sections of a core
	}
	topic := "table of " + name
	if slices.ContainsFunc(list, func(w Warning) bool { return w.Topic == topic && w.Severity >= beyond }) {
		return list // a long path would write the message thousands of times
	}
	return withWorst(list, Warning{topic, fmt.Sprintf("%s is tabulated from %s to %s; at %s its end values are held",
		name, quantity.Hertz(lowest), quantity.Hertz(highest), quantity.Hertz(freq)), beyond})
}

package measured

import (
	"cmp"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/stdlib/internal/datafile"
)

// vacuumPermittivity is ε0 in F/m.
const vacuumPermittivity = 8.8541878128e-12

// Material reads εr and σ against frequency, and sorts the rows by frequency. The loss may be
// given as a resistivity, or as tan δ or ε″: σ = ωε0ε″ and ε″ = εr tan δ.
func (s Source) Material() ([]solver.Sample, error) {
	losses := []*datafile.Quantity{datafile.Conductivity, datafile.Resistivity, datafile.LossFactor, datafile.LossTangent}
	t, err := datafile.Read(s.Path, s.request(append(losses, datafile.Frequency, datafile.Permittivity)...))
	if err != nil {
		return nil, err
	}
	freqColumn, freqs, err := column(t, datafile.Frequency, 0)
	if err != nil {
		return nil, err
	}
	_, epsR, err := column(t, datafile.Permittivity, 1)
	if err != nil {
		return nil, err
	}
	var loss []float64
	q := t.First(losses...)
	if q == datafile.LossFactor || q == datafile.LossTangent {
		_, loss, err = column(t, q, 0)
	} else {
		loss, err = conductivities(t)
	}
	if err != nil {
		return nil, err
	}
	samples, seen := make([]solver.Sample, t.Len()), map[float64]bool{}
	for i, f := range freqs {
		if f == 0 || seen[f] {
			return nil, freqColumn.Errorf(i, "the frequency is %s; each must be above 0 and different from the others", freqColumn.Text(i))
		}
		seen[f] = true
		switch q {
		case datafile.LossFactor:
			loss[i] *= 2 * math.Pi * f * vacuumPermittivity
		case datafile.LossTangent:
			loss[i] *= 2 * math.Pi * f * vacuumPermittivity * epsR[i]
		}
		samples[i] = solver.Sample{Freq: f, EpsR: epsR[i], Sigma: loss[i]}
	}
	slices.SortFunc(samples, func(a, b solver.Sample) int { return cmp.Compare(a.Freq, b.Freq) })
	if top := slices.Max(freqs); top < solver.MinFreq {
		return nil, freqColumn.Errorf(slices.Index(freqs, top), "the highest frequency is %g Hz; the table must reach 1 kHz, so give the unit in the heading, as in frequency_MHz", top)
	}
	if err := (solver.Material{Table: samples}).Validate(); err != nil {
		return nil, t.Errorf("%w", err)
	}
	return samples, nil
}

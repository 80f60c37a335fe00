package solver

import (
	"math"
	"testing"
)

// The values are those of the programs SMRT and PySIC for the brine, with Archie's law.
func TestSeaIceFromItsBrine(t *testing.T) {
	for _, c := range []struct{ celsius, salinity, exponent, fraction, brine, sigma float64 }{
		{-10, 5, 2.2, 0.02774, 7.003, 2.63e-3},
		{-1, 3, 2.2, 0.1492, 1.540, 23.4e-3},
		{-10, 5, 1.75, 0.02774, 7.003, 13.2e-3},
		{-10, 5, 2.88, 0.02774, 7.003, 0.23e-3},
	} {
		m, err := SeaIceAt(c.celsius, c.salinity)
		epsR, sigma := m.WithArchie(c.exponent).At(500e3)
		if err != nil || epsR != 10 || math.Abs(m.Brine.Fraction/c.fraction-1) > 4e-4 || math.Abs(brineSigma(c.celsius)/c.brine-1) > 4e-4 || math.Abs(sigma/c.sigma-1) > 3e-3 {
			t.Errorf("%+v: got v %v, εr %v, σ %v, %v", c, m.Brine.Fraction, epsR, sigma, err)
		}
	}
}

func TestIceConductsMoreAsItWarmsUpToItsMeltingPoint(t *testing.T) {
	for _, salinity := range []float64{0.1, 5, 50} {
		melting, previous := MeltingPoint(salinity), 0.0
		for i := range 61 {
			m, err := SeaIceAt(melting+(ColdestIce-melting)*float64(60-i)/60, salinity)
			if err != nil || m.Brine.Fraction < 0.98*previous {
				t.Fatalf("%v g/kg, step %d: v %v after %v, %v", salinity, i, m.Brine.Fraction, previous, err)
			}
			previous = m.Brine.Fraction
		}
		// Sea water freezes at about −0.055 °C for each g/kg.
		if math.Abs(previous-1) > 1e-6 || math.Abs(melting+0.055*salinity) > 0.003+0.007*salinity {
			t.Errorf("%v g/kg melts at %v °C, with v = %v", salinity, melting, previous)
		}
	}
}

package design

import (
	"math"
	"testing"
)

func TestSeawater(t *testing.T) {
	// Values on which two public implementations of ITU-R P.527-6 agree.
	for _, c := range [][4]float64{{20, 35, 71.672, 4.7913}, {-1.8, 34, 79.512, 2.6788}} {
		m := must(Seawater(c[0], c[1]))
		near(t, "εr", m.EpsR, c[2], 5e-4)
		near(t, "σ", m.Sigma, c[3], 5e-5)
	}
	near(t, "σ of standard sea water (PSS-78)", must(Seawater(15, 35)).Sigma, 4.2914, 1e-4)
	near(t, "σ of pure water", must(Seawater(10, 0)).Sigma, 0, 0)
	expectErrors(t, map[string]error{
		"temperature is 271; it must be −4 to 40 °C": failure(Seawater(271, 34)),
		"salinity is -1":  failure(Seawater(0, -1)),
		"salinity is NaN": failure(Seawater(0, math.NaN())),
	})
}

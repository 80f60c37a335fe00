package solver

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"groundwave/solver/quantity"
)

// Brine says how sea ice came by its conductivity, by Archie's law: σ = σb·v^m. It is zero for any other material.
type Brine struct {
	Fraction float64 // v, of the volume
	Exponent float64 // m
}

// Archie's exponent for sea ice. Timco's resistivities (1979) imply 2.0 to 2.3 along the brine cells, which is
// what a thin layer mainly responds to; the program PySIC takes 2.88 across them.
const (
	DefaultArchie = 2.2
	LowArchie     = 1.75
	HighArchie    = 2.88
)

// ColdestIce, in °C, is where the fits for the brine fraction end.
const ColdestIce = -30

// SeaIceAt returns sea ice at a temperature in °C and a bulk salinity in g/kg. Its εr is that of [SeaIce], and its
// σ follows from its brine by Archie's law with the default exponent.
func SeaIceAt(celsius, salinity float64) (Material, error) {
	switch {
	case !(salinity >= 0 && salinity <= 50):
		return Material{}, fmt.Errorf("the salinity of the ice is %s g/kg; it must be 0 to 50", quantity.Number(salinity, -1))
	case !(celsius >= ColdestIce && celsius <= 0):
		hint := ""
		if celsius > 200 && celsius < 274 {
			hint = fmt.Sprintf(" (for %g K, write %.6g)", celsius, celsius-273.15)
		}
		return Material{}, fmt.Errorf("the temperature of the ice is %s °C; it must be −30 to 0 °C%s", quantity.Number(celsius, -1), hint)
	case salinity > 0 && !isFrozen(celsius, salinity):
		return Material{}, fmt.Errorf("ice of %s g/kg has melted at %s °C; it must be below %s °C",
			quantity.Number(salinity, -1), quantity.Number(celsius, -1), quantity.Number(MeltingPoint(salinity), 3))
	}
	m := Material{
		Name:  "sea ice at " + quantity.Number(celsius, 4) + " °C, " + quantity.Number(salinity, 4) + " g/kg",
		Table: slices.Clone(SeaIce.Table),
		Brine: Brine{math.Abs(brineFraction(celsius, salinity)), DefaultArchie},
	}
	for i := range m.Table {
		m.Table[i].Sigma = brineSigma(celsius) * math.Pow(m.Brine.Fraction, DefaultArchie)
	}
	return m, nil
}

// brineFraction is v = ρS/(F1 − ρS·F2), with the cubics of Leppäranta and Manninen above −2 °C and of Cox and
// Weeks below, as the programs SMRT and PySIC give them.
func brineFraction(t, salinity float64) float64 {
	f1, f2 := [4]float64{9899, 1309, 55.27, 0.7160}, [4]float64{8.547, 1.089, 0.04518, 5.819e-4}
	if t > -2 {
		f1, f2 = [4]float64{-0.041221, -18.407, 0.58402, 0.21454}, [4]float64{0.090312, -0.016111, 1.2291e-4, 1.3603e-4}
	} else if t >= -22.9 {
		f1, f2 = [4]float64{-4.732, -22.45, -0.6397, -0.01074}, [4]float64{0.08903, -0.01763, -5.330e-4, -8.801e-6}
	}
	cubic := func(c [4]float64) float64 { return c[0] + t*(c[1]+t*(c[2]+t*c[3])) }
	salt := (0.917 - 1.403e-4*t) * salinity
	return salt / (cubic(f1) - salt*cubic(f2))
}

// brineSigma is the conductivity of brine in S/m, after Stogryn and Desargant.
func brineSigma(t float64) float64 {
	if t < -22.9 {
		return -t * math.Exp(1.0334+0.1100*t)
	}
	return math.Abs(t) * math.Exp(0.5193+0.08755*t)
}

func isFrozen(celsius, salinity float64) bool {
	v := brineFraction(celsius, salinity)
	return v > 0 && v <= 1
}

// MeltingPoint returns the highest temperature in °C that [SeaIceAt] takes for a salinity of 0 to 50 g/kg. There the
// brine fills the volume.
func MeltingPoint(salinity float64) float64 {
	if salinity == 0 {
		return 0
	}
	frozen, melted := -5.0, 0.0
	for range 50 {
		if middle := (frozen + melted) / 2; isFrozen(middle, salinity) {
			frozen = middle
		} else {
			melted = middle
		}
	}
	return frozen
}

// WithArchie returns ice from [SeaIceAt] with another exponent, and any other material as it is.
func (m Material) WithArchie(exponent float64) Material {
	if m.Brine.Exponent == 0 {
		return m
	}
	m.Table = slices.Clone(m.Table)
	if m.Brine.Fraction > 0 {
		for i := range m.Table {
			m.Table[i].Sigma *= math.Pow(m.Brine.Fraction, exponent-m.Brine.Exponent)
		}
	}
	m.Brine.Exponent = exponent
	return m
}

func withArchie(ground Ground, exponent float64) Ground {
	switch g := ground.(type) {
	case Material:
		return g.WithArchie(exponent)
	case Stack:
		g.Layers, g.Substrate = slices.Clone(g.Layers), g.Substrate.WithArchie(exponent)
		for i, layer := range g.Layers {
			g.Layers[i].Material = layer.Material.WithArchie(exponent)
		}
		return g
	case Path:
		g = slices.Clone(g)
		for i, section := range g {
			g[i].Ground = withArchie(section.Ground, exponent).(Stack)
		}
		return g
	case Terrain:
		g.Ground = withArchie(g.Ground, exponent)
		return g
	}
	return ground
}

func (s *Stack) hasBrine() bool {
	for i := range s.Layers {
		if s.Layers[i].Material.Brine.Fraction > 0 {
			return true
		}
	}
	return s.Substrate.Brine.Fraction > 0
}

func (s *surface) hasBrine() bool {
	for i := range s.sections {
		if s.sections[i].Ground.hasBrine() {
			return true
		}
	}
	return s.first.hasBrine()
}

// archieBand is a link over ice from [SeaIceAt], with the same link at each end of the range of the exponent.
// Those are solved only when a warning is asked for.
type archieBand func() []*Propagation

// newArchieBand returns nil if the link has no such ice.
func newArchieBand(p *Propagation) archieBand {
	if !p.surface.hasBrine() {
		return nil
	}
	return sync.OnceValue(func() []*Propagation {
		band := []*Propagation{p}
		for _, exponent := range []float64{LowArchie, HighArchie} {
			link := p.link
			link.Ground = withArchie(link.Ground, exponent)
			if end, err := link.Prepare(); err == nil {
				band = append(band, end)
			}
		}
		return band
	})
}

// warn adds a warning if the exponent moves the loss by more than a decibel somewhere between two distances.
func (b archieBand) warn(list []Warning, nearest, farthest float64) []Warning {
	if b == nil || nearest > farthest {
		return list
	}
	const samples = 12
	var low, high, where float64
	for i := range samples + 1 {
		d := min(nearest*math.Pow(farthest/nearest, float64(i)/samples), farthest)
		least, most := math.Inf(1), math.Inf(-1)
		for _, p := range b() {
			if loss, err := p.PathLoss(d); err == nil {
				least, most = min(least, loss), max(most, loss)
			}
		}
		if most-least > high-low {
			low, high, where = least, most, d
		}
		if nearest == farthest {
			break
		}
	}
	if high-low <= 1 {
		return list
	}
	freq, guess := b()[0].link.Freq, ""
	if freq > 500e3 {
		guess = "; above 500 kHz this model of the ice is a guess"
	}
	return append(list, Warning{"Archie's exponent", fmt.Sprintf(
		"the conductivity of the ice is uncertain: with Archie's exponent from %v to %v, the path loss at %s and %s runs from %.1f to %.1f dB%s",
		LowArchie, HighArchie, quantity.Hertz(freq), quantity.Metres(where), low, high, guess), high - low})
}

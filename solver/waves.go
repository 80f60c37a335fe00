package solver

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/rough"
	"groundwave/solver/internal/vacuum"
	"groundwave/solver/quantity"
)

// Waves is the fully developed sea that a steady wind raises. With no wind the water is smooth.
type Waves struct {
	Wind      float64 // m/s, at 19.5 m above the sea
	Direction float64 // degrees between the wind and the path
	Spectrum  Spectrum
}

// Spectrum says how a sea's height is shared among its wavelengths and directions.
type Spectrum int

// The spectra.
const (
	PiersonMoskowitz Spectrum = iota // spread as cos² about the wind
	Phillips                         // the same in all directions
)

func (s Spectrum) String() string {
	switch s {
	case PiersonMoskowitz:
		return "Pierson–Moskowitz"
	case Phillips:
		return "Phillips"
	}
	return "Spectrum(" + strconv.Itoa(int(s)) + ")"
}

func (w *Waves) validate() error {
	if *w == (Waves{}) {
		return nil
	}
	if w.Spectrum != PiersonMoskowitz && w.Spectrum != Phillips {
		return fmt.Errorf("the spectrum is %d; it must be PiersonMoskowitz or Phillips", int(w.Spectrum))
	}
	return cmp.Or(limit.Wind.Check(w.Wind), limit.Direction.Check(w.Direction))
}

func (w *Waves) isRough() bool { return w.Wind > 0 }

func (w *Waves) sea() rough.Sea {
	if w.Spectrum == Phillips {
		return rough.Phillips(w.Wind)
	}
	return rough.PiersonMoskowitz(w.Wind, w.Direction*math.Pi/180)
}

// highSea is the value of k times the rms height past which the perturbation fails.
const highSea = 0.4

// leastWater is a permittivity well below that of any water, fresh or salt.
const leastWater = 50

// warnOfWaves adds a warning if the waves are too high for the theory, or are not on water.
func (m *Material) warnOfWaves(list []Warning, freq float64) []Warning {
	w := &m.Waves
	if !w.isRough() {
		return list
	}
	if epsR, _ := m.At(freq); epsR < leastWater {
		list = withWorst(list, Warning{"waves without water", "a rough sea has a permittivity of " + quantity.Number(epsR, 3) +
			", where water has about 80; the theory is for waves that the wind raises, and does not describe ridged ice or rough land", 1 / epsR})
	}
	height := w.sea().Height()
	roughness := vacuum.Wavenumber(freq) * height
	if roughness <= highSea {
		return list
	}
	return withWorst(list, Warning{"high sea", fmt.Sprintf(
		"a wind of %s m/s raises waves of %.2g m rms, and at %s k times that is %.2f; the theory of a rough sea holds only to %v",
		quantity.Number(w.Wind, 6), height, quantity.Hertz(freq), roughness, highSea), roughness})
}

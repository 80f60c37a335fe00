package stdlib

import "groundwave/solver"

// Waves is the fully developed sea that a steady wind raises, for [RoughSea].
//
// Example:
//
//	RoughSea(Seawater, Waves{Wind: 10, Direction: 90})
type Waves struct {
	Wind      float64  // m/s, at 19.5 m above the sea; a knot is 0.514 m/s
	Direction float64  // degrees between the wind and the path
	Spectrum  Spectrum // PiersonMoskowitz unless set
}

// Spectrum says how the height of [Waves] is shared among their lengths and directions.
//
// Example:
//
//	for _, s := range []Spectrum{PiersonMoskowitz, Phillips} {
//		sea := RoughSea(Seawater, Waves{Wind: 12, Spectrum: s})
//		fmt.Printf("%v: %.1f dB\n", s, Link{Freq: 10 * MHz, Ground: sea}.PathLoss(100*Km))
//	}
type Spectrum int

// The spectra of [Waves].
//
// Example:
//
//	RoughSea(Seawater, Waves{Wind: 10, Spectrum: Phillips})
const (
	PiersonMoskowitz = Spectrum(solver.PiersonMoskowitz) // spread as cos² about the wind
	Phillips         = Spectrum(solver.Phillips)         // the same in all directions
)

// String gives the spectrum's name in words.
func (s Spectrum) String() string { return solver.Spectrum(s).String() }

// RoughSea returns open water under wind waves, which change its surface impedance. It is a whole
// ground, or the ground of a [Section]; no layer may lie on it. The theory gives the mean field, for
// vertical polarization only, and warns where the waves are too high for it. With no wind the result
// is the water itself.
//
// Example:
//
//	calm := Link{Freq: 15 * MHz, Ground: Seawater}
//	gale := Link{Freq: 15 * MHz, Ground: RoughSea(Seawater, Waves{Wind: 15})}
//	fmt.Printf("the waves add %.1f dB\n", gale.PathLoss(185*Km)-calm.PathLoss(185*Km))
func RoughSea(water Ground, waves Waves) Ground {
	if water.kind() != mediumKind {
		refuse("the water of a RoughSea is %s; it must be one material, such as Seawater. The theory does not describe ridged ice", water.described())
	}
	m := water.material()
	if m.Waves.Wind > 0 {
		refuse("the water of a RoughSea is %s, which has waves already; give the smooth water", water.described())
	}
	m.Waves = solver.Waves{Wind: waves.Wind, Direction: waves.Direction, Spectrum: solver.Spectrum(waves.Spectrum)}
	check(m.Validate())
	if waves.Wind == 0 {
		return water
	}
	m.Name = water.asPart() + " in a " + shown(waves.Wind) + " m/s wind"
	if waves.Spectrum == Phillips {
		m.Name += " (Phillips)"
	} else if waves.Direction != 0 {
		m.Name += " at " + shown(waves.Direction) + "°"
	}
	return groundOf(m)
}

// wavesNotes describes the waves, if there are any, under a table of the water's constants.
func wavesNotes(w solver.Waves) []string {
	if w.Wind == 0 {
		return nil
	}
	return []string{"A wind of " + shown(w.Wind) + " m/s, at " + shown(w.Direction) + "° to the path, raises a " + w.Spectrum.String() + " sea."}
}

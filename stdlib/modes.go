package stdlib

import (
	"strconv"

	"groundwave/solver"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// Mode is one term of the residue series for W.
//
// Example:
//
//	var first Mode = Link{Freq: 1 * MHz, Ground: Seawater}.Modes(1)[0]
//	fmt.Printf("t = %.4f, %.4f dB/km\n", first.Root, first.Attenuation*Km)
type Mode struct {
	Root        complex128 // t, with w′(t) = q w(t)
	Excitation  complex128 // 1/(t − q²)
	Attenuation float64    // dB per metre; multiply by Km for dB/km
	Trapped     bool       // whether this is the surface wave of an inductive ground
}

// Modes is a list of modes, which shows itself as a table.
//
// Example:
//
//	var modes Modes = Link{Freq: 1 * MHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.Modes(5)
//	for i, m := range modes {
//		fmt.Println(i+1, m.Trapped)
//	}
type Modes []Mode

// Modes returns the link's n modes of least attenuation, least first. With one of the report's
// methods they are the roots that its procedures find, in its order.
//
// Example:
//
//	Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.Modes(5)
func (l Link) Modes(n int) Modes {
	found := must(l.preparedAnywhere().Modes(n))
	modes := make(Modes, len(found))
	for i, m := range found {
		modes[i] = Mode{Root: m.Root, Excitation: m.Excitation, Attenuation: m.Attenuation, Trapped: m.Trapped}
	}
	return modes
}

// Roots returns the root of each mode, as [PlotRoots] takes them.
//
// Example:
//
//	PlotRoots(Link{Freq: 1 * MHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.Modes(8).Roots())
func (modes Modes) Roots() []complex128 {
	roots := make([]complex128, len(modes))
	for i, m := range modes {
		roots[i] = m.Root
	}
	return roots
}

func (modes Modes) table() tabular.Table {
	fixed := func(v float64) string { return strconv.FormatFloat(v, 'f', 6, 64) }
	return tabular.Table{
		Header: []string{"mode", "Re t", "Im t", "attenuation (dB/km)", "kind"},
		Rows: tabular.Shorten(len(modes), shownLayers, func(i int) []string {
			m, kind := modes[i], "creeping"
			if m.Trapped {
				kind = "trapped"
			}
			return []string{strconv.Itoa(i + 1), fixed(real(m.Root)), fixed(imag(m.Root)), fixed(m.Attenuation * Km), kind}
		}),
	}
}

// String gives the modes as a table.
func (modes Modes) String() string { return modes.table().Text() }

// Display gives the modes as a table, in text and HTML.
func (modes Modes) Display() host.Display { return modes.table().Display() }

// Attenuation returns the attenuation function W between antennas on the surface, at numerical
// distance x = νd/a over ground with impedance parameter q = −iνΔ, where ν = (ka/2)^⅓. Passive
// ground has imag(q) ≤ 0.
//
// Example:
//
//	fmt.Printf("%.6f\n", Attenuation(1, 2-0.5i))
func Attenuation(x float64, q complex128) complex128 { return AttenuationAt(x, q, 0, 0) }

// AttenuationAt is [Attenuation] between antennas at numerical heights y1 and y2, where y = kh/ν.
//
// Example:
//
//	fmt.Printf("%.6f\n", AttenuationAt(1, 2-0.5i, 0.1, 0.3))
func AttenuationAt(x float64, q complex128, y1, y2 float64) complex128 {
	return must(solver.Attenuation(x, q, y1, y2))
}

// Roots returns the n roots t of w′(t) = q w(t) whose modes are least attenuated, least first.
//
// Example:
//
//	fmt.Printf("%.5f\n", Roots(2-0.5i, 3))
func Roots(q complex128, n int) []complex128 { return must(solver.Roots(q, n)) }

// EffectiveRadius returns the earth's effective radius in metres for a surface refractivity ns in
// N-units: 6370 km / (1 − 0.04665 exp(0.005577 ns)).
//
// Example:
//
//	Link{Freq: 1 * MHz, Ground: Land, EarthRadius: EffectiveRadius(315)}
func EffectiveRadius(ns float64) float64 { return must(solver.EffectiveRadius(ns)) }

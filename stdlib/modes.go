package stdlib

import (
	"strconv"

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
// methods they are the roots that its procedures find, in its order. With Maxwell they are exact: Root
// stands for the wavenumber k(1 + t/2ν²), Excitation is the residue that replaces 1/(t − q²), and waves
// guided inside a layer count as trapped.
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

// Save writes all the modes, with every digit, in the formats of [Table.Save].
//
// Example:
//
//	Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.Modes(20).Save("modes.csv")
func (modes Modes) Save(path string, more ...string) {
	t := NewTable("mode", "Re t", "Im t", "Re excitation", "Im excitation", "attenuation (dB/m)", "kind")
	for i, m := range modes {
		t.Add(i+1, real(m.Root), imag(m.Root), real(m.Excitation), imag(m.Excitation), m.Attenuation, m.kind())
	}
	t.Save(path, more...)
}

func (m Mode) kind() string {
	if m.Trapped {
		return "trapped"
	}
	return "creeping"
}

func (modes Modes) table() tabular.Table {
	fixed := func(v float64) string { return strconv.FormatFloat(v, 'f', 6, 64) }
	return tabular.Table{
		Header: []string{"mode", "Re t", "Im t", "attenuation (dB/km)", "kind"},
		Rows: tabular.Shorten(len(modes), shownLayers, func(i int) []string {
			m := modes[i]
			return []string{strconv.Itoa(i + 1), fixed(real(m.Root)), fixed(imag(m.Root)), fixed(m.Attenuation * Km), m.kind()}
		}),
	}
}

// String gives the modes as a table.
func (modes Modes) String() string { return modes.table().Text() }

// Display gives the modes as a table, in text and HTML.
func (modes Modes) Display() host.Display { return modes.table().Display() }

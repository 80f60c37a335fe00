package stdlib

import (
	"slices"
	"strings"

	"groundwave/solver"
)

// SeaIceAt returns sea ice at a temperature from −30 °C up to its melting point, and a bulk salinity in
// g/kg. Its εr is that of [SeaIce]. Its σ is σb·v^m by Archie's law, where σb is the conductivity of the
// brine and v its share of the volume. The exponent m is 2.2, and is poorly known: a link warns where its
// range moves the loss by more than 1 dB, and [Ground.WithArchie] sets another.
//
// Example:
//
//	ice := SeaIceAt(-10, 5)
//	fmt.Printf("%v: %.2f mS/m\n", ice, 1000*ice.Sigma(500*KHz))
func SeaIceAt(celsius, salinity float64) Ground {
	return groundOf(must(solver.SeaIceAt(celsius, salinity)))
}

// ReadCore reads the temperature and salinity of an ice core against depth, and returns its sections as
// layers of [SeaIceAt], to put in a [Stack]. In a file of many cores a choice names one, and without a
// choice the message lists them. The temperatures may be at other depths, in a sister core or on another
// sheet. For formats and other choices see [ReadStack].
//
// Example:
//
//	import "os"
//	os.WriteFile("core.csv", []byte("top_cm,bottom_cm,temperature_C,salinity\n0,50,-14,5.5\n50,100,-8,4.2\n100,130,-3,6\n"), 0o666)
//	Stack(ReadCore("core.csv"), Seawater)
func ReadCore(path string, choices ...string) Ground {
	sections := must(source(path, choices).Ice())
	layers := make([]Ground, len(sections))
	for i, section := range sections {
		layers[i] = Layer(groundOf(section.Material), section.Thickness)
	}
	return joined(layersKind, layers).Named(fileTitle(path, choices))
}

// WithArchie returns the ground with another exponent, from 1 to 5, in Archie's law for all its ice from
// [SeaIceAt] and [ReadCore]. It is 2.2 unless set; values from 1.75 to 2.88 are plausible.
//
// Example:
//
//	ice := SeaIceAt(-10, 5)
//	for _, m := range []float64{1.75, 2.2, 2.88} {
//		fmt.Printf("m = %v: %.2f mS/m\n", m, 1000*ice.WithArchie(m).Sigma(500*KHz))
//	}
func (g Ground) WithArchie(exponent float64) Ground {
	if !(exponent >= 1 && exponent <= 5) {
		refuse("Archie's exponent is %g; it must be from 1 to 5, and is usually about 2.2", exponent)
	}
	changed := g.withArchie(exponent)
	if changed == g {
		refuse("the ground is %s, with no ice from SeaIceAt or ReadCore; only such ice has an exponent", g.described())
	}
	return changed
}

// withArchie returns g itself if it has no such ice. A name gains the exponent, so that legends differ.
func (g Ground) withArchie(exponent float64) Ground {
	if g.node == nil {
		return g
	}
	rename := func(name string) string {
		if name, _, _ = strings.Cut(name, " (m = "); name == "" || exponent == solver.DefaultArchie {
			return name
		}
		return name + " (m = " + shown(exponent) + ")"
	}
	n := g.node
	of, parts := n.of.withArchie(exponent), make([]Ground, len(n.parts))
	for i, part := range n.parts {
		parts[i] = part.withArchie(exponent)
	}
	var changed Ground
	switch {
	case n.material.Brine.Exponent != 0:
		return groundOf(n.material.WithArchie(exponent)).Named(rename(n.material.Name))
	case !slices.Equal(parts, n.parts):
		changed = joined(n.kind, parts)
	case of == n.of:
		return g
	case n.kind == layersKind:
		changed = Layer(of, n.extent)
	case n.kind == pathKind:
		changed = Section(of, n.extent)
	default:
		changed = Terrain(of, n.distances, n.heights)
	}
	changed.node.name, changed.node.endless = rename(n.name), n.endless
	return changed
}

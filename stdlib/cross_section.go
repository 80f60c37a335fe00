package stdlib

import (
	"slices"

	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/section"
)

// CrossSection returns the field strength, in dB(µV/m), with distance along X and height above sea
// level along Y. [HeatMap] draws it with the surface beneath. The link's own RxHeight is not used.
// The grid is blank (NaN) under the surface, and where the theory fails: within a wavelength of the
// transmitter, and where the heights of the transmitter and the point above the surface add up to more
// than a fifth of the distance. It uses all cores. At most 10,000,000 points are allowed.
//
// Example:
//
//	coast := Path(Section(Stack(Layer(SeaIce, 2*Meter), Seawater), 30*Km), Seawater)
//	HeatMap(Link{Freq: 2 * MHz, Ground: coast}.CrossSection(LinSpace(0, 60*Km, 120), LinSpace(0, 2*Km, 60)))
func (l Link) CrossSection(distances, heights []float64) Grid {
	checkSome("distances", distances)
	checkSome("heights", heights)
	l.RxHeight = 0
	l.Ground.questionEnd(distances...)
	rows := heeded(l.forSolver().CrossSection(cellContext(), distances, heights))
	mast := ""
	if l.TxHeight > 0 {
		mast, l.TxHeight = "transmitter at "+metresText(l.TxHeight), 0
	}
	g := newGrid(distanceAxis, distances, altitudeAxis, heights, fieldAxis, rows, append(l.traits(), mast, l.powerText())...)
	var stretches []section.Stretch
	l.Ground.level().eachSection(func(ground Ground, length float64) {
		stretches = append(stretches, section.Stretch{Ground: ground.stack(), Length: length, Name: ground.String()})
	})
	g.dress = func(f *chart.Figure) {
		f.Z.From, f.Z.To = bulk(f.Field.Z)
		section.Beneath(f, stretches, l.Ground.profile())
	}
	return g
}

// bulk returns the range of all but the few lowest and highest values, so that neither a null nor the
// transmitter uses up the colours.
func bulk(rows [][]float64) (low, high float64) {
	values := slices.DeleteFunc(slices.Concat(rows...), func(v float64) bool { return !finite(v) })
	if len(values) == 0 {
		return 0, 0
	}
	slices.Sort(values)
	few := len(values) / 300
	return values[few], values[len(values)-1-few]
}

// eachSection visits the sections of a path, or a uniform ground as one section.
func (g Ground) eachSection(visit func(ground Ground, length float64)) {
	if g.isUniform() {
		visit(g, 0)
		return
	}
	g.eachLeaf(func(section Ground) { visit(section.node.of, section.node.extent) })
}

package stdlib

import (
	"groundwave/solver"
	"groundwave/stdlib/internal/section"
)

// DrawStack draws a ground in cross-section, to scale in depth, with the better conductors darker.
// A path is drawn against distance, and a terrain against distance and height.
//
// Example:
//
//	DrawStack(Stack(Layer(Medium(1.5, 1e-6).Named("snow"), 0.4*Meter), Layer(SeaIce, 3*Meter), Seawater))
func DrawStack(ground Ground) *Figure {
	if ground.kind() == terrainKind {
		f := &Figure{chart: must(captions(0).Hilly(asSections(ground.level()), ground.profile()))}
		return f.XAxis(distanceAxis.Name, distanceAxis.Unit).YAxis(altitudeAxis.Name, altitudeAxis.Unit)
	}
	f := &Figure{chart: must(captions(0).Flat(asSections(ground)))}
	if !f.chart.X.Hidden {
		f.XAxis(distanceAxis.Name, distanceAxis.Unit)
	}
	return f.YAxis("Depth", "m")
}

// DrawLink sketches a link of length d: its antennas over its ground, on the curved earth.
// The sketch is not to scale, and leaves out the heights of a terrain.
//
// Example:
//
//	DrawLink(Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater), TxHeight: 10}, 1000*Km)
func DrawLink(link Link, d float64) *Figure {
	l := link.forSolver()
	check(l.Validate())
	if !(d >= solver.MinDistance && d <= solver.MaxDistance) {
		refuse("distance is %g m; it must be from %s to %s", d, metresText(solver.MinDistance), metresText(solver.MaxDistance))
	}
	return &Figure{chart: must(captions(link.Freq).Curved(l, asSections(link.Ground.level()), d))}
}

// asSections gives any whole ground as a path.
func asSections(g Ground) solver.Path {
	switch {
	case g.isUniform():
		return solver.Path{{Ground: g.stack()}}
	case g.kind() != pathKind:
		refuse("the ground to be drawn is %s; it must be a medium, a Stack, a Path or a Terrain", g.described())
	}
	return g.forSolver().(solver.Path)
}

// captions gives a material's constants at freq, or if that is 0, their range.
func captions(freq float64) section.Words {
	return section.Words{Length: metresText, Material: func(m solver.Material) string {
		if freq != 0 {
			m.EpsR, m.Sigma = m.At(freq)
			m.Table = nil
		}
		epsR, sigma := constantsText(m)
		constants := "εᵣ = " + epsR + ", σ = " + sigma + " S/m"
		if m.Name == "" {
			return constants
		}
		return m.Name + " (" + constants + ")"
	}}
}

package stdlib

import (
	"fmt"
	"slices"
	"strconv"

	"groundwave/solver"
	"groundwave/stdlib/internal/tabular"
)

// Terrain returns a medium, a stack or a path laid over hills. Distances are in metres from the
// transmitter and must rise; heights are in metres above sea level. The surface is straight between
// samples, and level before the first and after the last. A link's antenna heights are measured from
// the surface beneath them. At most 100,000 samples are allowed. The theory is for gentle slopes, and
// warns of steep ones.
//
// Example:
//
//	hill := Terrain(Land, []float64{0, 20 * Km, 25 * Km, 30 * Km}, []float64{0, 0, 600, 0})
//	Plot(Link{Freq: 1 * MHz, Ground: hill}.FieldCurve(LinSpace(5*Km, 60*Km, 200)))
func Terrain(ground Ground, distances, heights []float64) Ground {
	if !ground.isUniform() && ground.kind() != pathKind {
		refuse("the ground of a Terrain is %s; it must be a medium, a Stack or a Path", ground.described())
	}
	check(solver.Terrain{Ground: solver.Seawater, Distances: distances, Heights: heights}.Validate()) // the ground is valid already
	n := &groundNode{kind: terrainKind, of: ground, extent: distances[len(distances)-1], layers: ground.layerCount(), sections: len(distances),
		distances: slices.Clone(distances), heights: slices.Clone(heights), digest: ground.digest()}
	if ground.kind() == pathKind {
		n.extent, n.sections = max(n.extent, ground.node.extent), n.sections+ground.node.sections
	}
	for i, d := range distances {
		n.digest = mix(mix(n.digest, d), heights[i])
	}
	return Ground{node: n}
}

// altitudeAxis is the height of a terrain or of a point above it.
var altitudeAxis = axis{Name: "Height", Unit: "m"}

// level returns the ground without its terrain, if it has any.
func (g Ground) level() Ground {
	if g.kind() == terrainKind {
		return g.node.of
	}
	return g
}

// terrainHint ends the refusal of a terrain as part of a path.
func (g Ground) terrainHint() string {
	if g.kind() != terrainKind {
		return ""
	}
	return ". Lay one terrain over the whole path, as in Terrain(Path(…), distances, heights)"
}

// profile returns the heights of any ground, in the solver's terms but with no ground of their own.
func (g Ground) profile() solver.Terrain {
	if g.kind() != terrainKind {
		return solver.Terrain{Distances: []float64{0}, Heights: []float64{0}}
	}
	return solver.Terrain{Distances: g.node.distances, Heights: g.node.heights}
}

// heightProfile returns a terrain's heights from the transmitter to its end.
func (g Ground) heightProfile() Curve {
	ds := slices.Compact(slices.Concat([]float64{0}, g.node.distances, []float64{g.node.extent}))
	hs := make([]float64, len(ds))
	for i, d := range ds {
		hs[i] = g.profile().HeightAt(d)
	}
	return newCurve(distanceAxis, ds, altitudeAxis, hs, g.String())
}

func (g Ground) terrainName() string {
	lowest, highest := slices.Min(g.node.heights), slices.Max(g.node.heights)
	if lowest == highest {
		return fmt.Sprintf("%s, level at %s m", g.node.of.asPart(), shown(lowest))
	}
	return fmt.Sprintf("%s, with terrain from %s to %s m", g.node.of.asPart(), shown(lowest), shown(highest))
}

func (g Ground) sampleTable() tabular.Table {
	ds, hs := g.node.distances, g.node.heights
	return tabular.Table{
		Header: []string{"sample", "distance (km)", "height (m)", "slope onward"},
		Rows: tabular.Shorten(len(ds), shownRows, func(i int) []string {
			slope := 0.0
			if i+1 < len(ds) {
				slope = (hs[i+1] - hs[i]) / (ds[i+1] - ds[i])
			}
			return []string{strconv.Itoa(i + 1), shown(ds[i] / Km), shown(hs[i]), tabular.Number(slope, 3)}
		}),
		Notes: []string{"The surface is level after the last sample."},
	}
}

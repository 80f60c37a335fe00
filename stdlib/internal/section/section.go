// Package section draws ground in cross-section: flat and to scale, or as a sketch of a link over
// the curved earth.
package section

import (
	"cmp"
	"fmt"
	"image/color"
	"maps"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/stdlib/internal/chart"
)

// mostSlabs limits a drawing, at far more than can be told apart in it.
const mostSlabs = 100_000

// mostOutlined is a number of sections. The outlines of more would hide their colours.
const mostOutlined = 40

// Words writes the captions of a drawing.
type Words struct {
	Material func(solver.Material) string
	Length   func(metres float64) string
}

// slab is a rectangle of one material. The first and last along a path, and a substrate, have no end.
type slab struct {
	from, to    float64 // m along the path
	top, bottom float64 // m below the surface
	material    string  // its name and constants
	tint        color.Color
}

// cut lists the slabs of a path, deeper in colour the better they conduct at freq, and gives the
// depth of the lowest interface.
func (w Words) cut(path solver.Path, freq float64) (slabs []slab, depth float64, err error) {
	n := 0
	for _, s := range path {
		n += len(s.Ground.Layers) + 1
	}
	if n > mostSlabs {
		return nil, 0, fmt.Errorf("the ground has %d layers and substrates in all; at most %d can be drawn", n, mostSlabs)
	}

	conductivity := map[string]float64{}
	start := 0.0
	for i, s := range path {
		column := slab{from: start, to: start + s.Length}
		start = column.to
		if i == 0 {
			column.from = math.Inf(-1)
		}
		if i == len(path)-1 {
			column.to = math.Inf(1)
		}
		for _, l := range append(slices.Clone(s.Ground.Layers), solver.Layer{Material: s.Ground.Substrate, Thickness: math.Inf(1)}) {
			if l.Thickness > 0 {
				column.top, column.bottom, column.material = column.bottom, column.bottom+l.Thickness, w.Material(l.Material)
				_, conductivity[column.material] = l.Material.At(freq)
				slabs, depth = append(slabs, column), max(depth, column.top)
			}
		}
	}

	ranked := slices.SortedFunc(maps.Keys(conductivity), func(a, b string) int {
		return cmp.Or(cmp.Compare(conductivity[a], conductivity[b]), cmp.Compare(a, b))
	})
	tints := map[string]color.Color{}
	for rank, material := range ranked {
		tints[material] = chart.GroundTint(rank, len(ranked))
	}
	for i := range slabs {
		slabs[i].tint = tints[slabs[i].material]
	}
	return slabs, depth, nil
}

// add draws a slab with the given outline. Its caption goes at a point if it has room there, and
// otherwise in the legend.
func (w Words) add(f *chart.Figure, s slab, outline chart.Shape, sections int, roomy bool, x, y float64) {
	caption := s.material
	if !math.IsInf(s.bottom, 1) {
		caption = w.Length(s.bottom-s.top) + " of " + s.material
	}
	outline.Fill, outline.Seamless = s.tint, sections > mostOutlined
	switch {
	case sections > 1:
		outline.Label = s.material
	case roomy:
		f.Notes = append(f.Notes, chart.Note{X: x, Y: y, Text: caption})
	default:
		outline.Label = caption
	}
	f.Shapes = append(f.Shapes, outline)
}

// shownLength is the length of a path, with room for a last section that just continues.
func shownLength(path solver.Path) (length float64) {
	for _, s := range path {
		length += s.Length
	}
	if path[len(path)-1].Length == 0 {
		return 1.25 * length
	}
	return length
}

// Flat draws a path against depth and distance, or if it has one section, against depth alone.
func (w Words) Flat(path solver.Path) (*chart.Figure, error) {
	slabs, depth, err := w.cut(path, 1e6)
	if err != nil {
		return nil, err
	}
	f := chart.New()
	floor, end := 1.3*cmp.Or(depth, 1), shownLength(path)
	if len(path) == 1 || end == 0 {
		end, f.X.Hidden = 1, true
	}
	f.X.From, f.X.To, f.X.Pliant = 0, end, !f.X.Hidden
	f.Y.From, f.Y.To = floor, -0.12*floor
	f.Notes = []chart.Note{{X: end / 2, Y: f.Y.To / 2, Text: "air"}}
	for _, s := range slabs {
		left, right, bottom := max(s.from, 0), min(s.to, solver.MaxDistance), min(s.bottom, floor)
		outline := chart.Shape{X: []float64{left, right, right, left}, Y: []float64{s.top, s.top, bottom, bottom}}
		w.add(f, s, outline, len(path), bottom-s.top > floor/18, end/2, (s.top+bottom)/2)
	}
	f.Shapes = append(f.Shapes, chart.Shape{X: []float64{0, solver.MaxDistance}, Y: []float64{0, 0}})
	return f, nil
}

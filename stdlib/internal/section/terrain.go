package section

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"groundwave/solver"
	"groundwave/stdlib/internal/chart"
)

// surface returns the line of a profile between two distances.
func surface(profile solver.Terrain, from, to float64) chart.Shape {
	inside := profile.Distances[sort.SearchFloat64s(profile.Distances, from):sort.SearchFloat64s(profile.Distances, to)]
	line := chart.Shape{X: slices.Concat([]float64{from}, inside, []float64{to})}
	for _, d := range line.X {
		line.Y = append(line.Y, profile.HeightAt(d))
	}
	return line
}

// hanging returns the outline of what lies between two depths under a line, but not below a floor.
func hanging(line chart.Shape, top, bottom, floor float64) (outline chart.Shape) {
	for i, x := range line.X {
		outline.X, outline.Y = append(outline.X, x), append(outline.Y, max(line.Y[i]-top, floor))
	}
	for i, x := range slices.Backward(line.X) {
		outline.X, outline.Y = append(outline.X, x), append(outline.Y, max(line.Y[i]-bottom, floor))
	}
	return outline
}

// Hilly draws a path under a profile, against height and distance.
func (w Words) Hilly(path solver.Path, profile solver.Terrain) (*chart.Figure, error) {
	slabs, depth, err := w.cut(path, 1e6)
	if err != nil {
		return nil, err
	}
	end := profile.Distances[len(profile.Distances)-1]
	if len(path) > 1 {
		end = max(end, shownLength(path))
	}
	end = cmp.Or(end, 1)
	lowest, highest := slices.Min(profile.Heights), slices.Max(profile.Heights)
	span := cmp.Or(highest-lowest+depth, 1)
	f := chart.New()
	f.X.From, f.X.To, f.X.Scale, f.X.Pliant = 0, end, chart.Linear, true
	f.Y.From, f.Y.To = lowest-depth-0.2*span, highest+0.5*span // the sky has room for the legend
	for _, s := range slabs {
		if from, to := max(s.from, 0), min(s.to, solver.MaxDistance); from < to {
			w.add(f, s, hanging(surface(profile, from, to), s.top, s.bottom, f.Y.From), len(path), false, 0, 0)
		}
	}
	f.Shapes = append(f.Shapes, surface(profile, 0, solver.MaxDistance))
	return f, nil
}

// Stretch is a section of a path, with its name.
type Stretch struct {
	Ground solver.Stack
	Length float64 // m
	Name   string
}

// tucked returns a field's values carried one cell under the surface, so that no blank shows along a slope.
func tucked(field *chart.Field, profile solver.Terrain) (rows [][]float64) {
	for j, row := range field.Z {
		row = slices.Clone(row)
		for i := range row {
			if !math.IsNaN(row[i]) || field.Y[j] >= profile.HeightAt(field.X[i]) {
				continue
			}
			for _, near := range field.Z[max(j-1, 0):min(j+2, len(field.Z))] {
				for _, v := range near[max(i-1, 0):min(i+2, len(row))] {
					if math.IsNaN(row[i]) {
						row[i] = v
					}
				}
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// Beneath draws the ground under a heat map of distance and height. Each stretch takes the colour of
// its top material, and is named if it is wide enough.
func Beneath(f *chart.Figure, stretches []Stretch, profile solver.Terrain) {
	f.Field.Z, f.Field.Smooth = tucked(f.Field, profile), true
	distances, heights := slices.Sorted(slices.Values(f.Field.X)), slices.Sorted(slices.Values(f.Field.Y))
	near, far := distances[0], distances[len(distances)-1]
	bottom, top := heights[0], heights[len(heights)-1]
	line := surface(profile, near, far)
	lowest, band := slices.Min(line.Y), 0.08*(top-bottom)
	// The low ground is shown if the grid comes within half a row of it. One for a logarithmic axis never does.
	shown := band > 0 && bottom-lowest <= min(heights[1]-bottom, (top-bottom)/float64(len(heights)))/2
	if shown {
		f.Y.From, f.Y.To = min(bottom, lowest-band), top
	}
	conductivities := make([]float64, len(stretches))
	for i, s := range stretches {
		material := s.Ground.Substrate
		if layer := slices.IndexFunc(s.Ground.Layers, func(l solver.Layer) bool { return l.Thickness > 0 }); layer >= 0 {
			material = s.Ground.Layers[layer].Material
		}
		_, conductivities[i] = material.At(1e6)
	}
	ranked := slices.Compact(slices.Sorted(slices.Values(conductivities)))
	start := 0.0
	for i, s := range stretches {
		from, to := max(start, near), min(start+s.Length, far)
		if start += s.Length; i == len(stretches)-1 {
			to = far
		}
		if from >= to {
			continue
		}
		outline := hanging(surface(profile, from, to), 0, math.Inf(1), min(bottom, lowest-band))
		outline.Fill, outline.Seamless = chart.GroundTint(sort.SearchFloat64s(ranked, conductivities[i]), len(ranked)), len(stretches) > mostOutlined
		f.Shapes = append(f.Shapes, outline)
		// Samples measure the width, whether the axis is linear or logarithmic.
		first, last := sort.SearchFloat64s(distances, from), sort.SearchFloat64s(distances, to)
		const letters = 80 // across the whole map
		if shown && (last-first)*letters > len([]rune(s.Name))*len(distances) {
			f.Notes = append(f.Notes, chart.Note{X: distances[(first+last)/2], Y: lowest - band/2, Text: s.Name, Small: true})
		}
	}
	f.Shapes = append(f.Shapes, line)
}

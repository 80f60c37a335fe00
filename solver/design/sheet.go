package design

import (
	"errors"
	"fmt"
	"slices"

	"groundwave/solver"
)

// sheet is the part of a ground whose thickness and conductivity are in question: one layer, or all of
// them together. On a Path it is that layer of every section that has it.
type sheet struct {
	layout
	layer     int             // counted from 1 at the top; 0 for all
	thickness float64         // m; on a Path, the mean over the length that has the sheet
	material  solver.Material // the first in the sheet
}

func newSheet(shape layout, layer int) (sheet, error) {
	deepest := shape.deepest()
	if deepest == 0 {
		return sheet{}, errors.New("the ground has no layer to vary; give one, as in Stack(Layer(SeaIce, 3*Meter), Seawater)")
	}
	if layer < 0 || layer > deepest {
		return sheet{}, fmt.Errorf("the choice of Layer is %d; it must be 1 (the top) to %d, or 0 for all layers together", layer, deepest)
	}
	s := sheet{layout: shape, layer: layer}
	length := 0.0
	for _, section := range slices.Backward(s.path) {
		layers := s.of(section.Ground.Layers)
		if len(layers) == 0 {
			continue
		}
		s.material = layers[0].Material
		weight := min(max(section.Length, 1e-9), solver.MaxDistance)
		length += weight
		for _, l := range layers {
			s.thickness += weight * l.Thickness
		}
	}
	s.thickness /= length
	return s, nil
}

// of returns those of a stack's layers that belong to the sheet.
func (s sheet) of(layers []solver.Layer) []solver.Layer {
	switch {
	case s.layer == 0:
		return layers
	case s.layer > len(layers):
		return nil
	}
	return layers[s.layer-1 : s.layer]
}

// with returns the ground with the sheet scaled to a thickness, and its conductivity times a factor.
// The parts of a sheet that had no thickness share the new one equally.
func (s sheet) with(thickness, factor float64) solver.Ground {
	path := slices.Clone(s.path)
	for i := range path {
		stack := &path[i].Ground
		stack.Layers = slices.Clone(stack.Layers)
		layers := s.of(stack.Layers)
		for j := range layers {
			l := &layers[j]
			if s.thickness > 0 {
				l.Thickness = l.Thickness / s.thickness * thickness
			} else {
				l.Thickness = thickness / float64(len(layers))
			}
			if factor != 1 {
				l.Material = scaled(l.Material, factor)
			}
		}
	}
	return s.over(path)
}

// scaled returns the material with its conductivity times a factor, at every frequency.
func scaled(m solver.Material, factor float64) solver.Material {
	m.Sigma *= factor
	m.Table = slices.Clone(m.Table)
	for i := range m.Table {
		m.Table[i].Sigma *= factor
	}
	return m
}

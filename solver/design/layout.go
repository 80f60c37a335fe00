package design

import (
	"fmt"
	"slices"

	"groundwave/solver"
)

// layout is any ground, taken apart.
type layout struct {
	path    solver.Path
	terrain solver.Terrain // with no samples, on level ground
}

func layoutOf(ground solver.Ground) (l layout, err error) {
	switch g := ground.(type) {
	case solver.Material:
		l.path = solver.Path{{Ground: solver.Stack{Substrate: g}}}
	case solver.Stack:
		l.path = solver.Path{{Ground: g}}
	case solver.Path:
		l.path = g
	case solver.Terrain:
		l, err = layoutOf(g.Ground)
		l.terrain = g
	default:
		err = fmt.Errorf("the ground is a %T; it must be a Material, a Stack, a Path or a Terrain", ground)
	}
	return l, err
}

// over puts the ground together again, with other sections.
func (l layout) over(path solver.Path) solver.Ground {
	l.terrain.Ground = path
	if len(path) == 1 {
		l.terrain.Ground = path[0].Ground
	}
	if l.terrain.Distances == nil {
		return l.terrain.Ground
	}
	return l.terrain
}

// scaled returns the ground with the conductivity of each substrate times a factor.
func (l layout) scaled(factor float64) solver.Ground {
	path := slices.Clone(l.path)
	for i := range path {
		path[i].Ground.Substrate = scaled(path[i].Ground.Substrate, factor)
	}
	return l.over(path)
}

// deepest returns the greatest number of layers in a section.
func (l layout) deepest() (layers int) {
	for _, section := range l.path {
		layers = max(layers, len(section.Ground.Layers))
	}
	return layers
}

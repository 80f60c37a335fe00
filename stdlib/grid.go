package stdlib

import (
	"slices"
	"strings"
)

// Grid is a function of two variables: Z[j][i] is its value at X[i], Y[j].
type Grid struct {
	X, Y  []float64
	Z     [][]float64
	Label string

	x, y, z axis
}

// newGrid copies xs and ys, and keeps zs, which has one row for each of ys.
func newGrid(x axis, xs []float64, y axis, ys []float64, z axis, zs [][]float64, traits ...string) Grid {
	traits = slices.DeleteFunc(slices.Clone(traits), func(t string) bool { return t == "" })
	return Grid{X: slices.Clone(xs), Y: slices.Clone(ys), Z: zs, Label: strings.Join(traits, ", "), x: x, y: y, z: z}
}

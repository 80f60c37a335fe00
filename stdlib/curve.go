package stdlib

import (
	"slices"
	"strings"
)

// Curve is a function sampled at points.
type Curve struct {
	X, Y      []float64
	Low, High []float64 // the edges of a shaded band round Y, or nil
	Label     string    // the name in legends and tables

	x, y   axis
	traits []string // the parts of the label that the curve was made with
}

// newCurve copies xs and keeps ys. Traits say what the curve is of, one fact each, such as
// "sea water" and "500 kHz". A legend names the traits that tell its curves apart, under a heading
// of those that they share.
func newCurve(x axis, xs []float64, y axis, ys []float64, traits ...string) Curve {
	traits = slices.DeleteFunc(slices.Clone(traits), func(t string) bool { return t == "" })
	return Curve{X: slices.Clone(xs), Y: ys, Label: strings.Join(traits, ", "), x: x, y: y, traits: traits}
}

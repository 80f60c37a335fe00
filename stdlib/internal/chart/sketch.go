package chart

import (
	"image/color"
	"math"
)

// GroundTint returns the colour of the rank-th of n materials, from pale to deep blue.
func GroundTint(rank, n int) color.Color {
	if n == 1 {
		return groundTints.at(0.5)
	}
	return groundTints.at(float64(rank) / float64(n-1))
}

// Arrowhead returns a head with its tip at (x, y), pointing along an angle, for a sketch whose
// coordinates are centimetres.
func Arrowhead(x, y, angle float64) Shape {
	const length, spread = 0.22, 0.3
	s := Shape{X: []float64{x}, Y: []float64{y}, Fill: shapeLine.Color}
	for _, side := range []float64{-spread, spread} {
		sin, cos := math.Sincos(angle + side)
		s.X, s.Y = append(s.X, x-length*cos), append(s.Y, y-length*sin)
	}
	return s
}

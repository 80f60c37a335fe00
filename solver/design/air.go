package design

import (
	"cmp"
	"math"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

// airLag is the phase by which the surface air holds back the carrier over a distance, in rad. It can be thousands
// of turns, and is known exactly, so it is left out while a phase is followed.
func airLag(link solver.Link, d float64) float64 {
	return vacuum.Wavenumber(link.Freq) * 1e-6 * link.Atmosphere.Refractivity * d
}

// airLead is the part of airLag that a straight ray between two heights makes up for, in thinner air.
func airLead(link solver.Link, d, from, to float64) float64 {
	scale := cmp.Or(link.Atmosphere.ScaleHeight, solver.StandardAtmosphere.ScaleHeight)
	density, rise := math.Exp(-min(from, to)/scale), math.Abs(to-from)/scale
	if rise > 0 {
		density *= -math.Expm1(-rise) / rise
	}
	return airLag(link, d) * (1 - density)
}

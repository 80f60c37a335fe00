// Package vacuum holds the constants of free space (CODATA 2018).
package vacuum

import "math"

// The constants.
const (
	C        = 299792458.0      // speed of light, m/s
	Epsilon0 = 8.8541878128e-12 // F/m
	Eta0     = 1 / Epsilon0 / C // wave impedance, Ω
)

// Wavenumber returns k = 2πf/c in rad/m.
func Wavenumber(freq float64) float64 { return 2 * math.Pi * freq / C }

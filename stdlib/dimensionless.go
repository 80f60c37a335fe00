package stdlib

import "groundwave/solver"

// Attenuation returns the attenuation function W between antennas on the surface, at numerical
// distance x = νd/a over ground with impedance parameter q = −iνΔ, where ν = (ka/2)^⅓. Passive
// ground has imag(q) ≤ 0.
//
// Example:
//
//	fmt.Printf("%.6f\n", Attenuation(1, 2-0.5i))
func Attenuation(x float64, q complex128) complex128 { return AttenuationAt(x, q, 0, 0) }

// AttenuationAt is [Attenuation] between antennas at numerical heights y1 and y2, where y = kh/ν.
//
// Example:
//
//	fmt.Printf("%.6f\n", AttenuationAt(1, 2-0.5i, 0.1, 0.3))
func AttenuationAt(x float64, q complex128, y1, y2 float64) complex128 {
	return must(solver.Attenuation(x, q, y1, y2))
}

// Roots returns the n roots t of w′(t) = q w(t) whose modes are least attenuated, least first.
//
// Example:
//
//	fmt.Printf("%.5f\n", Roots(2-0.5i, 3))
func Roots(q complex128, n int) []complex128 { return must(solver.Roots(q, n)) }

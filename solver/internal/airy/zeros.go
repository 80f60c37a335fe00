package airy

import "math"

// Zero returns the s-th zero of Ai(−α), counting from 1, to 1e-10 or better.
func Zero(s int) float64 {
	if s <= len(zeros) {
		return zeros[s-1].value
	}
	return smoothZero(float64(s))
}

// SlopeZero returns the s-th zero of Ai′(−α), counting from 1, to 1e-10 or better.
func SlopeZero(s int) float64 {
	if s <= len(zeros) {
		return zeros[s-1].slope
	}
	return SmoothSlopeZero(float64(s))
}

// smoothZero is DLMF 9.9.6 with 9.9.18.
func smoothZero(s float64) float64 {
	z := 3 * math.Pi / 8 * (4*s - 1)
	r := 1 / (z * z)
	return math.Cbrt(z*z) * (1 + r*(5./48+r*(-5./36+r*(77125./82944+r*(-108056875./6967296+r*162375596875./334430208)))))
}

// SmoothSlopeZero continues SlopeZero between whole numbers from 6 up (DLMF 9.9.8 with 9.9.19).
func SmoothSlopeZero(s float64) float64 {
	z := 3 * math.Pi / 8 * (4*s - 3)
	r := 1 / (z * z)
	return math.Cbrt(z*z) * (1 + r*(-7./48+r*(35./288+r*(-181223./207360+r*(18683371./1244160-r*91145884361./191102976)))))
}

// ZerosBelow returns about how many zeros of Ai′(−α) lie below alpha, never too few.
func ZerosBelow(alpha float64) int { return int(2/(3*math.Pi)*alpha*math.Sqrt(alpha) + 0.8) }

// zeros starts with DLMF Table 9.9.1, where the asymptotic series are too coarse.
var zeros = func() [64]struct{ value, slope float64 } {
	table := [64]struct{ value, slope float64 }{
		{2.338107410459767, 1.018792971647471}, {4.087949444130971, 3.248197582179837},
		{5.520559828095551, 4.820099211178736}, {6.786708090071759, 6.163307355639487},
		{7.944133587120853, 7.372177255047770},
	}
	for s := 6; s <= len(table); s++ {
		table[s-1].value, table[s-1].slope = smoothZero(float64(s)), SmoothSlopeZero(float64(s))
	}
	return table
}()

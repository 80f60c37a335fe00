package design

import (
	"cmp"
	"fmt"
	"math"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
)

// Seawater returns sea water at a temperature of −4 to 40 °C and a salinity of 0 to 40 g/kg, from the
// static terms of Recommendation ITU-R P.527-6. They are all that matters below 30 MHz.
func Seawater(celsius, salinity float64) (solver.Material, error) {
	if err := cmp.Or(
		limit.Within("temperature", celsius, -4, 40, "−4 to 40 °C"),
		limit.Within("salinity", salinity, 0, 40, "0 to 40 g/kg"),
	); err != nil {
		return solver.Material{}, err
	}
	t, s := celsius, salinity
	pureWater := 77.66 + 103.3*(300/(t+273.15)-1)
	sigma35 := 2.903602 + t*(8.607e-2+t*(4.738817e-4+t*(-2.991e-6+t*4.3047e-9)))   // at 35 g/kg
	ratio15 := s * (37.5109 + s*(5.45216+s*1.4409e-2)) / (1004.75 + s*(182.283+s)) // σ/σ35 at 15 °C
	alpha0 := (6.9431 + s*(3.2841-s*9.9486e-2)) / (84.850 + s*(69.024+s))
	alpha1 := 49.843 + s*(-0.2276+s*0.198e-2)
	return solver.Material{
		Name:  fmt.Sprintf("sea water (%.4g °C, %.4g g/kg)", t, s),
		EpsR:  pureWater * math.Exp(s*(-3.33330e-3+s*4.74868e-6)),
		Sigma: sigma35 * ratio15 * (1 + alpha0*(t-15)/(alpha1+t)),
	}, nil
}

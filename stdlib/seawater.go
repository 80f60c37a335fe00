package stdlib

import "groundwave/solver/design"

// SeawaterAt returns sea water at a temperature of −4 to 40 °C and a salinity of 0 to 40 g/kg, from the
// static terms of ITU-R P.527-6, which are all that matters below 30 MHz. There is no such model for
// sea ice: give its measured values to [Medium] or [Tabulated].
//
// Example:
//
//	arctic := SeawaterAt(-1.8, 34)
//	fmt.Printf("εr %.1f, σ %.2f S/m\n", arctic.EpsR(1*MHz), arctic.Sigma(1*MHz))
func SeawaterAt(celsius, salinity float64) Ground {
	return groundOf(must(design.Seawater(celsius, salinity)))
}

package stdlib

import "groundwave/stdlib/internal/chart"

// axis says what the numbers along one direction of a curve or grid are. Values stay in the unit
// named here; plots and tables choose the prefix (km, MHz, µs) that suits their size.
type axis = chart.Quantity

var (
	distanceAxis  = axis{Name: "Distance", Unit: "m"}
	frequencyAxis = axis{Name: "Frequency", Unit: "Hz"}
	thicknessAxis = axis{Name: "Thickness", Unit: "m"}
	pathLossAxis  = axis{Name: "Path loss", Unit: "dB"}
)

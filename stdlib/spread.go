package stdlib

import (
	"cmp"
	"strconv"
	"strings"

	"groundwave/solver/design"
)

// Uncertainty says how well the layers of a ground are known, for [Link.Spread]. Set Thickness,
// SigmaFactor or both. On a path, Thickness is that of the mean, and the sections keep their proportions.
// On ground with no layers, SigmaFactor applies to its media.
//
// Example:
//
//	ice := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	u := Uncertainty{Thickness: 0.5 * Meter, SigmaFactor: 1.5, Percent: 50, Seed: 7}
//	ice.Spread([]float64{100 * Km, 1000 * Km}, u)
type Uncertainty struct {
	Thickness   float64 // standard deviation in m; a draw below 0 counts as open water
	SigmaFactor float64 // one standard deviation multiplies or divides the conductivity by this
	Layer       int     // the uncertain layer, 1 for the top; all layers together unless set
	Percent     float64 // how much of the ensemble the band holds; 90 unless set, from the 5th to the 95th percentile
	Draws       int     // grounds in the ensemble; 1,000 unless set
	Seed        int     // the same seed gives the same band
}

// Spread returns the median path loss at each of the distances, in dB, over an ensemble of uncertain
// grounds, with percentiles in the curve's Low and High. A plot shades the band between them. It uses all
// cores. Draws × distances may be at most 25,000,000.
//
// Example:
//
//	ice := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	Plot(ice.Spread(LogSpace(10*Km, 2000*Km, 200), Uncertainty{Thickness: 0.5 * Meter, SigmaFactor: 1.5}))
func (l Link) Spread(distances []float64, u Uncertainty) Curve {
	checkSome("distances", distances)
	percent := cmp.Or(u.Percent, 90)
	if !(percent >= 1 && percent < 100) {
		refuse("Percent is %g; it must be at least 1 and below 100, such as 90", percent)
	}
	low, high := 50-percent/2, 50+percent/2
	ensemble := design.Uncertainty{Thickness: u.Thickness, SigmaFactor: u.SigmaFactor, Layer: u.Layer, Draws: u.Draws, Seed: uint64(u.Seed)}
	bands := heeded(design.Spread(cellContext(), l.forSolver(), distances, ensemble, low, 50, high))
	band := "median and " + shown(low) + "–" + shown(high) + " %"
	c := l.curve(distanceAxis, distances, pathLossAxis, bands[1], band)
	c.detail = account{trait: band, rest: band, settings: []setting{
		{text: "deviation of thickness = " + metresText(u.Thickness), usual: u.Thickness == 0},
		{text: "factor of σ = " + shown(cmp.Or(u.SigmaFactor, 1)), usual: u.SigmaFactor <= 1},
		{text: "uncertain layer = " + cmp.Or(strings.TrimLeft(strconv.Itoa(u.Layer), "0"), "all"), usual: u.Layer == 0},
	}}
	c.Low, c.High = bands[0], bands[2]
	return c
}

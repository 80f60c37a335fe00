package solver

import (
	"fmt"
	"math/cmplx"
	"os"
	"slices"
	"sort"
	"testing"

	"groundwave/solver/internal/vacuum"
)

// airLink reads a link with its antennas and its atmosphere.
func (r row) airLink(link Link) Link {
	link.TxHeight, link.RxHeight = r.number("tx_m"), r.number("rx_m")
	link.Atmosphere = Atmosphere{r.number("ns"), r.number("scale_height_m")}
	if r.cells["polarization"] == "H" {
		link.Polarization = Horizontal
	}
	return link
}

// The tables come from testdata/atmosphere.py, whose W has the carrier of the surface air.
func TestAtmosphereTables(t *testing.T) {
	for _, name := range []string{"atmosphere.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-6)
			for _, r := range readTable(t, "testdata/"+name) {
				link, d := r.airLink(r.link()), r.number("distance_m")
				link.EarthRadius = r.number("earth_radius_m")
				carrier := cmplx.Rect(1, -vacuum.Wavenumber(link.Freq)*1e-6*r.number("ns")*d)
				errors.check(r, relativeError(pointAt(t, link, d).W, r.complex("w")*carrier))
			}
		})
	}
}

func TestAtmosphereAgainstGRWAVE(t *testing.T) {
	const path = "../../shared/peers/grwave.csv"
	if _, err := os.Stat(path); err != nil {
		t.Skip("GRWAVE's results are not beside the project")
	}
	errors := within(t, 0.35)
	for _, r := range readTable(t, path) {
		ground := Material{EpsR: r.number("eps_r"), Sigma: r.number("sigma")}
		link := r.airLink(Link{Freq: r.number("freq_hz"), Ground: ground, EarthRadius: 6370e3})
		errors.check(r, pointAt(t, link, r.number("distance_m")).Field-r.number("field_dbuvm"))
	}
}

func BenchmarkAtmosphereOverNone(b *testing.B) {
	distances := logSpace(1e3, 2e6, 1000)
	for _, height := range []float64{0, 10, 300, 3000} {
		b.Run(fmt.Sprintf("masts=%gm", height), func(b *testing.B) {
			plain := freshLinks(1e5, 1e7, height, append(plainGrounds, iceOnSea(3))...)[:61]
			airy := slices.Clone(plain)
			for i := range airy {
				airy[i].Atmosphere = StandardAtmosphere
			}
			distances := distances[sort.SearchFloat64s(distances, 2*height/steepSlope):]
			ratio(b, "times", func() { curves(b, plain, distances) }, func() { curves(b, airy, distances) })
		})
	}
}

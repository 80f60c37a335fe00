package solver

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"sort"
	"strings"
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

// The tables come from testdata/atmosphere.py and atmosphere_hard.py, whose W has the carrier of the surface air.
func TestAtmosphereTables(t *testing.T) {
	for _, name := range []string{"atmosphere.csv", "atmosphere-hard.csv"} {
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

func TestNoRefractivityIsThePlainLinkOnTheTrueRadius(t *testing.T) {
	for _, ground := range []Ground{iceOnSea(3), Path{{Stack{Substrate: Land}, 50e3}, {Ground: iceOnSea(3)}}} {
		plain := Link{Freq: 1e6, Ground: ground, RxHeight: 500, EarthRadius: 6371e3}
		empty := Link{Freq: 1e6, Ground: ground, RxHeight: 500, Atmosphere: Atmosphere{ScaleHeight: 7350}}
		if got, want := pointAt(t, empty, 300e3), pointAt(t, plain, 300e3); got != want {
			t.Errorf("%+v, want %+v", got, want)
		}
		empty.Atmosphere.Refractivity = 1e-6
		if off := relativeError(pointAt(t, empty, 300e3).W, pointAt(t, plain, 300e3).W); off > 1e-7 {
			t.Errorf("a trace of air changes W by %.2g", off)
		}
	}
}

func TestAtmospheresThatAreRefused(t *testing.T) {
	for want, change := range map[string]func(*Link){
		"is a duct":               func(l *Link) { l.Atmosphere.ScaleHeight = 2000 },
		"falls by 1050 N-units":   func(l *Link) { l.Atmosphere.ScaleHeight = 300 },
		"earth of radius 30000":   func(l *Link) { l.EarthRadius = 30e6 },
		"did you mean 7.35*Km":    func(l *Link) { l.Atmosphere.ScaleHeight = 7.35 },
		"ScaleHeight is NaN":      func(l *Link) { l.Atmosphere.ScaleHeight = math.NaN() },
		"Refractivity is -1":      func(l *Link) { l.Atmosphere.Refractivity = -1 },
		"Iterate does not go":     func(l *Link) { l.Iterate = true },
		"not go with an Atmosphe": func(l *Link) { l.Method = FlatEarth },
	} {
		link := Link{Freq: 1e6, Ground: Land, Atmosphere: StandardAtmosphere}
		change(&link)
		if err := link.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnEffectiveRadiusUnderAnAtmosphereIsQuestioned(t *testing.T) {
	link := Link{Freq: 1e6, Ground: Seawater, Atmosphere: StandardAtmosphere, EarthRadius: DefaultEarthRadius}
	if list := prepare(t, link).Warnings(1e5, 1e5); len(list) != 1 || !strings.Contains(list[0].Message, "twice") {
		t.Errorf("warnings: %v", list)
	}
}

func TestARefractiveIndexIsNotTakenForARefractivity(t *testing.T) {
	for refractivity, want := range map[float64]bool{1.000315: true, 315e-6: true, 315.0003: false, 1: false, 1e-6: false} {
		list := prepare(t, Link{Freq: 1e6, Ground: Seawater, Atmosphere: Atmosphere{Refractivity: refractivity}}).Warnings(1e5, 1e5)
		if got := len(list) == 1 && strings.Contains(list[0].Message, "did you mean 315?"); got != want {
			t.Errorf("with %v: %v", refractivity, list)
		}
	}
}

func BenchmarkAtmosphereOverNone(b *testing.B) {
	distances := logSpace(1e3, 2e6, 1000)
	for _, height := range []float64{0, 10, 300, 3000} {
		b.Run(fmt.Sprintf("masts=%gm", height), func(b *testing.B) {
			plain := freshLinks(1e5, 1e7, height, Seawater, Land, iceOnSea(3))
			airy := slices.Clone(plain)
			for i := range airy {
				airy[i].Atmosphere = StandardAtmosphere
			}
			distances := distances[sort.SearchFloat64s(distances, 2*height/steepSlope):]
			ratio(b, "times", func() { curves(b, plain, distances) }, func() { curves(b, airy, distances) })
		})
	}
}

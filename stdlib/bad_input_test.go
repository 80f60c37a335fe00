package stdlib

import (
	"math"
	"slices"
	"testing"
)

func TestBadGrounds(t *testing.T) {
	nan, inf := math.NaN(), math.Inf(1)
	slab, stretch := Layer(SeaIce, 3), Section(Land, Km)
	one := []float64{1}
	expectFaults(t, map[string]func(){
		"εr is 0.5; it must be 1 to":                       func() { Medium(0.5, 1) },
		"εr is NaN":                                        func() { Medium(nan, 1) },
		"conductivity σ is -1 S/m; it must be 0 to":        func() { Medium(5, -1) },
		"conductivity σ is +Inf":                           func() { Medium(5, inf) },
		"thickness is -3 m; it must be 0 to":               func() { Layer(SeaIce, -3) },
		"thickness is NaN":                                 func() { Layer(SeaIce, nan) },
		"thickness is +Inf":                                func() { Layer(SeaIce, inf) },
		"medium of a Layer is missing":                     func() { Layer(Ground{}, 1) },
		"medium of a Layer is a stack":                     func() { Layer(Stack(slab, Seawater), 1) },
		"Stack is empty":                                   func() { Stack() },
		"last part of the Stack is a layer (3 m sea ice)":  func() { Stack(slab) },
		"part 1 of the Stack is a medium (sea ice)":        func() { Stack(SeaIce, Seawater) },
		"last part of the Stack is a section":              func() { Stack(slab, stretch) },
		"number of layers is 100001; at most 100000":       func() { Stack(append(slices.Repeat([]Ground{slab}, 100_001), Seawater)...) },
		"section length is -1 m":                           func() { Section(Land, -1) },
		"section length is NaN":                            func() { Section(Land, nan) },
		"ground of a Section is a layer":                   func() { Section(slab, Km) },
		"then sea water), which has no end":                func() { Path(Path(stretch, Path(Seawater)), Land) },
		"ground of a Terrain is a layer":                   func() { Terrain(slab, one, one) },
		"ground of a Terrain is a terrain":                 func() { Terrain(Terrain(Land, one, one), one, one) },
		"1 distances and 0 heights":                        func() { Terrain(Land, one, nil) },
		"Lay one terrain over the whole path":              func() { Path(stretch, Terrain(Land, one, one)) },
		"Path is empty":                                    func() { Path() },
		"part 1 of the Path is a medium (land)":            func() { Path(Land, Seawater) },
		"number of sections is 100001":                     func() { Path(slices.Repeat([]Ground{stretch}, 100_001)...) },
		"1 frequencies, 0 values of εr":                    func() { Tabulated(one, nil, one) },
		"it must be above the previous sample's":           func() { Tabulated([]float64{MHz, KHz}, []float64{2, 2}, []float64{1, 1}) },
		"did you mean 1*MHz":                               func() { Tabulated(one, one, one) },
		"or one layer has one εr":                          func() { Stack(Layer(SeaIce, 1), Seawater).EpsR(MHz) },
		"frequency is 0.5 Hz":                              func() { SeaIce.Sigma(0.5) },
		"has no one thickness":                             func() { stretch.Thickness() },
		"has no length":                                    func() { Land.Length() },
		"Profile is for paths":                             func() { Land.Profile() },
		"ground to be named is missing":                    func() { Ground{}.Named("x") },
		"ReadSurvey was given a layer (3 m sea ice) on a ": func() { ReadSurvey("x.csv", slab, Seawater) },
		"cannot read absent.csv":                           func() { ReadStack("absent.csv") },
		"make it with ReadTable":                           func() { Data{}.Column("x") },
	})
}

// TestBadLinks puts each bad link to every method that computes.
func TestBadLinks(t *testing.T) {
	record(t)
	nan, ds := math.NaN(), []float64{10 * Km}
	for want, link := range map[string]Link{
		"no frequency":                    {Ground: Seawater},
		"no ground":                       {Freq: MHz},
		"did you mean 0.5*MHz?":           {Freq: 0.5, Ground: Seawater},
		"did you mean 500*KHz?":           {Freq: 500, Ground: Seawater},
		"it must be 1 kHz to 100 MHz":     {Freq: 101 * MHz, Ground: Seawater},
		"frequency is NaN":                {Freq: nan, Ground: Seawater},
		"frequency is -1000000 Hz":        {Freq: -MHz, Ground: Seawater},
		"TxHeight is -1 m":                {Freq: MHz, Ground: Seawater, TxHeight: -1},
		"RxHeight is +Inf":                {Freq: MHz, Ground: Seawater, RxHeight: math.Inf(1)},
		"did you mean 6378*Km?":           {Freq: MHz, Ground: Seawater, EarthRadius: 6378},
		"Power is -5 W":                   {Freq: MHz, Ground: Seawater, Power: -5},
		"must be Vertical or Horizontal":  {Freq: MHz, Ground: Seawater, Polarization: 2},
		"the method is 99":                {Freq: MHz, Ground: Seawater, Method: 99},
		"number of roots is -1":           {Freq: MHz, Ground: Seawater, Method: ResidueSeries, Roots: -1},
		"with nothing under it; give it ": {Freq: MHz, Ground: Layer(SeaIce, 3)},
	} {
		for _, use := range []func(){
			func() { link.PathLoss(Km) }, func() { link.BasicLoss(Km) }, func() { link.Field(Km) }, func() { link.W(Km) },
			func() { link.Q() }, func() { link.Delta() }, func() { link.X(Km) }, func() { link.Modes(1) }, func() { link.MethodAt(Km) },
			func() { link.Curve(ds) }, func() { link.FieldCurve(ds) }, func() { link.BasicLossCurve(ds) },
			func() { link.FreqCurve([]float64{link.Freq}, Km) }, func() { link.LossMap([]float64{link.Freq}, ds) },
		} {
			expectFaults(t, map[string]func(){want: use})
		}
	}
}

func TestBadArguments(t *testing.T) {
	record(t)
	nan, link := math.NaN(), Link{Freq: MHz, Ground: Seawater}
	many := LinSpace(MHz, 2*MHz, 4000)
	expectFaults(t, map[string]func(){
		"distance is -5 m; it must be 1 m to 20,000 km": func() { link.PathLoss(-5) },
		"distance is 0 m":               func() { link.Field(0) },
		"distance is NaN":               func() { link.Curve([]float64{Km, nan}) },
		"distance is +Inf":              func() { link.W(math.Inf(1)) },
		"distance is 20001000 m":        func() { link.FreqCurve([]float64{MHz}, 20001*Km) },
		"distance is -1 m":              func() { link.X(-1) },
		"number of distances is 0":      func() { link.Curve(nil) },
		"number of frequencies is 0":    func() { link.FreqCurve(nil, Km) },
		"number of points is 16000000":  func() { link.LossMap(many, many) },
		"number of modes is 0":          func() { link.Modes(0) },
		"x is -1":                       func() { Attenuation(-1, 1) },
		"passive ground has Im q ≤ 0":   func() { Attenuation(1, 1+1i) },
		"y is NaN":                      func() { AttenuationAt(1, 1, nan, 0) },
		"number of roots is 1000000000": func() { Roots(1, 1e9) },
		"refractivity is NaN":           func() { EffectiveRadius(nan) },
	})
}

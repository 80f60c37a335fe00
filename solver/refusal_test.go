package solver

import (
	"context"
	"math"
	"strings"
	"testing"
)

func TestBadLinksAreRefused(t *testing.T) {
	nan, coast := math.NaN(), Path{section(Land, 1e3), section(Seawater, 1e3)}
	for want, link := range map[string]Link{
		"no frequency":                    {Ground: Seawater},
		"did you mean 0.5*MHz?":           {Freq: 0.5, Ground: Seawater},
		"did you mean 500*KHz?":           {Freq: 500, Ground: Seawater},
		"frequency is NaN Hz":             {Freq: nan, Ground: Seawater},
		"it must be 1 kHz to 100 MHz":     {Freq: 2e8, Ground: Seawater},
		"no ground":                       {Freq: 1e6},
		"permittivity εr is 0.5":          {Freq: 1e6, Ground: Material{EpsR: 0.5}},
		"conductivity σ is -1 S/m":        {Freq: 1e6, Ground: Material{EpsR: 3, Sigma: -1}},
		"layer 1: thickness is -3 m":      {Freq: 1e6, Ground: iceOnSea(-3)},
		"thickness is +Inf m":             {Freq: 1e6, Ground: iceOnSea(math.Inf(1))},
		"number of layers is 100001":      {Freq: 1e6, Ground: Stack{make([]Layer, MaxLayers+1), Seawater}},
		"sample 2: frequency is 5 Hz":     {Freq: 1e6, Ground: Material{Table: []Sample{{9, 3, 0}, {5, 3, 0}}}},
		"number of sections is 0":         {Freq: 1e6, Ground: Path{}},
		"section 1: section length is -1": {Freq: 1e6, Ground: Path{section(Land, -1)}},
		"TxHeight is -1 m":                {Freq: 1e6, Ground: Seawater, TxHeight: -1},
		"RxHeight is NaN m":               {Freq: 1e6, Ground: Seawater, RxHeight: nan},
		"did you mean 6378*Km?":           {Freq: 1e6, Ground: Seawater, EarthRadius: 6378},
		"Power is -5 W":                   {Freq: 1e6, Ground: Seawater, Power: -5},
		"polarization is 2":               {Freq: 1e6, Ground: Seawater, Polarization: 2},
		"the method is 99":                {Freq: 1e6, Ground: Seawater, Method: 99},
		"or leave Roots unset":            {Freq: 1e6, Ground: Seawater, Roots: 5},
		"number of roots is -1":           {Freq: 1e6, Ground: Seawater, Method: ResidueSeries, Roots: -1},
		"does not go with Iterate":        {Freq: 1e6, Ground: Seawater, Method: FlatEarth, Iterate: true},
		"Exact or Millington, or use uni": {Freq: 1e6, Ground: coast, Method: FlatEarth},
		"Iterate does not go with a Path": {Freq: 1e6, Ground: coast, Iterate: true},
	} {
		if _, err := link.Prepare(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func failure[T any](_ T, err error) error { return err }

func TestBadQuestionsAreRefused(t *testing.T) {
	p := prepare(t, Link{Freq: 1e8, Ground: Seawater, TxHeight: 1e4})
	_, _, tooMany := p.Link().LossMap(context.Background(), make([]float64, 1e4), make([]float64, 1e4))
	for want, err := range map[string]error{
		"distance is -5 m":           failure(p.At(-5)),
		"distance is NaN m":          failure(p.PathLoss(math.NaN())),
		"1 m to 20,000 km":           failure(p.At(3e7)),
		"distance is 0 m":            failure(p.PathLosses(context.Background(), []float64{1e6, 0, -1})),
		"far too high":               failure(p.At(1)),
		"number of modes is 0":       failure(p.Modes(0)),
		"number of points is":        tooMany,
		"Im q ≤ 0":                   failure(Attenuation(1, 1+1i, 0, 0)),
		"numerical distance x is -1": failure(Attenuation(-1, 1, 0, 0)),
		"above 0 for raised":         failure(Attenuation(0, 1, 1, 0)),
		"it must be finite":          failure(Roots(complex(math.NaN(), 0), 3)),
		"formula gives W":            failure(prepare(t, Link{Freq: 1e6, Ground: Material{EpsR: 1}, Method: SmallCurvature}).At(1e3)),
		"refractivity is 600":        failure(EffectiveRadius(600)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

func TestWarningsNameTheFailedAssumption(t *testing.T) {
	for topic, c := range map[string]struct {
		link Link
		d    float64
	}{
		"":                 {Link{Freq: 1e6, Ground: iceOnSea(3), TxHeight: 10}, 1e3},
		"near field":       {Link{Freq: 1e5, Ground: Seawater}, 1e3},
		"steep angle":      {Link{Freq: 1e7, Ground: Seawater, TxHeight: 500}, 1e3},
		"antipode":         {Link{Freq: 1e5, Ground: Seawater, EarthRadius: 1737e3}, 6e6},
		"large impedance":  {Link{Freq: 7e6, Ground: iceOnSea(4.7)}, 1e4},
		"table of sea ice": {Link{Freq: 2e7, Ground: Path{section(Seawater, 10), section(SeaIce, 10)}}, 1e4},
	} {
		var topics []string
		for _, w := range prepare(t, c.link).Warnings(c.d, c.d) {
			topics = append(topics, w.Topic)
		}
		if got := strings.Join(topics, ", "); got != topic {
			t.Errorf("warnings on %q, want %q", got, topic)
		}
	}
}

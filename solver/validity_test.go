package solver

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

var gaugedLinks = flag.Int("links", 1000, "how many random links test the warning against Maxwell's equations")

func namesMaxwell(list []Warning) bool {
	return slices.ContainsFunc(list, func(w Warning) bool { return strings.Contains(w.Message, "Method: Maxwell") })
}

func offMaxwell(t *testing.T, link Link, d float64) float64 {
	return math.Abs(pointAt(t, link, d).PathLoss - pointAt(t, byMaxwell(link), d).PathLoss)
}

// harshLink draws bare ground, sea ice, a glacier or up to four layers of anything, from one to 100,000
// wavelengths, with half the antennas raised, some to 10 km.
func harshLink(random *rand.Rand) (Link, float64) {
	between := func(low, high float64) float64 { return low * math.Pow(high/low, random.Float64()) }
	material := func(leastEpsR, mostEpsR, leastSigma, mostSigma float64) Material {
		return Material{EpsR: between(leastEpsR, mostEpsR), Sigma: between(leastSigma, mostSigma)}
	}
	s := Stack{Substrate: []Material{Seawater, material(3, 40, 1e-5, 3e-2)}[random.IntN(2)]}
	switch random.IntN(6) {
	case 0:
		s.Substrate = material(2, 80, 1e-5, 5)
	case 1:
		s = iceOnSea(between(0.3, 10))
	case 2:
		s = Stack{[]Layer{{material(3, 12, 2e-5, 1e-2), between(0.3, 12)}}, Seawater}
	case 3:
		s.Layers = []Layer{{material(3.2, 3.2, 1e-6, 1e-4), between(3, 1000)}}
	default:
		for range 1 + random.IntN(4) {
			s.Layers = append(s.Layers, Layer{material(1.2, 40, 1e-6, 0.1), between(0.1, 20)})
		}
	}
	link := Link{Freq: between(3e4, 3e7), Ground: s}
	if random.IntN(8) == 0 {
		link.Freq = between(MinFreq, MaxFreq)
	}
	if random.IntN(4) == 0 {
		link.Polarization = Horizontal
	}
	wavelength := 3e8 / link.Freq
	d, top := between(wavelength, min(MaxDistance, 1e5*wavelength)), []float64{30, 30, 1e4}[random.IntN(3)]
	for _, h := range []*float64{&link.TxHeight, &link.RxHeight} {
		if random.IntN(2) == 0 {
			*h = min(between(0.5, top), d/11)
		}
	}
	return link, d
}

func TestTheDefaultWarnsWhereItIsOffMaxwell(t *testing.T) {
	random := rand.New(rand.NewPCG(1987, 9041))
	var wrong, missed, right, alarms, ofImpedance, needless int
	for range *gaugedLinks {
		link, d := harshLink(random)
		list, off := prepare(t, link).Warnings(d, d), offMaxwell(t, link, d)
		switch warned := namesMaxwell(list); {
		case off > 1:
			if wrong++; !warned {
				missed++
				t.Logf("%.2f dB off in silence at %v m: %+v", off, d, link)
			}
		case !warned:
			right++
		case hasTopic(list, "large impedance"):
			right, ofImpedance = right+1, ofImpedance+1
		default:
			if right, alarms = right+1, alarms+1; off < 0.3 {
				needless++
			}
		}
	}
	t.Logf("%d are over 1 dB off, and %d of those are silent; of the other %d, %d warn of a large impedance and %d of Fock's theory, %d of these under 0.3 dB",
		wrong, missed, right, ofImpedance, alarms, needless)
	if missed*100 > wrong || alarms*100 > 8*right {
		t.Error("want at most 1% missed and 8% false alarms")
	}
}

func TestTheWarningGivesTheError(t *testing.T) {
	// 2.9 dB is that of testdata/maxwell.csv from testdata/fock.py.
	list := prepare(t, Link{Freq: 5e6, Ground: iceOnSea(3)}).Warnings(3e3, 3e3)
	want := "at 5 MHz and 3 km Fock's theory is about 2.9 dB from Maxwell's equations; use Method: Maxwell"
	if len(list) != 1 || list[0].Message != want {
		t.Errorf("got %v", list)
	}
	if list := prepare(t, byMaxwell(Link{Freq: 7e6, Ground: iceOnSea(4.7), TxHeight: 10})).Warnings(1, 1e6); len(list) != 0 {
		t.Errorf("Maxwell warns: %v", list)
	}
}

// Up to 1 MHz, a point of the report's figures warns only near the transmitter, or in a null where it is truly off.
func TestTheReportsLowFrequenciesAreQuiet(t *testing.T) {
	for _, freq := range []float64{1e5, 2e5, 3e5, 5e5, 7e5, 1e6} {
		for _, ground := range []Ground{Seawater, SeaIce, iceOnSea(1), iceOnSea(3), iceOnSea(5), iceOnSea(7)} {
			link := Link{Freq: freq, Ground: ground}
			p := prepare(t, link)
			for _, d := range logSpace(2*3e8/freq, 3e6, 1000) {
				if list := p.Warnings(d, d); len(list) > 0 && offMaxwell(t, link, d) < 0.5 {
					t.Errorf("%v over %v: %.2f dB off", list, ground, offMaxwell(t, link, d))
				}
			}
		}
	}
}

func TestACurveWarnsOfItsOwnPoints(t *testing.T) {
	for _, c := range []struct {
		link      Link
		distances []float64
		want      bool
	}{
		{Link{Freq: 5e5, Ground: iceOnSea(3)}, logSpace(1e3, 2e6, 400), false}, // the README's
		{Link{Freq: 5e5, Ground: Seawater}, logSpace(1e3, 2e6, 400), false},
		{Link{Freq: 5e6, Ground: iceOnSea(3)}, logSpace(1e3, 2e6, 400), true},
		{Link{Freq: 5e6, Ground: iceOnSea(3)}, []float64{1e5, 3e3, 2e4}, true},
		{Link{Freq: 5e6, Ground: iceOnSea(3)}, []float64{300, 1e5}, false},
		{Link{Freq: 3e6, Ground: iceOnSea(3)}, logSpace(1e3, 2e6, 2000), true}, // in nulls only
		{Link{Freq: 1e5, Ground: Seawater}, []float64{1e4, 1.2e7}, true},       // the sphere focuses
	} {
		p := prepare(t, c.link)
		losses, err := p.PathLosses(context.Background(), c.distances)
		if list := p.CurveWarnings(c.distances, losses); err != nil || namesMaxwell(list) != c.want {
			t.Errorf("%+v: warnings %v, error %v", c.link, list, err)
		}
	}
}

func TestAPathWarnsOverGroundThatTrapsAWave(t *testing.T) {
	sea, ice := Stack{Substrate: Seawater}, iceOnSea(3)
	p := prepare(t, Link{Freq: 5e6, Ground: Path{{sea, 2e4}, {ice, 1e3}, {iceOnSea(2.9), 1e3}, {ice, 1}}})
	for d, want := range map[float64]bool{3e3: false, 2.3e4: true, 1e5: false, 1.2e7: true} {
		if list := p.Warnings(d, d); namesMaxwell(list) != want {
			t.Errorf("at %v m: %v", d, list)
		}
	}
}

func TestAPathWarnsBeyondIceThatWasWrong(t *testing.T) {
	sea := Stack{Substrate: Seawater}
	for length, want := range map[float64]bool{3e3: true, 300: false, 1e5: false} {
		list := prepare(t, Link{Freq: 5e6, Ground: Path{{iceOnSea(3), length}, {sea, 1}}}).Warnings(length+100, length+100)
		if namesMaxwell(list) != want {
			t.Errorf("just past %v m of ice: %v", length, list)
		}
	}
}

// The air moves the nulls. The warning must look into the link's own, and say no more than it knows.
func TestTheWarningFollowsTheNullsUnderAnAtmosphere(t *testing.T) {
	p := prepare(t, Link{Freq: 7e5, Ground: iceOnSea(7), Atmosphere: StandardAtmosphere})
	distances := logSpace(3e5, 1e6, 2000)
	losses, _ := p.PathLosses(context.Background(), distances)
	deepest, depth := 0.0, 0.0
	for i := 1; i+1 < len(losses); i++ {
		if bend := 2*losses[i] - losses[i-1] - losses[i+1]; bend > depth {
			deepest, depth = distances[i], bend
		}
	}
	if list := p.Warnings(deepest, deepest); len(list) != 1 || !strings.Contains(list[0].Message, "may be more than 1 dB") {
		t.Errorf("in the null at %v m: %v", deepest, list)
	}
	if list := p.Warnings(1e5, 1e5); len(list) != 0 {
		t.Errorf("far from the nulls: %v", list)
	}
}

// In deep shadow a lateral wave that has lost 30 nepers can still be all that is left.
func TestTheDefaultWarnsOfALateralWaveInDeepShadow(t *testing.T) {
	link := Link{Freq: 1e8, Ground: Material{EpsR: 80, Sigma: 1.4e-6}}
	if list, off := prepare(t, link).Warnings(1e6, 1e6), offMaxwell(t, link, 1e6); off < 1 || !namesMaxwell(list) {
		t.Errorf("%.1f dB off, with warnings %v", off, list)
	}
}

func BenchmarkWarningsOverLosses(b *testing.B) {
	distances := logSpace(1e3, 2e6, 1000)
	for name, grounds := range map[string][]Ground{"plain": plainGrounds, "ice": {iceOnSea(3)}} {
		links := freshLinks(1e5, 1e7, 0, grounds...)
		b.Run(name+"-curve", func(b *testing.B) {
			var losses, warnings float64
			for b.Loop() {
				for _, link := range links {
					var p *Propagation
					var curve []float64
					losses += timed(func() { p = prepare(b, link); curve, _ = p.PathLosses(context.Background(), distances) })
					warnings += timed(func() { p.CurveWarnings(distances, curve) })
				}
			}
			b.ReportMetric(100*warnings/losses, "%")
		})
		b.Run(name+"-point", func(b *testing.B) {
			var all, gauging float64
			for i := 0; b.Loop(); i++ {
				d, ready := distances[i*37%len(distances)], make([]Propagation, len(links))
				for j, link := range links {
					ready[j] = *prepare(b, link)
					ready[j].PathLoss(d)
				}
				all += timed(func() {
					for _, link := range links {
						link.PathLoss(d)
					}
				})
				gauging += timed(func() {
					for j := range ready {
						ready[j].warnOfFock(nil, &stretch{nearest: d, farthest: d})
					}
				})
			}
			b.ReportMetric(100*gauging/(all-gauging), "%")
		})
	}
}

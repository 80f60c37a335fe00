package solver

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"groundwave/solver/internal/draw"
)

// maxwellLink reads a row of a table that testdata/maxwell.py made.
func (r row) maxwellLink() Link {
	link := r.link()
	link.TxHeight, link.RxHeight = r.number("tx_height_m"), r.number("rx_height_m")
	link.EarthRadius, link.Method = r.number("earth_radius_m"), Maxwell
	if r.cells["polarization"] == "H" {
		link.Polarization = Horizontal
	}
	return link
}

func TestMaxwellTables(t *testing.T) {
	for _, name := range []string{"maxwell.csv", "maxwell-random.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-4)
			for _, r := range readTable(t, "testdata/"+name) {
				errors.check(r, relativeError(pointAt(t, r.maxwellLink(), r.number("distance_m")).W, r.complex("w")))
			}
		})
	}
}

func byMaxwell(link Link) Link {
	link.Method = Maxwell
	return link
}

// dipoleW is W of half a dipole in free space, or of half a loop, seen from kh above it.
func dipoleW(kd, kh float64) complex128 {
	r := math.Hypot(kd, kh)
	near := 3*kh*kh/(r*r) - 1
	return cmplx.Rect(kd/r/2, -kh*kh/(r+kd)) * complex(kd*kd/(r*r)+near/(r*r), near/r)
}

// Over a flat, perfect conductor the field is that of the antenna and its image, at any angle and distance.
func TestMaxwellGivesTheImageInAPerfectConductor(t *testing.T) {
	for _, freq := range []float64{MinFreq, 1e6, MaxFreq} {
		for _, h := range [][2]float64{{0, 0}, {10, 10}, {0, 300}, {10, 1e4}} {
			for polarization, image := range map[Polarization]complex128{Vertical: 1, Horizontal: -1} {
				p := prepare(t, Link{Freq: freq, Ground: Material{EpsR: 1, Sigma: 1e20}, TxHeight: h[0], RxHeight: h[1],
					Polarization: polarization, EarthRadius: 1e30, Method: Maxwell})
				for _, d := range []float64{1, 300, 3e5} {
					kd := p.k * d
					want := dipoleW(kd, p.k*(h[1]-h[0])) + image*dipoleW(kd, p.k*(h[1]+h[0]))
					if polarization == Horizontal && h[1] == 0 { // the two cancel, and leave Sommerfeld's term in 1/n²
						r := complex(0, kd)
						want = (1 + 4/r + 9/(r*r) + 9/(r*r*r)) / (r * p.permittivity(&p.surface.first.Substrate))
					} else if polarization == Horizontal && p.k*h[0]*h[1] < 1e-7*d {
						continue
					}
					if got, err := p.At(d); err != nil || relativeError(got.W, want) > 1e-5 {
						t.Errorf("%v Hz, %v, heights %v, at %v m: got %v, %v; want %v", freq, polarization, h, d, got.W, err, want)
					}
				}
			}
		}
	}
}

// Each octave of distance has its own path and its own poles, so a pole that one of them misses is a step.
func TestMaxwellHasNoStep(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		link, d := drawLink(t, drawStack(t, 0))
		p := prepare(t, byMaxwell(link))
		y1, y2 := p.heights()
		shadow := max(1.5, math.Sqrt(y1)+math.Sqrt(y2)) / p.X(1)
		d = shadow * math.Exp2(math.Ceil(math.Log2(d/shadow)))
		if d > min(MaxDistance, 3*p.link.EarthRadius) || p.k*d < 0.6 {
			return
		}
		before, err := p.At(d * (1 - 1e-14))
		after, afterErr := p.At(d * (1 + 1e-14))
		if err != nil || afterErr != nil {
			t.Fatalf("at %v m, %+v: %v, %v", d, link, err, afterErr)
		}
		if step := cmplx.Abs(cmplx.Exp(before.LogW-after.LogW) - 1); !(step < 1e-4) {
			t.Fatalf("a step of %.2g at %v m, from %v to %v, in %+v", step, d, before.LogW, after.LogW, link)
		}
	})
}

func TestMaxwellModesAddUpToW(t *testing.T) {
	glacier := Stack{[]Layer{{Material{EpsR: 3.2, Sigma: 1e-8}, 100}}, Seawater}
	for _, c := range []struct {
		link Link
		d    float64
	}{
		{Link{Freq: 1e6, Ground: iceOnSea(3)}, 150e3}, // here W is the integral
		{Link{Freq: 1e6, Ground: iceOnSea(3)}, 3000e3},
		{Link{Freq: 7e6, Ground: iceOnSea(3)}, 100e3},
		{Link{Freq: 3e6, Ground: glacier}, 120e3},
		{Link{Freq: 3e6, Ground: glacier, Polarization: Horizontal}, 120e3},
	} {
		p := prepare(t, byMaxwell(c.link))
		modes, err := p.Modes(120)
		if err != nil {
			t.Fatal(err)
		}
		var sum complex128
		x, theta := complex(p.X(c.d), 0), c.d/DefaultEarthRadius
		for _, m := range modes {
			sum += cmplx.Sqrt(math.Pi*x/1i) * m.Excitation * cmplx.Exp(-1i*x*m.Root)
		}
		sum *= complex(math.Sqrt(theta/math.Sin(theta)), 0)
		if err := relativeError(sum, pointAt(t, byMaxwell(c.link), c.d).W); err > 1e-4 {
			t.Errorf("%+v at %v m: the sum is off by %.2g", c.link, c.d, err)
		}
	}
}

func TestMaxwellListsWavesInADeepGuideAsTrapped(t *testing.T) {
	shelf := Stack{[]Layer{{Material{EpsR: 3.2}, 3000}}, Seawater}
	modes, err := prepare(t, Link{Freq: 3e7, Ground: shelf, Method: Maxwell}).Modes(3)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range modes {
		if real(m.Root) < 1e4 || !m.Trapped {
			t.Errorf("%+v", m)
		}
	}
}

func TestMaxwellTendsToTheDefault(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		link := Link{
			Freq: draw.Log(t, "frequency", 3e6, 1e8), RxHeight: draw.Log(t, "height", 0.01, 100),
			Ground:       Material{EpsR: draw.Log(t, "εr", 3, 80), Sigma: draw.Log(t, "σ", 1e-4, 5)},
			Polarization: Polarization(draw.Int(t, "polarization", 0, 1)),
		}
		d := draw.Log(t, "distance", 1e5, 1e7)
		theta := d / DefaultEarthRadius
		focusing := 10 * math.Log10(theta/math.Sin(theta))
		if off := pointAt(t, byMaxwell(link), d).PathLoss + focusing - pointAt(t, link, d).PathLoss; math.Abs(off) > 0.03 {
			t.Fatalf("%.3f dB apart at %v m in %+v", off, d, link)
		}
	})
}

// These are the points behind the report's claims, as docs/theory.md lists them.
func TestTheReportsConclusionsSurvive(t *testing.T) {
	for _, c := range []struct{ freq, thickness, d float64 }{
		{3e5, 7, 1e6}, {5e5, 3, 1e6}, {1e6, 3, 5e4}, {1.2e6, 3, 5e4}, {5e5, 3, 1.6e6}, {6e5, 3, 1.6e6},
		{8e5, 3, 1.6e6}, {7e6, 4.68, 5e4}, {7e6, 9.46, 5e4}, {7e5, 3, 1e6},
	} {
		if off := offMaxwell(t, Link{Freq: c.freq, Ground: iceOnSea(c.thickness)}, c.d); off > 0.1 {
			t.Errorf("%+v: %.2f dB off", c, off)
		}
	}
}

func TestMaxwellWarnsOfALateralWaveRoundTheEarth(t *testing.T) {
	for _, c := range []struct {
		sigma, radius, d float64
		want             bool
	}{{0, 0, 1e6, true}, {0, 0, 1e4, false}, {0, 1e30, 1e6, false}, {1e-5, 0, 1e6, false}, {1e20, 0, 1e7, false}} {
		p := prepare(t, Link{Freq: 1e6, Ground: Material{EpsR: 4, Sigma: c.sigma}, EarthRadius: c.radius, Method: Maxwell})
		if list := p.Warnings(1e3, c.d); hasTopic(list, "lateral wave") != c.want {
			t.Errorf("%+v: %v", c, list)
		}
	}
}

func TestMaxwellRefusesWhatItDoesNotSolve(t *testing.T) {
	for want, link := range map[string]Link{
		"a Path":  {Freq: 1e6, Ground: Path{{iceOnSea(1), 1e3}, {iceOnSea(2), 1e3}}},
		"Iterate": {Freq: 1e6, Ground: Seawater, Iterate: true},
	} {
		if err := byMaxwell(link).Validate(); err == nil || !strings.Contains(err.Error(), "Maxwell method does not go with "+want) {
			t.Errorf("with %s: %v", want, err)
		}
	}
	if _, _, err := byMaxwell(Link{Freq: 1e6, Ground: Seawater, EarthRadius: 1e6}).PathLoss(4e6); err == nil {
		t.Error("a distance past the antipode was accepted")
	}
}

func BenchmarkMaxwellOverDefault(b *testing.B) {
	for _, c := range []struct {
		name    string
		links   []Link
		nearest float64
	}{
		{"plain", freshLinks(1e5, 1e7, 0, plainGrounds...), 1e3},
		{"ice", freshLinks(1e5, 1e7, 0, iceOnSea(3)), 1e3},
		{"ice-from-10m", freshLinks(3e6, 1e7, 0, iceOnSea(3)), 10},
		{"masts", freshLinks(1e5, 1e7, 10, plainGrounds...), 1e3},
		{"glacier", freshLinks(1e5, 1e7, 0, Stack{[]Layer{{Material{EpsR: 3.2, Sigma: 1e-5}, 100}}, Material{EpsR: 9, Sigma: 0.002}}), 1e3},
	} {
		b.Run(c.name, func(b *testing.B) {
			distances, exact := logSpace(c.nearest, 2e6, 1000), make([]Link, len(c.links))
			for i, link := range c.links {
				exact[i] = byMaxwell(link)
			}
			ratio(b, "times", onCores(1, func() { curves(b, c.links, distances) }), onCores(1, func() { curves(b, exact, distances) }))
		})
	}
}

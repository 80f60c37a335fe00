package stdlib

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestDispersiveFollowsItsFunction(t *testing.T) {
	r := record(t)
	debye := func(f float64) (epsR, sigma float64) {
		x := f / 3e5
		if epsR, sigma = 3.2+90/(1+x*x), 1e-3*x*x/(1+x*x); f > 2*MHz {
			sigma *= 2
		}
		return epsR, sigma
	}
	m := Dispersive(debye)
	for _, f := range LogSpace(KHz, 100*MHz, 97) {
		if epsR, sigma := debye(f); math.Abs(m.EpsR(f)/epsR-1) > 1e-6 || math.Abs(m.Sigma(f)/sigma-1) > 1e-6 {
			t.Errorf("at %v Hz: %v and %v, want %v and %v", f, m.EpsR(f), m.Sigma(f), epsR, sigma)
		}
	}
	expectWarnings(t, r)

	falling := Dispersive(func(f float64) (float64, float64) { return 11 - f/MHz, 1e-3 })
	falling.EpsR(20 * MHz)
	expectWarnings(t, r, "from 1 kHz to 10 MHz; at 20 MHz its end values are held")

	noise := rand.New(rand.NewPCG(1, 2))
	expectFaults(t, map[string]func(){
		"at any frequency":     func() { Dispersive(func(float64) (float64, float64) { return 1e-3, 15 }) },
		"not physical between": func() { Dispersive(func(f float64) (float64, float64) { return 5, math.Abs(f-MHz) - 1e5 }) },
		"too rough":            func() { Dispersive(func(float64) (float64, float64) { return 5, noise.Float64() }) },
	})
}

func TestAConductivityThatLooksLikeMillisiemensIsQuestioned(t *testing.T) {
	r := record(t)
	Medium(80, 5)
	Medium(1, 6e7)
	expectWarnings(t, r)
	Medium(15, 30)
	expectWarnings(t, r, "if 30 mS/m was meant, write 0.03")
}

// The 15 dB is from solver/testdata/rough.py.
func TestRoughSea(t *testing.T) {
	calm := Link{Freq: 15 * MHz, Ground: Seawater}
	gale := Link{Freq: 15 * MHz, Ground: RoughSea(Seawater, Waves{Wind: 15})}
	if added := gale.PathLoss(185*Km) - calm.PathLoss(185*Km); math.Round(added) != 15 {
		t.Errorf("the waves add %v dB", added)
	}
	if RoughSea(Seawater, Waves{Direction: 90}) != Seawater {
		t.Error("no wind is not the smooth sea")
	}
	expectFaults(t, map[string]func(){
		"ridged ice":         func() { RoughSea(Stack(Layer(SeaIce, 1), Seawater), Waves{Wind: 5}) },
		"has waves already":  func() { RoughSea(gale.Ground, Waves{Wind: 5}) },
		"vertical polarizat": func() { Link{Freq: MHz, Ground: gale.Ground, Polarization: Horizontal}.PathLoss(10 * Km) },
	})
}

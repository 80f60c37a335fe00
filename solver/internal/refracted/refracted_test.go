package refracted

import (
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/mixed"
)

var effort = flag.Int("effort", 1, "multiplies the number of random cases")

type dice struct{ *rand.Rand }

func newDice() dice { return dice{rand.New(rand.NewPCG(315, 7350))} }

func (d dice) between(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }

// air draws any that a link can have, from a thin skin at 1 kHz to the edge of a duct at 100 MHz.
func (d dice) air() *Air {
	scale := d.between(0.002, 500)
	return New(scale*(1-d.between(0.001, 0.95)), scale)
}

// ground draws a passive q, most often an inductive one.
func (d dice) ground() complex128 {
	return cmplx.Rect(d.between(0.01, 1000), -math.Pi*d.Float64()*d.Float64())
}

func (d dice) height(highest float64) float64 {
	if d.IntN(3) == 0 {
		return 0
	}
	return d.between(highest*1e-3, highest)
}

func differs(t *testing.T, got, want *fock.Field, x float64) float64 {
	t.Helper()
	a, err := got.At(x)
	b, otherErr := want.At(x)
	if err != nil || otherErr != nil {
		t.Error(err, otherErr)
		return math.Inf(1)
	}
	return cmplx.Abs(cmplx.Exp(a.Log()-b.Log()) - 1)
}

// Fock's own W, from Airy functions, shares neither the grids nor the integration of the height gain.
func TestThinAirIsAVacuum(t *testing.T) {
	d, worst := newDice(), 0.0
	for range 18 * *effort {
		a, q, y1, y2 := New(1e-13, d.between(0.002, 500)), d.ground(), d.height(200), d.height(200)
		a.ratio = 1e-6 // so that no octave is left to Fock's theory
		x := d.between(max(1e-3, (y1+y2)*(y1+y2)/400), 60+(y1+y2)*(y1+y2)/400)
		off := differs(t, a.Field(q, y1, y2), fock.New(q, y1, y2), x)
		if worst = max(worst, off); !(off < 2e-7) {
			t.Errorf("Y %v, q %v, y %v and %v, x %v: off by %.2g", a.scale, q, y1, y2, x, off)
		}
	}
	t.Logf("worst %.2g", worst)
}

// The contour integral needs no mode but a trapped one, and the sums of modes integrate no outgoing wave.
func TestModesAgreeWithTheContour(t *testing.T) {
	d, worst := newDice(), 0.0
	for i := range 18 * *effort {
		a, q := d.air(), d.ground()
		x := d.between(1e-6, 2)
		y1, y2 := d.height(min(1, math.Sqrt(x)/1.2)), d.height(min(1, math.Sqrt(x)/1.2))
		g := &guide{Air: a, link: link{q, min(y1, y2), max(y1, y2)}}
		if i%3 == 0 { // high antennas, where the shadow starts
			y1, y2 = d.height(100), d.between(2*a.depth, 100)
			g.link, g.isHigh = link{q, min(y1, y2), max(y1, y2)}, true
			g.findShadow()
			x = max(g.shadow, 1.5*a.depth*a.depth) * 1.0001
		}
		integral := fock.Guided(q, y1, y2, x*d.between(0.51, 0.99), func(lo float64) ([]fock.Wave, fock.Algorithm, error) {
			waves, err := g.contour(lo)
			return waves, fock.ContourIntegral, err
		})
		off := differs(t, a.Field(q, y1, y2), integral, x)
		if worst = max(worst, off); !(off < 2e-7) {
			t.Errorf("A/Y %v, Y %v, q %v, y %v and %v, x %v: off by %.2g", a.ratio, a.scale, q, y1, y2, x, off)
		}
	}
	t.Logf("worst %.2g", worst)
}

func TestBasisIsTheOutgoingWave(t *testing.T) {
	d, worst := newDice(), 0.0
	for range 3 * *effort {
		a, reach := d.air(), d.between(1e5, 1e10)
		poles, weights := a.Basis(reach)
		for range 40 {
			at := complex(d.between(0.01, reach)*float64(1-2*d.IntN(2)), 0.1)
			var sum complex128
			for j, pole := range poles {
				sum += weights[j] * cx.Inv(at-pole)
			}
			s := a.outgoing(at, 0)
			off := cmplx.Abs(sum*s.slope/s.f + 1)
			if worst = max(worst, off); !(off < 1e-6) {
				t.Errorf("A/Y %v, Y %v, reach %.2g, %d poles, t %v: off by %.2g", a.ratio, a.scale, reach, len(poles), at, off)
			}
		}
	}
	t.Logf("worst %.2g", worst)
}

func TestRootsInThinAirAreFocks(t *testing.T) {
	for _, q := range []complex128{0, 2 - 2i, 1.2 - 0.1i, 9 - 0.2i, -300 - 300i} {
		got, err := New(1e-13, 2).Roots(q, 30)
		want, _ := fock.Roots(q, 30)
		if err != nil {
			t.Fatal(err)
		}
		for i, r := range got {
			if cmplx.Abs(r.T-want[i].T) > 1e-7 || cmplx.Abs(r.Gap/want[i].Gap-1) > 1e-6 || r.Trapped != want[i].Trapped {
				t.Errorf("q %v, root %d: %+v, want %+v", q, i+1, r, want[i])
			}
		}
	}
}

// The compensation theorem gives two sections from the two uniform grounds alone (Wait 1956):
// U = U2(x) − i(q1 − q2) ∫ U1(ξ)·U2(x − ξ) dξ over the first, with U = W/√(πx/i).
func TestPathAgainstTheCompensationTheorem(t *testing.T) {
	d, worst := newDice(), 0.0
	for range 6 * *effort {
		scale := d.between(0.1, 50)
		a, x := New(scale*d.between(0.2, 0.7), scale), d.between(0.05, 4)
		q1, q2 := cmplx.Rect(d.between(0.1, 5), -1.5*d.Float64()), cmplx.Rect(d.between(0.1, 5), -1.5*d.Float64())
		coast, y := x*d.between(0.1, 0.7), d.height(math.Sqrt(x))
		u := func(f interface {
			At(float64) (fock.Value, error)
		}, x float64) complex128 {
			v, err := f.At(x)
			if err != nil {
				t.Fatal(err)
			}
			return v.W() / cmplx.Sqrt(complex(0, -math.Pi*x))
		}
		const panels = 20
		want := u(a.Field(q2, 0, y), x)
		nodes, weights := fock.Gauss()
		for i := range panels * len(nodes) {
			root := (float64(i/len(nodes)) + nodes[i%len(nodes)]) / panels // ξ = coast·root²
			xi := coast * root * root
			want += cx.Scale(2*coast*root*weights[i%len(nodes)]/panels, -1i*(q1-q2)*u(a.Field(q1, 0, 0), xi)*u(a.Field(q2, 0, y), x-xi))
		}
		forward, err := mixed.New(t.Context(), a, []mixed.Section{{Q: q1}, {Start: coast, Q: q2}}, 0, y, 1e-5)
		backward, otherErr := mixed.New(t.Context(), a, []mixed.Section{{Q: q2}, {Start: x - coast, Q: q1}}, y, 0, 1e-5)
		if err != nil || otherErr != nil {
			t.Fatal(err, otherErr)
		}
		off := max(cmplx.Abs(u(forward, x)/want-1), cmplx.Abs(u(backward, x)/want-1))
		if worst = max(worst, off); !(off < 1e-4) {
			t.Errorf("A/Y %v, Y %v, q %v then %v from %v, y %v, x %v: off by %.2g", a.ratio, a.scale, q1, q2, coast, y, x, off)
		}
	}
	t.Logf("worst %.2g", worst)
}

package fock

import (
	"flag"
	"math"
	"math/cmplx"
	"testing"

	"pgregory.net/rapid"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/draw"
)

func TestMain(m *testing.M) {
	draw.Seed(1500)
	flag.Parse()
	m.Run()
}

// doubleRoots are the first values of q at which two roots meet, from testdata/fock.py.
var doubleRoots = []complex128{
	1.634022785623431 - 0.5719976781423469i, 1.96110 - 0.85335i, 2.20213 - 1.03840i,
}

// drawQ favours the hard places: the trapped sector, its edge, the axes and the double roots.
func drawQ(t *rapid.T, largest float64) complex128 {
	size := draw.Log(t, "|q|", 1e-3, largest)
	degrees := draw.Linear(t, "arg q", -180, 0)
	switch rapid.IntRange(0, 6).Draw(t, "place") {
	case 1:
		size, degrees = draw.Linear(t, "|q|", 0.3, 8), degrees/3.5
	case 2:
		size, degrees = draw.Linear(t, "|q|", 1, 7), -18+degrees/10
	case 3:
		degrees = rapid.SampledFrom([]float64{0, -30, -45, -90, -180}).Draw(t, "arg q")
	case 4:
		return rapid.SampledFrom(doubleRoots).Draw(t, "double") + cmplx.Rect(draw.Log(t, "offset", 1e-17, 0.3), degrees)
	case 5:
		degrees /= draw.Log(t, "nearness to the axis", 6, 1e7)
	}
	q := cmplx.Rect(size, degrees*math.Pi/180)
	return complex(real(q), min(imag(q), 0))
}

func drawField(t *rapid.T, largestQ, highest float64) *Field {
	height := func() float64 {
		if rapid.Bool().Draw(t, "raised") {
			return draw.Log(t, "y", 1e-4, highest)
		}
		return 0
	}
	return New(drawQ(t, largestQ), height(), height())
}

func agree(t *rapid.T, f *Field, x, tolerance float64, a, b Value) {
	// The phase x·q² of a trapped wave is itself known only to rounding. The other modes fade by 2x at most.
	if imag(f.q*f.q)*x > -50-2*x {
		tolerance += 1e-15 * x * cmplx.Abs(f.q*f.q)
	}
	if err := cmplx.Abs(a.Mantissa/b.Mantissa*cmplx.Exp(a.Exponent-b.Exponent) - 1); !(err < tolerance) {
		t.Fatalf("x=%v q=%v y=%v,%v: %v gives %v and %v gives %v, %.2g apart",
			x, f.q, f.y1, f.y2, a.Algorithm, a.W(), b.Algorithm, b.W(), err)
	}
}

func (o *octave) mustAt(t *rapid.T, f *Field, x float64) Value {
	v, err := o.at(x)
	if err != nil {
		t.Fatalf("x=%v q=%v y=%v,%v: %v", x, f.q, f.y1, f.y2, err)
	}
	return v
}

// lowestOctave is the nearest octave in which the reflected ray lags by no more than 300 radians.
func lowestOctave(f *Field) int {
	return min(-1, max(-24, int(math.Log2((f.y1+f.y2)*(f.y1+f.y2)/1200/f.shadow+1e-30))))
}

func TestNoStepBetweenOctaves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawField(t, 1e7, 200)
		n := draw.Int(t, "octave", lowestOctave(f)+1, int(math.Log2(500/f.shadow))) // 20,000 km at 100 MHz
		if rapid.Bool().Draw(t, "at the shadow") {
			n = 0
		}
		x := math.Ldexp(f.shadow, n)
		agree(t, f, x, 3e-9, f.build(n-1).mustAt(t, f, x), f.build(n).mustAt(t, f, x))
	})
}

// On nearly lossless ground the trapped wave starts 2q³ times stronger than the other modes, so it still
// counts when it has faded far more than the last of them.
func TestFadedTrappedWaveIsKept(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := draw.Log(t, "|q|", 10, 1e4)
		f := New(complex(size, -draw.Linear(t, "−Im q²", 20, 50)/(2*size)), 0, 0)
		agree(t, f, f.shadow, 3e-9, f.build(-1).mustAt(t, f, f.shadow), f.build(0).mustAt(t, f, f.shadow))
	})
}

func TestContourAgreesWithSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawField(t, 100, 1)
		x := math.Ldexp(f.shadow, draw.Int(t, "octave", max(lowestOctave(f), -12), -1)) * draw.Linear(t, "part", 1, 2)
		got, err := f.At(x)
		if err != nil {
			t.Fatal(err)
		}
		integral := octave{isSum: true}
		integral.err = f.contour(&integral.sum, x/1.3)
		agree(t, f, x, 3e-9, got, integral.mustAt(t, f, x))
	})
}

func TestManyModesAgreeWithSeries(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		f := drawField(t, 1e7, 0.5)
		x := draw.Log(t, "x", 0.15, 1.5)
		got, err := f.At(x)
		if err != nil {
			t.Fatal(err)
		}
		modes := octave{isSum: true}
		modes.err = f.residues(&modes.sum, x/1.1)
		agree(t, f, x, 3e-9, got, modes.mustAt(t, f, x))
	})
}

// A flat earth has no scale of its own: W depends only on q√x and y/√x.
func TestFlatEarthHasNoScale(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := drawField(t, 1e4, 8)
		at := func(scale float64) Value {
			f := New(unit.q/complex(scale, 0), unit.y1*scale, unit.y2*scale)
			n, _ := f.octaveOf(scale * scale)
			return f.build(n).mustAt(t, f, scale*scale)
		}
		agree(t, unit, 1, 3e-9, at(1e-5), at(draw.Log(t, "√x", 1e-14, 1e-5)))
	})
}

func TestRootsAreDistinctRootsInOrder(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q, n := drawQ(t, 100), draw.Int(t, "n", 1, 60)
		roots, err := Roots(q, n)
		if err != nil {
			t.Fatal(err)
		}
		more, err := Roots(q, n+40)
		if err != nil {
			t.Fatal(err)
		}
		for i, r := range roots {
			w := airy.W(r.T)
			if residual := cmplx.Abs(w.D-q*w.F) / (cmplx.Abs(w.D) + cmplx.Abs(w.F)*(1+cmplx.Abs(q))); residual > 1e-10 {
				t.Fatalf("q=%v: %v is no root: residual %g", q, r.T, residual)
			}
			if cmplx.Abs(r.T-more[i].T) > 1e-9*cmplx.Abs(r.T) || r.Trapped != more[i].Trapped {
				t.Fatalf("q=%v: root %d of %d is %+v, but of %d is %+v", q, i, n, r, n+40, more[i])
			}
			if hasNear(roots[:i], r.T) && cmplx.Abs(r.Gap) > 1e-4 {
				t.Fatalf("q=%v: %v is repeated", q, r.T)
			}
		}
	})
}

// The argument principle counts the zeros of w′ − qw inside a circle without finding any.
func TestNoRootIsMissing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q, radius := drawQ(t, 10), draw.Linear(t, "radius", 1, 16)
		roots, err := Roots(q, 40)
		if err != nil {
			t.Fatal(err)
		}
		inside := 0
		for _, r := range roots {
			if math.Abs(cmplx.Abs(r.T)-radius) < 0.1 {
				t.Skip("a root is on the circle")
			}
			if cmplx.Abs(r.T) < radius {
				inside++
			}
		}
		phase := func(angle float64) float64 {
			w := airy.W(cmplx.Rect(radius, angle))
			return cmplx.Phase(w.D-q*w.F) + imag(w.Growth(airy.Value{}, 0))
		}
		steps, turned, last := int(30*radius)+30, 0.0, phase(0)
		for i := 1; i <= steps; i++ {
			next := phase(2 * math.Pi * float64(i) / float64(steps))
			turned, last = turned+math.Remainder(next-last, 2*math.Pi), next
		}
		if zeros := int(math.Round(turned / (2 * math.Pi))); zeros != inside {
			t.Fatalf("q=%v: %d roots within |t| = %v, but found %d", q, zeros, radius, inside)
		}
	})
}

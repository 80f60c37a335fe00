package mixed

import (
	"context"
	"flag"
	"math"
	"math/cmplx"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/draw"
	"groundwave/solver/internal/fock"
)

func TestMain(m *testing.M) {
	draw.Seed(15)
	flag.Parse()
	m.Run()
}

func TestBasisMatchesAiryRatio(t *testing.T) {
	for _, reach := range []float64{1e5, 1e9, 1e20} {
		b := newBasis(EvenAir{}, reach)
		worst, where := 0.0, 0.0
		for size := 0.01; size < reach; size *= 1.07 {
			for _, at := range []float64{size, -size} {
				if e := cmplx.Abs(b.admittance(complex(at, 0))*airy.W(complex(at, 0)).LogDerivative() - 1); !(e < worst) {
					worst, where = e, at
				}
			}
		}
		t.Logf("reach %g: %d poles, worst error %.2g at t = %.3g", reach, len(b.poles), worst, where)
		if !(worst < 1e-9) {
			t.Errorf("reach %g: error %.2g at t = %g", reach, worst, where)
		}
	}
}

// trial is a random path, in numerical units, with its receiver at the end.
type trial struct {
	qs      []complex128
	lengths []float64
	y1, y2  float64
}

// drawTrial covers sections of 100 m to 1,000 km from 100 kHz to 30 MHz, in either polarization.
func drawTrial(t *rapid.T) trial {
	var c trial
	horizontal := draw.Int(t, "polarization", 0, 4) == 0
	for range draw.Int(t, "sections", 2, 5) {
		size, degrees := draw.Log(t, "|q|", 0.01, 60), draw.Linear(t, "arg q", -175, -1)
		if horizontal {
			size, degrees = draw.Log(t, "|q|", 50, 1e5), draw.Linear(t, "arg q", -175, -60)
		} else if draw.Int(t, "trapped", 0, 1) == 0 {
			size, degrees = draw.Log(t, "|q|", 0.8, 20), degrees/5
		}
		c.qs = append(c.qs, cmplx.Rect(size, degrees*math.Pi/180))
		c.lengths = append(c.lengths, draw.Log(t, "length", 2e-4, 16))
	}
	for _, y := range []*float64{&c.y1, &c.y2} {
		switch draw.Int(t, "raised", 0, 3) {
		case 1:
			*y = draw.Log(t, "y", 1e-8, 1e-2)
		case 2, 3:
			*y = min(draw.Log(t, "y", 1e-2, 12), 8*math.Sqrt(c.length()))
		}
	}
	return c
}

func (c trial) length() (x float64) {
	for _, length := range c.lengths {
		x += length
	}
	return x
}

func (c trial) at(t *rapid.T, x float64) fock.Value {
	var sections []Section
	start := 0.0
	for i, q := range c.qs {
		sections = append(sections, Section{start, q})
		start += c.lengths[i]
	}
	p, err := New(context.Background(), EvenAir{}, sections, c.y1, c.y2, 1e-6)
	if err != nil {
		t.Fatalf("%+v: %v", c, err)
	}
	v, err := p.At(x)
	if err != nil {
		t.Fatalf("%+v: %v", c, err)
	}
	return v
}

func (c trial) agree(t *rapid.T, got, want fock.Value, tolerance float64) {
	if err := cmplx.Abs(got.Mantissa/want.Mantissa*cmplx.Exp(got.Exponent-want.Exponent) - 1); !(err < tolerance) {
		t.Fatalf("%+v: %v and %v are %.2g apart", c, got.W(), want.W(), err)
	}
}

func TestReciprocity(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawTrial(t)
		back := trial{slices.Clone(c.qs), slices.Clone(c.lengths), c.y2, c.y1}
		slices.Reverse(back.qs)
		slices.Reverse(back.lengths)
		c.agree(t, c.at(t, c.length()), back.at(t, c.length()), 1e-3)
	})
}

func TestIdenticalSectionsAreUniform(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawTrial(t)
		for i := range c.qs {
			c.qs[i] = c.qs[0] * complex(1+1e-12*float64(i), 0)
		}
		want, err := fock.New(c.qs[0], c.y1, c.y2).At(c.length())
		if err != nil {
			t.Fatal(err)
		}
		c.agree(t, c.at(t, c.length()), want, 1e-4)
	})
}

// The method changes at a boundary, and where a boundary leaves the receiver's footprint.
func TestNoStepAlongThePath(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawTrial(t)
		boundary := c.length() - c.lengths[len(c.lengths)-1]
		c.y1, c.y2 = min(c.y1, 10*math.Sqrt(boundary)), min(c.y2, 10*math.Sqrt(boundary))
		last := len(c.qs) - 1
		contrast := cmplx.Abs(c.qs[last] - c.qs[last-1])
		step := func(x, tolerance float64) {
			// W truly moves by δq·√δx past a boundary, even for δx of a few roundings.
			if x >= boundary {
				c.agree(t, c.at(t, x*(1-1e-15)), c.at(t, x*(1+1e-15)), tolerance+2*contrast*math.Sqrt(1e-15*x))
			}
		}
		step(boundary, 1e-3)
		if c.y2 > 0 {
			grounded := trial{c.qs, c.lengths, c.y1, 0}
			surface := math.Exp(grounded.at(t, boundary).LogAbsOver(1) - c.at(t, boundary+underfoot(c.y2)).LogAbsOver(1))
			step(boundary+underfoot(c.y2), 1e-3+surface*c.y2*contrast/1e5) // the wave that is dropped; see steepest
			step(boundary+footprint(c.y2), 1e-3)
			step(handover(c.y1, c.y2)+footprint(c.y2), 1e-3)
		}
	})
}

// testdata/more_cases.py matches 70 true modes a section, to 28 digits.
func TestRaisedAntennasAgainstTheReference(t *testing.T) {
	text, err := os.ReadFile("../../testdata/mixed-raised.csv")
	if err != nil {
		t.Fatal(err)
	}
	worst := 0.0
	for _, line := range strings.Fields(string(text))[1:] {
		var v []float64
		for cell := range strings.SplitSeq(line, ",") {
			number, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				t.Fatal(err)
			}
			v = append(v, number)
		}
		sections := []Section{{0, complex(v[1], v[2])}, {v[0], complex(v[4], v[5])}, {v[0] + v[3], complex(v[7], v[8])}}
		p, err := New(context.Background(), EvenAir{}, sections, v[9], v[10], 1e-6)
		if err != nil {
			t.Fatal(err)
		}
		got, err := p.At(v[0] + v[3] + v[6])
		miss := cmplx.Abs(got.W()/complex(v[11], v[12]) - 1)
		if worst = max(worst, miss); err != nil || !(miss < 1e-3) {
			t.Errorf("%s: off by %.2g, error %v", line, miss, err)
		}
	}
	t.Logf("worst error %.2g", worst)
}

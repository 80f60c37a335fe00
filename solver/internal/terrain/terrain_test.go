package terrain

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/cmplx"
	"slices"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"groundwave/solver/internal/draw"
	"groundwave/solver/internal/fock"
)

func TestMain(m *testing.M) {
	draw.Seed(8)
	flag.Parse()
	m.Run()
}

// drawProblem gives hills of up to 20 facets, with any ground and either polarization, at about 3 MHz.
func drawProblem(t *rapid.T) Problem {
	const nu = 64
	p := Problem{Metre: 7.5e-6, Faint: 1.5e-4, Farthest: 150, Steepest: nu / 2}
	horizontal := draw.Int(t, "polarization", 0, 3) == 0
	spacing, slopes := draw.Log(t, "spacing", 5e-4, 0.05), nu*draw.Log(t, "slopes", 0.01, 0.25)
	var f Facet
	for i := range draw.Int(t, "facets", 2, 20) {
		if i == 0 || draw.Int(t, "new ground", 0, 3) == 0 {
			size, degrees := nu*draw.Log(t, "|Δ|", 0.003, 0.3), draw.Linear(t, "arg q", -90, -2)
			if horizontal {
				size, degrees = nu*draw.Log(t, "|Δ|", 1.5, 1000), draw.Linear(t, "arg q", -135, -90)
			}
			f.Q = cmplx.Rect(size, degrees*math.Pi/180)
		}
		f.Slope = slopes * draw.Linear(t, "slope", -1, 1)
		p.Facets = append(p.Facets, f)
		end := f.Start + spacing*draw.Log(t, "length", 0.2, 2)
		f.Start, f.Height = end, f.heightAt(end)
	}
	f.Slope = 0
	p.Facets = append(p.Facets, f)
	for _, y := range []*float64{&p.Y1, &p.Y2} {
		if draw.Int(t, "raised", 0, 1) == 0 {
			*y = draw.Log(t, "y", 1e-3, 0.1)
		}
	}
	p.Nearest = max(p.Facets[1].Start, (p.Y1+p.Y2)/(2*p.Steepest))
	return p
}

func TestAFinerMarchAgrees(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		problem := drawProblem(t)
		usual, err := New(context.Background(), problem)
		problem.Fineness = 2
		fine, fineErr := New(context.Background(), problem)
		if err = errors.Join(err, fineErr); err != nil {
			t.Fatal(err)
		}
		for range 3 {
			knot := problem.Facets[draw.Int(t, "knot", 1, len(problem.Facets)-1)].Start
			x := max(knot+draw.Log(t, "past it", 1e-4, 10), 2.5*problem.Nearest)
			got, err := usual.At(x)
			want, fineErr := fine.At(x)
			if err = errors.Join(err, fineErr); err != nil || !(apart(got, want) < 1e-3) {
				t.Fatalf("%+v at %v: %.2g apart, error %v", problem, x, apart(got, want), err)
			}
		}
	})
}

// Package fock sums the residue series, which shares nothing with the march.
func TestLevelGroundIsFocksW(t *testing.T) {
	for _, q := range []complex128{0.01 - 0.01i, 2 - 3i, 12 - 0.1i, -300 - 1000i} {
		for _, y := range [][2]float64{{0, 0}, {0.02, 0}, {1, 4}} {
			f, err := New(context.Background(), Problem{Facets: []Facet{{Q: q}}, Y1: y[0], Y2: y[1], Nearest: 0.1, Farthest: 100, Metre: 1e-5, Faint: 1.5e-4, Steepest: 30})
			if err != nil {
				t.Fatal(err)
			}
			for _, x := range []float64{0.1, 2, 30} {
				got, err := f.At(x)
				want, _ := fock.New(q, y[0], y[1]).At(x)
				if err != nil || !(apart(got, want) < 1e-4) {
					t.Errorf("q %v, y %v, x %v: %.2g apart, error %v", q, y, x, apart(got, want), err)
				}
			}
		}
	}
}

func TestAShadowLostInRoundingIsRefused(t *testing.T) {
	f, err := New(context.Background(), Problem{Facets: []Facet{{Q: -300 - 1000i}}, Y2: 70, Nearest: 8, Farthest: 100, Metre: 1e-5, Faint: 1.5e-4, Steepest: 30})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := f.At(8); err != nil {
		t.Errorf("at the horizon: %v", err)
	}
	if _, err := f.At(40); !errors.Is(err, errTooDeep) {
		t.Errorf("far beyond it: error %v", err)
	}
}

func TestAnswersDoNotDependOnTheOrderOfQuestions(t *testing.T) {
	problem := Problem{Nearest: 0.01, Farthest: 100, Metre: 1e-5, Faint: 1.5e-4, Steepest: 30, Y2: 0.01,
		Facets: []Facet{{0, 0, 5, 3 - 1i}, {0.01, 0.1, -2, 3 - 1i}, {0.03, 0.02, 0, 1 - 9i}}}
	answers := func(xs []float64) map[float64]fock.Value {
		f, err := New(context.Background(), problem)
		values := map[float64]fock.Value{}
		for _, x := range xs {
			if err == nil {
				values[x], err = f.At(x)
			}
		}
		if err != nil {
			t.Fatal(err)
		}
		return values
	}
	xs := []float64{0.011, 0.02, 0.03, 0.031, 0.2, 0.21, 3, 9}
	outward := answers(xs)
	slices.Reverse(xs)
	for x, v := range answers(xs) {
		if v != outward[x] {
			t.Errorf("at %v: %v on the way out and %v on the way back", x, outward[x], v)
		}
	}
	f, err := New(context.Background(), problem)
	if err != nil {
		t.Fatal(err)
	}
	var askers sync.WaitGroup
	for _, x := range xs {
		askers.Go(func() {
			reachErr := f.Reach(context.Background(), x/2)
			if v, err := f.At(x); v != outward[x] || err != nil || reachErr != nil {
				t.Errorf("at %v: %v alone and %v among others; errors %v, %v", x, outward[x], v, err, reachErr)
			}
		})
	}
	askers.Wait()
}

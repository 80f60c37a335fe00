package design

import (
	"context"
	"encoding/csv"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

var background = context.Background()

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// quiet is must for a function that also returns warnings.
func quiet[T any](v T, _ []solver.Warning, err error) T { return must(v, err) }

func onSea(m solver.Material, thickness float64) solver.Stack {
	return solver.Stack{Layers: []solver.Layer{{Material: m, Thickness: thickness}}, Substrate: solver.Seawater}
}

func overIce(freq, thickness float64) solver.Link {
	return solver.Link{Freq: freq, Ground: onSea(solver.SeaIce, thickness)}
}

func lossAt(link solver.Link, d float64) float64 { return must(must(link.Prepare()).PathLoss(d)) }

func logSpace(a, b float64, n int) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		xs[i] = a * math.Pow(b/a, float64(i)/float64(n-1))
	}
	xs[n-1] = b
	return xs
}

func logUniform(r *rand.Rand, a, b float64) float64 { return a * math.Pow(b/a, r.Float64()) }

// randomIce draws a layer that often traps a wave at freq, and at times is past its resonance.
func randomIce(r *rand.Rand, freq float64) solver.Stack {
	ice := solver.Material{EpsR: 3 + 15*r.Float64(), Sigma: logUniform(r, 2e-5, 1e-3)}
	return onSea(ice, logUniform(r, 0.01, 0.5)/vacuum.Wavenumber(freq))
}

// reference reads a table that testdata/make.py made from the 28-digit reference, fock.py.
func reference(t testing.TB, name string) [][]string {
	f, err := os.Open("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	return must(csv.NewReader(f).ReadAll())[1:]
}

func numbers(cells []string) (values []float64) {
	for _, cell := range cells {
		values = append(values, must(strconv.ParseFloat(cell, 64)))
	}
	return values
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func hasTopic(warnings []solver.Warning, topic string) bool {
	return slices.ContainsFunc(warnings, func(w solver.Warning) bool { return strings.HasPrefix(w.Topic, topic) })
}

func onCores[T any](n int, f func() T) T {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(n))
	return f()
}

func failure[T any](_ T, err error) error                          { return err }
func quietFailure[T any](_ T, _ []solver.Warning, err error) error { return err }

func expectErrors(t *testing.T, cases map[string]error) {
	t.Helper()
	for want, err := range cases {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestEverySearchCanBeInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	cancel()
	link, ds, freqs := overIce(1e6, 3), []float64{1e5, 1e6}, []float64{3e5, 2e6}
	p := must(link.Prepare())
	for name, err := range map[string]error{
		"Phases":                   failure(Phases(ctx, p, ds)),
		"PhasesOverFrequency":      quietFailure(PhasesOverFrequency(ctx, link, freqs, 1e5)),
		"GroupDelays":              failure(GroupDelays(ctx, link, ds)),
		"GroupDelaysOverFrequency": quietFailure(GroupDelaysOverFrequency(ctx, link, freqs, 1e5)),
		"Cover":                    failure(Cover(ctx, p, 100)),
		"BestFrequencies":          quietFailure(BestFrequencies(ctx, link, 1e5, 3e5, 2e6, nil)),
		"Spread":                   quietFailure(Spread(ctx, link, ds, Uncertainty{Thickness: 1}, 50)),
		"Invert":                   failure(Invert(ctx, link, survey(t, "distances").data, Search{MaxThickness: 10})),
	} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s returned %v", name, err)
		}
	}
}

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

// searches are the functions that can take long, each on a small case.
func searches(t *testing.T) map[string]func(context.Context) error {
	link, ds, freqs := overIce(1e6, 3), []float64{1e5, 1e6}, []float64{3e5, 2e6}
	p, data := must(link.Prepare()), survey(t, "distances").data
	long := solver.Link{Ground: slices.Repeat(radial(1e-3, 4), 5)}
	coast := solver.Link{Freq: 1e6, Ground: radial(1e-3, 4), Method: solver.Millington}
	readings := measure(solver.Link{Freq: 1e6, Ground: radial(2e-3, 8e-3)}, 0.1, 1e4, 2e4, 3e4, 4e4).data
	type C = context.Context
	return map[string]func(C) error{
		"Phases":                   func(ctx C) error { return failure(Phases(ctx, p, ds)) },
		"Phases by Millington":     func(ctx C) error { return failure(Phases(ctx, must(coast.Prepare()), ds)) },
		"PhasesOverFrequency":      func(ctx C) error { return quietFailure(PhasesOverFrequency(ctx, link, freqs, 1e5)) },
		"the same by Millington":   func(ctx C) error { return quietFailure(PhasesOverFrequency(ctx, coast, freqs, 1e5)) },
		"GroupDelays":              func(ctx C) error { return failure(GroupDelays(ctx, link, ds)) },
		"GroupDelaysOverFrequency": func(ctx C) error { return quietFailure(GroupDelaysOverFrequency(ctx, link, freqs, 1e5)) },
		"Cover":                    func(ctx C) error { return failure(Cover(ctx, p, 100)) },
		"BestFrequencies":          func(ctx C) error { return quietFailure(BestFrequencies(ctx, link, 1e5, 3e5, 2e6, nil)) },
		"the same on a long path":  func(ctx C) error { return quietFailure(BestFrequencies(ctx, long, 2e5, 3e5, 2e6, nil)) },
		"Spread":                   func(ctx C) error { return quietFailure(Spread(ctx, link, ds, Uncertainty{Thickness: 1}, 50)) },
		"Invert":                   func(ctx C) error { return failure(Invert(ctx, link, data, Search{MaxThickness: 10})) },
		"Invert on a radial":       func(ctx C) error { return failure(Invert(ctx, solver.Link{Ground: radial(0, 0)}, readings, sigmaOnly)) },
	}
}

func TestEverySearchCanBeInterrupted(t *testing.T) {
	for name, search := range searches(t) {
		for _, at := range []float64{-1, 0.01} { // before it starts, and on its way
			ctx, cancel := context.WithCancel(background)
			if at < 0 {
				cancel()
			}
			err := search(solver.WithProgress(ctx, func(done, total int) {
				if float64(done) > at*float64(total) {
					cancel()
				}
			}))
			if cancel(); !errors.Is(err, context.Canceled) && (at < 0 || name != "GroupDelays") {
				t.Errorf("%s returned %v", name, err)
			}
		}
	}
}

// A bar is drawn for one total, only moves forward, and goes when it is full.
func TestEverySearchShowsProgressToItsEnd(t *testing.T) {
	for name, search := range searches(t) {
		var dones, totals []int
		err := search(solver.WithProgress(background, func(done, total int) { dones, totals = append(dones, done), append(totals, total) }))
		if err != nil || len(slices.Compact(totals)) != 1 || !slices.IsSorted(dones) {
			t.Fatalf("%s reports %v of %v, and returns %v", name, dones, totals, err)
		}
		if full := slices.Index(dones, totals[0]); full < 0 || full < len(dones)-2 {
			t.Errorf("%s is full at report %d of %d", name, full+1, len(dones))
		}
	}
}

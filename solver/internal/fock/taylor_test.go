package fock

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"groundwave/solver/internal/airy"
)

// The iteration on the Airy functions, from its own guess, is the independent source.
func TestTaylorSeriesGiveTheRoots(t *testing.T) {
	random, summed := rand.New(rand.NewPCG(1, 2)), 0
	for range 20_000 {
		q := cmplx.Rect(0.01*math.Pow(1e4, random.Float64()), -math.Pi*random.Float64())
		n, digits, kappa := 1+random.IntN(taylorZeros), 7+28*random.Float64(), q*airy.Third*airy.Third
		var series stringSeries
		series.set(kappa)
		if got, ok := series.root(n, digits); ok {
			summed++
			if want, _ := polish(stringGuess(kappa, n), q, finest); cmplx.Abs(got-want.T) > math.Exp(-digits)+3e-14 {
				t.Fatalf("q = %v, root %d to %v nepers: %v, want %v", q, n, digits, got, want.T)
			}
		}
	}
	if summed < 10_000 {
		t.Errorf("only %d roots came from a series", summed)
	}
}

package cx

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

func TestAgainstTheStandardLibrary(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	spread := func(largest float64) float64 { return (2*random.Float64() - 1) * math.Pow(largest, random.Float64()) }
	for range 100_000 {
		z := complex(spread(705), spread(1e6))
		if a := math.Exp(spread(690)); math.Abs(Log(a)-math.Log(a)) > 5e-16*max(1, math.Abs(math.Log(a))) {
			t.Fatalf("Log(%v) is %v", a, Log(a))
		}
		for name, pair := range map[string][2]complex128{
			"Exp": {Exp(z), cmplx.Exp(z)}, "Sqrt": {Sqrt(z), cmplx.Sqrt(z)}, "Inv": {Inv(z), 1 / z},
		} {
			if err := cmplx.Abs(pair[0]-pair[1]) / cmplx.Abs(pair[1]); !(err < 2e-15) {
				t.Fatalf("%s(%v) is off by %.2g", name, z, err)
			}
		}
	}
}

// Package draw gives the solver's property tests evenly spread numbers from a fixed seed.
package draw

import (
	"flag"
	"math"
	"strconv"

	"pgregory.net/rapid"
)

// Seed fixes rapid's seed and number of checks. Call it before flags are parsed, so that -rapid.seed and
// -rapid.checks can still ask for others.
func Seed(checks int) {
	for name, value := range map[string]string{"seed": "9041", "checks": strconv.Itoa(checks), "nofailfile": "true"} {
		if err := flag.Set("rapid."+name, value); err != nil {
			panic(err)
		}
	}
}

// Linear returns a number spread evenly from low to high. Rapid's own floats crowd towards simple values.
func Linear(t *rapid.T, label string, low, high float64) float64 {
	return rapid.Custom(func(t *rapid.T) float64 {
		var bits uint64
		for range 2 {
			bits = (bits + rapid.Uint64().Draw(t, "bits") + 1) * 0x9e3779b97f4a7c15
			bits ^= bits >> 29
		}
		return low + (high-low)*float64(bits*0xbf58476d1ce4e5b9>>11)/(1<<53)
	}).Draw(t, label)
}

// Log returns a number spread evenly in its logarithm.
func Log(t *rapid.T, label string, low, high float64) float64 {
	return min(low*math.Pow(high/low, Linear(t, label, 0, 1)), high)
}

// Int returns a whole number from low to high, both included.
func Int(t *rapid.T, label string, low, high int) int {
	return int(math.Floor(Linear(t, label, float64(low), float64(high+1))))
}

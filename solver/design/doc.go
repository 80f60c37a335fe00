// Package design answers an engineer's questions about a ground-wave link: its phase and delay, its
// signal-to-noise ratio, range and best frequency, the spread of its loss over uncertain ice, and the
// ice that explains measured losses.
//
// Quantities are in SI units, and levels in dB. Every loss is the path loss of package solver,
// 20 log10(kd/|W|). The package does no I/O. Functions that take a context use all cores, give the same
// result on any number of them, and stop when it is cancelled. A function supplied by the caller is
// called only on the caller's goroutine.
package design

import (
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
)

const (
	lightSpeed = 299792458.0               // m/s
	epsilon0   = 8.8541878128e-12          // F/m
	eta0       = 1 / epsilon0 / lightSpeed // Ω
	huge       = math.MaxFloat64
	tiny       = math.SmallestNonzeroFloat64
)

func wavenumber(freq float64) float64 { return 2 * math.Pi * freq / lightSpeed }

// within refuses a value outside low to high, and NaN.
func within(quantity string, v, low, high float64, allowed string) error {
	if v >= low && v <= high {
		return nil
	}
	return fmt.Errorf("%s is %.10g; it must be %s", quantity, v, allowed)
}

// merge adds the warnings whose topics are new.
func merge(list []solver.Warning, more ...solver.Warning) []solver.Warning {
	for _, w := range more {
		if !slices.ContainsFunc(list, func(old solver.Warning) bool { return old.Topic == w.Topic }) {
			list = append(list, w)
		}
	}
	return list
}

// warning is about one result. Its topic holds the message, so that a front end which shows each topic
// once still speaks up about the next result.
func warning(kind, format string, args ...any) solver.Warning {
	message := fmt.Sprintf(format, args...)
	return solver.Warning{Topic: kind + ": " + message, Message: message}
}

package design

import (
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
)

const (
	huge = math.MaxFloat64
	tiny = math.SmallestNonzeroFloat64
)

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

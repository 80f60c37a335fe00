// Package limit holds what the solver accepts, and refuses the rest in one form of words.
package limit

import (
	"fmt"
	"math"

	"groundwave/solver/quantity"
)

// The ends of the ranges that package solver publishes.
const (
	MinFreq     = 1e3   // Hz
	MaxFreq     = 100e6 // Hz
	MinDistance = 1.0   // m
	MaxDistance = 20e6  // m
	MaxHeight   = 20e3  // m
)

// Huge and Tiny end a range that need only be finite, or above 0.
const (
	Huge = math.MaxFloat64
	Tiny = math.SmallestNonzeroFloat64
)

// Span is the range allowed for one quantity.
type Span struct {
	quantity, unit string
	low, high      float64
	allowed        string
}

// The quantities of a link.
var (
	TxHeight        = Span{"TxHeight", " m", 0, MaxHeight, "0 to 20 km"}
	RxHeight        = Span{"RxHeight", " m", 0, MaxHeight, "0 to 20 km"}
	EarthRadius     = Span{"EarthRadius", " m", 1e5, 1e30, "100 km to 1e30 m"}
	Power           = Span{"Power", " W", Tiny, Huge, "finite and above 0"}
	EpsR            = Span{"relative permittivity εr", "", 1, 1e12, "1 to 1e12"}
	Sigma           = Span{"conductivity σ", " S/m", 0, 1e20, "0 to 1e20 S/m"}
	Thickness       = Span{"thickness", " m", 0, 1e12, "0 to 1e12 m"}
	Length          = Span{"section length", " m", 0, Huge, "finite and not negative"}
	SampleDistance  = Span{"the distance", " m", 0, MaxDistance, "0 to 20,000 km"}
	SampleHeight    = Span{"the height", " m", -MaxHeight, MaxHeight, "−20 km to 20 km"}
	SampleFreq      = Span{"tabulated frequency", " Hz", Tiny, Huge, "finite and above 0"}
	Wind            = Span{"the wind", " m/s", 0, 50, "0 to 50 m/s"}
	Direction       = Span{"the wind's direction", "°", -360, 360, "−360° to 360°"}
	Refractivity    = Span{"surface refractivity", " N-units", 0, 549, "0 to 549, above which rays are ducted"}
	AirRefractivity = Span{"the atmosphere's Refractivity", " N-units", 0, 1000, "0 to 1,000"}
	ScaleHeight     = Span{"the atmosphere's ScaleHeight", " m", 100, 1e5, "100 m to 100 km"}
	X               = Span{"numerical distance x", "", 0, 1e4, "0 to 1e4"}
	Y               = Span{"numerical height y", "", 0, 1e3, "0 to 1e3"}

	freq     = Span{"frequency", " Hz", MinFreq, MaxFreq, "1 kHz to 100 MHz"}
	distance = Span{"distance", " m", MinDistance, MaxDistance, "1 m to 20,000 km"}
)

// Check refuses a value outside the span, and NaN.
func (s *Span) Check(v float64) error {
	if v >= s.low && v <= s.high {
		return nil
	}
	return s.refuse(v)
}

func (s *Span) refuse(v float64) error {
	return fmt.Errorf("%s is %s%s; it must be %s", s.quantity, quantity.Number(v, -1), s.unit, s.allowed)
}

// CheckScaled is Check for a quantity that people give in a larger unit by mistake: if v would be
// allowed in that unit, the error suggests it.
func (s *Span) CheckScaled(v, unit float64, unitName string) error {
	err := s.Check(v)
	if err != nil && s.Check(v*unit) == nil {
		return fmt.Errorf("%w (did you mean %s*%s?)", err, quantity.Number(v, -1), unitName)
	}
	return err
}

// Within is Check for a quantity that is checked in one place only; allowed says its range in words.
func Within(quantity string, v, low, high float64, allowed string) error {
	return (&Span{quantity, "", low, high, allowed}).Check(v)
}

// Freq refuses a link's frequency outside its range.
func Freq(hertz float64) error {
	switch {
	case hertz == 0:
		return fmt.Errorf("the link has no frequency; set Freq to %s, as in Freq: 500*KHz", freq.allowed)
	case hertz < 100:
		return freq.CheckScaled(hertz, 1e6, "MHz")
	}
	return freq.CheckScaled(hertz, 1e3, "KHz")
}

// Distances refuses the first distance outside the range.
func Distances(metres ...float64) error {
	for _, d := range metres {
		if err := distance.CheckScaled(d, 1e3, "Km"); err != nil {
			return err
		}
	}
	return nil
}

// Count refuses n things outside low to high.
func Count(things string, n, low, high int) error {
	if n < low || n > high {
		return fmt.Errorf("the number of %s is %d; it must be %d to %d", things, n, low, high)
	}
	return nil
}

package solver

import (
	"fmt"
	"math"
	"strconv"
)

// What the solver accepts.
const (
	MinFreq     = 1e3   // Hz
	MaxFreq     = 100e6 // Hz
	MinDistance = 1.0   // m
	MaxDistance = 20e6  // m
	MaxHeight   = 20e3  // m
	MaxLayers   = 100_000
	MaxSections = 100_000
	MaxRoots    = 100_000
	MaxPoints   = 10_000_000 // in one curve or map
)

// span is the range allowed for one quantity.
type span struct {
	quantity, unit string
	low, high      float64
	allowed        string
}

const huge = math.MaxFloat64

var (
	freqSpan      = span{"frequency", " Hz", MinFreq, MaxFreq, "1 kHz to 100 MHz"}
	distanceSpan  = span{"distance", " m", MinDistance, MaxDistance, "1 m to 20,000 km"}
	txHeightSpan  = span{"TxHeight", " m", 0, MaxHeight, "0 to 20 km"}
	rxHeightSpan  = span{"RxHeight", " m", 0, MaxHeight, "0 to 20 km"}
	radiusSpan    = span{"EarthRadius", " m", 1e5, 1e30, "100 km to 1e30 m"}
	powerSpan     = span{"Power", " W", math.SmallestNonzeroFloat64, huge, "finite and above 0"}
	epsRSpan      = span{"relative permittivity εr", "", 1, 1e12, "1 to 1e12"}
	sigmaSpan     = span{"conductivity σ", " S/m", 0, 1e20, "0 to 1e20 S/m"}
	thicknessSpan = span{"thickness", " m", 0, 1e12, "0 to 1e12 m"}
	lengthSpan    = span{"section length", " m", 0, huge, "finite and not negative"}
	sampleSpan    = span{"tabulated frequency", " Hz", math.SmallestNonzeroFloat64, huge, "finite and above 0"}
)

// check refuses a value outside the span, and NaN.
func (s *span) check(v float64) error {
	if v >= s.low && v <= s.high {
		return nil
	}
	return s.refuse(v)
}

func (s *span) refuse(v float64) error {
	return fmt.Errorf("%s is %s%s; it must be %s", s.quantity, number(v), s.unit, s.allowed)
}

// checkScaled is check for a quantity that people give in a larger unit by mistake: if v would be
// allowed in that unit, the error suggests it.
func (s *span) checkScaled(v, unit float64, unitName string) error {
	err := s.check(v)
	if err != nil && s.check(v*unit) == nil {
		return fmt.Errorf("%w (did you mean %s*%s?)", err, number(v), unitName)
	}
	return err
}

func checkFreq(freq float64) error {
	switch {
	case freq == 0:
		return fmt.Errorf("the link has no frequency; set Freq to %s, as in Freq: 500*KHz", freqSpan.allowed)
	case freq < 100:
		return freqSpan.checkScaled(freq, 1e6, "MHz")
	}
	return freqSpan.checkScaled(freq, 1e3, "KHz")
}

func checkDistance(d float64) error { return distanceSpan.checkScaled(d, 1e3, "Km") }

// checkCount refuses n things outside low to high.
func checkCount(things string, n, low, high int) error {
	if n < low || n > high {
		return fmt.Errorf("the number of %s is %d; it must be %d to %d", things, n, low, high)
	}
	return nil
}

// number writes v in full, without an exponent at everyday sizes.
func number(v float64) string {
	if a := math.Abs(v); a >= 1e-4 && a < 1e10 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

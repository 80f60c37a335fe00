package chart

import (
	"math"
	"strings"

	"groundwave/stdlib/internal/unit"
)

// Quantity says what the numbers along an axis are.
type Quantity struct {
	Name string // such as "Distance"
	Unit string // the unit that the numbers are in, such as "m"; empty for a pure number

	shownIn string // the unit asked for; empty for whichever suits the numbers
}

// String gives the title of an axis or column: "Distance (m)".
func (q Quantity) String() string {
	if q.Unit == "" {
		return q.Name
	}
	return strings.TrimSpace(q.Name + " (" + q.Unit + ")")
}

// Or returns q, named name if it has no name of its own.
func (q Quantity) Or(name string) Quantity {
	if q.Name == "" {
		q.Name = name
	}
	return q
}

// fieldLevel is the unit in which the vocabulary counts a field strength.
const fieldLevel = "dB(µV/m)"

// multiples gives, for each unit that the vocabulary counts in, the sizes of the others that
// measure the same thing. Those of a field are in µV/m.
var multiples = map[string]map[string]float64{
	"m":  {"km": 1e3, "cm": 1e-2, "mm": 1e-3, "nmi": 1852, "mi": 1609.344, "ft": 0.3048, "in": 0.0254},
	"Hz": {"kHz": 1e3, "MHz": 1e6, "GHz": 1e9},
	"s":  {"ms": 1e-3, "µs": 1e-6, "μs": 1e-6, "us": 1e-6, "ns": 1e-9}, // the micro sign, and a Greek mu
	"W":  {"mW": 1e-3, "kW": 1e3, "MW": 1e6},
	"rad": {"radian": 1, "radians": 1, "mrad": 1e-3,
		"°": math.Pi / 180, "deg": math.Pi / 180, "degree": math.Pi / 180, "degrees": math.Pi / 180},
	"S/m":      {"mS/m": 1e-3, "µS/m": 1e-6, "dS/m": 0.1, "S/cm": 100, "mS/cm": 0.1, "µS/cm": 1e-4},
	"dB/m":     {"dB/km": 1e-3},
	fieldLevel: {"µV/m": 1, "mV/m": 1e3, "V/m": 1e6},
}

// customary lists, largest first, the units among which an axis chooses by itself.
var customary = map[string][]string{
	"m":  {"km", "m"},
	"Hz": {"MHz", "kHz", "Hz"},
	"s":  {"s", "ms", "µs", "ns"},
	"W":  {"kW", "W"},
}

// measure is a unit in terms of the one that the vocabulary counts in.
type measure struct {
	base  string
	size  float64
	level bool // the numbers are 20 log₁₀ of the amplitude
}

func measureOf(symbol string) measure {
	// People spell a field's unit in many ways. Elsewhere the case of a letter matters.
	if u, known := unit.Lookup(symbol); known && u.Kind == unit.FieldStrength {
		symbol = u.Symbol
	}
	for base, sizes := range multiples {
		if size, found := sizes[symbol]; found {
			return measure{base: base, size: size}
		}
	}
	return measure{base: symbol, size: 1, level: symbol == fieldLevel}
}

func isUnit(word string) bool {
	return multiples[measureOf(word).base] != nil && word != "in" || word == "dB" || word == "m/s"
}

// Conversion turns numbers from one unit into another.
type Conversion struct {
	size               float64 // of the new unit in the old
	fromLevel, toLevel bool    // between decibels and an amplitude
}

var unchanged = Conversion{size: 1}

// Convert returns the conversion between two units. If they measure different things, or are not
// known, it changes nothing.
func Convert(from, to string) (c Conversion, possible bool) {
	a, b := measureOf(from), measureOf(to)
	if a.base != b.base {
		return unchanged, false
	}
	return Conversion{b.size / a.size, a.level && !b.level, b.level && !a.level}, true
}

// Of converts one number.
func (c Conversion) Of(v float64) float64 {
	if c.fromLevel {
		v = math.Pow(10, v/20)
	}
	if v /= c.size; c.toLevel {
		return 20 * math.Log10(max(v, 0)) // an error bar may reach below 0
	}
	return v
}

// All converts numbers. It returns the same slice if none would change.
func (c Conversion) All(values []float64) []float64 {
	if c == unchanged || values == nil {
		return values
	}
	converted := make([]float64, len(values))
	for i, v := range values {
		converted[i] = c.Of(v)
	}
	return converted
}

func (c Conversion) inverse() Conversion { return Conversion{1 / c.size, c.toLevel, c.fromLevel} }

// Renamed returns a quantity for the same numbers. If they can be converted to unit, they will be
// shown in it. Otherwise they are taken to be in it.
func (q Quantity) Renamed(name, unit string) Quantity {
	if _, possible := Convert(q.Unit, unit); possible && unit != q.Unit {
		return Quantity{name, q.Unit, unit}
	}
	return Quantity{Name: name, Unit: unit}
}

// Base returns the quantity in the unit that the vocabulary counts in. It is shown as before, unless
// an axis in that unit chooses a prefix by itself.
func (q Quantity) Base() Quantity {
	base := measureOf(q.Unit).base
	if q.shownIn == "" && base != q.Unit && customary[base] == nil {
		q.shownIn = q.Unit
	}
	q.Unit = base
	return q
}

// Drawable returns the quantity in which its numbers must be given to a figure: an amplitude that is
// to be shown in decibels has to be converted first.
func (q Quantity) Drawable() Quantity {
	if _, c := q.Suited(); c.toLevel {
		return q.Base()
	}
	return q
}

// ShownLike returns q, shown in the unit that was asked of other if none was asked of q.
func (q Quantity) ShownLike(other Quantity) Quantity {
	if q.shownIn == "" {
		q.shownIn = other.shownIn
	}
	return q
}

// Suited returns q in the unit that suits the values, and the conversion to that unit.
func (q Quantity) Suited(values ...float64) (Quantity, Conversion) {
	if q.shownIn != "" {
		c, _ := Convert(q.Unit, q.shownIn)
		return Quantity{Name: q.Name, Unit: q.shownIn}, c
	}
	largest := 0.0
	for _, v := range values {
		if finite(v) {
			largest = max(largest, math.Abs(v))
		}
	}
	choices := customary[q.Unit]
	for i, symbol := range choices {
		if c, _ := Convert(q.Unit, symbol); largest > c.size || largest > 0 && i == len(choices)-1 {
			return Quantity{Name: q.Name, Unit: symbol}, c
		}
	}
	return q, unchanged
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

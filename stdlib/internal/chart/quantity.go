package chart

import (
	"math"
	"slices"
	"strings"
)

// Quantity says what the numbers along an axis are.
type Quantity struct {
	Name string // such as "Distance"
	Unit string // the unit that the numbers are in, such as "m"; empty for a pure number

	shownIn multiple // the unit asked for; zero for whichever suits the numbers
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

type multiple struct {
	unit string
	size float64
}

// multiples lists, largest first, the units in which an SI unit is customarily read.
var multiples = map[string][]multiple{
	"m":  {{"km", 1e3}, {"m", 1}},
	"Hz": {{"MHz", 1e6}, {"kHz", 1e3}, {"Hz", 1}},
	"s":  {{"s", 1}, {"ms", 1e-3}, {"µs", 1e-6}, {"ns", 1e-9}},
	"W":  {{"kW", 1e3}, {"W", 1}},
}

// otherMultiples are used only when asked for.
var otherMultiples = map[string][]multiple{
	"m":   {{"cm", 1e-2}, {"mm", 1e-3}, {"nmi", 1852}, {"mi", 1609.344}, {"ft", 0.3048}},
	"s":   {{"us", 1e-6}, {"μs", 1e-6}}, // with a Greek mu, as well as the micro sign
	"rad": {{"°", math.Pi / 180}, {"deg", math.Pi / 180}, {"degrees", math.Pi / 180}},
	"S/m": {{"mS/m", 1e-3}},
}

// Renamed returns a quantity for the same numbers. If they are known to be in an SI unit, and unit
// is a multiple of it, they will be shown in that multiple. Otherwise they are taken to be in unit.
func (q Quantity) Renamed(name, unit string) Quantity {
	for _, m := range slices.Concat(multiples[q.Unit], otherMultiples[q.Unit]) {
		if m.unit == unit && unit != q.Unit {
			return Quantity{name, q.Unit, m}
		}
	}
	return Quantity{Name: name, Unit: unit}
}

// Suited returns q in the unit that suits the values, and the size of that unit in the old one.
func (q Quantity) Suited(values ...float64) (Quantity, float64) {
	if m := q.shownIn; m.unit != "" {
		return Quantity{Name: q.Name, Unit: m.unit}, m.size
	}
	largest := 0.0
	for _, v := range values {
		if finite(v) {
			largest = max(largest, math.Abs(v))
		}
	}
	choices := multiples[q.Unit]
	for i, m := range choices {
		if largest > m.size || largest > 0 && i == len(choices)-1 {
			return Quantity{Name: q.Name, Unit: m.unit}, m.size
		}
	}
	return q, 1
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

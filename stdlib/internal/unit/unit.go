// Package unit reads the units that people write beside numbers and in column headers.
package unit

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Kind is what a unit measures.
type Kind int

// The kinds of quantity. A Ratio has no unit; a Level is in dB.
const (
	Ratio Kind = iota
	Length
	Frequency
	Conductivity
	Resistivity
	Power
	Time
	Level
	FieldStrength
	Temperature
	Salinity
	Angle
)

// Unit is a multiple of an SI unit.
type Unit struct {
	Symbol string
	Kind   Kind

	factor    float64 // the SI value is factor × 10^exponent
	exponent  int
	spellings string // other than the symbol, folded and separated by blanks
}

var units = []Unit{
	{"1", Ratio, 1, 0, "- unitless dimensionless none nounit nounits ratio relative rel"},
	{"m", Length, 1, 0, "meter meters metre metres masl mamsl"},
	{"cm", Length, 1, -2, "centimeter centimeters centimetre centimetres"},
	{"mm", Length, 1, -3, "millimeter millimeters millimetre millimetres"},
	{"km", Length, 1, 3, "kilometer kilometers kilometre kilometres"},
	{"ft", Length, 3048, -4, "foot feet"},
	{"in", Length, 254, -4, "inch inches"},
	{"nmi", Length, 1852, 0, "nauticalmile nauticalmiles"},
	{"mi", Length, 1609344, -3, "mile miles statutemile statutemiles"},
	{"Hz", Frequency, 1, 0, "hertz"},
	{"kHz", Frequency, 1, 3, "kilohertz"},
	{"MHz", Frequency, 1, 6, "megahertz"},
	{"GHz", Frequency, 1, 9, "gigahertz"},
	{"S/m", Conductivity, 1, 0, "sm siemens/m siemens/meter siemens/metre mho/m mhos/m mho/meter mhos/meter"},
	{"mS/m", Conductivity, 1, -3, "msm millisiemens/m millisiemens/meter millisiemens/metre mmho/m mmhos/m"},
	{"µS/m", Conductivity, 1, -6, "usm microsiemens/m"},
	{"dS/m", Conductivity, 1, -1, "dsm"},
	{"S/cm", Conductivity, 1, 2, "scm mho/cm"},
	{"mS/cm", Conductivity, 1, -1, "mscm millisiemens/cm mmho/cm mmhos/cm"},
	{"µS/cm", Conductivity, 1, -4, "uscm microsiemens/cm umho/cm umhos/cm"},
	{"Ω·m", Resistivity, 1, 0, "ohmm ohmmeter ohmmeters ohmmetre ohmmetres"},
	{"Ω·cm", Resistivity, 1, -2, "ohmcm"},
	{"kΩ·m", Resistivity, 1, 3, "kohmm"},
	{"W", Power, 1, 0, "watt watts"},
	{"kW", Power, 1, 3, "kilowatt kilowatts"},
	{"s", Time, 1, 0, "sec second seconds"},
	{"ms", Time, 1, -3, "millisecond milliseconds"},
	{"µs", Time, 1, -6, "microsecond microseconds"},
	{"ns", Time, 1, -9, "nanosecond nanoseconds"},
	{"dB", Level, 1, 0, "decibel decibels"},
	{"dB(µV/m)", FieldStrength, 1, 0, "dbuvm dbu dbre1uv/m"},
	{"µV/m", FieldStrength, 1, 0, "uvm"},
	{"mV/m", FieldStrength, 1, 3, "mvm"},
	{"V/m", FieldStrength, 1, 6, "vm"},
}

// customary units are converted only for a reader that asks for their kind, since their base is not SI
// and their symbols are often plain letters.
var customary = []Unit{
	{"°C", Temperature, 1, 0, "c degc degreec degreesc celsius degreecelsius degreescelsius oc"},
	{"K", Temperature, 1, 0, "kelvin degk °k"},
	{"°F", Temperature, 1, 0, "f degf fahrenheit"},
	{"g/kg", Salinity, 1, 0, "gkg gkg1 ‰ psu pss pss78 ppt /mil /mille 0/00 o/oo 1e3 1 - unitless"},
	{"°", Angle, 1, 0, "deg degree degrees dd decdeg decimaldegrees °n °e degn dege degreesn degreese degreesnorth degreeseast degreenorth degreeeast n e"},
	{"°S or °W", Angle, -1, 0, "°s °w degs degw degreessouth degreeswest s w"},
}

// bySpelling finds a unit by its folded symbol or by another spelling.
var bySpelling, customaryBySpelling = index(units), index(customary)

func index(list []Unit) func() map[string]Unit {
	return sync.OnceValue(func() map[string]Unit {
		index := map[string]Unit{}
		for _, u := range list {
			for _, spelling := range append(strings.Fields(u.spellings), fold(u.Symbol)) {
				index[spelling] = u
			}
		}
		return index
	})
}

// longest is more bytes than any spelling of a unit takes.
const longest = 40

// Lookup returns the unit that text spells, in any letter case and spacing. It knows no temperature,
// salinity or angle.
func Lookup(text string) (Unit, bool) {
	if len(text) > longest {
		return Unit{}, false
	}
	u, ok := bySpelling()[fold(text)]
	return u, ok
}

// Of returns the unit of a kind that text spells.
func Of(kind Kind, text string) (Unit, bool) {
	if kind == Length && text == "NM" { // as navigators write it; "nm" is not
		text = "nmi"
	}
	u, ok := Lookup(text)
	if kind.IsCustomary() {
		u, ok = customaryBySpelling()[fold(text)]
	}
	return u, ok && u.Kind == kind
}

// IsCustomary reports whether a kind is counted in °C, g/kg or degrees, which are not SI.
func (k Kind) IsCustomary() bool { return k >= Temperature }

// Recognised reports whether text is surely a unit, though perhaps not one that is converted.
func Recognised(text string) bool {
	if u, ok := Lookup(text); ok || len(text) > longest {
		return ok && u.Kind != Ratio
	}
	folded := fold(text)
	if _, ok := customaryBySpelling()[folded]; ok {
		return len(folded) > 2 && folded != "1e3" || strings.HasPrefix(folded, "°")
	}
	return slices.Contains([]string{"%", "rad", "radians", "kg/m3", "kgm3", "g/cm3", "m/s", "dbm", "hpa", "utc"}, folded)
}

// Find is [Of] among several kinds, with an error that lists their units.
func Find(text string, kinds ...Kind) (Unit, error) {
	for _, kind := range kinds {
		if u, ok := Of(kind, text); ok {
			return u, nil
		}
	}
	var symbols []string
	for _, u := range slices.Concat(units, customary) {
		if slices.Contains(kinds, u.Kind) {
			symbols = append(symbols, u.Symbol)
		}
	}
	return Unit{}, fmt.Errorf("the unit %q is not one of %s", text, strings.Join(symbols, ", "))
}

// SI returns the unit in which the vocabulary counts a kind of quantity.
func SI(kind Kind) Unit {
	list := units
	if kind.IsCustomary() {
		list = customary
	}
	return list[slices.IndexFunc(list, func(u Unit) bool { return u.Kind == kind })]
}

// Linear returns the unit in which a field strength, such as its error, becomes V/m and not dB(µV/m).
// Any other unit is returned as it is.
func (u Unit) Linear() Unit {
	if u.Kind == FieldStrength && u != SI(FieldStrength) {
		return Unit{Symbol: u.Symbol, factor: 1, exponent: u.exponent - 6}
	}
	return u
}

// ToSI converts v. It moves the decimal point rather than multiplying, so that 35 cm and 0.35 m
// are the same float64. A field strength becomes dB(µV/m).
func (u Unit) ToSI(v float64) float64 {
	switch {
	case u.Kind == FieldStrength && u != SI(FieldStrength):
		return 20 * (math.Log10(v) + float64(u.exponent))
	case u.Symbol == "K":
		return v - 273.15
	case u.Symbol == "°F":
		return (v - 32) / 1.8
	}
	if v *= u.factor; u.exponent == 0 || math.IsNaN(v) || math.IsInf(v, 0) {
		return v
	}
	digits, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(power)                                            // FormatFloat's output always parses
	si, _ := strconv.ParseFloat(digits+"e"+strconv.Itoa(exponent+u.exponent), 64) // an overflow gives Inf
	return si
}

var symbolsToLetters = strings.NewReplacer("μ", "u", "ω", "ohm", "−", "-", "–", "-", "—", "-", "\u030a", "°", "per", "/")

// fold drops case, spacing and punctuation, and writes "S m⁻¹" and "S per m" as "s/m".
func fold(text string) string {
	text = symbolsToLetters.Replace(strings.ToLower(norm.NFKC.String(strings.TrimSpace(text))))
	if text == "-" {
		return text
	}
	text = strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_.·⋅*^()[]{}", r) {
			return -1
		}
		return r
	}, text)
	if rest, inverse := strings.CutSuffix(text, "cm-1"); inverse {
		text = rest + "/cm"
	} else if rest, inverse := strings.CutSuffix(text, "m-1"); inverse {
		text = rest + "/m"
	}
	return strings.ReplaceAll(text, "-", "")
}

package stdlib

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/unit"
)

// Param returns the number given as name=value on the command line, or else the default.
// The value is in SI units unless it carries a unit of its own: 500kHz, 2.5 MHz, 30cm, 10*Km,
// 3mS/m, 5kW.
//
// Example:
//
//	freq := Param("freq", 500*KHz)
//	fmt.Println(freq / KHz)
func Param(name string, byDefault float64) float64 {
	text, given := host.Current().Param(name)
	if !given {
		noteDefault(name, byDefault)
		return byDefault
	}
	v, _ := quantityParam(name, text)
	return v
}

// ParamList returns the numbers given as name=a,b,c on the command line, or else the defaults.
// Each number carries its own unit, as in [Param]: 10km,20km,50km. A list that gives a unit to only
// some of its numbers gets a warning.
//
// Example:
//
//	ds := ParamList("distances", 10*Km, 100*Km)
//	fmt.Println(ds)
func ParamList(name string, byDefault ...float64) []float64 {
	text, given := host.Current().Param(name)
	if !given {
		noteDefault(name, byDefault...)
		return byDefault
	}
	items := strings.Split(text, ",")
	values, units := make([]float64, len(items)), make([]unit.Unit, len(items))
	for i, item := range items {
		values[i], units[i] = quantityParam(name, item)
	}
	if doubt := doubtList(items, values, units); doubt != "" {
		warnOnce(fmt.Sprintf("parameter %s=%s is read as %s in SI units; %s", name, text, joinNumbers(values, ", "), doubt))
	}
	return values
}

var digitGroup = regexp.MustCompile(`^0\d\d(\D|$)`)

// doubtList says why a list may not mean what was read, if it may not.
func doubtList(items []string, values []float64, units []unit.Unit) string {
	if slices.ContainsFunc(items[1:], digitGroup.MatchString) {
		return "a comma separates two numbers, and cannot group digits"
	}
	for i, u := range units {
		if u.Symbol == "" || slices.Index(units, u) < i {
			continue
		}
		for k, other := range units {
			switch {
			case other.Symbol == "" && values[k] != 0 && u != unit.SI(u.Kind):
				return fmt.Sprintf("a unit belongs only to its own number, so write %s%s if you meant that", strings.TrimSpace(items[k]), u.Symbol)
			case other.Symbol != "" && other.Kind != u.Kind:
				return fmt.Sprintf("%s and %s are different kinds of quantity", strings.TrimSpace(items[i]), strings.TrimSpace(items[k]))
			}
		}
	}
	return ""
}

// ParamText returns the text given as name=value on the command line, or else the default.
//
// Example:
//
//	out := ParamText("out", "loss.png")
//	fmt.Println(out)
func ParamText(name, byDefault string) string {
	if text, given := host.Current().Param(name); given {
		return text
	}
	host.NoteDefault(name, byDefault)
	return byDefault
}

// RecordProvenance makes every figure and table that is saved from here on record where it came from:
// the version of groundwave, the script's name and SHA-256 hash, its helpers and its parameters. The
// same run still gives the same bytes. "groundwave run --provenance" does the same for any script.
//
// Example:
//
//	RecordProvenance()
//	link := Link{Freq: Param("freq", 1*MHz), Ground: Seawater}
//	Plot(link.Curve(LogSpace(1*Km, 1000*Km, 100))).Save("loss.svg")
func RecordProvenance() { host.RecordProvenance() }

func noteDefault(name string, values ...float64) { host.NoteDefault(name, joinNumbers(values, ",")) }

func joinNumbers(values []float64, separator string) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = fmt.Sprint(v)
	}
	return strings.Join(texts, separator)
}

func quantityParam(name, text string) (float64, unit.Unit) {
	v, u, err := parseQuantity(text)
	if err != nil {
		refuse("parameter %s: %w", name, err)
	}
	return v, u
}

// parseQuantity reads a finite number with an optional unit, and returns it in SI.
func parseQuantity(text string) (si float64, written unit.Unit, err error) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '/' })
	symbol := text[len(number):]
	v, err := strconv.ParseFloat(strings.TrimRight(number, " *"), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, written, fmt.Errorf("%q is not a finite number; write it like 3, 2.5e-4 or 500kHz", text)
	}
	if symbol == "" {
		return v, written, nil
	}
	written, err = unit.Find(symbol, unit.Length, unit.Frequency, unit.Conductivity, unit.Power, unit.Level)
	if err != nil {
		return 0, written, fmt.Errorf("%q: %w", text, err)
	}
	return written.ToSI(v), written, nil
}

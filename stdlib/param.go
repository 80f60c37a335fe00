package stdlib

import (
	"fmt"
	"math"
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
		return byDefault
	}
	return quantityParam(name, text)
}

// ParamList returns the numbers given as name=a,b,c on the command line, or else the defaults.
// Each number may carry a unit, as in [Param].
//
// Example:
//
//	ds := ParamList("distances", 10*Km, 100*Km)
//	fmt.Println(ds)
func ParamList(name string, byDefault ...float64) []float64 {
	text, given := host.Current().Param(name)
	if !given {
		return byDefault
	}
	var values []float64
	for item := range strings.SplitSeq(text, ",") {
		values = append(values, quantityParam(name, item))
	}
	return values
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
	return byDefault
}

func quantityParam(name, text string) float64 {
	v, err := parseQuantity(text)
	if err != nil {
		refuse("parameter %s: %w", name, err)
	}
	return v
}

// parseQuantity reads a finite number with an optional unit, and returns it in SI.
func parseQuantity(text string) (float64, error) {
	text = strings.TrimSpace(text)
	number := strings.TrimRightFunc(text, func(r rune) bool { return unicode.IsLetter(r) || r == '/' })
	symbol := text[len(number):]
	v, err := strconv.ParseFloat(strings.TrimRight(number, " *"), 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a finite number; write it like 3, 2.5e-4 or 500kHz", text)
	}
	if symbol == "" {
		return v, nil
	}
	u, err := unit.Find(symbol, unit.Length, unit.Frequency, unit.Conductivity, unit.Power, unit.Level)
	if err != nil {
		return 0, fmt.Errorf("%q: %w", text, err)
	}
	return u.ToSI(v), nil
}

// Package quantity writes numbers as every message, legend and table of groundwave does.
package quantity

import (
	"math"
	"strconv"
)

// digits is how many significant digits a quantity is given to.
const digits = 6

// Metres writes a length in m, or from 1,000 m up in km.
func Metres(d float64) string {
	if d >= 1e3 {
		return Number(d/1e3, digits) + " km"
	}
	return Number(d, digits) + " m"
}

// Hertz writes a frequency in Hz, kHz or MHz.
func Hertz(f float64) string {
	switch {
	case f >= 1e6:
		return Number(f/1e6, digits) + " MHz"
	case f >= 1e3:
		return Number(f/1e3, digits) + " kHz"
	}
	return Number(f, digits) + " Hz"
}

// Round returns v to four significant digits, for a quantity that was computed and not given.
func Round(v float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', 4, 64), 64) // FormatFloat's output always parses
	return rounded
}

// Number writes v to at most the given number of significant digits, or with −1 to as many as identify it.
// It has an exponent only below 1e-5 and from 1e9 up.
func Number(v float64, digits int) string {
	text := strconv.FormatFloat(v, 'g', digits, 64)
	if size := math.Abs(v); size >= 1e-5 && size < 1e9 {
		rounded, _ := strconv.ParseFloat(text, 64) // FormatFloat's output always parses
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return text
}

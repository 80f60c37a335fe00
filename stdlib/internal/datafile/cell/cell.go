// Package cell says what the text of one cell is, whatever column it stands in.
package cell

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Kind is the type of a cell.
type Kind uint8

// The kinds of cell. Those after Word are data.
const (
	Empty   Kind = iota
	Word         // could be a heading or a remark
	Numeric      // a number, perhaps with a unit
	StandIn      // takes a number's place: NaN, ∞, 0–10, or a number with a quality flag
	Unsaved      // a workbook's formula with no saved result
	Date         // a date or time in a workbook
	Spoilt       // a mistyped number, a date as text, or a spreadsheet's error, percentage or truth value
)

// IsValue reports whether a cell of this kind belongs in a column of numbers.
func (k Kind) IsValue() bool { return k >= Numeric && k <= Unsaved }

// IsData reports whether a cell of this kind marks its row as a measurement.
func (k Kind) IsData() bool { return k > Word }

// KindOf returns the kind of a text.
func KindOf(text string) Kind {
	switch {
	case text == "":
		return Empty
	case IsNumber(text):
		return Numeric
	case IsMissing(text), IsUnbounded(strings.TrimPrefix(text, "-")):
		return StandIn
	case IsSpreadsheetError(text):
		return Spoilt
	}
	if flag, _ := CutFlag(text); flag != 0 && flag != '#' {
		return StandIn
	}
	if !mayBeNumeric(text) && !StartsWithDigit(text) {
		return Word
	}
	if _, _, interval := CutInterval(text); interval {
		return StandIn
	}
	pieces, numbers := 0, 0
	for piece := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(",;|\t ", r) }) {
		if pieces++; IsNumber(piece) {
			numbers++
		}
	}
	if pieces == 1 && StartsWithDigit(text) || 2*numbers > pieces {
		return Spoilt
	}
	return Word
}

// StartsWithDigit reports whether text starts with 0 to 9.
func StartsWithDigit(text string) bool { return text != "" && isDigit(rune(text[0])) }

// IsMissing reports whether a cell is empty, or holds a mark such as NaN, n/a or a dash.
func IsMissing(text string) bool {
	switch short(strings.Trim(text, "-–—−")) {
	case "", "?", ".", "nan", "na", "n/a", "n.a.", "#n/a", "n.d.", "n/d", "no data", "nodata", "null", "none", "nil", "missing":
		return true
	}
	return false
}

// IsInfinite reports whether a cell is ∞ in figures or words.
func IsInfinite(text string) bool {
	switch short(strings.TrimPrefix(text, "+")) {
	case "∞", "inf", "inf.", "infinity", "infinite":
		return true
	}
	return false
}

// IsUnbounded reports whether a cell stands for a half-space.
func IsUnbounded(text string) bool {
	switch short(text) {
	case "semi-infinite", "half-space", "half space", "halfspace", "substrate":
		return true
	}
	return IsInfinite(text)
}

// short gives a text in lower case if it could be one of the marks above.
func short(text string) string {
	if len(text) > len("semi-infinite") {
		return text
	}
	return strings.ToLower(text)
}

var spreadsheetError = regexp.MustCompile(`^#(?:N/A|NV|[A-Z/0]+[!?]|#+$)`)

// IsSpreadsheetError reports whether text starts with #DIV/0! or the like.
func IsSpreadsheetError(text string) bool {
	return strings.HasPrefix(text, "#") && spreadsheetError.MatchString(text)
}

// Flag is a quality flag of the PANGAEA archive, which stands before a number.
type Flag byte

// Invalid marks a number that must not be used.
const Invalid Flag = '/'

// String gives the flag's meaning, or "" if it has none.
func (f Flag) String() string {
	switch f {
	case '?':
		return "questionable"
	case Invalid:
		return "not valid"
	case '*':
		return "of unknown quality"
	case '#':
		return "special, in a sense that its authors define"
	case '<':
		return "an upper limit"
	case '>':
		return "a lower limit"
	}
	return ""
}

// CutFlag takes the flag from before a number. It returns 0 and the text if there is none.
func CutFlag(text string) (flag Flag, number string) {
	if len(text) > 1 && Flag(text[0]).String() != "" && IsNumber(text[1:]) {
		return Flag(text[0]), text[1:]
	}
	return 0, text
}

// Plain returns the value of a number with no unit and no mark of thousands, and otherwise 0.
func Plain(text string) float64 {
	v, _ := strconv.ParseFloat(strings.Replace(plain(text), ",", ".", 1), 64) // 0 unless it is such a number
	return v
}

// Fill returns the number in a cell such as −999, 9999.9 or −32768, which loggers and file formats write
// where they have no reading, and otherwise 0.
func Fill(text string) float64 {
	if !mayBeNumeric(text) {
		return 0
	}
	v := Plain(text)
	switch size := math.Abs(v); {
	case size < 99, v == 99, math.IsInf(v, 0):
		return 0
	case v == -999.25, v == -7777, v == -8888, v == -32767, v == -32768, v == 99.99, size == 1e30, size == 1e32, size > 9.969e36 && size < 9.97e36, size > 3.4e38 && size < 3.403e38:
		return v
	case strings.Trim(strconv.FormatFloat(size, 'f', -1, 64), "9.") != "" || v > 0 && v < 999:
		return 0
	}
	return v
}

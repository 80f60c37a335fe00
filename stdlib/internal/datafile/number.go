package datafile

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"groundwave/stdlib/internal/unit"
)

// number is a cell taken apart, before it is known which mark is the decimal one.
type number struct {
	sign, digits, exponent, unit string
}

var (
	numberPattern = regexp.MustCompile(`^([+-]?)(\d(?:[\d.,]|[' ]\d)*|[.,]\d+)` +
		`(?:[eEdD]([+-]?\d+)|\s*[x×*·]\s*10(?:\^\(?([+-]?\d+)\)?|([+-]\d+)))?\s*([^#]*?)\s*(?:\s#.*)?$`)
	superscripts = regexp.MustCompile(`[⁺⁻⁰¹²³⁴-⁹]+`)
	dashes       = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "’", "'")

	// Digits with a decimal point, or with a decimal comma, and perhaps thousands marked.
	withPoint = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+))(\.\d*)?$`)
	withComma = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+))(,\d+)?$`)

	spreadsheetError = regexp.MustCompile(`^#(?:N/A|NV|[A-Z/0]+[!?]|#+$)`)
	intervalPattern  = regexp.MustCompile(`^(?:(?:>=?|≥|below )\s*(.+)|(.*[^eE ]) ?(?:-|to) ?(.+)|(.+?) ?[+-])$`)
)

// plain writes full-width digits, no-break spaces, superscripts and dashes in ASCII.
func plain(cell string) string {
	if isASCII(cell) {
		return cell
	}
	return dashes.Replace(norm.NFKC.String(superscripts.ReplaceAllString(cell, "^$0")))
}

// scanNumber accepts a number followed by nothing or by a known unit.
func scanNumber(cell string) (number, bool) {
	if !mayBeNumeric(cell) {
		return number{}, false
	}
	if marks := strings.TrimFunc(cell, isDigit); marks == "" || marks == "." {
		return number{digits: cell}, true
	}
	parts := numberPattern.FindStringSubmatch(plain(cell))
	if parts == nil {
		return number{}, false
	}
	n := number{sign: parts[1], digits: parts[2], exponent: parts[3] + parts[4] + parts[5], unit: parts[6]}
	if u, known := unit.Lookup(n.unit); n.unit != "" && (!known || u.Kind == unit.Ratio) {
		return number{}, false
	}
	point, comma := n.readings()
	return n, point || comma
}

// readings says with which decimal marks the digits make sense.
func (n number) readings() (point, comma bool) {
	switch marks := strings.TrimFunc(n.digits, isDigit); {
	case marks == "":
		return true, true
	case marks == "." && (n.exponent != "" || len(n.digits)-strings.IndexByte(n.digits, '.') != 4):
		return true, false
	case marks == "," && n.exponent != "":
		return false, true
	}
	return withPoint.MatchString(n.digits), withComma.MatchString(n.digits)
}

// decimalMarks records which marks the unambiguous numbers of a column use.
type decimalMarks struct{ point, comma bool }

func (m *decimalMarks) observe(cell string) {
	if from, to, ok := cutInterval(cell); ok {
		m.observe(from)
		m.observe(to)
	} else if n, ok := scanNumber(cell); ok {
		point, comma := n.readings()
		m.point = m.point || point && !comma
		m.comma = m.comma || comma && !point
	}
}

// value reads the number. One like 1,200 needs its neighbours to show that its mark is decimal.
func (n number) value(neighbours decimalMarks) (float64, error) {
	point, comma := n.readings()
	if mark := strings.IndexAny(n.digits, ".,"); point && comma && mark >= 0 {
		point = n.digits[mark] == '.'
		if neighbours != (decimalMarks{point: point, comma: !point}) {
			whole, part := n.digits[:mark], n.digits[mark+1:]
			return 0, fmt.Errorf("could mean %s%s or %s.%s0; write it in one of those ways", whole, part, whole, part)
		}
	}
	decimal := ','
	if point {
		decimal = '.'
	}
	text := n.sign + strings.Map(func(r rune) rune {
		switch {
		case r == decimal:
			return '.'
		case isDigit(r):
			return r
		}
		return -1
	}, n.digits)
	if n.exponent != "" {
		text += "e" + n.exponent
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, errors.New("is too large")
	}
	return v, nil
}

// cutInterval splits "0–10" into its ends. For ">4" and "4+", to is empty.
func cutInterval(cell string) (from, to string, ok bool) {
	if !mayBeNumeric(cell) || len(strings.TrimFunc(cell, isDigit)) <= 1 && !strings.ContainsAny(cell, ">+-") {
		return "", "", false
	}
	parts := intervalPattern.FindStringSubmatch(plain(cell))
	if parts == nil {
		return "", "", false
	}
	if from, to = parts[1]+parts[2]+parts[4], parts[3]; isUnbounded(to) {
		to = ""
	}
	return from, to, isNumber(from) && (to == "" || isNumber(to))
}

func isNumber(cell string) bool {
	_, ok := scanNumber(cell)
	return ok
}

// mayBeNumeric spares most words the regular expressions.
func mayBeNumeric(cell string) bool {
	return len(cell) <= 200 && strings.ContainsFunc(cell, unicode.IsDigit)
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func startsWithDigit(s string) bool { return s != "" && isDigit(rune(s[0])) }

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII })
}

func isMissing(cell string) bool {
	switch strings.ToLower(strings.Trim(cell, "-–—−")) {
	case "", "?", ".", "nan", "na", "n/a", "n.a.", "#n/a", "n.d.", "null", "none", "nil", "missing":
		return true
	}
	return false
}

func isUnbounded(cell string) bool {
	switch strings.ToLower(strings.TrimPrefix(cell, "+")) {
	case "∞", "inf", "inf.", "infinity", "infinite", "semi-infinite", "half-space", "half space", "halfspace", "substrate":
		return true
	}
	return false
}

// isValue reports whether a cell could stand in a column of numbers.
func isValue(cell string) bool {
	if isNumber(cell) || isMissing(cell) || isUnbounded(cell) {
		return true
	}
	_, _, interval := cutInterval(cell)
	return interval
}

// isWord reports whether a cell could be a heading.
func isWord(cell string) bool {
	return strings.IndexFunc(cell, unicode.IsLetter) >= 0 && !isValue(cell)
}

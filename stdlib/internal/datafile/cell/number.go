package cell

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"groundwave/stdlib/internal/unit"
)

// Number is a cell taken apart, before it is known which mark is the decimal one.
type Number struct {
	Unit string // as written after the digits

	sign, digits, exponent string
}

var (
	numberPattern = regexp.MustCompile(`^([+-]?)(\d(?:[\d.,]|[' ]\d)*|[.,]\d+)` +
		`(?:[eEdD]([+-]?\d+)|\s*[x×*·]\s*10(?:\^\(?([+-]?\d+)\)?|([+-]\d+)))?\s*([^#]*?)\s*(?:\s#.*)?$`)
	superscripts = regexp.MustCompile(`[⁺⁻⁰¹²³⁴-⁹]+`)
	dashes       = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‐", "-", "’", "'")

	// Digits with a decimal point, or with a decimal comma, and perhaps thousands marked.
	withPoint = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+))(\.\d*)?$`)
	withComma = regexp.MustCompile(`^(\d*|[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+))(,\d+)?$`)

	intervalPattern = regexp.MustCompile(`^(?:(?:>=?|≥|below )\s*(.+)|(.*[^eE ]) ?(?:-|to) ?(.+)|(.+?) ?[+-])$`)
)

// plain writes full-width digits, no-break spaces, superscripts and dashes in ASCII.
func plain(cell string) string {
	if isASCII(cell) {
		return cell
	}
	return dashes.Replace(norm.NFKC.String(superscripts.ReplaceAllString(cell, "^$0")))
}

// Scan accepts a number followed by nothing or by a known unit.
func Scan(cell string) (Number, bool) {
	if !mayBeNumeric(cell) {
		return Number{}, false
	}
	if n, ok := scanPlain(cell); ok {
		return n, true
	}
	parts := numberPattern.FindStringSubmatch(plain(cell))
	if parts == nil {
		return Number{}, false
	}
	n := Number{sign: parts[1], digits: parts[2], exponent: parts[3] + parts[4] + parts[5], Unit: parts[6]}
	if u, known := unit.Lookup(n.Unit); n.Unit != "" && (!known || u.Kind == unit.Ratio) {
		return Number{}, false
	}
	point, comma := n.readings()
	return n, point || comma
}

// scanPlain is the quick way for a number as a program prints it.
func scanPlain(cell string) (n Number, ok bool) {
	if cell[0] == '-' {
		n.sign, cell = "-", cell[1:]
	}
	n.digits, n.exponent, ok = strings.Cut(cell, "e")
	if power := strings.TrimLeft(n.exponent, "+-"); ok && (power == "" || len(n.exponent) > len(power)+1 || strings.TrimFunc(power, isDigit) != "") {
		return n, false
	}
	marks := strings.TrimFunc(n.digits, isDigit)
	return n, marks != n.digits && (marks == "" || marks == ".")
}

// readings says with which decimal marks the digits make sense.
func (n Number) readings() (point, comma bool) {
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

// Marks records how the unambiguous numbers of a column are written.
type Marks struct {
	Point, Comma bool // as the decimal mark
	Grouped      bool // the other mark sets off thousands
}

// Observe adds the evidence of one cell.
func (m *Marks) Observe(cell string) {
	if n, ok := Scan(cell); ok {
		point, comma := n.readings()
		m.Point = m.Point || point && !comma
		m.Comma = m.Comma || comma && !point
		m.Grouped = m.Grouped || !comma && strings.Contains(n.digits, ",") || !point && strings.Contains(n.digits, ".")
	} else if from, to, ok := CutInterval(cell); ok {
		m.Observe(from)
		m.Observe(to)
	}
}

// Value reads the number. One like 1,200 needs its neighbours to show what its mark is.
func (n Number) Value(neighbours Marks) (float64, error) {
	point, comma := n.readings()
	if mark := strings.IndexAny(n.digits, ".,"); point && comma && mark >= 0 {
		point = neighbours.Point
		if decimal := point == (n.digits[mark] == '.'); point == neighbours.Comma || !decimal && !neighbours.Grouped {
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

// CutInterval splits "0–10" into its ends. For ">4" and "4+", to is empty.
func CutInterval(cell string) (from, to string, ok bool) {
	if !mayBeNumeric(cell) || len(strings.TrimFunc(cell, isDigit)) <= 1 && !strings.ContainsAny(cell, ">+-") {
		return "", "", false
	}
	parts := intervalPattern.FindStringSubmatch(plain(cell))
	if parts == nil {
		return "", "", false
	}
	if from, to = parts[1]+parts[2]+parts[4], parts[3]; IsUnbounded(to) {
		to = ""
	}
	return from, to, IsNumber(from) && (to == "" || IsNumber(to))
}

// IsNumber reports whether [Scan] accepts a cell.
func IsNumber(cell string) bool {
	_, ok := Scan(cell)
	return ok
}

// mayBeNumeric spares words, dates and times the regular expressions.
func mayBeNumeric(cell string) bool {
	if cell == "" || len(cell) > 200 {
		return false
	}
	first, _ := utf8.DecodeRuneInString(cell)
	if unicode.IsLetter(first) && !strings.HasPrefix(cell, "below ") {
		return false
	}
	number, _, _ := strings.Cut(cell, "#")
	return strings.ContainsFunc(number, unicode.IsDigit) && !strings.Contains(number, ":")
}

func isDigit(r rune) bool { return r >= '0' && r <= '9' }

func isASCII(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII })
}

package header

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/unit"
)

// Label is the text of a heading, taken apart.
type Label struct {
	Name   string
	Unit   string // as written; it need not be a known one
	Remark string
}

// longestLabel is the most bytes of a heading that are taken apart.
const longestLabel = 400

// Parse reads a heading as a name, then a unit and remarks in any order, all but the name optional:
//
//	thickness_cm    f/MHz    depth in cm    σ [mS m⁻¹]    EsEs [cm] (drill hole)    Range (slant) (km)
//
// A known unit may stand anywhere after the name. Failing one, the unit is what stands in square
// brackets, or else in round ones if it is no phrase.
func Parse(text string) Label {
	for _, sign := range []string{"± ", "+/- "} {
		if rest, ok := strings.CutPrefix(text, sign); ok && unit.Recognised(rest) {
			return Label{Name: strings.TrimSpace(sign), Unit: TrimUnit(rest)}
		}
	}
	if len(text) > longestLabel {
		return Label{Name: text}
	}
	name := text
	var brackets []bracket // from left to right
	remark := func(list []bracket, more ...string) string {
		for _, b := range slices.Backward(list) {
			more = slices.Insert(more, 0, b.text)
		}
		return strings.TrimSpace(strings.Join(more, " "))
	}
	for {
		if before, unitText := cutUnit(name); unitText != "" {
			stem, inner := peel(before)
			if i := slices.IndexFunc(inner, bracket.isUnit); i >= 0 && !strings.Contains(stem, ", ") {
				first, _ := unit.Lookup(inner[i].text)
				if _, alike := unit.Of(first.Kind, unitText); inner[i].square && !strings.HasSuffix(name, "]") { // "Range [km] (S)"
					unitText, inner[i].text = inner[i].text, unitText
				} else if alike && !strings.EqualFold(inner[i].text, unitText) { // neither may be overlooked
					unitText = inner[i].text + " or " + unitText
				}
			}
			return scaled(Label{stem, unitText, remark(slices.Concat(inner, brackets))})
		}
		before, last, ok := cutBracket(name)
		if !ok {
			break
		}
		name, brackets = before, slices.Insert(brackets, 0, last)
	}
	for i, b := range brackets {
		if unitText, rest := b.unitAndRemark(); unitText != "" && (b.square || !slices.ContainsFunc(brackets, func(o bracket) bool { return o.square })) {
			brackets[i].text = rest
			return scaled(Label{name, unitText, remark(brackets)})
		}
	}
	for _, square := range []bool{true, false} {
		for i, b := range slices.Backward(brackets) {
			if square && b.square && !cell.IsNumber(b.text) || !square && (mayBeUnit(b.text) || unit.Recognised(b.text)) {
				return scaled(Label{name, TrimUnit(b.text), remark(slices.Delete(brackets, i, i+1))})
			}
		}
	}
	for end, r := range name { // "Thickness (cm) by drill"
		if r == ')' || r == ']' {
			if before, unitText := cutUnit(name[:end+1]); unitText != "" {
				return scaled(Label{before, unitText, strings.TrimSpace(strings.TrimLeft(name[end+1:], " ,_-") + " " + remark(brackets))})
			}
		}
	}
	return scaled(Label{Name: name, Remark: remark(brackets)})
}

// factor is a multiplier, such as "x100" or "10^-4".
var factor = regexp.MustCompile(`(?i)([\s_(]x|[×*])\s*10+\b\S*|\b10(\^|\*\*|[⁻¹²³⁴⁵⁶])\S*|^\s*1e[+-]?\d+$`)

// scaled makes a multiplier part of the unit, so that it cannot be overlooked as a remark. The label of
// a curve, after a comma, and a long remark may hold any number.
func scaled(l Label) Label {
	if strings.Contains(l.Name, ", ") || len(strings.Fields(l.Remark)) > 3 {
		return l
	}
	found := factor.FindString(" " + l.Remark)
	if inName := factor.FindString(l.Name); found == "" && inName != l.Name {
		found = inName
	}
	l.Unit = strings.TrimSpace(strings.Trim(found, " _(") + " " + l.Unit)
	return l
}

type bracket struct {
	text   string
	square bool
}

func (b bracket) isUnit() bool { return unit.Recognised(b.text) }

// fromDatum matches a unit and the level or place that it counts from, as in "m a.s.l.".
var fromDatum = regexp.MustCompile(`(?i)^(\pL+) +((a\.?)?(m\.?)?s\.?l\.?|(above|below|from|along) .*)$`)

// unitAndRemark parts a bracket that holds both: "cm, drilled", "drilled; cm" or "m above sea level".
func (b bracket) unitAndRemark() (unitText, remark string) {
	if m := fromDatum.FindStringSubmatch(b.text); m != nil && unit.Recognised(m[1]) {
		return m[1], m[2]
	}
	var rest []string
	for part := range strings.FieldsFuncSeq(b.text, func(r rune) bool { return r == ',' || r == ';' }) {
		switch part = strings.TrimSpace(part); {
		case !unit.Recognised(TrimUnit(part)):
			rest = append(rest, part)
		case unitText != "" || strings.HasSuffix(b.text, "..."):
			return "", ""
		default:
			unitText = TrimUnit(part)
		}
	}
	return unitText, strings.Join(rest, ", ")
}

// cutBracket takes off what stands in brackets at the end of text, if a name is left. A remark that an
// archive has cut short may leave an inner bracket open.
func cutBracket(text string) (before string, last bracket, ok bool) {
	if !strings.HasSuffix(text, ")") && !strings.HasSuffix(text, "]") {
		return text, last, false
	}
	var open []int
	start := -1
	for i, r := range text {
		switch {
		case r == '(' || r == '[':
			open = append(open, i)
		case (r == ')' || r == ']') && len(open) > 0:
			start, open = open[len(open)-1], open[:len(open)-1]
		}
	}
	if len(open) > 0 && strings.HasSuffix(text, "...)") {
		start = open[0]
	}
	if before = strings.TrimRight(text[:max(start, 0)], " _"); before == "" {
		return text, last, false
	}
	return before, bracket{strings.TrimSpace(text[start+1 : len(text)-1]), text[start] == '['}, true
}

// peel takes off all the brackets at the end of text.
func peel(text string) (name string, brackets []bracket) {
	for {
		before, last, ok := cutBracket(text)
		if !ok {
			return text, brackets
		}
		text, brackets = before, slices.Insert(brackets, 0, last)
	}
}

// mayBeUnit tells "yd" and "10^-4 S/m" from "drill hole" and "3 m".
func mayBeUnit(text string) bool {
	if u, known := unit.Lookup(text); known {
		return u.Kind == unit.Ratio
	}
	words := strings.Fields(text)
	switch {
	case len(words) == 0 || len(words) > 3 || strings.HasSuffix(text, "...") || cell.IsNumber(text) && len(words) > 1 || atFrequency.MatchString(text):
		return false
	case len(words) == 1:
		return true
	}
	return slices.ContainsFunc(words, func(word string) bool { return word != "in" && (unit.Recognised(word) || factor.MatchString(word)) })
}

var (
	// atFrequency is the "at 1 MHz" that may follow the name of a property.
	atFrequency = regexp.MustCompile(`(?i)[(\[]?(\bat|@)?[ _]*\d[\d.,]*[ _]*[kmg]?hz[)\]]?`)
	// endsInValue matches a name whose last number owns the unit after it: "|W|, 3" in "|W|, 3 m".
	endsInValue = regexp.MustCompile(`(, |=|\bat |@)(.*[ =])?[-−]?[\d.]+(e[+-]?\d+)?$|\d\.\d+$`)
	// unitLead is what joins a name to its unit.
	unitLead = regexp.MustCompile(`(?i)^[\s_,:/.(\[-]*(in[\s_]+)?`)
)

// WithoutFrequency drops "at 1 MHz" and the like from a name.
func WithoutFrequency(name string) string {
	if !strings.Contains(strings.ToLower(name), "hz") {
		return name
	}
	return strings.TrimSpace(atFrequency.ReplaceAllString(name, " "))
}

// cutUnit takes the longest known unit from the end of text. That is km in "height_km", but not in "dB/km".
func cutUnit(text string) (name, unitText string) {
	cuts := WordEnds(text)
	if before, _, ok := cutBracket(text); ok {
		cuts = append(slices.DeleteFunc(cuts, func(cut int) bool { return cut >= len(before) }), len(before))
	}
	for _, cut := range cuts {
		name, unitText = text[:cut], TrimUnit(text[cut:])
		if !unit.Recognised(unitText) || !strings.ContainsFunc(name, inWord) || strings.IndexAny(text[cut:], ")]") == 0 {
			continue
		}
		if strings.IndexAny(strings.TrimLeft(text[cut:], " _"), "([") == 0 {
			return name, unitText
		}
		words := strings.FieldsFunc(name, func(r rune) bool { return !inWord(r) })
		last := words[len(words)-1]
		u, _ := unit.Lookup(unitText)
		_, afterUnit := unit.Lookup(last)
		compound := len(words) > 1 && afterUnit || strings.EqualFold(last, "per")
		if compound || strings.EqualFold(unitText, "in") || endsInValue.MatchString(name) || u.Kind == unit.Frequency && cell.IsNumber(last) {
			break
		}
		return name, unitText
	}
	return text, ""
}

// TrimUnit strips the punctuation around a unit.
func TrimUnit(text string) string {
	if slices.Contains([]string{"", "-", "'", "′", "’"}, strings.Trim(text, " ()[]_*:.")) {
		return ""
	}
	text = strings.TrimSpace(unitLead.ReplaceAllString(text, ""))
	if strings.Count(text, ")")+strings.Count(text, "]") > strings.Count(text, "(")+strings.Count(text, "[") {
		text = strings.TrimSuffix(strings.TrimSuffix(text, ")"), "]")
	}
	return text
}

// WordEnds returns the offsets at which a word of text ends, before punctuation or a capital.
func WordEnds(text string) (ends []int) {
	previous := ' '
	for i, r := range text {
		if inWord(previous) && !inWord(r) || unicode.IsLower(previous) && unicode.IsUpper(r) {
			ends = append(ends, i)
		}
		previous = r
	}
	return ends
}

// Words cuts text at its [WordEnds], and drops the punctuation.
func Words(text string) (words []string) {
	start := 0
	for _, end := range append(WordEnds(text), len(text)) {
		if word := strings.TrimFunc(text[start:end], func(r rune) bool { return !inWord(r) }); word != "" {
			words = append(words, word)
		}
		start = end
	}
	return words
}

func inWord(r rune) bool { return unicode.In(r, unicode.L, unicode.N, unicode.M) }

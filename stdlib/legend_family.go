package stdlib

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"groundwave/stdlib/internal/chart"
)

// leastFamily is the number of curves at which the palette runs out, and a colour scale takes over.
const leastFamily = 8

// family is curves whose labels differ in one number alone.
type family struct {
	axis   axis            // of that number
	values map[int]float64 // by the index of the curve
	traits []string        // what is true of them all
}

// blank is a label with one of its numbers taken out.
type blank struct {
	quantity      string // of the curve
	traits        string // the others, one to a line, with a tab in place of the one that holds the number
	before, after string // the rest of the trait that holds the number
	unit          string
	named         bool // the label is the user's, and counts as one trait
}

// labelNumber finds a number that is a word of its own, and any unit that follows it.
var labelNumber = sync.OnceValue(func() *regexp.Regexp {
	const (
		number = `[-−]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?`
		sign   = `°C|°F|°|‰|%|dB\(µV/m\)`
		symbol = `[kMG]?Hz|k?W|[mµ]?[SV]/m|g/kg|dB|rad|[kcm]?m|[mµn]?s`
		more   = `(?:[/·⁻²³][^ ,)]*)?` // as in m/s and km²
	)
	return regexp.MustCompile(`(?:^|[ (=])(` + number + `)( ?(?:` + sign + `|(?:` + symbol + `)\b` + more + `))?`)
})

// familyOf finds the family that would fill a legend, if only a few other curves are left for one.
func familyOf(curves []Curve) (f family, found bool) {
	if len(curves) < leastFamily {
		return f, false
	}
	members, labelled := map[blank]map[int]float64{}, 0
	for i, c := range withHeightsTold(curves) {
		if c.Label != "" {
			labelled++
		}
		if c.colour != nil || c.right || c.listed {
			continue
		}
		for b, value := range c.blanks() {
			if members[b] == nil {
				members[b] = map[int]float64{}
			}
			members[b][i] = value
		}
	}
	// Two families share at most one curve, so a tie leaves too many others and the map's order is harmless.
	var best blank
	for b, values := range members {
		if n := len(values); n >= leastFamily && n > len(f.values) && len(slices.Compact(slices.Sorted(maps.Values(values)))) == n {
			best, f.values = b, values
		}
	}
	if f.values == nil || labelled-len(f.values) >= leastFamily-1 {
		return family{}, false
	}
	if best.named {
		return namedFamily(curves, best, f.values)
	}
	name, rest := best.described()
	before, after, _ := strings.Cut(best.traits, "\t")
	f.axis = axis{Name: capitalised(name), Unit: best.unit}
	f.traits = stated(slices.Concat(strings.Split(before, "\n"), []string{rest}, strings.Split(after, "\n")))
	return f, true
}

// blanks takes each number out of the curve's label in turn.
func (c Curve) blanks() map[blank]float64 {
	blanks, traits := map[blank]float64{}, c.ownTraits()
	for k, trait := range traits {
		others := strings.Join(traits[:k], "\n") + "\t" + strings.Join(traits[k+1:], "\n")
		for _, at := range labelNumber().FindAllStringSubmatchIndex(trait, -1) {
			value, _ := strconv.ParseFloat(strings.Replace(trait[at[2]:at[3]], "−", "-", 1), 64) // the pattern is a number's
			written := axis{Unit: strings.TrimSpace(trait[at[3]:at[1]])}
			unit := written.Unit
			if base := written.Base(); base == (axis{Unit: base.Unit}) {
				unit = base.Unit // 500 m and 2 km are of one kind
			}
			conversion, _ := chart.Convert(written.Unit, unit)
			if finite(value) {
				blanks[blank{c.y.Name, others, trait[:at[2]], trait[at[1]:], unit, !c.namesItself()}] = conversion.Of(value)
			}
		}
	}
	return blanks
}

// namedFamily describes curves that the user has named alike. Names that end in a bare whole number, as
// "core 7" does, say which curve it is and not how much, and make no family.
func namedFamily(curves []Curve, b blank, values map[int]float64) (f family, found bool) {
	subject, equation := strings.CutSuffix(strings.TrimSpace(b.before), "=")
	whole, unnamed := true, make([]Curve, len(curves))
	var traits [][]string
	for i, value := range values {
		whole, unnamed[i] = whole && value == math.Trunc(value), curves[i]
		unnamed[i].setTraits(curves[i].traits)
	}
	if whole && !equation && b.unit == "" && !strings.HasPrefix(b.after, " ") {
		return f, false
	}
	for _, i := range slices.Sorted(maps.Keys(values)) {
		traits = append(traits, curves[i].traits)
	}
	f = family{axis: axis{Unit: b.unit}, values: values, traits: sharedTraits(traits)}

	subject, remark := strings.TrimSuffix(strings.Trim(subject, " :("), " at"), strings.Trim(b.after, " ,)")
	if subject == "" || subject == "at" {
		// The curves themselves may know what "2 m" is.
		own, found := familyOf(withSweepTold(unnamed))
		conversion, possible := chart.Convert(b.unit, own.axis.Unit)
		agree := func(own, named float64) bool { return math.Abs(own-conversion.Of(named)) <= math.Abs(own)/100 }
		if found && (possible || b.unit == "") && maps.EqualFunc(own.values, values, agree) {
			own.axis = own.axis.Renamed(own.axis.Name, cmp.Or(b.unit, own.axis.Unit))
			return own, true
		}
		subject, remark = strings.TrimPrefix(remark, "of "), ""
		f.axis.Name = cmp.Or(subject, unitsQuantity(b.unit))
		if b.unit != "" { // or else the word may be a unit, whose case matters
			f.axis.Name = capitalised(f.axis.Name)
		}
		return f, true
	}
	if f.axis.Name = capitalised(subject); b.unit == "" && !strings.HasPrefix(b.after, ",") {
		f.axis.Unit, remark, _ = strings.Cut(remark, ", ") // the number's own words stay with it
	}
	f.traits = stated(append([]string{remark}, f.traits...))
	return f, true
}

// unitsQuantity names what a unit measures, if it can hardly be anything else.
func unitsQuantity(unit string) string {
	return map[string]string{
		"Hz": "frequency", "W": "power", "°C": "temperature", "g/kg": "salinity", "‰": "salinity", "S/m": "σ", "mS/m": "σ",
	}[unit]
}

// described names the number from the words round it, and says what else its trait tells.
func (b blank) described() (name, rest string) {
	if subject, is := strings.CutSuffix(b.before, " = "); is && b.after == "" {
		return subject, ""
	}
	for _, symbol := range []string{"σ", "εr"} {
		if start, is := strings.CutSuffix(b.before, symbol+" "); is {
			if strings.HasPrefix(b.after, ", ") {
				return symbol, start + b.after[2:]
			}
			return symbol, strings.TrimSuffix(start, ", ") + b.after
		}
	}
	if b.unit == "m" && strings.HasPrefix(b.after, " ") {
		if part, is := strings.CutPrefix(b.after, " of "); is {
			ground, _, _ := strings.Cut(part, ", then ")
			return "length of " + ground, b.before + part
		}
		if layer, _, is := strings.Cut(b.after[1:], " on "); is && (b.before == "" || strings.HasSuffix(b.before, " on ")) {
			return "thickness of " + layer, b.before + b.after[1:]
		}
	}
	if b.after == "" && b.before != "" && !strings.ContainsAny(b.before, "0123456789") && !strings.HasSuffix(b.before, " at ") {
		return strings.TrimSpace(b.before), ""
	}
	if b.before+b.after != "" {
		rest = b.before + "…" + b.after
	}
	switch {
	case b.unit == "m" && rest == "":
		return "distance", ""
	case b.before == "" && b.after == " bandwidth":
		return "bandwidth", ""
	case b.unit == "m/s" && strings.HasPrefix(b.after, " wind"):
		return "wind speed", b.before + b.after[1:]
	}
	if name = unitsQuantity(b.unit); name != "" {
		return name, rest
	}
	return rest, ""
}

// withHeightsTold gives each antenna's height a trait of its own, even at 0, if the links differ in it.
func withHeightsTold(curves []Curve) []Curve {
	curves = slices.Clone(curves)
	var links []*Curve
	for i, c := range curves {
		if c.link != nil && c.namesItself() {
			links = append(links, &curves[i])
		}
	}
	if !slices.ContainsFunc(links, func(c *Curve) bool { return c.link.heightsText() != links[0].link.heightsText() }) {
		return curves
	}
	anyLink := func(test func(*Link) bool) bool {
		return slices.ContainsFunc(links, func(c *Curve) bool { return test(c.link) })
	}
	unequal := anyLink(func(l *Link) bool { return l.TxHeight != l.RxHeight })
	tx, rx := anyLink(func(l *Link) bool { return l.TxHeight != 0 }), anyLink(func(l *Link) bool { return l.RxHeight != 0 })
	for _, c := range links {
		var heights []string
		if !unequal {
			heights = append(heights, "antenna height "+metresText(c.link.TxHeight))
		}
		if unequal && tx {
			heights = append(heights, "transmitter height "+metresText(c.link.TxHeight))
		}
		if unequal && rx {
			heights = append(heights, "receiver height "+metresText(c.link.RxHeight))
		}
		c.setTraits(append(without(c.traits, []string{"antennas at " + c.link.heightsText()}), heights...))
	}
	return curves
}

// legend gives the heading and labels as [legendOf] does. The first member's label stands for the
// family, and is empty if the heading says all; the others have none.
func (f family) legend(curves []Curve, title string) (heading, labels []string) {
	curves = withHeightsTold(curves)
	first := slices.Min(slices.Collect(maps.Keys(f.values)))
	for i := range f.values {
		curves[i].Label = ""
	}
	const member = "\x00" // a trait that spares it the need to be called anything else
	curves[first].setTraits(append([]string{member}, f.traits...))
	heading, labels = legendOf(curves, title)
	labels[first] = joinTraits(without(strings.Split(labels[first], ", "), []string{member}))
	return without(heading, []string{member}), labels
}

// capitalised starts a title with a capital, unless it starts with a symbol.
func capitalised(name string) string {
	if word, _, _ := strings.Cut(name, " "); len(word) > 2 && word[0] >= 'a' && word[0] <= 'z' {
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}

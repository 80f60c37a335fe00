package grid

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/unit"
)

// field is a piece of a line, with the character positions that it covers.
type field struct {
	text       string
	start, end int
	apart      bool // a tab or several blanks stand before it
	quoted     bool
}

func texts(fields []field) []string {
	cells := make([]string, len(fields))
	for i, f := range fields {
		cells[i] = f.text
	}
	return cells
}

// words cuts a line at blanks outside quotes, up to a trailing comment. Tabs stop every 8 places.
func words(line string) []field {
	var fields []field
	position, gap := 0, 0
	for line != "" && len(fields) <= MaxColumns {
		size := strings.IndexAny(line, " \t")
		if size == 0 {
			if position, gap = position+1, gap+1; line[0] == '\t' {
				position, gap = (position+7)/8*8, 2
			}
			line = line[1:]
			continue
		}
		if size < 0 {
			size = len(line)
		}
		inQuotes := line[0] == '"' && strings.Contains(line[1:], `"`)
		if inQuotes {
			size = strings.IndexByte(line[1:], '"') + 2
		}
		word := line[:size]
		if len(fields) > 0 && word[0] == '#' && !cell.IsSpreadsheetError(word) && !cell.StartsWithDigit(word[1:]) {
			break
		}
		end := position + utf8.RuneCountInString(word)
		if inQuotes {
			word = word[1 : size-1]
		}
		fields = append(fields, field{word, position, end, gap > 1, inQuotes})
		line, position, gap = line[size:], end, 0
	}
	return fields
}

// joined merges each field into the one before it wherever together says so. The test is given
// the two as they were before any merging.
func joined(fields []field, together func(before, f field) bool) []field {
	var merged []field
	for from, i := 0, 1; i <= len(fields); i++ {
		if i < len(fields) && !fields[i].quoted && !fields[i-1].quoted && together(fields[i-1], fields[i]) {
			continue
		}
		f := fields[from]
		if i-from > 1 {
			f.text, f.end = strings.Join(texts(fields[from:i]), " "), fields[i-1].end
		}
		merged, from = append(merged, f), i
	}
	return merged
}

// spaced joins the words that stand only one blank apart.
func spaced(words []field) []field {
	return joined(words, func(_, f field) bool { return !f.apart })
}

// pieces joins each number to its unit.
func pieces(words []field) []field {
	return joined(words, func(before, f field) bool {
		return before.text == ">" || !f.apart && !cell.StartsWithDigit(f.text) && cell.IsNumber(before.text) &&
			unit.Recognised(f.text) && f.text != "W" && f.text != "S" && cell.IsNumber(before.text+" "+f.text)
	})
}

// phrases joins each run of words.
func phrases(pieces []field) []field {
	isText := func(f field) bool { return f.text != "" && !cell.KindOf(f.text).IsValue() }
	return joined(pieces, func(before, f field) bool { return !f.apart && isText(before) && isText(f) })
}

// headingCuts lists the ways in which a line of headings may be meant, the likeliest first. The number
// of columns below it decides among them.
func headingCuts(line string) [][]field {
	all := words(line)
	if len(all) > 1 && strings.HasSuffix(all[0].text, ":") { // "Columns: x y"
		all = all[1:]
	}
	depth := 0
	single := joined(all, func(before, f field) bool {
		depth = max(0, depth+strings.Count(before.text, "(")+strings.Count(before.text, "[")-
			strings.Count(before.text, ")")-strings.Count(before.text, "]"))
		return depth > 0 || strings.IndexAny(f.text, "([") == 0
	})
	bonds := make(map[int]bond, len(single)) // by where the second word starts
	for i := 1; i < len(single); i++ {
		bonds[single[i].start] = bondOf(single[i-1], single[i])
	}
	cuts := [][]field{spaced(all)}
	for _, least := range []bond{noun, adjective, preposition, unitOfName, unbreakable, lowerCase, adjacent} {
		cuts = append(cuts, joined(single, func(_, f field) bool { return bonds[f.start] >= least }))
	}
	return cuts
}

// bond is how surely English makes one heading of two words.
type bond int

const (
	apart       bond = iota
	adjacent         // "Local Y"
	lowerCase        // "Station name"
	noun             // "ice thickness"
	adjective        // "relative permittivity"
	preposition      // "distance from Tx"
	unitOfName       // "depth cm", "sigma at 1 MHz"
	unbreakable      // no two words are
)

func bondOf(before, f field) bond {
	first := strings.TrimSuffix(strings.ToLower(before.text), ".")
	second, _, _ := strings.Cut(strings.ToLower(f.text), " ")
	among := func(word, list string) bool { return slices.Contains(strings.Fields(list), word) }
	const prepositions = "of in at per from along below"
	initial, _ := utf8.DecodeRuneInString(f.text)
	switch {
	case f.apart, strings.ContainsAny(first, ")]") && second != "at":
		return apart
	case unit.Recognised(f.text) && len(f.text) > 1 && !strings.Contains(f.text, "_"), f.text == "m", cell.IsNumber(first) && unit.Recognised(second),
		second == "/", first == "/", second == "at", first == "at", strings.HasSuffix(first, ","), strings.HasPrefix(second, "m-1"), strings.HasPrefix(second, "m⁻¹"):
		return unitOfName
	case strings.ContainsAny(first, "_/") || strings.Contains(second, "_") || unit.Recognised(first) && len(first) > 1 && first != "in" || first == "m":
		return apart
	case among(first, prepositions) && second != "to", among(second, prepositions):
		return preposition
	case among(first, "along-track average basic bulk cumulative dc dielectric effective electric electrical imaginary mean measured observed real rel relative tan transmission"),
		among(second, "constant factor part strength tangent"), first == "depth" && among(second, "top bottom"):
		return adjective
	case among(first, "air ground ice layer local path sea section snow total water"), cell.IsNumber(second):
		return noun
	case !unicode.IsUpper(initial) && len(second) > 1:
		return lowerCase
	}
	return adjacent
}

// isRemarksHeading reports whether a column with this heading is apt to be left empty.
func isRemarksHeading(f field) bool {
	return slices.Contains([]string{"comment", "description", "flag", "label", "material", "name", "note", "remark", "type"},
		strings.TrimSuffix(strings.ToLower(f.text), "s"))
}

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
		if line[0] == '"' && strings.Contains(line[1:], `"`) {
			size = strings.IndexByte(line[1:], '"') + 2
		}
		word := line[:size]
		if len(fields) > 0 && word[0] == '#' && !cell.IsSpreadsheetError(word) && !cell.StartsWithDigit(word[1:]) {
			break
		}
		end := position + utf8.RuneCountInString(word)
		fields = append(fields, field{strings.Trim(word, `"`), position, end, gap > 1, word[0] == '"'})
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
		return before.text == ">" || !cell.StartsWithDigit(f.text) && cell.IsNumber(before.text) &&
			unit.Recognised(f.text) && cell.IsNumber(before.text+" "+f.text)
	})
}

// phrases joins each run of words.
func phrases(pieces []field) []field {
	isText := func(f field) bool { return f.text != "" && !cell.KindOf(f.text).IsValue() }
	return joined(pieces, func(before, f field) bool { return isText(before) && isText(f) })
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
	closed := func(f field) bool { return strings.ContainsAny(f.text, ")]") }
	withUnits := joined(single, func(before, f field) bool {
		return !closed(before) && (unit.Recognised(f.text) || f.text == "/")
	})
	within := func(together func(before, f field) bool) []field {
		return joined(withUnits, func(before, f field) bool { return !closed(before) && !f.apart && together(before, f) })
	}
	return [][]field{spaced(all), within(isCompound), single, withUnits,
		within(func(_, f field) bool { first, _ := utf8.DecodeRuneInString(f.text); return !unicode.IsUpper(first) }),
		within(func(_, _ field) bool { return true })}
}

// isCompound reports whether English makes one name of two words.
func isCompound(before, f field) bool {
	first := strings.TrimSuffix(strings.ToLower(before.text), ".")
	second, _, _ := strings.Cut(strings.ToLower(f.text), " ")
	return slices.Contains([]string{"along", "along-track", "average", "basic", "bulk", "dielectric", "effective", "electric",
		"electrical", "ground", "ice", "layer", "mean", "measured", "of", "path", "rel", "relative", "sea", "section",
		"snow", "tan", "total", "transmission"}, first) ||
		slices.Contains([]string{"constant", "factor", "of", "strength", "tangent"}, second) ||
		first == "depth" && (second == "top" || second == "bottom")
}

// isRemarksHeading reports whether a column with this heading is apt to be left empty.
func isRemarksHeading(f field) bool {
	return slices.Contains([]string{"comment", "description", "flag", "label", "material", "name", "note", "remark", "type"},
		strings.TrimSuffix(strings.ToLower(f.text), "s"))
}

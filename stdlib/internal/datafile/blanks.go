package datafile

import (
	"slices"
	"strings"
)

// In a blank-separated file an empty cell leaves no trace and a name may hold blanks, so each
// line is cut in several ways until one fits the header.

// field is a piece of a line, with the character positions that it covers.
type field struct {
	text       string
	start, end int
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
	position := 0
	for line != "" && len(fields) <= maxColumns {
		size := strings.IndexAny(line, " \t")
		if size == 0 {
			if position++; line[0] == '\t' {
				position = (position + 7) / 8 * 8
			}
			line = line[1:]
			continue
		}
		if closing := strings.IndexByte(line[1:], '"'); line[0] == '"' && closing >= 0 {
			size = closing + 2
		} else if size < 0 {
			size = len(line)
		}
		word := line[:size]
		if len(fields) > 0 && word[0] == '#' && !spreadsheetError.MatchString(word) && !startsWithDigit(word[1:]) {
			break
		}
		end := position + len([]rune(word))
		fields = append(fields, field{strings.Trim(word, `"`), position, end})
		line, position = line[size:], end
	}
	return fields
}

// joined merges each field into the one before it wherever together says so.
func joined(fields []field, together func(before, f field) bool) []field {
	var merged []field
	for _, f := range fields {
		if last := len(merged) - 1; last >= 0 && together(merged[last], f) {
			merged[last] = field{merged[last].text + " " + f.text, merged[last].start, f.end}
		} else {
			merged = append(merged, f)
		}
	}
	return merged
}

func oneBlankApart(before, f field) bool { return f.start-before.end == 1 }

// spacedHeadings stand two or more blanks apart.
func spacedHeadings(line string, _ []*Quantity) []field {
	return joined(words(strings.ReplaceAll(line, "\t", " \t")), oneBlankApart)
}

// wordHeadings are single words, each with what follows it in brackets.
func wordHeadings(line string, _ []*Quantity) []field {
	return joined(words(line), func(before, f field) bool {
		open := strings.LastIndexAny(before.text, "([") > strings.LastIndexAny(before.text, ")]")
		return open || strings.IndexAny(f.text, "([") == 0
	})
}

// knownHeadings are the longest runs of words that name a quantity, and single words otherwise.
func knownHeadings(line string, known []*Quantity) []field {
	var headings []field
	for rest := wordHeadings(line, nil); len(rest) > 0; {
		n := min(len(rest), 5)
		for n > 1 && !namesAny(strings.Join(texts(rest[:n]), " "), known) {
			n--
		}
		headings = append(headings, joined(rest[:n], func(_, _ field) bool { return true })...)
		rest = rest[n:]
	}
	return headings
}

// fit returns one cell for each heading, or nil if the line cannot be made to match the header.
// If gap is not negative, the line is taken to have left out that column.
func (h *header) fit(line string, gap int) []string {
	if plain := texts(words(line)); gap < 0 && h.firstRemark == len(plain) && h.accepts(plain) {
		return plain
	}
	pieces := joined(words(line), func(before, f field) bool {
		return before.text == ">" || isWord(f.text) && isNumber(before.text+" "+f.text) // a unit
	})
	phrases := joined(pieces, func(before, f field) bool { return !isValue(before.text) && !isValue(f.text) })
	spaced := spacedHeadings(line, nil)
	cuts := [][]string{texts(pieces), texts(spaced), texts(phrases)}
	if gap < 0 {
		cuts = slices.Insert(cuts, 2, h.byPosition(pieces), h.byPosition(spaced), strings.Split(line, " "))
	}
	for _, padded := range []bool{false, true} {
		for _, cells := range cuts {
			if gap >= 0 && gap <= len(cells) {
				cells = slices.Insert(slices.Clone(cells), gap, "")
			}
			if padded {
				cells = h.withRemarks(cells)
			}
			if h.accepts(cells) {
				return cells
			}
		}
	}
	return nil
}

// accepts reports whether there is a cell for each heading, and a value for each known one.
func (h *header) accepts(cells []string) bool {
	if len(cells) != len(h.headings) {
		return false
	}
	for j, cell := range cells {
		if h.known[j] && !isValue(cell) {
			return false
		}
	}
	return true
}

// withRemarks allows for the columns of free text at the end of a row: they may be left out,
// and the last may hold blanks.
func (h *header) withRemarks(cells []string) []string {
	last := len(h.headings) - 1
	switch {
	case len(cells) < h.firstRemark || h.firstRemark > last:
		return nil
	case len(cells) <= last:
		return append(slices.Clone(cells), make([]string, last+1-len(cells))...)
	case isNumber(cells[last]):
		return nil
	}
	return append(slices.Clone(cells[:last]), strings.Join(cells[last:], " "))
}

// byPosition puts each field in the column whose heading it stands under. It returns nil unless
// the table is aligned and each field has one heading to itself.
func (h *header) byPosition(fields []field) []string {
	if h.ragged {
		return nil
	}
	cells := make([]string, len(h.spans))
	for _, f := range fields {
		above := func(span field) bool { return f.start < span.end && span.start < f.end }
		j := slices.IndexFunc(h.spans, above)
		if j < 0 || cells[j] != "" || j+1 < len(cells) && above(h.spans[j+1]) {
			return nil
		}
		cells[j] = f.text
	}
	return cells
}

// study learns from the complete rows whether columns are aligned, and which hold only remarks.
func (h *header) study(rows []row) {
	h.firstRemark = 0
	for j, known := range h.known {
		if known {
			h.firstRemark = j + 1
		}
	}
	for _, r := range rows {
		if r.comment || !h.accepts(r.cells) {
			continue
		}
		for j := h.firstRemark; j < len(r.cells); j++ {
			if isNumber(r.cells[j]) {
				h.firstRemark = j + 1
			}
		}
		h.ragged = h.ragged || h.byPosition(words(r.text)) == nil
	}
}

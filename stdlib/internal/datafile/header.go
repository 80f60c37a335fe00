package datafile

import (
	"slices"
	"strings"

	"groundwave/stdlib/internal/unit"
)

// The header must lie within this much of the start of a file.
const (
	headerRows  = 1000
	headerBytes = 256 << 10
)

// header is a row that may hold the column names, with the evidence that it does.
type header struct {
	dialect
	at, body int // indices of this row and of the first row after its units
	headings []string
	groups   []string // the row above, where a header has two
	units    *row
	known    []bool // which headings name a requested quantity
	named    int    // how many do
	fed      int    // how many headings have a value below them

	unpadded bool // some row ends with the last heading, not with a spare separator

	// Only where blanks separate the columns:
	spans       []field
	ragged      bool // values do not stand under their headings
	firstRemark int  // the columns from this one on hold only text
}

// beats reports whether h is the likelier header: it has data below it, and more known names.
func (h header) beats(other header) bool {
	switch {
	case min(h.named, other.named) == 0 && max(h.named, other.named) > 1:
		return h.named > 0
	case (h.fed > 0) != (other.fed > 0):
		return h.fed > 0
	case h.named != other.named:
		return h.named > other.named
	}
	return h.fed > other.fed
}

// rivals reports whether h and other both head a table of the kind requested.
func (h header) rivals(other header, quantities []*Quantity) bool {
	if h.fed == 0 || other.fed == 0 {
		return false
	}
	return h.named == other.named || min(h.named, other.named) >= min(3, len(quantities))
}

// findHeader returns the best candidate, which has no headings if there is none.
func findHeader(rows []row, d dialect, quantities []*Quantity) header {
	var best header
	for at := range rows {
		h := newHeader(rows, at, d, quantities)
		if h.headings == nil {
			continue
		}
		if best.named > 0 && best.named == h.named && best.fed > 0 {
			// Of two equal tables the first is taken, and the second then refused. Of two rows
			// above the same data, the header is the nearer, unless it is only a comment.
			isData := func(r row) bool { return !r.comment && !isRemark(r) }
			if at >= best.body && !slices.ContainsFunc(rows[best.body:at], isData) && (rows[best.at].comment || !rows[at].comment) {
				best = h
			}
		} else if h.beats(best) {
			best = h
		}
	}
	return best
}

// newHeader weighs rows[at] as the header.
func newHeader(rows []row, at int, d dialect, quantities []*Quantity) header {
	h := header{dialect: d, at: at, body: at + 1, headings: rows[at].cells}
	if len(h.headings) > maxColumns || !slices.ContainsFunc(h.headings, isWord) {
		return header{}
	}
	if d.separator == ' ' {
		if numbers(h.headings) > len(h.headings)/2 {
			return header{}
		}
		h.spans = d.headings(rows[at].text, quantities)
		h.headings = texts(h.spans)
	} else if at > 0 && rows[at-1].number == rows[at].number-1 && !rows[at-1].comment {
		h.addGroups(rows[at-1], quantities)
	}
	h.known = make([]bool, len(h.headings))
	for j, heading := range h.headings {
		if h.known[j] = namesAny(heading, quantities); h.known[j] {
			h.named++
		}
	}
	if h.named == 0 && slices.ContainsFunc(h.headings, isNumber) {
		return header{}
	}
	if h.body < len(rows) && isUnitsRow(rows[h.body]) {
		h.units = &rows[h.body]
		h.body++
	}
	h.weigh(rows[h.body:min(len(rows), h.body+50)], h.named > 1 && !rows[at].comment)
	if h.named == 0 && h.fed == 0 {
		return header{}
	}
	return h
}

// weigh counts the headings that have a value in the first row of data, which may follow subtitles
// if that is set.
func (h *header) weigh(below []row, subtitles bool) {
	first := slices.IndexFunc(below, func(r row) bool { return !r.comment && !(subtitles && isRemark(r)) })
	if first < 0 || isRemark(below[first]) {
		return
	}
	r := below[first]
	if h.separator == ' ' {
		h.study(below)
		if cells := h.fit(r.text, -1); cells != nil || len(r.cells) != len(h.headings) {
			r.cells = cells
		}
	}
	for j, heading := range h.headings {
		if cell := r.cell(j); isWord(heading) && cell != "" && isValue(cell) && (h.known[j] || h.named == 0) {
			h.fed++
		}
	}
}

// addGroups takes the row above as the top of a two-row header, if it has several labels. A label
// spans the columns up to the next, and completes a heading that means nothing by itself.
func (h *header) addGroups(above row, quantities []*Quantity) {
	labels := slices.DeleteFunc(slices.Clone(above.cells), func(cell string) bool { return cell == "" })
	if len(labels) < 2 || slices.ContainsFunc(labels, isNumber) {
		return
	}
	h.headings, h.groups = slices.Clone(h.headings), make([]string, len(h.headings))
	group := ""
	for j, heading := range h.headings {
		label := above.cell(j)
		if label != "" {
			group = label
		}
		switch {
		case label != "" && heading == "":
			h.headings[j] = label
		case label != "" && namesAny(label+" "+heading, quantities):
			h.headings[j] = label + " " + heading
		case label != "" && namesAny(heading+" "+label, quantities):
			h.headings[j] = heading + " " + label
		default:
			h.groups[j] = group
		}
	}
}

// isUnitsRow reports whether r holds a unit and no measurement.
func isUnitsRow(r row) bool {
	units, others := 0, 0
	for _, cell := range r.cells {
		u, known := unit.Lookup(cell)
		switch bracketed := strings.IndexAny(cell, "([") == 0 && strings.LastIndexAny(cell, ")]") == len(cell)-1; {
		case cell == "", known && u.Kind == unit.Ratio:
		case known, bracketed:
			units++
		case isNumber(cell):
			return false
		default:
			others++
		}
	}
	if units == 0 {
		return !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" && cell != "-" })
	}
	// A comment that merely mentions a unit is prose.
	return !r.comment || units > others
}

// isRemark reports whether r is only words, such as a subtitle or a footnote.
func isRemark(r row) bool {
	return !slices.ContainsFunc(r.cells, func(cell string) bool {
		return cell != "" && (isValue(cell) || spreadsheetError.MatchString(cell) || isSpoiltData(cell))
	})
}

// isSpoiltData recognises a mistyped number, and numbers joined by the wrong separator.
func isSpoiltData(cell string) bool {
	if !mayBeNumeric(cell) {
		return false
	}
	pieces := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(",;|\t ", r) })
	return len(pieces) == 1 && startsWithDigit(cell) || 2*numbers(pieces) > len(pieces)
}

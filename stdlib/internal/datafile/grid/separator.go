package grid

import (
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
)

// The separator is settled from this much of the start of a file, and from so many rows below a header.
const (
	sampleBytes = 1 << 20
	sampleRows  = 50
)

// evidence says how well one separator makes a table of a line and the rows below it.
type evidence struct {
	score       int
	rows, even  int  // how many rows, and how many of them have as many fields as the header
	first, last int  // their line numbers
	parted      bool // a line of another width stands below the header, or a heading seems to be several
}

func (e evidence) beats(other evidence) bool {
	return e.score > other.score || e.score == other.score && other.parted && !e.parted
}

func (e evidence) isEven() bool { return 2*e.even > e.rows && (!e.parted || e.score > e.rows) }

// separatorOf returns the separator that makes the best table. Blanks separate only where nothing
// else makes an even table of the same lines.
func separatorOf(text string) rune {
	text = text[:min(len(text), sampleBytes)]
	var best evidence
	separator := rune(Blanks)
	for _, candidate := range "\t;|," {
		if !strings.ContainsRune(text, candidate) {
			continue
		}
		if first, _, _ := strings.Cut(text, "\n"); best.score == 0 && strings.Count(first, string(candidate)) >= MaxColumns {
			separator = candidate // if no table is found, the width is to blame
		}
		if e := weigh(text, candidate); e.score > 0 && e.beats(best) {
			best, separator = e, candidate
		}
	}
	if best.isEven() && best.score > best.rows && (best.rows > sampleRows/2 || best.last >= strings.Count(text, "\n")) {
		return separator
	}
	blanks := weigh(text, Blanks)
	sameLines := blanks.first <= best.last && best.first <= blanks.last
	if blanks.score > 0 && blanks.beats(best) && !(sameLines && best.isEven()) {
		return Blanks
	}
	return separator
}

// weigh returns the evidence for the best table that a separator makes.
func weigh(text string, separator rune) (best evidence) {
	rows, _ := split(text, separator, 1, HeaderRows+sampleRows) // too many cells is for the chosen separator to report
	for at, head := range rows[:min(len(rows), HeaderRows)] {
		if slices.Contains(head.Kinds, cell.Word) && (len(head.Cells) > 1 || separator == Blanks) {
			if e := under(head, rows[at+1:min(len(rows), at+1+sampleRows)], separator); !best.beats(e) {
				best = e
			}
		}
	}
	if best.score == 0 && separator != Blanks && len(rows) > 1 && len(rows[0].Cells) > 1 && !rows[0].IsData() && !slices.ContainsFunc(rows[0].Cells, holdsColumns) &&
		!slices.ContainsFunc(rows, func(r Row) bool {
			return len(r.Cells) != len(rows[0].Cells) || slices.ContainsFunc(r.Cells, holdsValues)
		}) { // a table of words
		return evidence{score: 1, rows: len(rows), even: len(rows), first: rows[0].Number, last: rows[len(rows)-1].Number}
	}
	return best
}

// under weighs the rows that head could be the header of. A row with one number counts for little, as
// metadata has that shape too.
func under(head Row, rows []Row, separator rune) (e evidence) {
	e.parted = separator == ',' && slices.ContainsFunc(head.Cells, holdsColumns)
	for _, r := range rows {
		if !r.IsData() {
			if r.Comment == "" && (e.rows > 0 && r.Filled() > 1 || e.rows == 0 && separator == ',' && slices.ContainsFunc(r.Cells, holdsColumns)) {
				break
			}
			e.parted = e.parted || e.rows == 0 && r.Comment == "" && len(r.Cells) != len(head.Cells)
			continue
		}
		headed, named := 0, false
		for j, kind := range head.Kinds {
			if kind != cell.Empty && r.Kind(j).IsValue() {
				headed, named = headed+1, named || kind == cell.Word
			}
		}
		if !named && e.rows == 0 && head.IsData() {
			break
		}
		if e.rows++; e.rows == 1 {
			e.first = r.Number
		}
		e.last = r.Number
		if !named {
			continue
		}
		e.score++
		if r.Width() > len(head.Cells) || r.Loose != nil || separator == ',' && slices.ContainsFunc(r.Cells, holdsValues) {
			continue
		}
		e.score += 10 * (headed - 1)
		if len(r.Cells) == len(head.Cells) || r.Width() == head.Width() {
			e.even++
		}
	}
	return e
}

// holdsColumns finds a heading with the gaps of a blank-separated header.
func holdsColumns(text string) bool {
	return strings.Contains(text, "  ") || strings.Contains(text, "\t") || strings.Contains(text, `" `)
}

// holdsValues finds a cell that is part of a blank-separated row, such as "camp  2500".
func holdsValues(text string) bool {
	return isSeveralNumbers(text) || holdsColumns(text) && cell.IsNumber(text[strings.LastIndexAny(text, " \t")+1:])
}

// isSeveralNumbers finds a cell such as "5  0": two values, or the halves of two with decimal commas.
func isSeveralNumbers(text string) bool {
	return strings.ContainsAny(text, " \t") && !strings.ContainsAny(text, ":±") && cell.KindOf(text) == cell.Spoilt
}

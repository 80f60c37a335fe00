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
	rows, even  int // how many rows, and how many of them have as many fields as the header
	first, last int // their line numbers
}

func (e evidence) isEven() bool { return 2*e.even > e.rows }

// separatorOf returns the separator that makes the best table. Blanks separate only where nothing
// else makes an even table of the same lines.
func separatorOf(text string) rune {
	text = text[:min(len(text), sampleBytes)]
	var best evidence
	separator := rune(Blanks)
	for _, candidate := range "\t;,|" {
		if !strings.ContainsRune(text, candidate) {
			continue
		}
		if first, _, _ := strings.Cut(text, "\n"); best.score == 0 && strings.Count(first, string(candidate)) >= MaxColumns {
			separator = candidate // if no table is found, the width is to blame
		}
		if e := weigh(text, candidate); e.score > best.score {
			best, separator = e, candidate
		}
	}
	if best.isEven() && best.rows > sampleRows/2 && best.score > best.rows {
		return separator
	}
	blanks := weigh(text, Blanks)
	sameLines := blanks.first <= best.last && best.first <= blanks.last
	if blanks.score > best.score && !(sameLines && best.isEven()) {
		return Blanks
	}
	return separator
}

// weigh returns the evidence for the best table that a separator makes.
func weigh(text string, separator rune) (best evidence) {
	rows, _ := split(text, separator, 1, HeaderRows+sampleRows) // too many cells is for the chosen separator to report
	for at, head := range rows[:min(len(rows), HeaderRows)] {
		if slices.Contains(head.Kinds, cell.Word) && (len(head.Cells) > 1 || separator == Blanks) {
			if e := under(head, rows[at+1:min(len(rows), at+1+sampleRows)], separator); e.score >= best.score {
				best = e
			}
		}
	}
	if best.score == 0 && separator != Blanks && len(rows) > 1 && len(rows[0].Cells) > 1 && !rows[0].IsData() &&
		!slices.ContainsFunc(rows, func(r Row) bool { return len(r.Cells) != len(rows[0].Cells) }) { // a table of words
		return evidence{1, len(rows), len(rows), rows[0].Number, rows[len(rows)-1].Number}
	}
	return best
}

// under weighs the rows that head could be the header of. A row with one number counts for little, as
// metadata has that shape too.
func under(head Row, rows []Row, separator rune) (e evidence) {
	for _, r := range rows {
		if !r.IsData() {
			if e.rows > 0 && r.Comment == "" && r.Filled() > 1 {
				break
			}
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
		if r.Width() > len(head.Cells) || r.Loose != nil || separator == ',' && isCutAtDecimalCommas(r) {
			continue
		}
		e.score += 10 * (headed - 1)
		if len(r.Cells) == len(head.Cells) || r.Width() == head.Width() {
			e.even++
		}
	}
	return e
}

// isCutAtDecimalCommas finds a cell such as "5  0", the end of one number and the start of the next.
func isCutAtDecimalCommas(r Row) bool {
	for j, text := range r.Cells {
		if r.Kinds[j] == cell.Spoilt && j > 0 && j < len(r.Cells)-1 && strings.Trim(text, "0123456789 \t") == "" {
			return true
		}
	}
	return false
}

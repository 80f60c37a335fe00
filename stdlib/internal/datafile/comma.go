package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// commaNumber is a number whose decimal comma a comma-separated file would cut in two.
var commaNumber = regexp.MustCompile(`^[+-]?\d+,\d+([eE][+-]?\d+)?$`)

// warnOfDecimalCommas finds the first row of a comma-separated file that has two valid readings.
// A decimal comma pushes the later cells one column on, and if the row also leaves out an extra
// column at its end, nothing overflows. Programs write every cell, and keep numbers apart from
// words, so only a file that does otherwise is in doubt.
func (t *Table) warnOfDecimalCommas(h *header) {
	extra := len(h.known) // the first column after the known ones
	for extra > 0 && !h.known[extra-1] {
		extra--
	}
	loose := func(r row) bool { return len(r.cells) < len(h.headings) || isWord(r.cell(extra)) }
	if extra == len(h.known) || !slices.ContainsFunc(t.rows, loose) {
		return
	}
	least := make([]float64, extra)
	for j := range least {
		if namesAny(h.headings[j], []*Quantity{Permittivity}) {
			least[j] = 1
		}
	}
	for _, r := range t.rows {
		if pairs, j := h.decimalCommas(r, least); pairs != nil {
			t.Columns[j].warnOnce(r, "%s is read as two values, but could be one with a decimal comma; "+
				"write decimals with a point, or put a blank after each comma that separates values", strings.Join(pairs, " or "))
			return
		}
	}
}

// decimalCommas quotes the pairs of cells that could be one number, and gives the column of the first.
// With the later cells moved back, each known column must still hold no less than its least value.
func (h *header) decimalCommas(r row, least []float64) (pairs []string, first int) {
	for j := len(least) - 1; j >= 0; j-- {
		joined := r.cell(j) + "," + r.cell(j+1)
		if commaNumber.MatchString(joined) && strings.Contains(r.text, joined) && isAtLeast(joined, least[j]) {
			pairs, first = slices.Insert(pairs, 0, strconv.Quote(joined)), j
		}
		if h.known[j] && !isAtLeast(r.cell(j+1), least[j]) {
			break
		}
	}
	return pairs, first
}

func isAtLeast(cell string, least float64) bool {
	n, ok := scanNumber(strings.Replace(cell, ",", ".", 1))
	if !ok {
		return false
	}
	v, err := n.value(decimalMarks{point: true})
	return err == nil && v >= least
}

package datafile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
)

// commaNumber is a number whose decimal comma a comma-separated file would cut in two.
var commaNumber = regexp.MustCompile(`^[+-]?\d+,\d+([eE][+-]?\d+)?$`)

// checkDecimalCommas finds the first row of a comma-separated file that has two valid readings.
// A decimal comma pushes the later cells one column on, and if the row also leaves out an extra
// column at its end, nothing overflows. Programs write every cell, and keep numbers apart from
// words, so only a file that does otherwise is in doubt.
func (t *Table) checkDecimalCommas() error {
	var least []float64 // of each column up to the last known one; negative where it is unknown
	for j, c := range t.Columns {
		if c.holdsAny(t.request.Quantities) {
			least = append(least, slices.Repeat([]float64{-1}, j+1-len(least))...)
			if least[j] = 0; c.holdsAny([]*Quantity{Permittivity}) {
				least[j] = 1
			}
		}
	}
	extra, width := len(least), len(t.Columns)
	if extra == width {
		return nil
	}
	// An empty last column can hide the shift.
	if named := t.found.Names.Width(); extra < named && slices.ContainsFunc(t.rows, func(r grid.Row) bool { return len(r.Cells) == width }) {
		for _, r := range t.rows {
			if len(r.Cells) > width && r.Kind(named-1) == cell.Numeric && r.Cell(named) == "" {
				return t.rowErrorf(r, "%d cells for the %d columns %s; with decimal commas, separate the columns by semicolons", len(r.Cells), named, t.found.List())
			}
		}
	}
	if !slices.ContainsFunc(t.rows, func(r grid.Row) bool { return len(r.Cells) < width || r.Kind(extra) == cell.Word }) {
		return nil
	}
	for _, r := range t.rows {
		if pairs, j := decimalCommas(r, least); pairs != nil {
			t.Columns[j].warnOnce(r, "%s is read as two values, but could be one with a decimal comma; "+
				"write decimals with a point, or put a blank after each comma that separates values", strings.Join(pairs, " or "))
			break
		}
	}
	return nil
}

// decimalCommas quotes the pairs of cells that could be one number, and gives the column of the first.
// With the later cells moved back, each known column must still hold no less than its least value.
func decimalCommas(r grid.Row, least []float64) (pairs []string, first int) {
	for j := len(least) - 1; j >= 0; j-- {
		joined := r.Cell(j) + "," + r.Cell(j+1)
		if commaNumber.MatchString(joined) && strings.Contains(r.Line, joined) && isAtLeast(joined, max(least[j], 0)) {
			pairs, first = slices.Insert(pairs, 0, strconv.Quote(joined)), j
		}
		if least[j] >= 0 && !isAtLeast(r.Cell(j+1), least[j]) {
			break
		}
	}
	return pairs, first
}

func isAtLeast(text string, least float64) bool {
	n, ok := cell.Scan(strings.Replace(text, ",", ".", 1))
	if !ok {
		return false
	}
	v, err := n.Value(cell.Marks{Point: true})
	return err == nil && v >= least
}

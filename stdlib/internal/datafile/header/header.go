// Package header is the second stage of reading a table. It finds which rows are headings, and gives
// each column its name, unit and remark. Like the first stage it knows no quantity.
//
// Every row of a sheet ends as part of a header, as a row of a table, or as a [Skip].
package header

import (
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
)

// Table is a header and the rows below it.
type Table struct {
	Headings []Heading
	Names    grid.Row   // the main row of the header
	Head     []grid.Row // all its rows
	Rows     []grid.Row
	Skipped  []Skip // among and after the rows

	separator rune
	archived  bool // a program wrote it, with no remark among the rows
	columns   columns
	units     *grid.Row
}

// Skip is a line that is neither a heading nor a row.
type Skip struct {
	grid.Row
	Reason Reason
}

// Reason says why a line is skipped.
type Reason int

// The reasons.
const (
	Preamble  Reason = iota // it stands above any header
	Commented               // it starts with a comment mark
	OnlyWords               // it is a subtitle or a footnote
)

// Find returns the tables of a sheet, and the lines above the first. Metadata in pairs of a name and a
// number may make a table too.
func Find(sheet grid.Sheet) (tables []*Table, preamble []Skip) {
	rows := withoutFalseComments(sheet)
	var current *Table
	keep := func(lines []grid.Row, dataFollows bool) {
		for _, r := range lines {
			if current == nil {
				preamble = append(preamble, Skip{r, Preamble})
			} else {
				current.add(r, dataFollows)
			}
		}
	}
	for start, end := 0, 0; start < len(rows); start = end {
		if end = start + 1; rows[start].IsData() && !headsNumbers(rows[start:], current) {
			keep(rows[start:end], true)
			continue
		}
		for end < len(rows) && (!rows[end].IsData() || end+1 < len(rows) && followsNames(rows[start:end], current) && rows[end].IsUnits(rows[end+1])) {
			end++
		}
		lines := rows[start:end]
		t, first := headed(lines, columnsOf(rows[end:]), current, sheet)
		if t == nil {
			keep(lines, end < len(rows))
			continue
		}
		if current != nil && current.Rows == nil { // a title that passed for a header
			title := current
			tables, current = tables[:len(tables)-1], nil
			if len(tables) > 0 {
				current = tables[len(tables)-1]
			}
			keep(title.Head, false)
			for _, s := range title.Skipped {
				keep([]grid.Row{s.Row}, false)
			}
		}
		keep(lines[:first], false)
		tables, current = append(tables, t), t
		for _, r := range lines[first:] {
			if !slices.ContainsFunc(t.Head, func(h grid.Row) bool { return h.Number == r.Number }) {
				t.add(r, true)
			}
		}
	}
	return tables, preamble
}

// OfWords returns the table of a sheet in which [Find] sees no numbers. Its first row must be the
// header, and as wide as any; otherwise the result is nil.
func OfWords(sheet grid.Sheet) *Table {
	rows := sheet.Rows
	if len(rows) < 2 || rows[0].IsData() || sheet.Separator == grid.Blanks ||
		slices.ContainsFunc(rows, func(r grid.Row) bool { return r.Width() > rows[0].Width() }) {
		return nil
	}
	t := &Table{Names: rows[0], Head: rows[:1], Rows: rows[1:], separator: sheet.Separator}
	t.makeHeadings(nil, nil, nil)
	return t
}

// followsNames reports whether a row of units could come after these lines.
func followsNames(lines []grid.Row, current *Table) bool {
	return current == nil || lines[len(lines)-1].Filled() > 1
}

// withoutFalseComments takes # for part of the first cell where it is an archive's quality flag, or
// where it numbers the samples and no plain number stands in that column.
func withoutFalseComments(sheet grid.Sheet) []grid.Row {
	var marked []int
	numbers, labels, others := 0, 0, 0
	for i, r := range sheet.Rows {
		switch {
		case r.Comment == "#" && r.Kind(0) == cell.Numeric && (sheet.Description != nil || r.Count(cell.Kind.IsValue) > 1):
			marked = append(marked, i)
		case !r.IsData():
		case r.Kind(0) == cell.Numeric:
			numbers++
		case r.Kind(0) == cell.Word:
			labels++
		default:
			others++
		}
	}
	if marked == nil || sheet.Description == nil && (numbers > 0 || len(marked) == 1 && labels == 0 && others > 0) {
		return sheet.Rows
	}
	rows := slices.Clone(sheet.Rows)
	for _, i := range marked {
		r := &rows[i]
		if sheet.Description != nil || strings.Trim(r.Cells[0], "0123456789") == "" {
			r.Comment, r.Cells = "", slices.Concat([]string{"#" + r.Cells[0]}, r.Cells[1:])
		}
	}
	return rows
}

// headsNumbers reports whether the first row is a header though some of its cells are numbers, as in
// "depth, 100, 200". It needs a word above a column of numbers, and must not be a row of the table so far.
func headsNumbers(rows []grid.Row, current *Table) bool {
	r := rows[0]
	if len(rows) < 2 || !slices.Contains(r.Kinds, cell.Word) || strings.HasSuffix(r.Cells[0], ":") { // "Power: 5 kW"
		return false
	}
	if current != nil && current.Rows != nil && r.Width() <= current.Names.Width() && !(r.AfterBlank && current.Numeric() < 2) {
		return false
	}
	below := rows[1:]
	if len(below) > 1 && below[0].IsUnits(below[1]) {
		below = below[1:]
	}
	c := columnsOf(below)
	var first grid.Row // of the data
	for _, next := range below[:min(len(below), 50)] {
		if first = next; next.IsData() {
			break
		}
		if c.matches(next) && c.fed(next) == c.count && !c.isUnits(next) && !slices.ContainsFunc(next.Cells, isProse) {
			return false // a line of words has the better claim
		}
	}
	for j, usual := range c.usual {
		if usual && r.Kind(j) == cell.Word && first.Kind(j) != cell.Word && (current == nil || !current.columns.isNumeric(j) ||
			current.Names.Kind(j) == cell.Empty || current.Rows == nil && r.Width() > current.Names.Width()) {
			return true
		}
	}
	return false
}

// add files a line below the header. Words in every column of numbers are a spoilt row, not a subtitle.
func (t *Table) add(r grid.Row, dataFollows bool) {
	switch {
	case r.Comment != "":
		t.Skipped = append(t.Skipped, Skip{r, Commented})
	case r.IsData() || t.lacksValues(r) || dataFollows && t.Numeric() > 1 && len(r.Cells) == len(t.Headings) && t.columns.fed(r) == t.Numeric():
		t.Rows = append(t.Rows, r)
	default:
		t.Skipped = append(t.Skipped, Skip{r, OnlyWords})
	}
}

// lacksValues reports whether r is a row though it has no numbers: an archive leaves them all empty, or it says
// why in words, as "site 3, not reached" does.
func (t *Table) lacksValues(r grid.Row) bool {
	if t.archived && len(r.Cells) == len(t.Headings) && t.columns.fed(r) == 0 {
		return true
	}
	for j, text := range r.Cells {
		first, _, _ := strings.Cut(strings.ToLower(text), " ")
		if t.IsNumeric(j) && !slices.Contains([]string{"beyond", "failed", "lost", "never", "no", "none", "not", "out", "unknown"}, first) {
			return false
		}
	}
	return len(r.Cells) == len(t.Headings) && r.Filled() > t.Numeric()
}

// Numeric returns how many columns start with numbers.
func (t *Table) Numeric() int { return t.columns.count }

// IsNumeric reports whether column j starts with numbers.
func (t *Table) IsNumeric(j int) bool { return t.columns.isNumeric(j) }

// Resembles reports whether a line has the shape of the table's rows.
func (t *Table) Resembles(r grid.Row) bool {
	values := 0
	for j, kind := range r.Kinds {
		switch {
		case t.IsNumeric(j) && kind.IsValue():
			values++
		case t.IsNumeric(j) && kind == cell.Word, j >= len(t.Headings) && kind.IsValue():
			return false
		}
	}
	return 2*values > t.Numeric() || values > 0 && len(r.Cells) == len(t.Headings)
}

// columns is what the first rows of some data show of its columns.
type columns struct {
	filled  []bool // some cell is not empty
	numeric []bool // there are values, and no more words than values
	usual   []bool // most rows have a value
	count   int    // of the numeric ones
	cells   int    // in the longest row
}

func columnsOf(rows []grid.Row) (c columns) {
	var values, words []int
	sampled := 0
	for _, r := range rows[:min(len(rows), 50)] {
		if !r.IsData() {
			if r.Comment == "" && r.Filled() > 1 {
				break
			}
			continue
		}
		sampled, c.cells = sampled+1, max(c.cells, len(r.Cells))
		for j, kind := range r.Kinds[:min(r.Width(), grid.MaxColumns+1)] {
			if j == len(values) {
				values, words = append(values, 0), append(words, 0)
			}
			if kind.IsValue() {
				values[j]++
			} else if kind != cell.Empty {
				words[j]++
			}
		}
	}
	for j, n := range values {
		c.filled = append(c.filled, n+words[j] > 0)
		c.numeric = append(c.numeric, n > 0 && n >= words[j])
		c.usual = append(c.usual, 2*n > sampled)
		if c.numeric[j] {
			c.count++
		}
	}
	return c
}

func (c columns) isNumeric(j int) bool { return j < len(c.numeric) && c.numeric[j] }

// fed returns how many words of r stand above numbers.
func (c columns) fed(r grid.Row) (n int) {
	for j, kind := range r.Kinds {
		if kind == cell.Word && c.isNumeric(j) {
			n++
		}
	}
	return n
}

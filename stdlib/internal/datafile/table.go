package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
	"groundwave/stdlib/internal/datafile/header"
)

// listed is the most names that a message lists.
const listed = 30

// Table is the data rows of a file, under their headings.
type Table struct {
	Columns []*Column

	place   string // the file, and the sheet of a workbook
	request Request
	sheet   grid.Sheet
	found   *header.Table
	rows    []grid.Row
	picked  []bool      // which rows the choices take; nil for all
	unused  []*Quantity // those that a choice says no column holds
	fill    float64     // what the notes give for a missing value, or 0
	marks   *cell.Marks // the evidence of all columns, once it is needed

	named         int // how many columns of numbers hold the request's Quantities
	needed        int // 0 unless one holds the request's Needed, and more if the sheet is named after it
	preamble      []header.Skip
	before, after []*header.Table // the others of its sheet
}

func newTable(path string, sheet grid.Sheet, found *header.Table, request Request) *Table {
	t := &Table{place: path, request: request, sheet: sheet, found: found, rows: found.Rows}
	if sheet.Separator == grid.Workbook {
		t.place = fmt.Sprintf("%s, sheet %q", path, sheet.Name)
	}
	for j, h := range found.Headings {
		c := &Column{Heading: h.Text, heading: h, table: t, index: j}
		t.Columns = append(t.Columns, c)
		if found.IsNumeric(j) && c.holdsAny(request.Quantities) {
			t.named++
		}
		if found.IsNumeric(j) && request.Needed != nil && request.Needed.match(h).fit >= runsOn {
			t.needed = 1 + request.Needed.rateSheet(sheet.Name)
		}
	}
	t.findBands()
	return t
}

// Len is the number of data rows.
func (t *Table) Len() int { return len(t.rows) }

// Sheet is the name of the table's sheet, or "" in a text file.
func (t *Table) Sheet() string { return t.sheet.Name }

// IsArchive reports whether the file opens with a description, as those of PANGAEA do.
func (t *Table) IsArchive() bool { return t.sheet.Description != nil }

// Notes returns the text above the header.
func (t *Table) Notes() string {
	lines := slices.Clone(t.sheet.Description)
	for _, r := range t.sheet.Rows {
		if r.Number >= t.found.Names.Number {
			break
		}
		lines = append(lines, strings.Join(r.Cells, " "))
	}
	return strings.Join(lines, "\n")
}

// statedFill matches a note such as "missing value: -1". A positive number could be a count.
var statedFill = regexp.MustCompile(`(?i)(?:missing|no.?data|fill.?value)[a-z _]{0,24}[ :=]+([-−]\d+(?:\.\d+)?)`)

// settle refuses a table whose rows are in doubt, and names what it leaves out.
func (t *Table) settle() error {
	t.fillLastRow()
	if m := statedFill.FindStringSubmatch(t.Notes()); m != nil {
		t.fill = cell.Plain(m[1])
	}
	if fault := t.found.Check(); fault != nil {
		return t.rowErrorf(fault.Row, "%w", fault.Cause)
	}
	if err := t.checkOthers(); err != nil {
		return err
	}
	var remarks, lost, later []grid.Row
	for _, s := range slices.Concat(t.preamble, t.found.Skipped) {
		switch shaped := t.found.Resembles(s.Row); {
		case s.Reason == header.OnlyWords:
			remarks = append(remarks, s.Row)
		case shaped && s.Reason == header.Preamble && s.Comment == "" && t.found.Numeric() > 1 && !slices.Contains(s.Kinds, cell.Word):
			return t.rowErrorf(s.Row, "these numbers stand above the header in row %d; keep one table in the file, or start the row with #", t.found.Names.Number)
		case shaped:
			lost = append(lost, s.Row)
		}
	}
	for _, other := range t.before {
		lost = append(lost, slices.DeleteFunc(slices.Clone(other.Rows), func(r grid.Row) bool { return !t.found.Resembles(r) })...)
	}
	for _, other := range t.after {
		later = append(append(later, other.Head...), other.Rows...)
	}
	t.warnSkipped(later, "was skipped as the start of another table")
	t.warnSkipped(remarks, "was skipped as a comment")
	t.warnSkipped(lost, "has the shape of a row, but is a comment or stands above the header, and was skipped")
	if t.found.IsGuessed() {
		t.request.Warn(t.rowErrorf(t.found.Names, "single blanks leave the columns in doubt, and they are taken to be %s; "+
			"to be sure, separate them by tabs or commas", t.found.List()).Error())
	}
	if t.sheet.Separator == ',' {
		return t.checkDecimalCommas()
	}
	return nil
}

// checkOthers refuses another table that could as well be meant, or that may be more rows of this one.
func (t *Table) checkOthers() error {
	for i, other := range slices.Concat(t.after, t.before) {
		adjoins := i == 0 && len(t.after) > 0 && !other.Head[0].AfterBlank && len(other.Names.Cells) == len(t.found.Names.Cells)
		rival := t.named > 0 && other.Numeric() >= min(2, t.found.Numeric()) && newTable("", t.sheet, other, t.request).named >= t.named
		if adjoins || rival || slices.Equal(other.Names.Cells, t.found.Names.Cells) {
			second := other.Names
			if i >= len(t.after) {
				second = slices.Concat(t.before, []*header.Table{t.found})[i-len(t.after)+1].Names
			}
			return t.rowErrorf(second, "a second header; keep one table in the file")
		}
	}
	return nil
}

// fillLastRow takes the last line of a blank-separated stack, if it is one value short, to leave out its thickness.
func (t *Table) fillLastRow() {
	if len(t.rows) == 0 || t.rows[len(t.rows)-1].Loose == nil {
		return
	}
	last := &t.rows[len(t.rows)-1]
	gap := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.holdsAny([]*Quantity{Thickness, Bottom, Depth}) })
	if !t.Has(Permittivity) {
		return
	}
	for _, cells := range last.Loose {
		if gap < 0 || gap > len(cells) || len(cells) >= len(t.Columns) {
			continue
		}
		filled := make([]string, len(t.Columns))
		copy(filled, slices.Insert(slices.Clone(cells), gap, ""))
		r := last.With(filled)
		if !slices.ContainsFunc(t.Columns, func(c *Column) bool {
			return c.index != gap && c.holdsAny(t.request.Quantities) && !r.Kind(c.index).IsValue()
		}) {
			*last = r
			t.request.Warn(t.rowErrorf(r, "one value is left out, and is taken to be %q; write - there to confirm it", t.Columns[gap].Heading).Error())
			return
		}
	}
}

func (t *Table) warnSkipped(rows []grid.Row, what string) {
	if len(rows) == 0 {
		return
	}
	others := ""
	if len(rows) > 1 {
		var numbers []string
		for _, r := range rows[1:min(len(rows), 11)] {
			numbers = append(numbers, fmt.Sprint(r.Number))
		}
		if others = "; so was row " + strings.Join(numbers, ", row "); len(rows) > 11 {
			others += fmt.Sprintf(" and %d more up to row %d", len(rows)-11, rows[len(rows)-1].Number)
		}
	}
	text := strings.Join(strings.Fields(rows[0].Comment+strings.Join(rows[0].Cells, " ")), " ")
	t.request.Warn(t.rowErrorf(rows[0], "%q %s%s", header.Brief(text), what, others).Error())
}

// Errorf returns an error about the whole table.
func (t *Table) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.place, fmt.Errorf(format, args...))
}

// Warnf gives a warning about the whole table.
func (t *Table) Warnf(format string, args ...any) { t.request.Warn(t.Errorf(format, args...).Error()) }

func (t *Table) rowErrorf(r grid.Row, format string, args ...any) error {
	return fmt.Errorf("%s, row %d: %w", t.place, r.Number, fmt.Errorf(format, args...))
}

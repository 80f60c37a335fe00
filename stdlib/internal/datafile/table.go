package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Table is the data rows of a file, under their headings.
type Table struct {
	Columns []*Column

	place     string // the file, and the sheet of a workbook
	request   Request
	sheets    []string // those of a workbook that could have been chosen
	separator rune
	header    row
	rows      []row
}

// Len is the number of data rows.
func (t *Table) Len() int { return len(t.rows) }

// fill keeps the rows of data that follow h.
func (t *Table) fill(h header, rows []row) error {
	t.separator, t.header = h.separator, rows[h.at]
	for _, r := range rows[:h.at] {
		if !r.comment && numbers(r.cells) >= max(2, h.fed) && !slices.ContainsFunc(r.cells, isWord) {
			return t.rowErrorf(r, "these numbers stand above the header in row %d; keep one table in the file, or start the row with #", t.header.number)
		}
	}
	if h.separator == ' ' {
		h.ragged = false
		h.study(rows[h.body:])
	}
	if err := t.makeColumns(&h); err != nil {
		return err
	}
	body := rows[h.body:]
	keepNumberedSamples(&h, body)
	last := len(body) - 1
	for last >= 0 && (body[last].comment || isRemark(body[last])) {
		last--
	}
	h.unpadded = slices.ContainsFunc(body, func(r row) bool { return !r.comment && len(r.cells) == len(h.headings) })
	var remarks []row
	for i, r := range body {
		switch {
		case r.comment:
		case isRemark(r) && t.isHeader(r, h.named):
			return t.rowErrorf(r, "a second header; keep one table in the file")
		case isRemark(r) && (i > last || !h.fillsColumns(r)):
			remarks = append(remarks, r)
		default:
			if err := t.addRow(&h, r, i == last); err != nil {
				return err
			}
		}
	}
	if len(t.rows) == 0 {
		return t.rowErrorf(t.header, "no rows of numbers follow this header")
	}
	if len(remarks) > 0 {
		t.warnSkipped(remarks)
	}
	if h.separator == ',' {
		t.warnOfDecimalCommas(&h)
	}
	return t.checkSummary()
}

// keepNumberedSamples takes "#3" for a sample's number, not a comment, where it starts a whole
// row of data and the first column holds only labels.
func keepNumberedSamples(h *header, body []row) {
	if h.known[0] || slices.ContainsFunc(body, func(r row) bool { return !r.comment && isNumber(r.cells[0]) }) {
		return
	}
	for i, r := range body {
		if r.comment && h.named > 0 && strings.TrimFunc(r.cells[0], isDigit) == "" && r.cells[0] != "" && h.accepts(r.cells) {
			body[i].comment = false
		}
	}
}

// fillsColumns reports whether r has text under every known heading, as a spoilt row of data would.
func (h *header) fillsColumns(r row) bool {
	for j, known := range h.known {
		if known && r.cell(j) == "" {
			return false
		}
	}
	return h.named > 1 && len(r.cells) == len(h.headings)
}

// isHeader reports whether r repeats the header, or names as many quantities.
func (t *Table) isHeader(r row, named int) bool {
	unknown := func(cell string) bool { return !namesAny(cell, t.request.Quantities) }
	return slices.Equal(r.cells, t.header.cells) ||
		named > 1 && len(r.cells) <= 2*len(t.header.cells) && len(slices.DeleteFunc(slices.Clone(r.cells), unknown)) >= named
}

func (t *Table) makeColumns(h *header) error {
	var units row
	if h.units != nil {
		if units = *h.units; h.separator == ' ' && len(units.cells) != len(h.headings) {
			if units.cells = h.byPosition(spacedHeadings(units.text, nil)); units.cells == nil {
				return t.rowErrorf(units, "cannot tell which of the %d columns each unit belongs to; write - for a column with none", len(h.headings))
			}
		}
	}
	for j, heading := range h.headings {
		c := &Column{Heading: strings.Join(strings.Fields(heading), " "), table: t, index: j, unitBelow: units.cell(j)}
		if h.groups != nil {
			c.group = h.groups[j]
		}
		t.Columns = append(t.Columns, c)
	}
	return nil
}

// addRow checks that each cell of r has a column.
func (t *Table) addRow(h *header, r row, last bool) error {
	if len(r.cells) > maxColumns {
		return t.tooWide(r)
	}
	width := len(h.headings)
	switch h.separator {
	case 0: // a spreadsheet's cells cannot slip into another column
	case ' ':
		cells := h.fit(r.text, -1)
		if cells == nil && last {
			cells = t.fitOpenEnded(h, r)
		}
		if cells != nil {
			r.cells = cells
		} else if len(r.cells) != width {
			return t.rowErrorf(r, "%d values for the %d columns %s; write - for an empty cell", len(r.cells), width, t.headings())
		}
	default:
		for width > 0 && h.headings[width-1] == "" && h.separator == ',' {
			width--
		}
		if err := t.checkOverflow(r, width); err != nil {
			return err
		}
		// An empty last column can hide the shift that a decimal comma causes.
		if h.separator == ',' && h.unpadded && len(r.cells) > len(h.headings) && !h.known[width-1] && isNumber(r.cell(width-1)) && r.cell(width) == "" {
			return t.rowErrorf(r, "%d cells for the %d columns %s; with decimal commas, separate the columns by semicolons", len(r.cells), width, t.headings())
		}
	}
	t.rows = append(t.rows, r)
	return nil
}

// fitOpenEnded reads the last line of a blank-separated file as one that leaves out its thickness.
func (t *Table) fitOpenEnded(h *header, r row) []string {
	gap := slices.IndexFunc(h.headings, func(heading string) bool { return namesAny(heading, t.request.OpenEnded) })
	if gap < 0 {
		return nil
	}
	cells := h.fit(r.text, gap)
	if cells != nil {
		t.request.Warn(t.rowErrorf(r, "one value is left out, and is taken to be %q; write - there to confirm it", h.headings[gap]).Error())
	}
	return cells
}

// checkOverflow finds cells past the header, and rows swallowed by a stray quote.
func (t *Table) checkOverflow(r row, width int) error {
	if r.runaway > 0 {
		return t.rowErrorf(r, "a quote in column %d is not closed until a later row of data", r.runaway)
	}
	for j, cell := range r.cells {
		if cell == "" {
			continue
		}
		if j >= width-1 && (strings.Contains(cell, " #") || cell[0] == '#') && (j < width || cell[0] == '#') {
			return nil // the rest is a comment
		}
		if j >= width {
			advice := "quote text that holds the separator"
			if t.separator == ',' {
				advice += "; with decimal commas, separate the columns by semicolons"
			}
			return t.rowErrorf(r, "column %d holds %q, but the header has only %d columns; %s", j+1, brief(cell), width, advice)
		}
	}
	return nil
}

var summaryLabel = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|summe|mean|average|avg|median|min(imum)?|max(imum)?|std|st\.? ?dev|sd|count)[.:]?$`)

// checkSummary refuses a row of totals or means, which would pass for one more measurement.
func (t *Table) checkSummary() error {
	for _, r := range t.rows[max(1, len(t.rows)-6):] {
		for j, cell := range r.cells {
			if summaryLabel.MatchString(cell) && !summaryLabel.MatchString(t.rows[0].cell(j)) {
				return t.rowErrorf(r, "%q in column %d marks a summary, not a measurement; delete the row, or start it with #", cell, j+1)
			}
		}
	}
	return nil
}

func (t *Table) warnSkipped(remarks []row) {
	others := ""
	if len(remarks) > 1 {
		others = fmt.Sprintf(", as were %d more up to row %d", len(remarks)-1, remarks[len(remarks)-1].number)
	}
	text := strings.Join(strings.Fields(strings.Join(remarks[0].cells, " ")), " ")
	t.request.Warn(t.rowErrorf(remarks[0], "%q was skipped as a comment%s", brief(text), others).Error())
}

// Errorf returns an error about the whole table.
func (t *Table) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", t.place, fmt.Errorf(format, args...))
}

func (t *Table) rowErrorf(r row, format string, args ...any) error {
	return fmt.Errorf("%s, row %d: %w", t.place, r.number, fmt.Errorf(format, args...))
}

func (t *Table) tooWide(r row) error {
	return t.rowErrorf(r, "more than the %d columns allowed", maxColumns)
}

func (t *Table) tooManyCells() error {
	return t.Errorf("more than the %d cells allowed", maxCells)
}

func (t *Table) noHeader(empty bool) error {
	if empty {
		return t.Errorf("the file is empty")
	}
	return t.Errorf("no row of column names stands above a row of numbers in the first %d rows; add a header, such as thickness_m, eps_r, sigma or distance_km, loss_dB", headerRows)
}

func (t *Table) headings() string {
	var headings []string
	for _, c := range t.Columns {
		if c.Heading != "" {
			headings = append(headings, c.Heading)
		}
	}
	return quoted(headings)
}

func numbers(cells []string) (n int) {
	for _, cell := range cells {
		if isNumber(cell) {
			n++
		}
	}
	return n
}

// quoted lists names for a message.
func quoted(names []string) string {
	const shown = 20
	var list []string
	for _, name := range names[:min(len(names), shown)] {
		list = append(list, strconv.Quote(brief(name)))
	}
	if len(names) > shown {
		list = append(list, "…")
	}
	return strings.Join(list, ", ")
}

// brief cuts text from a file to a length that suits a message.
func brief(text string) string {
	const limit = 60
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit]) + "…"
	}
	return text
}

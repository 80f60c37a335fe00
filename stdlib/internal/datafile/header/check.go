package header

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
)

// Fault is something wrong with a row.
type Fault struct {
	Row   grid.Row
	Cause error
}

func faultf(r grid.Row, format string, args ...any) *Fault {
	return &Fault{r, fmt.Errorf(format, args...)}
}

// TooWide returns the fault of a row that is past the limit of columns, or nil.
func TooWide(r grid.Row) *Fault {
	if r.Width() > grid.MaxColumns {
		return faultf(r, "more than the %d columns allowed", grid.MaxColumns)
	}
	return nil
}

// Check returns the first row whose cells do not each have a column, or that is no measurement.
func (t *Table) Check() *Fault {
	if fault := TooWide(t.Names); fault != nil {
		return fault
	}
	if t.units != nil && t.separator == grid.Blanks && len(t.units.Cells) != len(t.Headings) {
		return faultf(*t.units, "cannot tell which of the %d columns each unit belongs to; write - for a column with none", len(t.Headings))
	}
	width := len(t.Headings)
	for width > 0 && t.Headings[width-1].Text == "" && t.separator == ',' {
		width--
	}
	for _, r := range t.Rows {
		fault := TooWide(r)
		switch {
		case fault != nil, t.separator == grid.Workbook: // a spreadsheet's cells cannot slip into another column
		case t.separator != grid.Blanks:
			fault = t.overflow(r, width)
		case len(r.Cells) != width:
			fault = faultf(r, "%d values for the %d columns %s; write - for an empty cell", len(r.Cells), width, t.List())
		}
		if fault != nil {
			return fault
		}
	}
	return t.summary()
}

// IsGuessed reports whether the columns are in doubt: only single blanks part the headings, some rows hold more
// numbers than others, and text, which may hold blanks or be left out, stands before some numbers.
func (t *Table) IsGuessed() bool {
	line := strings.TrimSpace(t.Names.Line)
	if t.separator != grid.Blanks || strings.Contains(line, "  ") || strings.ContainsAny(line, "\t\"") {
		return false
	}
	numbers := func(r grid.Row) int {
		return len(slices.DeleteFunc(strings.Fields(r.Line), func(word string) bool { return !cell.KindOf(word).IsValue() }))
	}
	text := slices.Index(t.columns.numeric, false)
	return text >= 0 && slices.Contains(t.columns.numeric[text:], true) && slices.ContainsFunc(t.Rows, func(r grid.Row) bool {
		return !strings.Contains(r.Line, `"`) && numbers(r) != numbers(t.Rows[0])
	})
}

// overflow finds cells past the header, and rows swallowed by a stray quote.
func (t *Table) overflow(r grid.Row, width int) *Fault {
	if r.Runaway > 0 {
		return faultf(r, "a quote in column %d is not closed until a later row of data", r.Runaway)
	}
	for j := max(0, width-1); j < len(r.Cells); j++ {
		text := r.Cells[j]
		if strings.HasPrefix(text, "#") || j < width && strings.Contains(text, " #") {
			return nil // the rest is a comment
		}
		// Text under an empty heading has not been pushed there by a decimal comma if the row has decimal points.
		unheaded := j < len(t.Headings) && r.Kinds[j] != cell.Numeric && t.IsNumeric(width-1) && strings.Contains(r.Cell(width-1), ".")
		if j >= width && text != "" && !unheaded {
			advice := "quote text that holds the separator"
			if t.separator == ',' {
				advice += "; with decimal commas, separate the columns by semicolons"
			}
			return faultf(r, "column %d holds %q, but the header has only %d columns; %s", j+1, Brief(text), width, advice)
		}
	}
	return nil
}

var summaryLabel = regexp.MustCompile(`(?i)^(grand )?(totals?|sum|summe|mean|average|avg|median|min(imum)?|max(imum)?|std|st\.? ?dev|sd|count)[.:]?$`)

// summary finds a row of totals or means, which would pass for one more measurement.
func (t *Table) summary() *Fault {
	for _, r := range t.Rows[min(len(t.Rows), max(1, len(t.Rows)-6)):] {
		for j, text := range r.Cells {
			if r.Kinds[j] == cell.Word && summaryLabel.MatchString(text) && !summaryLabel.MatchString(t.Rows[0].Cell(j)) {
				return faultf(r, "%q in column %d marks a summary, not a measurement; delete the row, or start it with #", text, j+1)
			}
		}
	}
	return nil
}

// List quotes the headings for a message.
func (t *Table) List() string {
	var texts []string
	for _, h := range t.Headings {
		texts = append(texts, h.Text)
	}
	return Quoted(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), 30)
}

// Quoted lists at most so many names for a message.
func Quoted(names []string, most int) string {
	var list []string
	for _, name := range names[:min(len(names), most)] {
		list = append(list, strconv.Quote(Brief(name)))
	}
	if len(names) > most {
		list = append(list, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(list, ", ")
}

// Brief cuts text from a file to a length that suits a message.
func Brief(text string) string {
	const limit = 72
	if runes := []rune(text[:min(len(text), 4*limit+4)]); len(runes) > limit {
		return string(runes[:limit]) + "…"
	}
	return text
}

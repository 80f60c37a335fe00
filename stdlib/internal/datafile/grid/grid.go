// Package grid is the first stage of reading a table: bytes become rows of cells.
//
// The separator comes from structure alone: it is the one that gives a line of words and the rows of
// numbers below it the same number of fields. Nothing here knows what a reader is looking for.
package grid

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/unit"
)

// Limits on one file.
const (
	MaxBytes    = 32 << 20
	MaxColumns  = 1000
	HeaderRows  = 1000 // the header must lie among this many rows at the start
	maxUnzipped = 128 << 20
	maxRows     = 1_000_000
	maxCells    = 10_000_000
)

// The separators that are not a character of the file.
const (
	Workbook = 0
	Blanks   = ' '
)

// Sheet is a text file, or one sheet of a workbook.
type Sheet struct {
	Name        string // in a workbook
	Separator   rune
	Description []string // the lines of a /* … */ block that opens the file, as in the PANGAEA archive
	Rows        []Row    // all but the empty and ruled lines
}

// Row is one record of a file.
type Row struct {
	Number     int // as an editor or spreadsheet counts, from 1
	Cells      []string
	Kinds      []cell.Kind
	Comment    string // the mark that starts a comment; the cells hold what follows it
	Line       string // in a text file
	AfterBlank bool   // an empty line stands above it
	Runaway    int    // the column, from 1, of a quote that has swallowed later rows
	// Loose lists the ways to cut a blank-separated line that does not fit the columns.
	Loose [][]string
}

// Read returns the sheets of a file. Of a workbook it returns those whose names are among the
// choices, or else all the visible ones. The format is taken from the content.
func Read(data []byte, choices []string) ([]Sheet, error) {
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) {
		return readWorkbook(data, choices)
	}
	text, err := decode(data)
	if err != nil {
		return nil, err
	}
	sheet, err := readText(text)
	return []Sheet{sheet}, err
}

func tooManyCells() error { return fmt.Errorf("more than the %d cells allowed", maxCells) }

// Cell returns the text in column j, which is empty past the end of the row.
func (r Row) Cell(j int) string {
	if j < len(r.Cells) {
		return r.Cells[j]
	}
	return ""
}

// Kind returns the kind of the cell in column j.
func (r Row) Kind(j int) cell.Kind {
	if j < len(r.Kinds) {
		return r.Kinds[j]
	}
	return cell.Empty
}

// With returns the row with other cells.
func (r Row) With(cells []string) Row {
	r.Cells, r.Kinds = cells, make([]cell.Kind, len(cells))
	for j, text := range cells {
		r.Kinds[j] = cell.KindOf(text)
	}
	return r
}

// Count returns the number of cells whose kind passes a test.
func (r Row) Count(test func(cell.Kind) bool) (n int) {
	for _, kind := range r.Kinds {
		if test(kind) {
			n++
		}
	}
	return n
}

// Filled returns the number of cells that are not empty.
func (r Row) Filled() int { return r.Count(func(k cell.Kind) bool { return k != cell.Empty }) }

// Width returns the number of cells up to the last that is not empty.
func (r Row) Width() int {
	n := len(r.Kinds)
	for n > 0 && r.Kinds[n-1] == cell.Empty {
		n--
	}
	return n
}

// IsData reports whether the row is no comment and holds more than words.
func (r Row) IsData() bool { return r.Comment == "" && slices.ContainsFunc(r.Kinds, cell.Kind.IsData) }

// IsStray reports whether r is a named value, such as "Core 7" or "Power: 5 kW", and no row of so many columns.
func (r Row) IsStray(columns int) bool {
	return r.Kind(0) == cell.Word && r.Count(cell.Kind.IsValue) == 1 && (len(r.Cells) != columns || strings.HasSuffix(r.Cells[0], ":"))
}

// IsUnits reports whether r holds mostly units, or only dashes, above the numbers of the row below.
func (r Row) IsUnits(below Row) bool {
	units, dashes, others := 0, 0, 0
	for j, text := range r.Cells {
		if text == "" {
			continue
		}
		u, known := unit.Lookup(text)
		bracketed := strings.IndexAny(text, "([") == 0 && strings.LastIndexAny(text, ")]") == len(text)-1
		switch {
		case known && u.Kind == unit.Ratio:
			dashes++
		case r.Kinds[j] == cell.Numeric:
			return false
		case below.Kind(j) == cell.Word && below.IsData() && r.Comment == "":
		case bracketed || unit.Recognised(text):
			units++
		default:
			others++
		}
	}
	if units == 0 {
		return !slices.ContainsFunc(r.Cells, func(text string) bool { return text != "" && text != "-" })
	}
	return units+dashes > others
}

// tidy trims and classifies the cells, and reports whether the row holds more than blanks, rules and
// code fences.
func (r *Row) tidy() (filled, ruled bool) {
	for j, text := range r.Cells {
		text = strings.TrimSpace(strings.Trim(text, "\x00\u200b"))
		r.Cells[j] = text
		rule := len(text) >= 3 && strings.Trim(text, "-=_:+*~|─") == "" || strings.HasPrefix(text, "```")
		filled, ruled = filled || text != "" && !rule, ruled || rule
	}
	// A spreadsheet quotes a comment that holds the separator, or keeps it in the first cell.
	if filled && r.Comment == "" {
		if rest, mark := uncomment(r.Cells[0], ';'); mark != "" {
			r.Cells[0], r.Comment = strings.TrimSpace(rest), mark
		}
	}
	*r = r.With(r.Cells)
	return filled, ruled
}

// collector gathers the rows that are not empty, within the limits.
type collector struct {
	rows       []Row
	cells      int
	afterBlank bool
}

// add reports whether it kept the row.
func (c *collector) add(r Row) (bool, error) {
	if c.cells += len(r.Cells); c.cells > maxCells {
		return false, tooManyCells()
	}
	filled, ruled := r.tidy()
	if filled {
		r.AfterBlank = c.afterBlank
		c.rows = append(c.rows, r)
	}
	c.afterBlank = !filled && (c.afterBlank || !ruled)
	return filled, nil
}

// uncomment blanks the comment mark at the start of a line, if it has one.
func uncomment(line string, separator rune) (rest, mark string) {
	body := strings.TrimLeft(line, " ")
	if separator != '\t' {
		body = strings.TrimLeft(body, " \t")
	}
	marks := "#%!;"
	if separator == ';' {
		marks = "#%!"
	}
	if strings.HasPrefix(body, "//") {
		marks = "/"
	}
	rest = strings.TrimLeft(body, marks)
	if len(rest) == len(body) || cell.IsSpreadsheetError(body) {
		return line, ""
	}
	return strings.Repeat(" ", len(line)-len(rest)) + rest, body[:len(body)-len(rest)]
}

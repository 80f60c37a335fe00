package datafile

import (
	"bufio"
	"encoding/csv"
	"slices"
	"strings"
)

// row is one record of a file.
type row struct {
	number  int // as an editor or spreadsheet counts, from 1
	cells   []string
	comment bool   // cells then hold what follows the comment mark
	runaway int    // the column, from 1, of a quote that has swallowed later rows
	text    string // the line in a text file, where blanks and positions can matter
}

// dialect is one way of cutting lines into cells.
type dialect struct {
	separator rune                                         // ' ' for runs of blanks; 0 in a workbook
	headings  func(line string, known []*Quantity) []field // with blanks, how to cut the header
}

// dialects are tried in this order, and the first of the best is taken.
var dialects = []dialect{
	{separator: '\t'}, {separator: ';'}, {separator: ','}, {separator: '|'},
	{' ', spacedHeadings}, {' ', knownHeadings}, {' ', wordHeadings},
}

// readText takes the dialect in which the start of the file shows the best header.
func (t *Table) readText(data []byte) error {
	text, err := decode(data)
	if err != nil {
		return t.Errorf("%w", err)
	}
	if lines := strings.Count(text, "\n"); lines > maxRows {
		return t.Errorf("the file has %d rows; at most %d are allowed", lines, maxRows)
	}
	var best header
	for _, d := range dialects {
		// Too many cells here is for the chosen dialect to report.
		rows, _ := t.split(text[:min(len(text), headerBytes)], d.separator, headerRows)
		if h := findHeader(rows, d, t.request.Quantities); h.beats(best) {
			best = h
		}
	}
	if best.headings == nil {
		return t.noHeader(strings.TrimSpace(text) == "")
	}
	rows, err := t.split(text, best.separator, maxRows+1)
	if err != nil {
		return err
	}
	return t.fill(best, rows)
}

// split cuts text into at most limit rows, leaving out the empty ones.
func (t *Table) split(text string, separator rune, limit int) ([]row, error) {
	var rows []row
	buffer, cells := bufio.NewReader(nil), 0
	for number := 1; text != "" && len(rows) < limit; number++ {
		line, rest, _ := strings.Cut(text, "\n")
		r := row{number: number}
		line, r.comment = uncomment(line, separator)
		r.text = line
		switch {
		case separator == ' ':
			r.cells = texts(words(line))
		case strings.Count(line, string(separator)) >= maxCells/maxColumns:
			return rows, t.tooWide(r)
		case !strings.Contains(line, `"`):
			r.cells = strings.Split(line, string(separator))
		default:
			// A quoted cell may run over several lines. A stray quote spoils only its own.
			size := 0
			if !r.comment {
				r.cells, size = quotedRecord(buffer, text[:min(len(text), len(line)+4096)], separator, false)
			}
			if size == 0 {
				r.cells, _ = quotedRecord(buffer, line, separator, true)
			} else {
				number += strings.Count(strings.TrimSuffix(text[:size], "\n"), "\n")
				rest = text[size:]
				r.runaway = 1 + slices.IndexFunc(r.cells, func(cell string) bool { return holdsRows(cell, separator) })
			}
		}
		text = rest
		if cells += len(r.cells); cells > maxCells {
			return rows, t.tooManyCells()
		}
		if r.tidy() {
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// quotedRecord returns the first record of text and its size in bytes, which is 0 if it is malformed.
func quotedRecord(buffer *bufio.Reader, text string, separator rune, lazy bool) (cells []string, size int) {
	buffer.Reset(strings.NewReader(text))
	reader := csv.NewReader(buffer)
	reader.Comma, reader.LazyQuotes, reader.TrimLeadingSpace = separator, lazy, separator != '\t'
	cells, err := reader.Read()
	if err != nil {
		return nil, 0
	}
	return cells, int(reader.InputOffset())
}

// holdsRows reports whether the later lines of a quoted cell look like data, as they do between
// two ditto marks.
func holdsRows(cell string, separator rune) bool {
	return slices.ContainsFunc(strings.Split(cell, "\n")[1:], func(line string) bool {
		return numbers(strings.Split(line, string(separator))) >= 2
	})
}

// uncomment blanks the comment mark at the start of a line, if it has one.
func uncomment(line string, separator rune) (rest string, comment bool) {
	body := strings.TrimLeft(line, " ")
	if separator != '\t' {
		body = strings.TrimLeft(body, " \t")
	}
	marks := "#%!"
	if separator != ';' {
		marks += ";"
	}
	if strings.HasPrefix(body, "//") {
		marks = "/"
	}
	rest = strings.TrimLeft(body, marks)
	if len(rest) == len(body) || spreadsheetError.MatchString(body) {
		return line, false
	}
	return strings.Repeat(" ", len(line)-len(rest)) + rest, true
}

// tidy trims the cells, and reports whether the row holds more than blanks, rules and code fences.
func (r *row) tidy() bool {
	filled := false
	for j, cell := range r.cells {
		cell = strings.TrimSpace(strings.Trim(cell, "\x00\u200b"))
		r.cells[j] = cell
		rule := len(cell) >= 3 && strings.Trim(cell, "-=_:+*~|─") == ""
		filled = filled || cell != "" && !rule && !strings.HasPrefix(cell, "```")
	}
	// A spreadsheet quotes a comment that holds the separator, or keeps it in the first cell.
	if filled && !r.comment {
		if rest, comment := uncomment(r.cells[0], ';'); comment {
			r.cells[0], r.comment = strings.TrimSpace(rest), true
		}
	}
	return filled
}

// cell returns the text in column j, which is empty past the end of the row.
func (r row) cell(j int) string {
	if j < len(r.cells) {
		return r.cells[j]
	}
	return ""
}

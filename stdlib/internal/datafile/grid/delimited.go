package grid

import (
	"fmt"
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
)

func readText(text string) (Sheet, error) {
	if lines := strings.Count(text, "\n"); lines > maxRows {
		return Sheet{}, fmt.Errorf("the file has %d rows; at most %d are allowed", lines, maxRows)
	}
	var s Sheet
	if strings.HasPrefix(text, "/*") {
		if block, rest, closed := strings.Cut(text, "*/\n"); closed {
			s.Description, text = strings.Split(block, "\n"), rest
		}
	}
	s.Separator = separatorOf(text)
	var err error
	s.Rows, err = split(text, s.Separator, len(s.Description)+1, maxRows+1)
	return s, err
}

// split cuts text, which starts at the given line, into at most limit rows. A row that is too wide
// keeps one cell more than is allowed.
func split(text string, separator rune, number, limit int) ([]Row, error) {
	c := collector{rows: make([]Row, 0, min(limit, strings.Count(text, "\n")+1))}
	for ; text != "" && len(c.rows) < limit; number++ {
		line, rest, _ := strings.Cut(text, "\n")
		r := Row{Number: number}
		r.Line, r.Comment = uncomment(line, separator)
		switch {
		case separator == Blanks:
			r.Cells = texts(words(r.Line))
		case separator == '|' && strings.Contains(line, `\|`): // Markdown's escape
			r.Cells = strings.SplitN(strings.ReplaceAll(r.Line, `\|`, "\n"), "|", MaxColumns+1)
			for j, text := range r.Cells {
				r.Cells[j] = strings.ReplaceAll(text, "\n", "|")
			}
		case !strings.Contains(line, `"`):
			r.Cells = strings.SplitN(r.Line, string(separator), MaxColumns+1)
		case r.Comment != "":
			r.Cells, _ = record(r.Line, byte(separator))
		default:
			// A quoted cell may run over several lines, but not far.
			var size int
			r.Cells, size = record(text[:min(len(text), len(line)+4096)], byte(separator))
			r.Runaway = 1 + slices.IndexFunc(r.Cells, func(text string) bool { return holdsRows(text, separator, len(r.Cells)) })
			if r.Runaway > 0 && separator == '\t' { // no one types tabs within a cell, so the quote is plain text
				r.Runaway = 0
				r.Cells, size = record(line, '\t')
			}
			number += strings.Count(text[:size], "\n")
			_, rest, _ = strings.Cut(text[size:], "\n")
		}
		text = rest
		if _, err := c.add(r); err != nil {
			return c.rows, err
		}
	}
	if separator == Blanks {
		align(c.rows)
	}
	return c.rows, nil
}

// record returns the first record of text and its size, without the line end. Unlike encoding/csv it
// takes a stray quote as plain text, so that it spoils no other cell.
func record(text string, separator byte) (cells []string, size int) {
	ends := string([]byte{separator, '\n'})
	for {
		rest := text[size:]
		content, n := quoted(rest, ends)
		if n == 0 {
			if n = strings.IndexAny(rest, ends); n < 0 {
				n = len(rest)
			}
			content = rest[:n]
		}
		cells, size = append(cells, content), size+n
		if size == len(text) || text[size] == '\n' || len(cells) > MaxColumns {
			return cells, size
		}
		size++
	}
}

// quoted returns the cell that starts text and its size, which is 0 unless quotes enclose all of it.
func quoted(text, ends string) (content string, size int) {
	rest, opened := strings.CutPrefix(strings.TrimLeft(text, " "), `"`)
	for at := 0; opened; at += 2 {
		next := strings.IndexByte(rest[at:], '"')
		if next < 0 {
			break
		}
		if at += next; strings.HasPrefix(rest[at:], `""`) {
			continue
		}
		after := strings.TrimLeft(rest[at+1:], " ")
		if after != "" && strings.IndexByte(ends, after[0]) < 0 {
			break
		}
		return strings.ReplaceAll(rest[:at], `""`, `"`), len(text) - len(after)
	}
	return "", 0
}

// holdsRows reports whether the later lines of a quoted cell look like data, as they do between
// two ditto marks: one has two numbers, or the cell has a number and all the separators of a row of that width.
func holdsRows(text string, separator rune, width int) bool {
	numbers := func(line string) int {
		return len(slices.DeleteFunc(strings.Split(line, string(separator)), func(s string) bool { return !cell.IsNumber(s) }))
	}
	lines := strings.Split(text, "\n")
	return len(lines) > 1 && (slices.ContainsFunc(lines[1:], func(line string) bool { return numbers(line) >= 2 }) ||
		strings.Count(text, string(separator)) == (len(lines)-1)*(width-1) && numbers(strings.Join(lines, string(separator))) > 0)
}

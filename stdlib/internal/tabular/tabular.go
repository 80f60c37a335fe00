// Package tabular lays out a small table as aligned text and as HTML, and writes a [Sheet] of any
// size as CSV, xlsx, Markdown or LaTeX.
package tabular

import (
	"html"
	"math"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"groundwave/solver/quantity"
	"groundwave/stdlib/host"
)

// Ellipsis fills the cells of the row that stands for rows left out.
const Ellipsis = "…"

// Table is text in rows and columns. Any part may be empty, and rows may differ in length.
// A column whose cells all start with a number is aligned on the right.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string // lines under the table
}

// Display gives the table in both forms.
func (t Table) Display() host.Display {
	return host.Display{Text: t.Text(), HTML: t.HTML()}
}

// Text aligns the table for a fixed-width font. It has no final newline.
func (t Table) Text() string {
	rows := t.Rows
	if len(t.Header) > 0 {
		rows = append([][]string{t.Header}, rows...)
	}
	right := t.numericColumns()
	widths := make([]int, len(right))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], columns(printable(cell)))
		}
	}
	var lines []string
	if t.Title != "" {
		lines = append(lines, printable(t.Title))
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for j, cell := range row {
			cell = printable(cell)
			padding := strings.Repeat(" ", widths[j]-columns(cell))
			if cells[j] = cell + padding; right[j] {
				cells[j] = padding + cell
			}
		}
		lines = append(lines, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
	for _, note := range t.Notes {
		lines = append(lines, printable(note))
	}
	return strings.Join(lines, "\n")
}

// HTML writes the table with all of its text escaped.
func (t Table) HTML() string {
	right := t.numericColumns()
	var b strings.Builder
	writeRow := func(tag string, row []string) {
		b.WriteString("<tr>")
		for j, cell := range row {
			side := "left"
			if right[j] {
				side = "right"
			}
			b.WriteString("<" + tag + ` style="text-align:` + side + `">` + html.EscapeString(cell) + "</" + tag + ">")
		}
		b.WriteString("</tr>\n")
	}
	// The classes keep Jupyter from reading a user's dollar signs as LaTeX.
	b.WriteString(`<div class="tex2jax_ignore mathjax_ignore">` + "\n")
	if t.Title != "" {
		b.WriteString("<p><strong>" + html.EscapeString(t.Title) + "</strong></p>\n")
	}
	b.WriteString("<table>\n")
	if len(t.Header) > 0 {
		b.WriteString("<thead>")
		writeRow("th", t.Header)
		b.WriteString("</thead>\n")
	}
	b.WriteString("<tbody>\n")
	for _, row := range t.Rows {
		writeRow("td", row)
	}
	b.WriteString("</tbody>\n</table>\n")
	for _, note := range t.Notes {
		b.WriteString("<p>" + html.EscapeString(note) + "</p>\n")
	}
	b.WriteString("</div>")
	return b.String()
}

// numericColumns has an entry for every column.
func (t Table) numericColumns() []bool {
	n := len(t.Header)
	for _, row := range t.Rows {
		n = max(n, len(row))
	}
	numeric, worded := make([]bool, n), make([]bool, n)
	for _, row := range t.Rows {
		for j, cell := range row {
			switch cell = strings.TrimLeft(cell, "+-−.("); {
			case cell == "", cell == Ellipsis, cell == "NaN", cell == "Inf", cell == "∞":
			case cell[0] >= '0' && cell[0] <= '9':
				numeric[j] = true
			default:
				worded[j] = true
			}
		}
	}
	for j := range numeric {
		numeric[j] = numeric[j] && !worded[j]
	}
	return numeric
}

// printable blanks the control characters, which would break a row or drive the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, s)
}

// columns is the width of s on a terminal.
func columns(s string) (n int) {
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}

// Shorten makes rows 0 to n−1. Where n is above limit it makes only the first and the last
// limit/2, with a row of [Ellipsis] between them.
func Shorten(n, limit int, row func(i int) []string) [][]string {
	var rows [][]string
	for i := 0; i < n; i++ {
		cells := row(i)
		if n > limit && i == limit/2 {
			for j := range cells {
				cells[j] = Ellipsis
			}
			i = n - limit/2 - 1
		}
		rows = append(rows, cells)
	}
	return rows
}

// Number is [quantity.Number].
func Number(v float64, digits int) string { return quantity.Number(v, digits) }

// Complex writes z as "a + bi" or "a - bi", each part as [Number] does.
func Complex(z complex128, digits int) string { return Pair(z).Rounded(digits) }

func complexText(z complex128, number func(float64) string) string {
	sign := " + "
	if imag(z) < 0 {
		sign = " - "
	}
	return number(real(z)) + sign + number(math.Abs(imag(z))) + "i"
}

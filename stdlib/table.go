package stdlib

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// Table is rows of results under a header. Make one with [NewTable].
//
// Example:
//
//	var t *Table = NewTable("quantity", "value")
//	t.Add("εr", 80)
//	fmt.Println(t)
type Table struct {
	header []string
	rows   [][]tabular.Cell
}

// NewTable starts a table with the given column headers. Add rows to it, then Show or print it:
// it is aligned text in a terminal and HTML in a notebook.
//
// Example:
//
//	t := NewTable("distance (km)", "loss (dB)")
//	link := Link{Freq: 1 * MHz, Ground: Seawater}
//	for _, d := range []float64{10 * Km, 100 * Km} {
//		t.Add(d/Km, link.PathLoss(d))
//	}
//	Show(t)
func NewTable(headers ...string) *Table {
	if len(headers) == 0 {
		refuse("NewTable needs a header for each column")
	}
	return &Table{header: slices.Clone(headers)}
}

// Add appends a row with one cell for each column. Real and complex numbers are shown to six
// significant digits, and saved with all of them; for another format, pass the text from fmt.Sprintf.
//
// Example:
//
//	t := NewTable("ground", "Δ at 1 MHz")
//	t.Add(Seawater, Link{Freq: 1 * MHz, Ground: Seawater}.Delta())
//	Show(t)
func (t *Table) Add(cells ...any) {
	if len(cells) != len(t.header) {
		refuse("the row has %d cells, but the table has %d columns", len(cells), len(t.header))
	}
	row := make([]tabular.Cell, len(cells))
	for j, cell := range cells {
		row[j] = cellOf(cell)
	}
	t.rows = append(t.rows, row)
}

func cellOf(value any) tabular.Cell {
	switch v := value.(type) {
	case float64:
		return tabular.Real(v)
	case complex128:
		return tabular.Pair(v)
	case float32:
		return tabular.Real(must(strconv.ParseFloat(fmt.Sprint(v), 64))) // 0.1, not 0.10000000149
	case complex64:
		return tabular.Pair(must(strconv.ParseComplex(fmt.Sprint(v), 128)))
	case int, int8, int16, int32, int64, uint, uint8, uint16, uint32, uint64:
		return tabular.Whole(fmt.Sprint(v))
	}
	return tabular.Text(fmt.Sprint(value))
}

// Save writes the table to each path, with every digit, in the format of its extension: ".csv",
// ".xlsx", ".md" for Markdown or ".tex" for a LaTeX tabular. In CSV and xlsx a column of complex numbers
// becomes two, of their real and imaginary parts. A file is written whole or not at all.
//
// Example:
//
//	t := NewTable("distance (km)", "loss (dB)")
//	t.Add(100, Link{Freq: 1 * MHz, Ground: Seawater}.PathLoss(100*Km))
//	t.Save("loss.csv", "loss.tex")
func (t *Table) Save(path string, more ...string) {
	if t == nil || len(t.header) == 0 {
		refuse("the table is empty; make one with NewTable")
	}
	rows := t.rows
	sheet := tabular.Sheet{Header: t.header, Rows: len(rows), Cell: func(i, j int) tabular.Cell { return rows[i][j] }}
	save(append([]string{path}, more...), func(ctx context.Context, path string) file {
		f, known := sheetFile(ctx, path, func() tabular.Sheet { return sheet })
		if !known {
			refuse("cannot save %q: file extension is %q; it must be .csv, .xlsx, .md or .tex", path, filepath.Ext(path))
		}
		return f
	})
}

// shownDigits is the number of significant digits in a table.
const shownDigits = 6

func (t *Table) shown() tabular.Table {
	table := tabular.Table{Header: t.header, Rows: make([][]string, len(t.rows))}
	for i, row := range t.rows {
		for _, cell := range row {
			table.Rows[i] = append(table.Rows[i], cell.Rounded(shownDigits))
		}
	}
	return table
}

// String gives the table as aligned text.
func (t *Table) String() string { return t.shown().Text() }

// Display gives the table as text and HTML.
func (t *Table) Display() host.Display { return t.shown().Display() }

package stdlib

import (
	"fmt"
	"slices"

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
type Table struct{ cells tabular.Table }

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
	return &Table{tabular.Table{Header: slices.Clone(headers)}}
}

// Add appends a row with one cell for each column. Real and complex numbers get six significant
// digits; for another format, pass the text from fmt.Sprintf.
//
// Example:
//
//	t := NewTable("ground", "Δ at 1 MHz")
//	t.Add(Seawater, Link{Freq: 1 * MHz, Ground: Seawater}.Delta())
//	Show(t)
func (t *Table) Add(cells ...any) {
	if len(cells) != len(t.cells.Header) {
		refuse("the row has %d cells, but the table has %d columns", len(cells), len(t.cells.Header))
	}
	row := make([]string, len(cells))
	for j, cell := range cells {
		switch v := cell.(type) {
		case float64:
			row[j] = tabular.Number(v, shownDigits)
		case complex128:
			row[j] = tabular.Complex(v, shownDigits)
		default:
			row[j] = fmt.Sprint(v)
		}
	}
	t.cells.Rows = append(t.cells.Rows, row)
}

// shownDigits is the number of significant digits in a table.
const shownDigits = 6

// String gives the table as aligned text.
func (t *Table) String() string { return t.cells.Text() }

// Display gives the table as text and HTML.
func (t *Table) Display() host.Display { return t.cells.Display() }

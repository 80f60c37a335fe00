package datafile

import (
	"math"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
)

// Values returns the first n cells as numbers. A missing value is NaN, and so is a fill value such as
// −9999; each kind gets one warning.
func (c *Column) Values(n int) ([]float64, error) {
	values := make([]float64, n)
	var gaps []int
	isFill := c.Fills()
	for i := range values {
		var err error
		switch text := c.Text(i); {
		case c.table.rows[i].Kind(c.index) == cell.Numeric && isFill(i):
			if cell.Fill(text) < 0 {
				values[i] = math.NaN()
				c.Warnf(i, "%s is taken to mark a missing value, and is read as NaN", text)
				break
			}
			c.Warnf(i, "%s often marks a missing value, but is read as a number", text)
			fallthrough
		default:
			values[i], err = c.Number(i)
		case c.Missing(i):
			values[i], gaps = math.NaN(), append(gaps, i)
		case cell.IsInfinite(text):
			values[i] = math.Inf(1)
		case cell.IsInfinite(strings.TrimPrefix(text, "-")):
			values[i] = math.Inf(-1)
		}
		if err != nil {
			return nil, err
		}
	}
	if len(gaps) > 0 {
		c.Warnf(gaps[0], "a missing value is read as NaN (%d of the %d in this column are missing)", len(gaps), n)
	}
	return values, nil
}

// Fills returns a test for the cells such as −9999 that stand far from all the other numbers of the column.
func (c *Column) Fills() func(i int) bool {
	var low, high float64
	measured := false
	return func(i int) bool {
		fill := cell.Fill(c.Text(i))
		if fill == 0 {
			return false
		}
		if !measured {
			for k := range c.table.rows {
				if n, ok := cell.Scan(c.Text(k)); ok && cell.Fill(c.Text(k)) == 0 {
					v, _ := n.Value(c.marks) // 0 if it is in doubt
					low, high = min(low, v), max(high, v)
				}
			}
			measured = true
		}
		return fill < 2*low && (fill <= -999 || low == 0 || c.Quantity == Temperature) || fill > 2*high
	}
}

// Plain returns a cell as text, without the apostrophes that keep a spreadsheet from reading it as
// a number or a formula.
func (c *Column) Plain(i int) string {
	text := c.Text(i)
	if c.table.sheet.Separator == grid.Workbook || len(text) > 1 && text[0] == '\'' && strings.HasSuffix(text, "'") && text[1] != '\'' {
		return text
	}
	return strings.ReplaceAll(strings.TrimPrefix(text, "'"), ";'", ";")
}

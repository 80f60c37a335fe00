package datafile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"groundwave/stdlib/internal/unit"
)

// Column is one column of a table. Rows are counted from 0, among the data rows.
type Column struct {
	Heading string

	// Set on the columns that Find and Named return:
	Quantity *Quantity // nil if unknown
	Title    string    // the heading without its unit
	Unit     string    // the unit of the numbers that it gives

	table     *Table
	index     int
	group     string    // the label above it in a two-row header
	unitBelow string    // its cell in a row of units
	chosen    bool      // named by the user
	role      *Quantity // given to it by the user
	written   unit.Unit // zero unless the header gives a known unit
	marks     decimalMarks
	warned    []string // the formats of the warnings given
}

// withUnit returns a copy of c that reads numbers as q, in the unit that the header gives.
func (c Column) withUnit(q *Quantity, inHeading string) (*Column, error) {
	c.Quantity = q
	c.Title, _ = splitUnit(c.Heading)
	for _, text := range []string{inHeading, trimUnit(c.unitBelow)} {
		if text == "" {
			continue
		}
		u, known := unit.Lookup(text)
		if q != nil {
			var err error
			if u, err = unit.Find(text, q.Kind); err != nil {
				return nil, c.headerErrorf("as the %s, %w", q.Name, err)
			}
		} else if !known {
			c.Unit = text
			continue
		}
		if c.written.Symbol != "" && c.written != u {
			return nil, c.headerErrorf("the heading says %s, but the row below says %s", c.written.Symbol, u.Symbol)
		}
		c.written = u
	}
	if q != nil && q.Kind != unit.Ratio {
		c.Unit = unit.SI(q.Kind).Symbol
	} else if c.written.Kind != unit.Ratio {
		c.Unit = unit.SI(c.written.Kind).Symbol
	}
	c.marks = c.table.decimalMarks(c.index)
	return &c, nil
}

// decimalMarks takes its evidence from column j, or from the whole table if that shows none.
func (t *Table) decimalMarks(j int) decimalMarks {
	var marks decimalMarks
	for _, r := range t.rows {
		marks.observe(r.cell(j))
	}
	if marks != (decimalMarks{}) {
		return marks
	}
	if t.separator == ',' {
		return decimalMarks{point: true}
	}
	for _, r := range t.rows[:min(len(t.rows), 1000)] {
		for _, cell := range r.cells {
			marks.observe(cell)
		}
	}
	// Only semicolons suggest a country where 1.200 is twelve hundred.
	marks.point = marks.point || !marks.comma && t.separator != ';'
	return marks
}

// Text returns a cell as it is written.
func (c *Column) Text(i int) string { return c.table.rows[i].cell(c.index) }

// Missing reports whether a cell is empty, or holds a mark such as NaN, n/a or a dash.
func (c *Column) Missing(i int) bool { return isMissing(c.Text(i)) }

// Unbounded reports whether a cell stands for a half-space: it is missing, or says ∞, "substrate"
// or the like.
func (c *Column) Unbounded(i int) bool { return c.Missing(i) || isUnbounded(c.Text(i)) }

// Number returns a cell as a finite number in SI.
func (c *Column) Number(i int) (float64, error) { return c.read(i, c.Text(i)) }

// Interval reads a cell such as "0–10" as its two ends, and one such as ">4" as 4 and +Inf.
// For any other cell ok is false.
func (c *Column) Interval(i int) (low, high float64, ok bool, err error) {
	from, to, ok := cutInterval(c.Text(i))
	if !ok {
		return 0, 0, false, nil
	}
	high = math.Inf(1)
	if to != "" {
		if high, err = c.read(i, to); err != nil {
			return 0, 0, true, err
		}
		if end, _ := scanNumber(to); end.unit != "" && strings.TrimRight(from, "0123456789., ") == "" {
			from += end.unit // "0–10 cm"
		}
	}
	low, err = c.read(i, from)
	return low, high, true, err
}

func (c *Column) read(i int, text string) (float64, error) {
	n, ok := scanNumber(text)
	switch {
	case text == "":
		return 0, c.Errorf(i, "the cell is empty; it needs a number")
	case !ok:
		return 0, c.Errorf(i, "%q is not a number", brief(text))
	}
	v, err := n.value(c.marks)
	if err != nil {
		return 0, c.Errorf(i, "%q %w", brief(text), err)
	}
	u, err := c.unitOf(n)
	if err != nil {
		return 0, c.Errorf(i, "%q: %w", brief(text), err)
	}
	if v = u.ToSI(v); math.IsInf(v, 0) || math.IsNaN(v) {
		return 0, c.Errorf(i, "%q is not a finite number of %s", brief(text), unit.SI(u.Kind).Symbol)
	}
	return v, nil
}

// unitOf reconciles the unit in a cell with the one in the header.
func (c *Column) unitOf(n number) (unit.Unit, error) {
	stated := c.written.Symbol != ""
	if n.unit == "" {
		if stated {
			return c.written, nil
		}
		// A bare "sigma" is in S/m by the definition of the format.
		if c.Quantity != nil && c.Quantity.Kind != unit.Ratio && key(c.Heading) != "sigma" {
			c.warnOnce(c.table.header, `no unit is given, so %s is assumed; to say so, write "%s (%[1]s)"`, c.Unit, c.Heading)
		}
		return unit.SI(unit.Ratio), nil
	}
	u, _ := unit.Lookup(n.unit)
	switch {
	case stated && u != c.written:
		return u, fmt.Errorf("the header gives the unit as %s", c.written.Symbol)
	case c.Quantity != nil:
		return unit.Find(n.unit, c.Quantity.Kind)
	case c.Unit != "" && c.Unit != unit.SI(u.Kind).Symbol:
		return u, fmt.Errorf("the column is in %s", c.Unit)
	}
	c.Unit = unit.SI(u.Kind).Symbol
	return u, nil
}

// Errorf returns an error about a cell, with its file, row and column.
func (c *Column) Errorf(i int, format string, args ...any) error {
	return c.errorAt(c.table.rows[i], fmt.Errorf(format, args...))
}

// Warnf gives a warning about a cell, unless an earlier cell of the column had the same one.
func (c *Column) Warnf(i int, format string, args ...any) {
	c.warnOnce(c.table.rows[i], format, args...)
}

func (c *Column) warnOnce(r row, format string, args ...any) {
	if !slices.Contains(c.warned, format) {
		c.warned = append(c.warned, format)
		c.table.request.Warn(c.errorAt(r, fmt.Errorf(format, args...)).Error())
	}
}

// WarnUnused says that the columns that hold q, if any, play no part in the result.
func (t *Table) WarnUnused(q *Quantity, why string) {
	if columns, best, _ := t.matches(q); best >= byName {
		columns[0].warnOnce(t.header, "the %s is not used: %s", q.Name, why)
	}
}

func (c *Column) headerErrorf(format string, args ...any) error {
	return c.errorAt(c.table.header, fmt.Errorf(format, args...))
}

func (c *Column) errorAt(r row, cause error) error {
	return fmt.Errorf("%s, row %d, column %d (%q): %w", c.table.place, r.number, c.index+1, brief(c.fullName()), cause)
}

func (c *Column) fullName() string { return strings.TrimSpace(c.group + " " + c.Heading) }

// Chosen reports whether the user named this column.
func (c *Column) Chosen() bool { return c.chosen || c.role != nil }

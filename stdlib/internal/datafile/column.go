package datafile

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
	"groundwave/stdlib/internal/datafile/header"
	"groundwave/stdlib/internal/unit"
)

// Column is one column of a table. Rows are counted from 0, among the data rows.
type Column struct {
	Heading string

	// Set on the columns that Find and Named return:
	Quantity *Quantity // nil if unknown
	Unit     string    // the unit of the numbers that it gives
	Written  unit.Unit // zero unless the header or a choice gives a known unit

	table   *Table
	index   int
	heading header.Heading
	isEdge  bool // of the band of the curve before it
	linear  bool // a field strength stays in V/m

	// From the user's choices:
	chosen           bool
	role             *Quantity
	alias, givenUnit string

	marks    cell.Marks
	unmarked bool     // none of its own numbers shows which mark is the decimal one
	hundreds bool     // it has a whole number of three digits, which thousands would follow
	warned   []string // the formats of the warnings given
}

// as returns a copy of c that reads numbers as q, in the unit that the header or a choice gives.
func (c Column) as(q *Quantity, inHeading string) (*Column, error) {
	c.Quantity, c.linear = q, q == nil && c.isError()
	source := ""
	for i, text := range []string{c.givenUnit, inHeading, c.heading.UnitBelow} {
		u, known := unit.Lookup(text)
		var err error
		if q != nil {
			u, err = unit.Find(text, q.Kind)
			known = err == nil
		}
		from := [...]string{"the choice", "the heading", "the row below"}[i]
		switch {
		case text == "", !known && source != "" && (c.givenUnit != "" || !unit.Recognised(text) && q == nil):
		case err != nil && i == 1 && q.hasUnit(c.heading.UnitBelow) && !strings.ContainsAny(text, "0123456789"): // "thickness (drilled)" over "cm"
		case err != nil && i > 0 && q.Kind != unit.Ratio:
			return nil, c.headerErrorf("as the %s, %w; if it is one of those, say so with a choice such as \"%[1]s (%[3]s)=%d\"", q.Name, err, unit.SI(q.Kind).Symbol, c.index+1)
		case err != nil:
			return nil, c.headerErrorf("as the %s, %w", q.Name, err)
		case !known:
			c.Unit = text
		case source != "" && c.Written != u:
			return nil, c.headerErrorf("%s says %s, but %s says %s", source, c.Written.Symbol, from, u.Symbol)
		default:
			c.Written, source = u, from
		}
	}
	if q != nil && q.Kind != unit.Ratio {
		c.Unit = unit.SI(q.Kind).Symbol
	} else if c.Written.Kind != unit.Ratio {
		c.Unit = c.unitGiven(c.Written)
	}
	c.weighMarks()
	return &c, nil
}

// AsError returns a copy of c that reads the errors of another column. A field strength stays linear,
// in V/m, and a number with no unit has that of the other column.
func (c Column) AsError(of *Column) *Column {
	c.Quantity, c.linear = nil, true
	if c.Written.Symbol == "" && (c.Unit == "" || c.Unit == "±") {
		c.Written, c.Unit = of.Written, of.Unit
	}
	if c.Written.Kind != unit.Ratio {
		c.Unit = c.unitGiven(c.Written)
	}
	return &c
}

// unitGiven names the unit in which numbers that are written in u come out.
func (c *Column) unitGiven(u unit.Unit) string {
	switch {
	case c.linear && u.Linear() != u:
		return "V/m"
	case c.linear && u.Kind == unit.FieldStrength:
		return "dB"
	}
	return unit.SI(u.Kind).Symbol
}

// weighMarks takes its evidence of the decimal mark from the column, or from the whole table if that shows none.
func (c *Column) weighMarks() {
	t := c.table
	for _, r := range t.found.Rows {
		text := r.Cell(c.index)
		c.marks.Observe(text)
		c.hundreds = c.hundreds || len(text) == 3 && strings.Trim(text, "0123456789") == ""
	}
	switch c.unmarked = c.marks == (cell.Marks{}); {
	case !c.unmarked:
	case t.sheet.Separator == ',':
		c.marks.Point = true
	default: // only semicolons suggest a country where 1.200 is twelve hundred
		all := t.allMarks()
		c.marks = cell.Marks{Point: all.Point || !all.Comma && t.sheet.Separator != ';', Comma: all.Comma}
	}
}

func (t *Table) allMarks() cell.Marks {
	if t.marks == nil {
		t.marks = new(cell.Marks)
		for _, r := range t.found.Rows[:min(len(t.found.Rows), 1000)] {
			for _, text := range r.Cells {
				t.marks.Observe(text)
			}
		}
		t.marks.Grouped = false
	}
	return *t.marks
}

// Index is the column's place in the file, from 0.
func (c *Column) Index() int { return c.index }

// Title is the heading without its unit and remark.
func (c *Column) Title() string { return cmp.Or(c.alias, c.heading.Name) }

// Says reports whether the heading has one of the words, which are in lower case with bars between them.
func (c *Column) Says(words string) bool { return hasWord(header.Words(c.fullName()), words) }

// IsNumeric reports whether the column starts with numbers.
func (c *Column) IsNumeric() bool { return c.table.found.IsNumeric(c.index) }

// IsEmpty reports whether all the column's cells are missing.
func (c *Column) IsEmpty() bool {
	for i := range c.table.rows {
		if !c.Missing(i) {
			return false
		}
	}
	return true
}

// Chosen reports whether the user named this column.
func (c *Column) Chosen() bool { return c.chosen || c.role != nil }

// Text returns a cell as it is written.
func (c *Column) Text(i int) string { return c.table.rows[i].Cell(c.index) }

// Missing reports whether a cell is empty, holds a mark such as NaN, n/a or a dash, is flagged as not valid, or holds
// the number that the notes above the header give for a missing value.
func (c *Column) Missing(i int) bool {
	flag, _ := cell.CutFlag(c.Text(i))
	return flag == cell.Invalid || cell.IsMissing(c.Text(i)) || c.table.fill != 0 && cell.Plain(c.Text(i)) == c.table.fill
}

// Unbounded reports whether a cell stands for a half-space: it is missing, or says ∞, "substrate"
// or the like.
func (c *Column) Unbounded(i int) bool {
	return cell.IsMissing(c.Text(i)) || cell.IsUnbounded(c.Text(i))
}

// Number returns a cell as a finite number in SI.
func (c *Column) Number(i int) (float64, error) {
	r := c.table.rows[i]
	switch r.Kind(c.index) {
	case cell.Unsaved:
		return 0, c.Errorf(i, "the formula in cell %s has no saved result; open the workbook in a spreadsheet and save it", r.CellName(c.index))
	case cell.Date:
		return 0, c.Errorf(i, "%q is not a number: cell %s is formatted as a date; type the number again in a cell of another format", c.Text(i), r.CellName(c.index))
	}
	flag, number := cell.CutFlag(c.Text(i))
	if flag == 0 || flag == cell.Invalid || !c.table.IsArchive() && flag != '?' && flag != '*' {
		return c.read(i, c.Text(i))
	}
	c.Warnf(i, "%q is used as %s, though its flag marks it as "+flag.String()+"; so is any other with that flag", c.Text(i), number)
	return c.read(i, number)
}

// Interval reads a cell such as "0–10" as its two ends, and one such as ">4" as 4 and +Inf.
// For any other cell ok is false.
func (c *Column) Interval(i int) (low, high float64, ok bool, err error) {
	from, to, ok := cell.CutInterval(c.Text(i))
	if !ok || c.table.rows[i].Kind(c.index) != cell.StandIn {
		return 0, 0, false, nil
	}
	high = math.Inf(1)
	if to != "" {
		if high, err = c.read(i, to); err != nil {
			return 0, 0, true, err
		}
		if end, _ := cell.Scan(to); end.Unit != "" && strings.TrimRight(from, "0123456789., ") == "" {
			from += end.Unit // "0–10 cm"
		}
	}
	low, err = c.read(i, from)
	return low, high, true, err
}

func (c *Column) read(i int, text string) (float64, error) {
	n, ok := cell.Scan(text)
	switch {
	case text == "":
		return 0, c.Errorf(i, "the cell is empty; it needs a number")
	case !ok:
		return 0, c.Errorf(i, "%q is not a number", header.Brief(text))
	}
	marks := c.marks
	if c.table.sheet.Separator == grid.Workbook && !strings.Contains(text, ",") && !marks.Point {
		marks = cell.Marks{Point: true} // a stored number has a point in any locale
	}
	v, err := n.Value(marks)
	if all := c.table.allMarks; err != nil && c.unmarked && (all().Point != all().Comma || !all().Comma && c.hundreds && strings.Contains(text, ",")) {
		if v, err = n.Value(cell.Marks{Point: !all().Comma, Comma: all().Comma, Grouped: true}); err == nil {
			c.Warnf(i, "%q is read as %g, since no other number has that decimal mark", text, v)
		}
	}
	if err != nil {
		return 0, c.Errorf(i, "%q %w", header.Brief(text), err)
	}
	u, err := c.unitOf(n)
	if err != nil {
		return 0, c.Errorf(i, "%q: %w", header.Brief(text), err)
	}
	if c.linear {
		u = u.Linear()
	}
	if v = u.ToSI(v); math.IsInf(v, 0) || math.IsNaN(v) {
		return 0, c.Errorf(i, "%q is not a finite number of %s", header.Brief(text), c.Unit)
	}
	return v, nil
}

// unitOf reconciles the unit in a cell with the one in the header.
func (c *Column) unitOf(n cell.Number) (unit.Unit, error) {
	stated, q := c.Written.Symbol != "", c.Quantity
	if n.Unit == "" {
		if stated {
			return c.Written, nil
		}
		// A bare "sigma" is in S/m by the definition of the format.
		if q != nil && q.Kind != unit.Ratio && !q.Kind.IsCustomary() && (q != Conductivity || key(c.heading.Name) != "sigma") {
			c.warnOnce(c.table.found.Names, `no unit is given, so %s is assumed; to say so, write "%s (%[1]s)", or add the choice "%[3]s (%[1]s)=%[2]s"`,
				c.Unit, c.Heading, q.Name)
		}
		return unit.SI(unit.Ratio), nil
	}
	u, _ := unit.Lookup(n.Unit)
	switch {
	case stated && u != c.Written:
		return u, fmt.Errorf("the header gives the unit as %s", c.Written.Symbol)
	case q != nil:
		return unit.Find(n.Unit, q.Kind)
	case c.Unit != "" && c.Unit != c.unitGiven(u):
		return u, fmt.Errorf("the column is in %s", c.Unit)
	}
	c.Unit = c.unitGiven(u)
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

// WarnHeadingf gives a warning about the whole column.
func (c *Column) WarnHeadingf(format string, args ...any) {
	c.warnOnce(c.table.found.Names, format, args...)
}

func (c *Column) warnOnce(r grid.Row, format string, args ...any) {
	if !slices.Contains(c.warned, format) {
		c.warned = append(slices.Clip(c.warned), format)
		c.table.request.Warn(c.errorAt(r, fmt.Errorf(format, args...)).Error())
	}
}

func (c *Column) headerErrorf(format string, args ...any) error {
	return c.errorAt(c.table.found.Names, fmt.Errorf(format, args...))
}

func (c *Column) errorAt(r grid.Row, cause error) error {
	return fmt.Errorf("%s, row %d, column %d (%q): %w", c.table.place, r.Number, c.index+1, header.Brief(c.fullName()), cause)
}

// fullName is the heading with the label above it.
func (c *Column) fullName() string {
	groups := c.heading.Groups
	return strings.TrimSpace(strings.Join(groups[max(0, len(groups)-1):], "") + " " + c.Heading)
}

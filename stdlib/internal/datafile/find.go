package datafile

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/datafile/header"
	"groundwave/stdlib/internal/unit"
)

func sameName(a, b string) bool { return key(a) != "" && key(a) == key(b) }

// called returns the columns that answer best to a name: by their whole heading, or else by a part of it.
func (t *Table) called(name string) []*Column {
	k := key(name)
	is := func(texts ...string) bool { return k != "" && key(strings.Join(texts, "")) == k }
	for _, test := range []func(*Column, header.Heading) bool{
		func(c *Column, h header.Heading) bool { return name != "" && (h.Text == name || c.alias == name) },
		func(c *Column, h header.Heading) bool { return h.Remark == "" && h.Name == name && name != "" },
		func(c *Column, h header.Heading) bool { return is(h.Text) || is(c.fullName()) || is(c.alias) },
		func(_ *Column, h header.Heading) bool { return h.Name == name && name != "" },
		func(_ *Column, h header.Heading) bool {
			return is(h.Name, h.Remark) || is(h.Name, h.Unit) || is(h.Name, h.Remark, h.UnitBelow)
		},
		func(_ *Column, h header.Heading) bool { return is(h.Name) },
		func(_ *Column, h header.Heading) bool {
			return slices.ContainsFunc(h.Wholes, func(l header.Label) bool { return is(l.Name) || is(l.Name, l.Unit) })
		},
	} {
		if columns := t.where(func(c *Column) bool { return test(c, c.heading) }); columns != nil {
			return columns
		}
	}
	return nil
}

func (t *Table) where(test func(*Column) bool) (columns []*Column) {
	for _, c := range t.Columns {
		if test(c) {
			columns = append(columns, c)
		}
	}
	return columns
}

// holdsAny reports whether the column's heading surely names one of the quantities.
func (c *Column) holdsAny(quantities []*Quantity) bool {
	return slices.ContainsFunc(quantities, func(q *Quantity) bool {
		f := q.match(c.heading).fit
		return f > runsOn || f == runsOn && (q == Thickness || q.Kind != unit.Length)
	})
}

// matches returns the columns that fit q best, with the match of the first.
func (t *Table) matches(q *Quantity) (columns []*Column, best match) {
	if slices.Contains(t.unused, q) {
		return nil, best
	}
	for _, c := range t.Columns {
		m := q.match(c.heading)
		switch {
		case c.role == q:
			if m.fit <= wrongUnit {
				m.unit = c.heading.Unit
			}
			m.fit = assigned
		case c.role != nil, c.isEdge:
			m.fit = noFit
		case c.chosen && m.fit > wrongUnit:
			m.fit = chosen
		}
		if m.fit > best.fit {
			columns, best = nil, m
		}
		if m.fit == best.fit && m.fit != noFit {
			columns = append(columns, c)
		}
	}
	return columns, best
}

// Has reports whether a column holds q, beyond doubt.
func (t *Table) Has(q *Quantity) bool {
	_, best := t.matches(q)
	return best.fit >= runsOn
}

// Mentions reports whether [Table.Find] would find a column for q, or fault its unit.
func (t *Table) Mentions(q *Quantity) bool {
	_, best := t.matches(q)
	return best.fit != noFit
}

// Names reports whether a column holds q and its heading says nothing else.
func (t *Table) Names(q *Quantity) bool {
	_, best := t.matches(q)
	return best.fit > runsOn
}

// Chose reports whether the user named a column for q.
func (t *Table) Chose(q *Quantity) bool {
	_, best := t.matches(q)
	return best.fit >= chosen
}

// First returns the first of the alternatives that the table holds, taking one that the user chose
// before the others, and one that is named in full before an initial. If the table holds none, it
// returns the first.
func (t *Table) First(alternatives ...*Quantity) *Quantity {
	first, best := alternatives[0], wrongUnit
	for _, q := range alternatives {
		if _, m := t.matches(q); m.fit > best && !(best == remarked && m.fit == byName) {
			first, best = q, m.fit
		}
	}
	return first
}

// Find returns the one column that holds q, ready to give numbers in SI.
func (t *Table) Find(q *Quantity) (*Column, error) {
	columns, best := t.matches(q)
	switch {
	case best.fit == noFit:
		return nil, t.rowErrorf(t.found.Names, "no column holds the %s; the columns are %s. Call one %s, or add %q as the last argument",
			q.Name, t.found.List(), q.usual, q.Name+"=ITS HEADING")
	case best.fit > wrongUnit && len(columns) > 1:
		return nil, t.ambiguous(q, columns)
	}
	c, err := columns[0].as(q, best.unit)
	if err == nil && best.fit == doubtful {
		c.warnOnce(t.found.Names, "this column is taken as the %s; add %q as the last argument to confirm it", q.Name, q.Name+"="+strconv.Itoa(c.index+1))
	}
	return c, err
}

// All returns every column that could hold q, even in doubt, ready to give numbers in SI.
func (t *Table) All(q *Quantity) (all []*Column) {
	if slices.Contains(t.unused, q) {
		return nil
	}
	for _, c := range t.Columns {
		if m := q.match(c.heading); m.fit > wrongUnit && c.role == nil {
			if ready, err := c.as(q, m.unit); err == nil {
				all = append(all, ready)
			}
		}
	}
	return all
}

// Keeping returns a view of the table with only the columns that pass a test.
func (t *Table) Keeping(test func(*Column) bool) *Table {
	view := *t
	view.Columns = t.where(test)
	return &view
}

func (t *Table) ambiguous(q *Quantity, columns []*Column) error {
	first, second := columns[0], columns[1]
	choice := fmt.Sprintf("%s=%d", q.Name, first.index+1)
	if a, b := first.heading.Groups, second.heading.Groups; len(a) > 0 && !slices.Contains(b, a[len(a)-1]) {
		choice = a[len(a)-1]
	} else if !sameName(first.Heading, second.Heading) {
		choice = first.Heading
	}
	return t.rowErrorf(t.found.Names, "columns %s could each be the %s; choose one by adding, for example, %q as the last argument",
		listColumns(columns), q.Name, choice)
}

func listColumns(columns []*Column) string {
	var list []string
	for _, c := range columns[:min(len(columns), listed)] {
		list = append(list, fmt.Sprintf("%d (%q)", c.index+1, header.Brief(c.fullName())))
	}
	return strings.Join(list, ", ")
}

// Named returns the column with the given heading, which may leave out its unit and remark, or else the
// one that holds the quantity of that name. It is ready to give numbers, in SI if its unit is known.
func (t *Table) Named(name string) (*Column, error) {
	columns, q := t.candidates(name)
	return t.one(columns, q, name)
}

// HasNamed reports whether any column answers to a name.
func (t *Table) HasNamed(name string) bool {
	columns, _ := t.candidates(name)
	return len(columns) > 0
}

// candidates returns the columns that a name could mean, and the quantity if they were found as that.
func (t *Table) candidates(name string) ([]*Column, *Quantity) {
	q := t.quantityNamed(name)
	if columns := t.called(name); columns != nil && (q == nil || !t.Chose(q) || slices.ContainsFunc(columns, (*Column).Chosen)) {
		if q == nil || len(columns) == 1 {
			return columns, nil
		}
		if best, _ := t.Keeping(func(c *Column) bool { return slices.Contains(columns, c) }).matches(q); best != nil {
			return best, nil
		}
		return columns, nil
	}
	if q != nil && t.Mentions(q) && header.Parse(name).Unit == "" || q != nil && t.Names(q) {
		columns, _ := t.matches(q)
		return columns, q
	}
	if j, err := strconv.Atoi(name); err == nil && j >= 1 && j <= len(t.Columns) && t.labelled(name) == nil {
		return t.Columns[j-1 : j], nil
	}
	if columns := t.labelled(name); columns != nil || !hasWord([]string{name}, "error|uncertainty|deviation") {
		return columns, nil
	}
	return t.where(func(c *Column) bool {
		return c.Heading != "" && c.IsNumeric() && c.isError() && !c.holdsAny(t.request.Quantities)
	}), nil
}

func (t *Table) one(columns []*Column, q *Quantity, name string) (c *Column, err error) {
	switch {
	case len(columns) == 0:
		return nil, t.rowErrorf(t.found.Names, "no column is called %q; the columns are %s", name, t.found.List())
	case len(columns) > 1:
		return nil, t.rowErrorf(t.found.Names, "columns %s could each be %q; give the full heading, or the column's number, as in \"%d\"",
			listColumns(columns), name, columns[0].index+1)
	case q == nil || q.Kind.IsCustomary():
		c, err = columns[0].identified(columns[0].Heading == name && columns[0].heading.Unit != "")
	default:
		c, err = t.Keeping(func(c *Column) bool { return c == columns[0] }).Find(q)
	}
	if err != nil {
		return nil, err
	}
	for _, loss := range []*Quantity{PathLoss, BasicLoss} {
		if c.Quantity == Loss && loss.match(c.heading).fit >= doubtful {
			c.Quantity = loss
		}
	}
	if c.Quantity == Loss && c.Says("basic|lb|btl") {
		c.Quantity = BasicLoss
	}
	if c.Quantity == BasicLoss && t.quantityNamed(name) == Loss {
		c.warnOnce(t.found.Names, "%q finds a basic transmission loss, which is 6.02 dB more than the path loss; "+
			"give it to Invert as BasicLoss, not PathLoss, and ask for \"basic loss\" to confirm it", name)
	}
	c.questionDecibels()
	return c, nil
}

// identified gives a column the unit of its quantity, or any unit if the quantity is unknown. A known
// name with an unknown unit, such as "distance (yd)", must not pass for SI: it is refused, unless the
// user has spelt out the unit.
func (c *Column) identified(unitSpelt bool) (*Column, error) {
	h := c.heading
	if c.role != nil && !c.role.Kind.IsCustomary() {
		return c.as(c.role, h.Unit)
	}
	if hasWord([]string{c.alias}, errorWords) {
		return c.as(nil, h.Unit)
	}
	for _, q := range c.table.request.Quantities {
		m := q.match(h)
		_, known := unit.Lookup(m.unit)
		switch {
		case m.fit > byInitial, m.fit == byInitial && cmp.Or(m.unit, h.UnitBelow) != "",
			m.fit == runsOn && (q.Kind == unit.Level || q.Kind == unit.FieldStrength || h.Unit == ""):
			return c.as(q, m.unit)
		case m.fit == wrongUnit && !known && m.unit == h.Unit && q.Kind != unit.Level && q.fitOf(key(h.Name)) == byName:
			if !unitSpelt {
				return c.as(q, m.unit)
			}
			c.warnOnce(c.table.found.Names, "the unit %q is not known, so the numbers are given as they are written", m.unit)
		}
	}
	return c.as(nil, h.Unit)
}

// WarnUnused says that the columns that hold q, if any, play no part in the result.
func (t *Table) WarnUnused(q *Quantity, why string) {
	if columns, best := t.matches(q); best.fit >= remarked {
		columns[0].warnOnce(t.found.Names, "the %s is not used: %s", q.Name, why)
	}
}

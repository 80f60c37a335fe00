package datafile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/unit"
)

// applyChoices marks the columns that the user named, and refuses a choice that names nothing.
func (t *Table) applyChoices() error {
	for _, choice := range t.request.Choices {
		var role *Quantity
		if name, heading, ok := strings.Cut(choice, "="); ok {
			if role = t.quantityNamed(name); role != nil {
				choice = heading
			}
		}
		found := false
		for j, c := range t.Columns {
			if role != nil && c.isCalled(choice) || role != nil && strings.TrimSpace(choice) == strconv.Itoa(j+1) {
				c.role, found = role, true
			} else if role == nil && (c.isCalled(choice) || c.group != "" && key(c.group) == key(choice)) {
				c.chosen, found = true, true
			}
		}
		if !found {
			sheets := ""
			if t.sheets != nil {
				sheets = ", and the sheets " + quoted(t.sheets)
			}
			return t.Errorf("no sheet, column or group of columns is called %q; the columns are %s%s", choice, t.headings(), sheets)
		}
	}
	return nil
}

func (t *Table) quantityNamed(name string) *Quantity {
	for _, q := range t.request.Quantities {
		if f, _ := q.match(name); f == byName || key(name) == key(q.Name) {
			return q
		}
	}
	return nil
}

func (c *Column) isCalled(name string) bool {
	return key(name) != "" && (key(name) == key(c.Heading) || c.group != "" && key(name) == key(c.group+c.Heading))
}

// matches returns the columns that fit q best, with the unit in the heading of the first.
func (t *Table) matches(q *Quantity) (columns []*Column, best fit, unitText string) {
	const chosen, assigned = byName + 1, byName + 2
	for _, c := range t.Columns {
		f, text := q.match(c.Heading)
		switch {
		case c.role == q:
			if f <= wrongUnit {
				_, text = splitUnit(c.Heading)
			}
			f = assigned
		case c.role != nil:
			f = noFit
		case c.chosen && f > wrongUnit:
			f = chosen
		}
		if f > best {
			columns, best, unitText = nil, f, text
		}
		if f == best && f != noFit {
			columns = append(columns, c)
		}
	}
	return columns, best, unitText
}

// Has reports whether a column holds q.
func (t *Table) Has(q *Quantity) bool {
	_, best, _ := t.matches(q)
	return best > wrongUnit
}

// First returns the first of the alternatives that the table holds, taking one that the user chose
// before the others, and one that is named in full before an initial. If the table holds none, it
// returns the first.
func (t *Table) First(alternatives ...*Quantity) *Quantity {
	first, best := alternatives[0], wrongUnit
	for _, q := range alternatives {
		if _, f, _ := t.matches(q); f > best {
			first, best = q, f
		}
	}
	return first
}

// Find returns the one column that holds q, ready to give numbers in SI.
func (t *Table) Find(q *Quantity) (*Column, error) {
	columns, best, unitText := t.matches(q)
	switch {
	case best == noFit:
		return nil, t.rowErrorf(t.header, "no column holds the %s; the columns are %s. Call one %s, or add %q as the last argument",
			q.Name, t.headings(), q.usual, q.Name+"=ITS HEADING")
	case best > wrongUnit && len(columns) > 1:
		return nil, t.ambiguous(q, columns)
	}
	return columns[0].withUnit(q, unitText)
}

func (t *Table) ambiguous(q *Quantity, columns []*Column) error {
	var list []string
	for _, c := range columns[:min(len(columns), 10)] {
		list = append(list, fmt.Sprintf("%d (%q)", c.index+1, c.fullName()))
	}
	first, second := columns[0], columns[1]
	choice := fmt.Sprintf("%s=%d", q.Name, first.index+1)
	if first.group != second.group {
		choice = first.group
	} else if key(first.Heading) != key(second.Heading) {
		choice = first.Heading
	}
	return t.rowErrorf(t.header, "columns %s could each be the %s; choose one by adding, for example, %q as the last argument",
		strings.Join(list, ", "), q.Name, choice)
}

// Named returns the column with the given heading, which may leave out its unit, or else the one
// that holds the quantity of that name. It is ready to give numbers, in SI if its unit is known.
func (t *Table) Named(name string) (*Column, error) {
	exact := func(c *Column) bool { return c.Heading == name }
	called := func(c *Column) bool { return c.isCalled(name) }
	bare := func(c *Column) bool {
		title, _ := splitUnit(c.Heading)
		return key(name) != "" && key(title) == key(name)
	}
	for _, test := range []func(*Column) bool{exact, called, bare} {
		switch columns := slices.DeleteFunc(slices.Clone(t.Columns), func(c *Column) bool { return !test(c) }); len(columns) {
		case 0:
		case 1:
			return columns[0].identified()
		default:
			return nil, t.rowErrorf(t.header, "columns %d (%q) and %d (%q) are both called %q; give the full heading, or rename one",
				columns[0].index+1, columns[0].fullName(), columns[1].index+1, columns[1].fullName(), name)
		}
	}
	if q := t.quantityNamed(name); q != nil {
		if _, best, _ := t.matches(q); best != noFit {
			c, err := t.Find(q)
			if err != nil || q != Loss {
				return c, err
			}
			return t.Columns[c.index].identified() // its heading may say which loss
		}
	}
	return nil, t.rowErrorf(t.header, "no column is called %q; the columns are %s", name, t.headings())
}

// identified gives a column the unit of its quantity, or any unit if the quantity is unknown.
func (c *Column) identified() (*Column, error) {
	_, written := splitUnit(c.Heading)
	if c.role != nil {
		return c.withUnit(c.role, written)
	}
	_, known := unit.Lookup(written)
	for _, q := range c.table.request.Quantities {
		f, unitText := q.match(c.Heading)
		// A known name with an unknown unit, such as "distance (mi)", must not pass for SI.
		if f == byName || f == byInitial && unitText != "" || f == wrongUnit && unitText == written && !known {
			return c.withUnit(q, unitText)
		}
	}
	return c.withUnit(nil, written)
}

var lastBracket = regexp.MustCompile(`^(.*?\S)\s*[(\[]([^()\[\]]*(\([^()]*\))?)[)\]]$`)

// splitUnit takes the unit from the heading of an unknown quantity: what stands in brackets at
// its end, or a last word that is a unit by itself, as km is in "height_km" but not in "dB/km".
func splitUnit(heading string) (title, unitText string) {
	if parts := lastBracket.FindStringSubmatch(heading); parts != nil {
		return parts[1], parts[2]
	}
	for _, cut := range wordEnds(heading) {
		title, unitText = heading[:cut], trimUnit(heading[cut:])
		if u, ok := unit.Lookup(unitText); ok && u.Kind != unit.Ratio && key(unitText) != "in" {
			words := strings.FieldsFunc(title, func(r rune) bool { return !inWord(r) })
			before := words[len(words)-1]
			if _, compound := unit.Lookup(before); compound && len(words) > 1 || key(before) == "per" {
				break
			}
			return title, unitText
		}
	}
	return heading, ""
}

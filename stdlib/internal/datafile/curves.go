package datafile

import (
	"slices"
	"strings"
)

// A saved figure has a column of x before each run of curves that share it. A curve's heading is
// "Quantity, label (unit)", and those of its band end in ", low" and ", high".

func (t *Table) findBands() {
	for j := 0; j+2 < len(t.Columns); j++ {
		y, low, high := t.Columns[j], t.Columns[j+1], t.Columns[j+2]
		isEdge := func(c *Column, edge string) bool {
			name := strings.TrimSuffix(y.Heading, " ("+y.heading.Unit+")")
			return c.Heading == name+", "+edge+y.Heading[len(name):] || c.Heading == y.Heading+", "+edge
		}
		if isEdge(low, "low") && isEdge(high, "high") {
			low.isEdge, high.isEdge = true, true
		}
	}
}

// label returns what a heading says after the name of its quantity and a comma.
func (c *Column) label() string {
	_, label, _ := strings.Cut(strings.TrimSuffix(c.Heading, " ("+c.heading.Unit+")"), ", ")
	if label == c.heading.Unit {
		return ""
	}
	return label
}

// LabelAmongOthers returns the label of a curve, unless it is the only one in its table.
func (c *Column) LabelAmongOthers() string {
	if len(c.table.where(func(o *Column) bool { return !o.isEdge && o.label() != "" })) < 2 {
		return ""
	}
	return c.label()
}

// labelled returns the columns with a label, or else those that have it among the parts of theirs.
func (t *Table) labelled(label string) []*Column {
	for _, test := range []func(*Column) bool{
		func(c *Column) bool { return c.label() == label },
		func(c *Column) bool { return strings.HasSuffix(c.Heading, ", "+label) },
		func(c *Column) bool { return strings.EqualFold(c.label(), label) },
		func(c *Column) bool { return strings.Contains(", "+c.label()+", ", ", "+label+", ") },
		func(c *Column) bool {
			return strings.HasPrefix(strings.ToLower(c.Heading), strings.ToLower(label)+", ")
		},
	} {
		if columns := t.where(func(c *Column) bool { return label != "" && !c.isEdge && test(c) }); columns != nil {
			return columns
		}
	}
	return nil
}

// Pair is [Table.Named] for the two columns of a curve. Where x stands more than once under one
// heading, y belongs to the nearest on its left. In a saved figure it belongs to its own column of x,
// by whichever name that has for the quantity, and any other gets a warning.
func (t *Table) Pair(xName, yName string) (x, y *Column, err error) {
	if y, err = t.Named(yName); err != nil {
		return nil, nil, err
	}
	columns, q := t.candidates(xName)
	own := t.abscissas(y)
	if meant := t.quantityNamed(xName); meant != nil && own != nil {
		if same, m := t.Keeping(own.has).matches(meant); len(same) == 1 && m.fit > wrongUnit && !slices.ContainsFunc(columns, own.has) {
			columns, q = same, meant
		}
	}
	if len(columns) > 1 && !slices.ContainsFunc(columns, func(c *Column) bool { return !sameName(c.heading.Name, columns[0].heading.Name) }) {
		if left := slices.DeleteFunc(slices.Clone(columns), func(c *Column) bool { return c.index >= y.index }); len(left) > 0 {
			columns = left[len(left)-1:]
		}
	}
	if x, err = t.one(columns, q, xName); err == nil && own != nil && !own.has(x) && x.label() == "" {
		y.WarnHeadingf("this curve seems to go with column %s, but is paired with column %s", listColumns(own), listColumns([]*Column{x}))
	}
	return x, y, err
}

// run is some columns that stand side by side.
type run []*Column

func (r run) has(c *Column) bool { return c.index >= r[0].index && c.index <= r[len(r)-1].index }

// abscissas returns the column of x that a curve of a saved figure follows, or the two of a map. It
// returns nil if the table is not laid out as a saved figure is.
func (t *Table) abscissas(y *Column) (own run) {
	ordinates := map[string]bool{} // a curve with no label is known by its quantity
	for _, c := range t.Columns {
		if name, _, labelled := strings.Cut(c.Heading, ", "); labelled {
			ordinates[name] = true
		}
	}
	var latest run
	closed := false // a curve has followed the latest
	for _, c := range t.Columns {
		switch {
		case strings.HasSuffix(c.Heading, "]"): // a figure's units are in parentheses
			return nil
		case c.label() != "" || closed && ordinates[strings.TrimSuffix(c.Heading, " ("+c.heading.Unit+")")]:
			if closed = true; latest == nil {
				return nil
			}
		case closed:
			latest, closed = run{c}, false
		case len(latest) == 2:
			return nil
		default:
			latest = append(latest, c)
		}
		if c.index == y.index && y.label() != "" {
			own = latest
		}
	}
	return own
}

// Band returns the columns with the edges of a curve's band, or nil.
func (c *Column) Band() (edges []*Column) {
	if c.isEdge {
		return nil
	}
	for _, next := range c.table.Columns[c.index+1:] {
		if !next.isEdge {
			break
		}
		edge := *c
		edge.index, edge.Heading = next.index, next.Heading
		edges = append(edges, &edge)
	}
	return edges
}

package datafile

import (
	"slices"
	"strconv"
	"strings"

	"groundwave/stdlib/internal/datafile/grid"
	"groundwave/stdlib/internal/datafile/header"
)

// labels holds the texts that the user's choices ask for in each column. A row is taken if it has one of
// them in every such column.
type labels map[*Column][]string

// applyChoices marks the columns and rows that the user named, and refuses a choice that names nothing.
func (t *Table) applyChoices(sheets []grid.Sheet) error {
	var sheetNames []string
	for _, sheet := range sheets {
		if sheet.Separator == grid.Workbook {
			sheetNames = append(sheetNames, sheet.Name)
		}
	}
	wanted := labels{}
	for _, choice := range t.request.Choices {
		isSheet := slices.ContainsFunc(sheetNames, func(name string) bool { return strings.EqualFold(name, choice) })
		if isSheet || t.chooseColumns(choice) || t.assign(choice, wanted) || t.chooseRows(choice, wanted) || t.request.Lenient {
			continue
		}
		if name, heading, ok := strings.Cut(choice, "="); ok && t.quantityNamed(name) != nil {
			choice = heading
		}
		others := ""
		if sheetNames != nil {
			others = ", and the sheets " + header.Quoted(sheetNames, listed)
		}
		for _, c := range t.Labels()[:min(1, len(t.Labels()))] {
			others += "; " + strconv.Quote(c.Heading) + " holds " + header.Quoted(c.distinct(), listed)
		}
		return t.Errorf("no sheet, column, group of columns or label of rows is called %q; the columns are %s%s", choice, t.found.List(), others)
	}
	return t.pickRows(wanted)
}

// chooseColumns marks the columns with a heading, or under a label.
func (t *Table) chooseColumns(choice string) bool {
	columns := t.called(choice)
	for _, c := range t.Columns {
		if slices.ContainsFunc(c.heading.Groups, func(group string) bool { return sameName(group, choice) }) {
			columns = append(columns, c)
		}
	}
	for _, c := range columns {
		c.chosen = true
	}
	return len(columns) > 0
}

// assign applies "quantity=heading", where the quantity may carry a unit, and "heading=label".
func (t *Table) assign(choice string, wanted labels) bool {
	name, heading, ok := strings.Cut(choice, "=")
	if !ok {
		return false
	}
	heading = strings.TrimSpace(heading)
	label, q, columns := header.Parse(strings.TrimSpace(name)), t.quantityNamed(name), t.called(heading)
	if j, err := strconv.Atoi(heading); err == nil && len(columns) == 0 && j >= 1 && j <= len(t.Columns) {
		columns = t.Columns[j-1 : j]
	}
	if q != nil && len(columns) == 0 && (heading == "" || strings.EqualFold(heading, "none")) {
		t.unused = append(t.unused, q)
		return true
	}
	if q == nil || len(columns) == 0 {
		if wanted.add(t.called(name), heading) || sameName(name, "core") && t.chooseRows(heading, wanted) {
			return true
		}
		if label.Unit == "" { // a name of the user's own is only for giving a unit
			return false
		}
	}
	for _, c := range columns {
		c.role, c.alias, c.givenUnit = q, label.Name, label.Unit
		if q != nil && q.matchLabel(label, "").fit > wrongUnit {
			c.givenUnit = q.matchLabel(label, "").unit
		}
	}
	return len(columns) > 0
}

// quantityNamed returns the quantity that a user means by a name, which may carry a unit.
func (t *Table) quantityNamed(name string) *Quantity {
	label := header.Parse(strings.TrimSpace(name))
	all := slices.Concat(t.request.Quantities, t.request.Extras)
	for _, q := range all {
		if q.matchLabel(label, "").fit == byName || sameName(label.Name, q.Name) {
			return q
		}
	}
	for _, q := range []*Quantity{Easting, Northing} {
		if slices.Contains(all, q) && q.matchLabel(label, "").fit == byInitial {
			return q
		}
	}
	return nil
}

// chooseRows takes a choice as the label of some rows, or as several labels with commas between them.
func (t *Table) chooseRows(choice string, wanted labels) bool {
	columns := t.Labels()
	for _, c := range t.Columns {
		if !t.found.IsNumeric(c.index) {
			columns = append(columns, c)
		}
	}
	if wanted.add(columns, choice) {
		return true
	}
	parts := strings.Split(choice, ",")
	if len(parts) == 1 || len(parts) > len(t.Columns) {
		return false
	}
	for _, part := range parts { // in the order of their columns
		i := slices.IndexFunc(columns, func(c *Column) bool { return wanted.add([]*Column{c}, part) })
		if i < 0 {
			return false
		}
		columns = columns[i+1:]
	}
	return true
}

// add asks for a text in the first of the columns that has it.
func (l labels) add(columns []*Column, text string) bool {
	text = strings.TrimSpace(text)
	for _, c := range columns {
		if text != "" && slices.ContainsFunc(c.table.rows, func(r grid.Row) bool { return strings.EqualFold(r.Cell(c.index), text) }) {
			l[c] = append(l[c], text)
			return true
		}
	}
	return false
}

func (t *Table) pickRows(wanted labels) error {
	if len(wanted) == 0 {
		return nil
	}
	var kept []grid.Row
	picked := make([]bool, len(t.rows))
	for i, r := range t.rows {
		picked[i] = true
		for c, texts := range wanted {
			picked[i] = picked[i] && slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(r.Cell(c.index), text) })
		}
		if picked[i] {
			kept = append(kept, r)
		}
	}
	if kept == nil {
		return t.Errorf("no row has all of %s", header.Quoted(t.request.Choices, listed))
	}
	if t.request.KeepRows {
		t.picked = picked
	} else {
		t.rows = kept
	}
	return nil
}

// Picked reports whether the choices take row i. It is for a request that keeps all rows.
func (t *Table) Picked(i int) bool { return t.picked == nil || t.picked[i] }

// Labels returns the columns that say which core, station or line a row belongs to.
func (t *Table) Labels() (columns []*Column) {
	const things = "event|core|station|site|location|floe|transect|line|profile|radial|cast|kern"
	for _, c := range t.Columns {
		words := header.Words(c.heading.Name)
		if n := len(words); n > 0 && hasWord(words, things) && !slices.ContainsFunc(words, func(word string) bool {
			return !hasWord([]string{word}, things+"|ice|id|name|label|number|no|nr|num|type|visit")
		}) || hasWord([]string{c.heading.Name}, "coreid|corename|eventid|stationid|siteid") {
			columns = append(columns, c)
		}
	}
	return columns
}

// distinct returns the different texts of a column, in order.
func (c *Column) distinct() (texts []string) {
	seen := map[string]bool{"": true}
	for i := range c.table.rows {
		if text := c.Text(i); !seen[text] {
			seen[text], texts = true, append(texts, text)
		}
	}
	return texts
}

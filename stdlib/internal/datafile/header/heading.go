package header

import (
	"cmp"
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/grid"
)

// Heading is what a header says of one column.
type Heading struct {
	Text string // as written
	Label
	UnitBelow string   // its cell in a row of units
	Groups    []string // the labels above it, top first
	// Wholes are its readings together with the label above, as "Dielectric" over "constant", and its long
	// name in an archive's description.
	Wholes []Label
}

// makeHeadings reads the row of names with the rows above and below it. A label spans the columns up to
// the next label of its row.
func (t *Table) makeHeadings(above, below []grid.Row, longNames []string) {
	width := len(t.Names.Cells)
	for _, r := range slices.Concat(above, below) {
		width = max(width, min(r.Width(), len(t.columns.filled)))
	}
	t.Headings = make([]Heading, min(width, grid.MaxColumns))
	groups, spanning := make([]string, len(above)), ""
	// Of three rows, the first may hold the names and the second only describe them.
	namesAbove := t.units != nil && len(above) > 0 && t.namesEach(above[len(above)-1])
	for j := range t.Headings {
		h := &t.Headings[j]
		h.Text = plain(t.Names.Cell(j))
		own := ""
		for i, r := range above {
			own = plain(r.Cell(j))
			groups[i] = cmp.Or(own, groups[i])
			if h.Text == "" && own != "" && (i == len(above)-1 || above[i+1].Cell(j) == "") {
				h.Text, own = own, ""
				clear(groups[i:])
			}
		}
		h.Groups = slices.DeleteFunc(slices.Clone(groups), func(group string) bool { return group == "" })

		var remarks []string
		for _, r := range below {
			if text := plain(r.Cell(j)); text != "" {
				if h.Text = cmp.Or(h.Text, spanning); !isFiller(text) {
					remarks = append(remarks, text)
				}
			}
		}
		spanning = h.Text
		if h.Label = Parse(h.Text); remarks != nil {
			lower := Parse(strings.Join(remarks, " "))
			h.Text = strings.TrimSpace(h.Text + " " + strings.Join(remarks, " "))
			h.Label = Label{h.Name, cmp.Or(lower.Unit, h.Unit), strings.TrimSpace(h.Remark + " " + lower.Name)}
			h.Wholes = append(h.Wholes, lower)
		}
		if t.units != nil {
			h.UnitBelow = TrimUnit(t.units.Cell(j))
		}
		if n := len(above); n > 0 && groups[n-1] != "" && h.Text != "" {
			group := Parse(groups[n-1])
			unitText := cmp.Or(h.Unit, group.Unit)
			h.Wholes = append(h.Wholes, Label{group.Name + " " + h.Name, unitText, h.Remark})
			if spans := own == "" || above[n-1].Cell(j+1) == "" && t.Names.Cell(j+1) != ""; spans && group.Unit != "" && h.Unit == "" || namesAbove {
				h.Wholes = append(h.Wholes, Label{group.Name, unitText, h.Text})
			}
		}
		if len(longNames) == len(t.Headings) {
			h.Wholes = append(h.Wholes, Label{Parse(longNames[j]).Name, h.Unit, h.Remark})
		}
	}
}

// namesEach reports whether a row has a different text above each column of numbers.
func (t *Table) namesEach(r grid.Row) bool {
	seen := map[string]bool{"": true}
	for j, numeric := range t.columns.numeric {
		if numeric && seen[r.Cell(j)] {
			return false
		}
		seen[r.Cell(j)] = true
	}
	return true
}

// plain drops line breaks, and the apostrophes that quote a heading or keep it text in a spreadsheet.
func plain(text string) string {
	if unquoted, ok := strings.CutPrefix(text, "'"); ok {
		text = strings.TrimSuffix(unquoted, "'")
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(text, ";'", ";")), " ")
}

// longNames returns the parameters that a PANGAEA description lists, one for each column, in lines such
// as "Sea ice thickness [m] (EsEs) * PI: …".
func longNames(description []string) (names []string) {
	start := slices.IndexFunc(description, func(line string) bool { return strings.HasPrefix(line, "Parameter(s):") })
	if start < 0 {
		return nil
	}
	for i, line := range description[start:] {
		label, entry, _ := strings.Cut(line, "\t")
		if i > 0 && (label != "" || entry == "") {
			break
		}
		entry, _, _ = strings.Cut(entry, " * ")
		name, _, _ := cutBracket(entry)
		names = append(names, name)
	}
	return names
}

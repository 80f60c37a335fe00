package header

import (
	"slices"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
	"groundwave/stdlib/internal/datafile/grid"
)

// block is lines that stand together, any of which may be part of a header.
type block struct{ start, end int }

// headed returns the table whose header is among the lines, and the index of the header's first line.
// It returns nil if they head nothing, or are only remarks within the current table.
func headed(lines []grid.Row, c columns, current *Table, sheet grid.Sheet) (t *Table, first int) {
	if c.count == 0 {
		return nil, 0
	}
	var best block
	var most []int
	for _, b := range blocks(lines, c, sheet.Separator) {
		score := c.score(lines[b.start:b.end], sheet.Separator, b.end < len(lines) && c.isUnits(lines[b.end]))
		if score == nil {
			continue
		}
		// Of equals the nearer is the header, unless it is only a comment on one.
		order := slices.Compare(score, most)
		if order > 0 && !(lines[b.start].Comment != "" && c.isSure(lines[best.start:best.end])) || order == 0 && (lines[b.start].Comment == "" || lines[best.start].Comment != "") {
			best, most = b, score
		}
	}
	if most == nil {
		return nil, 0
	}
	at := best.start + c.mainRow(lines[best.start:best.end])
	if current != nil && current.Rows != nil && !current.endsAt(lines[at], c) {
		return nil, 0
	}
	t = &Table{Names: lines[at], separator: sheet.Separator, archived: sheet.Description != nil, columns: c}
	var below []grid.Row
	for i := at + 1; i < len(lines); i++ {
		r := lines[i]
		switch {
		case t.units == nil && c.isUnits(r):
			t.units = &lines[i]
		case onlyFills(r), i < best.end && (r.Kind(0) == cell.Empty || isFiller(r.Cells[0]) || t.units != nil || slices.ContainsFunc(lines[i+1:best.end], c.isUnits)):
			below = append(below, r)
		}
	}
	first = at
	if below == nil {
		first = max(best.start, at-2)
	}
	t.Head = slices.Concat(lines[first:at+1], below)
	if t.units != nil {
		t.Head = append(t.Head, *t.units)
	}
	t.makeHeadings(lines[first:at], below, longNames(sheet.Description))
	return t, first
}

// blocks gathers the last of the lines. A comment, a line of one cell and a blank-separated line stand alone.
func blocks(lines []grid.Row, c columns, separator rune) (list []block) {
	const mostLines, mostRows = 50, 5
	joins := func(r grid.Row) bool { return r.Comment == "" && r.Filled() > 1 && separator != grid.Blanks }
	for end := len(lines); end > max(0, len(lines)-mostLines); {
		start := end - 1
		for start > 0 && end-start < mostRows && joins(lines[start]) && joins(lines[start-1]) && !lines[start].AfterBlank &&
			(separator == grid.Workbook || lines[start-1].Width() <= max(len(lines[start].Cells), len(c.filled))) {
			start--
		}
		list, end = append(list, block{start, end}), start
	}
	slices.Reverse(list)
	return list
}

// score says how well a block heads the columns, or is nil if it cannot. Scores compare as lists do.
func (c columns) score(lines []grid.Row, separator rune, unitsFollow bool) []int {
	if !slices.ContainsFunc(lines, func(r grid.Row) bool { return c.fed(r) > 0 }) {
		return nil
	}
	fed, named := 0, 0
	for j, filled := range c.filled {
		if filled && slices.ContainsFunc(lines, func(r grid.Row) bool { return r.Kind(j) != cell.Empty }) {
			if named++; c.numeric[j] {
				fed++
			}
		}
	}
	one := func(holds bool) int {
		if holds {
			return 1
		}
		return 0
	}
	r := lines[c.mainRow(lines)]
	sound := 2*fed >= c.count && (named > 1 || len(c.filled) == 1) && !c.isUnits(r) && !onlyFills(r)
	symbolic, prose := slices.ContainsFunc(r.Cells, isSymbolic) || unitsFollow && c.matches(r), slices.ContainsFunc(r.Cells, isProse)
	return []int{
		one(sound),
		one(sound && (c.matches(r) || r.Comment == "" && (symbolic || separator == grid.Workbook))),
		one(sound && (r.Comment == "" && !r.IsData() || symbolic && !prose)),
		fed + named,
		one(!prose),
		one(symbolic && (r.Comment != "" || separator == grid.Blanks)),
	}
}

// isSure reports whether a block has a row that is no comment, gives a unit and matches the columns.
func (c columns) isSure(lines []grid.Row) bool {
	return slices.ContainsFunc(lines, func(r grid.Row) bool {
		return r.Comment == "" && !r.IsData() && c.matches(r) && slices.ContainsFunc(r.Cells, isSymbolic)
	})
}

// matches reports whether a line has as many cells as the rows below it.
func (c columns) matches(r grid.Row) bool {
	return r.Width() == len(c.filled) || len(r.Cells) == c.cells
}

func isProse(text string) bool {
	return strings.HasSuffix(text, ":") || slices.Contains([]string{"and", "are", "at", "by", "for", "is", "of", "on", "the", "was", "with"}, text)
}

func isSymbolic(text string) bool { return strings.Contains(text, "_") || Parse(text).Unit != "" }

// isUnits is [grid.Row.IsUnits] for the columns of numbers.
func (c columns) isUnits(r grid.Row) bool {
	below := grid.Row{Kinds: make([]cell.Kind, len(c.filled))}
	for j, filled := range c.filled {
		if c.numeric[j] {
			below.Kinds[j] = cell.Numeric
		} else if filled {
			below.Kinds[j] = cell.Word
		}
	}
	return r.IsUnits(below)
}

// mainRow returns the row of a block that names most columns, and of equals the lowest above the units.
func (c columns) mainRow(lines []grid.Row) (at int) {
	most := 0
	for i, r := range lines {
		if most > 0 && c.isUnits(r) {
			break
		}
		named := 0
		for j, filled := range c.filled {
			if filled && r.Cell(j) != "" && !isFiller(r.Cell(j)) {
				named++
			}
		}
		if named >= most && (i == 0 || !isRepetitive(r)) {
			at, most = i, named
		}
	}
	return at
}

// isFiller reports whether a cell of a header says nothing of what its column holds.
func isFiller(text string) bool {
	return slices.Contains([]string{"value", "values", "avg", "smp"}, strings.ToLower(text))
}

// onlyFills reports whether a row is all such cells, as "value value value" is.
func onlyFills(r grid.Row) bool {
	return len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells, func(text string) bool { return !isFiller(text) })
}

// isRepetitive reports whether all the cells of a row say the same, as in "lost, lost, lost".
func isRepetitive(r grid.Row) bool {
	return len(r.Cells) > 2 && !slices.ContainsFunc(r.Cells, func(text string) bool { return text != r.Cells[0] })
}

// endsAt reports whether a line within the table is the header of other columns.
func (t *Table) endsAt(line grid.Row, c columns) bool {
	switch {
	case line.Comment != "":
		last := t.Rows[len(t.Rows)-1]
		differs := c.cells != len(last.Cells) && c.cells != len(t.Headings) && len(c.filled) != last.Width()
		differs = differs || len(t.Rows) < 20 && slices.ContainsFunc(line.Cells, isSymbolic) && (!slices.ContainsFunc(t.Names.Cells, isSymbolic) || strings.Contains(t.Names.Cells[0], ": "))
		differs = differs || c.count > 1 && len(t.Rows) == 1 && last.IsStray(len(t.Headings))
		for j, filled := range c.filled {
			differs = differs || filled && c.numeric[j] && last.Kind(j) == cell.Word && !t.IsNumeric(j)
		}
		return differs && c.matches(line) && c.fed(line) == c.count
	case slices.Equal(line.Cells, t.Names.Cells):
		return true
	case line.Filled() < min(2, len(c.filled)) || isRepetitive(line) || t.lacksValues(line):
		return false
	case t.Numeric() < 2 || c.fed(line) > t.columns.fed(t.Names):
		return true
	}
	for j, usual := range c.usual {
		if usual && line.Kind(j) == cell.Empty && j > 0 {
			return false
		}
	}
	return line.Filled() > 1
}

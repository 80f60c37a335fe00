package grid

import (
	"slices"
	"sort"
	"strings"

	"groundwave/stdlib/internal/datafile/cell"
)

// In a blank-separated file an empty cell leaves no trace and a name may hold blanks, so each line is
// cut in several ways until it agrees with its neighbours.

// layout is the columns of one table.
type layout struct {
	spans   []field // its headings
	numeric []bool  // which columns hold numbers
	needed  int     // the columns after so many hold only text, and may be left out
	unused  int     // how many columns its first rows leave empty
	ragged  bool    // values do not stand under their headings
	padded  bool    // they do, and several blanks part them
}

// align cuts again the rows, which come as single words, to the columns of their tables.
func align(rows []Row) {
	var current *layout
	head, first := -1, -1 // the row of its headings, and its first row of data
	for start := 0; start < len(rows); start++ {
		// A header over one row, and then a gap and something else, was metadata.
		if current != nil && start == head+2 && startsAfresh(rows[start], rows[start-1]) {
			current = nil
		}
		// So were words over a named value that does not fit them, if other words follow.
		if current != nil && start == first+1 && !rows[start].IsData() && rows[first].IsStray(len(current.spans)) {
			current = nil
		}
		end := start
		for end < len(rows) && mayHead(rows, start, end, current) {
			end++
		}
		if end > start && start < HeaderRows {
			if l, at := bestLayout(rows[start:end], firstData(rows[end:]), current); l != nil {
				current, head, first = l, start+at, end
			}
		}
		for i := start; i <= end && i < len(rows); i++ {
			r := &rows[i]
			switch hasData := slices.ContainsFunc(r.Kinds, cell.Kind.IsData); {
			case len(r.Cells) > MaxColumns:
			case i == head:
				*r = r.With(texts(current.spans))
			case current == nil && hasData && len(spaced(words(r.Line))) > 1: // "Frequency (kHz)  500"
				*r = r.With(texts(spaced(words(r.Line))))
			case current == nil:
			case head >= start && i > head && i < end && isUnitsLine(*r):
				current.fitUnits(r)
			case hasData && i > head:
				current.fitData(r)
			default:
				current.fitWords(r, head >= start)
			}
		}
		start = end
	}
}

// startsAfresh reports whether r follows a gap, and opens with a word a line unlike the one before.
func startsAfresh(r, before Row) bool {
	return r.AfterBlank && r.Kind(0) == cell.Word && !slices.Equal(r.Kinds, before.Kinds)
}

// mayHead reports whether rows[i] belongs to the lines from start on that stand above some data.
func mayHead(rows []Row, start, i int, current *layout) bool {
	r := rows[i]
	if !r.IsData() {
		return true
	}
	if i+1 == len(rows) || i >= HeaderRows {
		return false
	}
	if i > start && (r.IsUnits(rows[i+1]) || isUnitsLine(r)) {
		return true
	}
	// A heading may hold a number, as in "depth 2" and "sigma at 1 MHz".
	values := r.Count(cell.Kind.IsValue)
	if 2*values > len(r.Cells) || len(r.Cells) == 3 && strings.HasSuffix(r.Cells[0], ":") { // "Power: 5 kW"
		return false
	}
	if wide := r.With(texts(spaced(words(r.Line)))); len(wide.Cells) > 1 {
		return !wide.IsData() && (current == nil || len(wide.Cells) > 2 || current.fit(r) == nil)
	}
	return (current == nil || current.fit(r) == nil) && rows[i+1].Count(cell.Kind.IsValue) > values
}

// isUnitsLine tells "cm - S/m" from "x (km) thickness in cm".
func isUnitsLine(r Row) bool {
	return r.IsUnits(Row{}) && (r.Kinds[0] != cell.Word || r.With(r.Cells[:1]).IsUnits(Row{}))
}

// firstData returns a few rows of data, up to the next line of words.
func firstData(rows []Row) (sample []Row) {
	for _, r := range rows[:min(len(rows), sampleRows)] {
		if len(sample) == 1 && startsAfresh(r, sample[0]) {
			break
		} else if r.IsData() {
			sample = append(sample, r)
		} else if r.Comment == "" {
			break
		}
	}
	return sample[:min(len(sample), 20)]
}

// bestLayout finds the line, and the cut of it, under which most of the numbers find a column.
func bestLayout(lines, sample []Row, current *layout) (best *layout, at int) {
	var most []int
	for i := len(lines) - 1; i >= max(0, len(lines)-10); i-- {
		line := lines[i]
		if !slices.Contains(line.Kinds, cell.Word) || i > 0 && isUnitsLine(line) {
			continue
		}
		var tried [][]field
		for _, spans := range headingCuts(line.Line) {
			if slices.ContainsFunc(tried, func(t []field) bool { return slices.Equal(t, spans) }) {
				continue
			}
			tried = append(tried, spans)
			l := newLayout(spans, sample)
			fitted, values := l.count(sample)
			// Wide gaps are the writer's own marks.
			marked := len(tried) == 1 && 2*fitted > len(sample) && slices.ContainsFunc(spans[1:], func(f field) bool { return f.apart })
			merit := []int{0, values, 0, -l.unused, min(1, l.symbolic()), -min(1, len(line.Comment))}
			if marked && l.padded && line.Comment == "" && at <= i {
				merit[0] = 1
			}
			if marked && l.symbolic() > 0 {
				merit[2] = 1
			}
			if values > 0 && (best == nil || at == i && values > most[1] || at != i && slices.Compare(merit, most) > 0) &&
				(current == nil || l.replaces(current, line, fitted, sample)) {
				best, at, most = l, i, merit
			}
			if marked {
				break
			}
		}
	}
	return best, at
}

// replaces reports whether a line within one table starts another, and is no subtitle or comment.
func (l *layout) replaces(current *layout, line Row, fitted int, sample []Row) bool {
	old, _ := current.count(sample)
	switch {
	case fitted != old:
		return fitted > old
	case l.unused == 0 && (current.unused > 0 || l.padded) && line.Comment == "" && len(l.spans) > 1:
		return true
	case l.symbolic() == 0 && (line.Comment != "" || len(l.spans) < len(current.spans)) && current.needed > 1 && !slices.Equal(current.numeric, []bool{false, true}):
		return false
	}
	return !slices.Equal(l.numeric, current.numeric) || line.Comment == "" && 2*fitted > len(sample)
}

// symbolic returns how many headings have a unit or an underscore, as prose has not.
func (l *layout) symbolic() (n int) {
	for _, f := range l.spans {
		if strings.ContainsAny(f.text, "_([") {
			n++
		}
	}
	return n
}

// count returns how many rows fit, and how many values stand under a word.
func (l *layout) count(sample []Row) (rows, values int) {
	for _, r := range sample {
		if cells := l.fit(r); cells != nil {
			rows++
			for j, text := range cells {
				if l.numeric[j] && text != "" && cell.KindOf(l.spans[j].text) == cell.Word {
					values++
				}
			}
		}
	}
	return rows, values
}

// newLayout learns from the complete rows which columns hold numbers, and whether they are aligned.
func newLayout(spans []field, sample []Row) *layout {
	l := &layout{spans: spans, numeric: make([]bool, len(spans))}
	votes, seen := make([]int, len(spans)), make([]bool, len(spans))
	vote := func(cells []string) {
		for j, text := range cells {
			if cell.KindOf(text).IsValue() {
				votes[j], seen[j] = votes[j]+1, true
			} else if text != "" {
				votes[j]--
			}
		}
	}
	least := len(spans)
	for least > 1 && isRemarksHeading(spans[least-1]) {
		least--
	}
	wide := len(spans) > 1 && !slices.ContainsFunc(spans[1:], func(f field) bool { return !f.apart })
	l.padded = wide && !slices.ContainsFunc(sample, func(r Row) bool {
		cells := l.byPosition(spaced(words(r.Line)))
		return cells == nil || slices.ContainsFunc(cells, isSeveralNumbers)
	}) && slices.ContainsFunc(sample, func(r Row) bool { return len(spaced(words(r.Line))) > 1 })
	var incomplete [][]field
	for _, r := range sample {
		all := words(r.Line)
		if l.padded {
			incomplete = append(incomplete, spaced(all))
			continue
		}
		cuts := [][]field{phrases(pieces(all)), pieces(all), spaced(all), all}
		if i := slices.IndexFunc(cuts, func(cut []field) bool { return len(cut) >= least && len(cut) <= len(spans) }); i >= 0 {
			vote(texts(cuts[i]))
			l.ragged = l.ragged || l.byPosition(cuts[i]) == nil
		} else if wide {
			incomplete = append(incomplete, cuts[1])
		}
	}
	for _, fields := range incomplete {
		vote(l.byPosition(fields))
	}
	for j := range spans {
		if votes[j] == 0 && !seen[j] {
			l.unused++
		}
		if l.numeric[j] = seen[j] && votes[j] >= 0; l.numeric[j] {
			l.needed = j + 1
		}
	}
	return l
}

// fit returns one cell for each column, or nil if the row cannot be made to match them.
func (l *layout) fit(r Row) []string {
	if l.needed == 0 {
		return nil
	}
	if l.needed == len(r.Cells) && (!l.padded || !slices.Contains(l.numeric, false)) && l.accepts(r.Cells) {
		return r.Cells
	}
	all := words(r.Line)
	wide := spaced(all)
	if cells := l.byPosition(wide); l.padded && l.accepts(cells) {
		return cells
	}
	numbers := pieces(all)
	var atEachBlank []string
	if !strings.Contains(r.Line, `"`) {
		atEachBlank = strings.SplitN(r.Line, " ", MaxColumns+1)
	}
	cuts := [][]string{texts(numbers), texts(wide), l.byPosition(numbers), l.byPosition(wide), atEachBlank, texts(phrases(numbers)), r.Cells}
	if i := slices.IndexFunc(cuts, l.accepts); i >= 0 {
		return cuts[i]
	}
	for _, cells := range cuts {
		if cells = l.withRemarks(cells); l.accepts(cells) {
			return cells
		}
	}
	return nil
}

// accepts reports whether there is a cell for each column, and no text in a column of numbers.
func (l *layout) accepts(cells []string) bool {
	if len(cells) != len(l.spans) {
		return false
	}
	for j, text := range cells {
		if l.numeric[j] && text != "" && !cell.KindOf(text).IsValue() {
			return false
		}
	}
	return true
}

// withRemarks allows for the columns of free text at the end of a row: they may be left out,
// and the last may hold blanks.
func (l *layout) withRemarks(cells []string) []string {
	last := len(l.spans) - 1
	switch {
	case len(cells) < l.needed || l.needed > last:
		return nil
	case len(cells) <= last:
		return append(slices.Clone(cells), make([]string, last+1-len(cells))...)
	case cell.IsNumber(cells[last]):
		return nil
	case slices.Contains(l.numeric[:l.needed], false) && slices.ContainsFunc(cells[last:], func(text string) bool { return cell.IsNumber(text) && strings.ContainsAny(text, ".,") }):
		return nil // blanks in an earlier text may have pushed a measurement there
	}
	return append(slices.Clone(cells[:last]), strings.Join(cells[last:], " "))
}

// byPosition puts each field in the column whose heading it stands under. It returns nil unless
// the table is aligned and each field has one heading to itself.
func (l *layout) byPosition(fields []field) []string {
	if l.ragged {
		return nil
	}
	cells := make([]string, len(l.spans))
	for _, f := range fields {
		j := sort.Search(len(cells), func(j int) bool { return l.spans[j].end > f.start })
		if j == len(cells) || l.spans[j].start >= f.end || cells[j] != "" || j+1 < len(cells) && l.spans[j+1].start < f.end {
			return nil
		}
		cells[j] = f.text
	}
	return cells
}

func (l *layout) fitData(r *Row) {
	if cells := l.fit(*r); cells == nil {
		all := words(r.Line)
		r.Loose = [][]string{texts(pieces(all)), texts(spaced(all)), texts(phrases(pieces(all)))}
	} else if !slices.Equal(cells, r.Cells) {
		*r = r.With(cells)
	}
}

func (l *layout) fitUnits(r *Row) {
	if len(r.Cells) == len(l.spans) {
		return
	}
	if cells := l.byPosition(spaced(words(r.Line))); cells != nil {
		*r = r.With(cells)
	}
}

// fitWords cuts a line of words into columns if it may be part of the header, or repeats it.
func (l *layout) fitWords(r *Row, inHeader bool) {
	cuts := headingCuts(r.Line)
	i := slices.IndexFunc(cuts, func(cut []field) bool {
		return len(cut) == len(l.spans) && (inHeader || slices.Equal(texts(cut), texts(l.spans)))
	})
	*r = r.With(texts(cuts[max(i, 0)]))
}

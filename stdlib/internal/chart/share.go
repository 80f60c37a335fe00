package chart

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
)

// role is what a figure is told by the panels that it is one of.
type role struct {
	letter string   // empty for a figure that stands alone
	frame  vg.Point // its size

	bareX, bareY, bareRight, bareBar bool // a neighbour has the labels and the title of this axis
	noEntries, headedByTitle         bool // the entries of its legend, or the heading, stand elsewhere
	besideGraded                     bool // its lines must differ from those of a colour scale

	alsoOnBar []float64 // the extremes of the neighbours that its colour bar stands for
}

// Letter names the panel of an index: a to z, then aa, ab and so on.
func Letter(i int) string {
	if i < 26 {
		return string(rune('a' + i))
	}
	return Letter(i/26-1) + Letter(i%26)
}

// joined returns copies of the panels that agree on their scales and looks, and the legend of them all.
func (f *Figure) joined() (panels []*Figure, common key) {
	letters := 0
	for _, p := range f.Panels {
		if p != nil {
			p = p.Clone()
			p.DPI, p.Interrupted, p.role.letter = f.DPI, f.Interrupted, "("+Letter(letters)+")"
			letters++
		}
		panels = append(panels, p)
	}
	var rows, columns [][]*Figure
	for row := range slices.Chunk(panels, f.Columns) {
		rows = append(rows, row)
		for i, p := range row {
			if i == len(columns) {
				columns = append(columns, nil)
			}
			columns[i] = append(columns[i], p)
		}
	}

	for _, column := range columns {
		alignPliant(column)
	}
	// The x axes come first, since the y axes fit what is in view.
	for _, pair := range side(xSide).share(panels, columns) {
		pair[0].role.bareX = true
	}
	for _, pair := range side(ySide).share(panels, rows) {
		pair[1].role.bareY = true
	}
	for _, pair := range side(rightSide).share(panels, rows) {
		pair[0].role.bareRight = true
	}
	for _, pair := range side(colourSide).share(panels, rows) {
		pair[0].role.bareBar = pair[0].isHeatMap() == pair[1].isHeatMap() && slices.Equal(pair[0].contours(), pair[1].contours())
		if e := pair[0].colourExtent(); pair[0].role.bareBar {
			pair[1].role.alsoOnBar = append(pair[0].role.alsoOnBar, e.low, e.high)
		}
	}
	return panels, shareLegend(slices.DeleteFunc(slices.Clone(panels), func(p *Figure) bool { return p == nil }))
}

// alignPliant gives each pliant x axis the scale of the first firm one of its quantity, so that a drawing of the
// ground stands under its curve.
func alignPliant(column []*Figure) {
	for _, p := range column {
		if p == nil || !p.X.Pliant {
			continue
		}
		firm := slices.IndexFunc(column, func(o *Figure) bool {
			return o != nil && !o.X.Pliant && o.X.Quantity == p.X.Quantity && xSide(o).axis != nil
		})
		if firm >= 0 {
			p.X.fix(xSide(column[firm]).scale)
		}
	}
}

func (f *Figure) contours() []float64 {
	if f.Field == nil {
		return nil
	}
	return f.Field.Contours
}

// span is one axis of one panel.
type span struct {
	axis  *Axis // nil if there is none to share
	scale scale
	rigid bool // its range may not change
	full  bool // it is of a map, which should nearly fill its frame
}

// side picks the same axis from any panel.
type side func(*Figure) span

func xSide(f *Figure) span {
	return f.spanOf(&f.X, f.frameOf(f.Gonum()).x, f.applied.x)
}

func ySide(f *Figure) span {
	return f.spanOf(&f.Y, f.frameOf(f.Gonum()).y, f.applied.y)
}

// spanOf leaves alone an axis that was changed in the gonum plot.
func (f *Figure) spanOf(a *Axis, drawn, applied scale) span {
	if a.Hidden || f.Equal || drawn != applied {
		return span{}
	}
	return span{a, drawn, a.fixed(), f.Field != nil}
}

func rightSide(f *Figure) span {
	if f.Right == nil {
		return span{}
	}
	return span{axis: f.Right, scale: f.frames().right.y, rigid: f.Right.fixed() || !f.hasRightSeries()}
}

func colourSide(f *Figure) span {
	if !f.hasColourBar() {
		return span{}
	}
	return span{axis: &f.Z, scale: f.colourScale(), rigid: f.Z.fixed()}
}

// share gives one range to the axes that agree: of all the panels if it can, or else of neighbours
// along each line. It returns the pairs of neighbours that then have the same axis.
func (pick side) share(panels []*Figure, lines [][]*Figure) (pairs [][2]*Figure) {
	spans := map[*Figure]span{}
	kinds := map[Quantity][]*Figure{}
	for _, p := range panels {
		if p == nil {
			continue
		}
		if s := pick(p); s.axis != nil {
			spans[p], kinds[s.axis.Quantity] = s, append(kinds[s.axis.Quantity], p)
		}
	}
	group := map[*Figure]*Figure{} // the first panel with which each shares its axis
	join := func(run []*Figure) bool {
		members := make([]span, len(run))
		for i, p := range run {
			members[i] = spans[p]
		}
		s, agreed := union(members)
		if agreed {
			for i, p := range run {
				members[i].axis.fix(s)
				group[p] = run[0]
			}
		}
		return agreed
	}
	for _, kind := range kinds {
		if len(kind) > 1 {
			join(kind)
		}
	}
	for _, line := range lines {
		for start := range line {
			for end := len(line); end > start+1; end-- {
				run := line[start:end]
				if !slices.ContainsFunc(run, func(p *Figure) bool { return group[p] != nil }) && join(run) {
					break
				}
			}
		}
		for i := 1; i < len(line); i++ {
			if first := group[line[i]]; first != nil && first == group[line[i-1]] {
				pairs = append(pairs, [2]*Figure{line[i-1], line[i]})
			}
		}
	}
	return pairs
}

// union returns the scale that holds all the spans. They agree if they show one quantity with one
// spacing, no set range would change, and each keeps enough of the axis to be read. Axes with no
// name may hold anything, so they agree only if they are the same already.
func union(spans []span) (s scale, agreed bool) {
	s = spans[0].scale
	for _, other := range spans {
		if other.axis == nil || other.axis.Quantity != spans[0].axis.Quantity || other.scale.mapping != s.mapping {
			return s, false
		}
		s.low, s.high = min(s.low, other.scale.low), max(s.high, other.scale.high)
	}
	for _, other := range spans {
		share := s.place(other.scale.high) - s.place(other.scale.low)
		if math.Abs(share) < other.leastShare() {
			return s, false
		}
	}
	return s, true
}

// leastShare is the part of a common axis that the span must keep.
func (s span) leastShare() float64 {
	switch {
	case s.rigid || s.axis.Name == "":
		return 1 - slack
	case s.full:
		return 0.9
	}
	return 1.0 / 3
}

// fix makes the axis give a scale.
func (a *Axis) fix(s scale) {
	if a.From, a.To = s.low, s.high; s.reversed {
		a.From, a.To = s.high, s.low
	}
	if s.log {
		a.Scale = Log
	} else if !s.level {
		a.Scale = Linear
	}
}

// identity is what makes series of different panels one entry of a legend.
type identity struct {
	label, marker string
	stroke        Stroke
	colour        color.Color
	width         vg.Length
}

func (s Series) identity() identity { return identity{s.Label, s.Marker, s.Stroke, s.Colour, s.Width} }

func (s Series) listed() bool { return s.Label != "" && !s.Graded }

func (f *Figure) identities() (all []identity) {
	for _, e := range f.entries() {
		if e.look == nil {
			all = append(all, identity{label: e.label, colour: e.patch})
		}
	}
	for _, s := range f.Series {
		if s.listed() && !f.NoLegend {
			all = append(all, s.identity())
		}
	}
	return all
}

// shareLegend takes the entries from those panels that would repeat one, and returns them as one
// legend. What only some of their headings say goes to the titles of the panels.
func shareLegend(panels []*Figure) (common key) {
	count := map[identity]int{}
	for _, p := range panels {
		p.role.headedByTitle = p.hasColourBar() && !p.NoLegend && len(p.entries()) == 0
		for _, id := range p.identities() {
			count[id]++
		}
	}
	panels = slices.DeleteFunc(slices.Clone(panels), func(p *Figure) bool {
		return !slices.ContainsFunc(p.identities(), func(id identity) bool { return count[id] > 1 })
	})
	if len(panels) < 2 {
		return key{}
	}

	dealTogether(panels)
	labels := map[string]string{} // by the sample that stands for each
	for _, p := range panels {
		for _, e := range p.entries() {
			sample := fmt.Sprint(e.patch)
			if e.look != nil {
				sample = e.look.appearance()
			}
			if label, seen := labels[sample]; !seen {
				labels[sample], common.entries = e.label, append(common.entries, e)
			} else if label != e.label {
				return key{} // one legend would be ambiguous
			}
		}
	}
	common.heading = slices.DeleteFunc(slices.Clone(panels[0].Heading), func(fact string) bool {
		return slices.ContainsFunc(panels, func(p *Figure) bool { return !slices.Contains(p.Heading, fact) })
	})
	for _, p := range panels {
		p.Heading = slices.DeleteFunc(slices.Clone(p.Heading), func(fact string) bool { return slices.Contains(common.heading, fact) })
		p.role.noEntries, p.role.headedByTitle = true, true
		if common.at == nil && p.LegendAt != nil {
			common.at, common.home = p.LegendAt, p
		}
	}
	return common
}

// dealTogether gives a series one look in all the panels, and another to each other series.
func dealTogether(panels []*Figure) {
	all := &Figure{FontSize: panels[0].FontSize}
	index := map[identity]int{}
	for _, p := range panels {
		for _, s := range p.Series {
			if _, seen := index[s.identity()]; s.listed() && !seen {
				index[s.identity()], all.Series = len(all.Series), append(all.Series, s)
			}
		}
	}
	all.role.besideGraded = slices.ContainsFunc(panels, (*Figure).graded)
	looks := all.looks()
	for _, p := range panels {
		// The series with no entry take their turns after all those that have one.
		own := *all
		own.Series = slices.Concat(all.Series, slices.DeleteFunc(slices.Clone(p.Series), func(s Series) bool { return s.listed() || s.Graded }))
		rest := own.looks()[len(all.Series):]
		for i, s := range p.Series {
			if s.listed() {
				p.Series[i].dealt = &looks[index[s.identity()]]
			} else if !s.Graded {
				p.Series[i].dealt, rest = &rest[0], rest[1:]
			}
		}
	}
}

// caption is the title of a figure, with the heading of its legend if that belongs there.
func (f *Figure) caption(title string) string {
	if !f.role.headedByTitle || len(f.Heading) == 0 {
		return title
	}
	return strings.TrimPrefix(title+", "+strings.Join(f.Heading, ", "), ", ")
}

package chart

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Spaces between panels, in points.
const (
	panelGapAcross = 7
	panelGapDown   = 5
)

// sheet is a figure of panels, laid out.
type sheet struct {
	figure   *Figure
	size     vg.Point
	title    []string
	pages    []*page // nil for an empty place
	legend   *legend // of them all, if it stands under them
	legendAt vg.Point
}

// margins is the room round the frames of each column and row.
type margins struct{ left, right, top, bottom []vg.Length }

func sum(lengths ...[]vg.Length) (total vg.Length) {
	for _, l := range slices.Concat(lengths...) {
		total += l
	}
	return total
}

// layOutPanels gives all the frames one size, and lines them up. As for one plot, a legend that
// finds no clear place goes underneath, and the sheet grows.
func (f *Figure) layOutPanels() (*sheet, error) {
	panels, common := f.joined()
	s := &sheet{figure: f, size: vg.Point{X: f.Width, Y: f.Height}, pages: make([]*page, len(panels))}
	style := f.textStyle(titleSize)
	s.title = wrapStyled(f.Title, 0.9*f.Width, style)
	head := blockHeight(s.title, style, 2)
	across, down := vg.Length(f.Columns), vg.Length(f.Rows)
	room := vg.Point{X: f.Width - 2*pageMargin - (across-1)*panelGapAcross, Y: f.Height - 2*pageMargin - head - (down-1)*panelGapDown}

	// The margins depend on the ticks and on the wrapping of titles, and those on the size of the frames.
	var m margins
	frame := vg.Point{X: 0.8 * room.X / across, Y: 0.75 * room.Y / down}
	for range 3 {
		m = s.measure(panels, frame)
		frame = vg.Point{X: (room.X - sum(m.left, m.right)) / across, Y: (room.Y - sum(m.top, m.bottom)) / down}
		if min(frame.X, frame.Y) < f.scaled(24) {
			return nil, fmt.Errorf("%d × %d panels have no room in %.3g by %.3g cm; give the figure a greater Size or a smaller FontSize",
				f.Rows, f.Columns, f.Width/vg.Centimeter, f.Height/vg.Centimeter)
		}
	}

	// Each panel finds a place for its legend, with its own bottom left corner as the origin.
	under := make([]vg.Length, f.Rows)
	for i, g := range s.pages {
		if g == nil {
			continue
		}
		row, column := i/f.Columns, i%f.Columns
		corner := vg.Point{X: m.left[column], Y: m.bottom[row]}
		g.box = vg.Rectangle{Max: corner.Add(frame).Add(vg.Point{X: m.right[column], Y: m.top[row]})}
		g.fit(vg.Rectangle{Min: corner, Max: corner.Add(frame)})
		own := g.figure.key()
		if g.figure == common.home {
			own = common
		}
		g.finish(own)
		under[row] = max(under[row], g.legendUnder())
	}
	if len(common.entries) > 0 && common.home == nil {
		s.legend = newLegend(common, f.newLegendStyle(), f.Width-2*pageMargin, true)
		s.legendAt = vg.Point{X: (f.Width - s.legend.size.X) / 2, Y: pageMargin / 2}
		s.size.Y += s.legend.size.Y
	}
	s.size.Y += sum(under)

	for i, g := range s.pages {
		if row, column := i/f.Columns, i%f.Columns; g != nil {
			g.move(vg.Point{
				X: pageMargin + sum(m.left[:column], m.right[:column]) + vg.Length(column)*(frame.X+panelGapAcross),
				Y: s.size.Y - pageMargin - head - sum(m.top[:row+1], m.bottom[:row+1], under[:row]) - vg.Length(row)*(frame.Y+panelGapDown) - frame.Y,
			})
		}
	}
	return s, nil
}

// measure lays out each panel for a size of frame, and finds the margins that suit them all.
func (s *sheet) measure(panels []*Figure, frame vg.Point) margins {
	rows, columns := s.figure.Rows, s.figure.Columns
	m := margins{make([]vg.Length, columns), make([]vg.Length, columns), make([]vg.Length, rows), make([]vg.Length, rows)}
	for i, p := range panels {
		if p == nil {
			continue
		}
		p.stopIfInterrupted()
		p.role.frame = frame
		g := p.newPage(vg.Rectangle{Max: frame.Add(vg.Point{X: p.scaled(300), Y: p.scaled(300)})})
		row, column := i/columns, i%columns
		low, high := g.frame.Min.Sub(g.box.Min), g.box.Max.Sub(g.frame.Max)
		m.left[column], m.right[column] = max(m.left[column], low.X), max(m.right[column], high.X)
		m.bottom[row], m.top[row] = max(m.bottom[row], low.Y), max(m.top[row], high.Y)
		s.pages[i] = g
	}
	return m
}

func (s *sheet) extent() vg.Point { return s.size }

func (s *sheet) draw(canvas vg.Canvas) {
	c := draw.Canvas{Canvas: canvas, Rectangle: vg.Rectangle{Max: s.size}}
	c.SetColor(rgb(0xffffff))
	c.Fill(c.Rectangle.Path())
	putBlock(c, s.figure.textStyle(titleSize), vg.Point{X: s.size.X / 2, Y: s.size.Y - pageMargin}, s.title)
	for _, g := range s.pages {
		if g != nil {
			g.plot.BackgroundColor = nil // it would cover the labels of a neighbour
			g.drawOn(c)
		}
	}
	if s.legend != nil {
		s.legend.draw(c, s.legendAt, false)
	}
}

// textPanels draws panels in characters: side by side if the terminal is wide enough, and
// otherwise one under another.
func (f *Figure) textPanels(columns, rows int, coloured bool) string {
	const leastColumns, leastRows, gap = 36, 8, 2
	panels, common := f.joined()
	across := f.Columns
	if (columns+gap)/across-gap < leastColumns {
		across, panels = 1, slices.DeleteFunc(panels, func(p *Figure) bool { return p == nil })
	}
	width := (columns+gap)/across - gap
	lines, legend := wrapText(f.Title, columns), common.text(columns, coloured)

	// The frames of a column start at one place, those of a row have one top, and all have one height.
	charts, indents := make([]textChart, len(panels)), make([]int, across)
	room, down := rows-len(lines)-len(legend), 0
	for start := 0; start < len(panels); start += across {
		row, head, foot := charts[start:min(start+across, len(panels))], 0, 0
		for i := range row {
			if p := panels[start+i]; p != nil {
				p.role.bareX = p.role.bareX && across == f.Columns
				row[i] = p.newTextChart(width, coloured)
				head, foot = max(head, len(row[i].head)), max(foot, row[i].foot())
			}
		}
		for i, c := range row {
			row[i].head = append(c.head, make([]string, head-len(c.head))...)
		}
		room, down = room-head-foot, down+1
	}
	for i := range charts {
		if c := &charts[i]; c.figure != nil {
			c.setHeight(max(room/down, leastRows))
			indents[i%across] = max(indents[i%across], c.indent)
		}
	}
	for row := range slices.Chunk(charts, across) {
		top := len(lines)
		for i, c := range row {
			if c.figure == nil {
				continue
			}
			c.indent = indents[i]
			for k, line := range c.lines() {
				if top+k == len(lines) {
					lines = append(lines, "")
				}
				if line != "" {
					lines[top+k] += strings.Repeat(" ", max(i*(width+gap)-visibleWidth(lines[top+k]), 0)) + line
				}
			}
		}
	}
	return strings.Join(append(lines, legend...), "\n")
}

// visibleWidth is the width of a line without its colour codes.
func visibleWidth(line string) (width int) {
	for {
		before, code, found := strings.Cut(line, "\x1b")
		if width += textWidth(before); !found {
			return width
		}
		_, line, _ = strings.Cut(code, "m")
	}
}

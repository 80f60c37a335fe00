package chart

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/plot"
)

// symbols tell series and regions apart where there is no colour.
var symbols = []rune("●■▲◆○□△◇×+*#")

// shades stand for a heat map's colours where there is no colour.
var shades = []rune("·░▒▓█")

func symbol(i int) rune { return symbols[i%len(symbols)] }

func textWidth(s string) int { return utf8.RuneCountInString(s) }

func wrapText(s string, columns int) []string {
	var lines []string
	for _, line := range wrap(s, float64(columns), func(line string) float64 { return float64(textWidth(line)) }) {
		for part := range slices.Chunk([]rune(line), columns) {
			lines = append(lines, string(part))
		}
	}
	return lines
}

// Unicode draws the figure in braille dots and box lines, in at most the given number of columns
// and, unless the legend is long, rows. The text has no final newline.
func (f *Figure) Unicode(columns, rows int, coloured bool) (string, error) {
	const leastColumns = 24
	if columns < leastColumns {
		return "", fmt.Errorf("the terminal has %d columns; a chart needs at least %d", columns, leastColumns)
	}
	columns = min(columns, 240)
	if f.Panels != nil {
		return f.textPanels(columns, min(rows, 120), coloured), nil
	}
	c := f.newTextChart(columns, coloured)
	c.setHeight(min(rows, 120) - len(c.head) - c.foot())
	return strings.Join(c.lines(), "\n"), nil
}

// textChart is a figure laid out in characters.
type textChart struct {
	figure   *Figure
	frames   frames
	columns  int
	coloured bool

	head, legend    []string
	height          int // of the frame
	left, right     []plot.Tick
	indent, outdent int // the widths of their labels
}

func (f *Figure) newTextChart(columns int, coloured bool) textChart {
	p := f.Gonum()
	c := textChart{figure: f, frames: f.framesOf(p), columns: columns, coloured: coloured}
	title, axes := strings.TrimSpace(f.role.letter+" "+f.caption(p.Title.Text)), wrapText(c.frames.left.y.title, columns)
	if f.Right != nil {
		right := wrapText(c.frames.right.y.title, columns)
		if len(axes) == 1 && len(right) == 1 && textWidth(axes[0]+right[0])+2 <= columns {
			axes[0], right = axes[0]+fmt.Sprintf("%*s", columns-textWidth(axes[0]), right[0]), nil
		}
		for _, line := range right {
			axes = append(axes, fmt.Sprintf("%*s", columns, line))
		}
	}
	c.head = append(wrapText(title, columns), axes...)
	if f.hasColourBar() {
		c.legend = f.textColourBar(columns, coloured)
	}
	c.legend = append(c.legend, f.key().text(columns, coloured)...)
	return c
}

// foot is the number of lines under the frame.
func (c textChart) foot() int {
	if c.figure.role.bareX {
		return 1 + len(c.legend)
	}
	return 3 + len(c.legend) // with the labels and the title of the axis
}

func (c *textChart) setHeight(height int) {
	const leastHeight = 5
	c.height = max(height, leastHeight)
	labels := func(s scale, widest int) (ticks []plot.Tick, width int) {
		ticks = slices.DeleteFunc(s.ticks(func(string) float64 { return 1.9 / float64(c.height) }), plot.Tick.IsMinor)
		for _, t := range ticks {
			width = max(width, min(textWidth(t.Label), widest))
		}
		return ticks, width
	}
	if c.figure.Right == nil {
		c.left, c.indent = labels(c.frames.left.y, c.columns/2)
		return
	}
	c.left, c.indent = labels(c.frames.left.y, c.columns/4)
	c.right, c.outdent = labels(c.frames.right.y, c.columns/4)
}

func (c textChart) lines() []string {
	f, lines := c.figure, slices.Clone(c.head)
	if f.frameless() {
		columns := c.columns
		if x, y := c.frames.left.x, c.frames.left.y; f.Equal { // a character is twice as high as it is wide
			columns = max(1, min(columns, int(2*float64(c.height)*(x.high-x.low)/(y.high-y.low))))
		}
		for _, row := range f.textContent(c.frames, columns, c.height, c.coloured) {
			lines = append(lines, strings.TrimRight(cellsText(row, c.coloured), " "))
		}
		return append(lines, c.legend...)
	}

	width, ends := c.columns-c.indent-2, make([]string, c.height)
	if f.Right != nil {
		width, ends = width-c.outdent-2, slices.Repeat([]string{"│"}, c.height)
	}
	s := f.textContent(c.frames, width, c.height, c.coloured)
	starts := slices.Repeat([]string{strings.Repeat(" ", c.indent) + " │"}, c.height)
	for _, t := range c.left {
		if _, row := s.cellAt(point{0, c.frames.left.y.place(t.Value)}); textWidth(t.Label) <= c.indent {
			starts[row] = fmt.Sprintf("%*s ┤", c.indent, t.Label)
		}
	}
	for _, t := range c.right {
		if _, row := s.cellAt(point{0, c.frames.right.y.place(t.Value)}); textWidth(t.Label) <= c.outdent {
			ends[row] = "├ " + t.Label
		}
	}
	for i, row := range s {
		lines = append(lines, strings.TrimRight(starts[i]+cellsText(row, c.coloured)+ends[i], " "))
	}
	if !f.X.Hidden {
		axis := textXAxis(c.frames.left.x, s, c.indent+2)
		if f.role.bareX {
			axis = axis[:1]
		}
		lines = append(lines, axis...)
	}
	return append(lines, c.legend...)
}

// textXAxis draws the axis under a screen that starts at the given column.
func textXAxis(x scale, s screen, start int) []string {
	width := len(s[0])
	axis := newScreen(start+width, 3)
	axis.write(start-1, 0, "└", plainColour)
	axis.write(start+width, 0, strings.Repeat("─", width), plainColour)
	for _, t := range x.ticks(func(label string) float64 { return (1.25*float64(textWidth(label)) + 2.5) / float64(width) }) {
		if !t.IsMinor() {
			column, _ := s.cellAt(point{x.place(t.Value), 0})
			axis.write(start+column, 0, "┬", plainColour)
			axis.write(start+column, 1, t.Label, plainColour)
		}
	}
	axis.write(start+width/2, 2, printable(x.title), plainColour)
	var lines []string
	for _, row := range axis {
		if line := strings.TrimRight(cellsText(row, false), " "); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// textContent draws what is inside the frame.
func (f *Figure) textContent(frames frames, columns, rows int, coloured bool) screen {
	frame := frames.left
	s := newScreen(columns, rows)
	if f.Field != nil {
		f.textField(s, frame, coloured)
	}
	for _, shape := range f.Shapes {
		if shape.Fine {
			continue
		}
		for _, piece := range frame.outlines(shape) {
			s.polyline(piece, plainColour)
		}
	}
	for _, r := range f.Rules {
		if from, to, visible := frames.of(r.Right).rule(r); visible {
			s.line(from, to, greyColour, 4)
		}
	}
	f.textSeries(s, frames)
	for _, r := range f.Rules {
		if from, to, visible := frames.of(r.Right).rule(r); visible {
			column, row := s.cellAt(point{from.x, to.y})
			s.write(column, row, printable(r.Label), greyColour)
		}
	}
	for _, n := range f.Notes {
		if at := frames.of(n.Right).point(n.X, n.Y); at.inside() {
			column, row := s.cellAt(at)
			column, row = column+int(real(n.Away)*float64(textWidth(n.Text)/2+1)), row-int(1.2*imag(n.Away))
			lines := wrapText(n.Text, columns)
			for i, line := range lines {
				s.write(column, row+i-len(lines)/2, line, plainColour)
			}
		}
	}
	return s
}

func (f *Figure) textSeries(s screen, frames frames) {
	looks := f.looks()
	if least, greatest, graded := f.gradedEnds(); graded {
		looks[least].symbol, looks[greatest].symbol = leastSymbol, greatestSymbol
	}
	marks := make([][]point, len(f.Series))
	for i, series := range f.Series {
		frame, colour := frames.of(series.Right), terminalColour(looks[i].line.Color)
		if series.Stroke == Markers {
			for k := range series.Low {
				for _, bar := range frame.lines([]float64{series.X[k], series.X[k]}, []float64{series.Low[k], series.High[k]}) {
					s.polyline(bar, colour)
				}
			}
			marks[i] = frame.spots(series.X, series.Y)
			continue
		}
		for _, edge := range [][]float64{series.Low, series.High} {
			for _, piece := range frame.lines(series.X[:len(edge)], edge) {
				for _, p := range spaced(piece, 1.5/float64(len(s[0])), 0) {
					s.line(p, p, colour, 1)
				}
			}
		}
		for _, piece := range frame.lines(series.X, series.Y) {
			s.polyline(piece, colour)
			if !f.lone() && series.listed() || series.Graded && looks[i].symbol != 0 {
				// Each line has its symbols at places of its own, so that they show where lines meet.
				const interval = 0.3
				marks[i] = append(marks[i], spaced(piece, interval, interval*(float64(i)+0.5)/float64(len(f.Series)))...)
			}
		}
	}
	for i, points := range marks {
		for _, p := range points {
			column, row := s.cellAt(p)
			s.write(column, row, string(cmp.Or(looks[i].symbol, '•')), terminalColour(looks[i].line.Color))
		}
	}
}

// spaced returns the points of a line at even steps along it, after a first step of its own.
// Height counts for less than width, as it does on the screen.
func spaced(line []point, step, first float64) []point {
	var points []point
	next := first
	for i, b := range line[1:] {
		a := line[i]
		length := max(b.x-a.x, a.x-b.x, 0.25*(b.y-a.y), 0.25*(a.y-b.y))
		for ; next < length; next += step {
			points = append(points, a.towards(b, next/length))
		}
		next -= length
	}
	return points
}

// textField draws two pixels in each cell if there is colour, and otherwise one.
func (f *Figure) textField(s screen, frame frame, coloured bool) {
	pixels, colours := f.raster(frame, len(s[0]), 2*len(s))
	for row, cells := range s {
		for column := range cells {
			top, bottom := pixels[2*row][column], pixels[2*row+1][column]
			switch {
			case top == blank:
			case !f.isHeatMap():
				cells[column] = cell{char: symbol(int(top)), colour: terminalColour(colours[top])}
			case !coloured:
				cells[column].char = shades[int(top)*len(shades)/heatLevels]
			case bottom == blank:
				cells[column] = cell{char: '▀', colour: terminalColour(colours[top])}
			default:
				cells[column] = cell{char: '▀', colour: terminalColour(colours[top]), behind: terminalColour(colours[bottom])}
			}
		}
	}
}

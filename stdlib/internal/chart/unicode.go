package chart

import (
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
	const leastColumns, leastHeight = 24, 5
	if columns < leastColumns {
		return "", fmt.Errorf("the terminal has %d columns; a chart needs at least %d", columns, leastColumns)
	}
	columns = min(columns, 240)
	p := f.Gonum()
	frame := f.frameOf(p)
	head := append(wrapText(p.Title.Text, columns), wrapText(frame.y.title, columns)...)
	legend := f.textLegend(columns, coloured)
	const underFrame = 3 // the axis, its labels and its title
	height := max(min(rows, 120)-len(head)-underFrame-len(legend), leastHeight)

	if f.frameless() {
		s := f.textContent(frame, columns, height, coloured)
		for _, row := range s {
			head = append(head, strings.TrimRight(cellsText(row, coloured), " "))
		}
		return strings.Join(append(head, legend...), "\n"), nil
	}

	yTicks := slices.DeleteFunc(frame.y.ticks(func(string) float64 { return 1.9 / float64(height) }), plot.Tick.IsMinor)
	margin := 0
	for _, t := range yTicks {
		margin = max(margin, min(textWidth(t.Label), columns/2))
	}
	s := f.textContent(frame, columns-margin-2, height, coloured)
	edges := slices.Repeat([]string{strings.Repeat(" ", margin) + " │"}, height)
	for _, t := range yTicks {
		if _, row := s.cellAt(point{0, frame.y.place(t.Value)}); textWidth(t.Label) <= margin {
			edges[row] = fmt.Sprintf("%*s ┤", margin, t.Label)
		}
	}
	lines := head
	for i, row := range s {
		lines = append(lines, strings.TrimRight(edges[i]+cellsText(row, coloured), " "))
	}
	if !f.X.Hidden {
		lines = append(lines, textXAxis(frame.x, s, margin+2)...)
	}
	return strings.Join(append(lines, legend...), "\n"), nil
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
func (f *Figure) textContent(frame frame, columns, rows int, coloured bool) screen {
	s := newScreen(columns, rows)
	if f.Field != nil {
		f.textField(s, frame, coloured)
	}
	for _, shape := range f.Shapes {
		for _, piece := range frame.outlines(shape) {
			s.polyline(piece, plainColour)
		}
	}
	for _, r := range f.Rules {
		if from, to, visible := frame.rule(r); visible {
			s.line(from, to, greyColour, 4)
		}
	}
	f.textSeries(s, frame)
	for _, r := range f.Rules {
		if from, to, visible := frame.rule(r); visible {
			column, row := s.cellAt(point{from.x, to.y})
			s.write(column, row, printable(r.Label), greyColour)
		}
	}
	for _, n := range f.Notes {
		if at := frame.point(n.X, n.Y); at.inside() {
			column, row := s.cellAt(at)
			lines := wrapText(n.Text, columns)
			for i, line := range lines {
				s.write(column, row+i-len(lines)/2, line, plainColour)
			}
		}
	}
	return s
}

func (f *Figure) textSeries(s screen, frame frame) {
	looks := f.looks()
	marks := make([][]point, len(f.Series))
	for i, series := range f.Series {
		colour := terminalColour(looks[i].line.Color)
		if series.Stroke == Markers {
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
			if len(f.Series) > 1 && series.Label != "" {
				// Each line has its symbols at places of its own, so that they show where lines meet.
				const interval = 0.3
				marks[i] = append(marks[i], spaced(piece, interval, interval*(float64(i)+0.5)/float64(len(f.Series)))...)
			}
		}
	}
	for i, points := range marks {
		for _, p := range points {
			column, row := s.cellAt(p)
			s.write(column, row, string(symbol(i)), terminalColour(looks[i].line.Color))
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

// textLegend lists the entries, as many to a line as fit.
func (f *Figure) textLegend(columns int, coloured bool) []string {
	var lines []string
	if f.isHeatMap() {
		lines = f.textColourBar(columns, coloured)
	}
	entries := f.entries(2 * len(symbols))
	if len(entries) > 0 {
		lines = append(lines, wrapText(f.Heading, columns)...)
	}
	looks, used := f.looks(), columns
	for _, e := range entries {
		key := cell{char: '·'}
		if e.series != noSeries {
			key = cell{char: symbol(e.series), colour: terminalColour(looks[e.series].line.Color)}
			if len(f.Series) == 1 && f.Series[0].Stroke != Markers {
				key.char = '─'
			}
		} else if f.Field != nil && e.patch != nil {
			key = cell{char: symbol(slices.Index(f.Field.Regions, e.label)), colour: terminalColour(e.patch)}
		}
		for i, part := range wrapText(e.label, columns-2) {
			item, width := cellsText([]cell{key}, coloured)+" "+part, 2+textWidth(part)
			if i > 0 {
				lines, used = append(lines, "  "+part), columns
			} else if used+3+width > columns {
				lines, used = append(lines, item), width
			} else {
				lines[len(lines)-1] += "   " + item
				used += 3 + width
			}
		}
	}
	return lines
}

func (f *Figure) textColourBar(columns int, coloured bool) []string {
	z := f.colourScale()
	bar := newScreen(min(columns, 50), 1)
	for i := range bar[0] {
		bar[0][i] = cell{char: '█', colour: terminalColour(viridis.at(float64(i) / float64(len(bar[0])-1)))}
		if !coloured {
			bar[0][i].char = shades[i*len(shades)/len(bar[0])]
		}
	}
	return append([]string{cellsText(bar[0], coloured)}, textXAxis(z, bar, 0)[1:]...)
}

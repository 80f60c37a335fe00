package chart

import (
	"fmt"
	"image/color"
	"math"
	"strings"
)

// cell is one character of a chart for a terminal.
type cell struct {
	char   rune // 0 where only dots are shown
	dots   rune // a braille pattern, two wide and four high
	colour int  // of 256; plainColour for the terminal's own
	behind int
}

const (
	plainColour = 0
	greyColour  = 245
)

// terminalColour is the nearest in xterm's 6×6×6 cube.
func terminalColour(c color.Color) int {
	level := func(v uint32) int { // the cube's levels are 0, 95, 135, 175, 215 and 255
		if v>>8 < 48 {
			return 0
		}
		return max((int(v>>8)-35)/40, 1)
	}
	r, g, b, _ := c.RGBA()
	if r|g|b == 0 {
		return plainColour // black ink must show on a black screen
	}
	return 16 + 36*level(r) + 6*level(g) + level(b)
}

// screen is rows of cells, top row first.
type screen [][]cell

func newScreen(columns, rows int) screen {
	s := make(screen, rows)
	for i := range s {
		s[i] = make([]cell, columns)
	}
	return s
}

// dotAt returns the dot nearest to a point of the frame, counted from the top left.
func (s screen) dotAt(p point) (x, y int) {
	return int(math.Round(p.x * float64(2*len(s[0])-1))), int(math.Round((1 - p.y) * float64(4*len(s)-1)))
}

func (s screen) cellAt(p point) (column, row int) {
	x, y := s.dotAt(p)
	return x / 2, y / 4
}

var brailleDots = [4][2]rune{{0x01, 0x08}, {0x02, 0x10}, {0x04, 0x20}, {0x40, 0x80}}

// line sets every stride-th dot from a to b.
func (s screen) line(a, b point, colour, stride int) {
	x0, y0 := s.dotAt(a)
	x1, y1 := s.dotAt(b)
	steps := max(x1-x0, x0-x1, y1-y0, y0-y1, 1)
	for i := 0; i <= steps; i += stride {
		x, y := s.dotAt(a.towards(b, float64(i)/float64(steps)))
		c := &s[y/4][x/2]
		c.char, c.dots, c.colour = 0, c.dots|brailleDots[y%4][x%2], colour
	}
}

func (s screen) polyline(points []point, colour int) {
	for i, p := range points {
		s.line(points[max(i-1, 0)], p, colour, 1)
	}
}

// write centres text on a cell, or as near to it as keeps the text on the screen.
func (s screen) write(column, row int, text string, colour int) {
	runes, cells := []rune(text), s[min(max(row, 0), len(s)-1)]
	start := max(min(column-len(runes)/2, len(cells)-len(runes)), 0)
	for i, r := range runes[:min(len(runes), len(cells))] {
		cells[start+i] = cell{char: r, colour: colour}
	}
}

// cellsText joins cells into text, with colour codes only where the colour changes.
func cellsText(cells []cell, coloured bool) string {
	var b strings.Builder
	var current cell
	for _, c := range append(cells[:len(cells):len(cells)], cell{}) {
		if coloured && (c.colour != current.colour || c.behind != current.behind) {
			b.WriteString("\x1b[0")
			if c.colour != plainColour {
				fmt.Fprintf(&b, ";38;5;%d", c.colour)
			}
			if c.behind != plainColour {
				fmt.Fprintf(&b, ";48;5;%d", c.behind)
			}
			b.WriteString("m")
			current = c
		}
		switch {
		case c.char != 0:
			b.WriteRune(c.char)
		case c.dots != 0:
			b.WriteRune(0x2800 + c.dots)
		default:
			b.WriteByte(' ')
		}
	}
	return strings.TrimSuffix(b.String(), " ") // the last cell only resets the colour
}

package chart

import (
	"fmt"
	"slices"
	"strings"
)

// text lists the entries, as many to a line as fit.
func (k key) text(columns int, coloured bool) []string {
	lines, used := wrapText(strings.Join(k.heading, ", "), columns), columns
	for _, e := range k.shortened(2 * len(symbols)) {
		key := cell{char: e.symbol}
		if e.look != nil {
			key.colour = terminalColour(e.look.line.Color)
		} else if e.patch != nil && e.symbol != '·' {
			key.colour = terminalColour(e.patch)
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
	var ends []string
	if least, greatest, graded := f.gradedEnds(); graded {
		ends = wrapText(fmt.Sprintf("from %s at %c to %s at %c",
			z.label(f.Series[least].Z), leastSymbol, z.label(f.Series[greatest].Z), greatestSymbol), columns)
		if !coloured {
			return wrapText(z.title+" "+strings.Join(ends, " "), columns)
		}
	}
	bar := newScreen(min(columns, 50), 1)
	for i := range bar[0] {
		bar[0][i] = cell{char: '█', colour: terminalColour(f.ramp().at(float64(i) / float64(len(bar[0])-1)))}
		if !coloured {
			bar[0][i].char = shades[i*len(shades)/len(bar[0])]
		}
	}
	return slices.Concat([]string{cellsText(bar[0], coloured)}, textXAxis(z, bar, 0)[1:], ends)
}

// In a terminal, the two ends of a colour scale have symbols on their lines.
const leastSymbol, greatestSymbol = '◁', '▷'

// gradedEnds finds the graded series of the least and the greatest Z.
func (f *Figure) gradedEnds() (least, greatest int, graded bool) {
	for i, s := range f.Series {
		if s.Graded && (!graded || s.Z < f.Series[least].Z) {
			least = i
		}
		if s.Graded && (!graded || s.Z > f.Series[greatest].Z) {
			greatest = i
		}
		graded = graded || s.Graded
	}
	return least, greatest, graded
}

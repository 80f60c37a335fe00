package terminal

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"groundwave/repl/internal/interact"
	"groundwave/stdlib/host"
)

const (
	keysHint = "←→ move   ↑↓ choose   Enter or Esc returns"
	// leastPlotRows is the height below which a plot is cut off instead of being made smaller.
	leastPlotRows = 10
)

// row is a line of a panel. An image stands on its first row, and leaves the others empty.
type row struct {
	text, image string
	imageRows   int
}

// panel returns what fills the screen with the controls and a frame. It writes over the last frame
// instead of clearing it, and asks the terminal to show the whole at once.
func (s *Screen) panel(settings []interact.Setting, selected int, frame interact.Frame, size cells) string {
	controls := s.controlRows(settings, selected, size.columns)
	most := max(size.rows/3, 1)
	controls = controls[max(selected-most+1, 0):]
	controls = controls[:min(most, len(controls))]
	rows := append(controls, row{text: runewidth.Truncate(keysHint, size.columns-1, "")})
	rows = append(rows, s.frameRows(frame, cells{size.columns - 1, max(size.rows-len(rows), 1)})...)
	rows = rows[:min(len(rows), size.rows)]

	var b strings.Builder
	b.WriteString("\x1b[?2026h")
	if s.images != nil {
		b.WriteString(s.images.erase)
	}
	for i, r := range rows {
		fmt.Fprintf(&b, "\x1b[%d;1H%s\x1b[K", i+1, r.text)
	}
	b.WriteString("\x1b[J")
	for i, r := range rows {
		if r.image != "" && i+r.imageRows < size.rows { // one that reached the last row would scroll the screen
			fmt.Fprintf(&b, "\x1b[%d;1H%s", i+1, r.image)
		}
	}
	fmt.Fprintf(&b, "\x1b[%d;1H\x1b[?2026l", len(controls)+1) // a progress bar takes the hint's place
	return b.String()
}

func (s *Screen) controlRows(settings []interact.Setting, selected, columns int) (rows []row) {
	width := 0
	for _, setting := range settings {
		width = max(width, min(runewidth.StringWidth(setting.Label), columns/2))
	}
	for i, setting := range settings {
		value := "‹ " + setting.Text() + " ›"
		if setting.IsSlider() {
			track := min(max(columns-width-18, 2), 50)
			knob := int(math.Round(setting.Place(setting.Value) * float64(track)))
			value = strings.Repeat("━", knob) + "●" + strings.Repeat("─", track-knob) + " " + setting.Text()
		} else if setting.Kind == host.Checkbox {
			value = [...]string{"[ ]", "[x]"}[int(setting.Value)]
		}
		label := runewidth.FillRight(runewidth.Truncate(setting.Label, width, "…"), width)
		text := runewidth.Truncate(strings.Map(printable, label+"  "+value), columns-3, "…")
		if i == selected {
			rows = append(rows, row{text: s.out.paint(cyan, "> "+text)})
		} else {
			rows = append(rows, row{text: "  " + text})
		}
	}
	return rows
}

func printable(r rune) rune { return max(r, ' ') }

// frameRows gives plots the rows that text leaves. Errors and warnings come first if the rest is too long.
func (s *Screen) frameRows(frame interact.Frame, room cells) []row {
	parts, alarms := make([][]row, len(frame.Pieces)), []row(nil)
	if frame.Err != nil {
		alarms = s.textRows(red, frame.Err.Error(), room.columns)
	}
	failure, spare, plots := alarms, room.rows-len(alarms), 0
	for i, piece := range frame.Pieces {
		switch {
		case piece.Picture != nil:
			plots++
		case piece.Source == interact.Stderr:
			parts[i] = s.textRows(yellow, piece.Text, room.columns)
			alarms = slices.Concat(alarms, parts[i])
		default:
			parts[i] = s.textRows("", piece.Text, room.columns)
		}
		spare -= len(parts[i])
	}
	var others []row
	for i, piece := range frame.Pieces {
		if piece.Picture != nil {
			parts[i] = s.plotRows(piece.Picture, cells{room.columns, max((spare-1)/plots, leastPlotRows)})
			spare, plots = spare-len(parts[i]), plots-1
		}
		if piece.Source != interact.Stderr {
			others = append(others, parts[i]...)
		}
	}
	if spare >= 0 {
		return append(slices.Concat(parts...), failure...)
	}
	rows := slices.Concat(alarms, others)
	note := fmt.Sprintf("… %d more lines; Enter shows them", 1-spare)
	return append(rows[:room.rows-1], row{text: runewidth.Truncate(note, room.columns, "")})
}

func (s *Screen) plotRows(p host.Picture, room cells) []row {
	drawn, height, err := s.draw(p, room.rows)
	if err != nil {
		return s.textRows(red, "cannot show the plot: "+err.Error(), room.columns)
	}
	rows := make([]row, height)
	if s.images != nil {
		rows[0] = row{image: drawn, imageRows: height}
		return rows
	}
	for i, line := range strings.Split(drawn, "\n") {
		rows[i].text = line
	}
	return rows
}

func (s *Screen) textRows(style, text string, columns int) (rows []row) {
	for line := range strings.Lines(strings.ReplaceAll(text, "\t", indentUnit)) {
		line = strings.Map(printable, strings.TrimRight(line, "\r\n"))
		for part := range strings.SplitSeq(runewidth.Wrap(line, max(columns, 2)), "\n") {
			if style != "" {
				part = s.out.paint(style, part)
			}
			rows = append(rows, row{text: part})
		}
	}
	return rows
}

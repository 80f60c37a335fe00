package terminal

import (
	"bytes"
	"context"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"groundwave/repl"
	"groundwave/repl/internal/interact"
)

// A panel is drawn on the terminal's second screen, with no cursor, so that what is above stays whole.
const (
	enterStage = "\x1b[?1049h\x1b[?25l"
	leaveStage = "\x1b[?25h\x1b[?1049l"
)

// stage lets the keys move the controls of one cell's panels, one panel after another.
type stage struct {
	screen *Screen
	editor *editor

	mu      sync.Mutex
	entered bool
}

// play returns at Enter or Esc, and leaves the last frame among the cell's output.
func (s *stage) play(ctx context.Context, p *interact.Panel, frame interact.Frame) (err error) {
	if len(p.Settings()) > 0 {
		if frame, err = s.follow(ctx, p, frame); err != nil {
			return err
		}
	}
	for _, setting := range p.Settings() {
		fmt.Fprintln(s.screen.out, s.screen.out.paint(cyan, setting.String()))
	}
	for _, piece := range frame.Pieces {
		switch piece.Source {
		case interact.Stdout:
			fmt.Fprint(scriptWriter{s.screen, s.screen.out}, piece.Text)
		case interact.Stderr:
			fmt.Fprint(scriptWriter{s.screen, s.screen.err}, piece.Text)
		default:
			s.screen.show(piece.Display)
		}
	}
	return frame.Err
}

// follow runs one frame for all the keys that have come since the last, and returns the last frame.
func (s *stage) follow(ctx context.Context, p *interact.Panel, frame interact.Frame) (interact.Frame, error) {
	if err := s.enter(); err != nil {
		return frame, err
	}
	defer s.leave()
	var typed []byte
	var drawnFor cells
	h := hand{panel: p}
	for done := false; !done; {
		if columns, rows := s.screen.out.size(); drawnFor != (cells{columns, rows}) {
			drawnFor = cells{columns, rows}
			s.write(s.screen.panel(p.Settings(), h.selected(), frame, drawnFor))
		}
		more, err := s.editor.keyboard.keys(ctx)
		if ctx.Err() != nil || bytes.IndexByte(more, ctrlC) >= 0 {
			return frame, repl.ErrInterrupted
		} else if err != nil {
			return frame, nil // the terminal has gone
		}
		if typed = append(typed, more...); len(typed) == 0 || len(more) > 0 && cutKey.Match(typed) {
			continue
		}
		typed, done = h.press(typed)
		if h.moved {
			frame, h.moved = p.Run(), false
		}
		drawnFor, done = cells{}, done || len(p.Settings()) == 0
	}
	s.editor.keyboard.unread(typed)
	return frame, nil
}

func (s *stage) enter() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.screen.endLine(false)
	if err := s.editor.editing.ApplyMode(); err != nil {
		return err
	}
	s.entered = true
	fmt.Fprint(s.screen.out, enterStage)
	return nil
}

func (s *stage) write(text string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.entered {
		fmt.Fprint(s.screen.out, text)
	}
}

func (s *stage) leave() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.entered {
		s.entered = false
		fmt.Fprint(s.screen.out, leaveStage)
		s.editor.normal.ApplyMode()
	}
}

var (
	oneKey = regexp.MustCompile(`(?s)^(?:\x1b\[[0-9;]*[@-~]|\x1bO.|\r\n|.)`)
	// cutKey may be the start of a longer key, so the rest is given a moment to arrive.
	cutKey = regexp.MustCompile(`\x1b(?:\[[0-9;]+|[\[O])$`)
)

// hand is on one control of a panel.
type hand struct {
	panel *interact.Panel
	label string
	moved bool
}

func (h *hand) selected() int {
	return max(slices.IndexFunc(h.panel.Settings(), func(s interact.Setting) bool { return s.Label == h.label }), 0)
}

// press obeys keys up to one that ends the panel, and returns those that are for the prompt. Text ends it
// too, and is left whole: it is the next line of a paste, or the user has gone on.
func (h *hand) press(typed []byte) (rest []byte, done bool) {
	const stride = 10
	for len(typed) > 0 {
		key := string(oneKey.Find(typed))
		settings, i := h.panel.Settings(), h.selected()
		switch key {
		case "\x1b[A", "\x1bOA", "\x1b[Z":
			h.label = settings[(i+len(settings)-1)%len(settings)].Label
		case "\x1b[B", "\x1bOB", "\t":
			h.label = settings[(i+1)%len(settings)].Label
		case "\x1b[C", "\x1bOC":
			h.step(settings[i], 1)
		case "\x1b[D", "\x1bOD":
			h.step(settings[i], -1)
		case "\x1b[5~", "\x1b[1;2C":
			h.step(settings[i], stride)
		case "\x1b[6~", "\x1b[1;2D":
			h.step(settings[i], -stride)
		case "\x1b[H", "\x1bOH", "\x1b[1~":
			h.move(settings[i], settings[i].Low)
		case "\x1b[F", "\x1bOF", "\x1b[4~":
			h.move(settings[i], settings[i].High)
		case " ":
			if s := settings[i]; !s.IsSlider() {
				h.move(s, float64((int(s.Value)+1)%int(s.High+1)))
			}
		case "\r", "\n", "\r\n", "\x1b", "\x04":
			return typed[len(key):], true
		default:
			if key[0] > ' ' && key[0] != '\x7f' {
				return typed, true
			}
		}
		typed = typed[len(key):]
	}
	return nil, false
}

func (h *hand) step(s interact.Setting, by int) {
	stops := s.Stops()
	at, onStop := slices.BinarySearch(stops, s.Value)
	if !onStop && by > 0 {
		at--
	}
	h.move(s, stops[min(max(at+by, 0), len(stops)-1)])
}

func (h *hand) move(s interact.Setting, value float64) {
	_, changed := h.panel.Move(s.Label, value)
	h.label, h.moved = s.Label, h.moved || changed
}

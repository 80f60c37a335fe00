package terminal

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/term"

	"groundwave/repl"
	"groundwave/stdlib/host"
)

// ANSI select-graphic-rendition codes.
const (
	bold   = "1"
	red    = "31"
	yellow = "33"
	cyan   = "36"
)

// Screen shows values on standard output and progress on standard error, as richly as each allows.
type Screen struct {
	out, err stream
	images   *imageProtocol // nil where plots are drawn in characters

	midLine atomic.Bool           // a script has printed part of a line
	lost    atomic.Pointer[error] // the first write to standard output that failed

	mu       sync.Mutex
	barShown bool
}

// stream is an output file and what it can do.
type stream struct {
	*os.File
	escapes bool // a terminal that obeys escape sequences
	colour  bool
}

func newStream(f *os.File) stream {
	escapes := term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && enableEscapes(f)
	return stream{File: f, escapes: escapes, colour: escapes && os.Getenv("NO_COLOR") == ""}
}

func (s stream) paint(style, text string) string {
	if !s.colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

const usualColumns, usualRows = 80, 24

// usualAspect is the height of a character over its width.
const usualAspect = 2

// size returns the terminal's size, or the usual one for a file.
func (s stream) size() (columns, rows int) {
	columns, rows, err := term.GetSize(int(s.Fd()))
	if err != nil || columns == 0 || rows == 0 {
		return usualColumns, usualRows
	}
	return columns, rows
}

// NewScreen looks at the standard streams and the environment.
func NewScreen() *Screen {
	s := &Screen{out: newStream(os.Stdout), err: newStream(os.Stderr)}
	if s.out.escapes {
		s.images = detectImageProtocol(os.Getenv)
	}
	return s
}

// show writes a value: a plot as an image or a Unicode chart, anything else as text.
func (s *Screen) show(d host.Display) { s.showLabelled("", d) }

// showLabelled puts the label beside a one-line value and above a longer one.
func (s *Screen) showLabelled(label string, d host.Display) {
	text := d.Text
	if d.Picture != nil {
		_, rows := s.out.size()
		drawn, _, err := s.draw(d.Picture, max(rows-3, 12))
		if err != nil {
			s.showError(fmt.Errorf("cannot show the plot: %w", err))
		} else {
			text = drawn
		}
	}
	text = strings.TrimSuffix(text, "\n")
	switch {
	case label == "":
	case d.Picture != nil || strings.Contains(text, "\n"):
		text = s.out.paint(cyan, label) + "\n" + text
	default:
		text = s.out.paint(cyan, label) + " " + text
	}
	fmt.Fprintln(scriptWriter{s, s.out}, text)
}

// draw returns a plot that is given at most so many rows, and the number that it takes.
func (s *Screen) draw(p host.Picture, room int) (drawn string, rows int, err error) {
	columns, _ := s.out.size()
	if s.images == nil {
		drawn, err = p.Unicode(min(columns-1, 120), min(room, 30), s.out.colour)
		drawn = strings.TrimSuffix(drawn, "\n")
		return drawn, strings.Count(drawn, "\n") + 1, err
	}
	file, err := p.PNG()
	if err != nil {
		return "", 0, err
	}
	size, err := fit(file, cells{min(columns, 80), room}, cellAspect(s.out.File))
	if err != nil {
		return "", 0, err
	}
	drawn, err = s.images.show(file, size)
	return drawn, size.rows, err
}

// showError colours the first line of a message; the rest quote the source.
func (s *Screen) showError(err error) {
	first, rest, more := strings.Cut(err.Error(), "\n")
	s.eraseBar()
	fmt.Fprintln(s.err, s.err.paint(red, first))
	if more {
		fmt.Fprintln(s.err, rest)
	}
}

// progress draws a bar if standard error is a terminal, and erases it when done reaches total.
func (s *Screen) progress(done, total int) {
	if !s.err.escapes || done >= total {
		s.eraseBar()
		return
	}
	columns, _ := s.err.size()
	width := min(max(columns-6, 0), 40)
	share := float64(done) / float64(total)
	filled := int(share * float64(width))

	s.mu.Lock()
	defer s.mu.Unlock()
	s.barShown = true
	if s.midLine.Swap(false) {
		fmt.Fprintln(s.err) // or the bar would overwrite the script's words
	}
	fmt.Fprintf(s.err, "\r%s%s %3d%%\x1b[K",
		s.err.paint(cyan, strings.Repeat("█", filled)), strings.Repeat("░", width-filled), int(100*share))
}

func (s *Screen) eraseBar() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.barShown {
		s.barShown = false
		fmt.Fprint(s.err, "\r\x1b[K")
	}
}

// Config connects a session to the standard streams and to this screen.
func (s *Screen) Config() repl.Config {
	return repl.Config{
		Stdin:    os.Stdin,
		Stdout:   scriptWriter{s, s.out},
		Stderr:   scriptWriter{s, s.err},
		Show:     s.show,
		Progress: s.progress,
	}
}

// scriptWriter keeps what a script prints from landing on the end of the progress bar, and
// notes where it leaves the cursor.
type scriptWriter struct {
	screen *Screen
	stream stream
}

func (w scriptWriter) Write(p []byte) (int, error) {
	if w.stream.escapes && len(p) > 0 {
		w.screen.eraseBar()
		w.screen.midLine.Store(p[len(p)-1] != '\n')
	}
	n, err := w.stream.Write(p)
	if err != nil && w.stream == w.screen.out {
		w.screen.lost.CompareAndSwap(nil, &err)
	}
	return n, err
}

// Err reports output that was lost, as on a full disk. Scripts never check what fmt.Println returns.
func (s *Screen) Err() error {
	if err := s.lost.Load(); err != nil {
		return fmt.Errorf("some of the output was lost: %w", *err)
	}
	return nil
}

// endLine moves to a fresh line if a cell's output, or the echo of Ctrl-C, has left one unfinished.
func (s *Screen) endLine(interrupted bool) {
	if s.midLine.Swap(false) || interrupted {
		fmt.Fprintln(s.out)
	}
}

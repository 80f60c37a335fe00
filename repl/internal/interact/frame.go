package interact

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"groundwave/stdlib/host"
)

// Frame is what one run of a panel's function put out, and the error that ended it, if one did.
type Frame struct {
	Pieces []Piece
	Err    error
}

// Piece is a stretch of printed text, which has only Text, or a value that was shown.
type Piece struct {
	Source Source
	host.Display
}

// Source is the way by which a piece came.
type Source int

// The sources. Warnings come by Stderr.
const (
	Stdout Source = iota
	Stderr
	Shown
)

// Limits on one frame. Each stream has its own, so that printing cannot crowd out a warning.
const (
	maxControls    = 50
	maxStreamBytes = 256 << 10
	maxShown       = 50
)

var limits = [...]int{Stdout: maxStreamBytes, Stderr: maxStreamBytes, Shown: maxShown}

// Recording is a frame that is running. In the zero value every control is at its start. It is safe for
// concurrent use.
type Recording struct {
	moved map[string]Setting

	mu      sync.Mutex
	asked   []Setting
	pieces  []Piece
	text    strings.Builder // of the last piece, if that is printed
	offered [len(limits)]int
}

// Control returns the value of a control, and puts it on the panel.
func (r *Recording) Control(c host.Control) (float64, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := find(r.asked, c.Label); i >= 0 {
		if !reflect.DeepEqual(r.asked[i].Control, c) {
			return 0, fmt.Errorf("two different controls have the label %q; give each its own", c.Label)
		}
		return r.asked[i].Value, nil
	}
	if len(r.asked) == maxControls {
		return 0, fmt.Errorf("the function has more than %d controls", maxControls)
	}
	s := Setting{c, c.Start}
	if moved, found := r.moved[c.Label]; found {
		s.Value = s.carriedFrom(moved)
	}
	r.asked = append(r.asked, s)
	return s.Value, nil
}

// Print adds text of Stdout or Stderr.
func (r *Recording) Print(source Source, text []byte) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if text = text[:r.admit(source, len(text))]; len(text) == 0 {
		return
	}
	if len(r.pieces) == 0 || r.pieces[len(r.pieces)-1].Source != source {
		r.pieces = append(r.pieces, Piece{Source: source})
		r.text.Reset()
	}
	r.text.Write(text)
	r.pieces[len(r.pieces)-1].Text = r.text.String()
}

// Show adds a value.
func (r *Recording) Show(d host.Display) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.admit(Shown, 1) == 1 {
		r.pieces = append(r.pieces, Piece{Shown, d})
	}
}

// admit returns how much of an amount is within the limit.
func (r *Recording) admit(source Source, amount int) int {
	room := max(limits[source]-r.offered[source], 0)
	r.offered[source] += amount
	return min(amount, room)
}

func (r *Recording) end(err error) ([]Setting, Frame) {
	r.mu.Lock()
	defer r.mu.Unlock()
	f := Frame{slices.Clone(r.pieces), err}
	note := func(text string) { f.Pieces = append(f.Pieces, Piece{Stderr, host.Display{Text: "[" + text + "]\n"}}) }
	if max(r.offered[Stdout], r.offered[Stderr]) > maxStreamBytes || r.offered[Shown] > maxShown {
		note(fmt.Sprintf("A frame holds %d KiB of text and %d displays. The rest is left out.", maxStreamBytes>>10, maxShown))
	}
	if len(f.Pieces) == 0 && len(r.asked) > 0 && err == nil {
		note("The function shows nothing. Inside it, write Show(Plot(…)) to show a plot.")
	}
	return slices.Clone(r.asked), f
}

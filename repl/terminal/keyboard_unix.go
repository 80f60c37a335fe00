//go:build unix

package terminal

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/peterh/liner"
	"golang.org/x/sys/unix"
)

// Bracketed paste: once asked to, a terminal marks both ends of pasted text.
const (
	markPastes     = "\x1b[?2004h"
	stopMarkPastes = "\x1b[?2004l"
	pasteStart     = "\x1b[200~"
	pasteEnd       = "\x1b[201~"
	altEnter       = "\x1b\r"
)

// keyboard stands between the terminal and liner, which cannot tell pasted text from keys: a
// pasted tab would complete a word, and a pasted newline would run half of a block.
type keyboard struct {
	toLiner, linerEnd *os.File
	wake, woken       *os.File // a pipe that ends the wait for a key

	listening, interrupted atomic.Bool

	reading sync.Mutex // held by the prompt, or by a cell that reads standard input

	pending []byte // read from the terminal, not yet passed on
	inPaste bool
	afterCR bool
}

// openKeyboard starts liner on a pipe in place of standard input.
func openKeyboard() (*keyboard, *liner.State, error) {
	var k keyboard
	var err error
	if k.linerEnd, k.toLiner, err = os.Pipe(); err != nil {
		return nil, nil, err
	}
	if k.woken, k.wake, err = os.Pipe(); err != nil {
		return nil, nil, err
	}
	// A serial line or a container may not know its size, and liner does not edit without one.
	if size, err := unix.IoctlGetWinsize(unix.Stdout, unix.TIOCGWINSZ); err == nil && size.Col == 0 {
		unix.IoctlSetWinsize(unix.Stdout, unix.TIOCSWINSZ, &unix.Winsize{Col: usualColumns, Row: usualRows})
	}
	terminal := os.Stdin
	os.Stdin = k.linerEnd
	state := liner.NewLiner()
	os.Stdin = terminal
	return &k, state, nil
}

func (k *keyboard) close() {
	for _, f := range []*os.File{k.toLiner, k.linerEnd, k.wake, k.woken} {
		f.Close()
	}
}

// pasting reports whether the next line has begun to arrive already.
func (k *keyboard) pasting() bool { return k.inPaste || len(k.pending) > 0 }

// interrupt gives the signal the effect of the key: it drops the line, and what was typed ahead.
func (k *keyboard) interrupt() {
	k.interrupted.Store(true)
	if k.listening.Load() {
		k.toLiner.Write([]byte{ctrlC})
	}
}

// listen passes keys to liner for the length of one prompt, so that a running cell has standard
// input to itself. The result of stop says whether the line's ending asked for another line.
func (k *keyboard) listen(inRawString bool) (stop func() (more bool)) {
	k.reading.Lock()
	if k.interrupted.Swap(false) {
		k.pending, k.inPaste = nil, false
	}
	k.listening.Store(true)
	fmt.Print(markPastes)
	stopped, result := make(chan struct{}), make(chan bool)
	go func() { result <- k.relay(!inRawString, stopped) }()
	return func() bool {
		defer k.reading.Unlock()
		k.listening.Store(false)
		close(stopped)
		k.wake.Write([]byte{0})
		more := <-result
		k.woken.Read(make([]byte, 1))
		fmt.Print(stopMarkPastes)
		return more
	}
}

func (k *keyboard) relay(indenting bool, stopped <-chan struct{}) (more bool) {
	for {
		var keys []byte
		var ended bool
		keys, ended, more = k.translate(&indenting)
		k.toLiner.Write(keys)
		if ended {
			select {
			case <-stopped:
				return more
			case <-time.After(time.Second): // liner took the key as the answer to a question of its own
				continue
			}
		}
		if !k.fill() {
			return false
		}
	}
}

// translate takes pending input up to the end of a line. While indenting is set, the line has
// held nothing but blanks.
func (k *keyboard) translate(indenting *bool) (keys []byte, ended, more bool) {
	for len(k.pending) > 0 && !k.markerIsCut() {
		switch {
		case k.take(pasteStart):
			k.inPaste = true
			continue
		case k.take(pasteEnd):
			k.inPaste = false
			continue
		case k.take(altEnter):
			return append(keys, '\n'), true, true
		}
		b, afterCR := k.pending[0], k.afterCR
		k.pending = k.pending[1:]
		k.afterCR = b == '\r' && k.pasting()
		switch {
		case b == '\n' && afterCR:
		case b == '\r', b == '\n':
			return append(keys, '\n'), true, k.inPaste
		case b == ctrlC:
			k.inPaste = false
			return append(keys, b), true, false
		case b == '\t' && *indenting && k.tabIsText():
			keys = append(keys, indentUnit...)
		case b == '\t' && k.tabIsText():
			keys = append(keys, tabSign...)
		default:
			*indenting = *indenting && b == ' '
			keys = append(keys, b)
		}
	}
	return keys, false, false
}

func (k *keyboard) take(prefix string) (found bool) {
	k.pending, found = bytes.CutPrefix(k.pending, []byte(prefix))
	return found
}

// markerIsCut reports whether the pending input stops part of the way through a paste marker.
// Outside a paste, a lone Escape is a key.
func (k *keyboard) markerIsCut() bool {
	n := len(k.pending)
	if n >= len(pasteEnd) || n == 1 && !k.inPaste {
		return false
	}
	return string(k.pending) == pasteStart[:n] || string(k.pending) == pasteEnd[:n]
}

// tabIsText reports whether the tab just taken was pasted. Where pastes are not marked, it was if
// text came in the same instant, other than what a quick typist puts after a completed name.
func (k *keyboard) tabIsText() bool {
	next := bytes.TrimLeft(k.pending, "\t")
	return k.inPaste || len(next) > 0 && next[0] >= ' ' && !bytes.ContainsAny(next[:1], "().,\x7f")
}

// fill waits for input. It returns false if the prompt has ended, or the terminal has gone.
func (k *keyboard) fill() bool {
	woken := int(k.woken.Fd())
	if ready := waitToRead(nil, unix.Stdin, woken); ready.IsSet(woken) {
		return false
	}
	var buffer [maxTyped]byte
	n, _ := unix.Read(unix.Stdin, buffer[:])
	if n <= 0 {
		k.toLiner.Close() // liner sees the end of its input
		return false
	}
	k.pending = append(k.pending, buffer[:n]...)
	return true
}

// readForCell waits in short turns, so that it can give way to an interrupt or a prompt.
func (k *keyboard) readForCell(cell context.Context) (string, error) {
	for line := make([]byte, maxTyped); ; {
		if n, err := k.readBriefly(cell, line); n > 0 || err != nil {
			return string(line[:n]), err
		}
	}
}

func (k *keyboard) readBriefly(cell context.Context, p []byte) (int, error) {
	k.reading.Lock()
	defer k.reading.Unlock()
	timeout := unix.NsecToTimeval(int64(50 * time.Millisecond))
	if ready := waitToRead(&timeout, unix.Stdin); !ready.IsSet(unix.Stdin) || cell.Err() != nil {
		return 0, cell.Err()
	}
	return os.Stdin.Read(p)
}

// keys returns what has been typed ahead, or else what is typed within a moment, which may be nothing.
func (k *keyboard) keys(cell context.Context) ([]byte, error) {
	k.reading.Lock()
	typed := k.pending
	k.pending = nil
	k.reading.Unlock()
	if len(typed) > 0 {
		return typed, nil
	}
	typed = make([]byte, maxTyped)
	n, err := k.readBriefly(cell, typed)
	if n > 0 && typed[n-1] == '\x1b' { // Esc, unless a slow line has cut an arrow key in two
		rest, _ := k.readBriefly(cell, typed[n:])
		n += rest
	}
	return typed[:n], err
}

// unread keeps keys for the next prompt.
func (k *keyboard) unread(keys []byte) {
	k.reading.Lock()
	defer k.reading.Unlock()
	k.pending = append(keys, k.pending...)
}

// waitToRead returns the descriptors that have input. It uses select, because poll does not work on
// terminals in macOS. A descriptor that has failed counts as ready, and its read says why.
func waitToRead(timeout *unix.Timeval, descriptors ...int) (ready unix.FdSet) {
	for {
		for _, fd := range descriptors {
			ready.Set(fd)
		}
		if _, err := unix.Select(slices.Max(descriptors)+1, &ready, nil, nil, timeout); !errors.Is(err, unix.EINTR) {
			return ready
		}
	}
}

// enableEscapes has nothing to do: Unix terminals always obey escape sequences.
func enableEscapes(*os.File) bool { return true }

// cellAspect is the height of a character over its width, if the terminal tells its size in pixels.
func cellAspect(f *os.File) float64 {
	size, err := unix.IoctlGetWinsize(int(f.Fd()), unix.TIOCGWINSZ)
	if err != nil || min(size.Xpixel, size.Ypixel, size.Col, size.Row) == 0 {
		return usualAspect
	}
	return float64(size.Ypixel) / float64(size.Row) / (float64(size.Xpixel) / float64(size.Col))
}

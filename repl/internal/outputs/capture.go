package outputs

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"groundwave/stdlib/host"
)

// Limits on the output of one cell. Past them the cell runs on, and the user is told what was left out.
const (
	maxText         = 16 << 20 // bytes
	tailLength      = 4 << 10  // bytes of the end that are shown all the same
	maxDisplays     = 5000
	maxDisplayBytes = 128 << 20
)

// Printed text is gathered, so that a loop that prints makes few messages. A browser lays out all of
// a cell's text again for each message, so the wait grows with the amount printed.
const (
	gatherTime  = 50 * time.Millisecond
	timePerByte = 5 * time.Microsecond
	longestWait = 3 * time.Second
	gatherBytes = 1 << 20
	gatherRuns  = 16 // changes between stdout and stderr whose order is kept within one wait
)

const (
	stdout = "stdout"
	stderr = "stderr"
)

// Capture takes over the standard output and error of the process, and passes them on in order
// with what cells show. There can be only one at a time.
type Capture struct {
	emit     func(Output) // called under mu
	out, err *pipe
	restore  func()

	mu       sync.Mutex
	gathered []run
	timer    *time.Timer
	used     usage
}

// run is consecutive text of one stream.
type run struct {
	name string
	text []byte
}

// usage is what the current cell has put out.
type usage struct {
	text, displays, displayBytes int
	textLost, displaysLost       int
	tail                         []byte
	undrawn                      error // of the first plot that could not be drawn
}

// Start begins to capture. Calls of emit never overlap.
func Start(emit func(Output)) (c *Capture, err error) {
	c = &Capture{emit: emit}
	if c.out, err = newPipe(func(text []byte) { c.print(stdout, text) }); err != nil {
		return nil, err
	}
	if c.err, err = newPipe(func(text []byte) { c.print(stderr, text) }); err != nil {
		c.out.Close()
		return nil, err
	}
	realOut, realErr, logged := os.Stdout, os.Stderr, log.Writer()
	os.Stdout, os.Stderr = c.out.File, c.err.File
	log.SetOutput(c.Stderr())
	c.restore = func() {
		os.Stdout, os.Stderr = realOut, realErr
		log.SetOutput(logged)
	}
	return c, nil
}

// Stop gives the process its streams back.
func (c *Capture) Stop() {
	c.restore()
	c.out.Close()
	c.err.Close()
	c.Flush()
}

// Stdout is os.Stdout.
func (c *Capture) Stdout() io.Writer { return c.out.File }

// Stderr is like os.Stderr, but keeps its place among the lines of Stdout.
func (c *Capture) Stderr() io.Writer { return orderedStderr{c} }

type orderedStderr struct{ *Capture }

func (w orderedStderr) Write(text []byte) (int, error) {
	w.out.drain()
	defer w.err.drain()
	return w.err.Write(text)
}

func (c *Capture) print(name string, text []byte) {
	c.mu.Lock()
	defer c.mu.Unlock()
	room := min(len(text), maxText-c.used.text)
	c.used.text += room
	for room > 0 && room < len(text) && !utf8.RuneStart(text[room]) {
		room--
	}
	c.gather(name, text[:room])
	if lost := text[room:]; len(lost) > 0 {
		if c.used.textLost == 0 {
			c.note("This cell has printed %d MiB. The rest is left out, except for its end; the cell runs on.", maxText>>20)
		}
		c.used.textLost += len(lost)
		c.used.tail = append(c.used.tail, lost...)
		c.used.tail = slices.Delete(c.used.tail, 0, max(0, len(c.used.tail)-tailLength))
	}
}

func (c *Capture) note(format string, args ...any) {
	c.gather(stderr, fmt.Appendf(nil, "\n["+format+"]\n", args...))
}

func (c *Capture) gather(name string, text []byte) {
	if len(text) == 0 {
		return
	}
	last := len(c.gathered) - 1
	switch {
	case last >= 0 && c.gathered[last].name == name:
	case last+1 == gatherRuns:
		last-- // the runs alternate
	default:
		c.gathered = append(c.gathered, run{name: name})
		last++
	}
	c.gathered[last].text = append(c.gathered[last].text, text...)
	if len(c.gathered[last].text) >= gatherBytes {
		c.release()
	} else if c.timer == nil {
		c.timer = time.AfterFunc(min(gatherTime+timePerByte*time.Duration(c.used.text), longestWait), func() {
			c.mu.Lock()
			defer c.mu.Unlock()
			c.release()
		})
	}
}

func (c *Capture) release() {
	if c.timer != nil {
		c.timer.Stop()
		c.timer = nil
	}
	for _, r := range c.gathered {
		c.emit(Output{Type: StreamType, Stream: &Stream{r.name, string(r.text)}})
	}
	c.gathered = nil
}

// afterText calls f, under the lock, once all that has been printed has been emitted.
func (c *Capture) afterText(f func()) {
	c.out.drain()
	c.err.drain()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.release()
	f()
	c.release()
}

// Flush emits all that has been printed.
func (c *Capture) Flush() { c.afterText(func() {}) }

// Show emits a value that a cell shows while it runs. A plot that cannot be drawn fails the cell at its end.
func (c *Capture) Show(d host.Display) {
	bundle, err := NewBundle(d)
	if err == nil {
		c.Display(bundle)
		return
	}
	c.afterText(func() { c.used.undrawn = cmp.Or(c.used.undrawn, err) })
}

// Display emits a value that is in its forms already.
func (c *Capture) Display(bundle *Bundle) {
	c.afterText(func() {
		switch {
		case c.used.displays >= maxDisplays || c.used.displayBytes >= maxDisplayBytes:
			if c.used.displaysLost == 0 {
				c.note("This cell has reached the limit of %d displays or %d MiB. The rest are left out; the cell runs on.",
					maxDisplays, maxDisplayBytes>>20)
			}
			c.used.displaysLost++
		default:
			c.used.displays++
			for _, form := range bundle.Data {
				c.used.displayBytes += len(form)
			}
			c.emit(Output{Type: DisplayType, Bundle: bundle})
		}
	})
}

// EndCell emits what remains of a cell's output and then its value, if it has one, as result number
// count. It returns the error of the cell, which is err unless a plot could not be drawn.
func (c *Capture) EndCell(count int, value *host.Display, err error) error {
	var result *Bundle
	if value != nil && err == nil {
		result, err = NewBundle(*value)
	}
	c.afterText(func() {
		used := c.used
		c.used = usage{}
		if used.textLost > len(used.tail) {
			if i := bytes.IndexByte(used.tail, '\n'); i+1 < len(used.tail) {
				used.tail = used.tail[i+1:] // start on a whole line
			}
			c.note("%d bytes were left out.", used.textLost-len(used.tail))
		}
		c.gather(stdout, used.tail)
		if used.displaysLost > 0 {
			c.note("%d displays were left out.", used.displaysLost)
		}
		c.release()
		if err == nil {
			err = used.undrawn
		}
		if result != nil {
			c.emit(Output{Type: ResultType, Bundle: result, Count: &count})
		}
	})
	return err
}

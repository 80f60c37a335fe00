// Package host joins the vocabulary to the front end that is running it.
//
// A Link is a plain value with no handle on a session, yet it must be able to warn, report
// progress and be interrupted. So the running front end is found through one variable for the
// whole process, set by [Attach] for the length of a cell.
package host

import (
	"context"
	"fmt"
	"os"
	"sync"
	"sync/atomic"
)

// Host is what the vocabulary asks of a front end. Its methods may be called from any goroutine.
type Host interface {
	// Context is cancelled when the user interrupts the running cell.
	Context() context.Context
	// Warn shows message, unless a warning on the same topic has been shown already.
	Warn(topic, message string)
	// Progress says how far a long computation has come. It is cheap enough to call often.
	Progress(done, total int)
	// Show puts a value in front of the user now.
	Show(Display)
	// Param returns the text given for a script parameter on the command line.
	Param(name string) (text string, given bool)
}

var attached atomic.Pointer[Host]

// Attach makes h the current host until detach is called.
func Attach(h Host) (detach func()) {
	previous := attached.Swap(&h)
	return func() { attached.Store(previous) }
}

// Current returns the attached host, or in a compiled program one that uses the standard streams.
func Current() Host {
	if h := attached.Load(); h != nil {
		return *h
	}
	return &console
}

// standardStreams is the host of a compiled program.
type standardStreams struct{ warned sync.Map }

var console standardStreams

func (*standardStreams) Context() context.Context    { return context.Background() }
func (*standardStreams) Progress(int, int)           {}
func (*standardStreams) Show(d Display)              { fmt.Println(d.Text) }
func (*standardStreams) Param(string) (string, bool) { return "", false }

func (s *standardStreams) Warn(topic, message string) {
	if _, repeated := s.warned.LoadOrStore(topic, true); !repeated {
		fmt.Fprintln(os.Stderr, "warning:", message)
	}
}

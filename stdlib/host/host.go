// Package host joins the vocabulary to the front end that is running it.
//
// A Link is a plain value with no handle on a session, yet it must be able to warn, report
// progress and be interrupted. So the running front end is found through one variable for the
// whole process, set by [Attach] for the length of a cell.
package host

import (
	"context"
	"fmt"
	"math"
	"os"
	"sync"
	"sync/atomic"
)

// Host is what the vocabulary asks of a front end. Its methods may be called from any goroutine.
type Host interface {
	// Context is cancelled when the user interrupts the running cell.
	Context() context.Context
	// Warn shows message. Warnings on one topic collapse into one; see also [WarnWorst].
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

// WarnWorst warns as [Host.Warn] does. Of a cell's warnings on one topic, the user is told the number
// and the message of the greatest severity. Severity is on any scale, the same throughout a topic.
func WarnWorst(topic, message string, severity float64) {
	h := Current()
	if ranking, ok := h.(interface {
		WarnWorst(topic, message string, severity float64)
	}); ok {
		ranking.WarnWorst(topic, message, severity)
	} else {
		h.Warn(topic, message)
	}
}

// FlushWarnings shows the warnings that wait for the end of the running cell.
func FlushWarnings() {
	if h, ok := Current().(interface{ FlushWarnings() }); ok {
		h.FlushWarnings()
	}
}

// StopWriting cancels each [WriteFile] in progress and removes its temporary file. Further writes wait
// until resume is called. A program calls it before it exits, or lets a signal end it.
func StopWriting() (resume func()) { return drafts.freeze() }

// standardStreams is the host of a compiled program.
type standardStreams struct {
	mu     sync.Mutex
	warned map[string]float64 // by topic, the severity last shown
}

var console standardStreams

func (*standardStreams) Context() context.Context     { return context.Background() }
func (*standardStreams) Progress(int, int)            {}
func (*standardStreams) Show(d Display)               { fmt.Println(d.Text) }
func (*standardStreams) Param(string) (string, bool)  { return "", false }
func (s *standardStreams) Warn(topic, message string) { s.WarnWorst(topic, message, 0) }

// WarnWorst cannot wait for the end of a cell, so it repeats a topic whenever its severity doubles.
func (s *standardStreams) WarnWorst(topic, message string, severity float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if shown, repeated := s.warned[topic]; repeated && !(severity > shown+math.Abs(shown)) {
		return
	}
	if s.warned == nil {
		s.warned = map[string]float64{}
	}
	s.warned[topic] = severity
	fmt.Fprintln(os.Stderr, "warning:", message)
}

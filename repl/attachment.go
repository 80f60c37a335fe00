package repl

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"groundwave/stdlib/host"
)

// attachment is the session as the vocabulary sees it during one cell.
type attachment struct {
	ctx      context.Context
	session  *Session
	bar      progressBar
	warnings warningList
	frame    atomic.Pointer[frame] // of Interact
}

func (a *attachment) Context() context.Context         { return a.ctx }
func (a *attachment) Show(d host.Display)              { a.session.config.Show(d) }
func (a *attachment) Progress(done, total int)         { a.bar.update(done, total, time.Now()) }
func (a *attachment) Param(name string) (string, bool) { return a.session.params.Load().ask(name) }

func (a *attachment) Warn(topic, message string) { a.warnings.add(topic, message, 0) }

// These serve the functions of package host that a [host.Host] need not support.

func (a *attachment) FlushWarnings()                { a.warnings.flush() }
func (a *attachment) ScriptFolders() []string       { return a.session.origin.folders() }
func (a *attachment) Provenance() string            { return a.session.provenance() }
func (a *attachment) RecordProvenance()             { a.session.origin.record() }
func (a *attachment) NoteDefault(name, text string) { a.session.params.Load().noteDefault(name, text) }

func (a *attachment) WarnWorst(topic, message string, severity float64) {
	a.warnings.add(topic, message, severity)
}

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
)

// progressBar decides which reports of progress are worth drawing. Work inside other work, such as
// a curve within a sweep, is told apart by its total, and only the outermost is followed.
type progressBar struct {
	draw func(done, total int)

	mu    sync.Mutex
	total int // 0 between pieces of work
	done  int
	due   time.Time // of the next drawing
	shown bool
}

func (b *progressBar) update(done, total int, now time.Time) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.total == 0 {
		b.total, b.done, b.due = total, 0, now.Add(progressDelay)
	}
	if total != b.total {
		return
	}
	b.done = max(b.done, done) // workers may report out of order
	if b.done >= total {
		b.end()
	} else if !now.Before(b.due) {
		b.shown, b.due = true, now.Add(progressInterval)
		b.draw(b.done, total)
	}
}

// close ends a bar whose work was cut short.
func (b *progressBar) close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.end()
}

func (b *progressBar) end() {
	if b.shown {
		b.draw(b.total, b.total)
	}
	b.total, b.shown = 0, false
}

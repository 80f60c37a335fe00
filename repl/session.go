// Package repl holds the one session type behind every front end: the terminal, the script runner
// and the Jupyter kernel. It knows no physics.
package repl

import (
	"context"
	"errors"
	"io"

	"groundwave/stdlib/host"
)

// Config connects a session to its front end. The zero value reads nothing and discards all output.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer // warnings go to Stderr

	// Params holds the script parameters given on the command line.
	Params map[string]string

	// Show receives what a cell shows while it runs, and help. If it is nil, the text goes to Stdout.
	Show func(host.Display)

	// Progress hears of work that has lasted more than a second, at most ten times a second.
	// The last call of each bar, even an interrupted one, has done == total. It may be nil.
	Progress func(done, total int)
}

// Session runs cells and keeps what they define. Interrupt may be called from any goroutine;
// the other methods take turns.
type Session struct {
	config  Config
	history []string
}

// Completion says that code[Start:End], in bytes, can be replaced by any of Matches.
type Completion struct {
	Start, End int
	Matches    []string
}

// ErrInterrupted is in the chain of the error from a cell that was interrupted.
var ErrInterrupted = errors.New("interrupted")

// New starts a session with only the vocabulary defined.
func New(config Config) (*Session, error) { return &Session{config: config}, nil }

// Run runs code as the next numbered cell and returns its last value, or nil if it has none.
// The text of the error is the whole message for the user.
func (s *Session) Run(ctx context.Context, code string) (*host.Display, error) {
	s.history = append(s.history, code)
	return s.RunAside(ctx, code)
}

// RunAside is Run for a cell that gets no number and stays out of the history.
func (s *Session) RunAside(ctx context.Context, code string) (*host.Display, error) {
	return nil, errors.New("no interpreter is connected")
}

// RunScript runs the cells of a script in order, up to the first that fails, and returns the value
// of the last. Errors carry the name and the script's own line numbers.
func (s *Session) RunScript(ctx context.Context, name, source string) (*host.Display, error) {
	return s.RunAside(ctx, source)
}

// History returns every numbered cell so far: cell n is at index n-1.
func (s *Session) History() []string { return s.history }

// IsComplete reports whether code can be run as it stands, or needs more lines.
func (s *Session) IsComplete(code string) bool { return true }

// Complete offers endings for the word before cursor, a byte offset into code.
func (s *Session) Complete(code string, cursor int) Completion {
	return Completion{Start: cursor, End: cursor}
}

// Inspect describes the name at cursor, a byte offset into code, or else the call around it.
func (s *Session) Inspect(code string, cursor int) (help host.Display, found bool) {
	return host.Display{}, false
}

// Interrupt stops the running cell, if there is one, and keeps the session's state.
func (s *Session) Interrupt() {}

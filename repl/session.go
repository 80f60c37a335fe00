// Package repl holds the one session type behind every front end: the terminal, the script runner
// and the Jupyter kernel. It knows no physics.
package repl

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
	"groundwave/stdlib/host"
)

// Config connects a session to its front end. The zero value reads nothing and discards all output.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer // warnings go to Stderr

	// Params holds the script parameters given on the command line.
	Params map[string]string
	// Args is what scripts find in os.Args, after the program's name.
	Args []string
	// Provenance makes every saved file record its origin, as if the script had asked.
	Provenance bool

	// Show receives what a cell shows while it runs, and help. If it is nil, the text goes to Stdout.
	Show func(host.Display)

	// Progress hears of work that has lasted more than a second, at most ten times a second.
	// The last call of each bar, even an interrupted one, has done == total. It may be nil.
	Progress func(done, total int)
}

// Session runs cells, one at a time, and keeps what they define. Its other methods may be called
// from any goroutine, even while a cell runs. The vocabulary finds its session through
// [host.Current], so two sessions of one process must not run cells at the same moment.
type Session struct {
	config Config
	engine atomic.Pointer[engine.Engine] // replaced by %reset
	params atomic.Pointer[params]        // replaced for the length of a %run
	origin origin

	strayPanic atomic.Bool // set by a goroutine that fails after its cell has ended

	turn    sync.Mutex // held while a cell runs
	journal journal

	mu         sync.Mutex // guards the rest
	history    []string
	lastResult string // the name that _ stands for
	interrupt  context.CancelFunc
}

// ErrInterrupted is in the chain of the error from a cell that was interrupted.
var ErrInterrupted = engine.ErrInterrupted

// Exit is in the chain of the error from a cell that called os.Exit.
type Exit = engine.Exit

// New starts a session with only the vocabulary defined.
func New(config Config) *Session {
	if config.Stdin == nil {
		config.Stdin = strings.NewReader("")
	}
	if config.Stdout == nil {
		config.Stdout = io.Discard
	}
	if config.Stderr == nil {
		config.Stderr = io.Discard
	}
	if config.Show == nil {
		config.Show = func(d host.Display) { fmt.Fprintln(config.Stdout, d.Text) }
	}
	if config.Progress == nil {
		config.Progress = func(int, int) {}
	}
	s := &Session{config: config.divertedToFrames(), interrupt: func() {}, origin: origin{recording: config.Provenance}}
	s.params.Store(newParams(config.Params))
	s.reset()
	return s
}

// reset forgets all but the history.
func (s *Session) reset() {
	previous := s.engine.Swap(engine.New(engine.Config{
		Stdin: s.config.Stdin, Stdout: s.config.Stdout, Stderr: s.config.Stderr,
		Args:   append([]string{"groundwave"}, s.config.Args...),
		Locate: host.Locate,
		Stray: func(err *engine.Error) {
			fmt.Fprintln(s.config.Stderr, err.Report())
			s.strayPanic.Store(true)
		},
	}))
	if previous != nil {
		previous.Close()
	}
	s.origin.forgetHelpers()
	s.journal.clear()
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastResult = ""
}

// Run runs code as the next numbered cell and returns its last value, or nil if it has none. The
// value of cell n stays in the variable _n. The text of the error is the whole message for the user.
func (s *Session) Run(ctx context.Context, code string) (shown *host.Display, err error) {
	err = s.attached(ctx, func(r run) error {
		number := s.remember(code)
		r.numbered = true
		values, err := r.cell(cell.Cell{File: fmt.Sprintf("cell %d", number), Line: 1, Text: cell.WithNewlines(code)})
		if err != nil {
			return err
		}
		s.keepResult(number, values.all)
		if shown, err = r.display(values); shown != nil {
			s.journal.noteShown()
		}
		return err
	})
	return shown, err
}

// remember adds a cell to the history, and returns its number.
func (s *Session) remember(code string) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.history = append(s.history, code)
	return len(s.history)
}

// RunAside is Run for a cell that gets no number and stays out of the history.
func (s *Session) RunAside(ctx context.Context, code string) (shown *host.Display, err error) {
	err = s.attached(ctx, func(r run) error {
		values, err := r.cell(cell.Cell{File: "cell", Line: 1, Text: code})
		if err == nil {
			shown, err = r.display(values)
		}
		return err
	})
	return shown, err
}

// RunScript runs the cells of a script in order, up to the first that fails. It runs none if it can
// see that the script has no use for one of the session's parameters.
func (s *Session) RunScript(ctx context.Context, script Script) error {
	if err := s.CheckParamsAgainst(script.Source); err != nil {
		return err
	}
	return s.attached(ctx, func(r run) error { return r.script(script) })
}

// CheckGoroutines returns an error if a goroutine has failed, since the last check, after its cell
// had ended. The failure itself has gone to Stderr. Work that nobody watches should stop at this.
func (s *Session) CheckGoroutines() error {
	if s.strayPanic.Swap(false) {
		return errors.New("stopped because one of its goroutines failed")
	}
	return nil
}

// attached gives work the session's turn, with the session as the vocabulary's host.
func (s *Session) attached(ctx context.Context, work func(run) error) error {
	s.turn.Lock()
	defer s.turn.Unlock()

	// The context is left live afterwards, for goroutines that outlast their cell.
	ctx, interrupt := context.WithCancel(ctx)
	s.setInterrupt(interrupt)
	defer s.setInterrupt(func() {})

	a := &attachment{
		ctx: ctx, session: s, bar: progressBar{draw: s.config.Progress},
		warnings: warningList{out: s.config.Stderr, delay: warningDelay},
	}
	defer host.Attach(a)()
	defer a.warnings.flush()
	defer a.bar.close()
	return reportable(work(run{Session: s, ctx: ctx, warnings: &a.warnings}))
}

// reportable makes an error at a place in a cell quote that place.
func reportable(err error) error {
	if placed, ok := errors.AsType[*cell.Error](err); ok {
		return reported{placed}
	}
	return err
}

// reported is an error that quotes the source line.
type reported struct{ placed *cell.Error }

func (r reported) Error() string { return r.placed.Report() }
func (r reported) Unwrap() error { return r.placed }

func (s *Session) setInterrupt(interrupt context.CancelFunc) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.interrupt = interrupt
}

// Interrupt stops the running cell, if there is one, and keeps the session's state.
func (s *Session) Interrupt() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.interrupt()
}

// History returns every numbered cell so far: cell n is at index n-1. The caller must not change it.
func (s *Session) History() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clip(s.history)
}

// IsComplete reports whether code can be run as it stands, or needs more lines.
func (s *Session) IsComplete(code string) bool {
	steps := splitSteps(cell.Cell{Line: 1, Text: code})
	return len(steps) == 0 || steps[len(steps)-1].isComplete()
}

// Package engine runs cells: it parses and checks each one, lowers it, and hands it to yaegi.
package engine

import (
	"context"
	"flag"
	"fmt"
	"io"
	"reflect"
	"sync"

	published "groundwave/repl/internal/engine"
	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/lower"
	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/symbols"
	"groundwave/repl/internal/interpreter/value"
)

// Error is what Run returns: a fault at a place in the user's text.
type Error = cell.Error

// ErrInterrupted is the cause of the Error that Run returns when its context is cancelled.
var ErrInterrupted = machine.ErrInterrupted

// Exit is the cause of the Error that Run returns when a script calls os.Exit or log.Fatal.
type Exit = published.Exit

// Config connects an engine to its session.
type Config struct {
	// The streams behind fmt.Print, log, os.Stdin, os.Stdout and os.Stderr. Writes are serialised.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Args is what scripts see as os.Args.
	Args []string
	// Locate gives the path by which to read a file that a script names. If nil, that is the name.
	Locate func(name string) string
	// Warn receives each warning about a cell before it runs. If nil, warnings go to Stderr.
	Warn func(*Error)
	// Stray receives the panic of a goroutine whose cell has ended. If nil, it goes to Stderr.
	Stray func(*Error)
}

// Engine holds the names that cells have defined. It runs one cell at a time; its other methods
// may be called from any goroutine, even while a cell runs.
type Engine struct {
	config  Config
	streams *streams
	flags   *flag.FlagSet
	machine *machine.Machine

	running sync.Mutex

	mu     sync.Mutex // guards the rest; running code takes it to compile what has become stale
	scope  *check.Scope
	types  *value.Registry
	linker *lower.Linker
}

// New returns an engine in which nothing is defined.
func New(config Config) *Engine {
	e := &Engine{config: config, streams: newStreams(config), flags: flag.NewFlagSet("script", flag.ContinueOnError)}
	e.machine = machine.New(symbols.Shapes(), func(failure *machine.Failure) { e.tell(config.Stray, "", e.explain(failure)) })
	e.scope = check.NewScope(e.substitute)
	e.linker = &lower.Linker{
		Lock: &e.mu, Scope: e.scope, Machine: e.machine, Method: e.substituteMethod, StandIn: e.streams.standIn,
		Print: func(text string) { fmt.Fprint(e.streams.stderr, text) },
	}
	e.types = value.NewRegistry(value.Host{
		Lock: &e.mu, Compiled: e.scope.Mirror.Compiled, Describe: e.scope.Mirror.Type,
		Method: e.linker.MethodCode, Adapters: symbols.Adapters,
	})
	e.linker.Types = e.types
	return e
}

// Close stops the goroutines that scripts have left running. The engine cannot be used again.
func (e *Engine) Close() { e.machine.Close() }

// tell passes a report to a function of the Config, or if that is nil writes it after a prefix.
func (e *Engine) tell(receive func(*Error), prefix string, err *Error) {
	if receive != nil {
		receive(err)
	} else {
		fmt.Fprintln(e.streams.stderr, prefix+err.Report())
	}
}

// Value is a value with its type.
type Value struct {
	// Type is written as a script would write it.
	Type string
	// Interface is the value itself if its type is the host's, and otherwise a fmt.Formatter that
	// prints as compiled Go would. To print that may run the script's own methods: see [Engine.Guard].
	Interface any
	// ErrorFollows is set where the expression also gave a nil error, which is left out.
	ErrorFollows bool

	result lower.Result
}

// Run runs a cell, and returns the values of its last statement if that is an expression.
// A non-nil error is an *Error.
func (e *Engine) Run(ctx context.Context, c cell.Cell) ([]Value, error) {
	e.running.Lock()
	defer e.running.Unlock()
	var results []lower.Result
	main, warnings, err := e.compile(c, lower.Outcome{Define: e.define, Results: func(r []lower.Result) { results = r }})
	if err != nil {
		return nil, err
	}
	for _, warning := range warnings {
		e.tell(e.config.Warn, "warning: ", warning)
	}
	if failure := e.machine.Run(ctx, main); failure != nil {
		return nil, e.explain(failure)
	}
	// A call that ends in a nil error has succeeded, and the error is not worth showing.
	n := len(results)
	if n > 0 && results[n-1].Type.Erased == reflect.TypeFor[error]() && results[n-1].Value.IsNil() {
		results = results[:n-1]
	}
	values := make([]Value, len(results))
	for i, r := range results {
		values[i] = Value{Type: e.typeString(r.Type.Go), Interface: r.Type.Wrap(r.Value), ErrorFollows: len(results) < n, result: r}
	}
	return values, nil
}

// Guard calls work, which may call into scripts, as a cell is run: it can be interrupted, and a
// panic or runaway recursion gives an *Error. A script's code must not be called in any other way.
func (e *Engine) Guard(ctx context.Context, work func()) error {
	e.running.Lock()
	defer e.running.Unlock()
	if failure := e.machine.Run(ctx, work); failure != nil {
		return e.explain(failure)
	}
	return nil
}

// Try is for compiled code within a running cell or Guard. It calls work on the calling goroutine,
// and returns its panic as an *Error. An interrupt or a fatal fault still ends the whole run.
func (e *Engine) Try(work func()) error {
	if failure := e.machine.Try(work); failure != nil {
		return e.explain(failure)
	}
	return nil
}

// compile leaves everything as it was if it fails, and otherwise binds what the cell declares.
func (e *Engine) compile(c cell.Cell, outcome lower.Outcome) (main func(), warnings []*Error, err *Error) {
	e.mu.Lock()
	defer e.mu.Unlock()
	defer func() {
		if fault := recover(); fault != nil {
			err = &Error{Position: c.Position(0), Message: fmt.Sprintf("not supported: the interpreter cannot take this cell (%v)", fault)}
		}
	}()
	syntax, err := e.scope.Files.Parse(c)
	if err != nil {
		return nil, nil, err
	}
	plan, err := e.scope.Check(syntax)
	if err != nil {
		return nil, nil, err
	}
	defer plan.Discard()
	if syntax.Quiet {
		outcome.Results = func([]lower.Result) {}
	}
	if main, err = e.linker.Cell(plan, outcome); err != nil {
		return nil, nil, err
	}
	plan.Commit()
	e.types.MethodsChanged()
	e.machine.Invalidate()
	return main, plan.Warnings, nil
}

// define binds variables whose definitions have just run.
func (e *Engine) define(symbols []*check.Symbol) {
	e.mu.Lock()
	defer e.mu.Unlock()
	for _, symbol := range symbols {
		e.scope.Bind(symbol)
	}
	e.machine.Invalidate()
}

// Keep defines a variable that holds a copy of a value returned by Run.
func (e *Engine) Keep(name string, v Value) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.linker.Storage(e.scope.Variable(name, v.result.Type.Go)).Elem().Set(v.result.Value)
	e.machine.Invalidate()
}

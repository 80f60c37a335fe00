// Package engine runs cells: it parses and checks each one, lowers it, and hands it to yaegi.
package engine

import (
	"context"
	"errors"
	"fmt"
	"io"

	"groundwave/repl/internal/cell"
)

// Error is what Run returns: a fault at a place in the user's text.
type Error = cell.Error

// ErrInterrupted is the cause of the Error that Run returns when its context is cancelled.
var ErrInterrupted = errors.New("interrupted")

// Exit is the cause of the Error that Run returns when a script calls os.Exit or log.Fatal.
type Exit struct{ Status int }

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", e.Status) }

// Config connects an engine to its session.
type Config struct {
	// The streams behind fmt.Print, log, os.Stdin, os.Stdout and os.Stderr. Writes are serialised.
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Args is what scripts see as os.Args.
	Args []string
	// Warn receives each warning about a cell before it runs. If nil, warnings go to Stderr.
	Warn func(*Error)
	// Stray receives the panic of a goroutine whose cell has ended. If nil, it goes to Stderr.
	Stray func(*Error)
}

// Engine holds the names that cells have defined. It runs one cell at a time; its other methods
// may be called from any goroutine, even while a cell runs.
type Engine struct{ config Config }

// New returns an engine in which nothing is defined.
func New(config Config) *Engine { return &Engine{config} }

// Value is a value with its type.
type Value struct {
	// Type is written as a script would write it.
	Type string
	// Interface is the value itself if its type is the host's, and otherwise a fmt.Formatter that
	// prints as compiled Go would.
	Interface any
}

// Run runs a cell, and returns the values of its last statement if that is an expression.
// A non-nil error is an *Error.
func (e *Engine) Run(ctx context.Context, c cell.Cell) ([]Value, error) {
	return nil, &Error{Position: c.Position(0), Message: "not supported"}
}

// Keep defines a variable that holds a copy of a value returned by Run.
func (e *Engine) Keep(name string, v Value) {}

// Name describes something that a script can name.
type Name struct {
	Name    string
	Kind    string // "var", "const", "func", "type", "package", "field", "method" or "builtin"
	Type    string // for a type, its underlying type; for a package, its path
	Package string // the import path of the package that declares it; empty for the user's own
	Owner   string // the named type of a field or method
	Source  string // the declaration of the user's own function, method or type
	Value   any    // of the user's own variable or constant, as in Value.Interface
}

// Names lists what the user has defined, in alphabetical order.
func (e *Engine) Names() []Name { return nil }

// Members lists, in alphabetical order, the names that may follow expr and a dot. The expression
// is not run. For an empty expr it lists every name in scope.
func (e *Engine) Members(expr string) []string { return nil }

// Lookup describes a name or a selector such as link.PathLoss or math.Sqrt, without running it.
func (e *Engine) Lookup(expr string) (Name, bool) { return Name{}, false }

// Packages lists the paths that scripts can import.
func Packages() []string { return nil }

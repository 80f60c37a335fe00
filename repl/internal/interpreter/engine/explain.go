package engine

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"time"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
	"groundwave/stdlib/host"
)

// explain words a run-time failure for the user.
func (e *Engine) explain(failure *machine.Failure) *Error {
	err := &Error{}
	err.Cause, _ = failure.Value.(error)
	switch cause := failure.Value.(type) {
	case *Error: // a function that no longer compiles, which has a position of its own
		*err = *cause
		err.Kind = cell.Other // the cell itself has compiled
	case host.Fault, Exit, value.Unsupported:
		err.Message = err.Cause.Error()
	case runtime.Error:
		err.Message = "panic: " + cause.Error()
	default:
		if err.Cause == machine.ErrInterrupted || err.Cause == machine.ErrTooDeep {
			err.Message = err.Cause.Error()
		} else {
			err.Message, err.Cause = "panic: "+e.text(cause), nil
		}
	}
	if err.Cause == machine.ErrTooDeep {
		err.Hint = "a function that calls itself needs a case in which it does not"
	}
	if failure.Background && !errors.As(err.Cause, new(Exit)) {
		err.Message += " (in a goroutine)"
	}

	e.mu.Lock()
	defer e.mu.Unlock()
	callee := "a function"
	for _, site := range failure.Trace {
		position := e.scope.Files.Position(site.Pos)
		if err.Line == 0 {
			err.Position = position
		} else if position.Line != 0 {
			err.Trace = append(err.Trace, cell.Call{Position: position, Function: callee, Repeats: site.Repeats})
		}
		callee = site.Function
	}
	return err
}

// text prints the value of a panic, which may have no end, or a method that never returns.
func (e *Engine) text(x any) string {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	printed := make(chan string, 1)
	go func() {
		defer cancel()
		defer func() { _ = recover() }() // it contains itself
		printed <- fmt.Sprint(value.Printable(x))
	}()
	<-ctx.Done()
	select {
	case text := <-printed:
		return text
	default:
		return "a value of type " + value.TypeName(x)
	}
}

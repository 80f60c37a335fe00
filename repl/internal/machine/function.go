package machine

import (
	"go/token"
	"reflect"
	"sync/atomic"

	"groundwave/repl/internal/value"
)

// Function is a function of a script.
type Function struct {
	Machine *Machine
	Name    string       // for traces; empty for library code, which traces leave out
	Type    reflect.Type // as its callers see it
	// Link returns the code, whose parameters are a *Frame, the captured variables and then the
	// function's own. It is called before the first call, and again after each Machine.Invalidate.
	Link func() (reflect.Value, error)

	linked atomic.Pointer[linkage]
}

type linkage struct {
	code       reflect.Value
	generation int64
}

// Invalidate makes every function link again before its next call.
func (m *Machine) Invalidate() { m.generation.Add(1) }

// Closure returns f as an ordinary Go function, closed over pointers to the variables it captures.
func (f *Function) Closure(captured ...reflect.Value) reflect.Value {
	return reflect.MakeFunc(f.Type, func(args []reflect.Value) []reflect.Value { return f.call(captured, args) })
}

// Frame is one call in progress. Lowered code keeps Pos up to date, and calls Poll if it finds
// Stop set.
type Frame struct {
	*Epoch
	Pos int // a token.Pos

	function *Function
	deferred []Call
	results  []reflect.Value // pointers to the results, if the function defers anything
}

// Call is a call whose operands have been evaluated. Variadic arguments come as one slice.
type Call struct {
	Function reflect.Value
	Args     []reflect.Value
	Pos      token.Pos
}

func (c Call) run() {
	if c.Function.IsNil() {
		panic(value.NilDereference)
	}
	value.Call(c.Function, c.Args)
}

// Defer is the defer statement.
func (fr *Frame) Defer(c Call) { fr.deferred = append(fr.deferred, c) }

// SetResults tells the frame where the results are, so that deferred calls can change them.
func (fr *Frame) SetResults(pointers []reflect.Value) { fr.results = pointers }

func (f *Function) code() reflect.Value {
	generation := f.Machine.generation.Load()
	if linked := f.linked.Load(); linked != nil && linked.generation == generation {
		return linked.code
	}
	code, err := f.Link()
	if err != nil {
		f.Machine.Abort(err, Site{Function: f.Name})
	}
	f.linked.Store(&linkage{code, generation})
	return code
}

// call lies between every caller and the interpreter.
//
//go:noinline
func (f *Function) call(captured, args []reflect.Value) (results []reflect.Value) {
	m, code := f.Machine, f.code()
	fr := &Frame{Epoch: m.epoch.Load(), function: f}
	depth, finished := m.depth.Add(1), false
	defer func() {
		if !finished {
			fr.exit()
		}
		m.depth.Add(-1)
	}()
	if depth > m.depthToCheck.Load() {
		m.checkDepth(depth)
	}
	if fr.stopped() {
		fr.Poll()
	}
	in := make([]reflect.Value, 0, 1+len(captured)+len(args))
	in = append(append(append(in, reflect.ValueOf(fr)), captured...), args...)
	failure := m.catch(func() { results = code.Call(in) })
	failure.passes(fr)
	if fr.deferred != nil {
		failure = fr.runDeferred(failure)
		results = nil
		for _, pointer := range fr.results {
			results = append(results, pointer.Elem())
		}
	}
	if failure != nil && failure.goroutine.foreign && callDepth() == 1 {
		// Nothing above a compiled package's goroutine would recover, and the process would end.
		m.abandon(failure)
	}
	finished = true
	if failure != nil {
		panic(failure)
	}
	return results
}

// runDeferred runs the deferred calls, and returns the panic that is still under way after them.
func (fr *Frame) runDeferred(failure *Failure) *Failure {
	m := fr.function.Machine
	for len(fr.deferred) > 0 {
		last := len(fr.deferred) - 1
		c := fr.deferred[last]
		fr.deferred, fr.Pos = fr.deferred[:last], int(c.Pos)
		run := c.run
		if failure != nil {
			run = func() { m.whilePanicking(failure, c) }
		}
		next := m.catch(run)
		next.passes(fr)
		if failure == nil || failure.recovered || next != nil {
			m.settle(failure)
			failure = next
		}
	}
	return failure
}

// exit ends a call whose goroutine is exiting.
func (fr *Frame) exit() {
	m := fr.function.Machine
	m.place(fr)
	if m.dying.Load() == 0 {
		m.settle(fr.runDeferred(nil))
	}
}

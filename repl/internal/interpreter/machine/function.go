package machine

import (
	"go/token"
	"reflect"
	"sync/atomic"

	"groundwave/repl/internal/interpreter/value"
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

	function  *Function
	deferred  []Call
	variables []reflect.Value // pointers to the results, if the function defers anything
	results   []reflect.Value
	failure   *Failure
	finished  bool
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
func (fr *Frame) SetResults(pointers []reflect.Value) { fr.variables = pointers }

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

// call lies between every caller and the interpreter. It leaves all that it can to functions that
// have returned before the interpreter starts, to keep the stack of a deep recursion small.
//
//go:noinline
func (f *Function) call(captured, args []reflect.Value) []reflect.Value {
	code, fr := f.code(), &Frame{function: f}
	defer fr.leave()
	fr.interpret(code, fr.enter(captured, args))
	fr.finish()
	return fr.results
}

// enter counts the call, and returns the arguments of its code.
func (fr *Frame) enter(captured, args []reflect.Value) []reflect.Value {
	m := fr.function.Machine
	fr.Epoch = m.epoch.Load()
	if depth := m.depth.Add(1); depth > m.depthToCheck.Load() {
		m.checkDepth(depth)
	}
	if fr.stopped() {
		fr.Poll()
	}
	in := make([]reflect.Value, 0, 1+len(captured)+len(args))
	return append(append(append(in, reflect.ValueOf(fr)), captured...), args...)
}

func (fr *Frame) interpret(code reflect.Value, in []reflect.Value) {
	defer fr.function.Machine.capture(&fr.failure)
	fr.results = code.Call(in)
}

// finish runs the deferred calls, and passes on a panic that they do not recover.
func (fr *Frame) finish() {
	failure := fr.failure
	failure.passes(fr)
	failure = fr.runDeferred(failure)
	if failure != nil && failure.goroutine.foreign && callDepth() == 1 {
		// Nothing above a compiled package's goroutine would recover, and the process would end.
		fr.function.Machine.abandon(failure)
	}
	if fr.finished = true; failure != nil {
		panic(failure)
	}
	if fr.variables != nil {
		fr.results = nil
		for _, pointer := range fr.variables {
			fr.results = append(fr.results, pointer.Elem())
		}
	}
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

// leave ends a call, which is unfinished if its goroutine is exiting.
func (fr *Frame) leave() {
	m := fr.function.Machine
	defer m.depth.Add(-1)
	if !fr.finished {
		if m.place(fr); m.dying.Load() == 0 {
			m.settle(fr.runDeferred(nil))
		}
	}
}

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
	// Link returns the code. It is called before the first call, and again after each Machine.Invalidate.
	Link func() (*Code, error)

	linked atomic.Pointer[linkage]
}

type linkage struct {
	code       *Code
	generation int64
}

// Invalidate makes every function link again before its next call.
func (m *Machine) Invalidate() { m.generation.Add(1) }

func (f *Function) code() *Code {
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

// Frame holds the variables of one call in progress. They start with whatever an earlier call left.
type Frame struct {
	// Pos is where the call has come to. A helper sets it before anything that may panic.
	Pos token.Pos

	function        *Function
	code            *Code
	body            func()
	params, results []reflect.Value

	epoch    *epoch
	deferred []Call
	failure  *Failure
	finished bool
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

// frame returns a frame that no call is using. Its caller sets the parameters, runs it, takes the
// results and releases it.
func (f *Function) frame() *Frame {
	code := f.code()
	if fr, found := code.idle.Get().(*Frame); found {
		return fr
	}
	return code.newFrame(f)
}

// result returns the variable that holds a result.
func (fr *Frame) result(i int) reflect.Value {
	if fr.code.results[i].Indirect {
		return fr.results[i].Elem()
	}
	return fr.results[i]
}

// release lets another call use the frame, unless a panic has cut this one short: the body of a
// range over a function may then still refer to it.
func (fr *Frame) release() {
	if fr.failure == nil {
		fr.code.idle.Put(fr)
	}
}

// run lies between every caller and the interpreter.
//
//go:noinline
func (fr *Frame) run() {
	m := fr.function.Machine
	fr.Pos, fr.finished, fr.epoch = token.NoPos, false, m.epoch.Load()
	depth := m.depth.Add(1)
	defer fr.leave()
	if depth > m.depthToCheck.Load() {
		m.checkDepth(depth)
	}
	fr.Poll(token.NoPos)
	fr.interpret()
	if fr.failure != nil || len(fr.deferred) > 0 {
		fr.unwind()
	}
	fr.finished = true
}

func (fr *Frame) interpret() {
	defer fr.function.Machine.capture(&fr.failure)
	fr.body()
}

// unwind runs the deferred calls, and passes on a panic that they do not recover.
func (fr *Frame) unwind() {
	failure := fr.failure
	failure.passes(fr)
	if failure = fr.runDeferred(failure); failure == nil {
		return
	}
	if failure.goroutine.foreign && callDepth() == 1 {
		// Nothing above a compiled package's goroutine would recover, and the process would end.
		fr.function.Machine.abandon(failure)
	}
	fr.finished = true
	panic(failure)
}

// runDeferred runs the deferred calls, and returns the panic that is still under way after them.
func (fr *Frame) runDeferred(failure *Failure) *Failure {
	m := fr.function.Machine
	for len(fr.deferred) > 0 {
		last := len(fr.deferred) - 1
		c := fr.deferred[last]
		fr.deferred, fr.Pos = fr.deferred[:last], c.Pos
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
	if fr.finished {
		m.depth.Add(-1)
		return
	}
	defer m.depth.Add(-1)
	if m.place(fr); m.dying.Load() == 0 {
		m.settle(fr.runDeferred(nil))
	}
}

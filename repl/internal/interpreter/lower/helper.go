package lower

import (
	"go/token"
	"reflect"
	"slices"

	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
)

// values is the form in which helpers take their arguments and give their results. They are the
// frame's own variables, so a helper must copy any that it keeps. A single result may be the same
// variable as an argument, and is assigned last.
type values = []reflect.Value

// routine is compiled code that reads in and assigns to out.
type routine func(in, out values)

// binder returns what a helper does in one frame.
type binder func(fr *machine.Frame, in, out values) func()

// helper is a call from lowered code to compiled code.
type helper struct {
	in, out []operand // variables of the frame, or operands with a value
	bind    binder
}

// link returns the helper as the machine takes it.
func (h *helper) link() machine.Helper {
	all := slices.Concat(h.in, h.out)
	fixed, indexes, n, bind := make(values, len(all)), make([]int, len(all)), len(h.in), h.bind
	for i, x := range all {
		if fixed[i], indexes[i] = x.value, x.index; x.sort == constant {
			fixed[i] = value.Copy(x.value)
		}
	}
	return func(fr *machine.Frame, variables values) func() {
		operands := slices.Clone(fixed)
		for i, x := range operands {
			if !x.IsValid() {
				operands[i] = variables[indexes[i]]
			}
		}
		return bind(fr, operands[:n:n], operands[n:len(fixed):len(fixed)])
	}
}

// at gives the place of the helpers that follow, which may panic.
func (f *function) at(pos token.Pos) { f.pos = f.site(pos) }

// help calls a helper, and returns its results.
func (e *emitter) help(args []operand, results []reflect.Type, bind binder) []operand {
	h := &helper{bind: bind}
	for _, x := range args {
		if x.sort == path {
			x = e.copy(x)
		}
		h.in = append(h.in, x)
	}
	for _, t := range results {
		h.out = append(h.out, e.temp(t))
	}
	e.code = append(e.code, statement{helper: h})
	return slices.Clone(h.out)
}

// run calls a routine, and returns its results.
func (e *emitter) run(args []operand, results []reflect.Type, body routine) []operand {
	pos := e.pos
	return e.help(args, results, func(fr *machine.Frame, in, out values) func() {
		return func() {
			fr.Pos = pos
			body(in, out)
		}
	})
}

// apply calls a routine that has one result.
func (e *emitter) apply(result reflect.Type, body func(values) reflect.Value, args ...operand) operand {
	return e.run(args, []reflect.Type{result}, func(in, out values) { out[0].Set(body(in)) })[0]
}

// applyOK calls a routine that has a result and a boolean.
func (e *emitter) applyOK(result reflect.Type, body func(values) (reflect.Value, bool), args ...operand) []operand {
	return e.run(args, []reflect.Type{result, boolType}, func(in, out values) {
		v, ok := body(in)
		out[0].Set(v)
		out[1].SetBool(ok)
	})
}

// perform calls a routine that has no result.
func (e *emitter) perform(body func(values), args ...operand) {
	e.run(args, nil, func(in, _ values) { body(in) })
}

// routineFor returns a routine as a function that takes args, and so can be deferred too.
func routineFor(args []operand, results []reflect.Type, body routine) operand {
	params := make([]reflect.Type, len(args))
	for i, arg := range args {
		params[i] = arg.stored
	}
	return routineOf(reflect.FuncOf(params, results, false), body)
}

// routineOf returns a routine as a function of type t. Only a helper can take it as an operand.
func routineOf(t reflect.Type, body routine) operand {
	return operand{stored: t, sort: constant, body: body, value: value.MakeFunc(t, body)}
}

// invoke calls a function. Variadic arguments come as one slice.
func (f *function) invoke(function operand, args ...operand) []operand {
	if results, done := f.inline(function.callee, args); done {
		return results
	}
	if function.callee != nil || function.sort != constant {
		f.makesCall()
	}
	m, pos, body := f.Machine, f.pos, function.body
	return f.help(append([]operand{function}, args...), slices.Collect(function.stored.Outs()), func(fr *machine.Frame, in, out values) func() {
		call := func() { body(in[1:], out) }
		if body == nil {
			call = m.Caller(in[0], in[1:], out)
		}
		return func() {
			fr.Pos = pos
			call()
			// The goroutine may have been left behind in compiled code, or released from it by a stop.
			fr.Poll(pos)
		}
	})
}

// copies returns values that later assignments do not change.
func copies(variables values) values {
	all := make(values, len(variables))
	for i, v := range variables {
		all[i] = value.Copy(v)
	}
	return all
}

// assignEach assigns some values to as many variables.
func assignEach(variables, all values) {
	for i, v := range all {
		variables[i].Set(v)
	}
}

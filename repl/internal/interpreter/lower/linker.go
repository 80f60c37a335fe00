// Package lower rewrites checked Go into the few forms that yaegi is trusted with.
//
// Each function, and each instance of a generic one, becomes a flat list of these statements:
//
//	x = y       x = y op z      x op= y        x = op y       x = &y
//	x = len(y)  x = cap(y)      x = real(y)    x = imag(y)    x = complex(y, z)
//	goto L      if y op z { goto L }           a call to a helper
//
// The operands are locals, typed constants, and paths from them through *, [i] and .Field, whose nil
// and bounds checks have been made already. Arithmetic is on Go's basic types alone, and every other
// type is a compiled one. All else, calls and those checks included, is done by compiled helpers, but
// for calls to small functions, which are inlined.
package lower

import (
	"fmt"
	"go/ast"
	"go/types"
	"reflect"
	"slices"
	"sync"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
)

// Linker turns a session's functions into code. Its methods expect Lock to be held.
type Linker struct {
	Lock    sync.Locker
	Scope   *check.Scope
	Types   *value.Registry
	Machine *machine.Machine
	// Method returns what scripts should get for a compiled method, given the real one.
	Method func(real reflect.Method) reflect.Value
	// StandIn returns a function that replaces values of a compiled type as they go into an
	// interface, or nil if they go as they are.
	StandIn func(reflect.Type) func(any) any
	// Print is for the built-in print and println.
	Print func(text string)

	pending *check.Plan // the cell being compiled, whose names are not yet bound
}

// Result is a value of a cell's last expression.
type Result struct {
	Type  *value.Type
	Value reflect.Value
}

// Outcome receives what a cell does, as it runs.
type Outcome struct {
	Define  func([]*check.Symbol)
	Results func([]Result)
}

// Cell compiles a cell, and returns the function that runs its statements.
func (l *Linker) Cell(plan *check.Plan, outcome Outcome) (run func(), err *cell.Error) {
	l.pending = plan
	defer func() { l.pending = nil }()
	for _, f := range plan.Funcs {
		if typeParams(f.Signature).Len() == 0 {
			if err := l.instance(f, nil).compile(f.Checked()); err != nil {
				return nil, err
			}
		}
	}
	if len(plan.Main.Block.List) == 0 {
		return func() {}, nil
	}
	const name = "the cell"
	code, err := l.guarded(plan.Main.Block, func() *machine.Code {
		f := l.newFunction(name, plan.Main, nil, plan.Main.Block)
		f.plan, f.outcome = plan, outcome
		return f.whole(nil)
	})
	if err != nil {
		return nil, err
	}
	return l.fixed(name, reflect.TypeFor[func()](), code).Closure().Interface().(func()), nil
}

// fixed returns a function whose code never changes.
func (l *Linker) fixed(name string, t reflect.Type, code *machine.Code) *machine.Function {
	return &machine.Function{Machine: l.Machine, Name: name, Type: t, Link: func() (*machine.Code, error) { return code, nil }}
}

// guarded turns a refusal, or a fault in lowering itself, into an error that costs only the cell.
func (l *Linker) guarded(at ast.Node, lower func() *machine.Code) (code *machine.Code, err *cell.Error) {
	defer func() {
		switch fault := recover().(type) {
		case nil:
		case *cell.Error:
			err = fault
		default:
			err = l.Scope.Files.ErrorAt(at.Pos(), fmt.Sprintf("not supported: the interpreter cannot take this function (%v)", fault))
		}
	}()
	return lower(), nil
}

// definition is a function with its type arguments, and the code that it has for now.
type definition struct {
	machine.Function
	linker   *Linker
	source   *check.Func
	args     []types.Type
	outer    *substitution // of the function around a literal
	captured []*types.Var
	value    reflect.Value // of a function that captures nothing

	own     *substitution // of its latest body
	lowered *check.Body
	inlined []inlinedBody
	called  *check.Body // its body, if that has been found unfit to inline
	code    *machine.Code
}

func (l *Linker) define(source *check.Func, args []types.Type, outer *substitution) *definition {
	d := &definition{linker: l, source: source, args: args, outer: outer}
	signature := d.substitution(source.Signature, nil).apply(flatten(source.Signature))
	d.Function = machine.Function{Machine: l.Machine, Name: source.Name, Type: l.Types.Type(signature).Erased, Link: d.link}
	d.value = d.Closure()
	return d
}

// instance returns the one definition of a declared function for some type arguments.
func (l *Linker) instance(f *check.Func, args []types.Type) *definition {
	instances, _ := f.Linked.([]*definition)
	for _, d := range instances {
		if slices.EqualFunc(d.args, args, types.Identical) {
			return d
		}
	}
	d := l.define(f, args, nil)
	f.Linked = append(instances, d)
	return d
}

func (d *definition) substitution(signature *types.Signature, block *ast.BlockStmt) *substitution {
	if len(d.args) == 0 {
		return d.outer
	}
	// Each copy of a body, inlined or not, must have the same local types.
	if params := typeParams(signature); d.own == nil || d.own.params != params || d.own.block != block {
		d.own = &substitution{params: params, args: d.args, block: block}
	}
	return d.own
}

func (d *definition) link() (*machine.Code, error) {
	d.linker.Lock.Lock()
	defer d.linker.Lock.Unlock()
	body, err := d.linker.Scope.Current(d.source)
	if err == nil && (body != d.lowered || d.outdated()) {
		err = d.compile(body)
	}
	if err != nil {
		return nil, err
	}
	return d.code, nil
}

func (d *definition) compile(body *check.Body) *cell.Error {
	var f *function
	code, err := d.linker.guarded(body.Block, func() *machine.Code {
		f = d.linker.newFunction(d.Name, body, d.substitution(body.Signature, body.Block), body.Block)
		return f.whole(d.captured)
	})
	if err == nil {
		d.lowered, d.inlined, d.code = body, *f.inlined, code
	}
	return err
}

func typeParams(s *types.Signature) *types.TypeParamList {
	if s.Recv() != nil {
		return s.RecvTypeParams()
	}
	return s.TypeParams()
}

// parameters returns the receiver, if there is one, and then the parameters.
func parameters(s *types.Signature) (all []*types.Var) {
	if s.Recv() != nil {
		all = append(all, s.Recv())
	}
	return slices.AppendSeq(all, s.Params().Variables())
}

// flatten returns the type of a plain function that takes the receiver first.
func flatten(s *types.Signature) *types.Signature {
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(parameters(s)...), s.Results(), s.Variadic())
}

// MethodCode returns a method of a concrete type.
func (l *Linker) MethodCode(method *types.Func) value.MethodCode {
	if d := l.methodDefinition(method); d != nil {
		return d.CallMethod
	}
	function := l.compiledMethod(method)
	return func(receiver reflect.Value, in, out values) {
		assignEach(out, value.Call(function, slices.Concat(values{receiver}, in)))
	}
}

// compiledMethod returns a compiled method as a function that takes the receiver first.
func (l *Linker) compiledMethod(method *types.Func) reflect.Value {
	compiled, _ := l.Types.Type(method.Signature().Recv().Type()).Erased.MethodByName(method.Name())
	return l.Method(compiled)
}

// methodDefinition returns nil for a compiled method.
func (l *Linker) methodDefinition(method *types.Func) *definition {
	source := l.Scope.Method(method)
	if source == nil {
		return nil
	}
	receiver := types.Unalias(method.Signature().Recv().Type())
	if pointer, ok := receiver.(*types.Pointer); ok {
		receiver = types.Unalias(pointer.Elem())
	}
	return l.instance(source, slices.Collect(receiver.(*types.Named).TypeArgs().Types()))
}

// Storage returns a pointer to the variable that a symbol names.
func (l *Linker) Storage(symbol *check.Symbol) reflect.Value {
	if !symbol.Value.IsValid() {
		symbol.Value = reflect.New(l.Types.Type(symbol.Object.Type()).Erased)
	}
	return symbol.Value
}

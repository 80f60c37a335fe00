package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
)

// pending is a call whose operands have been evaluated.
type pending struct {
	function operand
	args     []operand
	results  *types.Tuple
}

func (f *function) call(e *ast.CallExpr) []operand {
	if f.info.Types[e.Fun].IsType() {
		return []operand{f.conversion(e)}
	}
	if name := f.builtinName(e); name != "" {
		if x, hasValue := f.builtinValue(name, e); hasValue {
			return []operand{x}
		}
	}
	c, pos := f.prepare(e), callPos(e)
	f.at(pos)
	results := f.invoke(c.function, c.args...)
	for i, x := range results {
		results[i] = f.fit(x, c.results.At(i).Type())
	}
	return results
}

// callPos returns the place of the name that is called, which in a chain of calls may be many lines
// below the start.
func callPos(e *ast.CallExpr) token.Pos {
	switch function := e.Fun.(type) {
	case *ast.SelectorExpr:
		return function.Sel.Pos()
	case *ast.Ident:
		return function.Pos()
	}
	return e.Lparen
}

// prepare evaluates the function and the arguments of a call.
func (f *function) prepare(e *ast.CallExpr) (c pending) {
	if name := f.builtinName(e); name != "" {
		return f.builtinAction(name, e)
	}
	f.advance(e.Fun)
	f.advance(e.Args...)
	var signature *types.Signature
	if selector, ok := ast.Unparen(e.Fun).(*ast.SelectorExpr); ok && f.info.Selections[selector] != nil && f.info.Selections[selector].Kind() == types.MethodVal {
		c, signature = f.method(selector)
	} else {
		c.function = f.underlying(f.expr(e.Fun))
		signature = c.function.typ.Underlying().(*types.Signature)
	}
	args, params := f.list(e.Args), signature.Params()
	if last := params.Len() - 1; signature.Variadic() && !e.Ellipsis.IsValid() {
		args = append(args[:last:last], f.pack(params.At(last).Type(), args[last:], e))
	}
	for i, x := range args {
		x = f.convert(x, params.At(i).Type(), e.Pos())
		c.args = append(c.args, f.retype(x, c.function.stored.In(len(c.args))))
	}
	c.results = signature.Results()
	return c
}

// method returns x.Method as a function and its first argument, and the signature without that.
func (f *function) method(e *ast.SelectorExpr) (pending, *types.Signature) {
	x, member := f.memberOwner(e)
	signature := member.(*types.Func).Signature()
	if types.IsInterface(x.typ) {
		name := member.Name()
		f.makesCall()
		x = f.notNil(x, e.Sel.Pos())
		return pending{function: f.withReceiver(x.stored, signature, func(in, out values) {
			value.Invoke(in[0].Interface(), name, in[1:], out)
		}), args: []operand{x}}, signature
	}
	switch byPointer := isPointer(signature.Recv().Type()); {
	case byPointer && !isPointer(x.typ):
		x = f.address(x)
	case !byPointer && isPointer(x.typ):
		x = f.dereference(x, e.Sel.Pos())
	}
	if d := f.methodDefinition(member.(*types.Func)); d != nil {
		return pending{function: f.defined(d), args: []operand{x}}, signature
	}
	return pending{function: f.constant(f.compiledMethod(member.(*types.Func))), args: []operand{x}}, signature
}

// withReceiver returns a routine that takes a receiver and then the parameters of a method.
func (f *function) withReceiver(receiver reflect.Type, method *types.Signature, body routine) operand {
	t := f.erased(method)
	params := slices.AppendSeq([]reflect.Type{receiver}, t.Ins())
	return routineOf(reflect.FuncOf(params, slices.Collect(t.Outs()), t.IsVariadic()), body)
}

func (f *function) methodValue(e *ast.SelectorExpr) operand {
	c, _ := f.method(e)
	t, function := f.typeOf(e), c.function.value
	stored := f.erased(t)
	return f.apply(stored, func(in values) reflect.Value {
		receiver := copies(in)
		return reflect.MakeFunc(stored, func(args values) values { return value.Call(function, slices.Concat(receiver, args)) })
	}, c.args...).as(t)
}

func (f *function) methodExpression(e *ast.SelectorExpr) operand {
	t, receiver, name := f.typeOf(e), f.Types.Type(f.typeOf(e.X)), e.Sel.Name
	return f.constant(value.MakeFunc(f.erased(t), func(in, out values) { receiver.Invoke(in[0], name, in[1:], out) })).as(t)
}

// postpone lowers a go or defer statement, given what to do with the call.
func (f *function) postpone(e *ast.CallExpr, accept func(*machine.Frame, machine.Call)) {
	c, pos := f.prepare(e), callPos(e)
	f.perform(func(in values) {
		accept(in[0].Interface().(*machine.Frame), machine.Call{Function: value.Copy(in[1]), Args: copies(in[2:]), Pos: pos})
	}, append([]operand{f.owner(), c.function}, c.args...)...)
}

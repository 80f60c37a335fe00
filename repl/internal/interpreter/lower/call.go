package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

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
	if c.function.sort != constant {
		c.function = f.notNil(f.simple(c.function), pos)
	}
	brief := f.isBrief(e)
	if !brief {
		f.at(pos)
	}
	results := f.invoke(c.function, c.args...)
	if !brief && !f.callsScript(e) {
		// The goroutine may have been left behind in compiled code, or released from it by a stop.
		f.poll(pos)
	}
	for i, x := range results {
		results[i] = f.fit(x, c.results.At(i).Type())
	}
	return results
}

// callsScript reports whether a call is known to be to interpreted code.
func (f *function) callsScript(e *ast.CallExpr) bool {
	callee, _ := typeutil.Callee(f.info, e).(*types.Func)
	return callee != nil && f.body.Symbol(callee) != nil && f.body.Symbol(callee).Func != nil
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

// isBrief reports whether a call is to package math, whose functions neither panic nor wait.
func (f *function) isBrief(e *ast.CallExpr) bool {
	selector, ok := e.Fun.(*ast.SelectorExpr)
	if !ok || f.info.Selections[selector] != nil {
		return false
	}
	return f.info.Uses[selector.Sel].Pkg().Path() == "math"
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
		f.notNil(x, e.Sel.Pos())
		return pending{function: f.withReceiver(x.stored, signature, func(in values) values {
			return value.Invoke(in[0].Interface(), name, in[1:])
		}), args: []operand{x}}, signature
	}
	switch byPointer := isPointer(signature.Recv().Type()); {
	case byPointer && !isPointer(x.typ):
		x = f.address(x)
	case !byPointer && isPointer(x.typ):
		x = f.dereference(x, e.Sel.Pos())
	}
	return pending{function: f.constant(f.MethodFunction(member.(*types.Func))), args: []operand{x}}, signature
}

// withReceiver returns a helper that takes a receiver and then the parameters of a method.
func (f *function) withReceiver(receiver reflect.Type, method *types.Signature, body func(values) values) operand {
	t := f.erased(method)
	params := slices.AppendSeq([]reflect.Type{receiver}, t.Ins())
	return f.constant(reflect.MakeFunc(reflect.FuncOf(params, slices.Collect(t.Outs()), t.IsVariadic()), body))
}

func (f *function) methodValue(e *ast.SelectorExpr) operand {
	c, _ := f.method(e)
	t, function := f.typeOf(e), c.function.value
	stored := f.erased(t)
	return f.apply(stored, func(receiver values) reflect.Value {
		return reflect.MakeFunc(stored, func(args values) values { return value.Call(function, slices.Concat(receiver, args)) })
	}, c.args...).as(t)
}

func (f *function) methodExpression(e *ast.SelectorExpr) operand {
	t, receiver, name := f.typeOf(e), f.Types.Type(f.typeOf(e.X)), e.Sel.Name
	return f.constant(reflect.MakeFunc(f.erased(t), func(in values) values { return receiver.Invoke(in[0], name, in[1:]) })).as(t)
}

// postpone lowers a go or defer statement, given what to do with the call.
func (f *function) postpone(e *ast.CallExpr, accept func(*machine.Frame, machine.Call)) {
	c, pos := f.prepare(e), callPos(e)
	f.perform(func(in values) {
		accept(frameOf(in[0]), machine.Call{Function: in[1], Args: in[2:], Pos: pos})
	}, append([]operand{f.owner, c.function}, c.args...)...)
}

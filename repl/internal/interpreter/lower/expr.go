package lower

import (
	"go/ast"
	exact "go/constant"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"groundwave/repl/internal/interpreter/value"
)

// valuesOf returns the values of an expression, which is a call if there are more or fewer than one.
func (f *function) valuesOf(e ast.Expr) []operand {
	if known := f.evaluated[e]; known != nil {
		return known
	}
	e = ast.Unparen(e)
	if call, ok := e.(*ast.CallExpr); ok && f.evaluated[e] == nil && f.info.Types[e].Value == nil {
		return f.call(call)
	}
	return []operand{f.expr(e)}
}

// expr returns the value of an expression, as a variable if it is addressable.
func (f *function) expr(e ast.Expr) operand {
	if known := f.evaluated[e]; known != nil {
		return known[0]
	}
	if known := f.info.Types[e]; known.Value != nil {
		return f.number(known.Value, f.typeOf(e), e.Pos())
	} else if known.IsNil() {
		return operand{text: "nil"}
	}
	switch e := e.(type) {
	case *ast.ParenExpr:
		return f.expr(e.X)
	case *ast.Ident:
		return f.named(e)
	case *ast.FuncLit:
		return f.closure(e)
	case *ast.CompositeLit:
		return f.composite(e)
	case *ast.SelectorExpr:
		return f.selector(e)
	case *ast.IndexExpr:
		if _, instantiates := f.typeOf(e.X).(*types.Signature); instantiates {
			return f.expr(e.X)
		}
		return f.index(e)
	case *ast.IndexListExpr:
		return f.expr(e.X)
	case *ast.SliceExpr:
		return f.slice(e)
	case *ast.TypeAssertExpr:
		return f.assert(e)
	case *ast.CallExpr:
		return f.call(e)[0]
	case *ast.StarExpr:
		return f.dereference(f.expr(e.X), e.Pos())
	case *ast.UnaryExpr:
		return f.unary(e)
	case *ast.BinaryExpr:
		if isCondition(e.Op) {
			return f.truth(e)
		}
		return f.arithmetic(e.Op, f.expr(e.X), f.rightSide(e.Op, e.Y), e.OpPos)
	}
	f.refuse(e.Pos(), "an expression of the form %T", e)
	return operand{}
}

// number returns a constant of type t.
func (f *function) number(c exact.Value, t types.Type, pos token.Pos) operand {
	v := value.Constant(c, f.erased(t))
	if !v.IsValid() { // only a cell's last value can be a constant that go/types has not sized
		err := f.Scope.Files.ErrorAt(pos, "constant "+c.String()+" overflows "+t.String())
		err.Hint = "for a large whole number, use a float64, as in 1e20 or float64(1 << 70)"
		panic(err)
	}
	return f.constant(v).as(t)
}

// named returns the variable or function that a name refers to.
func (f *function) named(name *ast.Ident) operand {
	object := f.info.Uses[name]
	if v, ok := object.(*types.Var); ok {
		return f.variable(v)
	}
	symbol := f.body.Symbol(object)
	if symbol.Func == nil {
		return f.fit(f.constant(symbol.Value), object.Type())
	}
	t := object.Type()
	instance, generic := f.info.Instances[name]
	if generic {
		t = f.subst.apply(instance.Type)
		f.boundInstances(f.subst.list(instance.TypeArgs), name.Pos())
	}
	return f.defined(f.instance(symbol.Func, f.subst.list(instance.TypeArgs))).as(t)
}

// defined returns a declared function as an operand.
func (f *function) defined(d *definition) operand {
	x := f.constant(d.value)
	x.callee = d
	return x
}

func (f *function) dereference(pointer operand, pos token.Pos) operand {
	pointer = f.notNil(f.underlying(pointer), pos)
	return f.fit(indirect(pointer), pointer.typ.Underlying().(*types.Pointer).Elem())
}

func (f *function) selector(e *ast.SelectorExpr) operand {
	selection := f.info.Selections[e]
	switch {
	case selection == nil:
		return f.named(e.Sel)
	case selection.Kind() == types.MethodVal:
		return f.methodValue(e)
	case selection.Kind() == types.MethodExpr:
		return f.methodExpression(e)
	}
	x, member := f.memberOwner(e)
	fields := value.StructOf(x.typ)
	for i := range fields.NumFields() {
		if fields.Field(i) == member {
			return f.field(x, i, e.Sel.Pos())
		}
	}
	return f.fieldNamed(x, member.Name(), member.Type(), e.Sel.Pos()) // promoted within a compiled struct
}

// memberOwner returns the part of x that has the member in x.Member, and that member.
func (f *function) memberOwner(e *ast.SelectorExpr) (operand, types.Object) {
	x := f.expr(e.X)
	member, route := f.Types.Route(x.typ, f.info.Selections[e].Obj().Pkg(), e.Sel.Name)
	for _, index := range route {
		x = f.field(x, index, e.Sel.Pos())
	}
	return x, member
}

// field returns a field of a struct, or of the struct that x points to.
func (f *function) field(x operand, index int, pos token.Pos) operand {
	stored := f.underlying(x).stored
	if stored.Kind() == reflect.Pointer {
		stored = stored.Elem()
	}
	return f.fieldNamed(x, stored.Field(index).Name, value.StructOf(x.typ).Field(index).Type(), pos)
}

func (f *function) fieldNamed(x operand, name string, t types.Type, pos token.Pos) operand {
	if isPointer(x.typ) {
		x = f.notNil(f.runTime(f.underlying(x)), pos)
		x.stored = x.stored.Elem()
	}
	field, _ := x.stored.FieldByName(name)
	return f.fit(operand{text: x.primary() + "." + name, stored: field.Type}, t)
}

func isArray(t types.Type) bool {
	_, ok := t.Underlying().(*types.Array)
	return ok
}

func isMap(t types.Type) bool {
	_, ok := t.Underlying().(*types.Map)
	return ok
}

// sequence returns a string, slice or array, given that or a pointer to an array.
func (f *function) sequence(x operand, pos token.Pos) operand {
	if isPointer(x.typ) {
		return f.dereference(x, pos)
	}
	return f.runTime(f.underlying(x))
}

func (f *function) index(e *ast.IndexExpr) operand {
	if isMap(f.typeOf(e.X)) {
		return f.lookUp(e)[0]
	}
	return f.element(f.inRange(f.sequence(f.expr(e.X), e.Lbrack), f.expr(e.Index), e.Lbrack))
}

// element returns x[index], where the index is known to be in range.
func (f *function) element(x, index operand) operand {
	text := x.primary() + "[" + index.text + "]"
	if x.stored.Kind() == reflect.String {
		return operand{text: text, typ: types.Typ[types.Byte], stored: reflect.TypeFor[byte]()}
	}
	return f.fit(operand{text: text, stored: x.stored.Elem()}, elementType(x.typ))
}

func elementType(t types.Type) types.Type {
	return t.Underlying().(interface{ Elem() types.Type }).Elem()
}

func (f *function) slice(e *ast.SliceExpr) operand {
	f.advance(e.X, e.Low, e.High, e.Max)
	x := f.sequence(f.expr(e.X), e.Lbrack)
	if x.stored.Kind() == reflect.Array {
		x = f.address(x)
	}
	args := []operand{x, f.literal(0)}
	if e.Low != nil {
		args[1] = f.toInt(f.expr(e.Low))
	}
	for _, bound := range []ast.Expr{e.High, e.Max} {
		if bound != nil {
			args = append(args, f.toInt(f.expr(bound)))
		}
	}
	t := f.typeOf(e)
	stored := f.erased(t)
	f.at(e.Lbrack)
	return f.apply(stored, func(in values) reflect.Value { return value.Retype(slice(in[0], in[1:]), stored) }, args...).as(t)
}

// slice first tries the bounds on a slice that takes no memory, to panic in Go's own words.
func slice(x reflect.Value, bounds values) reflect.Value {
	if x = reflect.Indirect(x); x.Kind() == reflect.Array && len(bounds) > 1 {
		if last := bounds[len(bounds)-1].Int(); last > int64(x.Len()) {
			panic(value.RuntimeErrorf("slice bounds out of range [%s%d] with length %d", strings.Repeat(":", len(bounds)-1), last, x.Len()))
		}
	}
	low, high := int(bounds[0].Int()), x.Len()
	if len(bounds) > 1 {
		high = int(bounds[1].Int())
	}
	switch {
	case x.Kind() == reflect.String:
		return reflect.ValueOf(x.String()[low:high])
	case len(bounds) == 3:
		limit := int(bounds[2].Int())
		_ = make([]struct{}, x.Cap())[low:high:limit]
		return x.Slice3(low, high, limit)
	}
	_ = make([]struct{}, x.Cap())[low:high]
	return x.Slice(low, high)
}

func (f *function) assert(e *ast.TypeAssertExpr) operand {
	x := f.evaluate(e.X)
	from, to := f.Types.Type(x.typ), f.Types.Type(f.typeOf(e.Type))
	f.at(e.Lparen)
	return f.apply(to.Erased, func(in values) reflect.Value {
		v, ok := to.Assert(in[0].Interface())
		if !ok {
			panic(to.AssertionError(from, in[0].Interface()))
		}
		return v
	}, x).as(to.Go)
}

// tryAssert returns the two values of x.(t).
func (f *function) tryAssert(x operand, t types.Type) []operand {
	to := f.Types.Type(t)
	return withOK(f.applyOK(to.Erased, func(in values) (reflect.Value, bool) { return to.Assert(in[0].Interface()) }, x), t)
}

// withOK gives their types to a value and the boolean that comes with it.
func withOK(results []operand, t types.Type) []operand {
	return []operand{results[0].as(t), results[1].as(types.Typ[types.Bool])}
}

// commaOK returns the two values of a map index, a type assertion or a receive.
func (f *function) commaOK(e ast.Expr) []operand {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		f.advance(e)
		return f.lookUp(e)
	case *ast.TypeAssertExpr:
		return f.tryAssert(f.evaluate(e.X), f.typeOf(e.Type))
	default:
		receive := e.(*ast.UnaryExpr)
		return f.receiveFrom(f.evaluate(receive.X), receive.OpPos)
	}
}

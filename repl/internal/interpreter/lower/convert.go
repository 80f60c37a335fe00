package lower

import (
	"go/ast"
	exact "go/constant"
	"go/token"
	"go/types"
	"reflect"
	"unsafe"

	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
)

// fit returns x as a value of type t, stored as t is, where the two have the same layout. A variable
// stays the same variable.
func (f *function) fit(x operand, t types.Type) operand { return f.retype(x, f.erased(t)).as(t) }

func (f *function) retype(x operand, stored reflect.Type) operand {
	if x.stored == stored {
		return x
	}
	if x.sort == constant {
		return f.constant(value.Retype(x.value, stored))
	}
	return indirect(f.help([]operand{f.address(x)}, []reflect.Type{reflect.PointerTo(stored)}, func(_ *machine.Frame, in, out values) func() {
		from, to := machine.At[unsafe.Pointer](in[0]), machine.At[unsafe.Pointer](out[0])
		return func() { *to = *from }
	})[0])
}

// underlying returns a value of a type such as "type Tree map[string]Tree", which is stored as an
// opaque reference, in a form that can be used. It returns any other value as it is.
func (f *function) underlying(x operand) operand {
	if x.stored.Name() != "" && x.stored.Kind() != reflect.UnsafePointer || x.stored.Kind() == reflect.Struct || x.stored.Kind() == reflect.Array {
		return x
	}
	return f.retype(x, f.erased(x.typ.Underlying())).as(x.typ)
}

// basic returns a number, string or boolean with no compiled named type, such as time.Duration.
func (f *function) basic(x operand) operand {
	if isBasic(x.stored) {
		return x
	}
	return f.numeric(x, f.erased(x.typ.Underlying())).as(x.typ)
}

func (f *function) toInt(x operand) operand { return f.numeric(x, intType) }

// numeric converts a number to another type, or a string or boolean to another of its kind.
func (f *function) numeric(x operand, to reflect.Type) operand {
	switch {
	case x.stored == to:
		return x
	case x.sort == constant:
		return f.constant(convertNumber(x.value, to))
	}
	return f.help([]operand{x}, []reflect.Type{to}, func(_ *machine.Frame, in, out values) func() { return converter(in[0], out[0]) })[0]
}

// converter returns what converts the content of one variable into another.
func converter(from, to reflect.Value) func() {
	switch {
	case from.CanInt():
		return realConverter(reflect.Value.Int, from, to)
	case from.CanUint():
		return realConverter(reflect.Value.Uint, from, to)
	case from.CanFloat():
		return realConverter(reflect.Value.Float, from, to)
	case from.CanComplex():
		return func() { to.SetComplex(from.Complex()) }
	}
	return func() { to.Set(from.Convert(to.Type())) }
}

func realConverter[N int64 | uint64 | float64](read func(reflect.Value) N, from, to reflect.Value) func() {
	switch {
	case to.CanInt():
		return func() { to.SetInt(int64(read(from))) }
	case to.CanUint():
		return func() { to.SetUint(uint64(read(from))) }
	case to.Kind() == reflect.Float32:
		narrow := machine.At[float32](to)
		return func() { *narrow = float32(read(from)) }
	}
	wide := machine.At[float64](to)
	return func() { *wide = float64(read(from)) }
}

// convertNumber rounds a large integer to float32 once. Package reflect goes through float64.
func convertNumber(v reflect.Value, to reflect.Type) reflect.Value {
	if v.CanComplex() && to.Kind() < reflect.Complex64 { // a constant shift count such as 1+0i
		v = reflect.ValueOf(real(v.Complex()))
	} else if to.Kind() == reflect.Float32 && v.CanInt() {
		v = reflect.ValueOf(float32(v.Int()))
	} else if to.Kind() == reflect.Float32 && v.CanUint() {
		v = reflect.ValueOf(float32(v.Uint()))
	}
	return v.Convert(to)
}

// convert returns x as a value of a type to which it is assignable, or which has the same layout.
func (f *function) convert(x operand, t types.Type, pos token.Pos) operand {
	stored := f.erased(t)
	switch {
	case x.stored == nil:
		return f.zero(stored).as(t)
	case types.IsInterface(t):
		return f.toInterface(x, t, pos)
	case isScalar(stored):
		return f.numeric(x, stored).as(t)
	}
	return f.fit(x, t)
}

var emptyInterface = types.Universe.Lookup("any").Type()

func (f *function) toAny(x operand) operand { return f.convert(x, emptyInterface, token.NoPos) }

func (f *function) toInterface(x operand, t types.Type, pos token.Pos) operand {
	from, to := f.Types.Type(x.typ), f.Types.Type(t)
	standIn := f.StandIn(x.stored)
	switch isInterface := types.IsInterface(x.typ); {
	case isInterface && x.stored == to.Erased:
		return x.as(t)
	case !isInterface && !from.Boxed && standIn == nil:
		return f.compute(to.Erased, "%s", x).as(t)
	case !isInterface && from.Boxed && !to.CanHold():
		f.refuse(pos, "a script's own type (%s) as the compiled interface %s", check.TypeString(x.typ), check.TypeString(t))
	}
	return f.apply(to.Erased, func(in values) reflect.Value {
		if standIn != nil && !from.Boxed {
			return to.Hold(standIn(in[0].Interface()))
		}
		return to.Hold(from.Wrap(in[0]))
	}, x).as(t)
}

// conversion lowers T(x).
func (f *function) conversion(e *ast.CallExpr) operand {
	t := f.typeOf(e.Fun)
	stored := f.erased(t)
	// To a type parameter, a constant is converted only now.
	if c := f.info.Types[e.Args[0]].Value; c != nil && isScalar(stored) && (stored.Kind() == reflect.String) == (c.Kind() == exact.String) {
		if isInteger := stored.Kind() > reflect.Bool && stored.Kind() <= reflect.Uintptr; !isInteger || exact.ToInt(c).Kind() == exact.Int {
			return f.number(c, t, e.Pos())
		}
	}
	x := f.expr(e.Args[0])
	if x.stored == nil || types.IsInterface(t) {
		return f.convert(x, t, e.Pos())
	}
	from, to := x.stored.Kind(), stored.Kind()
	_, fromSlice := x.typ.Underlying().(*types.Slice)
	switch {
	case fromSlice && (to == reflect.Array || to == reflect.Pointer):
		return f.toArray(f.underlying(x), t, e.Pos())
	case from != to && (from == reflect.String || to == reflect.String):
		return f.apply(stored, func(in values) reflect.Value { return in[0].Convert(stored) }, x).as(t)
	}
	return f.convert(x, t, e.Pos())
}

// toArray converts a slice to an array, or to a pointer to one.
func (f *function) toArray(x operand, t types.Type, pos token.Pos) operand {
	stored := f.erased(t)
	array := stored
	if stored.Kind() == reflect.Pointer {
		array = stored.Elem()
	}
	f.at(pos)
	return f.apply(stored, func(in values) reflect.Value {
		if in[0].Len() < array.Len() {
			panic(value.RuntimeErrorf("cannot convert slice with length %d to array or pointer to array with length %d", in[0].Len(), array.Len()))
		}
		return value.Retype(in[0], reflect.SliceOf(array.Elem())).Convert(stored)
	}, x).as(t)
}

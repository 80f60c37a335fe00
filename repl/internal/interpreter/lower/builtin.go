package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"groundwave/repl/internal/interpreter/value"
)

// builtinName returns the built-in function that a call is to, or "".
func (f *function) builtinName(e *ast.CallExpr) string {
	name, _ := ast.Unparen(e.Fun).(*ast.Ident)
	if builtin, ok := f.info.Uses[name].(*types.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

// builtinValue lowers a call to one of the built-in functions that can be neither deferred nor run
// as a goroutine.
func (f *function) builtinValue(name string, e *ast.CallExpr) (x operand, done bool) {
	lower := map[string]func(*ast.CallExpr, []operand) operand{
		"append": f.append, "cap": f.measure, "len": f.measure, "complex": f.complex, "real": f.part, "imag": f.part,
		"make": f.make, "min": f.extreme, "max": f.extreme, "new": f.new,
	}[name]
	if lower == nil {
		return x, false
	}
	f.advance(e.Args...)
	args := e.Args
	if f.info.Types[args[0]].IsType() {
		args = args[1:]
	}
	return f.fit(lower(e, f.list(args)), f.typeOf(e)), true
}

func (f *function) new(e *ast.CallExpr, args []operand) operand {
	t := elementType(f.typeOf(e))
	if len(args) == 0 {
		return f.allocate(f.erased(t))
	}
	return f.onHeap(f.convert(args[0], t, e.Pos()))
}

func (f *function) measure(e *ast.CallExpr, args []operand) operand {
	x := f.runTime(f.underlying(args[0]))
	if x.stored.Kind() == reflect.Pointer {
		return f.literal(x.stored.Elem().Len())
	}
	return f.compute(intType, "%s(%s)", f.builtinName(e), x)
}

func (f *function) complex(e *ast.CallExpr, args []operand) operand {
	stored, part := reflect.TypeFor[complex128](), reflect.TypeFor[float64]()
	if f.erased(f.typeOf(e)).Kind() == reflect.Complex64 {
		stored, part = reflect.TypeFor[complex64](), reflect.TypeFor[float32]()
	}
	return f.compute(stored, "complex(%s, %s)", f.simple(f.numeric(args[0], part)), f.simple(f.numeric(args[1], part)))
}

func (f *function) part(e *ast.CallExpr, args []operand) operand {
	return f.compute(f.erased(f.typeOf(e)), "%s(%s)", f.builtinName(e), f.simple(f.basic(args[0])))
}

func (f *function) extreme(e *ast.CallExpr, args []operand) operand {
	t := f.typeOf(e)
	beats, choose := token.LSS, func(a, b float64) float64 { return min(a, b) }
	if f.builtinName(e) == "max" {
		beats, choose = token.GTR, func(a, b float64) float64 { return max(a, b) }
	}
	stored := f.erased(t.Underlying())
	isFloat := stored.Kind() == reflect.Float32 || stored.Kind() == reflect.Float64
	if isFloat {
		stored = reflect.TypeFor[float64]()
	}
	best := f.copy(f.numeric(args[0], stored))
	for _, x := range args[1:] {
		if x = f.numeric(x, stored); isFloat {
			best = f.invoke(f.literal(choose), best, x)[0] // for NaN and −0
		} else {
			f.emit("if %s %s %s { %[3]s = %[1]s }", x, beats, best)
		}
	}
	return f.numeric(best, f.erased(t))
}

func (f *function) append(e *ast.CallExpr, args []operand) operand {
	t := f.typeOf(e)
	s, element := f.underlying(f.convert(args[0], t, e.Pos())), elementType(t)
	f.at(e.Pos())
	switch {
	case len(args) == 1:
		return s
	case len(args) == 2 && !e.Ellipsis.IsValid():
		return f.run([]operand{s, f.convert(args[1], element, e.Pos())}, []reflect.Type{s.stored}, appendOne)[0]
	}
	more, plain := args[1], types.NewSlice(element)
	if !e.Ellipsis.IsValid() {
		more = f.pack(plain, args[1:], e)
	} else if more.stored == nil || more.stored.Kind() != reflect.String {
		more = f.convert(more, plain, e.Pos())
	}
	stored := f.erased(plain)
	return f.apply(s.stored, func(in values) reflect.Value {
		checkGrowth(in[0].Len(), in[1].Len())
		return reflect.AppendSlice(in[0], in[1].Convert(stored))
	}, s, more)
}

// checkGrowth panics in Go's own words if a slice, whose elements take no memory, would grow too long.
func checkGrowth(length, more int) {
	if length+more < 0 {
		panic(value.RuntimeErrorf("growslice: len out of range"))
	}
}

func appendOne(in, out values) {
	s, n := out[0], in[0].Len()
	checkGrowth(n, 1)
	s.Set(in[0])
	s.Grow(1)
	s.SetLen(n + 1)
	s.Index(n).Set(in[1])
}

func (f *function) make(e *ast.CallExpr, args []operand) operand {
	stored := f.erased(f.typeOf(e).Underlying())
	sizes := []operand{f.literal(0), f.literal(0)}
	for i, x := range args {
		sizes[i] = f.toInt(x)
	}
	if len(args) == 1 {
		sizes[1] = sizes[0]
	}
	f.at(e.Pos())
	return f.apply(stored, func(in values) reflect.Value { return makeValue(stored, int(in[0].Int()), int(in[1].Int())) }, sizes...)
}

// makeValue first tries the sizes on elements that take no memory, to panic in Go's own words.
func makeValue(t reflect.Type, length, capacity int) reflect.Value {
	if t.Kind() == reflect.Map {
		const largestHint = 1 << 24
		return reflect.MakeMapWithSize(t, min(max(length, 0), largestHint))
	}
	if bytes := float64(capacity) * float64(t.Elem().Size()); bytes > maxBytes {
		panic(value.RuntimeErrorf("make of %d elements needs %.4g GiB; the limit is %d GiB", capacity, bytes/(1<<30), maxBytes>>30))
	}
	if t.Kind() == reflect.Chan {
		_ = make(chan struct{}, length)
		return reflect.MakeChan(reflect.ChanOf(reflect.BothDir, t.Elem()), length).Convert(t)
	}
	_ = make([]struct{}, length, capacity)
	return reflect.MakeSlice(t, length, capacity)
}

// builtinAction prepares a call to one of the built-in functions that can stand as a statement.
func (f *function) builtinAction(name string, e *ast.CallExpr) pending {
	f.advance(e.Args...)
	args := f.list(e.Args)
	result := func(t types.Type) *types.Tuple { return types.NewTuple(types.NewParam(token.NoPos, nil, "", t)) }
	switch name {
	case "recover":
		return pending{function: f.literal(f.Machine.Recover), results: result(emptyInterface)}
	case "panic":
		return pending{function: f.literal(func(x any) { panic(x) }), args: []operand{f.toAny(args[0])}}
	case "print", "println":
		return pending{function: f.literal(f.printer(name)), args: []operand{f.pack(types.NewSlice(emptyInterface), args, e)}}
	case "delete":
		args = f.entry(args[0], args[1], e.Pos())
		return pending{function: routineFor(args, nil, f.locked(func(in, _ values) { in[0].SetMapIndex(in[1], reflect.Value{}) })), args: args}
	}
	for i, x := range args {
		args[i] = f.underlying(x)
	}
	switch name {
	case "copy":
		return pending{function: routineFor(args, []reflect.Type{intType}, func(in, out values) {
			out[0].SetInt(int64(reflect.Copy(in[0], in[1])))
		}), args: args, results: result(types.Typ[types.Int])}
	case "clear":
		return pending{function: routineFor(args, nil, f.locked(func(in, _ values) { in[0].Clear() })), args: args}
	}
	return pending{function: routineFor(args, nil, func(in, _ values) { in[0].Close() }), args: args}
}

func (l *Linker) printer(name string) func([]any) {
	separator, ending := "", ""
	if name == "println" {
		separator, ending = " ", "\n"
	}
	return func(args []any) {
		texts := make([]string, len(args))
		for i, x := range args {
			if erased := value.Erased(x); erased != nil && isScalar(reflect.TypeOf(erased)) {
				x = erased
			}
			texts[i] = fmt.Sprint(value.Printable(x))
		}
		l.Print(strings.Join(texts, separator) + ending)
	}
}

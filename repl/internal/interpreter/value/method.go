package value

import (
	"fmt"
	"go/types"
	"reflect"
)

// method is the way from a value to one of its methods.
type method struct {
	signature reflect.Type // without the receiver
	path      []step       // through embedded fields
	code      MethodCode   // nil if the path ends at an interface
	byPointer bool
}

// MethodCode calls a method, and assigns its results to out. Variadic arguments come as one slice.
type MethodCode func(receiver reflect.Value, in, out []reflect.Value)

// knownMethod is a link in the list of the names that have been looked up on a type.
type knownMethod struct {
	name    string
	method  *method
	version int64
	next    *knownMethod
}

// step selects a field of a struct, or of the struct that a pointer points to.
type step struct {
	index  int
	erased reflect.Type
}

// Route returns the embedded fields that lead from t to the owner of a field or method. It stops at
// a compiled type that has the member by promotion, since reflection can go on from there.
func (r *Registry) Route(t types.Type, pkg *types.Package, name string) (member types.Object, fields []int) {
	member, index, _ := types.LookupFieldOrMethod(t, true, pkg, name)
	if member == nil {
		return nil, nil
	}
	fields = index[:len(index)-1]
	for i, at := range fields {
		s := StructOf(t)
		if _, compiled := r.host.Compiled(s); compiled && !s.Field(at).Exported() {
			return member, fields[:i]
		}
		t = s.Field(at).Type()
	}
	return member, fields
}

// StructOf returns the struct that t is or points to.
func StructOf(t types.Type) *types.Struct {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return t.Underlying().(*types.Struct)
}

// userPackage stands for the package of all scripts, where only the path matters.
var userPackage = types.NewPackage("main", "main")

// method returns nil if name is not in the method set of t.
func (t *Type) method(name string) *method {
	r := t.registry
	for known := t.methods.Load(); known != nil && known.version == r.version.Load(); known = known.next {
		if known.name == name {
			return known.method
		}
	}
	r.host.Lock.Lock()
	defer r.host.Lock.Unlock()
	known := &knownMethod{name: name, method: t.findMethod(name), version: r.version.Load()}
	if earlier := t.methods.Load(); earlier != nil && earlier.version == known.version {
		known.next = earlier
	}
	t.methods.Store(known)
	return known.method
}

func (t *Type) findMethod(name string) *method {
	r := t.registry
	found, _, _ := types.LookupFieldOrMethod(t.Go, false, userPackage, name)
	f, ok := found.(*types.Func)
	if !ok {
		return nil
	}
	m := &method{signature: r.Type(f.Type()).Erased}
	owner := t.Go
	_, fields := r.Route(t.Go, userPackage, name)
	for _, index := range fields {
		owner = StructOf(owner).Field(index).Type()
		m.path = append(m.path, step{index, r.Type(owner).Erased})
	}
	if !types.IsInterface(owner) {
		m.code = r.host.Method(f)
		_, m.byPointer = types.Unalias(f.Signature().Recv().Type()).(*types.Pointer)
	}
	return m
}

// fieldIndex returns the way to a field of t, which may be promoted, or nil if there is none.
func (t *Type) fieldIndex(name string) []int {
	type question struct {
		t     *Type
		field string
	}
	return remember(t.registry, question{t, name}, func() []int {
		found, index, _ := types.LookupFieldOrMethod(t.Go, true, userPackage, name)
		if _, isField := found.(*types.Var); !isField {
			return nil
		}
		return index
	})
}

// hasMember reports whether a variable of t has a field or a method.
func (t *Type) hasMember(name string) bool {
	return t.fieldIndex(name) != nil || t.method(name) != nil || t.pointer().method(name) != nil
}

func (t *Type) hasMethod(name string, signature reflect.Type) bool {
	m := t.method(name)
	return m != nil && m.signature == signature
}

// Invoke calls a method of a value of t, as MethodCode does.
func (t *Type) Invoke(receiver reflect.Value, name string, in, out []reflect.Value) {
	if t.Erased.Kind() == reflect.Interface {
		Invoke(receiver.Interface(), name, in, out)
		return
	}
	m := t.method(name)
	for _, step := range m.path {
		receiver = Retype(follow(receiver).Field(step.index), step.erased)
	}
	if m.code == nil {
		Invoke(receiver.Interface(), name, in, out)
		return
	}
	switch isPointer := receiver.Kind() == reflect.Pointer; {
	case m.byPointer && !isPointer:
		receiver = receiver.Addr()
	case !m.byPointer && isPointer:
		if len(m.path) == 0 && receiver.IsNil() {
			panic(RuntimeError(fmt.Sprintf("value method %s.%s called using nil *%s pointer", t.elem.Name, name, t.elem.shortName())))
		}
		receiver = follow(receiver)
	}
	m.code(receiver, in, out)
}

// follow returns v, or what it points to if it is a pointer.
func follow(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer && v.IsNil() {
		panic(NilDereference)
	}
	return reflect.Indirect(v)
}

// Invoke calls a method of the content of an interface, as MethodCode does.
func Invoke(x any, name string, in, out []reflect.Value) {
	if x == nil {
		panic(NilDereference)
	}
	if held, ok := x.(boxed); ok {
		b := held.unbox()
		b.t.Invoke(reflect.ValueOf(b.erased), name, in, out)
		return
	}
	for i, result := range Call(reflect.ValueOf(x).MethodByName(name), in) {
		out[i].Set(result)
	}
}

// MakeFunc returns a function of type t, whose body assigns its results to out.
func MakeFunc(t reflect.Type, body func(in, out []reflect.Value)) reflect.Value {
	return reflect.MakeFunc(t, func(in []reflect.Value) []reflect.Value {
		out := make([]reflect.Value, t.NumOut())
		for i := range out {
			out[i] = reflect.New(t.Out(i)).Elem()
		}
		body(in, out)
		return out
	})
}

// Call calls a function whose variadic arguments, if it has any, come as one slice.
func Call(function reflect.Value, args []reflect.Value) []reflect.Value {
	if function.Type().IsVariadic() {
		return function.CallSlice(args)
	}
	return function.Call(args)
}

// BoundMethod returns a method of the boxed value as a function, or nil if there is no such method.
func (b Box) BoundMethod(name string) any {
	m := b.t.method(name)
	if m == nil {
		return nil
	}
	// Packages sort, mat and plotter call these once for each element, so they avoid reflect.MakeFunc.
	switch reflect.Zero(m.signature).Interface().(type) {
	case func(int, int):
		return func(i, j int) { callBound[[0]int](b, name, [2]int{i, j}) }
	case func(int, int) bool:
		return func(i, j int) bool { return callBound[[1]bool](b, name, [2]int{i, j})[0] }
	case func(int, int) float64:
		return func(i, j int) float64 { return callBound[[1]float64](b, name, [2]int{i, j})[0] }
	case func(int) float64:
		return func(i int) float64 { return callBound[[1]float64](b, name, [1]int{i})[0] }
	case func() int:
		return func() int { return callBound[[1]int](b, name, [0]int{})[0] }
	}
	return MakeFunc(m.signature, func(in, out []reflect.Value) { b.t.Invoke(reflect.ValueOf(b.erased), name, in, out) }).Interface()
}

// callBound calls a method whose arguments and results are the elements of two arrays, at most three in all.
func callBound[Out, In any](b Box, name string, args In) Out {
	call := &struct {
		in     In
		out    Out
		values [3]reflect.Value
	}{in: args}
	in, out := reflect.ValueOf(&call.in).Elem(), reflect.ValueOf(&call.out).Elem()
	values := call.values[:0]
	for _, array := range [...]reflect.Value{in, out} {
		for i := range array.Len() {
			values = append(values, array.Index(i))
		}
	}
	b.t.Invoke(reflect.ValueOf(b.erased), name, values[:in.Len()], values[in.Len():])
	return call.out
}

package value

import (
	"fmt"
	"go/types"
	"reflect"
	"slices"
)

// method is the way from a value to one of its methods.
type method struct {
	signature reflect.Type  // without the receiver
	path      []step        // through embedded fields
	function  reflect.Value // takes the receiver first; invalid if the path ends at an interface
	byPointer bool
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
	type question struct {
		t    *Type
		name string
	}
	r := t.registry
	return remember(r, question{t, name}, func() *method {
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
			m.function = r.host.Method(f)
			_, m.byPointer = types.Unalias(f.Signature().Recv().Type()).(*types.Pointer)
		}
		return m
	})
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

// Invoke calls a method of a value of t. Variadic arguments come as one slice.
func (t *Type) Invoke(receiver reflect.Value, name string, args []reflect.Value) []reflect.Value {
	if t.Erased.Kind() == reflect.Interface {
		return Invoke(receiver.Interface(), name, args)
	}
	m := t.method(name)
	for _, step := range m.path {
		receiver = Retype(follow(receiver).Field(step.index), step.erased)
	}
	if !m.function.IsValid() {
		return Invoke(receiver.Interface(), name, args)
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
	return Call(m.function, slices.Insert(args, 0, receiver))
}

// follow returns v, or what it points to if it is a pointer.
func follow(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Pointer && v.IsNil() {
		panic(NilDereference)
	}
	return reflect.Indirect(v)
}

// Invoke calls a method of the content of an interface. Variadic arguments come as one slice.
func Invoke(x any, name string, args []reflect.Value) []reflect.Value {
	if x == nil {
		panic(NilDereference)
	}
	if b, ok := x.(boxed); ok {
		return b.unbox().t.Invoke(reflect.ValueOf(b.unbox().erased), name, args)
	}
	return Call(reflect.ValueOf(x).MethodByName(name), args)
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
	return reflect.MakeFunc(m.signature, func(args []reflect.Value) []reflect.Value {
		return b.t.Invoke(reflect.ValueOf(b.erased), name, args)
	}).Interface()
}

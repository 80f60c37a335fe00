package value

import (
	"encoding/json"
	"fmt"
	"go/types"
	"reflect"
	"strings"
)

// Erased returns the content of an interface without its box.
func Erased(x any) any {
	_, erased := open(x)
	return erased
}

// Exposed returns the content of an interface for a package that will explore it by reflection and
// look for the given methods. It panics with Unsupported where erasure would change the outcome.
func Exposed(x any, explorer string, methods ...string) any {
	t, erased := open(x)
	if t == nil {
		return x
	}
	t.walk(map[*Type]bool{}, func(part *Type, stored reflect.Type) {
		if stored == opaqueWord || stored == opaqueSlice {
			panic(Unsupported(fmt.Sprintf("the recursive type %s in package %s", t.Name, explorer)))
		}
		for _, name := range methods {
			if part.pointer().method(name) != nil {
				panic(Unsupported(fmt.Sprintf("the method %s of %s in package %s", name, part.Name, explorer)))
			}
		}
	})
	return erased
}

// walk visits the boxed types of which t is made, each with the compiled type that stores it.
func (t *Type) walk(seen map[*Type]bool, visit func(part *Type, stored reflect.Type)) {
	if t == nil || !t.Boxed || seen[t] {
		return
	}
	seen[t] = true
	visit(t, t.Erased)
	t.key.walk(seen, visit)
	t.elem.walk(seen, visit)
	for i, f := range t.fields {
		if f.Boxed {
			visit(f.Type, t.Erased.Field(i).Type)
		}
		f.walk(seen, visit)
	}
}

func (t *Type) pointer() *Type {
	type question struct{ elem *Type }
	return remember(t.registry, question{t}, func() *Type { return t.registry.Type(types.NewPointer(t.Go)) })
}

// MarshalJSON encodes a box that package json finds inside a compiled value.
func (b Box) MarshalJSON() ([]byte, error) {
	if marshal, ok := b.BoundMethod("MarshalJSON").(func() ([]byte, error)); ok {
		return marshal()
	}
	return json.Marshal(Exposed(b, "encoding/json", "MarshalJSON", "MarshalText"))
}

// DeepEqual is reflect.DeepEqual for values that may be boxed.
func DeepEqual(x, y any) bool {
	tx, x := open(x)
	ty, y := open(y)
	if tx == nil || tx != ty {
		return tx == ty && reflect.DeepEqual(x, y)
	}
	return tx.deepEqual(reflect.ValueOf(x), reflect.ValueOf(y), map[[2]uintptr]bool{})
}

// deepEqual follows the references that erasure made opaque.
func (t *Type) deepEqual(x, y reflect.Value, begun map[[2]uintptr]bool) bool {
	if _, compiled := t.Go.Underlying().(*types.Struct); !t.Boxed || compiled && t.Erased.Name() != "" {
		return DeepEqual(x.Interface(), y.Interface())
	}
	x, y = t.revealed(Retype(x, t.Erased)), t.revealed(Retype(y, t.Erased))
	equal := true
	switch kind := x.Kind(); kind {
	case reflect.Struct:
		for i, f := range t.fields {
			equal = equal && f.deepEqual(x.Field(i), y.Field(i), begun)
		}
	case reflect.Pointer:
		pair := [2]uintptr{x.Pointer(), y.Pointer()}
		if x.IsNil() || y.IsNil() || pair[0] == pair[1] || begun[pair] {
			return x.IsNil() == y.IsNil()
		}
		begun[pair] = true
		defer delete(begun, pair)
		equal = t.elem.deepEqual(x.Elem(), y.Elem(), begun)
	case reflect.Slice, reflect.Array:
		equal = x.Len() == y.Len() && (kind == reflect.Array || x.IsNil() == y.IsNil())
		for i := 0; equal && i < x.Len(); i++ {
			equal = t.elem.deepEqual(x.Index(i), y.Index(i), begun)
		}
	case reflect.Map:
		equal = x.Len() == y.Len() && x.IsNil() == y.IsNil()
		for key, elem := range x.Seq2() {
			other := y.MapIndex(key)
			equal = equal && other.IsValid() && t.elem.deepEqual(elem, other, begun)
		}
	default:
		equal = DeepEqual(x.Interface(), y.Interface())
	}
	return equal
}

// TypeOf is reflect.TypeOf for values that may be boxed.
func TypeOf(x any) reflect.Type {
	t, erased := open(x)
	if t == nil {
		return reflect.TypeOf(erased)
	}
	return t.reflected()
}

func (t *Type) reflected() reflect.Type {
	if !t.Boxed {
		return t.Erased
	}
	return reflectedType{t.revealed(reflect.Zero(t.Erased)).Type(), t}
}

// ErasedType returns a result of TypeOf in the form that package reflect takes.
func ErasedType(t reflect.Type) reflect.Type {
	if named, ok := t.(reflectedType); ok {
		return named.Type
	}
	return t
}

// reflectedType is an erased type with its names put back.
type reflectedType struct {
	reflect.Type
	t *Type
}

func (r reflectedType) String() string     { return r.t.Name }
func (r reflectedType) Elem() reflect.Type { return r.t.elem.reflected() }
func (r reflectedType) Key() reflect.Type  { return r.t.key.reflected() }

func (r reflectedType) Name() string {
	if _, named := r.t.Go.(*types.Named); !named {
		return ""
	}
	_, name, _ := strings.Cut(r.t.Name, ".")
	return name
}

func (r reflectedType) Field(i int) reflect.StructField {
	f := r.Type.Field(i)
	f.Name, f.Type = r.t.fields[i].name, r.t.fields[i].reflected()
	if !r.t.fields[i].exported {
		f.PkgPath, f.Tag = userPackage.Path(), ""
	}
	return f
}

func (r reflectedType) PkgPath() string {
	if named, ok := r.t.Go.(*types.Named); ok {
		return named.Obj().Pkg().Path()
	}
	return ""
}

func (r reflectedType) NumMethod() int                             { panic(r.noMethods()) }
func (r reflectedType) Method(int) reflect.Method                  { panic(r.noMethods()) }
func (r reflectedType) MethodByName(string) (reflect.Method, bool) { panic(r.noMethods()) }
func (r reflectedType) Implements(reflect.Type) bool               { panic(r.noMethods()) }

func (r reflectedType) noMethods() error {
	return Unsupported("the methods of " + r.t.Name + " in package reflect")
}

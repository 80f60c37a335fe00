package value

import (
	"go/types"
	"iter"
	"reflect"
	"strings"
)

// Erased returns the content of an interface without its box.
func Erased(x any) any {
	_, erased := open(x)
	return erased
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
	view, err := reflection.view(t)
	if err != nil {
		view = t.underlying().Erased
	}
	return reflectedType{view, t}
}

// reflectedType is a view with its names put back.
type reflectedType struct {
	reflect.Type
	t *Type
}

func (r reflectedType) String() string     { return r.t.Name }
func (r reflectedType) Elem() reflect.Type { return r.t.elem.reflected() }
func (r reflectedType) Key() reflect.Type  { return r.t.key.reflected() }

func (r reflectedType) Name() string { return r.t.shortName() }

// shortName returns the name of t without its package, or "" if it has none.
func (t *Type) shortName() string {
	if _, named := t.Go.(*types.Named); !named {
		return ""
	}
	_, name, _ := strings.Cut(t.Name, ".")
	return name
}

func (r reflectedType) Field(i int) reflect.StructField {
	stored, f := r.Type.Field(i), r.t.fields[i]
	if r.t.Erased.Field(i).IsExported() {
		stored.Name, stored.Type, stored.Anonymous = f.name, f.reflected(), f.embedded
		if !f.exported {
			stored.PkgPath = userPackage.Path()
		}
	}
	return stored
}

func (r reflectedType) Fields() iter.Seq[reflect.StructField] {
	return func(yield func(reflect.StructField) bool) {
		for i := 0; i < r.NumField() && yield(r.Field(i)); i++ {
		}
	}
}

func (r reflectedType) FieldByIndex(index []int) reflect.StructField {
	f := r.Field(index[0])
	if len(index) == 1 {
		return f
	}
	if f.Type.Kind() == reflect.Pointer {
		f.Type = f.Type.Elem()
	}
	return f.Type.FieldByIndex(index[1:])
}

func (r reflectedType) FieldByName(name string) (reflect.StructField, bool) {
	index := r.t.fieldIndex(name)
	if index == nil {
		return reflect.StructField{}, false
	}
	f := r.FieldByIndex(index)
	f.Index = index
	return f, true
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

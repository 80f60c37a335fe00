package value

import (
	"cmp"
	"fmt"
	"go/types"
	"reflect"
	"strings"
)

// Box is a value in an interface, with the type that erasure took from it. Two boxes are equal, and
// hash alike, just when the compiled values would.
//
// In an interface of the script's own, or an empty one, a value is a Box, or an errorBox if it is
// an error. In any other compiled interface it is that interface's adapter, which embeds a Box.
type Box struct {
	t      *Type
	erased any
}

type boxed interface{ unbox() Box }

func (b Box) unbox() Box { return b }

// StandIn is a compiled value that takes the place of another in an interface.
type StandIn interface{ StandsFor() any }

// open returns the erased value in an interface, and its type if it was boxed.
func open(x any) (*Type, any) {
	switch x := x.(type) {
	case boxed:
		b := x.unbox()
		return b.t, b.erased
	case StandIn:
		return nil, x.StandsFor()
	}
	return nil, x
}

// Wrap puts a value of t in an empty interface.
func (t *Type) Wrap(v reflect.Value) any {
	if t.Erased.Kind() == reflect.Interface {
		return plain(v.Interface())
	}
	if !t.Boxed {
		return v.Interface()
	}
	return plain(Box{t, v.Interface()})
}

// plain returns the form that the content of any interface has in an empty one.
func plain(x any) any {
	adapter, ok := x.(boxed)
	if !ok {
		return x
	}
	b := adapter.unbox()
	if b.t.hasMethod("Error", reflect.TypeFor[func() string]()) {
		return errorBox{b}
	}
	return b
}

// CanHold reports whether the interface t has a way to hold boxed values.
func (t *Type) CanHold() bool {
	return t.Erased.NumMethod() == 0 || t.Erased == reflect.TypeFor[error]() || t.registry.host.Adapters()[t.Erased] != nil
}

// Hold returns a value of the interface t that holds x, which must implement it.
func (t *Type) Hold(x any) reflect.Value {
	result := reflect.New(t.Erased).Elem()
	if x == nil {
		return result
	}
	held := reflect.ValueOf(plain(x))
	if b, ok := x.(boxed); ok && t.Erased.NumMethod() > 0 && t.Erased != reflect.TypeFor[error]() {
		if !t.CanHold() {
			panic(Unsupported(fmt.Sprintf("%s as %s", b.unbox().t.Name, t.Name)))
		}
		held = Retype(reflect.ValueOf(b.unbox()), b.unbox().t.adapter(t.Erased))
	}
	result.Set(held)
	return result
}

// adapter returns the type that holds a value of t in a compiled interface. Packages look for further
// methods on what they are given, so it is the adapter with the most methods, all of which t has.
func (t *Type) adapter(wanted reflect.Type) reflect.Type {
	type question struct {
		t      *Type
		wanted reflect.Type
	}
	r := t.registry
	return remember(r, question{t, wanted}, func() reflect.Type {
		best := wanted
		for other := range r.host.Adapters() {
			larger := cmp.Or(other.NumMethod()-best.NumMethod(), strings.Compare(best.String(), other.String())) > 0
			if other.Name() == "" && larger && other.Implements(wanted) && types.Implements(t.Go, r.host.Describe(other).Underlying().(*types.Interface)) {
				best = other
			}
		}
		return r.host.Adapters()[best]
	})
}

// Adapt returns x in a form that has the methods of a compiled interface, if it implements that, for
// a function that takes any value and looks for those.
func Adapt(x any, wanted reflect.Type) any {
	if t, _ := open(x); t != nil {
		if held, ok := t.registry.described(wanted).Assert(x); ok {
			return held.Interface()
		}
	}
	return x
}

// described returns the Type of a compiled type.
func (r *Registry) described(compiled reflect.Type) *Type {
	return remember(r, compiled, func() *Type { return r.Type(r.host.Describe(compiled)) })
}

// Unsupported is the panic for something that compiled Go could do and a script cannot.
type Unsupported string

func (u Unsupported) Error() string { return "not supported: " + string(u) }

// Assert is the type assertion x.(t). If it fails, the result is t's zero value.
func (t *Type) Assert(x any) (result reflect.Value, ok bool) {
	dynamic, erased := open(x)
	switch {
	case x == nil:
	case t.Erased.Kind() == reflect.Interface:
		if t.missingMethod(x) == "" {
			return t.Hold(x), true
		}
	case dynamic == t, dynamic == nil && !t.Boxed && reflect.TypeOf(erased) == t.Erased:
		return reflect.ValueOf(erased), true
	}
	return reflect.Zero(t.Erased), false
}

// missingMethod returns a method of the interface t that x lacks, or "" if x implements t.
func (t *Type) missingMethod(x any) string {
	type question struct {
		wanted, dynamic *Type
		compiled        reflect.Type
	}
	dynamic, erased := open(x)
	r := t.registry
	return remember(r, question{t, dynamic, reflect.TypeOf(erased)}, func() string {
		if dynamic == nil {
			dynamic = r.Type(r.host.Describe(reflect.TypeOf(erased)))
		}
		if missing, _ := types.MissingMethod(dynamic.Go, t.Go.Underlying().(*types.Interface), true); missing != nil {
			return missing.Name()
		}
		return ""
	})
}

// remember returns the cached answer to a question, or works it out with the lock held.
func remember[Answer any](r *Registry, question any, work func() Answer) Answer {
	if answer, found := r.answers.Load(question); found {
		return answer.(Answer)
	}
	r.host.Lock.Lock()
	defer r.host.Lock.Unlock()
	answer := work()
	r.answers.Store(question, answer)
	return answer
}

// RuntimeError is a panic that compiled code would get from Go's runtime.
type RuntimeError string

func (e RuntimeError) Error() string { return string(e) }
func (RuntimeError) RuntimeError()   {}

// RuntimeErrorf returns a RuntimeError with the usual prefix.
func RuntimeErrorf(format string, args ...any) RuntimeError {
	return RuntimeError("runtime error: " + fmt.Sprintf(format, args...))
}

// NilDereference is the panic for following a nil pointer, function or interface.
const NilDereference = RuntimeError("runtime error: invalid memory address or nil pointer dereference")

// AssertionError is the panic for x.(t) where x, of the interface type from, is not a t.
func (t *Type) AssertionError(from *Type, x any) error {
	isInterface := t.Erased.Kind() == reflect.Interface
	text := fmt.Sprintf("%s is %s, not %s", from.Name, TypeName(x), t.Name)
	switch {
	case x == nil && isInterface:
		text = "interface is nil, not " + t.Name
	case x == nil:
		text = from.Name + " is nil, not " + t.Name
	case isInterface:
		text = fmt.Sprintf("%s is not %s: missing method %s", TypeName(x), t.Name, t.missingMethod(x))
	case TypeName(x) == t.Name:
		text += " (types from different scopes)"
	}
	return RuntimeError("interface conversion: " + text)
}

// TypeName returns what %T prints for x.
func TypeName(x any) string {
	t, erased := open(x)
	if t != nil {
		return t.Name
	}
	return fmt.Sprintf("%T", erased)
}

// Equal compares the contents of two interfaces.
func Equal(x, y any) bool {
	tx, x := open(x)
	ty, y := open(y)
	if tx != ty {
		return false
	}
	if tx != nil && !tx.comparable {
		panic(RuntimeErrorf("comparing uncomparable type %s", tx.Name))
	}
	return x == y
}

// CheckHashable panics, with the script's name for its type, if the content of an interface cannot be the key of a map.
func CheckHashable(x any) {
	if t, _ := open(x); t != nil && !t.comparable {
		panic(RuntimeErrorf("hash of unhashable type %s", t.Name))
	}
}

// errorBox is a Box whose type has an Error method. It has the optional methods of an error too.
type errorBox struct{ Box }

func (e errorBox) Error() string { return e.BoundMethod("Error").(func() string)() }

func (e errorBox) Unwrap() error {
	if unwrap, ok := e.BoundMethod("Unwrap").(func() error); ok {
		return unwrap()
	}
	return nil
}

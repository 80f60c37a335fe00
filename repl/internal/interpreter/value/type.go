// Package value represents scripts' values at run time.
//
// A running Go program cannot make a named type, so each type of a script is erased to a compiled
// type with the same layout. A value that goes into an interface, where its type would be missed,
// travels in a [Box] with a description of that type.
package value

import (
	"fmt"
	"go/types"
	"reflect"
	"sync"
	"sync/atomic"
	"unsafe"

	"golang.org/x/tools/go/types/typeutil"
)

// Host tells a Registry what it cannot work out from a type alone.
type Host struct {
	// Lock guards the Registry and all use of go/types. The Registry's own methods expect it to be
	// held. Everything else in this package is for running code, and takes it when it must.
	Lock sync.Locker
	// Compiled returns the compiled type that a named type, struct or interface describes.
	Compiled func(types.Type) (reflect.Type, bool)
	// Describe is the reverse of Compiled, for any compiled type.
	Describe func(reflect.Type) types.Type
	// Method returns the code of a method of a concrete type.
	Method func(*types.Func) MethodCode
	// Adapters maps compiled interfaces to the structs that implement them for a Box.
	Adapters func() map[reflect.Type]reflect.Type
}

// Registry holds one Type for each set of identical types.
type Registry struct {
	host  Host
	types typeutil.Map
	// answers caches look-ups of methods and of what implements what.
	answers sync.Map
	version atomic.Int64 // of the methods
}

func NewRegistry(host Host) *Registry { return &Registry{host: host} }

// MethodsChanged forgets what was known of types' methods.
func (r *Registry) MethodsChanged() {
	r.answers.Clear()
	r.version.Add(1)
}

// Type is a type with no type parameters left in it.
type Type struct {
	Name   string // as %T prints it
	Go     types.Type
	Erased reflect.Type
	// Boxed is set if Erased alone does not tell this type from all others.
	Boxed bool

	registry   *Registry
	comparable bool
	methods    atomic.Pointer[knownMethod]
	key, elem  *Type
	fields     []field
	operands   []*Type // of a function: its parameters, then its results
}

type field struct {
	*Type
	name, storedName   string
	tag                reflect.StructTag
	exported, embedded bool
}

// Type returns the run-time description of t.
func (r *Registry) Type(t types.Type) *Type {
	t = types.Unalias(t)
	if known := r.types.At(t); known != nil {
		return known.(*Type)
	}
	d := &Type{Name: r.name(t), Go: t, Erased: r.erase(t, nil), Boxed: r.needsBox(t), registry: r, comparable: types.Comparable(t)}
	r.types.Set(t, d)
	if !d.Boxed {
		return d
	}
	switch u := t.Underlying().(type) {
	case *types.Struct:
		for i := range u.NumFields() {
			f := u.Field(i)
			d.fields = append(d.fields, field{r.Type(f.Type()), f.Name(), d.Erased.Field(i).Name, reflect.StructTag(u.Tag(i)), f.Exported(), f.Embedded()})
		}
	case *types.Signature:
		for _, operand := range parts(u) {
			d.operands = append(d.operands, r.Type(operand))
		}
	case *types.Map:
		d.key, d.elem = r.Type(u.Key()), r.Type(u.Elem())
	case interface{ Elem() types.Type }:
		d.elem = r.Type(u.Elem())
	}
	return d
}

// parts returns the types of which an unnamed type is made, leaving out an interface's methods.
func parts(t types.Type) (all []types.Type) {
	switch t := t.(type) {
	case *types.Struct:
		for f := range t.Fields() {
			all = append(all, f.Type())
		}
	case *types.Signature:
		for _, tuple := range []*types.Tuple{t.Params(), t.Results()} {
			for v := range tuple.Variables() {
				all = append(all, v.Type())
			}
		}
	case *types.Map:
		all = append(all, t.Key(), t.Elem())
	case interface{ Elem() types.Type }:
		all = append(all, t.Elem())
	}
	return all
}

func (r *Registry) needsBox(t types.Type) bool {
	t = types.Unalias(t)
	if _, compiled := r.host.Compiled(t); compiled {
		return false
	}
	switch t := t.(type) {
	case *types.Named:
		return true
	case *types.Interface:
		return !t.Empty()
	case *types.Struct:
		for f := range t.Fields() {
			if !f.Exported() || f.Embedded() {
				return true
			}
		}
	}
	for _, part := range parts(t) {
		if r.needsBox(part) {
			return true
		}
	}
	return false
}

// reaches reports whether t is made, at any depth, of target.
func (r *Registry) reaches(t types.Type, target *types.Named, seen *typeutil.Map) bool {
	t = types.Unalias(t)
	if _, compiled := r.host.Compiled(t); compiled {
		return false
	}
	if named, ok := t.(*types.Named); ok {
		return types.Identical(named, target) || seen.Set(named, true) == nil && r.reaches(named.Underlying(), target, seen)
	}
	for _, part := range parts(t) {
		if r.reaches(part, target, seen) {
			return true
		}
	}
	return false
}

// Stand-ins, with the same layout, for the references by which a type contains itself: reflection
// cannot build a recursive type. Code that follows such a reference first calls [Retype].
var (
	opaqueWord  = reflect.TypeFor[unsafe.Pointer]()
	opaqueSlice = reflect.TypeFor[[]unsafe.Pointer]()
)

// erase returns the compiled type that holds values of t, which is a part of within unless that is nil.
func (r *Registry) erase(t types.Type, within *types.Named) reflect.Type {
	t = types.Unalias(t)
	if compiled, found := r.host.Compiled(t); found {
		return compiled
	}
	switch t := t.(type) {
	case *types.Basic:
		return basics[types.Default(t).(*types.Basic).Kind()]
	case *types.Named:
		if known := r.types.At(t); known != nil {
			return known.(*Type).Erased
		}
		return r.erase(t.Underlying(), t)
	case *types.Interface:
		return reflect.TypeFor[any]()
	case *types.Array:
		return reflect.ArrayOf(int(t.Len()), r.erase(t.Elem(), within))
	case *types.Struct:
		return r.eraseStruct(t, within)
	}
	if within != nil && r.reaches(t, within, new(typeutil.Map)) {
		if _, isSlice := t.(*types.Slice); isSlice {
			return opaqueSlice
		}
		return opaqueWord
	}
	var erased []reflect.Type
	for _, part := range parts(t) {
		erased = append(erased, r.erase(part, nil))
	}
	switch t := t.(type) {
	case *types.Pointer:
		return reflect.PointerTo(erased[0])
	case *types.Slice:
		return reflect.SliceOf(erased[0])
	case *types.Map:
		return reflect.MapOf(erased[0], erased[1])
	case *types.Chan:
		return reflect.ChanOf(directions[t.Dir()], erased[0])
	case *types.Signature:
		return reflect.FuncOf(erased[:t.Params().Len()], erased[t.Params().Len():], t.Variadic())
	}
	panic(fmt.Sprintf("type %v has no values", t))
}

// eraseStruct exports every field, so that the interpreter can reach it.
func (r *Registry) eraseStruct(t *types.Struct, within *types.Named) reflect.Type {
	fields := make([]reflect.StructField, t.NumFields())
	for i := range fields {
		f := t.Field(i)
		fields[i] = reflect.StructField{Name: f.Name(), Type: r.erase(f.Type(), within), Tag: reflect.StructTag(t.Tag(i))}
		if !f.Exported() {
			fields[i].Name = hiddenName(i, f.Name())
		}
	}
	return reflect.StructOf(fields)
}

func hiddenName(index int, name string) string { return fmt.Sprintf("Hidden%d_%s", index, name) }

var directions = map[types.ChanDir]reflect.ChanDir{
	types.SendRecv: reflect.BothDir, types.SendOnly: reflect.SendDir, types.RecvOnly: reflect.RecvDir,
}

var basics = map[types.BasicKind]reflect.Type{
	types.Bool: reflect.TypeFor[bool](), types.String: reflect.TypeFor[string](),
	types.Int: reflect.TypeFor[int](), types.Uint: reflect.TypeFor[uint](),
	types.Int8: reflect.TypeFor[int8](), types.Uint8: reflect.TypeFor[uint8](),
	types.Int16: reflect.TypeFor[int16](), types.Uint16: reflect.TypeFor[uint16](),
	types.Int32: reflect.TypeFor[int32](), types.Uint32: reflect.TypeFor[uint32](),
	types.Int64: reflect.TypeFor[int64](), types.Uint64: reflect.TypeFor[uint64](),
	types.Float32: reflect.TypeFor[float32](), types.Complex64: reflect.TypeFor[complex64](),
	types.Float64: reflect.TypeFor[float64](), types.Complex128: reflect.TypeFor[complex128](),
	types.Uintptr: reflect.TypeFor[uintptr](), types.UnsafePointer: opaqueWord,
}

// Retype returns v as a value of a type with the same layout. If v is addressable, so is the
// result, and it is the same variable.
func Retype(v reflect.Value, to reflect.Type) reflect.Value {
	if v.Type() == to {
		return v
	}
	if !v.CanAddr() {
		v = Copy(v)
	}
	return reflect.NewAt(to, v.Addr().UnsafePointer()).Elem()
}

// Copy returns a new variable that holds v.
func Copy(v reflect.Value) reflect.Value {
	variable := reflect.New(v.Type()).Elem()
	variable.Set(v)
	return variable
}

package value

import (
	"iter"
	"reflect"
	"slices"
	"sync"
	"unsafe"
)

// part is a value, or a piece of one, beside the script's type that it has.
type part struct {
	t *Type // nil if the compiled type is the whole truth
	v reflect.Value
	access
}

// access says how package reflect would regard a part of a compiled value.
type access uint8

const (
	visible  access = iota
	embedded        // an unexported embedded field, whose own exported fields are visible
	hidden          // behind an unexported field
)

// whole returns the content of an interface as a part.
func whole(x any) part {
	t, erased := open(x)
	return part{t: t, v: reflect.ValueOf(erased)}
}

// piece returns v, which is stored for a value of t, as a part. The type may be nil.
func piece(t *Type, v reflect.Value, a access) part {
	if t == nil || !t.Boxed {
		return part{nil, v, a}
	}
	return part{t, Retype(v, t.Erased), a}
}

func (p part) name() string {
	if p.t == nil {
		return p.v.Type().String()
	}
	return p.t.Name
}

// content returns what p holds if it is an interface that is not nil, and otherwise p.
func (p part) content() part {
	if p.v.Kind() != reflect.Interface || p.v.IsNil() {
		return p
	}
	content := whole(p.v.Interface())
	content.access = p.below()
	return content
}

// below returns the access to an element of p.
func (p part) below() access {
	if p.access == visible {
		return visible
	}
	return hidden
}

// revealed returns a value of a type such as "type Tree map[string]Tree" in the form of the
// underlying type, and any other value as it is.
func (p part) revealed() reflect.Value {
	if p.t == nil || p.t.Erased != opaqueWord && p.t.Erased != opaqueSlice {
		return p.v
	}
	return Retype(p.v, p.t.underlying().Erased)
}

// elem returns an element of p, or what p points to, as a part.
func (p part) elem(v reflect.Value) part {
	if p.t == nil {
		return piece(nil, v, p.below())
	}
	return piece(p.t.elem, v, p.below())
}

func (p part) key(v reflect.Value) part {
	if p.t == nil {
		return piece(nil, v, p.below())
	}
	return piece(p.t.key, v, p.below())
}

// fields returns the fields of a struct, under the names that the source gave them.
func (p part) fields() iter.Seq2[string, part] {
	return func(yield func(string, part) bool) {
		v := p.v
		if !v.CanAddr() {
			v = Copy(v)
		}
		for i := range v.NumField() {
			stored := v.Type().Field(i)
			f := field{name: stored.Name, exported: stored.IsExported(), embedded: stored.Anonymous}
			if p.t != nil && stored.IsExported() {
				f = p.t.fields[i]
			}
			a := hidden
			if p.access != hidden && f.exported {
				a = visible
			} else if p.access != hidden && f.embedded {
				a = embedded
			}
			if !yield(f.name, piece(f.Type, reflect.NewAt(stored.Type, unsafe.Pointer(v.Field(i).UnsafeAddr())).Elem(), a)) {
				return
			}
		}
	}
}

// hasMethod reports whether p has one of some methods.
func (p part) hasMethod(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		if p.t != nil {
			return p.t.method(name) != nil
		}
		return p.v.NumMethod() > 0 && p.v.MethodByName(name).IsValid()
	})
}

// reach is the kind of a question that mayNest has answered.
type reach struct {
	t        reflect.Type
	pointers bool
}

var reaches sync.Map

// mayNest reports whether a value of t may hold an interface or a recursive type, perhaps behind a pointer.
func mayNest(t reflect.Type, pointers bool) bool {
	if t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String {
		return false
	}
	if answer, found := reaches.Load(reach{t, pointers}); found {
		return answer.(bool)
	}
	var nests func(t reflect.Type, outer []reflect.Type) bool
	nests = func(t reflect.Type, outer []reflect.Type) bool {
		if slices.Contains(outer, t) {
			return true
		}
		switch outer = append(outer, t); t.Kind() {
		case reflect.Interface, reflect.UnsafePointer:
			return true
		case reflect.Pointer:
			return pointers && nests(t.Elem(), outer)
		case reflect.Slice, reflect.Array:
			return nests(t.Elem(), outer)
		case reflect.Map:
			return nests(t.Key(), outer) || nests(t.Elem(), outer)
		case reflect.Struct:
			return slices.ContainsFunc(slices.Collect(t.Fields()), func(f reflect.StructField) bool { return nests(f.Type, outer) })
		}
		return false
	}
	answer := nests(t, nil)
	reaches.Store(reach{t, pointers}, answer)
	return answer
}

// maxNesting is how deep a value may be for a package that calls itself on each level of it.
const maxNesting = 10_000

// ErrEndless is the panic for a value on which a compiled package would exhaust the stack, and so end the process.
const ErrEndless = RuntimeError("the value contains itself, or is nested more than 10000 deep")

// search goes through the interfaces that a package would come to in a value.
type search struct {
	encoder bool     // it follows every pointer, and passes over unexported fields
	methods []string // it goes no further into a value that has one of these
	tag     string   // "-" under this key hides a field
	visit   func(slot part)
	inner   func(pointer part) // if set, it is given the pointers that are not followed

	path map[reference]bool
}

// reference identifies a pointer, map or slice.
type reference struct {
	address unsafe.Pointer
	length  int
	t       reflect.Type
}

func referenceOf(v reflect.Value) reference {
	r := reference{address: v.UnsafePointer(), t: v.Type()}
	if v.Kind() == reflect.Slice {
		r.length = v.Len()
	}
	return r
}

// ends reports whether the search of p comes to an end.
func (s *search) ends(p part) bool { return s.endsAt(p, 0, false) }

// endsAt searches a part that lies at some depth in the value. If it is addressable, an encoder also
// calls the methods of a pointer to it.
func (s *search) endsAt(p part, depth int, addressable bool) bool {
	if !p.v.IsValid() || !mayNest(p.v.Type(), s.encoder || s.inner != nil || depth == 0) || s.encoder && p.access == hidden {
		return true
	}
	if p.v.Kind() == reflect.Interface {
		if s.visit != nil {
			s.visit(p)
		}
		return p.v.IsNil() || s.endsAt(p.content(), depth+1, false)
	}
	if p.access == visible && (p.hasMethod(s.methods...) || s.encoder && addressable && p.t != nil && part{t: p.t.pointer()}.hasMethod(s.methods...)) {
		return true
	}
	v := p.revealed()
	const shallow = 16 // most values end before this, and need no record
	if kind := v.Kind(); depth > shallow && (kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice) {
		if s.path == nil {
			s.path = map[reference]bool{}
		}
		at := referenceOf(v)
		if s.path[at] {
			return false
		}
		s.path[at] = true
		defer delete(s.path, at)
	}
	ends := depth < 2*maxNesting // an interface and its content are one level
	switch v.Kind() {
	case reflect.Pointer:
		if !v.IsNil() && (s.encoder || depth == 0) {
			ends = ends && s.endsAt(p.elem(v.Elem()), depth+1, true)
		} else if !v.IsNil() && s.inner != nil {
			s.inner(p)
		}
	case reflect.Slice, reflect.Array:
		for i := 0; ends && i < v.Len(); i++ {
			ends = s.endsAt(p.elem(v.Index(i)), depth+1, addressable || v.Kind() == reflect.Slice)
		}
	case reflect.Map:
		for entries := v.MapRange(); ends && entries.Next(); {
			ends = s.endsAt(p.key(entries.Key()), depth+1, false) && s.endsAt(p.elem(entries.Value()), depth+1, false)
		}
	case reflect.Struct:
		i := 0
		for _, f := range p.fields() {
			ends = ends && (s.tag != "" && v.Type().Field(i).Tag.Get(s.tag) == "-" || s.endsAt(f, depth+1, addressable))
			i++
		}
	}
	return ends
}

// DeepEqual is reflect.DeepEqual for values that may be boxed, or hold boxes.
func DeepEqual(x, y any) bool { return deepEqual(whole(x), whole(y), map[[2]reference]bool{}) }

func deepEqual(a, b part, begun map[[2]reference]bool) bool {
	if a, b = a.content(), b.content(); !a.v.IsValid() || !b.v.IsValid() {
		return a.v.IsValid() == b.v.IsValid()
	}
	if a.t != b.t || a.v.Type() != b.v.Type() {
		return false
	}
	x, y := a.revealed(), b.revealed()
	if !mayNest(x.Type(), true) {
		return reflect.DeepEqual(x.Interface(), y.Interface())
	}
	if kind := x.Kind(); kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice {
		pair := [2]reference{referenceOf(x), referenceOf(y)}
		if pair[0] == pair[1] || begun[pair] {
			return true
		}
		if begun[pair] = true; x.IsNil() || y.IsNil() || kind != reflect.Pointer && x.Len() != y.Len() {
			return false
		}
	}
	equal := true
	switch x.Kind() {
	case reflect.Pointer:
		equal = deepEqual(a.elem(x.Elem()), b.elem(y.Elem()), begun)
	case reflect.Slice, reflect.Array:
		for i := 0; equal && i < x.Len(); i++ {
			equal = deepEqual(a.elem(x.Index(i)), b.elem(y.Index(i)), begun)
		}
	case reflect.Map:
		for key, elem := range x.Seq2() {
			other := y.MapIndex(key)
			equal = equal && other.IsValid() && deepEqual(a.elem(elem), b.elem(other), begun)
		}
	case reflect.Struct:
		var others []part
		for _, f := range b.fields() {
			others = append(others, f)
		}
		for _, f := range a.fields() {
			equal, others = equal && deepEqual(f, others[0], begun), others[1:]
		}
	default:
		equal = reflect.DeepEqual(x.Interface(), y.Interface())
	}
	return equal
}

package value

import (
	"reflect"
	"slices"
)

// Field is a field of a script's struct, under the name that the script gave it.
type Field struct {
	Name  string
	Value any
}

// Pointer is what a script's pointer points to.
type Pointer struct{ To any }

// Parts takes a value apart by one level, for printing it in brief: a slice or array gives []any, a
// map map[any]any, a struct []Field and a pointer a Pointer. The result is nil if the value prints
// itself by a method, or has no parts.
func (b Box) Parts() any {
	t := b.t
	if slices.ContainsFunc(plainMethods, func(name string) bool { return b.BoundMethod(name) != nil }) {
		return nil
	}
	switch v := whole(b).revealed(); v.Kind() {
	case reflect.Slice, reflect.Array:
		items := make([]any, v.Len())
		for i := range items {
			items[i] = t.elem.part(v.Index(i))
		}
		return items
	case reflect.Map:
		entries := make(map[any]any, v.Len())
		for key, elem := range v.Seq2() {
			entries[t.key.part(key)] = t.elem.part(elem)
		}
		return entries
	case reflect.Struct:
		fields := make([]Field, len(t.fields))
		for i, f := range t.fields {
			if !v.Field(i).CanInterface() {
				return nil // a compiled struct under a name of the script's
			}
			fields[i] = Field{f.name, f.part(v.Field(i))}
		}
		return fields
	case reflect.Pointer:
		if !v.IsNil() {
			return Pointer{t.elem.part(v.Elem())}
		}
	}
	return nil
}

func (t *Type) part(v reflect.Value) any { return t.Wrap(Retype(v, t.Erased)) }

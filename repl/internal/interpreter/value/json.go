package value

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"strings"
)

// jsonCarrier returns a compiled value that has the method by which b encodes or decodes itself, or
// nil if there is no such method.
func (b Box) jsonCarrier(decoding bool) any {
	v := reflect.ValueOf(b.erased)
	switch isPointer := v.Kind() == reflect.Pointer; {
	case !decoding && isPointer && v.IsNil():
		return (*struct{})(nil) // no method is called on it
	case !decoding:
		if marshal, ok := b.BoundMethod("MarshalJSON").(func() ([]byte, error)); ok {
			return jsonMarshaler(b.marked(marshal))
		}
		if marshal, ok := b.BoundMethod("MarshalText").(func() ([]byte, error)); ok {
			return textMarshaler(b.marked(marshal))
		}
	case isPointer && !v.IsNil():
		if unmarshal, ok := b.BoundMethod("UnmarshalJSON").(func([]byte) error); ok {
			return new(jsonUnmarshaler(unmarshal))
		}
		if unmarshal, ok := b.BoundMethod("UnmarshalText").(func([]byte) error); ok {
			return new(textUnmarshaler(unmarshal))
		}
	}
	return nil
}

type (
	jsonMarshaler   func() ([]byte, error)
	textMarshaler   func() ([]byte, error)
	jsonUnmarshaler func([]byte) error
	textUnmarshaler func([]byte) error
)

func (f jsonMarshaler) MarshalJSON() ([]byte, error)       { return f() }
func (f textMarshaler) MarshalText() ([]byte, error)       { return f() }
func (f *jsonUnmarshaler) UnmarshalJSON(data []byte) error { return (*f)(data) }
func (f *textUnmarshaler) UnmarshalText(data []byte) error { return (*f)(data) }

// fromMethod is the error of a script's own marshalling method.
type fromMethod struct {
	error
	t *Type
}

// marked returns a marshalling method of b whose errors say so.
func (b Box) marked(marshal func() ([]byte, error)) func() ([]byte, error) {
	return func() ([]byte, error) {
		data, err := marshal()
		if err != nil {
			return nil, fromMethod{err, b.t}
		}
		return data, nil
	}
}

// finished is an error that needs no word of the box in which it arose.
type finished struct{ error }

// MarshalJSON encodes a box that package json finds inside a value.
func (b Box) MarshalJSON() ([]byte, error) {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // the outer encoder escapes, if it should
	if err := jsonEncoder.explore(encoder.Encode, b); err != nil {
		return nil, finished{err}
	}
	return data.Bytes(), nil
}

// looseCopy returns a copy of a value that has no view, with a Box for each part that stands in the way.
func looseCopy(p part) any {
	b := viewBuilder{Explorer: jsonEncoder, loose: true}
	build := b.shape // its methods have a pointer receiver, and are not called
	if p.v.Kind() == reflect.Pointer {
		build = b.exact
	}
	view := build(p.t)
	if b.obstacle != "" {
		panic(Unsupported(b.obstacle + " in package " + b.path))
	}
	result := reflect.New(view).Elem()
	loosen(result, p, false)
	return result.Interface()
}

// loosen copies p to a variable of its loose view. Package json calls a method with a pointer receiver
// only on what is addressable.
func loosen(to reflect.Value, p part, addressable bool) {
	if p.t == nil || p.v.Kind() == reflect.Interface {
		to.Set(Retype(p.v, to.Type()))
		return
	}
	switch v := p.revealed(); {
	case to.Kind() == reflect.Interface && addressable:
		to.Set(reflect.ValueOf(Box{p.t.pointer(), p.v.Addr().Interface()}))
	case to.Kind() == reflect.Interface:
		to.Set(reflect.ValueOf(Box{p.t, p.v.Interface()}))
	case to.Kind() == reflect.Struct && p.t.Erased.Name() == "":
		i := 0
		for _, f := range p.fields() {
			if tag := p.t.fields[i].tag.Get("json"); to.Field(i).CanSet() && tag != "-" && !(to.Field(i).Kind() == reflect.Interface && omitted(f, tag)) {
				loosen(to.Field(i), f, addressable)
			}
			i++
		}
	case to.Kind() == reflect.Pointer && !v.IsNil():
		to.Set(reflect.New(to.Type().Elem()))
		loosen(to.Elem(), p.elem(v.Elem()), true)
	case to.Kind() == reflect.Slice && !v.IsNil(), to.Kind() == reflect.Array:
		if to.Kind() == reflect.Slice {
			to.Set(reflect.MakeSlice(to.Type(), v.Len(), v.Len()))
		}
		for i := range v.Len() {
			loosen(to.Index(i), p.elem(v.Index(i)), addressable || to.Kind() == reflect.Slice)
		}
	case to.Kind() == reflect.Map && !v.IsNil():
		to.Set(reflect.MakeMap(to.Type()))
		for key, elem := range v.Seq2() {
			entry := reflect.New(to.Type().Elem()).Elem()
			loosen(entry, p.elem(elem), false)
			to.SetMapIndex(Retype(key, to.Type().Key()), entry)
		}
	default:
		to.Set(Retype(v, to.Type()))
	}
}

// omitted reports whether the options in a field's tag leave it out of JSON.
func omitted(f part, tag string) bool {
	options, v := strings.Split(tag, ",")[1:], f.revealed()
	empty, zero := v.IsZero(), v.IsZero()
	switch v.Kind() {
	case reflect.Struct:
		empty = false
	case reflect.Array, reflect.Slice, reflect.Map:
		empty = v.Len() == 0
	}
	if f.t != nil && v.Kind() != reflect.Interface && slices.Contains(options, "omitzero") && !(v.Kind() == reflect.Pointer && zero) {
		receiver := Box{f.t.pointer(), f.v.Addr().Interface()}
		if v.Kind() == reflect.Pointer {
			receiver = Box{f.t, f.v.Interface()}
		}
		if isZero, ok := receiver.BoundMethod("IsZero").(func() bool); ok {
			zero = isZero()
		}
	}
	return empty && slices.Contains(options, "omitempty") || zero && slices.Contains(options, "omitzero")
}

// omitsByMethod reports whether package json would ask a script's IsZero if it should leave the field out.
func (f field) omitsByMethod() bool {
	return f.Boxed && f.Erased.Kind() != reflect.Interface && slices.Contains(strings.Split(f.tag.Get("json"), ",")[1:], "omitzero") &&
		(f.method("IsZero") != nil || f.pointer().method("IsZero") != nil)
}

// demanding is the JSON decoder's view of a script's interface that has methods, which no map or
// number that the decoder makes would have.
type demanding struct{ held any }

func (d *demanding) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		d.held = nil
		return nil
	}
	if p := whole(d.held); p.v.Kind() == reflect.Pointer && !p.v.IsNil() {
		return jsonDecoder.explore(func(target any) error { return json.Unmarshal(data, target) }, d.held)
	}
	kind, found := map[byte]string{'{': "object", '[': "array", '"': "string", 't': "bool", 'f': "bool"}[data[0]]
	if !found {
		kind = "number"
	}
	return &json.UnmarshalTypeError{Value: kind, Type: reflect.TypeFor[demanding]()}
}

// locate follows the path in an error from the type of the target, and puts in the names on the way.
func (x *exploration) locate(err *json.UnmarshalTypeError, t *Type) {
	var path []string
	owner, promoted := "", false
	for rest := err.Field; rest != ""; {
		begins := func(f field) bool { return strings.HasPrefix(rest+".", f.jsonName()+".") }
		for inner := range t.chain() {
			t = inner
		}
		for _, held := range x.types { // an interface leads on to what a pointer in it points to
			if t.Erased.Kind() == reflect.Interface && held.elem != nil && slices.ContainsFunc(held.elem.fields, begins) {
				t = held.elem
			}
		}
		if !promoted {
			owner = t.shortName()
		}
		i := slices.IndexFunc(t.fields, begins)
		if i < 0 { // the rest is in a compiled type
			if path, t = append(path, rest), nil; err.Struct != "" || !promoted {
				owner = err.Struct
			}
			break
		}
		f := t.fields[i]
		rest = strings.TrimPrefix(rest[len(f.jsonName()):], ".")
		name := f.jsonName()
		if promoted = f.embedded && f.isStruct() && name == f.storedName; promoted {
			name = f.name
		}
		path, t = append(path, name), f.Type
	}
	err.Struct, err.Field = owner, strings.Join(path, ".")
	for t := range t.chain() {
		for _, candidate := range []*Type{t, t.key} {
			if candidate == nil {
				continue
			}
			if view, _ := x.view(candidate); view == err.Type {
				err.Type = candidate.reflected()
				return
			}
		}
	}
}

// jsonName returns the name by which package json knows a field of a view.
func (f field) jsonName() string {
	if name, _, _ := strings.Cut(f.tag.Get("json"), ","); name != "" && f.tag.Get("json") != "-" {
		return name
	}
	return f.storedName
}

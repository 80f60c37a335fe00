package value

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"
)

// A type has no view for package json if it is recursive, has a part that decodes itself, or embeds a
// pointer that the package may not set. It is decoded one level at a time: the package splits the
// input, and leaves raw the pieces that have no view.

var rawJSON = reflect.TypeFor[json.RawMessage]()

// postponed returns the type of a field in the loose view of a decoder.
func (b *viewBuilder) postponed(t *Type, flattened bool) reflect.Type {
	switch view, err := b.Explorer.view(t); {
	case err == nil:
		return view
	case !flattened:
		return rawJSON
	case t.elem != nil:
		return reflect.PointerTo(b.postponed(t.elem, true))
	case slices.Contains(b.outer, t):
		b.obstacle = b.obstacleIn(t)
		return t.Erased
	}
	return b.shape(t)
}

// decode fills a variable that has no view.
func (x *exploration) decode(data []byte, p part) error {
	if carrier := (Box{p.t.pointer(), p.v.Addr().Interface()}).jsonCarrier(true); carrier != nil {
		return x.split(data, reflect.ValueOf(carrier).Elem(), p.t)
	}
	v := p.revealed()
	if kind := v.Kind(); string(data) == "null" {
		if kind != reflect.Struct && kind != reflect.Array {
			v.SetZero()
		}
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer:
		return x.decodeThrough(data, p)
	case reflect.Slice, reflect.Array:
		return x.decodeList(data, p)
	case reflect.Map:
		return x.decodeMap(data, p)
	case reflect.Struct:
		return x.decodeStruct(data, p)
	}
	return x.split(data, v, p.t)
}

// decodeThrough fills what a pointer points to.
func (x *exploration) decodeThrough(data []byte, pointer part) error {
	err := x.decode(data, pointer.filled())
	if mismatch, ok := err.(*json.UnmarshalTypeError); ok && pointer.hasMethod("UnmarshalText") && !pointer.hasMethod("UnmarshalJSON") {
		mismatch.Type = pointer.t.reflected()
	}
	return err
}

// filled returns what a pointer points to, which is new if it was nil.
func (p part) filled() part {
	v := p.revealed()
	if v.IsNil() {
		v.Set(reflect.New(v.Type().Elem()))
	}
	return p.elem(v.Elem())
}

// split has package json decode into a variable that stands for one of type t, with the options that the script has set.
func (x *exploration) split(data []byte, variable reflect.Value, t *Type) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if x.decoder.IsValid() {
		options := x.decoder.Elem().FieldByName("d") // a Decoder has no method that tells them
		if options.FieldByName("useNumber").Bool() {
			decoder.UseNumber()
		}
		if options.FieldByName("disallowUnknownFields").Bool() {
			decoder.DisallowUnknownFields()
		}
	}
	err := decoder.Decode(variable.Addr().Interface())
	if mismatch, ok := err.(*json.UnmarshalTypeError); ok && pointee(mismatch.Type) == variable.Type() {
		mismatch.Type = t.reflected()
	}
	return err
}

func (x *exploration) decodeList(data []byte, p part) (err error) {
	var items []json.RawMessage
	if err := x.split(data, reflect.ValueOf(&items).Elem(), p.t); err != nil {
		return err
	}
	v := p.revealed()
	if v.Kind() == reflect.Slice {
		if v.Grow(max(0, len(items)-v.Len())); len(items) == 0 {
			v.Set(reflect.MakeSlice(v.Type(), 0, 0))
		}
		v.SetLen(len(items))
	}
	for i := range v.Len() {
		if i < len(items) {
			err = cmp.Or(err, x.decode(items[i], p.elem(v.Index(i))))
		} else {
			v.Index(i).SetZero()
		}
	}
	return err
}

func (x *exploration) decodeMap(data []byte, p part) error {
	keyView, err := x.view(p.t.key)
	if err != nil {
		panic(err)
	}
	v, entries := p.revealed(), reflect.New(reflect.MapOf(keyView, rawJSON)).Elem()
	if err = x.split(data, entries, p.t); v.IsNil() && !entries.IsNil() {
		v.Set(reflect.MakeMap(v.Type()))
	}
	keys := entries.MapKeys()
	slices.SortFunc(keys, compareKeys) // so that the error is always the same one
	for _, key := range keys {
		elem := reflect.New(v.Type().Elem()).Elem()
		err = cmp.Or(err, x.decode(entries.MapIndex(key).Bytes(), p.elem(elem)))
		v.SetMapIndex(Retype(key, v.Type().Key()), elem)
	}
	return err
}

func (x *exploration) decodeStruct(data []byte, p part) error {
	b := viewBuilder{Explorer: jsonDecoder, loose: true}
	loose := reflect.New(b.shape(p.t)).Elem()
	if b.obstacle != "" {
		panic(Unsupported(b.obstacle + " in package " + b.path))
	}
	x.preset(loose, p)
	return cmp.Or(x.split(data, loose, p.t), x.collect(loose, p))
}

// eachField visits the fields of a struct that package json can set, beside those of its loose view.
func eachField(loose reflect.Value, p part, visit func(f field, loose reflect.Value, own part)) {
	i := 0
	for _, own := range p.fields() {
		if f := p.t.fields[i]; loose.Field(i).CanSet() && f.tag.Get("json") != "-" {
			visit(f, loose.Field(i), own)
		}
		i++
	}
}

// preset copies what a struct holds to its loose view, since a decoder leaves alone what the input lacks.
func (x *exploration) preset(loose reflect.Value, p part) {
	eachField(loose, p, func(f field, loose reflect.Value, own part) {
		switch {
		case x.hasView(f.Type):
			loose.Set(Retype(own.v, loose.Type()))
		case loose.Kind() == reflect.Struct:
			x.preset(loose, own)
		case loose.Kind() == reflect.Pointer && !own.v.IsNil():
			loose.Set(reflect.New(loose.Type().Elem()))
			x.preset(loose.Elem(), own.filled())
		}
	})
}

// collect is the reverse of preset, and decodes the fields that were left raw.
func (x *exploration) collect(loose reflect.Value, p part) (first error) {
	eachField(loose, p, func(f field, loose reflect.Value, own part) {
		var err error
		switch {
		case !f.exported && loose.Kind() == reflect.Pointer && own.v.IsNil() && !loose.IsNil():
			err = errors.New("json: cannot set embedded pointer to unexported struct: " + strings.TrimPrefix(f.Name, "*"))
		case x.hasView(f.Type):
			Retype(own.v, loose.Type()).Set(loose)
		case loose.Kind() == reflect.Struct:
			err = x.collect(loose, own)
		case loose.Kind() == reflect.Pointer && loose.IsNil():
			own.v.SetZero()
		case loose.Kind() == reflect.Pointer:
			err = x.collect(loose.Elem(), own.filled())
		case !loose.IsNil():
			err = x.decode(loose.Bytes(), own)
		}
		if mismatch, ok := err.(*json.UnmarshalTypeError); ok {
			mismatch.Field = strings.TrimSuffix(f.jsonName()+"."+mismatch.Field, ".")
		}
		first = cmp.Or(first, err)
	})
	return first
}

package value

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"maps"
	"reflect"
	"regexp"
	"slices"
	"strings"
)

// Call calls one of the explorer's functions with views of its arguments, and puts the names of
// scripts' types back into the error that it returns.
func (e *Explorer) Call(function reflect.Value, args []reflect.Value) []reflect.Value {
	x := exploration{Explorer: e}
	for i, arg := range args {
		switch t := arg.Type(); {
		case t == reflect.TypeFor[any]():
			args[i] = reflect.ValueOf(new(x.argument(arg.Interface()))).Elem()
		case t == reflect.TypeFor[[]any]():
			list := slices.Clone(arg.Interface().([]any))
			for j := range list {
				list[j] = x.argument(list[j])
			}
			args[i] = reflect.ValueOf(list)
		case t == reflect.TypeFor[reflect.Type]():
			if named, ok := arg.Interface().(reflectedType); ok {
				args[i] = reflect.ValueOf(&named.Type).Elem()
			}
		case t == reflect.TypeFor[*json.Decoder]():
			x.decoder = arg
		case t.Name() == "FuncMap":
			args[i] = reflect.ValueOf(x.unpacked(arg.Convert(reflect.TypeFor[map[string]any]()).Interface())).Convert(t)
		}
	}
	defer x.restore()
	results := Call(function, args)
	if last := len(results) - 1; last >= 0 && results[last].Type() == reflect.TypeFor[error]() && !results[last].IsNil() {
		results[last] = reflect.ValueOf(new(x.explain(results[last].Interface().(error)))).Elem()
	}
	return results
}

// explore calls an explorer's function of one argument. An encoder that finds a Box inside a value
// calls a method of the Box, which starts it afresh in this way.
func (e *Explorer) explore(function func(any) error, x any) error {
	err, _ := e.Call(reflect.ValueOf(function), []reflect.Value{reflect.ValueOf(&x).Elem()})[0].Interface().(error)
	return err
}

// exploration is one call to an explorer.
type exploration struct {
	*Explorer
	types     []*Type // of the boxes that were opened, the argument itself last
	arguments []part
	carried   *Type         // of the argument, if its own method does the work
	lent      map[any]any   // views of pointers that stand in a target's interfaces, and the boxes that they replace
	decoder   reflect.Value // the *json.Decoder that is called, if there is one
}

// argument returns what the explorer should get for x. It panics with Unsupported where that would
// change the outcome.
func (x *exploration) argument(arg any) any {
	p := whole(arg)
	x.arguments = append(x.arguments, p)
	switch {
	case x.decodes:
		x.eachInterface(p, x.lend)
	case x.encodes:
		// Package json finds a cycle by itself, unless that passes through a box.
		s := search{encoder: true, methods: x.methods, tag: x.tag}
		guarded := x.Explorer == jsonEncoder && (p.t == nil || x.hasView(p.t))
		s.visit = func(slot part) { guarded = guarded && !isDisguised(slot.v.Interface()) }
		if !s.ends(p) && !guarded {
			panic(ErrEndless)
		}
	case x.isTemplate():
		if checkPointees(arg); p.t == nil {
			return x.unpacked(arg)
		}
	}
	if p.t == nil {
		return arg
	}
	b := Box{p.t, p.v.Interface()}
	if x.path == "encoding/json" {
		// An error in decoding text names the type, and so must go the long way.
		if carrier := b.jsonCarrier(x.decodes); carrier != nil && (!x.decodes || p.hasMethod("UnmarshalJSON")) {
			x.carried = p.t
			return carrier
		}
	} else if x.Explorer == xmlEncoder && x.hasView(p.t) && p.t.rootName() != "" {
		return b // a view has no name to give to the element
	}
	return x.viewed(p)
}

func (x *exploration) viewed(p part) any {
	view, err := x.view(p.t)
	switch x.types = append(x.types, p.t); {
	case err == nil:
		return Retype(p.v, view).Interface()
	case x.Explorer == jsonEncoder:
		return looseCopy(p)
	case x.Explorer != jsonDecoder:
		panic(err)
	case p.v.Kind() != reflect.Pointer || p.v.IsNil():
		return p.v.Interface() // for the decoder to reject
	}
	return new(jsonUnmarshaler(func(data []byte) error { return x.decodeThrough(data, p) }))
}

// unpacked returns a copy of the maps and lists in which data goes to a template, with views for
// the boxes in them. A box that prints itself by a method stays.
func (x *exploration) unpacked(data any) any {
	switch data := data.(type) {
	case map[string]any:
		clone := maps.Clone(data)
		for key, item := range clone {
			clone[key] = x.unpacked(item)
		}
		return clone
	case []any:
		clone := slices.Clone(data)
		for i, item := range clone {
			clone[i] = x.unpacked(item)
		}
		return clone
	case Box:
		if x.hasView(data.t) {
			return x.viewed(whole(data))
		}
	}
	return data
}

func (x *exploration) eachInterface(target part, visit func(slot reflect.Value)) {
	s := search{encoder: true, tag: x.tag, visit: func(slot part) {
		if slot.v.CanSet() && slot.v.NumMethod() == 0 && !slot.v.IsNil() {
			visit(slot.v)
		}
	}}
	s.ends(target)
}

// lend replaces a boxed pointer in an interface by its view, since a decoder fills what that points to.
func (x *exploration) lend(slot reflect.Value) {
	if p := whole(slot.Interface()); p.t != nil && p.v.Kind() == reflect.Pointer && !p.v.IsNil() && x.Explorer != gobDecoder {
		view, err := x.view(p.t)
		if err != nil {
			x.restore()
			panic(err)
		}
		if x.lent == nil {
			x.lent = map[any]any{}
		}
		pointer := Retype(p.v, view)
		x.lent[pointer.Interface()] = slot.Interface()
		slot.Set(pointer)
		x.types = append(x.types, p.t)
	}
}

func (x *exploration) restore() {
	if x.lent == nil {
		return
	}
	for _, target := range x.arguments {
		x.eachInterface(target, func(slot reflect.Value) {
			if slot.Elem().Kind() == reflect.Pointer && x.lent[slot.Interface()] != nil {
				slot.Set(reflect.ValueOf(x.lent[slot.Interface()]))
			}
		})
	}
}

var missingField = regexp.MustCompile(`can't evaluate field (\w+) in type`)

// explain returns an explorer's error as it would be for the scripts' own types.
func (x *exploration) explain(err error) error {
	switch err := err.(type) {
	case *json.MarshalerError:
		if inner, ok := err.Err.(finished); ok {
			return inner.error
		}
		if inner, ok := err.Err.(fromMethod); ok {
			err.Type, err.Err = inner.t.reflected(), inner.error
		} else if err.Type == reflect.TypeFor[jsonMarshaler]() { // the method gave what is not JSON
			err.Type = x.carried.reflected()
		}
		return err
	case *json.UnmarshalTypeError:
		if len(x.types) > 0 {
			x.locate(err, x.types[len(x.types)-1])
		}
		return err
	case *json.InvalidUnmarshalError:
		if len(x.types) > 0 && !x.hasView(x.types[len(x.types)-1]) {
			err.Type = x.types[len(x.types)-1].reflected()
		} else {
			err.Type = x.original(err.Type)
		}
		return err
	case *json.UnsupportedTypeError:
		err.Type = x.original(err.Type)
		return err
	case *xml.UnsupportedTypeError:
		err.Type = x.original(err.Type)
		return err
	}
	text := err.Error()
	member := missingField.FindStringSubmatch(text)
	all := x.parts()
	// The name of a view holds those of its parts, so the longest is replaced first.
	slices.SortStableFunc(all, func(a, b *Type) int { return len(x.viewName(b)) - len(x.viewName(a)) })
	for _, t := range all {
		if member != nil && t.hasMember(member[1]) && strings.HasSuffix(text, x.viewName(t)) {
			panic(Unsupported(fmt.Sprintf("the method or promoted field %s of %s in package %s", member[1], t.Name, x.path)))
		}
		if view := x.viewName(t); strings.Contains(view, "struct {") {
			text = strings.ReplaceAll(text, view, t.Name)
		} else if before, found := strings.CutSuffix(text, " "+view); found && slices.Contains(x.types, t) {
			text = before + " " + t.Name
		}
	}
	if text == err.Error() {
		return err
	}
	return reworded{err, text}
}

type reworded struct {
	cause error
	text  string
}

func (r reworded) Error() string { return r.text }
func (r reworded) Unwrap() error { return r.cause }

func (x *exploration) viewName(t *Type) string {
	view, err := x.view(t)
	if err != nil {
		return t.Name
	}
	return view.String()
}

// parts returns the boxed types of which the arguments are made, outermost first.
func (x *exploration) parts() []*Type {
	all := slices.Clone(x.types)
	for i := 0; i < len(all); i++ {
		inner := []*Type{all[i].key, all[i].elem}
		for _, f := range all[i].fields {
			inner = append(inner, f.Type)
		}
		for _, t := range inner {
			if t != nil && t.Boxed && !slices.Contains(all, t) {
				all = append(all, t)
			}
		}
	}
	return all
}

// original returns the type of the first value in the arguments that has some view, in the order in
// which they are encoded.
func (x *exploration) original(view reflect.Type) reflect.Type {
	for _, argument := range x.arguments {
		if found := x.find(view, argument, map[reference]bool{}); found != nil {
			return found
		}
	}
	return view
}

func (x *exploration) find(view reflect.Type, p part, seen map[reference]bool) reflect.Type {
	if p = p.content(); !p.v.IsValid() || p.access == hidden {
		return nil
	}
	if p.t == nil && p.v.Type() == view {
		return view
	} else if p.t != nil {
		if own, _ := x.view(p.t); own == view {
			return p.t.reflected()
		}
	}
	v := p.revealed()
	if kind := v.Kind(); kind == reflect.Pointer || kind == reflect.Map || kind == reflect.Slice {
		if v.IsNil() || seen[referenceOf(v)] {
			return nil
		}
		seen[referenceOf(v)] = true
	}
	var inner []part
	switch v.Kind() {
	case reflect.Pointer:
		inner = append(inner, p.elem(v.Elem()))
	case reflect.Slice, reflect.Array, reflect.Map:
		for _, elem := range v.Seq2() {
			inner = append(inner, p.elem(elem))
		}
	case reflect.Struct:
		i := 0
		for _, f := range p.fields() {
			if v.Type().Field(i).Tag.Get(x.tag) != "-" {
				inner = append(inner, f)
			}
			i++
		}
	}
	for _, part := range inner {
		if found := x.find(view, part, seen); found != nil {
			return found
		}
	}
	return nil
}

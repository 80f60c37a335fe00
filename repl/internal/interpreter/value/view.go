package value

import (
	"fmt"
	"go/types"
	"iter"
	"reflect"
	"slices"
	"strings"
)

// Explorer is a compiled package that looks into values by reflection. It is given a view of each
// script's type: one with the same layout, whose fields are unexported or embedded as the script's are.
type Explorer struct {
	path    string
	methods []string // that it would call, and a view lacks
	encodes bool     // it passes over unexported fields
	tag     string   // if set, it takes an embedded struct's fields for the outer one's, and "-" under this key hides a field
	decodes bool
}

var (
	jsonEncoder = &Explorer{path: "encoding/json", methods: []string{"MarshalJSON", "MarshalText"}, encodes: true, tag: "json"}
	jsonDecoder = &Explorer{path: "encoding/json", methods: []string{"UnmarshalJSON", "UnmarshalText"}, encodes: true, tag: "json", decodes: true}
	xmlEncoder  = &Explorer{path: "encoding/xml", methods: []string{"MarshalXML", "MarshalXMLAttr", "MarshalText"}, encodes: true, tag: "xml"}
	xmlDecoder  = &Explorer{path: "encoding/xml", methods: []string{"UnmarshalXML", "UnmarshalXMLAttr", "UnmarshalText"}, encodes: true, tag: "xml", decodes: true}
	gobEncoder  = &Explorer{path: "encoding/gob", methods: []string{"GobEncode", "MarshalBinary"}, encodes: true}
	gobDecoder  = &Explorer{path: "encoding/gob", methods: []string{"GobDecode", "UnmarshalBinary"}, encodes: true, decodes: true}
	reflection  = &Explorer{path: "reflect"}
)

// ExplorerOf returns how a function or method of a package looks into its arguments, or nil if it does not.
func ExplorerOf(path, name string) *Explorer {
	either := func(encoder, decoder *Explorer) *Explorer {
		if strings.HasPrefix(name, "Unmarshal") || strings.HasPrefix(name, "Decode") {
			return decoder
		}
		return encoder
	}
	switch path {
	case "encoding/json":
		return either(jsonEncoder, jsonDecoder)
	case "encoding/xml":
		return either(xmlEncoder, xmlDecoder)
	case "encoding/gob":
		registerBoxes()
		return either(gobEncoder, gobDecoder)
	case "reflect":
		return reflection
	case "encoding/asn1", "encoding/binary":
		return &Explorer{path: path}
	case "html/template", "text/template":
		return &Explorer{path: path, methods: []string{"String", "Error"}}
	}
	if path == "fmt" && strings.Contains(strings.ToLower(name), "scan") {
		return &Explorer{path: path, methods: []string{"Scan"}}
	}
	return nil
}

// view returns the view of t, or an Unsupported error where no view would be treated as t is.
func (e *Explorer) view(t *Type) (reflect.Type, error) {
	type question struct {
		t       *Type
		path    string
		decodes bool
	}
	key := question{t, e.path, e.decodes}
	if view, found := t.registry.answers.Load(key); found {
		return view.(reflect.Type), nil
	}
	b := viewBuilder{Explorer: e}
	view := b.view(t)
	if b.obstacle != "" {
		return nil, Unsupported(b.obstacle + " in package " + e.path)
	}
	t.registry.answers.Store(key, view)
	return view, nil
}

func (e *Explorer) hasView(t *Type) bool {
	_, err := e.view(t)
	return err == nil
}

type viewBuilder struct {
	*Explorer
	outer    []*Type
	obstacle string
	// loose gives up the layout: an interface, to hold a Box, takes the place of each inner type that would be an obstacle.
	// For a decoder, raw JSON takes the place of each field that has no view.
	loose bool
}

// obstacleIn returns what keeps t itself from having a view, or "".
func (b *viewBuilder) obstacleIn(t *Type) string {
	if slices.Contains(b.outer, t) {
		return "the recursive type " + strings.TrimPrefix(t.Name, "*")
	}
	for _, name := range b.methods {
		if t.pointer().method(name) != nil {
			return fmt.Sprintf("the method %s of %s", name, t.Name)
		}
	}
	return ""
}

// exact is view for a place where an interface would not do.
func (b *viewBuilder) exact(t *Type) reflect.Type {
	for base := range t.chain() {
		if !base.Boxed || b.obstacle != "" {
			break
		}
		if b.obstacle = b.obstacleIn(base); base.Erased.Kind() != reflect.Pointer {
			break
		}
	}
	return b.view(t)
}

func (b *viewBuilder) view(t *Type) reflect.Type {
	if !t.Boxed || b.obstacle != "" {
		return t.Erased
	}
	if t.Erased.Kind() == reflect.Interface {
		if b.Explorer == jsonDecoder && !t.Go.Underlying().(*types.Interface).Empty() {
			return reflect.TypeFor[demanding]()
		}
		return t.Erased
	}
	if obstacle := b.obstacleIn(t); obstacle != "" && b.loose {
		return reflect.TypeFor[any]()
	} else if obstacle != "" {
		b.obstacle = obstacle
		return t.Erased
	}
	return b.shape(t)
}

// shape returns the view of a boxed type whose own methods do not matter.
func (b *viewBuilder) shape(t *Type) reflect.Type {
	b.outer = append(b.outer, t)
	defer func() { b.outer = b.outer[:len(b.outer)-1] }()
	switch u := t.Go.Underlying().(type) {
	case *types.Struct:
		return b.structure(t)
	case *types.Pointer:
		return reflect.PointerTo(b.view(t.elem))
	case *types.Slice:
		return reflect.SliceOf(b.view(t.elem))
	case *types.Array:
		return reflect.ArrayOf(int(u.Len()), b.view(t.elem))
	case *types.Map:
		return reflect.MapOf(b.exact(t.key), b.view(t.elem))
	case *types.Chan:
		return reflect.ChanOf(directions[u.Dir()], b.view(t.elem))
	case *types.Signature:
		if !b.encodes {
			return b.function(t, u)
		}
	}
	return t.underlying().Erased
}

func (b *viewBuilder) function(t *Type, s *types.Signature) reflect.Type {
	views := make([]reflect.Type, len(t.operands))
	for i, operand := range t.operands {
		// A function is of use even where its parameters have no view.
		inner := viewBuilder{Explorer: b.Explorer, outer: b.outer}
		if views[i] = inner.view(operand); inner.obstacle != "" {
			views[i] = operand.Erased
		}
	}
	return reflect.FuncOf(views[:s.Params().Len()], views[s.Params().Len():], s.Variadic())
}

func (b *viewBuilder) structure(t *Type) reflect.Type {
	if t.Erased.Name() != "" { // type T image.Point
		return b.withoutMethods(t.Erased, nil)
	}
	fields := slices.Collect(t.Erased.Fields())
	for i, f := range t.fields {
		stored := &fields[i]
		stored.Tag = f.tag
		flattened := f.embedded && f.isStruct() && b.path != "encoding/gob"
		switch {
		case b.encodes && (!f.exported && !flattened || b.tag != "" && f.tag.Get(b.tag) == "-"):
		case b.loose && b.decodes:
			stored.Type = b.postponed(f.Type, flattened)
		case flattened && b.Explorer == jsonDecoder && !f.exported && f.elem != nil:
			b.obstacle = "the unexported embedded pointer " + f.name // which a view would let it set
		case flattened:
			stored.Type = b.exact(f.Type)
		case b.Explorer == jsonEncoder && f.omitsByMethod():
			if stored.Type = reflect.TypeFor[any](); !b.loose {
				b.obstacle = "the method IsZero of " + f.Name
			}
		default:
			stored.Type = b.view(f.Type)
		}
		// Reflection can embed only an exported field, of a type that has no methods.
		if flattened && (b.tag != "" || b.isTemplate() && !hasMethods(stored.Type)) {
			stored.Type = b.withoutMethods(stored.Type, nil)
		}
		if stored.Anonymous = flattened && pointee(stored.Type).Name() == ""; !f.exported && !stored.Anonymous {
			stored.Name, stored.PkgPath = f.name, userPackage.Path()
		}
	}
	return reflect.StructOf(fields)
}

func (t *Type) isStruct() bool {
	u := t.Go.Underlying()
	if pointer, ok := u.(*types.Pointer); ok {
		u = pointer.Elem().Underlying()
	}
	_, ok := u.(*types.Struct)
	return ok
}

func (e *Explorer) isTemplate() bool { return strings.HasSuffix(e.path, "/template") }

// pointee returns t, or what it points to if it is a pointer.
func pointee(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func hasMethods(t reflect.Type) bool { return reflect.PointerTo(pointee(t)).NumMethod() > 0 }

// withoutMethods returns a compiled struct, or a pointer to one, as an unnamed type with the same fields.
func (b *viewBuilder) withoutMethods(t reflect.Type, outer []reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return reflect.PointerTo(b.withoutMethods(t.Elem(), outer))
	}
	if t.Name() == "" || t.Kind() != reflect.Struct {
		return t
	}
	fields := slices.Collect(t.Fields())
	for i := range fields {
		f := &fields[i]
		base := pointee(f.Type)
		if f.Anonymous = f.Anonymous && (b.tag != "" || b.isTemplate()) && base.Kind() == reflect.Struct && !slices.Contains(outer, base); f.Anonymous {
			if f.Type = b.withoutMethods(f.Type, append(outer, t)); !f.IsExported() {
				f.Name, f.PkgPath = hiddenName(i, f.Name), ""
			}
		}
	}
	return reflect.StructOf(fields)
}

// chain returns t, the type of its elements, that of theirs, and so on, each once. It is empty if t is nil.
func (t *Type) chain() iter.Seq[*Type] {
	var all []*Type
	for ; t != nil && !slices.Contains(all, t); t = t.elem {
		all = append(all, t)
	}
	return slices.Values(all)
}

// pointer returns the type *t.
func (t *Type) pointer() *Type {
	type question struct{ elem *Type }
	return remember(t.registry, question{t}, func() *Type { return t.registry.Type(types.NewPointer(t.Go)) })
}

func (t *Type) underlying() *Type {
	type question struct{ named *Type }
	return remember(t.registry, question{t}, func() *Type { return t.registry.Type(t.Go.Underlying()) })
}

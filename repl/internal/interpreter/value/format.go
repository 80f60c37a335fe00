package value

import (
	"cmp"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
)

// Format prints the boxed value as package fmt prints a compiled one.
func (b Box) Format(state fmt.State, verb rune) {
	p := printer{state: state, verb: verb, directive: fmt.FormatString(state, verb)}
	p.goSyntax = verb == 'v' && state.Flag('#')
	p.print(b.t, reflect.ValueOf(b.erased), 0, true)
}

// printer walks a value beside its Type, and leaves the compiled parts to package fmt.
type printer struct {
	state     fmt.State
	verb      rune
	directive string // such as "%+8.2f"
	goSyntax  bool
}

// maxNesting stops the printing of a value that contains itself before it exhausts the stack.
const maxNesting = 10_000

func (p printer) write(text string) { _, _ = io.WriteString(p.state, text) }

// print prints v, which is of type t if that is not nil. Methods are used only where the value is
// visible: not behind an unexported field.
func (p printer) print(t *Type, v reflect.Value, depth int, visible bool) {
	if depth > maxNesting {
		panic("the value is nested too deeply to print")
	}
	if v.Kind() == reflect.Interface && v.CanInterface() && !v.IsNil() {
		dynamic, erased := open(v.Interface())
		t, v = dynamic, reflect.ValueOf(erased)
	}
	if t == nil || !t.Boxed || !v.CanInterface() {
		p.compiled(v, visible)
		return
	}
	v = Retype(v, t.Erased)
	if visible && v.Kind() != reflect.Interface && p.byMethod(Box{t, v.Interface()}) {
		return
	}
	v = t.revealed(v)
	switch v.Kind() {
	case reflect.Struct:
		p.structure(t, v, depth, visible)
	case reflect.Slice, reflect.Array:
		p.sequence(t, v, depth, visible)
	case reflect.Map:
		p.mapping(t, v, depth, visible)
	case reflect.Pointer:
		if depth == 0 && !v.IsNil() && isComposite(t.elem.revealed(v.Elem()).Kind()) {
			p.write("&")
			p.print(t.elem, v.Elem(), depth+1, visible)
			return
		}
		p.leaf(t, v)
	default:
		p.leaf(t, v)
	}
}

func isComposite(k reflect.Kind) bool {
	return k == reflect.Struct || k == reflect.Slice || k == reflect.Array || k == reflect.Map
}

// revealed returns a value of a type such as "type Tree map[string]Tree" in the form of the
// underlying type, and any other value as it is.
func (t *Type) revealed(v reflect.Value) reflect.Value {
	if t.Erased != opaqueWord && t.Erased != opaqueSlice {
		return v
	}
	type question struct{ underlying *Type }
	return Retype(v, remember(t.registry, question{t}, func() reflect.Type { return t.registry.Type(t.Go.Underlying()).Erased }))
}

// compiled prints a part whose type is all compiled. It goes to fmt as the field of a struct, whose
// braces are then cut off, because fmt treats nested and hidden values unlike operands.
func (p printer) compiled(v reflect.Value, visible bool) {
	if !v.CanInterface() {
		p.write(fmt.Sprintf(p.directive, v))
		return
	}
	if v.Kind() == reflect.Interface && v.IsNil() && p.goSyntax {
		p.write(v.Type().String() + "(nil)")
		return
	}
	var holder any = struct{ X any }{v.Interface()}
	if !visible {
		holder = struct{ x any }{v.Interface()}
	}
	text := strings.TrimPrefix(fmt.Sprintf(p.directive, holder), reflect.TypeOf(holder).String())
	text = text[1 : len(text)-1]
	if p.verb == 'v' && (p.goSyntax || p.state.Flag('+')) {
		text = text[len("X:"):]
	}
	p.write(text)
}

// leaf prints a value that has no parts to walk, with the name of t for that of its erased type.
func (p printer) leaf(t *Type, v reflect.Value) {
	var text strings.Builder
	inner := p
	inner.state = redirected{p.state, &text}
	inner.compiled(v, false)
	if v.Kind() != reflect.String && p.goSyntax || strings.HasPrefix(text.String(), "%!"+string(p.verb)+"(") {
		p.write(strings.Replace(text.String(), v.Type().String(), t.Name, 1))
		return
	}
	p.write(text.String())
}

// redirected is a fmt.State whose output goes elsewhere.
type redirected struct {
	fmt.State
	to io.Writer
}

func (r redirected) Write(data []byte) (int, error) { return r.to.Write(data) }

// byMethod prints b by its Format, GoString, Error or String method, if fmt would.
func (p printer) byMethod(b Box) (printed bool) {
	var names []string
	if p.goSyntax {
		names = []string{"GoString"}
	} else if strings.ContainsRune("vsxXq", p.verb) {
		names = []string{"Error", "String"}
	}
	name := "Format"
	defer func() {
		fault := recover()
		if v := reflect.ValueOf(b.erased); fault != nil && v.Kind() == reflect.Pointer && v.IsNil() {
			p.write("<nil>")
		} else if fault != nil {
			p.write(fmt.Sprintf("%%!%c(PANIC=%s method: %v)", p.verb, name, fault))
		}
		printed = printed || fault != nil
	}()
	if format, ok := b.BoundMethod(name).(func(fmt.State, rune)); ok {
		format(p.state, p.verb)
		return true
	}
	for _, name = range names {
		if text, ok := b.BoundMethod(name).(func() string); ok {
			directive := p.directive
			if p.goSyntax {
				directive = fmt.FormatString(p.state, 's')
			}
			p.write(fmt.Sprintf(directive, text()))
			return true
		}
	}
	return false
}

// list prints n items between brackets, or in Go syntax as a composite literal of t.
func (p printer) list(t *Type, opening, closing string, n int, item func(i int)) {
	separator := " "
	if p.goSyntax {
		opening, separator, closing = t.Name+"{", ", ", "}"
	}
	p.write(opening)
	for i := range n {
		if i > 0 {
			p.write(separator)
		}
		item(i)
	}
	p.write(closing)
}

func (p printer) structure(t *Type, v reflect.Value, depth int, visible bool) {
	p.list(t, "{", "}", len(t.fields), func(i int) {
		f := t.fields[i]
		if p.verb == 'v' && (p.goSyntax || p.state.Flag('+')) {
			p.write(f.name + ":")
		}
		p.print(f.Type, v.Field(i), depth+1, visible && f.exported)
	})
}

func (p printer) sequence(t *Type, v reflect.Value, depth int, visible bool) {
	switch {
	case v.Type().Elem().Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb):
		p.compiled(v, false)
	case p.goSyntax && v.Kind() == reflect.Slice && v.IsNil():
		p.write(t.Name + "(nil)")
	default:
		p.list(t, "[", "]", v.Len(), func(i int) { p.print(t.elem, v.Index(i), depth+1, visible) })
	}
}

func (p printer) mapping(t *Type, v reflect.Value, depth int, visible bool) {
	if p.goSyntax && v.IsNil() {
		p.write(t.Name + "(nil)")
		return
	}
	var entries [][2]reflect.Value
	for key, elem := range v.Seq2() {
		entries = append(entries, [2]reflect.Value{key, elem})
	}
	slices.SortStableFunc(entries, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	p.list(t, "map[", "]", len(entries), func(i int) {
		p.print(t.key, entries[i][0], depth+1, visible)
		p.write(":")
		p.print(t.elem, entries[i][1], depth+1, visible)
	})
}

// compareKeys orders the keys of a map as fmt does.
func compareKeys(a, b reflect.Value) int {
	switch {
	case !a.IsValid() || !b.IsValid():
		return compareBools(a.IsValid(), b.IsValid())
	case a.Type() != b.Type():
		return cmp.Compare(a.Type().String(), b.Type().String())
	case a.CanInt():
		return cmp.Compare(a.Int(), b.Int())
	case a.CanUint():
		return cmp.Compare(a.Uint(), b.Uint())
	case a.CanFloat():
		return cmp.Compare(a.Float(), b.Float())
	case a.CanComplex():
		x, y := a.Complex(), b.Complex()
		return cmp.Or(cmp.Compare(real(x), real(y)), cmp.Compare(imag(x), imag(y)))
	}
	order := 0
	switch a.Kind() {
	case reflect.String:
		order = cmp.Compare(a.String(), b.String())
	case reflect.Bool:
		order = compareBools(a.Bool(), b.Bool())
	case reflect.Interface:
		order = compareKeys(a.Elem(), b.Elem())
	case reflect.Struct:
		for i := 0; order == 0 && i < a.NumField(); i++ {
			order = compareKeys(a.Field(i), b.Field(i))
		}
	case reflect.Array:
		for i := 0; order == 0 && i < a.Len(); i++ {
			order = compareKeys(a.Index(i), b.Index(i))
		}
	default:
		order = cmp.Compare(a.Pointer(), b.Pointer())
	}
	return order
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case b:
		return -1
	}
	return 1
}

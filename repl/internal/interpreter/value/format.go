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
func (b Box) Format(state fmt.State, verb rune) { format(state, verb, b) }

func format(state fmt.State, verb rune, x any) {
	p := printer{state: state, verb: verb, directive: fmt.FormatString(state, verb)}
	p.goSyntax = verb == 'v' && state.Flag('#')
	p.print(whole(x), 0)
}

// printingMethods are those by which package fmt may let a value print itself.
var printingMethods = []string{"Format", "GoString", "Error", "String"}

// printer walks a value beside its Type, and leaves the compiled parts to package fmt.
type printer struct {
	state     fmt.State
	verb      rune
	directive string // such as "%+8.2f"
	goSyntax  bool
}

func (p printer) write(text string) { _, _ = io.WriteString(p.state, text) }

// print prints x. Methods are used only where it is visible.
func (p printer) print(x part, depth int) {
	if depth > 2*maxNesting {
		panic(ErrEndless)
	}
	x = x.content()
	if x.t == nil && (!mayNest(x.v.Type(), depth == 0) || x.v.Kind() == reflect.Interface || x.access == visible && x.hasMethod(printingMethods...)) {
		p.compiled(x.v, x.access == visible)
		return
	}
	if x.t != nil && x.access == visible && x.v.Kind() != reflect.Interface && p.byMethod(Box{x.t, x.v.Interface()}) {
		return
	}
	switch v := x.revealed(); v.Kind() {
	case reflect.Struct:
		p.structure(x, depth)
	case reflect.Slice, reflect.Array:
		p.sequence(x, v, depth)
	case reflect.Map:
		p.mapping(x, v, depth)
	case reflect.Pointer:
		if depth == 0 && !v.IsNil() && isComposite(x.elem(v.Elem()).revealed().Kind()) {
			p.write("&")
			p.print(x.elem(v.Elem()), depth+1)
			return
		}
		p.leaf(x.name(), v)
	default:
		p.leaf(x.name(), v)
	}
}

func isComposite(k reflect.Kind) bool {
	return k == reflect.Struct || k == reflect.Slice || k == reflect.Array || k == reflect.Map
}

// compiled prints a part whose type is all compiled. It goes to fmt as the field of a struct, whose
// braces are then cut off, because fmt treats nested and hidden values unlike operands.
func (p printer) compiled(v reflect.Value, visible bool) {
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

// leaf prints a value that has no parts to walk, with a name for that of its erased type.
func (p printer) leaf(name string, v reflect.Value) {
	var text strings.Builder
	inner := p
	inner.state = redirected{p.state, &text}
	inner.compiled(v, false)
	if v.Kind() != reflect.String && p.goSyntax || strings.HasPrefix(text.String(), "%!"+string(p.verb)+"(") {
		p.write(strings.Replace(text.String(), v.Type().String(), name, 1))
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

// list prints the items of x between brackets, or in Go syntax as a composite literal. Before each
// item, items calls next.
func (p printer) list(x part, opening, closing string, items func(next func())) {
	separator, pending := " ", ""
	if p.goSyntax {
		opening, separator, closing = x.name()+"{", ", ", "}"
	}
	p.write(opening)
	items(func() {
		p.write(pending)
		pending = separator
	})
	p.write(closing)
}

func (p printer) structure(x part, depth int) {
	p.list(x, "{", "}", func(next func()) {
		for name, f := range x.fields() {
			if next(); p.verb == 'v' && (p.goSyntax || p.state.Flag('+')) {
				p.write(name + ":")
			}
			p.print(f, depth+1)
		}
	})
}

func (p printer) sequence(x part, v reflect.Value, depth int) {
	switch {
	case v.Type().Elem().Kind() == reflect.Uint8 && strings.ContainsRune("sqxX", p.verb):
		p.compiled(v, false)
	case p.goSyntax && v.Kind() == reflect.Slice && v.IsNil():
		p.write(x.name() + "(nil)")
	default:
		p.list(x, "[", "]", func(next func()) {
			for i := range v.Len() {
				next()
				p.print(x.elem(v.Index(i)), depth+1)
			}
		})
	}
}

func (p printer) mapping(x part, v reflect.Value, depth int) {
	if p.goSyntax && v.IsNil() {
		p.write(x.name() + "(nil)")
		return
	}
	var entries [][2]reflect.Value
	for key, elem := range v.Seq2() {
		entries = append(entries, [2]reflect.Value{key, elem})
	}
	slices.SortStableFunc(entries, func(a, b [2]reflect.Value) int { return compareKeys(a[0], b[0]) })
	p.list(x, "map[", "]", func(next func()) {
		for _, entry := range entries {
			next()
			p.print(x.key(entry[0]), depth+1)
			p.write(":")
			p.print(x.elem(entry[1]), depth+1)
		}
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

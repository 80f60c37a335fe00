package differential

import (
	"fmt"
	"slices"
	"strings"
)

// place is something that can be read, and perhaps assigned to.
type place struct {
	text                    string
	kind                    *kind
	assignable, addressable bool
}

// places lists the variables in scope and the parts of them.
func (g *generator) places() (all []place) {
	var add func(p place)
	add = func(p place) {
		all = append(all, p)
		index := fmt.Sprint(g.IntN(arrayLength))
		if counter := g.counter(); counter != "" {
			index = counter
		}
		switch k := p.kind; k.class {
		case array:
			add(place{fmt.Sprintf("%s[wrap(%s, %d)]", p.text, index, arrayLength), k.elem, p.addressable, p.addressable})
			all = append(all, place{fmt.Sprintf("%s[%d]", p.text, g.IntN(arrayLength)), k.elem, p.addressable, p.addressable})
		case structure:
			for _, field := range k.fields {
				add(place{p.text + "." + field.name, field.kind, p.addressable, p.addressable})
			}
		case slice:
			add(place{fmt.Sprintf(pick(g, "%s[wrap(%s, len(%[1]s))]", "%[1]s[0]"), p.text, index), k.elem, true, true})
		case mapping:
			add(place{fmt.Sprintf("%s[%s]", p.text, index), k.elem, true, false})
		case pointer:
			add(place{"(*" + p.text + ")", k.elem, true, true})
			for _, field := range k.elem.fields {
				add(place{p.text + "." + field.name, field.kind, true, true})
			}
		}
	}
	for _, v := range g.visible() {
		add(place{v.name, v.kind, !v.readOnly, !v.readOnly})
	}
	return all
}

// visible returns the variables that no later one hides.
func (g *generator) visible() (all []variable) {
	for _, v := range slices.Backward(g.variables) {
		if !slices.ContainsFunc(all, func(later variable) bool { return later.name == v.name }) {
			all = append(all, v)
		}
	}
	return all
}

// counter returns an int variable, or "".
func (g *generator) counter() string {
	for _, v := range g.visible() {
		if v.kind == intKind && g.oneIn(2) {
			return v.name
		}
	}
	return ""
}

func (g *generator) find(wanted func(place) bool) (place, bool) {
	found := slices.DeleteFunc(g.places(), func(p place) bool { return !wanted(p) })
	if len(found) == 0 {
		return place{}, false
	}
	return pick(g, found...), true
}

// constant returns an untyped constant that a scalar type can hold. It is never zero.
func (g *generator) constant(k *kind) string {
	switch k.class {
	case signed:
		return pick(g, "1", "2", "3", "7", "(-5)", "100", "(7 / 2)", "(1 << 4)", "2.0", "'a'", "(Km / 100)")
	case unsigned:
		return pick(g, "1", "2", "3", "200", "0x0f", "(255 &^ 6)", "1e2")
	case float:
		return pick(g, "1", "2", "0.1", "(-2.5)", "1e-7", "3e8", "math.Pi", "(2 * math.Pi / 3)", "(7 / 2)", "(7 / 2.0)", "(900 * MHz)", "(1 << 10)")
	case complexNumber:
		return pick(g, "1i", "2", "0.5", "(1 + 2i)", "(-3i)", "(math.Pi * 1i)", "((1 + 1i) / 2)", "complex(1, 2)")
	case boolean:
		return pick(g, "true", "false", "(1 < 2)")
	}
	return pick(g, `"a"`, `"ice"`, `"λ=2"`, `("x" + "y")`, "`q`")
}

// expr returns an expression that can be assigned to the type, and may be an untyped constant.
func (g *generator) expr(k *kind, depth int) string {
	if k.class <= text && g.oneIn(4) {
		return g.constant(k)
	}
	return g.typed(k, depth)
}

func (g *generator) exprs(kinds []*kind, depth int) string {
	texts := make([]string, len(kinds))
	for i, k := range kinds {
		texts[i] = g.expr(k, depth)
	}
	return strings.Join(texts, ", ")
}

// typed returns an expression that has just this type, and is not a constant.
func (g *generator) typed(k *kind, depth int) string {
	if depth > 0 && k.isValue() && g.oneIn(5) {
		if call := g.call(k, depth-1); call != "" {
			return call
		}
	}
	if depth > 0 && k.class <= text && !g.oneIn(4) {
		return g.operation(k, depth-1)
	}
	if p, found := g.find(func(p place) bool { return p.kind.name == k.name }); found && (k.class <= text || g.oneIn(2)) {
		return p.text
	}
	return g.literal(k, max(depth-1, 0))
}

func (g *generator) literal(k *kind, depth int) string {
	switch k.class {
	case array, slice:
		elements := g.exprs(slices.Repeat([]*kind{k.elem}, 1+g.IntN(2)), depth)
		return "(" + k.name + "{" + pick(g, "", "", "1: ") + elements + "})"
	case structure:
		var items []string
		keyed := g.oneIn(2)
		for _, field := range k.fields {
			if item := g.expr(field.kind, depth); !keyed {
				items = append(items, item)
			} else if !g.oneIn(4) {
				items = slices.Insert(items, g.IntN(len(items)+1), field.name+": "+item)
			}
		}
		return "(" + k.name + "{" + strings.Join(items, ", ") + "})"
	case mapping:
		return fmt.Sprintf("(%s{%d: %s})", k.name, g.IntN(3), g.expr(k.elem, depth))
	case pointer:
		if p, found := g.find(func(p place) bool { return p.addressable && p.kind.name == k.elem.name }); found {
			return "(&" + p.text + ")"
		}
		return pick(g, "new("+k.elem.name+")", "new("+g.typed(k.elem, depth)+")")
	case closure:
		// It calls no other closure: assignments could tie those into a loop.
		outer := g.variables
		defer func() { g.variables = outer }()
		g.variables = append(slices.DeleteFunc(g.visible(), func(v variable) bool { return v.kind.class == closure }), variable{name: g.name("n"), kind: intKind})
		return fmt.Sprintf("func(%s int) %s { return %s }", g.variables[len(g.variables)-1].name, k.elem.name, g.expr(k.elem, depth+1))
	}
	return fmt.Sprintf("id[%s](%s)", k.name, g.constant(k))
}

// call returns a call with the given result, or "".
func (g *generator) call(k *kind, depth int) string {
	for _, f := range g.functions {
		if len(f.results) == 1 && f.results[0].name == k.name {
			return f.name + "(" + g.exprs(f.params, depth) + ")"
		}
	}
	if p, found := g.find(func(p place) bool { return p.kind.class == closure && p.kind.elem.name == k.name }); found {
		return p.text + "(" + g.expr(intKind, depth) + ")"
	}
	if p, found := g.find(func(p place) bool { return p.kind.named }); found && k == floatKind {
		return fmt.Sprintf(pick(g, "%[1]s.Measure()", "Measurer(%[1]s).Measure()", "%[2]s.Measure(%[1]s)", "id(%[1]s.Measure)()"), p.text, p.kind.name)
	}
	switch {
	case k == intKind || k == floatKind || k == complexKind:
		return "total(" + g.typed(k, depth) + ", " + g.expr(k, depth) + ")"
	case g.oneIn(2):
		return fmt.Sprintf("(Pair[bool, %s]{second: %s}).Swap().First", k.name, g.expr(k, depth))
	case len(g.variables) > 0 && g.variables[0].name == "r":
		return "" // String may call this method, in the middle of a line that is being printed
	}
	return fmt.Sprintf("traced(%d, %s)", g.IntN(100), g.typed(k, depth))
}

func (g *generator) operation(k *kind, depth int) string {
	x := func() string { return g.typed(k, depth) }
	binary := func(operators ...string) string {
		left, right := x(), g.expr(k, depth)
		if g.oneIn(2) {
			left, right = right, left
		}
		return "(" + left + " " + pick(g, operators...) + " " + right + ")"
	}
	convert := func(format string, from ...*kind) string {
		var args []any
		for _, k := range from {
			args = append(args, g.typed(k, depth))
		}
		return k.name + "(" + fmt.Sprintf(format, args...) + ")"
	}
	switch choice := g.IntN(10); {
	case k.class == boolean:
		return g.condition(depth)
	case k.class == text && choice < 5:
		return convert(pick(g, "fmt.Sprint(%s)", "fmt.Sprintf(`%%.4v`, %s)", "strings.ToUpper(fmt.Sprint(%s))[:1]"), pick(g, intKind, floatKind, complexKind))
	case k.class == text:
		return "(" + x() + " + " + g.constant(k) + ")"
	case choice < 4:
		return binary("+", "-", "*")
	case choice == 4:
		return "(" + pick(g, "-", "+") + x() + ")"
	case choice == 5 && k.isOrdered():
		return pick(g, "min", "max") + "(" + x() + ", " + g.expr(k, depth) + ")"
	case k.isInteger():
		return g.integerOperation(k, depth, convert)
	case choice < 7:
		return binary("/")
	case k.class == float && choice == 7:
		return convert("%s", pick(g, slices.DeleteFunc(slices.Clone(scalars), func(k *kind) bool { return k.class > float })...))
	case k.class == float && choice == 8:
		return convert(pick(g, "real(%s)", "imag(%s)", "cmplx.Abs(%s)", "cmplx.Phase(%s)"), complexKind)
	case k.class == float:
		return convert(pick(g, "math.Sqrt(%s)", "math.Abs(%s)", "math.Sin(%s)", "math.Floor(%s)", "math.Pow(%s, 2)",
			"EffectiveRadius(within(%s, 250, 400))", "LinSpace(0, within(%s, 1, 9), 4)[1]",
			"(Link{Freq: within(%s, 100*KHz, 2*MHz), Ground: Stack(Layer(SeaIce, 2*Meter), Seawater)}).PathLoss(50*Km)",
			"Sweep([]float64{1, within(%s, 2, 3)}, func(x float64) float64 { return x * x }).Y[1]"), floatKind)
	case choice == 7:
		return convert("complex(%s, %s)", floatKind, floatKind)
	case choice == 8:
		return convert(pick(g, "complex(%s, 0)", "complex(1, %s)", "Attenuation(within(%s, 0.5, 3), 1-2i)"), floatKind)
	}
	return convert(pick(g, "cmplx.Sqrt(%s)", "cmplx.Conj(%s)"), complexKind)
}

func (g *generator) integerOperation(k *kind, depth int, convert func(string, ...*kind) string) string {
	x := g.typed(k, depth)
	switch g.IntN(7) {
	case 0:
		return "(" + x + pick(g, " / ", " % ") + pick(g, g.constant(k), "("+g.typed(k, depth)+" | 1)") + ")"
	case 1:
		return "(" + x + pick(g, " & ", " | ", " ^ ", " &^ ") + g.expr(k, depth) + ")"
	case 2:
		return "(" + x + pick(g, " << ", " >> ") + pick(g, "1", "3", "wrap("+g.expr(intKind, depth)+", 70)") + ")"
	case 3:
		return "(^" + x + ")"
	case 4:
		return convert("whole(%s)", floatKind)
	case 5:
		if p, found := g.find(func(p place) bool { return p.kind.class == slice || p.kind.class == mapping || p.kind.class == text }); found {
			return k.name + "(len(" + p.text + "))"
		}
	}
	return convert("%s", pick(g, slices.DeleteFunc(slices.Clone(scalars), func(k *kind) bool { return !k.isInteger() })...))
}

func (g *generator) condition(depth int) string {
	switch k := g.valueKind(); {
	case depth > 0 && g.oneIn(3):
		return "(" + g.condition(depth-1) + pick(g, " && ", " || ") + g.typed(boolKind, depth-1) + ")"
	case g.oneIn(6):
		return "(!" + g.typed(boolKind, depth) + ")"
	case g.oneIn(8):
		return "(any(" + g.typed(k, depth) + ") == " + g.typed(k, depth) + ")"
	case k.isOrdered():
		return "(" + g.typed(k, depth) + pick(g, " < ", " <= ", " > ", " >= ", " == ", " != ") + g.expr(k, depth) + ")"
	default:
		return "(" + g.expr(k, depth) + pick(g, " == ", " != ") + g.typed(k, depth) + ")"
	}
}

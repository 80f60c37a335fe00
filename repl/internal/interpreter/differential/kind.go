package differential

import (
	"fmt"
	"strings"
)

type class int

const (
	signed class = iota
	unsigned
	float
	complexNumber
	boolean
	text
	array
	structure
	// The rest refer to other values. They are only ever variables, and never nil.
	slice
	mapping
	pointer
	closure
)

// kind is a type.
type kind struct {
	name   string
	class  class
	elem   *kind // of an array, slice, map or pointer, or a closure's result
	fields []variable
	named  bool // it has the methods Measure and Reset
}

var (
	intKind     = &kind{name: "int", class: signed}
	floatKind   = &kind{name: "float64", class: float}
	complexKind = &kind{name: "complex128", class: complexNumber}
	boolKind    = &kind{name: "bool", class: boolean}
	stringKind  = &kind{name: "string", class: text}

	scalars = []*kind{
		intKind, intKind, intKind, floatKind, floatKind, floatKind, floatKind, complexKind, complexKind, boolKind, stringKind,
		{name: "int8", class: signed}, {name: "int32", class: signed}, {name: "int64", class: signed},
		{name: "time.Duration", class: signed}, {name: "uint8", class: unsigned}, {name: "uint16", class: unsigned},
		{name: "uint64", class: unsigned}, {name: "float32", class: float}, {name: "complex64", class: complexNumber},
	}
)

const arrayLength = 3

func (k *kind) isInteger() bool { return k.class <= unsigned }
func (k *kind) isNumber() bool  { return k.class <= complexNumber }
func (k *kind) isOrdered() bool { return k.class <= float || k.class == text }
func (k *kind) isValue() bool   { return k.class <= structure }

func compound(c class, elem *kind) *kind {
	prefix := map[class]string{array: fmt.Sprintf("[%d]", arrayLength), slice: "[]", mapping: "map[int]", pointer: "*", closure: "func(int) "}
	return &kind{name: prefix[c] + elem.name, class: c, elem: elem}
}

// valueKind returns a type whose values share nothing when they are copied.
func (g *generator) valueKind() *kind {
	if len(g.named) > 0 && g.oneIn(4) {
		return pick(g, g.named...)
	}
	if g.oneIn(10) {
		return compound(array, pick(g, scalars...))
	}
	return pick(g, scalars...)
}

func (g *generator) anyKind() *kind {
	if g.oneIn(3) {
		return compound(pick(g, slice, slice, mapping, pointer, closure), g.valueKind())
	}
	return g.valueKind()
}

// namedType declares a type and its methods.
func (g *generator) namedType() (declarations []string) {
	base := pick(g, intKind, floatKind, floatKind, complexKind, stringKind, compound(array, floatKind))
	k := &kind{name: g.name("T"), class: base.class, elem: base.elem, named: true}
	underlying := base.name
	if !g.oneIn(3) {
		k.class, k.elem, underlying = structure, nil, "struct {\n"
		if len(g.named) > 0 && g.oneIn(2) {
			embedded := pick(g, g.named...)
			k.fields, underlying = []variable{{name: embedded.name, kind: embedded}}, underlying+embedded.name+"\n"
		}
		for range 1 + g.IntN(3) {
			field := variable{name: g.name(pick(g, "F", "F", "f")), kind: g.valueKind()}
			k.fields, underlying = append(k.fields, field), underlying+field.name+" "+field.kind.name+"\n"
		}
		underlying += "}"
	}
	declarations = []string{"type " + k.name + " " + underlying}
	method := func(receiver *kind, rest string, body func() string) {
		g.variables = []variable{{name: "r", kind: receiver}}
		declarations = append(declarations, fmt.Sprintf("func (r %s) %s {\n%s\n}", receiver.name, rest, body()))
		g.variables = nil
	}
	k.named = false // its methods must not call themselves
	// Measure is promoted from an embedded type, if there is one, half of the time.
	if len(k.fields) == 0 || k.fields[0].name != k.fields[0].kind.name || g.oneIn(2) {
		method(k, "Measure() float64", func() string { return g.assignment(1) + "\nreturn " + g.expr(floatKind, 2) })
	}
	method(compound(pointer, k), "Reset(n int)", func() string { return g.assignment(1) + "\n" + g.assignment(1) })
	if g.oneIn(3) {
		declarations = append(declarations, fmt.Sprintf(`func (r %s) String() string { return fmt.Sprintf("«%%.3g»", r.Measure()) }`, k.name))
	}
	k.named, g.named = true, append(g.named, k)
	return declarations
}

// function declares a function of values, which can change nothing outside itself.
func (g *generator) function() string {
	f := function{name: g.name("f")}
	var params, results []string
	for range g.IntN(4) {
		param := variable{name: g.name("p"), kind: g.valueKind()}
		f.params, params, g.variables = append(f.params, param.kind), append(params, param.name+" "+param.kind.name), append(g.variables, param)
	}
	namedResults := g.oneIn(2)
	for range 1 + g.IntN(3) {
		result := variable{kind: g.valueKind()}
		if namedResults {
			result.name = g.name("r")
			g.variables = append(g.variables, result)
		}
		f.results, results = append(f.results, result.kind), append(results, result.name+" "+result.kind.name)
	}
	g.results, g.canReturn = f.results, true
	var body []string
	if g.oneIn(3) {
		body = append(body, "defer func() {\nrecover()\n"+g.assignment(1)+"\n}()")
	}
	for range 1 + g.IntN(3) {
		body = append(body, g.statement(1))
	}
	if last := g.returnStatement(); namedResults && g.oneIn(3) {
		body = append(body, "return")
	} else {
		body = append(body, last)
	}
	g.variables, g.canReturn, g.functions = nil, false, append(g.functions, f)
	return fmt.Sprintf("func %s(%s) (%s) {\n%s\n}", f.name, strings.Join(params, ", "), strings.Join(results, ", "), strings.Join(body, "\n"))
}

package differential

import (
	"fmt"
	"slices"
	"strings"
)

// statement returns one or more lines, with blocks nested to at most the given depth.
func (g *generator) statement(depth int) string {
	simple := []func(int) string{
		g.define, g.define, g.defineSeveral, g.assignment, g.assignment, g.update, g.update, g.tuple, g.tuple,
		g.print, g.print, g.onSlice, g.onMap, g.mutate, g.constants, g.risky, g.leave,
	}
	nested := []func(int) string{g.ifStatement, g.loop, g.loop, g.loop, g.switchStatement, g.typeSwitch, g.deferring, g.captureInLoop, g.concurrent}
	if depth > 0 && g.oneIn(2) {
		return pick(g, nested...)(depth - 1)
	}
	return pick(g, simple...)(2)
}

// block returns statements in a new scope that starts with the given variables.
func (g *generator) block(depth int, variables ...variable) string {
	outer := len(g.variables)
	defer func() { g.variables = g.variables[:outer] }()
	g.variables = append(g.variables, variables...)
	var lines []string
	if len(g.variables) > len(variables) && g.oneIn(6) { // hide a variable behind one made from it
		if v := pick(g, g.visible()...); v.kind.isValue() && !slices.Contains(variables, v) {
			lines = append(lines, v.name+" := "+g.typed(v.kind, 1)+"\n_ = "+v.name)
			g.variables = append(g.variables, variable{name: v.name, kind: v.kind})
		}
	}
	for range 1 + g.IntN(2) {
		lines = append(lines, g.statement(depth))
	}
	return strings.Join(append(lines, g.printAll(outer)), "\n")
}

// literalBody is block for the body of a function literal with no results.
func (g *generator) literalBody(depth int) string {
	results, canReturn, loops := g.results, g.canReturn, g.loops
	defer func() { g.results, g.canReturn, g.loops = results, canReturn, loops }()
	g.results, g.canReturn, g.loops = nil, true, nil
	return g.block(depth)
}

// shown returns an expression for a variable that prints no address.
func shown(v variable) string {
	switch v.kind.class {
	case pointer:
		return "*" + v.name
	case closure:
		return v.name + "(1)"
	}
	return v.name
}

// printAll prints the variables from an index on.
func (g *generator) printAll(from int) string {
	var names []string
	for _, v := range g.variables[from:] {
		names = append(names, shown(v))
	}
	return "fmt.Println(" + strings.Join(names, ", ") + ")"
}

func (g *generator) print(depth int) string {
	k := g.valueKind()
	if g.oneIn(4) {
		k = compound(pick(g, slice, mapping), k)
	}
	verb := pick(g, "%v", "%+v", "%#v", "%T", "%8.2f", "%d", "%s", "%6v", "%.3e", "%q")
	if g.oneIn(5) {
		return fmt.Sprintf("fmt.Print(%s, %s, \"\\n\")", g.typed(k, depth), g.expr(g.valueKind(), 1))
	}
	return fmt.Sprintf("fmt.Printf(\"%s\\n\", %s)", verb, g.typed(k, depth))
}

// add declares a variable, and returns a statement that uses it.
func (g *generator) add(name string, k *kind) string {
	g.variables = append(g.variables, variable{name: name, kind: k})
	return "\n_ = " + name
}

func (g *generator) define(depth int) string {
	name, k := g.name("v"), g.anyKind()
	switch {
	case k.isValue() && g.oneIn(6):
		return "var " + name + " " + k.name + g.add(name, k)
	case g.oneIn(3):
		return "var " + name + " " + k.name + " = " + g.expr(k, depth) + g.add(name, k)
	}
	return name + " := " + g.typed(k, depth) + g.add(name, k)
}

// several returns the right side of an assignment of more than one value.
func (g *generator) several(depth int) (kinds []*kind, text string) {
	if len(g.functions) > 0 && !g.oneIn(3) {
		f := pick(g, g.functions...)
		return f.results, f.name + "(" + g.exprs(f.params, depth) + ")"
	}
	if m, found := g.find(func(p place) bool { return p.kind.class == mapping }); found && g.oneIn(2) {
		return []*kind{m.kind.elem, boolKind}, fmt.Sprintf("%s[%d]", m.text, g.IntN(3))
	}
	if k := g.valueKind(); g.oneIn(2) {
		return []*kind{k, boolKind}, fmt.Sprintf("any(%s).(%s)", g.typed(pick(g, k, g.valueKind()), depth), k.name)
	}
	return []*kind{floatKind, floatKind}, pick(g, "math.Modf(", "math.Sincos(") + g.expr(floatKind, depth) + ")"
}

func (g *generator) defineSeveral(depth int) string {
	kinds, right := g.several(depth)
	var names []string
	uses := ""
	for _, k := range kinds {
		names = append(names, g.name("v"))
		uses += g.add(names[len(names)-1], k)
	}
	return strings.Join(names, ", ") + " := " + right + uses
}

// target returns something of a type that can be assigned to, or the blank name.
func (g *generator) target(k *kind) string {
	if p, found := g.find(func(p place) bool { return p.assignable && p.kind.name == k.name }); found {
		return p.text
	}
	return "_"
}

func (g *generator) assignment(depth int) string {
	p, found := g.find(func(p place) bool { return p.assignable })
	if !found {
		return "_ = " + g.typed(floatKind, depth)
	}
	return p.text + " = " + g.expr(p.kind, depth)
}

func (g *generator) update(depth int) string {
	p, found := g.find(func(p place) bool { return p.assignable && p.kind.isNumber() })
	switch {
	case !found:
		return g.define(depth)
	case g.oneIn(4):
		return p.text + pick(g, "++", "--")
	case p.kind.isInteger() && g.oneIn(3):
		return p.text + pick(g, " /= ", " %= ", " &= ", " |= ", " ^= ", " &^= ", " <<= ", " >>= ") + pick(g, "1", "3", "6")
	case !p.kind.isInteger() && g.oneIn(4):
		return p.text + " /= " + g.expr(p.kind, depth)
	}
	return p.text + pick(g, " += ", " -= ", " *= ") + g.expr(p.kind, depth)
}

func (g *generator) tuple(depth int) string {
	kinds, right := g.several(depth)
	if p, found := g.find(func(p place) bool { return p.assignable }); found && g.oneIn(2) {
		if other := g.target(p.kind); g.oneIn(2) {
			return fmt.Sprintf("%s, %s = %[2]s, %[1]s", p.text, other)
		}
		kinds = []*kind{intKind, p.kind, g.valueKind()}
		right = g.typed(kinds[0], 1) + ", " + g.typed(kinds[1], depth) + ", " + g.typed(kinds[2], 1)
	}
	var left []string
	for _, k := range kinds {
		left = append(left, g.target(k))
	}
	return strings.Join(left, ", ") + " = " + right
}

func (g *generator) onSlice(depth int) string {
	s, found := g.find(func(p place) bool { return p.assignable && p.kind.class == slice })
	if !found {
		name, k := g.name("s"), compound(slice, g.valueKind())
		return fmt.Sprintf("%s := make(%s, %d)", name, k.name, 1+g.IntN(4)) + g.add(name, k)
	}
	forms := []string{
		"%[1]s = append(slices.Clip(%[1]s), %[2]s)", "%[1]s = append(%[1]s[:1:1], %[2]s, %[1]s[0])", "%[1]s = append(%[1]s[:0:0], %[3]s...)",
		"%[1]s = %[1]s[len(%[1]s)/2:]", "copy(%[1]s, %[3]s)", "clear(%[1]s[1:])", "slices.Reverse(%[1]s)",
		"fmt.Println(slices.Index(%[1]s, %[2]s), slices.Equal(%[1]s, %[3]s))", "%[1]s = slices.Insert(slices.Clone(%[1]s), 1, %[2]s)",
	}
	if s.kind.elem.isOrdered() {
		forms = append(forms, "slices.Sort(%[1]s)", "fmt.Println(slices.Max(%[1]s))", "sort.SliceStable(%[1]s, func(i, j int) bool { return %[1]s[i] > %[1]s[j] })")
	}
	return fmt.Sprintf(pick(g, forms...), s.text, g.expr(s.kind.elem, depth), g.typed(s.kind, 1))
}

func (g *generator) onMap(depth int) string {
	m, found := g.find(func(p place) bool { return p.kind.class == mapping })
	if !found {
		name, k := g.name("m"), compound(mapping, g.valueKind())
		return name + " := make(" + k.name + ")" + g.add(name, k)
	}
	return fmt.Sprintf(pick(g, "delete(%[1]s, %[2]d)", "%[1]s[%[2]d] = %[3]s", "if x, ok := %[1]s[%[2]d]; ok { fmt.Println(x) }",
		"{ keys := 0; for k, x := range %[1]s { if x == %[1]s[k] { keys += k } }; fmt.Println(keys) }"), m.text, g.IntN(3), g.expr(m.kind.elem, depth))
}

// mutate calls a method that has a pointer receiver.
func (g *generator) mutate(depth int) string {
	p, found := g.find(func(p place) bool { return p.addressable && p.kind.named })
	if !found {
		return g.assignment(depth)
	}
	return fmt.Sprintf(pick(g, "%[1]s.Reset(1)", "(*%[2]s).Reset(&%[1]s, 1)", "{ reset, measure := %[1]s.Reset, %[1]s.Measure; reset(2); fmt.Println(measure()) }",
		"{ var m Measurer = &%[1]s; m.(interface{ Reset(int) }).Reset(3); fmt.Println(m.Measure()) }"), p.text, p.kind.name)
}

func (g *generator) constants(depth int) string {
	k, first, second := pick(g, floatKind, complexKind, intKind), g.name("c"), g.name("c")
	return fmt.Sprintf("const (\n%s = %s * (iota + 1)\n%s\n)\nfmt.Println(%[1]s, %[3]s/2, %[3]s*%s)", first, g.constant(k), second, g.typed(k, depth))
}

// risky is a statement that may panic, and recovers.
func (g *generator) risky(int) string {
	return fmt.Sprintf("func(n int, s []int, x any) {\ndefer report()\n%s\n}(wrap(%s, 7)-2, make([]int, 2, 3), %s)", pick(g,
		"fmt.Println(s[n])", "s[n]++", "fmt.Println(s[n:])", "fmt.Println(s[1:n])", "fmt.Println(s[:1:n])", `fmt.Println("ab"[n])`,
		"fmt.Println(10 / n)", "fmt.Println(1 << n)", "fmt.Println(len(make([]int, n)))", "fmt.Println(x.(int))",
		"fmt.Println(x.(Measurer).Measure())", "var p *Pair[int, int]; if n > 0 { p.First = n }", "var m map[int]int; m[n] = m[1]",
		"defer func() { panic(n) }(); panic(x)", "fmt.Println([3]int(s[:max(n, 0)]))",
	), g.expr(intKind, 1), g.typed(g.valueKind(), 1))
}

func (g *generator) returnStatement() string { return "return " + g.exprs(g.results, 2) }

// leave is a conditional return, break or continue.
func (g *generator) leave(depth int) string {
	switch {
	case len(g.loops) > 0:
		return "if " + g.condition(1) + " { " + pick(g, "break", "continue") + pick(g, "", " "+pick(g, g.loops...)) + " }"
	case g.canReturn:
		return "if " + g.condition(1) + " { " + g.returnStatement() + " }"
	}
	return g.print(depth)
}

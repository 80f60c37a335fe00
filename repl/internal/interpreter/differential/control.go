package differential

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) ifStatement(depth int) string {
	outer := len(g.variables)
	defer func() { g.variables = g.variables[:outer] }()
	init := ""
	if name, k := g.name("v"), g.valueKind(); g.oneIn(3) {
		init = name + " := " + g.typed(k, 1) + "; " + name + " == " + name + " && "
		g.add(name, k)
	}
	text := "if " + init + g.condition(2) + " {\n" + g.block(depth) + "\n}"
	if g.oneIn(3) {
		text += " else if " + g.condition(1) + " {\n" + g.block(0) + "\n}"
	}
	if g.oneIn(2) {
		text += " else {\n" + g.block(0) + "\n}"
	}
	return text
}

// loopHead returns a loop up to its body, with the statements before it and the variables it declares.
func (g *generator) loopHead() (before, head string, declared []variable) {
	before, head, declared = g.loopClause()
	for _, v := range declared {
		head += "\n_ = " + v.name
	}
	return before, head, declared
}

func (g *generator) loopClause() (before, head string, declared []variable) {
	i, x, n := g.name("i"), g.name("x"), 1+g.IntN(3)
	counter := variable{name: i, kind: intKind, readOnly: true}
	free := variable{name: i, kind: intKind} // assigning to it does not disturb a range
	sequence := compound(pick(g, slice, array), g.valueKind())
	switch g.IntN(12) {
	case 0:
		return "", fmt.Sprintf("for %s := 0; %[1]s < %d; %[1]s++ {", i, n), []variable{counter}
	case 1:
		return "", fmt.Sprintf("for %s, %s := %d, 1.0; %[1]s > 0; %[1]s, %[2]s = %[1]s-1, %[2]s*1.5 {", i, x, n), []variable{counter, {name: x, kind: floatKind}}
	case 2:
		return i + " := 0", fmt.Sprintf("for %s < %d {\n%[1]s++", i, n), []variable{counter}
	case 3:
		return i + " := 0", fmt.Sprintf("for {\nif %s++; %[1]s > %d { break }", i, n), []variable{counter}
	case 4:
		return "", fmt.Sprintf("for %s := range wrap(%s, 4) {", i, g.expr(intKind, 1)), []variable{free}
	case 5:
		return "", fmt.Sprintf("for range %d {", n), nil
	case 6:
		return "", fmt.Sprintf(`for %s, %s := range "aλ\xff" {`, i, x), []variable{free, {name: x, kind: scalarNamed("int32")}}
	case 7:
		return "", fmt.Sprintf("for %s, %s := range upTo(%d) {", i, x, n), []variable{free, {name: x, kind: floatKind}}
	case 8:
		return "", fmt.Sprintf("for %s, %s = range %s {", g.plainTarget(intKind), g.plainTarget(sequence.elem), g.typed(sequence, 1)), nil
	case 9:
		return fmt.Sprintf("%s := make(chan int, 2)\n%[1]s <- %s\n%[1]s <- 2\nclose(%[1]s)", x, g.expr(intKind, 1)), fmt.Sprintf("for %s := range %s {", i, x), []variable{free}
	}
	if p, found := g.find(func(p place) bool { return p.kind.class == slice || p.kind.class == array }); found {
		return "", fmt.Sprintf("for %s, %s := range %s {", i, x, p.text), []variable{free, {name: x, kind: p.kind.elem}}
	}
	return "", fmt.Sprintf("for _, %s := range %s {", x, g.typed(sequence, 1)), []variable{{name: x, kind: sequence.elem}}
}

func scalarNamed(name string) *kind {
	return scalars[slices.IndexFunc(scalars, func(k *kind) bool { return k.name == name })]
}

// plainTarget returns a variable of a type, or the blank name.
func (g *generator) plainTarget(k *kind) string {
	if target := g.target(k); !strings.Contains(target, "[") {
		return target
	}
	return "_"
}

func (g *generator) loop(depth int) string {
	label := g.name("L")
	if g.oneIn(12) {
		return fmt.Sprintf("{\nturns := 0\n%s:\n{\n%s\n}\nif turns++; turns < 2 { goto %[1]s }\n}", label, g.block(depth))
	}
	before, head, declared := g.loopHead()
	g.loops = append(g.loops, label)
	body := g.block(depth, declared...)
	g.loops = g.loops[:len(g.loops)-1]
	if strings.Contains(body, " "+label+" ") {
		head = label + ":\n" + head
	}
	return before + "\n" + head + "\n" + body + "\n}"
}

func (g *generator) switchStatement(depth int) string {
	k, head := g.valueKind(), "switch"
	test := func() string { return g.typed(k, 1) }
	switch g.IntN(4) {
	case 0:
		test = func() string { return g.condition(1) }
	case 1:
		head += " " + g.typed(k, 1)
	default:
		head += " tag := wrap(" + g.expr(intKind, 1) + ", 5); " + pick(g, "tag", "float64(tag)", "any(tag)")
		values := g.Perm(6)
		test = func() string {
			next := values[0]
			values = values[1:]
			return fmt.Sprint(next)
		}
	}
	var clauses []string
	for range 1 + g.IntN(3) {
		tests := test()
		if g.oneIn(3) {
			tests += ", " + test()
		}
		clauses = append(clauses, "case "+tests+":")
	}
	if g.oneIn(2) {
		clauses = slices.Insert(clauses, g.IntN(len(clauses)+1), "default:")
	}
	for i := range clauses {
		if clauses[i] += "\n" + g.block(depth*g.IntN(2)); i < len(clauses)-1 && g.oneIn(4) {
			clauses[i] += "\nfallthrough"
		}
	}
	return head + " {\n" + strings.Join(clauses, "\n") + "\n}"
}

func (g *generator) typeSwitch(depth int) string {
	name, k, other := g.name("x"), g.valueKind(), g.valueKind()
	clauses := []string{
		fmt.Sprintf("case %s:\n%s", k.name, g.block(depth, variable{name: name, kind: k})),
		fmt.Sprintf("case Measurer:\nfmt.Println(%s.Measure())", name),
		fmt.Sprintf("case fmt.Stringer:\nfmt.Println(%s.String())", name),
		fmt.Sprintf("case nil, []string:\nfmt.Println(%s)", name),
		fmt.Sprintf("default:\nfmt.Printf(\"%%T\\n\", %s)", name),
	}
	g.Shuffle(len(clauses), func(i, j int) { clauses[i], clauses[j] = clauses[j], clauses[i] })
	return fmt.Sprintf("switch %s := any(%s).(type) {\n%s\n}", name, pick(g, g.typed(k, 1), g.typed(k, 1), g.typed(other, 1), "nil"), strings.Join(clauses, "\n"))
}

func (g *generator) deferring(depth int) string {
	lines := []string{"defer fmt.Println(" + g.typed(g.valueKind(), 1) + ")", "defer func() {\n" + g.literalBody(0) + "\n}()", "{\n" + g.literalBody(depth) + "\n}"}
	if p, found := g.find(func(p place) bool { return p.addressable && p.kind.named }); found {
		lines = append(lines, "for i := range 2 { defer "+p.text+".Reset(i) }")
	}
	g.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return "func() {\ndefer report()\n" + strings.Join(lines, "\n") + "\nif " + g.condition(1) + " { panic(" + g.typed(g.valueKind(), 1) + ") }\n}()"
}

// captureInLoop keeps a closure from each turn of a loop, and calls them all afterwards.
func (g *generator) captureInLoop(int) string {
	before, head, declared := g.loopHead()
	outer, saved := len(g.variables), g.name("saved")
	defer func() { g.variables = g.variables[:outer] }()
	g.variables = append(g.variables, declared...)
	body := g.define(1) + "\n" + saved + " = append(" + saved + ", func() {\n" + g.literalBody(0) + "\n" + g.printAll(outer) + "\n})\n" + g.update(1)
	return fmt.Sprintf("var %s []func()\n%s\n%s\n%s\n}\nfor _, f := range %[1]s { f(); f() }", saved, before, head, body)
}

func (g *generator) concurrent(depth int) string {
	channel, received, k := g.name("ch"), g.name("x"), g.valueKind()
	return fmt.Sprintf("%s := make(chan %s)\ngo func(x %[2]s) { %[1]s <- x }(%[3]s)\nselect {\ncase %s := <-%[1]s:\n%[5]s\ncase (chan int)(nil) <- 1:\n}",
		channel, k.name, g.expr(k, 1), received, g.block(depth, variable{name: received, kind: k}))
}

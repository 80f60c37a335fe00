package lower

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"strings"

	"groundwave/repl/internal/interpreter/machine"
)

// operand is a value or a variable, as the text that names it in the lowered function. The text is
// read afresh wherever it is used, so an operand that must outlive an assignment needs f.stable.
type operand struct {
	text   string
	typ    types.Type   // nil for a value that only the lowered code sees
	stored reflect.Type // nil for an untyped nil
	sort   operandSort
	value  reflect.Value // of a constant
}

type operandSort uint8

const (
	path      operandSort = iota // *p, x.Field or x[i]
	local                        // a variable of the script
	temporary                    // holds its value to the end of the statement
	constant
)

// as returns x with another type that is stored in the same way.
func (x operand) as(t types.Type) operand {
	x.typ = t
	return x
}

// primary returns the text of x in a form that a selector or an index can follow.
func (x operand) primary() string {
	if strings.HasPrefix(x.text, "*") {
		return "(" + x.text + ")"
	}
	return x.text
}

func (x operand) String() string { return x.text }

// statement is a line of the lowered function: a label, a jump (if text holds, where there is text),
// or text with perhaps a left side to assign it to.
type statement struct{ label, jump, left, text string }

// exit is the label at the end of every function.
const exit = "exit"

// emitter writes one function for yaegi.
type emitter struct {
	symbols  map[string]reflect.Value // package h
	names    map[any]string           // of the types, zero values and numbers in symbols
	params   []string
	outputs  []string
	locals   []string
	code     []statement
	count    int
	spare    map[reflect.Type][]operand
	held     []operand
	framePos token.Pos // what Frame.Pos is known to hold
}

func newEmitter() emitter {
	return emitter{symbols: map[string]reflect.Value{}, names: map[any]string{}, spare: map[reflect.Type][]operand{}}
}

func (e *emitter) newName(prefix string) string {
	e.count++
	return fmt.Sprint(prefix, e.count)
}

func (e *emitter) emit(format string, args ...any) {
	e.code = append(e.code, statement{text: fmt.Sprintf(format, args...)})
}

func (e *emitter) set(left operand, format string, args ...any) operand {
	e.code = append(e.code, statement{left: left.text, text: fmt.Sprintf(format, args...)})
	return left
}

// finish compiles what has been written.
func (e *emitter) finish() reflect.Value {
	var source strings.Builder
	fmt.Fprintf(&source, "func F(%s) (%s) {\n", strings.Join(e.params, ", "), strings.Join(e.outputs, ", "))
	for _, declaration := range e.locals {
		source.WriteString("var " + declaration + "\n")
	}
	// Yaegi loops for ever on a return that has more than one way in, hence the last jump.
	writeCode(&source, append(e.code, statement{label: exit}, statement{jump: "done"}, statement{label: "done"}, statement{text: "return"}))
	source.WriteString("}\n")
	code, err := machine.Compile(source.String(), e.symbols)
	if err != nil {
		panic(err)
	}
	return code
}

// writeCode writes statements, with one label for each run of them: yaegi finds only the first.
func writeCode(source *strings.Builder, code []statement) {
	merged := map[string]string{}
	for i, s := range code {
		if merged[s.label] = s.label; i > 0 && s.label != "" && code[i-1].label != "" {
			merged[s.label] = merged[code[i-1].label]
		}
	}
	for _, s := range code {
		switch {
		case s.label != "" && merged[s.label] == s.label:
			fmt.Fprintf(source, "%s:\n", s.label)
		case s.jump != "" && s.text != "":
			fmt.Fprintf(source, "if %s { goto %s }\n", s.text, merged[s.jump])
		case s.jump != "":
			fmt.Fprintf(source, "goto %s\n", merged[s.jump])
		case s.left != "":
			fmt.Fprintf(source, "%s = %s\n", s.left, s.text)
		case s.text != "":
			fmt.Fprintln(source, s.text)
		}
	}
}

// export adds a symbol to package h, once for each key unless that is nil.
func (e *emitter) export(key any, symbol func() reflect.Value) string {
	name, known := e.names[key]
	if !known {
		name = e.newName("S")
		e.symbols[name] = symbol()
	}
	if key != nil {
		e.names[key] = name
	}
	return "h." + name
}

// isBasic reports whether t is one of Go's predeclared numbers, strings or booleans.
func isBasic(t reflect.Type) bool { return t.PkgPath() == "" && isScalar(t) }

func isScalar(t reflect.Type) bool {
	return t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String
}

func (e *emitter) typeName(t reflect.Type) string {
	if isBasic(t) {
		return t.Name()
	}
	return e.export(t, func() reflect.Value { return reflect.Zero(reflect.PointerTo(t)) })
}

// constant returns a number, string, boolean, function or non-nil pointer as an operand.
func (e *emitter) constant(v reflect.Value) operand {
	v = reflect.ValueOf(v.Interface())
	var key any
	if isScalar(v.Type()) || v.Kind() == reflect.Pointer {
		key = [1]any{v.Interface()}
	}
	return operand{text: e.export(key, func() reflect.Value { return v }), stored: v.Type(), sort: constant, value: v}
}

func (e *emitter) literal(x any) operand { return e.constant(reflect.ValueOf(x)) }

// zero returns the zero value of t, which must not be assigned to.
func (e *emitter) zero(t reflect.Type) operand {
	if isScalar(t) {
		return e.constant(reflect.Zero(t))
	}
	type zeroOf struct{ reflect.Type }
	return operand{text: "*" + e.export(zeroOf{t}, func() reflect.Value { return reflect.New(t) }), stored: t}
}

// slot adds a variable to a list of declarations.
func (e *emitter) slot(list *[]string, t reflect.Type) operand {
	name := e.newName("v")
	*list = append(*list, name+" "+e.typeName(t))
	return operand{text: name, stored: t, sort: local}
}

// temp returns a variable with any content, which is free for other use after the next release.
func (e *emitter) temp(t reflect.Type) (x operand) {
	if spare := e.spare[t]; len(spare) > 0 {
		x, e.spare[t] = spare[len(spare)-1], spare[:len(spare)-1]
	} else {
		x = e.slot(&e.locals, t)
		x.sort = temporary
	}
	e.held = append(e.held, x)
	return x
}

// releasing frees the temporaries that work takes. Yaegi allocates every variable at every call.
func (e *emitter) releasing(work func()) {
	mark := len(e.held)
	work()
	for _, x := range e.held[mark:] {
		e.spare[x.stored] = append(e.spare[x.stored], x)
	}
	e.held = e.held[:mark]
}

// compute returns a temporary that holds an expression.
func (e *emitter) compute(t reflect.Type, format string, args ...any) operand {
	return e.set(e.temp(t), format, args...)
}

func (e *emitter) copy(x operand) operand { return e.compute(x.stored, "%s", x).as(x.typ) }

// stable returns x in a form that later assignments do not change.
func (e *emitter) stable(x operand) operand {
	if x.sort == temporary || x.sort == constant || x.stored == nil {
		return x
	}
	return e.copy(x)
}

// runTime returns x in a form that yaegi will not try to fold, which it does by rules of its own.
func (e *emitter) runTime(x operand) operand {
	if x.sort == constant {
		return e.copy(x)
	}
	return x
}

// simple returns x as a plain variable.
func (e *emitter) simple(x operand) operand {
	if x.sort == local || x.sort == temporary {
		return x
	}
	return e.copy(x)
}

// move assigns x, which is not needed again. If x has just been computed, it is computed in place.
func (e *emitter) move(to, x operand) {
	if last := len(e.code) - 1; last >= 0 && x.sort == temporary && e.code[last].left == x.text && to.sort != path && to.stored == x.stored {
		e.code[last].left = to.text
		return
	}
	e.set(to, "%s", x)
}

// indirect returns the variable that a non-nil pointer points to.
func indirect(pointer operand) operand {
	return operand{text: "*" + pointer.primary(), stored: pointer.stored.Elem()}
}

// address returns a pointer to a variable.
func (e *emitter) address(x operand) operand {
	t := reflect.PointerTo(x.stored)
	if pointer, ok := strings.CutPrefix(x.text, "*"); ok {
		return e.compute(t, "%s", pointer)
	}
	return e.compute(t, "&%s", x)
}

// allocate returns a pointer to a new zero variable.
func (e *emitter) allocate(t reflect.Type) operand {
	return e.compute(reflect.PointerTo(t), "new(%s)", e.typeName(t))
}

// invoke calls a compiled function. Variadic arguments come as one slice.
func (e *emitter) invoke(function operand, args ...operand) (results []operand) {
	var texts, names []string
	for _, arg := range args {
		texts = append(texts, arg.text)
	}
	call := function.text + "(" + strings.Join(texts, ", ") + ")"
	if function.stored.IsVariadic() {
		call = strings.TrimSuffix(call, ")") + "...)"
	}
	for out := range function.stored.Outs() {
		results = append(results, e.temp(out))
		names = append(names, results[len(results)-1].text)
	}
	if len(results) == 1 && results[0].stored.Kind() == reflect.Func {
		call = "(" + call + ")" // or yaegi would put the function in place of the variable
	}
	e.code = append(e.code, statement{left: strings.Join(names, ", "), text: call})
	return results
}

// values is the form in which helpers take their arguments and give their results.
type values = []reflect.Value

// helper returns a compiled function that takes args and gives results of the given types.
func (e *emitter) helper(args []operand, results []reflect.Type, body func(values) values) operand {
	params := make([]reflect.Type, len(args))
	for i, arg := range args {
		params[i] = arg.stored
	}
	return e.constant(reflect.MakeFunc(reflect.FuncOf(params, results, false), body))
}

// apply calls a helper that has one result.
func (e *emitter) apply(result reflect.Type, body func(values) reflect.Value, args ...operand) operand {
	return e.invoke(e.helper(args, []reflect.Type{result}, func(in values) values { return values{body(in)} }), args...)[0]
}

// applyOK calls a helper that has a result and a boolean.
func (e *emitter) applyOK(result reflect.Type, body func(values) (reflect.Value, bool), args ...operand) []operand {
	return e.invoke(e.helper(args, []reflect.Type{result, boolType}, func(in values) values {
		v, ok := body(in)
		return values{v, reflect.ValueOf(ok)}
	}), args...)
}

// action returns a helper that has no result.
func (e *emitter) action(body func(values), args ...operand) operand {
	return e.helper(args, nil, func(in values) values {
		body(in)
		return nil
	})
}

// perform calls a helper that has no result.
func (e *emitter) perform(body func(values), args ...operand) {
	e.invoke(e.action(body, args...), args...)
}

var (
	boolType = reflect.TypeFor[bool]()
	intType  = reflect.TypeFor[int]()
)

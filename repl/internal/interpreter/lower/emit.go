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
	value  reflect.Value // of a constant, or the variable itself if it has a fixed address
	index  int           // of a local or a temporary, among the frame's variables
	callee *definition   // of a script's function that is named
	body   routine       // of a function that is one of our helpers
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
// a call to a helper, or text with perhaps a left side to assign it to.
type statement struct {
	label, jump, left, text string
	helper                  *helper
}

// exit is the label at the end of every function.
const exit = "exit"

// emitter writes one function for yaegi.
type emitter struct {
	listing machine.Listing
	names   map[any]string // of the types, zero values and numbers among its symbols
	code    []statement
	count   int
	spare   map[reflect.Type][]operand
	held    []operand
	pos     token.Pos // of the helpers that follow
}

func newEmitter() emitter {
	return emitter{listing: machine.Listing{Symbols: map[string]reflect.Value{}}, names: map[any]string{}, spare: map[reflect.Type][]operand{}}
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
func (e *emitter) finish() *machine.Code {
	var source strings.Builder
	// Yaegi loops for ever on a return that has more than one way in, hence the last jump.
	e.write(&source, append(e.code, statement{label: exit}, statement{jump: "done"}, statement{label: "done"}, statement{text: "return"}))
	e.listing.Body = source.String()
	code, err := machine.Compile(e.listing)
	if err != nil {
		panic(err)
	}
	return code
}

// write writes statements, with one label for each run of them: yaegi finds only the first.
func (e *emitter) write(source *strings.Builder, code []statement) {
	merged := map[string]string{}
	for i, s := range code {
		if merged[s.label] = s.label; i > 0 && s.label != "" && code[i-1].label != "" {
			merged[s.label] = merged[code[i-1].label]
		}
	}
	for i, s := range code {
		switch {
		case s.label != "" && merged[s.label] == s.label:
			fmt.Fprintf(source, "%s:\n", s.label)
		case s.jump != "" && s.text != "":
			fmt.Fprintf(source, "if %s { goto %s }\n", s.text, merged[s.jump])
		case s.jump != "":
			fmt.Fprintf(source, "goto %s\n", merged[s.jump])
		case s.helper != nil && i > 0 && code[i-1].helper != nil: // one call serves both
			last := &e.listing.Helpers[len(e.listing.Helpers)-1]
			*last = append(*last, s.helper.link())
		case s.helper != nil:
			fmt.Fprintln(source, machine.HelperCall(len(e.listing.Helpers)))
			e.listing.Helpers = append(e.listing.Helpers, []machine.Helper{s.helper.link()})
		case s.left != "":
			fmt.Fprintf(source, "%s = %s\n", s.left, s.text)
		case s.text != "":
			fmt.Fprintln(source, s.text)
		}
	}
}

// export adds a symbol to the listing, once for each key unless that is nil.
func (e *emitter) export(key any, symbol func() reflect.Value) string {
	name, known := e.names[key]
	if !known {
		name = e.newName("S")
		e.listing.Symbols[name] = symbol()
	}
	if key != nil {
		e.names[key] = name
	}
	return name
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
	name := e.export(zeroOf{t}, func() reflect.Value { return reflect.New(t) })
	return operand{text: "*" + name, stored: t, value: e.listing.Symbols[name].Elem()}
}

// slot adds a variable to the frame.
func (e *emitter) slot(t reflect.Type) operand {
	index := len(e.listing.Variables)
	e.listing.Variables = append(e.listing.Variables, e.typeName(t))
	return operand{text: machine.VariableName(index), stored: t, sort: local, index: index}
}

// parameter adds a variable that receives the next captured variable or argument.
func (e *emitter) parameter(t reflect.Type) operand {
	x := e.slot(t)
	e.listing.Params = append(e.listing.Params, x.index)
	return x
}

// output makes a variable of the frame, or what one points to, the next result.
func (e *emitter) output(x operand) operand {
	e.listing.Results = append(e.listing.Results, machine.Result{Variable: x.index, Indirect: x.sort == path})
	return x
}

// temp returns a variable with any content, which is free for other use after the next release.
func (e *emitter) temp(t reflect.Type) (x operand) {
	if spare := e.spare[t]; len(spare) > 0 {
		x, e.spare[t] = spare[len(spare)-1], spare[:len(spare)-1]
	} else {
		x = e.slot(t)
		x.sort = temporary
	}
	e.held = append(e.held, x)
	return x
}

// releasing frees the temporaries that work takes.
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
	if len(e.code) == 0 || x.sort != temporary || to.sort == path || to.stored != x.stored {
		e.set(to, "%s", x)
		return
	}
	switch last := &e.code[len(e.code)-1]; {
	case last.left == x.text:
		last.left = to.text
	case last.helper != nil && len(last.helper.out) == 1 && last.helper.out[0].text == x.text:
		last.helper.out[0] = to
	default:
		e.set(to, "%s", x)
	}
}

// indirect returns the variable that a non-nil pointer points to.
func indirect(pointer operand) operand {
	x := operand{text: "*" + pointer.primary(), stored: pointer.stored.Elem(), index: pointer.index}
	if pointer.sort == constant {
		x.value = pointer.value.Elem()
	}
	return x
}

// pointer is the reverse of indirect, where the pointer is a variable of the frame.
func (x operand) pointer() (operand, bool) {
	name := machine.VariableName(x.index)
	if x.text != "*"+name {
		return operand{}, false
	}
	return operand{text: name, stored: reflect.PointerTo(x.stored), sort: local, index: x.index}, true
}

// address returns a pointer to a variable. If that is in the frame, the pointer must not outlive the call.
func (e *emitter) address(x operand) operand {
	t := reflect.PointerTo(x.stored)
	if pointer, ok := strings.CutPrefix(x.text, "*"); ok {
		return e.compute(t, "%s", pointer)
	}
	return e.compute(t, "&%s", x)
}

// allocate returns a pointer to a new zero variable.
func (e *emitter) allocate(t reflect.Type) operand {
	return e.apply(reflect.PointerTo(t), func(values) reflect.Value { return reflect.New(t) })
}

var (
	boolType = reflect.TypeFor[bool]()
	intType  = reflect.TypeFor[int]()
)

// Package machine runs lowered functions on yaegi. Yaegi executes the inside of one function at a
// time; calls, closures, defer, recover, goroutines and channels are here, in compiled code, where
// they can be traced, bounded and interrupted.
package machine

import (
	"fmt"
	"go/token"
	"io"
	"reflect"
	"strings"
	"sync"
	"unsafe"

	"github.com/traefik/yaegi/interp"
)

// Listing is a lowered function.
type Listing struct {
	// Body is its statements. They name variable i by VariableName, and call helper i by HelperCall.
	Body string
	// Symbols are the constants and types that it names. A nil pointer stands for the type that it points to.
	Symbols map[string]reflect.Value
	// Variables are the names of its variables' types.
	Variables []string
	// Helpers has, for each call, those that it runs in turn.
	Helpers [][]Helper
	// Params are the variables that receive the captured variables, and then the arguments.
	Params  []int
	Results []Result
	// Inlined are the places in other functions whose code it has. A position of −n stands for the nth.
	Inlined []Inlined
}

// Inlined is a place in an inlined function, and the position of the call.
type Inlined struct {
	Site
	Call token.Pos
}

// Result is the variable that holds a result, or points to it.
type Result struct {
	Variable int
	Indirect bool
}

// Helper is compiled code that a function calls. Given the variables of one frame, it returns what
// to do with them at each call.
type Helper func(fr *Frame, variables []reflect.Value) func()

// VariableName returns the name of a variable in a Listing.
func VariableName(i int) string { return fmt.Sprint("v", i) }

// HelperCall returns the statement that calls a helper of a Listing.
func HelperCall(i int) string { return fmt.Sprintf("Call(h%d)", i) }

// Yaegi makes a call through reflection, with several allocations, but lets its host take over a
// conversion, at a twentieth of the cost. So a call to a helper is written as a conversion between
// these two types. The second takes no memory, since yaegi allocates one for each conversion.
type (
	helperSlot []func()
	helperCall [0]func()
)

func convertHook(from, to reflect.Type) func(src, dest reflect.Value) {
	if to != reflect.TypeFor[helperCall]() {
		return nil
	}
	return func(src, _ reflect.Value) {
		for _, helper := range *At[helperSlot](src) {
			helper()
		}
	}
}

// Code is a compiled Listing.
//
// Yaegi allocates a function's variables afresh at each call. So the statements are a function
// literal, and the variables belong to the function around it, which is called once to make a Frame.
// A Frame then serves one call after another.
type Code struct {
	makeFrame func() (pointers []any, body func())
	helpers   [][]Helper
	params    []int
	results   []Result
	inlined   []Inlined
	idle      sync.Pool
}

// Compile gives each function an interpreter to itself, so that none can disturb another, and none
// is slower for those that came before.
func Compile(l Listing) (code *Code, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v", fault)
		}
	}()
	l.Symbols["Helper"], l.Symbols["Call"] = reflect.ValueOf((*helperSlot)(nil)), reflect.ValueOf((*helperCall)(nil))
	interpreter := interp.New(interp.Options{Stdout: io.Discard, Stderr: io.Discard})
	exports := interp.Exports{"h/h": l.Symbols, "github.com/traefik/yaegi/yaegi": {"convert": reflect.ValueOf(convertHook)}}
	if err := interpreter.Use(exports); err != nil {
		return nil, err
	}
	if _, err := interpreter.Eval(l.source()); err != nil {
		return nil, err
	}
	makeFrame := interpreter.Symbols("p")["p"]["F"].Interface().(func() ([]any, func()))
	return &Code{makeFrame: makeFrame, helpers: l.Helpers, params: l.Params, results: l.Results, inlined: l.Inlined}, nil
}

func (l Listing) source() string {
	var declarations, pointers strings.Builder
	for i, t := range l.Variables {
		fmt.Fprintf(&declarations, "var %s %s\n", VariableName(i), t)
		fmt.Fprintf(&pointers, "&%s,", VariableName(i))
	}
	for i := range l.Helpers {
		fmt.Fprintf(&declarations, "var h%d Helper\n", i)
		fmt.Fprintf(&pointers, "&h%d,", i)
	}
	return "package p\nimport . \"h\"\nfunc F() ([]interface{}, func()) {\n" + declarations.String() +
		"return []interface{}{" + pointers.String() + "}, func() {\n" + l.Body + "}\n}\n"
}

func (c *Code) newFrame(f *Function) *Frame {
	pointers, body := c.makeFrame()
	fr := &Frame{function: f, code: c, body: body}
	variables := make([]reflect.Value, len(pointers)-len(c.helpers))
	for i := range variables {
		variables[i] = reflect.ValueOf(pointers[i]).Elem()
	}
	for i, helpers := range c.helpers {
		bound := make(helperSlot, len(helpers))
		for j, helper := range helpers {
			bound[j] = helper(fr, variables)
		}
		*pointers[len(variables)+i].(*helperSlot) = bound
	}
	for _, i := range c.params {
		fr.params = append(fr.params, variables[i])
	}
	for _, r := range c.results {
		fr.results = append(fr.results, variables[r.Variable])
	}
	return fr
}

// At returns a pointer to a variable that is laid out as a T.
func At[T any](variable reflect.Value) *T { return (*T)(unsafe.Pointer(variable.UnsafeAddr())) }

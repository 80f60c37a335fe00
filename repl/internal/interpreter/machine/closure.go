package machine

import (
	"reflect"
	"unsafe"

	"groundwave/repl/internal/interpreter/value"
)

// closure is a function with pointers to the variables that it captures.
type closure struct {
	function *Function
	captured []unsafe.Pointer
	// identity is the word that a variable has when it holds this closure as a Go function.
	identity unsafe.Pointer
}

// Closure returns f as an ordinary Go function, closed over the pointers that some variables hold now.
func (f *Function) Closure(captured ...reflect.Value) reflect.Value {
	c := &closure{function: f, captured: make([]unsafe.Pointer, len(captured))}
	for i, pointer := range captured {
		c.captured[i] = pointer.UnsafePointer()
	}
	if s, found := f.Machine.shapes[f.Type]; found {
		return reflect.ValueOf(s.function(c))
	}
	function := value.MakeFunc(f.Type, c.reflected)
	reflect.NewAt(f.Type, unsafe.Pointer(&c.identity)).Elem().Set(function)
	return function
}

// CallMethod calls a function that captures nothing and takes a receiver first, and assigns its results to out.
func (f *Function) CallMethod(receiver reflect.Value, in, out []reflect.Value) {
	fr := f.frame()
	fr.params[0].Set(receiver)
	fr.complete(fr.params[1:], in, out)
}

// frame returns a frame that lacks only its arguments, and the variables for those.
func (c *closure) frame() (*Frame, []reflect.Value) {
	fr := c.function.frame()
	for i, pointer := range c.captured {
		*At[unsafe.Pointer](fr.params[i]) = pointer
	}
	return fr, fr.params[len(c.captured):]
}

// call calls the closure, and assigns its results to out.
func (c *closure) call(in, out []reflect.Value) {
	fr, params := c.frame()
	fr.complete(params, in, out)
}

// complete assigns arguments to the parameters that lack them, runs the frame and releases it.
func (fr *Frame) complete(params, in, out []reflect.Value) {
	for i, x := range in {
		params[i].Set(x)
	}
	fr.run()
	for i, x := range out {
		x.Set(fr.result(i))
	}
	fr.release()
}

// reflected is the closure as package reflect calls it.
func (c *closure) reflected(in, out []reflect.Value) {
	if known := c.function.Machine.recentAt(c.identity); known.Load() != c {
		known.Store(c)
	}
	c.call(in, out)
}

// Caller returns what calls the function that a variable holds, with the arguments that others hold,
// and assigns the results to out. Variadic arguments come as one slice.
func (m *Machine) Caller(function reflect.Value, in, out []reflect.Value) func() {
	t := function.Type()
	s, direct := m.shapes[t]
	for i, x := range in {
		direct = direct && x.Type() == t.In(i)
	}
	if direct {
		return s.caller(function, in, out)
	}
	var last *closure
	return func() {
		identity := *At[unsafe.Pointer](function)
		if identity == nil {
			panic(value.NilDereference)
		}
		if last == nil || last.identity != identity {
			last = m.recentAt(identity).Load()
		}
		if last != nil && last.identity == identity {
			last.call(in, out)
			return
		}
		for i, x := range value.Call(function, in) {
			out[i].Set(x)
		}
	}
}

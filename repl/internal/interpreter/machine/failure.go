package machine

import (
	"fmt"
	"go/token"
	"reflect"
	"runtime"
	"slices"

	"groundwave/repl/internal/interpreter/value"
)

// Failure is a panic, or a fault that no script can recover from.
type Failure struct {
	Value any
	Trace []Site // innermost first
	// Background is set if it happened in a goroutine other than the cell's own.
	Background bool

	goroutine *goroutine
	recovered bool
}

// Error is for compiled code that recovers a script's panic, as package fmt does.
func (f *Failure) Error() string { return fmt.Sprint(value.Printable(f.Value)) }

// Site is a place through which a failure passed, in a function that may have called itself there.
type Site struct {
	Function string
	Pos      token.Pos
	Repeats  int
}

// maxTrace bounds a trace. The outermost site is always kept.
const maxTrace = 20

// passes adds a frame to the trace of f, if f is not nil.
func (f *Failure) passes(fr *Frame) {
	if f == nil || fr.function.Name == "" || fr.Pos == 0 {
		return
	}
	pos := fr.Pos
	for pos < 0 {
		inlined := fr.code.inlined[-pos-1]
		f.add(inlined.Site)
		pos = inlined.Call
	}
	f.add(Site{Function: fr.function.Name, Pos: pos})
}

func (f *Failure) add(site Site) {
	if n := len(f.Trace); n > 1 && f.Trace[n-1].Pos == site.Pos {
		f.Trace[n-1].Repeats++
		return
	}
	f.Trace = append(f.Trace[:min(len(f.Trace), maxTrace-1)], site)
}

// Try calls work on the calling goroutine, and recovers the panic that ends it, if one does.
func (m *Machine) Try(work func()) *Failure {
	failure := m.catch(work)
	m.settle(failure)
	return failure
}

// catch returns the panic that ends work, if one does.
func (m *Machine) catch(work func()) (failure *Failure) {
	defer m.capture(&failure)
	work()
	return nil
}

// capture is deferred to end a panic and store it.
func (m *Machine) capture(failure **Failure) {
	switch fault := recover().(type) {
	case nil:
	case *Failure:
		*failure = fault
	default:
		g := m.self()
		if *failure = (&Failure{Value: fault, goroutine: g}); !g.main {
			g.run.panics.Add(1)
		}
	}
}

// settle notes that a panic, if there is one, has been recovered, replaced or reported.
func (m *Machine) settle(failure *Failure) {
	if failure != nil && !failure.goroutine.main {
		failure.goroutine.run.panics.Add(-1)
	}
}

// whilePanicking makes a deferred call that may recover failure.
//
//go:noinline
func (m *Machine) whilePanicking(failure *Failure, c Call) {
	id := failure.goroutine.id
	outer, nested := m.recoverable.Swap(id, failure)
	m.offers.Add(1)
	defer func() {
		m.offers.Add(-1)
		if nested {
			m.recoverable.Store(id, outer)
		} else {
			m.recoverable.Delete(id)
		}
	}()
	c.run()
}

// Recover is the built-in recover.
func (m *Machine) Recover() any {
	if m.offers.Load() == 0 || !deferredByPanic() {
		return nil
	}
	offered, _ := m.recoverable.Load(m.goroutineID())
	failure, _ := offered.(*Failure)
	if failure == nil || failure.recovered {
		return nil
	}
	failure.recovered = true
	return failure.Value
}

// The names that the runtime gives to Frame.run and Machine.whilePanicking.
var (
	callName      = reflect.TypeFor[Frame]().PkgPath() + ".(*Frame).run"
	panickingName = reflect.TypeFor[Machine]().PkgPath() + ".(*Machine).whilePanicking"
)

func functionAt(returnAddress uintptr) string { return runtime.FuncForPC(returnAddress - 1).Name() }

// deferredByPanic reports whether the innermost script function was called by whilePanicking
// itself, since only such a function can recover.
func deferredByPanic() bool {
	var stack [128]uintptr
	calls := 0
	for _, address := range stack[:runtime.Callers(0, stack[:])] {
		switch functionAt(address) {
		case callName:
			calls++
		case panickingName:
			return calls == 1
		}
	}
	return false
}

// callDepth counts the script functions on the calling goroutine's stack.
func callDepth() (depth int) {
	stack := make([]uintptr, 256)
	for runtime.Callers(0, stack) == len(stack) {
		stack = make([]uintptr, 16*len(stack))
	}
	isCall := map[uintptr]bool{}
	for _, address := range stack[:slices.Index(stack, 0)] {
		if _, known := isCall[address]; !known {
			isCall[address] = functionAt(address) == callName
		}
		if isCall[address] {
			depth++
		}
	}
	return depth
}

// MaxDepth is how deep the calls of one goroutine may nest. Go's own limit would end the process.
const MaxDepth = 10_000

// depthSlack lets a function that recurses MaxDepth times be called from a few others.
const depthSlack = 100

// ErrTooDeep is the fault of runaway recursion.
var ErrTooDeep = fmt.Errorf("stack overflow: recursion more than %d calls deep is not supported", MaxDepth)

// checkDepth is called when the calls in progress, which are counted over all goroutines together,
// are so many that the caller's alone could be too many.
func (m *Machine) checkDepth(total int64) {
	own := total
	if m.living.Load() > 1 {
		own = int64(callDepth())
	}
	if own > MaxDepth+depthSlack {
		m.Abort(ErrTooDeep)
	}
	m.depthToCheck.Store(total + max(MaxDepth+depthSlack-own, MaxDepth/4))
}

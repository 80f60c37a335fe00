package engine

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"iter"
	"log"
	"os"
	"reflect"
	"slices"
	"sort"
	"sync"

	"groundwave/repl/internal/interpreter/value"
)

// substitute returns what scripts get for a function or variable of a compiled package. It differs
// from the real one where that would pass the session by, end the process, or be misled by a box.
func (e *Engine) substitute(path, name string, real reflect.Value) reflect.Value {
	if replacement := e.replacement(path, name); replacement != nil {
		real = reflect.ValueOf(replacement)
	} else if receiver := e.defaultReceiver(path); receiver.IsValid() && real.Kind() == reflect.Func {
		if method, found := receiver.Type().MethodByName(name); found {
			return bind(e.substituteMethod(method), receiver, real.Type())
		}
	}
	return adapt(path, name, real)
}

// defaultReceiver returns the session's own value for a package whose functions call the methods of
// one that the whole process shares.
func (e *Engine) defaultReceiver(path string) reflect.Value {
	switch path {
	case "log":
		return reflect.ValueOf(e.streams.logger)
	case "flag":
		return reflect.ValueOf(e.flags)
	}
	return reflect.Value{}
}

// parseFlags is flag.Parse.
func (e *Engine) parseFlags() {
	e.flags.SetOutput(e.streams.stderr)
	if err := e.flags.Parse(e.config.Args[min(1, len(e.config.Args)):]); errors.Is(err, flag.ErrHelp) {
		e.exit(0)
	} else if err != nil {
		e.exit(2)
	}
}

func bind(method, receiver reflect.Value, t reflect.Type) reflect.Value {
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		return value.Call(method, slices.Insert(args, 0, receiver))
	})
}

func (e *Engine) exit(status int) { e.machine.Abort(Exit{Status: status}) }

func (e *Engine) locate(name string) string {
	if e.config.Locate == nil {
		return name
	}
	return e.config.Locate(name)
}

func (e *Engine) replacement(path, name string) any {
	s := e.streams
	switch path + "." + name {
	case "fmt.Print":
		return func(a ...any) (int, error) { return io.WriteString(s.out(), value.Sprint(a...)) }
	case "fmt.Println":
		return func(a ...any) (int, error) { return fmt.Fprintln(s.out(), a...) }
	case "fmt.Printf":
		return func(format string, a ...any) (int, error) { return fmt.Fprintf(s.out(), format, a...) }
	case "fmt.Sprint":
		return value.Sprint
	case "fmt.Fprint":
		return func(w io.Writer, a ...any) (int, error) { return w.Write([]byte(value.Sprint(a...))) }
	case "fmt.Append":
		return func(b []byte, a ...any) []byte { return append(b, value.Sprint(a...)...) }
	case "fmt.Scan":
		return func(a ...any) (int, error) { return fmt.Fscan(s.in(), a...) }
	case "fmt.Scanln":
		return func(a ...any) (int, error) { return fmt.Fscanln(s.in(), a...) }
	case "fmt.Scanf":
		return func(format string, a ...any) (int, error) { return fmt.Fscanf(s.in(), format, a...) }
	case "os.Stdin":
		return &s.files[0]
	case "os.Stdout":
		return &s.files[1]
	case "os.Stderr":
		return &s.files[2]
	case "os.Args":
		return new(slices.Clone(e.config.Args))
	case "os.ReadFile":
		return func(name string) ([]byte, error) { return os.ReadFile(e.locate(name)) }
	case "os.Open":
		return func(name string) (*os.File, error) { return os.Open(e.locate(name)) }
	case "os.Exit":
		return e.exit
	case "log.Default":
		return func() *log.Logger { return s.logger }
	case "flag.Parse":
		return e.parseFlags
	case "flag.CommandLine":
		return &e.flags
	case "time.Sleep":
		return e.machine.Sleep
	case "errors.Is":
		return value.ErrorsIs
	case "errors.As":
		return e.types.ErrorsAs
	case "reflect.DeepEqual":
		return value.DeepEqual
	case "reflect.TypeOf":
		return value.TypeOf
	case "encoding/gob.Register":
		return func(x any) { value.GobRegister("", x) }
	case "encoding/gob.RegisterName":
		return value.GobRegister
	case "sort.Slice":
		return func(x any, less func(i, j int) bool) { sort.Slice(value.Erased(x), less) }
	case "sort.SliceStable":
		return func(x any, less func(i, j int) bool) { sort.SliceStable(value.Erased(x), less) }
	case "sort.SliceIsSorted":
		return func(x any, less func(i, j int) bool) bool { return sort.SliceIsSorted(value.Erased(x), less) }
	case "slices.less":
		return new(e.less)
	case "iter.pull":
		return new(func(seq func(func(any) bool)) (func() (any, bool), func()) { return iter.Pull(seq) })
	}
	return nil
}

// less lets package sort order a slice by a function that compares two of its elements.
func (e *Engine) less(slice, compare any) func(i, j int) bool {
	s, function := reflect.ValueOf(value.Erased(slice)), value.Copy(reflect.ValueOf(value.Erased(compare)))
	in, order := []reflect.Value{reflect.New(s.Type().Elem()).Elem(), reflect.New(s.Type().Elem()).Elem()}, 0
	call := e.machine.Caller(function, in, []reflect.Value{reflect.ValueOf(&order).Elem()})
	return func(i, j int) bool {
		in[0].Set(s.Index(i))
		in[1].Set(s.Index(j))
		call()
		return order < 0
	}
}

// substituteMethod is substitute for a method, which takes its receiver first.
func (e *Engine) substituteMethod(method reflect.Method) reflect.Value {
	receiver := method.Type.In(0)
	owner := receiver
	if owner.Kind() == reflect.Pointer && owner.Name() == "" {
		owner = owner.Elem()
	}
	function := method.Func
	if replacement := e.methodReplacement(owner.String() + "." + method.Name); replacement != nil {
		function = reflect.ValueOf(replacement)
	} else if receiver == reflect.TypeFor[*os.File]() {
		function = reflect.MakeFunc(method.Type, func(args []reflect.Value) []reflect.Value {
			return value.Call(reflect.ValueOf(e.streams.redirect(args[0].Interface().(*os.File))).MethodByName(method.Name), args[1:])
		})
	}
	return adapt(owner.PkgPath(), method.Name, function)
}

func (e *Engine) methodReplacement(name string) any {
	fatal := func(l *log.Logger, text string) {
		l.Print(text)
		e.exit(1)
	}
	switch name {
	case "log.Logger.Fatal":
		return func(l *log.Logger, a ...any) { fatal(l, value.Sprint(a...)) }
	case "log.Logger.Fatalln":
		return func(l *log.Logger, a ...any) { fatal(l, fmt.Sprintln(a...)) }
	case "log.Logger.Fatalf":
		return func(l *log.Logger, format string, a ...any) { fatal(l, fmt.Sprintf(format, a...)) }
	case "sync.Mutex.Unlock":
		return func(m *sync.Mutex) { e.unlock(m, "mutex") }
	case "sync.RWMutex.Unlock":
		return func(m *sync.RWMutex) { e.unlock(m, "RWMutex") }
	case "sync.WaitGroup.Go":
		return func(group *sync.WaitGroup, f func()) {
			group.Add(1)
			e.machine.GoThen(f, group.Done)
		}
	}
	return nil
}

// unlock fails only the cell where Go would end the process.
func (e *Engine) unlock(m interface {
	TryLock() bool
	Unlock()
}, name string) {
	wasUnlocked := m.TryLock()
	if m.Unlock(); wasUnlocked {
		e.machine.Abort(value.RuntimeError("sync: unlock of unlocked " + name))
	}
}

package engine_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
)

type writerFunc func([]byte)

func (w writerFunc) Write(data []byte) (int, error) {
	w(data)
	return len(data), nil
}

func shown(t *testing.T, e *engine.Engine, text string) string {
	t.Helper()
	return fmt.Sprint(mustRun(t, e, text)[0].Interface)
}

func TestInterruptLosesNothing(t *testing.T) {
	// Whatever is written to standard error interrupts the cell.
	var interrupt context.CancelFunc
	var out strings.Builder
	e := engine.New(engine.Config{Stdout: &out, Stderr: writerFunc(func([]byte) { interrupt() })})
	defer e.Close()
	mustRun(t, e, `
		import ("errors"; "sync"; "time")
		func inlined() { for {} }
		type Loop struct{ error }
		func (l Loop) Unwrap() error { return l }
		var mu sync.Mutex
		n := 0
		next := func() int { n++; return n }
		func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }
		jobs, results := make(chan int), make(chan int)
		go func() { for j := range jobs { results <- 2 * j } }()`)
	for i, endless := range []string{
		"for {}",
		"again: goto again",
		"fib(100)",
		"inlined()",
		"errors.Is(Loop{}, errors.ErrUnsupported)",
		"<-make(chan int)",
		"make(chan int) <- 1",
		"select {}",
		"time.Sleep(time.Hour)",
		"for range func(yield func() bool) { for yield() {} } {}",
		"for { func() { defer func() { recover() }(); for {} }() }",
		"func() { defer func() { for {} }(); select {} }()",
		"func() { mu.Lock(); defer func() { math.Abs(1); fmt.Sprint(); mu.Unlock() }(); for {} }()",
		"sort.Slice(make([]int, 9), func(i, j int) bool { for {} })",
		"var g sync.WaitGroup; g.Add(1); go func() { defer g.Done(); for {} }(); g.Wait()",
		"var never sync.WaitGroup; never.Add(1); never.Wait()",
	} {
		var ctx context.Context
		ctx, interrupt = context.WithCancel(t.Context())
		_, err := e.Run(ctx, cell.Cell{Text: "go func() { time.Sleep(20 * time.Millisecond); println() }()\n" + endless + "\nfmt.Println(\"went on\")"})
		if interrupt(); !errors.Is(err, engine.ErrInterrupted) {
			t.Fatalf("%s: error %v", endless, err)
		}
		// The closure, the function, the lock and the earlier cell's goroutine all still work.
		if got, want := shown(t, e, "mu.Lock(); mu.Unlock(); jobs <- next(); <-results + fib(5)"), fmt.Sprint(2*(i+1)+5); got != want {
			t.Errorf("after %s: got %s, want %s", endless, got, want)
		}
	}
	mustRun(t, e, "never.Done(); time.Sleep(20 * time.Millisecond)")
	if out.Len() > 0 {
		t.Errorf("an interrupted cell printed %q", out.String())
	}
}

func TestParallelCallsKeepTheirOwnVariables(t *testing.T) {
	e := engine.New(engine.Config{})
	defer e.Close()
	got := shown(t, e, `
		import ("runtime"; "sync")
		type Pair struct{ a, b int }
		func (p Pair) Sum() int { runtime.Gosched(); return p.a + p.b }
		func triangle(n int) (sum int) {
			defer func() { recover(); sum += n }()
			var p interface{ Sum() int } = Pair{n / n, -1} // panics at the bottom
			return p.Sum() + triangle(n-1)
		}
		sums := make([]int, 8)
		var all sync.WaitGroup
		for i := range sums {
			add := func(p Pair) Pair { return Pair{p.Sum(), triangle(i)} }
			all.Go(func() {
				var p Pair
				for range 100 { p = add(p) }
				sums[i] = p.Sum()
			})
		}
		all.Wait()
		sums`)
	if want := "[0 100 300 600 1000 1500 2100 2800]"; got != want { // 100 i (i+1) / 2
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLaterPanicOfAGoroutineSparesTheRunningCell(t *testing.T) {
	strays := make(chan *engine.Error, 1)
	e := engine.New(engine.Config{Stray: func(err *engine.Error) { strays <- err }})
	defer e.Close()
	mustRun(t, e, "start := make(chan int)\ngo func() { panic(<-start) }()")
	mustRun(t, e, "import \"time\"\nstart <- 7\ntime.Sleep(10 * time.Millisecond)")
	if got, want := (<-strays).Error(), "cell:2:13: panic: 7 (in a goroutine)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCloseStopsGoroutines(t *testing.T) {
	stopped := make(chan string, 1)
	e := engine.New(engine.Config{Stdout: writerFunc(func(data []byte) { stopped <- string(data) })})
	mustRun(t, e, `started := make(chan int); go func() { defer fmt.Print("stopped"); close(started); for {} }(); <-started`)
	if e.Close(); <-stopped != "stopped" {
		t.Error("the deferred call did not run")
	}
}

func TestExitStatus(t *testing.T) {
	_, err := runScript(t.Context(), "script", `import "os"; go os.Exit(4); select {}`)
	if exit, ok := errors.AsType[engine.Exit](err); !ok || exit.Status != 4 {
		t.Errorf("got %v", err)
	}
}

func TestKeepHoldsACopyWithItsType(t *testing.T) {
	e := engine.New(engine.Config{})
	e.Keep("_1", mustRun(t, e, "type V [2]int; func (v V) Sum() int { return v[0] + v[1] }; v := V{1, 2}; v")[0])
	if got := shown(t, e, "v[0] = 10; _1.Sum()"); got != "3" {
		t.Errorf("got %s", got)
	}
}

func TestGuardContainsAScriptsMethod(t *testing.T) {
	e := engine.New(engine.Config{})
	v := mustRun(t, e, "type T int; func (t T) String() string { return t.String() }; T(1)")[0]
	if err := e.Guard(t.Context(), func() { _ = fmt.Sprint(v.Interface) }); err == nil || !strings.Contains(err.Error(), "stack overflow") {
		t.Errorf("got %v", err)
	}
}

func TestTryPlacesAPanicAndGoesOn(t *testing.T) {
	e := engine.New(engine.Config{})
	fail := mustRun(t, e, "func() { panic(7) }")[0].Interface.(func())
	var tried error
	if err := e.Guard(t.Context(), func() { tried = e.Try(fail) }); err != nil || fmt.Sprint(tried) != "cell:1:10: panic: 7" {
		t.Errorf("Guard gave %v, and Try %v", err, tried)
	}
}

func TestQueries(t *testing.T) {
	e := engine.New(engine.Config{})
	mustRun(t, e, `import "time"
		type Box[T any] struct{ time.Duration; item T }
		func (b *Box[T]) get() T { return b.item }
		const c = 2.5
		b, n := Box[Link]{}, 3`)
	var names []string
	for _, name := range e.Names() {
		names = append(names, fmt.Sprint(name.Kind, " ", name.Name))
	}
	if want := []string{"type Box", "var b", "const c", "var n"}; !slices.Equal(names, want) {
		t.Errorf("Names: got %q, want %q", names, want)
	}
	for expr, want := range map[string][]string{
		"": {"b", "time", "Link", "len", "math"}, "b": {"item", "get", "Duration", "Seconds"},
		"b.get()": {"Freq", "PathLoss"}, "slices": {"Sort"}, "time": {"Second"},
	} {
		got := e.Members(expr)
		if slices.ContainsFunc(want, func(name string) bool { return !slices.Contains(got, name) }) || expr == "b" && len(got) > 20 {
			t.Errorf("Members(%q): got %q, want among them %q", expr, got, want)
		}
	}
	for expr, want := range map[string]engine.Name{
		"n":           {Name: "n", Kind: "var", Type: "int", Value: 3},
		"c":           {Name: "c", Kind: "const", Type: "untyped float", Value: 2.5},
		"math.Sqrt":   {Name: "Sqrt", Kind: "func", Type: "func(float64) float64", Package: "math"},
		"b.item.Freq": {Name: "Freq", Kind: "field", Type: "float64", Package: "groundwave/stdlib", Owner: "Link"},
		"b.get":       {Name: "get", Kind: "method", Type: "func() Link", Owner: "Box", Source: "func (b *Box[T]) get() T { return b.item }"},
		"time":        {Name: "time", Kind: "package", Type: "time", Package: "time"},
		"missing":     {},
		"b.(":         {},
	} {
		if got, found := e.Lookup(expr); !reflect.DeepEqual(got, want) || found != (want.Name != "") {
			t.Errorf("Lookup(%q): got %+v, want %+v", expr, got, want)
		}
	}
}

// TestEveryMemberOfEveryPackageCanBeUsed covers the descriptions that reflection gives, and the
// source of the generic members.
func TestEveryMemberOfEveryPackageCanBeUsed(t *testing.T) {
	e := engine.New(engine.Config{})
	for _, path := range engine.Packages() {
		mustRun(t, e, fmt.Sprintf("import p %q", path))
		var uses strings.Builder
		for _, member := range e.Members("p") {
			switch name, _ := e.Lookup("p." + member); {
			case name.Kind == "":
				t.Errorf("%s.%s is listed but not found", path, member)
			case name.Kind == "var" || name.Kind == "func" && !strings.HasPrefix(name.Type, "func["):
				fmt.Fprintf(&uses, "{ x := p.%s; _ = x }\n", member)
			}
		}
		mustRun(t, e, uses.String())
	}
}

func TestNestingPastTheLimitIsRefused(t *testing.T) {
	nested := func(depth int) string {
		return "n := 0\n" + strings.Repeat("func() { n++\n", depth) + strings.Repeat("}()\n", depth) + "n"
	}
	e := engine.New(engine.Config{})
	if got := mustRun(t, e, nested(100))[0].Interface; got != 100 {
		t.Errorf("100 nested closures counted %v", got)
	}
	if _, err := e.Run(t.Context(), cell.Cell{Text: nested(4000)}); err == nil || !strings.Contains(err.Error(), "nested more than 2500 deep") {
		t.Errorf("4000 nested closures gave %v", err)
	}
}

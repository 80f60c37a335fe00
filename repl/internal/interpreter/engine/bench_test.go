package engine_test

import (
	"fmt"
	"strings"
	"testing"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
)

func mustRun(t testing.TB, e *engine.Engine, text string) []engine.Value {
	t.Helper()
	values, err := e.Run(t.Context(), cell.Cell{File: "cell", Text: text})
	if err != nil {
		t.Fatalf("%s\n%s", text, err.(*engine.Error).Report())
	}
	return values
}

func BenchmarkFirstCell(b *testing.B) {
	for b.Loop() {
		mustRun(b, engine.New(engine.Config{}), "link := Link{Freq: 500 * KHz, Ground: Seawater}")
	}
}

// BenchmarkLoop gives the time of one turn of a loop at the top level of a cell.
func BenchmarkLoop(b *testing.B) {
	const setup = `
		sum, r := 0.0, []float64{1e6, 15, 0.005, 1e5}
		type vector struct{ x, y float64 }
		func (v vector) dot(w vector) float64 { return v.x*w.x + v.y*w.y }
		func square(x float64) float64 { return x * x }
		func fib(n int) int { if n < 2 { return n }; return fib(n-1) + fib(n-2) }
		type sized interface{ dot(vector) float64 }
		type byValue []float64
		func (s byValue) Len() int { return len(s) }
		func (s byValue) Less(i, j int) bool { return s[i] < s[j] }
		func (s byValue) Swap(i, j int) { s[i], s[j] = s[j], s[i] }
		var held sized = vector{1, 2}
		var list []float64
		table := map[int]float64{}`
	for _, loop := range []struct{ name, body string }{
		{"arithmetic", "sum += float64(i) * 0.5"},
		{"index", "sum += r[i&3]"},
		{"math", "sum += math.Sqrt(sum)"},
		{"function", "sum += square(2)"},
		{"method", "sum += vector{1, 2}.dot(vector{sum, 0})"},
		{"recursion", "sum += float64(fib(5))"},
		{"interface", "sum += held.dot(vector{1, 2})"},
		{"closure", "func() { sum += float64(i) }()"},
		{"sort.Slice", "x := []float64{3, 1, 4, 1, 5}; sort.Slice(x, func(i, j int) bool { return x[i] < x[j] })"},
		{"sort.Sort", "sort.Sort(byValue{3, 1, 4, 1, 5})"},
		{"slices.Sort", "slices.Sort([]float64{3, 1, 4, 1, 5})"},
		{"append", "list = append(list[:0], sum)"},
		{"map", "table[i&7] += 1"},
		{"link", "j := i & 0; sum += Link{Freq: r[j], Ground: Medium(r[j+1], r[j+2]), EarthRadius: 8e6}.PathLoss(r[j+3])"},
	} {
		b.Run(loop.name, func(b *testing.B) {
			e := engine.New(engine.Config{})
			mustRun(b, e, setup)
			b.ReportAllocs()
			b.ResetTimer()
			mustRun(b, e, fmt.Sprintf("for i := 0; i < %d; i++ { %s }", b.N, loop.body))
		})
	}
}

// BenchmarkLargeCell gives the time for each item of a cell, which should not depend on their number.
func BenchmarkLargeCell(b *testing.B) {
	for _, form := range []struct{ name, head, item, closing, tail string }{
		{"closures", "n := 0\n", "func() { n += %d\n", "}()\n", ""},
		{"map", "m := map[int][]float64{", "%d: {1, 2},\n", "", "}"},
		{"types", "", "type T%[1]d int\nfunc (T%[1]d) M() {}\n", "", ""},
	} {
		for _, n := range []int{500, 2000} {
			var text strings.Builder
			for i := range n {
				fmt.Fprintf(&text, form.item, i)
			}
			source := form.head + text.String() + strings.Repeat(form.closing, n) + form.tail
			b.Run(fmt.Sprint(form.name, "/", n), func(b *testing.B) {
				for b.Loop() {
					mustRun(b, engine.New(engine.Config{}), source)
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*n), "µs/item")
			})
		}
	}
}

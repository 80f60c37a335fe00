// Package differential writes random, well-typed Go programs, for tests that compare what the engine
// prints with what the Go compiler's code prints.
//
// The programs keep clear of what Go leaves to the implementation: the order of a map, the capacity
// that append gives, a float too large for an int, and a variable read beside a call that changes it.
package differential

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Program is a list of declarations and a list of statements.
type Program struct {
	Seed         int
	declarations []string
	statements   []string
	cuts         *rand.Rand
}

// generator writes one program. Every top-level name in it ends in the seed, so that many programs
// can be compiled as one.
type generator struct {
	*rand.Rand
	seed, names int
	named       []*kind
	records     []record
	functions   []function
	variables   []variable
	results     []*kind  // of the function being written
	canReturn   bool     // a return statement is allowed here
	loops       []string // the labels of the loops around this point
}

type function struct {
	name            string
	params, results []*kind
}

type variable struct {
	name     string
	kind     *kind
	readOnly bool
}

// Generate returns the program for a seed.
func Generate(seed int) Program {
	g := &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), seed: seed}
	p := Program{Seed: seed, cuts: g.Rand}
	for range 1 + g.IntN(3) {
		p.declarations = append(p.declarations, g.namedType()...)
	}
	for range 1 + g.IntN(3) {
		p.declarations = append(p.declarations, g.function())
	}
	for range 3 {
		p.statements = append(p.statements, g.define(0))
	}
	for range 6 + g.IntN(6) {
		p.statements = append(p.statements, g.statement(2))
	}
	for range 1 + g.IntN(3) {
		p.declarations = append(p.declarations, g.record())
	}
	if p.statements = append(p.statements, g.throughPackages()); g.oneIn(3) {
		declarations, statement := g.series()
		p.declarations, p.statements = append(p.declarations, declarations...), append(p.statements, statement)
	}
	p.statements = append(p.statements, g.printAll(0))
	return p
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprintf("%s%d_%d", prefix, g.names, g.seed)
}

// Imports is what programs need beyond the packages that scripts have already.
const Imports = `import ("bytes"; "encoding/gob"; "encoding/json"; "image"; "time"; "gonum.org/v1/gonum/mat"; "gonum.org/v1/plot/plotter")
`

// Prelude declares what all programs use.
const Prelude = `
type Measurer interface{ Measure() float64 }

type Pair[A, B any] struct {
	First  A
	second B
}

func (p Pair[A, B]) Swap() Pair[B, A] { return Pair[B, A]{p.second, p.First} }

func id[T any](x T) T { return x }

func traced[T any](tag int, x T) T { fmt.Print("<", tag, ">"); return x }

func total[T ~int | ~float64 | ~complex128](xs ...T) (sum T) {
	for _, x := range xs {
		sum += x * 2
	}
	return
}

func wrap(i, n int) int { return (i%n + n) % n }

func whole(x float64) int {
	if !(math.Abs(x) < 1e9) {
		return 7
	}
	return int(x)
}

func within(x, low, high float64) float64 { return low + (high-low)*float64(wrap(whole(x), 10))/10 }

func upTo(n int) func(func(int, float64) bool) {
	return func(yield func(int, float64) bool) {
		defer fmt.Print("<end>")
		for i := 0; i < n && yield(i, float64(i)/2); i++ {
		}
	}
}

func asJSON(x any) []byte {
	data, err := json.Marshal(x)
	fmt.Println(string(data), err)
	return data
}

func viaGob(x, back any) {
	var stream bytes.Buffer
	err := gob.NewEncoder(&stream).Encode(x)
	if err == nil {
		err = gob.NewDecoder(&stream).Decode(back)
	}
	fmt.Println(err)
}

func report() {
	if r := recover(); r != nil {
		fmt.Println("recovered:", r)
	}
}
`

// Script returns the program as a script, to run after the prelude. It is cut into cells at random,
// or its statements are put in a function, since variables at the top level are lowered differently.
func (p Program) Script() string {
	var script strings.Builder
	statements := p.statements
	if p.cuts.IntN(3) == 0 {
		statements = []string{"func() {\n" + strings.Join(statements, "\n") + "\n}()"}
	}
	for _, part := range append(p.declarations[:len(p.declarations):len(p.declarations)], statements...) {
		if script.WriteString(part + "\n"); p.cuts.IntN(4) == 0 {
			script.WriteString("// %%\n")
		}
	}
	return script.String()
}

// Separator is the line that compiled programs print after each one's output.
const Separator = "\n-- end of program --\n"

// Compiled returns a Go file that runs the programs in turn.
func Compiled(programs []Program) string {
	var file, calls strings.Builder
	file.WriteString(`package main
import ("fmt"; "math"; "math/cmplx"; "slices"; "sort"; "strings"; . "groundwave/stdlib")
` + Imports + `var _ = []any{cmplx.Abs, slices.Max[[]int], sort.Ints, strings.Repeat, time.Second, Km, image.Pt, mat.Sum, plotter.XYRange}
` + Prelude)
	for _, p := range programs {
		fmt.Fprintf(&file, "%s\nfunc program%d() {\n%s\n}\n", strings.Join(p.declarations, "\n"), p.Seed, strings.Join(p.statements, "\n"))
		fmt.Fprintf(&calls, "program%d()\nfmt.Print(%q)\n", p.Seed, Separator)
	}
	return file.String() + "func main() {\n" + calls.String() + "}\n"
}

package stdlib

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"groundwave/stdlib/host"
)

func TestTableSavesEveryDigit(t *testing.T) {
	t.Chdir(t.TempDir())
	table := NewTable("ground", "n", "loss (dB)", "Δ")
	table.Add(Seawater, 3, 1.0/3, complex(0.1, -2e-9))
	table.Add("50 % | a_b", -4, math.NaN(), 1.5)
	table.Save("t.csv", "t.md", "t.tex")
	for name, want := range map[string]string{
		"t.csv": "\ufeffground,n,loss (dB),Re Δ,Im Δ\nsea water,3,0.3333333333333333,0.1,-2e-09\n50 % | a_b,-4,NaN,1.5,0\n",
		"t.md": `| ground | n | loss (dB) | Δ |
|---|--:|--:|--:|
| sea water | 3 | 0.3333333333333333 | 0.1 - 2e-09i |
| 50 % \| a_b | -4 | NaN | 1.5 |
`,
		"t.tex": `\begin{tabular}{lrrr}
\hline
ground & n & loss (dB) & $\Delta$ \\
\hline
sea water & $3$ & $0.3333333333333333$ & $0.1 - 2\times10^{-9}i$ \\
50 \% $|$ a\_b & $-4$ & $\mathrm{NaN}$ & $1.5$ \\
\hline
\end{tabular}
`,
	} {
		printsAs(t, want, string(must(os.ReadFile(name))))
	}
	expectFaults(t, map[string]func(){
		"it must be .csv, .xlsx, .md or .tex": func() { table.Save("u.csv", "u.png") },
		"the table is empty":                  func() { new(Table).Save("u.csv") },
	})
	if _, err := os.Stat("u.csv"); err == nil {
		t.Error("a refused Save wrote a file")
	}
}

func TestModesReadBackExactly(t *testing.T) {
	t.Chdir(t.TempDir())
	modes := Link{Freq: 500 * KHz, Ground: seaIceOf(3)}.Modes(shownLayers + 5)
	for _, name := range []string{"m.csv", "m.xlsx", "m.md"} {
		modes.Save(name)
		d := ReadTable(name)
		re, im, attenuation := d.Column("Re t"), d.Column("Im t"), d.Column("attenuation")
		for i, m := range modes {
			if complex(re[i], im[i]) != m.Root || attenuation[i] != m.Attenuation {
				t.Fatalf("%s: mode %d reads back as %v, %v, %v, not %v", name, i+1, re[i], im[i], attenuation[i], m)
			}
		}
	}
}

// historian is a host that knows the provenance of its results.
type historian struct {
	*recorder
	provenance string
}

func (historian) RecordProvenance()       {}
func (historian) NoteDefault(_, _ string) {}
func (h historian) Provenance() string    { return h.provenance }

func TestProvenanceIsRecordedOnRequestWithTheSameBytes(t *testing.T) {
	t.Chdir(t.TempDir())
	names := []string{"f.png", "f.svg", "f.pdf", "f.xlsx", "f.md", "f.tex", "f.csv"}
	saved := func(provenance string) (files [][]byte) {
		defer host.Attach(historian{record(t), provenance})()
		Panels(1, 1, Plot(straight(pathLossAxis, 20, 80))).DPI(50).Save(names[0], names[1:]...)
		for _, name := range names {
			files = append(files, must(os.ReadFile(name)))
		}
		return files
	}
	plain := saved("")
	printsAs(t, fmt.Sprint(len(names)), len(must(os.ReadDir("."))))
	const provenance = "script: study.gw\nparameter note: <a> --> b"
	first, second := saved(provenance), saved(provenance)
	for i, name := range names {
		if !bytes.Equal(first[i], second[i]) || bytes.Equal(first[i], plain[i]) != (name == "f.csv") {
			t.Errorf("%s: the same twice is %v, and the same as with no record %v", name, bytes.Equal(first[i], second[i]), bytes.Equal(first[i], plain[i]))
		}
		if packed := name == "f.pdf" || name == "f.xlsx" || name == "f.csv"; !packed && !bytes.Contains(first[i], []byte("script: study.gw")) {
			t.Errorf("%s does not name the script", name)
		}
	}
	printsAs(t, fmt.Sprintf("%s\nfile sha256: %x\n", provenance, sha256.Sum256(plain[6])), string(must(os.ReadFile("f.csv.provenance.txt"))))
}

func TestNoStaleProvenanceIsLeft(t *testing.T) {
	t.Chdir(t.TempDir())
	recordIsThere := func(provenance string, loss float64) bool {
		defer host.Attach(historian{record(t), provenance})()
		straight(pathLossAxis, 20, loss).Save("f.csv")
		_, err := os.Stat("f.csv.provenance.txt")
		return err == nil
	}
	printsAs(t, "[true true false]", []bool{recordIsThere("script: a.gw", 80), recordIsThere("", 80), recordIsThere("", 81)})
	check(os.WriteFile("f.csv.provenance.txt", []byte("the user's own notes\n"), 0o666))
	printsAs(t, "true", recordIsThere("", 82))
}

func TestInterruptedSaveCannotReplaceALaterFile(t *testing.T) {
	t.Chdir(t.TempDir())
	r := record(t)
	err := faultOf(func() {
		save([]string{"a.txt", "b.txt"}, func(context.Context, string) file {
			return file{write: func(w io.Writer) error {
				r.interrupt()
				record(t) // the next cell
				check(os.WriteFile("a.txt", []byte("newer"), 0o666))
				_, err := io.WriteString(w, "older")
				return err
			}}
		})
	})
	if left := must(os.ReadDir(".")); !errors.Is(err, context.Canceled) || len(left) != 1 || string(must(os.ReadFile("a.txt"))) != "newer" {
		t.Errorf("the save ended with %v, and left %v", err, left)
	}
}

// Every method that takes no more than words and numbers is tried, so that a new one is too.
func TestNoCopySharesItsValues(t *testing.T) {
	record(t)
	values := func() []float64 { return []float64{1, 2, 3} }
	for _, original := range []any{
		Curve{X: values(), Y: values(), Low: values(), High: values()},
		Grid{X: values(), Y: values(), Z: [][]float64{values(), values(), values()}},
	} {
		v, tried := reflect.ValueOf(original), 0
		for method, call := range v.Methods() {
			if kind := call.Type(); kind.NumOut() != 1 || kind.Out(0) != v.Type() {
				continue
			}
			var arguments []reflect.Value
			for in := range call.Type().Ins() {
				word := map[string]string{"Color": "red", "Marker": "star"}[method.Name]
				choices := []reflect.Value{reflect.ValueOf(word), reflect.ValueOf(1.0 + 2*float64(len(arguments))), v}
				arguments = append(arguments, choices[slices.IndexFunc(choices, func(c reflect.Value) bool { return c.Type() == in })])
			}
			switch changed := call.Call(arguments)[0].Interface().(type) {
			case Curve:
				for _, values := range [][]float64{changed.X, changed.Y, changed.Low, changed.High} {
					clear(values)
				}
			case Grid:
				for _, values := range append(changed.Z, changed.X, changed.Y) {
					clear(values)
				}
			}
			if tried++; strings.Contains(fmt.Sprint(original), " 0") {
				t.Fatalf("%v.%s shares its values:\n%v", v.Type(), method.Name, original)
			}
		}
		if tried < 3 {
			t.Errorf("only %d methods of %v were tried", tried, v.Type())
		}
	}
}

package differential

import (
	"bytes"
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
)

var (
	programs = flag.Int("programs", 60, "how many random programs to compare")
	first    = flag.Int("first", 0, "the seed of the first program")
)

// batch is how many programs go into one compiled binary.
const batch = 300

func TestRandomProgramsPrintWhatCompiledGoPrints(t *testing.T) {
	if runtime.GOARCH != "amd64" {
		t.Skip("the compiler may fuse a multiplication and an addition here, which changes the last digit")
	}
	if testing.Short() {
		*programs = min(*programs, 20)
	}
	lines := 0
	for start, end := *first, *first+*programs; start < end && !t.Failed(); start += batch {
		var all []Program
		for seed := start; seed < min(start+batch, end); seed++ {
			all = append(all, Generate(seed))
		}
		outputs := strings.Split(compileAndRun(t, Compiled(all)), Separator)
		for i, p := range all {
			script := p.Script()
			got, err := interpret(t.Context(), Imports+Prelude+"// %%\n"+script)
			if err != nil || got != outputs[i] {
				t.Errorf("seed %d: %s\nerror: %v\n%s", p.Seed, firstDifference(got, outputs[i]), err, script)
			}
			lines += strings.Count(script, "\n")
		}
	}
	t.Logf("%d programs, %d lines", *programs, lines)
}

// TestPrograms compares the written programs in testdata, which reach what the random ones do not.
func TestPrograms(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.go")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			source, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			want := compileAndRun(t, string(source))
			// As a script, the program is the same text with no package clause, and a call to main.
			script := strings.Replace(string(source), "package main", "", 1) + "\nmain()\n"
			for _, text := range []string{string(source), script} {
				if got, err := interpret(t.Context(), text); err != nil || got != want {
					t.Errorf("%s\nerror: %v", firstDifference(got, want), err)
				}
			}
		})
	}
}

func compileAndRun(t *testing.T, source string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(path, []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	// Without optimisation the compiler is about twice as quick.
	command := exec.CommandContext(t.Context(), "go", "run", "-gcflags=-N -l -dwarf=false", path)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		t.Fatalf("go run: %v\n%s", err, &complaints)
	}
	return string(out)
}

func interpret(ctx context.Context, script string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Minute)
	defer cancel()
	var out strings.Builder
	e := engine.New(engine.Config{Stdout: &out})
	defer e.Close()
	for _, c := range cell.Split("script", script) {
		if _, err := e.Run(ctx, c); err != nil {
			return out.String(), err
		}
	}
	return out.String(), nil
}

func firstDifference(got, want string) string {
	gotLines, wantLines := strings.Split(got+"\n(end)", "\n"), strings.Split(want+"\n(end)", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			return "\n     got: " + gotLines[i] + "\ncompiled: " + wantLines[i]
		}
	}
	return "the same output"
}

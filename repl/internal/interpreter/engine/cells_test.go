package engine_test

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
)

// runScript runs a script in a new engine, up to its first error, and returns its standard output.
func runScript(ctx context.Context, name, script string) (string, error) {
	var out strings.Builder
	e := engine.New(engine.Config{Stdout: &out})
	defer e.Close()
	for _, c := range cell.Split(name, script) {
		if _, err := e.Run(ctx, c); err != nil {
			return out.String(), err
		}
	}
	return out.String(), nil
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

// The expected outputs come from compiled Go, and for redefinition from what IPython does.
func TestCells(t *testing.T) {
	scripts, _ := filepath.Glob("testdata/cells/*.gw")
	if len(scripts) == 0 {
		t.Fatal("no scripts")
	}
	for _, path := range scripts {
		t.Run(filepath.Base(path), func(t *testing.T) {
			got, err := runScript(t.Context(), path, read(t, path))
			if want := read(t, strings.TrimSuffix(path, ".gw")+".out"); got != want || err != nil {
				t.Errorf("got %q, want %q; error: %v", got, want, err)
			}
		})
	}
}

package engine_test

import (
	"context"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
)

var update = flag.Bool("update", false, "rewrite the transcripts, whose changes must then be read")

// A transcript is a list of sessions, each under a line that starts with "#". In a session, lines
// that start with ">" or "." are a cell and its continuation, and the rest are what comes of it.
func TestTranscripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		var all strings.Builder
		for _, session := range strings.Split("\n"+read(t, path), "\n# ")[1:] {
			title, want, _ := strings.Cut(session, "\n")
			got := want
			t.Run(filepath.Base(path)+"/"+title, func(t *testing.T) {
				got = replay(t, want)
				if strings.TrimSpace(got) != strings.TrimSpace(want) && !*update {
					t.Errorf("got\n%s\nwant\n%s", got, want)
				}
			})
			all.WriteString("# " + title + "\n" + strings.TrimSpace(got) + "\n\n")
		}
		if *update {
			if err := os.WriteFile(path, []byte(strings.TrimSuffix(all.String(), "\n")), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func replay(t *testing.T, session string) string {
	var inputs []string
	for line := range strings.Lines(session) {
		if line = strings.TrimSuffix(line, "\n") + "\n"; strings.HasPrefix(line, "> ") {
			inputs = append(inputs, line)
		} else if strings.HasPrefix(line, ". ") {
			inputs[len(inputs)-1] += line
		}
	}
	var out strings.Builder
	e := engine.New(engine.Config{Stdin: strings.NewReader("3 ice\nrest\n"), Stdout: &out, Stderr: &out, Args: []string{"script", "-n=2"}})
	defer e.Close()
	for i, input := range inputs {
		out.WriteString(input)
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		values, err := e.Run(ctx, cell.Cell{File: fmt.Sprint("cell", i+1), Text: strings.ReplaceAll(input[len("> "):], "\n. ", "\n")})
		cancel()
		if err != nil {
			fmt.Fprintln(&out, err.(*engine.Error).Report())
		}
		for _, v := range values {
			fmt.Fprintf(&out, "%v (%s)\n", v.Interface, v.Type)
		}
	}
	return out.String()
}

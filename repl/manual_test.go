package repl_test

import (
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"groundwave/repl"
	"groundwave/repl/internal/help"
	"groundwave/scripts"
	"groundwave/stdlib/host"
)

// scriptRunner runs scripts that must succeed, in one session. Each plot that they show is drawn.
type scriptRunner struct {
	t       *testing.T
	session *repl.Session
	stdout  strings.Builder
}

func newScriptRunner(t *testing.T) *scriptRunner {
	t.Chdir(t.TempDir())
	r := &scriptRunner{t: t}
	r.session = repl.New(repl.Config{Stdout: &r.stdout, Stderr: t.Output(), Show: func(d host.Display) {
		r.stdout.WriteString(strings.TrimSuffix(d.Text, "\n") + "\n")
		if d.Picture != nil {
			if _, err := d.Picture.SVG(); err != nil {
				t.Error(err)
			}
		}
	}})
	return r
}

func (r *scriptRunner) run(name, source string) (stdout string) {
	r.t.Helper()
	r.stdout.Reset()
	if err := r.session.RunScript(r.t.Context(), repl.Script{Name: name, Source: source, ShowValues: true}); err != nil {
		r.t.Fatal(err)
	}
	return r.stdout.String()
}

// scriptBlock captures a Go block, and the text block that follows it with only blank lines between.
var scriptBlock = regexp.MustCompile("(?m)^```go\n((?:.*\n)*?)```\n(?:\n*```text\n((?:.*\n)*?)```$)?")

var trailingBlanks = regexp.MustCompile(`(?m)[ \t]+$`)

// TestManual runs the Go blocks of each page in order in one session, and compares their output.
func TestManual(t *testing.T) {
	pages, _ := filepath.Glob("../docs/*.md")
	for _, path := range append(pages, "../README.md") {
		name := filepath.Base(path)
		if name == "reference.md" {
			continue // its blocks are the examples of TestHelpExamples
		}
		t.Run(name, func(t *testing.T) {
			content, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			page := strings.ReplaceAll(string(content), "\r\n", "\n")
			r := newScriptRunner(t)
			for _, at := range scriptBlock.FindAllStringSubmatchIndex(page, -1) {
				source, linesAbove := page[at[2]:at[3]], strings.Count(page[:at[2]], "\n")
				if strings.Contains(source, `"groundwave/solver`) {
					continue // a program for the compiler
				}
				got := trailingBlanks.ReplaceAllString(r.run(name, strings.Repeat("\n", linesAbove)+source), "")
				if at[4] >= 0 && strings.Trim(got, "\n") != strings.Trim(page[at[4]:at[5]], "\n") {
					t.Errorf("%s:%d printed:\n%sbut the page says:\n%s", name, linesAbove, got, page[at[4]:at[5]])
				}
			}
		})
	}
}

var localLink = regexp.MustCompile(`\]\(([\w./-]+\.\w+)(?:#[\w-]*)?\)`)

func TestManualLinks(t *testing.T) {
	pages, _ := filepath.Glob("../docs/*.md")
	for _, path := range append(pages, "../README.md") {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, link := range localLink.FindAllSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), string(link[1]))); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestHelpExamples(t *testing.T) {
	for _, e := range help.Entries() {
		t.Run(e.Names[0], func(t *testing.T) {
			if e.Doc == "" || e.Example == "" {
				t.Fatal("the doc comment needs prose, then Example: and an indented script")
			}
			newScriptRunner(t).run("example", e.Example)
		})
	}
}

func TestEveryNameHasHelp(t *testing.T) {
	s := repl.New(repl.Config{})
	names := s.Complete("", 0).Matches
	if !slices.Contains(names, "Link") {
		t.Fatalf("only %q are in scope", names)
	}
	for _, name := range names {
		if description, _ := s.Inspect(name, 0); token.IsExported(name) && !strings.Contains(description.Text, "Example:") {
			t.Errorf("?%s gives %q", name, description.Text)
		}
	}
}

func TestBundledExamples(t *testing.T) {
	examples := scripts.Of(scripts.Example)
	if len(examples) == 0 {
		t.Fatal("no examples")
	}
	for _, example := range examples {
		t.Run(example.Name, func(t *testing.T) {
			stdout := newScriptRunner(t).run(example.Name+".gw", example.Source)
			if written, _ := os.ReadDir("."); stdout == "" && len(written) == 0 {
				t.Error("it printed nothing and wrote nothing")
			}
		})
	}
}

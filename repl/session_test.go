package repl_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"groundwave/repl"
	"groundwave/stdlib/host"
)

// newSession returns a session in an empty folder, and all that it prints, shows and warns of.
func newSession(t testing.TB) (*repl.Session, *strings.Builder) {
	t.Chdir(t.TempDir())
	var out strings.Builder
	return repl.New(repl.Config{Stdout: &out, Stderr: &out}), &out
}

func mustRun(t testing.TB, s *repl.Session, code string) (value string) {
	t.Helper()
	shown, err := s.Run(context.Background(), code)
	if err != nil {
		t.Fatal(err)
	}
	if shown == nil {
		return ""
	}
	return shown.Text
}

var (
	transcriptInput = regexp.MustCompile(`(?m)^> .*\n(?:\. .*\n)*`)
	wallTime        = regexp.MustCompile(`Wall time: [\d.]+ [µm]?s`)
)

// TestTranscripts replays each file of testdata, in which "> " starts a cell, ". " continues it,
// and the other lines are what the session answers.
func TestTranscripts(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("no transcripts")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			transcript, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			s, out := newSession(t)
			answers := transcriptInput.Split(string(transcript), -1)[1:]
			for i, input := range transcriptInput.FindAllString(string(transcript), -1) {
				out.Reset()
				shown, err := s.Run(t.Context(), strings.ReplaceAll(input[2:], "\n. ", "\n"))
				if err != nil {
					fmt.Fprintln(out, err)
				} else if shown != nil {
					fmt.Fprintf(out, "Out[%d]: %s\n", i+1, shown.Text)
				}
				got := wallTime.ReplaceAllString(out.String(), "Wall time: …")
				if strings.TrimSpace(got) != strings.TrimSpace(answers[i]) {
					t.Errorf("%sgot:\n%swant:\n%s", input, got, answers[i])
				}
			}
		})
	}
}

func TestSavedScriptReproducesTheWork(t *testing.T) {
	s, out := newSession(t)
	if err := os.WriteFile("lib.gw", []byte("func half(x float64) float64 { return x / Param(\"by\", 2) }\nh := half(1)"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, code := range []string{
		"forgotten := 1", "%reset", "%run lib.gw", "x := 3.0\nx * 2 // a comment", "wrong(", "%time math.Modf(_ + 0.5)", "?Stack",
		"y := half(_4) + _6", "%run lib.gw by=4", "x := x * 10", "%who", `%save "my work.gw"`,
	} {
		if _, err := s.Run(t.Context(), code); (err != nil) != (code == "wrong(") {
			t.Fatalf("%s: %v", code, err)
		}
	}
	script, err := repl.LoadScript("my work.gw")
	if err != nil {
		t.Fatal(err)
	}
	out.Reset()
	fresh := repl.New(repl.Config{Stdout: out, Stderr: out})
	if err := fresh.RunScript(t.Context(), script); err != nil || out.String() != "6\n6, 0.5\n" {
		t.Fatalf("error %v and output %q from:\n%s", err, out, script.Source)
	}
	if got := mustRun(t, fresh, "[]float64{x, y, h}"); got != "[30 9 0.25]" || strings.Contains(script.Source, "forgotten") {
		t.Errorf("got %s from:\n%s", got, script.Source)
	}
}

func TestAsideCellsLeaveNoRecord(t *testing.T) {
	s, _ := newSession(t)
	mustRun(t, s, "1")
	if shown, err := s.RunAside(t.Context(), "x := 2; x"); err != nil || shown.Text != "2" {
		t.Fatal(shown, err)
	}
	if got := mustRun(t, s, "_ + x"); got != "3" || !slices.Equal(s.History(), []string{"1", "_ + x"}) {
		t.Errorf("got %s, with the history %q", got, s.History())
	}
}

func TestInterruptStopsOnlyTheRunningCell(t *testing.T) {
	var s *repl.Session
	s = repl.New(repl.Config{Show: func(host.Display) { go s.Interrupt() }})
	s.Interrupt()
	mustRun(t, s, "n := 1")
	if _, err := s.Run(t.Context(), "Show(0)\nfor {}"); !errors.Is(err, repl.ErrInterrupted) {
		t.Errorf("got %v, want an interruption", err)
	}
	if got := mustRun(t, s, "n"); got != "1" {
		t.Errorf("n is %s", got)
	}
}

func TestAValueThatCannotShowItselfCostsNothing(t *testing.T) {
	s, out := newSession(t)
	mustRun(t, s, "type loop int\nfunc (l loop) String() string { return fmt.Sprint(l) }\nl, n := loop(1), 2")
	if _, err := s.Run(t.Context(), "l"); err == nil || !strings.Contains(err.Error(), "recursion") {
		t.Errorf("got %v, want runaway recursion", err)
	}
	mustRun(t, s, "%who")
	if !regexp.MustCompile(`(?m)^l +var +loop\n.*\nn +var +int +2$`).MatchString(out.String()) {
		t.Errorf("%%who gave:\n%s", out)
	}
}

func TestIsComplete(t *testing.T) {
	s := repl.New(repl.Config{})
	for code, want := range map[string]bool{
		"": true, "x := 1": true, "x := )": true, "?Link": true, "Link?": true, "%who": true, "%run a(.gw": true,
		"%time f()": true, "%time\nf()": true, "%time for {\n}\n": true,
		"for {": false, "x +\n": false, "%time for {": false, "%time": false, "%who\nf(": false, "s := `\n%who\n": false,
	} {
		if got := s.IsComplete(code); got != want {
			t.Errorf("IsComplete(%q) = %t", code, got)
		}
	}
}

// BenchmarkCell times a trivial cell, in a session that has already run 1 or 1,000 that define names.
// Each session gets only 100 timed cells, so that it stays about that old.
func BenchmarkCell(b *testing.B) {
	for _, age := range []int{1, 1000} {
		b.Run(fmt.Sprint("after=", age), func(b *testing.B) {
			var s *repl.Session
			for n := 0; b.Loop(); n++ {
				if n%100 == 0 {
					b.StopTimer()
					s = repl.New(repl.Config{})
					for i := range age {
						mustRun(b, s, fmt.Sprintf("x%d := %[1]d; x%[1]d", i))
					}
					b.StartTimer()
				}
				mustRun(b, s, "y := x0 + 1; y")
			}
		})
	}
}

package terminal

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The whole prompt is tested on a pseudo-terminal in cmd/groundwave.

func TestDetectImageProtocol(t *testing.T) {
	const kitty, iterm, text = "\x1b_G", "\x1b]1337;", ""
	for environment, want := range map[string]string{
		"TERM=xterm-kitty":                            kitty,
		"TERM=xterm-256color KITTY_WINDOW_ID=1":       kitty,
		"TERM_PROGRAM=iTerm.app":                      iterm,
		"LC_TERMINAL=iTerm2":                          iterm,
		"TERM=xterm":                                  text,
		"TERM=tmux-256color KITTY_WINDOW_ID=1":        text,
		"TERM=xterm TMUX=/tmp/t LC_TERMINAL=iTerm2":   text,
		"TERM_PROGRAM=vscode KITTY_WINDOW_ID=1":       text,
		"TERM=xterm-kitty GROUNDWAVE_PLOTS=text":      text,
		"TERM_PROGRAM=vscode GROUNDWAVE_PLOTS=iterm2": iterm,
	} {
		protocol := detectImageProtocol(func(name string) string {
			_, rest, _ := strings.Cut(" "+environment, " "+name+"=")
			value, _, _ := strings.Cut(rest, " ")
			return value
		})
		if (protocol == nil) != (want == text) || protocol != nil && !strings.HasPrefix(protocol(nil, 1), want) {
			t.Errorf("with %s, want the protocol %q", environment, want)
		}
	}
}

func TestHistoryFile(t *testing.T) {
	h := historyFile(filepath.Join(t.TempDir(), "history"))
	// This format must stay readable. The first entry is longer than the tail that is read.
	stored := `"` + strings.Repeat("x", 1<<20) + `"` + "\n" + `"for {\n\tx <- \"µ\"\n}"` + "\ndamaged\n"
	if err := os.WriteFile(string(h), []byte(stored), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := h.add("a\nb"); err != nil {
		t.Fatal(err)
	}
	got, err := h.recent()
	if want := []string{"for {\n\tx <- \"µ\"\n}", "a\nb"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %.80q, %v; want %q", got, err, want)
	}
}

func TestNesting(t *testing.T) {
	for code, want := range map[string]int{
		"": 0, "for {\n": 1, "Sweep(xs, func() {\n": 1, "for {\nif x {\n": 2, "for {\nif x {\n}\n": 1, "f(\"{\", // {\n": 1, "}\n": 0,
	} {
		if depth, inRawString := nesting(code); depth != want || inRawString {
			t.Errorf("nesting(%q) = %d, %t", code, depth, inRawString)
		}
	}
	if _, inRawString := nesting("f(`a`, `b\n"); !inRawString {
		t.Error("an open raw string was missed")
	}
}

package terminal

import (
	"bytes"
	"encoding/base64"
	"errors"
	"image"
	"image/png"
	"math/rand/v2"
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
		"TERM_PROGRAM=vscode LC_TERMINAL=iTerm2":      text,
		"TERM=alacritty KITTY_WINDOW_ID=1":            text,
		"VTE_VERSION=7000 LC_TERMINAL=iTerm2":         text,
		"NVIM=/tmp/n LC_TERMINAL=iTerm2":              text,
		"TERM=xterm-kitty GROUNDWAVE_PLOTS=text":      text,
		"TERM_PROGRAM=vscode GROUNDWAVE_PLOTS=iterm2": iterm,
	} {
		protocol := detectImageProtocol(func(name string) string {
			_, rest, _ := strings.Cut(" "+environment, " "+name+"=")
			value, _, _ := strings.Cut(rest, " ")
			return value
		})
		var sequence string
		if protocol != nil {
			sequence, _ = protocol.show(nil, cells{1, 1})
		}
		if (protocol == nil) != (want == text) || !strings.HasPrefix(sequence, want) {
			t.Errorf("with %s, want the protocol %q", environment, want)
		}
	}
}

// noise is a PNG that cannot be compressed.
func noise(t *testing.T, width, height int) []byte {
	picture := image.NewRGBA(image.Rect(0, 0, width, height))
	rand.NewChaCha8([32]byte{}).Read(picture.Pix)
	var file bytes.Buffer
	if err := png.Encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// iTerm2's page on inline images gives the limit of 1,048,576 bytes.
func TestALargeImageFitsOneITermSequence(t *testing.T) {
	sequence, err := itermImage(noise(t, 720, 360), cells{80, 20})
	if err != nil || len(sequence) > 1048576 {
		t.Fatalf("the sequence has %d bytes, with the error %v", len(sequence), err)
	}
	_, data, _ := strings.Cut(strings.TrimSuffix(sequence, "\a"), ":")
	picture, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
	if err != nil {
		t.Fatal(err)
	}
	if size := picture.Bounds().Size(); size.X < 480 || size.X/2 != size.Y {
		t.Errorf("the image has shrunk to %v", size)
	}
}

func TestAnImageKeepsItsShape(t *testing.T) {
	file := noise(t, 20, 10)
	for room, want := range map[cells]string{{80, 50}: "c=80,r=20,", {80, 10}: "c=40,r=10,", {1, 50}: "c=1,r=1,"} {
		size, err := fit(file, room, 2)
		if sequence, _ := kittyImage(file, size); err != nil || !strings.Contains(sequence, want) {
			t.Errorf("in %v it takes %v, with the error %v; want %s", room, size, err, want)
		}
	}
}

func TestHistoryGoesOnAfterAWriteThatWasCutShort(t *testing.T) {
	for _, cut := range []string{`"`, `"sec`, `"sec\`} {
		h := historyFile(filepath.Join(t.TempDir(), "history"))
		if err := errors.Join(os.WriteFile(string(h), []byte("\"first\"\n"+cut), 0o600), h.add("third")); err != nil {
			t.Fatal(err)
		}
		if got, err := h.recent(); err != nil || !slices.Equal(got, []string{"first", "third"}) {
			t.Errorf("after %s the history is %q, %v", cut, got, err)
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

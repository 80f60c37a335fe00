package scripts

import (
	"strings"
	"testing"
)

func TestEveryScriptIsFoundByItsName(t *testing.T) {
	for _, s := range All() {
		for _, name := range []string{s.Name, s.Name + ".gw", strings.ToUpper(s.Name), string(s.Kind) + "/" + s.Name} {
			if found, _ := Find(name); found != s {
				t.Errorf("%q finds %s/%s", name, found.Kind, found.Name)
			}
		}
		if s.Summary == "" {
			t.Errorf("%s has no summary", s.Name)
		}
	}
	if _, found := Find("fig16"); found {
		t.Error("there is a Fig. 16")
	}
}

func TestFigureScriptsAreShort(t *testing.T) {
	if n := len(Drawings()); n != 17 {
		t.Errorf("there are %d figures, want 1 to 15, B1 and B2", n)
	}
	for _, s := range Of(Figure) {
		if n := strings.Count(s.Source, "\n"); n > 30 {
			t.Errorf("%s has %d lines", s.Name, n)
		}
	}
}

func TestSummaryIsTheFirstComment(t *testing.T) {
	for source, want := range map[string]string{
		"// One line\n// and another\n":            "One line",
		"// %% [markdown]\r\n// # A heading\r\n":   "A heading",
		"x := 1 // not this\n//\n// This\n":        "This",
		"fmt.Println(\"no comment on its own\")\n": "",
	} {
		if got := summary(source); got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}

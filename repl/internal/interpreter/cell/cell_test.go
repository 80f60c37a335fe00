package cell

import (
	"slices"
	"strings"
	"testing"
)

func TestSplit(t *testing.T) {
	type piece struct {
		kind        Kind
		title, text string
		line        int
	}
	for script, want := range map[string][]piece{
		"":                                    nil,
		"\n// %%\nx := 1\n":                   {{Code, "", "x := 1\n", 3}},
		"\uFEFFa\r\n  //%% Two\r\nb":          {{Code, "", "a\r\n", 1}, {Code, "Two", "b", 3}},
		"// %% Ice [markdown]\n// `\n// %%\n": {{Markdown, "Ice", "// `\n", 2}, {Code, "", "", 4}},
		"// %% [raw]\n/*\n// %% [md]":         {{Raw, "", "/*\n", 2}, {Markdown, "", "", 4}},
		"s := `\n// %%\n`\n// %%\nb":          {{Code, "", "s := `\n// %%\n`\n", 1}, {Code, "", "b", 5}},
		"/*\n// %%\n*/":                       {{Code, "", "/*\n// %%\n*/", 1}},
		"f(\"\\\"`\", '`') // `\n// %%\nb":    {{Code, "", "f(\"\\\"`\", '`') // `\n", 1}, {Code, "", "b", 3}},
		"a // %%\n// %%d\n":                   {{Code, "", "a // %%\n// %%d\n", 1}},
		"// note\npackage main\n// %%\n":      {{Code, "", "// note\npackage main\n// %%\n", 1}},
	} {
		var got []piece
		for _, c := range Split("f", script) {
			got = append(got, piece{c.Kind, c.Title, c.Text, c.Line})
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %+v, want %+v", script, got, want)
		}
	}
}

var (
	whole = []string{
		"", "// note", "x := 1", "x", "func f() {}", "func() {}()", "func (t T) m() {}; t.m()", `import "os"`, "s := `a\nb`",
		"if x {\n} else {\n}", "package main\nfunc main() {}", "func f() {} /* a\nb */ f()", "func(x int) func() { return nil }(1)",
	}
	// More lines cannot mend these.
	wrong = []string{"x := )", "}", `"open`, "x := 1 2", "f(1 2,", "for i := 0; i < 3; i++", "if x {\n1 2\n", "func f(] {"}
	open  = []string{
		"f(", "f(1,", "f(1", "x := 1 +", "x :=", "Plot(c).", "func f() {", "func f(x int,", "if x {\n} else {", "s := `a", "/* a",
		"import (", "import (\n\"os\"", "type T struct {", "[]int{\n1,", "for {\nf()\n", "switch x {\ncase 1:", "outer:", "package main",
	}
)

func TestComplete(t *testing.T) {
	for _, text := range slices.Concat(whole, wrong, open) {
		for _, text := range []string{text, text + "\n"} {
			if got, want := Complete(text), !slices.Contains(open, strings.TrimSuffix(text, "\n")) && !slices.Contains(open, text); got != want {
				t.Errorf("Complete(%q) = %v", text, got)
			}
		}
	}
	for _, text := range slices.Concat(whole, wrong) {
		if _, err := NewFiles().Parse(Cell{Text: text}); (err == nil) != slices.Contains(whole, text) {
			t.Errorf("Parse(%q): error %v", text, err)
		}
	}
}

func TestReportPutsTheCaretUnderTheFault(t *testing.T) {
	c := Cell{File: "a.gw", Line: 7, Text: "x := 1\n\tλ := θ + 1\r\n"}
	err := &Error{Position: c.Position(strings.Index(c.Text, "θ")), Message: "undefined: θ", Hint: "define it"}
	if got, want := err.Report(), "a.gw:8:8: undefined: θ\n    λ := θ + 1\n         ^\nhint: define it"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// FuzzSplit checks that no text is lost or misplaced, and that no cell upsets the parser.
func FuzzSplit(f *testing.F) {
	for _, text := range slices.Concat(whole, wrong, open) {
		f.Add(text + "\n// %% title [markdown]\n// prose\n// %%\r\n" + text)
	}
	f.Fuzz(func(t *testing.T, script string) {
		cells := Split("f", script)
		script = strings.TrimPrefix(script, byteOrderMark)
		lines, next := strings.SplitAfter(script, "\n"), 0
		for i, c := range cells {
			start := c.Line - 1
			if c.Marker != "" {
				if start--; strings.TrimRight(lines[start], "\r\n") != c.Marker {
					t.Fatalf("cell %d is not below its marker", i)
				}
			}
			if start < next || start > next && (i > 0 || strings.TrimSpace(strings.Join(lines[:start], "")) != "") {
				t.Fatalf("text is lost or repeated before cell %d", i)
			}
			next = c.Line - 1 + strings.Count(c.Text, "\n")
			if rest := strings.Join(lines[c.Line-1:], ""); !strings.HasPrefix(rest, c.Text) || i == len(cells)-1 && rest != c.Text {
				t.Fatalf("cell %d does not hold the text at line %d", i, c.Line)
			}
			checkParse(t, c)
		}
		if len(cells) == 0 && strings.TrimSpace(script) != "" {
			t.Fatal("no cells")
		}
	})
}

func checkParse(t *testing.T, c Cell) {
	files := NewFiles()
	syntax, err := files.Parse(c)
	if complete := Complete(c.Text); err != nil {
		if last := c.Line + strings.Count(c.Text, "\n"); err.Line < c.Line || err.Line > last || !strings.Contains(c.Text, err.Source) || err.Report() == "" {
			t.Fatalf("the error %q is outside its cell", err)
		}
		return
	} else if !complete && !syntax.Program && !strings.Contains(c.Text, ":") {
		t.Fatalf("%q parses, but is not complete", c.Text)
	}
	for _, decl := range syntax.Decls {
		keyword := c.Text[files.Offset(decl.Pos()):]
		if !slices.ContainsFunc([]string{"func", "type", "const", "var"}, func(word string) bool { return strings.HasPrefix(keyword, word) }) {
			t.Fatalf("a declaration is placed at %q", keyword)
		}
	}
}

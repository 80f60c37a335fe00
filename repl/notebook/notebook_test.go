package notebook

import (
	"encoding/json"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"

	"groundwave/repl"
)

func expect(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from %.3000s", want, text)
		}
	}
}

func TestBadNotebooks(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "not valid JSON",
		"{\n\"cells\": [\n":           "x.ipynb:3: not a notebook",
		"[]":                          "unexpected array",
		"{}":                          `needs the fields`,
		`{"nbformat":3}`:              "format 3",
		`{"nbformat":4,"cells":[{}]}`: `cell 1 has the type ""`,
		`{"nbformat":4,"cells":[{"cell_type":"code","source":7}]}`:                  "unexpected number",
		`{"nbformat":4,"cells":[],"metadata":{"kernelspec":{"language":"python"}}}`: "python, not Go",
	} {
		if _, err := parse("x.ipynb", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: the error is %v, want %q", text, err, want)
		}
	}
	if _, err := FromScript("x.gw", "a\n// \xb5"); err == nil || !strings.Contains(err.Error(), "x.gw:2") {
		t.Errorf("the error is %v", err)
	}
}

func TestRunStopsAtTheFirstFailure(t *testing.T) {
	n := parsed(t, `{"nbformat": 4, "nbformat_minor": 2, "cells": [
		{"cell_type": "markdown", "source": "not code"},
		{"cell_type": "code", "source": ["x := 2\n", "x"]},
		{"cell_type": "code", "source": "fmt.Println(x * 21)"},
		{"cell_type": "code", "source": "\nmissing"},
		{"cell_type": "code", "source": "fmt.Println(0)"}]}`)
	var out strings.Builder
	session := repl.New(repl.Config{Stdout: &out})
	err := n.Run(t.Context(), session)
	if out.String() != "42\n" || err == nil {
		t.Fatalf("printed %q, with the error %v", out.String(), err)
	}
	expect(t, err.Error(), "test.ipynb", "3:2:1", "missing")
}

const sample = `// %% [markdown]
// # Ice & <i>sea</i>
// Both $a_1 * b_1$ and $c_2 * d$, but not \$5 or ` + "`$x$`" + `.
// $$
// q
// = -i\nu\Delta
// $$

// %%
import "os"
fmt.Println("<b>", Param("n", 1)) // a comment
os.Stdout.WriteString("more\n")
Markdown("$x^2$")
Plot(Link{Freq: MHz, Ground: Seawater}.Curve(LogSpace(Km, 10*Km, 5)))

// %%
Stack(Layer(SeaIce, 3), Seawater)
`

func TestExecute(t *testing.T) {
	executed := func() *Notebook {
		n := fromScript(t, sample)
		if err := n.Execute(t.Context(), map[string]string{"n": "5"}); err != nil {
			t.Fatal(err)
		}
		return n
	}
	text := written(t, executed().WriteJSON)
	if text != written(t, executed().WriteJSON) {
		t.Error("two runs give different files")
	}
	n := parsed(t, text)
	var types []string
	for _, c := range n.cells {
		for _, o := range c.Outputs {
			var output stored
			json.Unmarshal(o, &output)
			types = append(types, string(c.Count)+" "+output.OutputType)
		}
	}
	expect(t, strings.Join(types, ", "), "1 stream, 1 display_data, 1 execute_result, 2 execute_result")
	expect(t, text, `"text": "<b> 5\nmore\n"`, `"name": "groundwave"`)

	page := written(t, func(w io.Writer) error { return n.WriteHTML(w, func(message string) { t.Error(message) }) })
	expect(t, page, "<h1>Ice &amp; <i>sea</i></h1>", "<msub><mi>a</mi><mn>1</mn></msub>", `<math display="block"`,
		"not $5 or <code>$x$</code>", "&lt;b&gt; 5", `<span class="comment">// a comment</span>`,
		"<msup><mi>x</mi>", `src="data:image/png;base64,iVBOR`, "<table")
	if outside := regexp.MustCompile(`<script|<link|https?:|<em>`).FindString(page); outside != "" {
		t.Errorf("the page holds %s", outside)
	}
}

func TestImagesAreEmbeddedOrReported(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("my map.png", []byte("abc"), 0o666); err != nil {
		t.Fatal(err)
	}
	n := fromScript(t, `// %% [markdown] attachments={"a.png":{"image/png":"AAAA"}}
// ![](my%20map.png) ![](attachment:a.png) ![](gone.png) <img src="https://example.org/x.png"> $\unheard$
`)
	var warnings string
	page := written(t, func(w io.Writer) error { return n.WriteHTML(w, func(message string) { warnings += message }) })
	expect(t, page, "base64,YWJj", "base64,AAAA", `<code>$\unheard$</code>`)
	expect(t, warnings, "gone.png", "example.org", `\unheard is not supported`)
}

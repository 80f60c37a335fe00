package notebook

import (
	"flag"
	"io"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"groundwave/repl"
)

// fataler is a test, or one case of a property.
type fataler interface{ Fatal(...any) }

func written(t fataler, write func(io.Writer) error) string {
	var b strings.Builder
	if err := write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func fromScript(t fataler, script string) *Notebook {
	n, err := FromScript("test.gw", script)
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func parsed(t fataler, text string) *Notebook {
	n, err := parse("test.ipynb", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func TestScriptsComeBackByteForByte(t *testing.T) {
	for _, script := range []string{
		"",
		"x := 1\n",
		"// A comment.\nx := 1\n\n\n// %% Second\ny := `\n// %% not a marker\n`\n\n// %%\n\n// %% [raw]\n// as is\n",
		"// %% Start [markdown] tags=[\"a b\"]\n// # Title\n//\n//     indented $x$  \n\n// %% a=b, roughly\n%time x\n",
		"#!/usr/bin/env groundwave\nx := 1\n\n// %%% Sub\nx\n",
		"package main\n\n// %% inside a program\nfunc main() {}\n",
	} {
		n := parsed(t, written(t, fromScript(t, script).WriteJSON))
		want := strings.Replace(script, "%% a=b, roughly", `%% title="a=b, roughly"`, 1)
		want = strings.Replace(want, "%% inside", `\%% inside`, 1)
		if got := written(t, n.WriteScript); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

// The layout is that of Jupytext's "percent" format.
func TestCellsOfAScript(t *testing.T) {
	n := fromScript(t, "\uFEFF// %% [markdown]\r\n// # A\r\n//\r\n// b\r\n\r\n// %% Sum tags=[\"t\"]\r\n1 +\r\n\t2\r\n")
	want := `[{"cell_type":"markdown","id":"","metadata":{},"source":["# A\n","\n","b"]},` +
		`{"cell_type":"code","id":"","metadata":{"tags":["t"],"title":"Sum"},"source":["1 +\n","\t2"]}]`
	if got := string(encode(n.cells)); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAnyNotebookSurvivesBeingAScript(t *testing.T) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "3000")
	pieces := rapid.SliceOfN(rapid.SampledFrom([]string{
		"\n", "\n", " ", "\t", "x", "é", "//", "// ", "%%", "// %%", "\n// %% ", `\`, `\%%`, "`", `"`, "/*", "*/",
		"[markdown]", "[raw]", "package main", "a=1", "=", "%", "{", "#!",
	}), 0, 8)
	text := rapid.Map(pieces, func(p []string) string { return strings.Join(p, "") })
	rapid.Check(t, func(t *rapid.T) {
		n := &Notebook{metadata: object{}}
		if rapid.Bool().Draw(t, "unmarked") {
			n.metadata[unmarkedKey] = encode(true)
		}
		for range rapid.IntRange(1, 4).Draw(t, "cells") {
			c := entry{
				Type:   rapid.SampledFrom([]string{code, markdown, raw}).Draw(t, "type"),
				Source: multiline(text.Draw(t, "source")), Metadata: object{},
			}
			for _, key := range []string{titleKey, "tags", "odd key [raw]"} {
				if rapid.IntRange(0, 3).Draw(t, "has "+key) == 3 {
					c.Metadata[key] = encode(text.Draw(t, key))
				}
			}
			if c.Type == markdown && rapid.Bool().Draw(t, "attached") {
				c.Attachments = []byte(`{"a.png":{"image/png":"AAAA"}}`)
			}
			n.cells = append(n.cells, c)
		}
		script := written(t, n.WriteScript)
		got, want := string(encode(fromScript(t, script).cells)), string(encode(n.cells))
		if got = strings.NewReplacer(`\u006d`, "m", `\u0072`, "r").Replace(got); got != want {
			t.Fatalf("the script\n%s\ngives %s\nwant  %s", script, got, want)
		}
	})
}

func TestJupytextMarkers(t *testing.T) {
	for marker, want := range map[string]string{
		`// %%% Sub`:                `{"cell_depth":1,"title":"Sub"}`,
		`// %% {"tags":["a"]}`:      `{"tags":["a"]}`,
		`// %% tags=['a']`:          `{"tags":["a"]}`,
		`// %% tags="slow"`:         `{"tags":["slow"]}`,
		`// %% collapsed="yes"`:     `{"invalid_collapsed":"yes"}`,
		`// %% attachments={"a":1}`: `{"invalid_attachments":{"a":1}}`,
	} {
		n := parsed(t, written(t, fromScript(t, "x := 1\n\n"+marker+"\nx\n").WriteJSON))
		if got := string(encode(n.cells[len(n.cells)-1].Metadata)); len(n.cells) != 2 || got != want {
			t.Errorf("%s gives %d cells, the last with %s; want %s", marker, len(n.cells), got, want)
		}
	}
}

func TestALargeAttachmentSurvivesBeingAScript(t *testing.T) {
	attachments := `{"a.png":{"image/png":"` + strings.Repeat("AAAA", 1_100_000) + `"}}`
	n := &Notebook{cells: []entry{{Type: markdown, Source: "![](attachment:a.png)", Attachments: []byte(attachments)}}}
	script, err := repl.ReadScript("a.gw", strings.NewReader(written(t, n.WriteScript)))
	if err != nil {
		t.Fatal(err)
	}
	if back := fromScript(t, script.Source).cells[0].Attachments; string(back) != attachments {
		t.Errorf("%d bytes came back as %d", len(attachments), len(back))
	}
}

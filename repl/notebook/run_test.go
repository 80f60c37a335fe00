package notebook

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"groundwave/repl"
)

// The tags mean what they mean to nbclient: a skipped cell keeps its outputs, and an expected error is stored.
const tagged = `{"nbformat": 4, "nbformat_minor": 4, "cells": [
	{"cell_type": "code", "metadata": {"tags": ["skip-execution"]}, "source": "panic(1)", "execution_count": 7,
		"outputs": [{"output_type": "stream", "name": "stdout", "text": "kept"}]},
	{"cell_type": "code", "metadata": {"tags": ["raises-exception"]}, "source": "missing"},
	{"cell_type": "code", "metadata": {"tags": ["raises-exception"]}, "source": "fmt.Println(42)"}]}`

func TestRunHeedsTags(t *testing.T) {
	var stdout, stderr strings.Builder
	err := parsed(t, tagged).Run(t.Context(), repl.New(repl.Config{Stdout: &stdout, Stderr: &stderr}))
	if expect(t, stderr.String(), "undefined: missing"); err != nil || stdout.String() != "42\n" {
		t.Errorf("printed %q, with the error %v", &stdout, err)
	}
}

func TestExecuteHeedsTags(t *testing.T) {
	n := parsed(t, tagged)
	if err := n.Execute(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{`"kept"`, `"output_type":"error"`, `"42\n"`} {
		expect(t, string(encode(n.cells[i].Outputs)), want)
	}
}

func TestANotebookFindsFilesBesideIt(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"lib.gw":     "fmt.Println(42)",
		"main.ipynb": `{"nbformat": 4, "cells": [{"cell_type": "code", "source": "%run lib.gw"}]}`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	var out strings.Builder
	n, err := Load(filepath.Join(folder, "main.ipynb"))
	if err == nil {
		err = n.Run(t.Context(), repl.New(repl.Config{Stdout: &out}))
	}
	if err != nil || out.String() != "42\n" {
		t.Errorf("printed %q, with the error %v", &out, err)
	}
}

func TestExecuteDropsTheStateOfOldWidgets(t *testing.T) {
	n := parsed(t, `{"nbformat": 4, "metadata": {"widgets": {}, "title": "mine"}, "cells": []}`)
	if err := n.Execute(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	if text := written(t, n.WriteJSON); strings.Contains(text, "widgets") || !strings.Contains(text, "mine") {
		t.Errorf("the notebook is %s", text)
	}
}

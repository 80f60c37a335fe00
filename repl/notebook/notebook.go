// Package notebook reads, writes and runs Jupyter notebooks (nbformat 4), and converts them to and
// from scripts and to HTML. It needs no Jupyter.
package notebook

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"groundwave/repl"
	"groundwave/repl/internal/kernelspec"
)

// Notebook is a sequence of cells of code and prose, with any outputs of the code.
type Notebook struct {
	name     string // of its file, for messages
	cells    []entry
	metadata object
	origin   repl.Script // the file as it was read
	filmed   bool        // its outputs are those of ExecuteForPage
}

// object is JSON that is carried along without being understood.
type object map[string]json.RawMessage

// entry is one cell. The fields are in the order in which Jupyter writes them.
type entry struct {
	Attachments json.RawMessage   `json:"attachments,omitempty"`
	Type        string            `json:"cell_type"`
	Count       json.RawMessage   `json:"execution_count,omitempty"`
	ID          string            `json:"id"`
	Metadata    object            `json:"metadata"`
	Outputs     []json.RawMessage `json:"outputs,omitzero"`
	Source      multiline         `json:"source"`
}

// The types of cell.
const (
	code     = "code"
	markdown = "markdown"
	raw      = "raw"
)

// file is the top level of an .ipynb file.
type file struct {
	Cells    []entry `json:"cells"`
	Metadata object  `json:"metadata"`
	Major    int     `json:"nbformat"`
	Minor    int     `json:"nbformat_minor"`
}

// multiline is text that a notebook stores as one string or as a list of lines.
type multiline string

func (m *multiline) UnmarshalJSON(data []byte) error {
	var lines []string
	if json.Unmarshal(data, &lines) != nil {
		return json.Unmarshal(data, (*string)(m))
	}
	*m = multiline(strings.Join(lines, ""))
	return nil
}

func (m multiline) MarshalJSON() ([]byte, error) {
	lines := []string{}
	for line := range strings.Lines(string(m)) {
		lines = append(lines, line)
	}
	return encode(lines), nil
}

// encode is json.Marshal, with < and > left readable, for values that cannot fail.
func encode(v any) json.RawMessage {
	var b bytes.Buffer
	e := json.NewEncoder(&b)
	e.SetEscapeHTML(false)
	if err := e.Encode(v); err != nil {
		panic(err)
	}
	return bytes.TrimSpace(b.Bytes())
}

// maxFileBytes leaves room for some thousands of plots.
const maxFileBytes = 256 << 20

// IsNotebook reports whether path has the extension of a notebook.
func IsNotebook(path string) bool { return strings.EqualFold(filepath.Ext(path), ".ipynb") }

// Load reads a notebook, a script or a bundled script.
func Load(path string) (*Notebook, error) {
	if !IsNotebook(path) {
		script, err := repl.LoadScript(path)
		if err != nil {
			return nil, err
		}
		n, err := FromScript(script.Name, script.Source)
		if err == nil {
			n.origin = script
		}
		return n, err
	}
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return parse(path, data)
}

// readFile counts the bytes as they come, since a pipe or a device has no size.
func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the notebook: %w", err)
	}
	defer f.Close()
	tooLarge := fmt.Errorf("%s is too large: the limit for a notebook is %d MiB", path, maxFileBytes>>20)
	if info, err := f.Stat(); err == nil && info.Size() > maxFileBytes {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(f, maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read the notebook: %w", err)
	} else if len(data) > maxFileBytes {
		return nil, tooLarge
	}
	return data, nil
}

func parse(name string, data []byte) (*Notebook, error) {
	origin := repl.Script{Name: name, Path: name, Source: string(data)}
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	var f file
	err := json.Unmarshal(data, &f)
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	switch {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return nil, fmt.Errorf("%s:%d: not a notebook, as it is not valid JSON: %w", name, line, err)
	case errors.As(err, &mismatch):
		return nil, fmt.Errorf("%s: not a notebook: unexpected %s at %q", name, mismatch.Value, "."+mismatch.Field)
	case err == nil:
		err = f.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Notebook{name: name, cells: f.Cells, metadata: f.Metadata, origin: origin}, nil
}

func (f file) check() error {
	switch {
	case f.Major == 0 || f.Major == 4 && f.Cells == nil:
		return errors.New(`not a notebook: it needs the fields "nbformat" and "cells"`)
	case f.Major != 4:
		return fmt.Errorf("the notebook has format %d, and only 4 is read; Jupyter converts it on saving", f.Major)
	}
	var kernel, info struct{ Name, Language string }
	json.Unmarshal(f.Metadata["kernelspec"], &kernel) // either may be absent
	json.Unmarshal(f.Metadata["language_info"], &info)
	for _, language := range []string{kernel.Language, info.Name} {
		if language != "" && !strings.EqualFold(language, kernelspec.Language) && kernel.Name != kernelspec.Name {
			return fmt.Errorf("the notebook's language is %s, not Go", language)
		}
	}
	for i, c := range f.Cells {
		if c.Type != code && c.Type != markdown && c.Type != raw {
			return fmt.Errorf("cell %d has the type %q; it must be code, markdown or raw", i+1, c.Type)
		}
	}
	return nil
}

// WriteJSON writes the notebook as an .ipynb file for the groundwave kernel. The same notebook
// gives the same bytes.
func (n *Notebook) WriteJSON(w io.Writer) error {
	f := file{Cells: []entry{}, Metadata: object{}, Major: 4, Minor: 5}
	maps.Copy(f.Metadata, n.metadata)
	f.Metadata["language_info"] = encode(kernelspec.LanguageInfo())
	f.Metadata["kernelspec"] = encode(map[string]string{
		"name": kernelspec.Name, "display_name": kernelspec.DisplayName, "language": kernelspec.Language,
	})
	taken := map[string]bool{}
	for i, c := range n.cells {
		for k := i + 1; !isCellID(c.ID) || taken[c.ID]; k++ {
			c.ID = fmt.Sprint("cell-", k)
		}
		taken[c.ID] = true
		f.Cells = append(f.Cells, c.conforming())
	}
	e := json.NewEncoder(w)
	e.SetEscapeHTML(false)
	e.SetIndent("", " ")
	return e.Encode(f)
}

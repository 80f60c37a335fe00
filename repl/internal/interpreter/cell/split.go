// Package cell cuts scripts into cells, parses them, and places errors in them.
package cell

import (
	"go/token"
	"strings"
)

// Kind says what a cell holds.
type Kind int

const (
	Code     Kind = iota
	Markdown      // "// %% [markdown]"
	Raw           // "// %% [raw]"
)

// Cell is a piece of a script, or one entry at a prompt.
type Cell struct {
	Kind   Kind
	Marker string // the "// %%" line that opened the cell, without its newline; empty if none did
	Title  string // the rest of the marker, without the kind
	File   string // the name that errors give: a path, or a label such as "cell 3"
	Line   int    // the line of File on which Text starts; zero counts as one
	Text   string // as written, so prose still has its comment signs
}

const byteOrderMark = "\uFEFF"

// Split cuts a script at its "// %%" lines. A marker inside a raw string or a block comment is
// text, and a script that starts with a package clause is one cell. Blank text before the first
// marker makes no cell.
func Split(file, script string) []Cell {
	script = strings.TrimPrefix(script, byteOrderMark)
	if isProgram(script) {
		return []Cell{{File: file, Line: 1, Text: script}}
	}
	var cells []Cell
	current := Cell{File: file, Line: 1}
	start, offset, number := 0, 0, 0
	finish := func() {
		current.Text = script[start:offset]
		if current.Marker != "" || strings.TrimSpace(current.Text) != "" {
			cells = append(cells, current)
		}
	}
	closer := ""
	for line := range strings.Lines(script) {
		number++
		if next, ok := parseMarker(line); ok && closer == "" {
			finish()
			current, start = next, offset+len(line)
			current.File, current.Line = file, number+1
		} else if current.Kind == Code {
			closer = stillOpen(line, closer)
		}
		offset += len(line)
	}
	finish()
	return cells
}

func parseMarker(line string) (Cell, bool) {
	rest, isComment := strings.CutPrefix(strings.TrimSpace(line), "//")
	rest, isMarker := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "%%")
	if !isComment || !isMarker || rest != "" && !strings.ContainsAny(rest[:1], " \t[") {
		return Cell{}, false
	}
	c := Cell{Marker: strings.TrimRight(line, "\r\n"), Title: strings.TrimSpace(rest)}
	for _, tag := range []struct {
		text string
		kind Kind
	}{{"[markdown]", Markdown}, {"[md]", Markdown}, {"[raw]", Raw}} {
		if before, after, found := strings.Cut(rest, tag.text); found {
			c.Kind, c.Title = tag.kind, strings.TrimSpace(strings.TrimSpace(before)+after)
			break
		}
	}
	return c, true
}

// stillOpen returns what must close the raw string or block comment that runs on past line, given
// the same for the line before.
func stillOpen(line, closer string) string {
	for i := 0; i < len(line); i++ {
		rest := line[i:]
		switch {
		case closer != "":
			if strings.HasPrefix(rest, closer) {
				i += len(closer) - 1
				closer = ""
			} else if rest[0] == '\\' && (closer == `"` || closer == "'") {
				i++
			}
		case strings.HasPrefix(rest, "//"):
			return ""
		case strings.HasPrefix(rest, "/*"):
			closer = "*/"
			i++
		case strings.ContainsAny(rest[:1], "`\"'"):
			closer = rest[:1]
		}
	}
	if closer == `"` || closer == "'" {
		return ""
	}
	return closer
}

func isProgram(text string) bool {
	for t := range tokens(text, nil) {
		return t.kind == token.PACKAGE
	}
	return false
}

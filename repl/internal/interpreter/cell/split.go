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
	Depth  int    // of a sub-cell: how many more than two percent signs its marker has
	File   string // the name that errors give: a path, or a label such as "cell 3"
	Line   int    // the line of File on which Text starts; zero counts as one
	Text   string // as written, so prose still has its comment signs
}

const byteOrderMark = "\uFEFF"

// Split cuts a script at its "// %%" lines. A marker inside a raw string or a block comment is
// text, and a script that starts with a package clause is one cell. Blank text before the first
// marker makes no cell. Jupytext's sub-cells, "// %%% Title", start only outside brackets. A first
// line of "#!" becomes a comment.
func Split(file, script string) []Cell {
	script = WithNewlines(strings.TrimPrefix(script, byteOrderMark))
	if rest, found := strings.CutPrefix(script, "#!"); found {
		script = "//" + rest
	}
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
	var open unclosed
	for line := range strings.Lines(script) {
		number++
		if next, ok := parseMarker(line); ok && open.closer == "" && (next.Depth == 0 || open.brackets <= 0) {
			finish()
			current, start, open = next, offset+len(line), unclosed{}
			current.File, current.Line = file, number+1
		} else if current.Kind == Code {
			open.read(line)
			open.endLine()
		}
		offset += len(line)
	}
	finish()
	return cells
}

func parseMarker(line string) (Cell, bool) {
	rest, isComment := strings.CutPrefix(strings.TrimSpace(line), "//")
	rest, isMarker := strings.CutPrefix(strings.TrimLeft(rest, " \t"), "%%")
	depth := len(rest) - len(strings.TrimLeft(rest, "%"))
	rest = rest[depth:]
	isRule := depth > 0 && rest == ""
	if !isComment || !isMarker || isRule || rest != "" && !strings.ContainsAny(rest[:1], " \t[") {
		return Cell{}, false
	}
	c := Cell{Marker: strings.TrimRight(line, "\r\n"), Title: strings.TrimSpace(rest), Depth: depth}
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

// unclosed is what Go text has opened and not yet closed.
type unclosed struct {
	closer   string // of a literal or a block comment
	brackets int
}

// read takes in a line, or a part of one that does not start inside a line comment.
func (u *unclosed) read(line string) {
	for i := 0; i < len(line); i++ {
		rest := line[i:]
		switch {
		case u.closer != "":
			if strings.HasPrefix(rest, u.closer) {
				i += len(u.closer) - 1
				u.closer = ""
			} else if rest[0] == '\\' && u.inQuotes() {
				i++
			}
		case strings.HasPrefix(rest, "//"):
			return
		case strings.HasPrefix(rest, "/*"):
			u.closer = "*/"
			i++
		case rest[0] == '`' || rest[0] == '"' || rest[0] == '\'':
			u.closer = rest[:1]
		case rest[0] == '(' || rest[0] == '[' || rest[0] == '{':
			u.brackets++
		case rest[0] == ')' || rest[0] == ']' || rest[0] == '}':
			u.brackets--
		}
	}
}

func (u *unclosed) inQuotes() bool { return u.closer == `"` || u.closer == "'" }

// endLine closes the literals that cannot run on past a line.
func (u *unclosed) endLine() {
	if u.inQuotes() {
		u.closer = ""
	}
}

// WithNewlines ends with LF the lines that end in CR alone, which Go would take for one line, so that
// a comment would swallow the code after it. Where most lines end in LF, a CR inside a literal stays.
func WithNewlines(text string) string {
	lone := strings.Count(text, "\r") - strings.Count(text, "\r\n")
	if lone == 0 {
		return text
	}
	usual := lone >= strings.Count(text, "\n")
	changed := []byte(text)
	var open unclosed
	for start := 0; ; {
		length := strings.IndexAny(text[start:], "\r\n")
		if length < 0 {
			return string(changed)
		}
		open.read(text[start : start+length])
		end := start + length
		start = len(text) - len(strings.TrimLeft(text[end:], "\r"))
		if strings.HasPrefix(text[start:], "\n") {
			start++
			open.endLine()
		} else if usual || open.closer == "" {
			copy(changed[end:], strings.Repeat("\n", start-end))
			open.endLine()
		}
	}
}

func isProgram(text string) bool {
	for t := range tokens(text, nil) {
		return t.kind == token.PACKAGE
	}
	return false
}

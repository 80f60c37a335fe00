package cell

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Position is a place in the user's own text.
type Position struct {
	File   string
	Line   int    // from 1; zero if the place is unknown
	Column int    // from 1, in bytes, as the Go compiler counts
	Source string // the whole line
}

func (p Position) String() string { return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column) }

// Position returns the place of a byte offset in the cell's text.
func (c Cell) Position(offset int) Position {
	offset = max(0, min(offset, len(strings.TrimRight(c.Text, " \t\r\n"))))
	start := strings.LastIndexByte(c.Text[:offset], '\n') + 1
	source, _, _ := strings.Cut(c.Text[start:], "\n")
	return Position{
		File:   c.File,
		Line:   max(c.Line, 1) + strings.Count(c.Text[:start], "\n"),
		Column: offset - start + 1,
		Source: strings.TrimRight(source, "\r"),
	}
}

// excerpt returns the source line, cut short if it is long, over a caret at the column.
func (p Position) excerpt() string {
	const margin = 100 // characters kept on each side of the caret
	at := min(max(p.Column-1, 0), len(p.Source))
	before, after := strings.TrimLeft(p.Source[:at], " \t"), p.Source[at:]
	if r := []rune(before); len(r) > margin {
		before = "…" + string(r[len(r)-margin:])
	}
	if r := []rune(after); len(r) > margin {
		after = string(r[:margin]) + "…"
	}
	line := strings.ReplaceAll(before+after, "\t", " ")
	return "    " + line + "\n    " + strings.Repeat(" ", utf8.RuneCountInString(before)) + "^"
}

// Call is one step of the way to a run-time error.
type Call struct {
	Position        // of the call
	Function string // the function called
	Repeats  int    // how many more times the same call follows, in recursion
}

// ErrorKind tells apart the compile errors on which a caller may act.
type ErrorKind uint8

const (
	Other        ErrorKind = iota
	UnusedValue            // an expression stands alone, and is not the last statement
	Redeclared             // a name is declared twice
	BlankAsValue           // _ is read
	Undefined              // the name at the error's position means nothing
)

// Error is a fault in a cell, or a warning about one.
type Error struct {
	Position
	Kind    ErrorKind
	Message string
	Hint    string   // what the user probably meant; may be empty
	Trace   []Call   // the calls that led here, innermost first
	More    []*Error // further compile errors in the same cell
	Cause   error    // what the script panicked with or was stopped by, if that was an error
}

// Error returns the first line of the report.
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return e.Position.String() + ": " + e.Message
}

func (e *Error) Unwrap() error { return e.Cause }

// Report returns all that the user should see, in lines, with no newline at the end.
func (e *Error) Report() string {
	lines := []string{e.Error()}
	if e.Source != "" {
		lines = append(lines, e.excerpt())
	}
	if e.Hint != "" {
		lines = append(lines, "hint: "+e.Hint)
	}
	for _, call := range e.Trace {
		line := fmt.Sprintf("  in %s, called at %s", call.Function, call.Position)
		if call.Repeats > 0 {
			line += fmt.Sprintf(" (%d times)", call.Repeats+1)
		}
		lines = append(lines, line)
	}
	for _, more := range e.More {
		lines = append(lines, more.Report())
	}
	return strings.Join(lines, "\n")
}

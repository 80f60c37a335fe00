package repl

import (
	"errors"
	"regexp"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// promptName matches the start of a name that has a meaning only at the prompt: a numbered result, or exit.
var promptName = regexp.MustCompile(`^(_\d+|exit|quit)\b`)

var exitWord = regexp.MustCompile(`^\s*(exit|quit)(?:\(\))?\s*$`)

// errEndOfInput is how exit ends piped input.
var errEndOfInput = errors.New("end of input")

// pipedCell runs a cell of piped input, which may be a script or what a user would type. Go that is
// valid as a whole keeps that meaning, so its functions may come in any order. Go that makes sense
// only entry by entry is run so.
func (r run) pipedCell(c cell.Cell) error {
	r.numbered = true
	for _, s := range splitSteps(c) {
		failures := r.journal.failures
		err := r.pipedEntry(s.Cell)
		if s.magic == "" && refusedAsWhole(s.Cell, err) {
			r.journal.failures = failures
			for _, entry := range splitEntries(s.Cell) {
				if err = r.pipedEntry(entry); err != nil {
					break
				}
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r run) pipedEntry(c cell.Cell) error {
	if m := exitWord.FindStringSubmatch(c.Text); m != nil {
		if _, defined := r.engine.Load().Lookup(m[1]); !defined {
			return errEndOfInput
		}
	}
	values, err := r.cell(c)
	if err != nil {
		return err
	}
	r.keepResult(r.remember(c.Text), values.all)
	return r.show(values)
}

// refusedAsWhole reports whether c did not compile for a reason that may not hold line by line: a bare
// value, a second definition, _ for the value of the line before, or exit. None of it has then run.
func refusedAsWhole(c cell.Cell, err error) bool {
	fault, ok := errors.AsType[*cell.Error](err)
	if !ok || isProgram(c) {
		return false
	}
	switch fault.Kind {
	case cell.UnusedValue, cell.Redeclared, cell.BlankAsValue:
		return fault.File == c.File
	case cell.Undefined:
		return fault.File == c.File && promptName.MatchString(fault.Source[min(fault.Column-1, len(fault.Source)):])
	}
	return false
}

func isProgram(c cell.Cell) bool {
	syntax, _ := parse(c.Text)
	return syntax != nil && syntax.Program
}

// splitEntries cuts Go wherever the prompt would stop asking for more lines.
func splitEntries(c cell.Cell) (entries []cell.Cell) {
	start, end := 0, 0
	for line := range strings.Lines(c.Text) {
		end += len(line)
		text := c.Text[start:end]
		if end < len(c.Text) && !cell.Complete(text) {
			continue
		}
		if strings.TrimSpace(text) != "" {
			entries = append(entries, cell.Cell{File: c.File, Line: c.Line, Text: text})
		}
		start, c.Line = end, c.Line+strings.Count(text, "\n")
	}
	return entries
}

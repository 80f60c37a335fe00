package repl

import (
	"context"
	"regexp"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// step is a part of a cell: a stretch of Go, or one magic.
type step struct {
	cell.Cell
	magic    string // without its sign; empty for Go
	argument string // the rest of the magic's line
}

var (
	magicLine = regexp.MustCompile(`^\s*%%?([A-Za-z]\w*)(?:\s+(.*?))?\s*$`)
	helpLine  = regexp.MustCompile(`^\s*(?:\?+\s*(.*?)|([\w.[:^ascii:]]+)\?+)\s*$`)
)

// splitSteps cuts a cell at its magics. A line is a magic only where a statement could start, and
// no Go statement starts with % or ?, or ends with ?.
func splitSteps(c cell.Cell) []step {
	var steps []step
	current := step{Cell: c}
	start, offset, number := 0, 0, c.Line
	finish := func() {
		if current.Text = c.Text[start:offset]; strings.TrimSpace(current.Text) != "" {
			steps = append(steps, current)
		}
		current, start = step{Cell: cell.Cell{File: c.File, Line: number}}, offset
	}
	for line := range strings.Lines(c.Text) {
		if name, argument := parseMagic(line); name != "" && current.magic == "" && cell.Complete(c.Text[start:offset]) {
			finish()
			current.magic, current.argument = name, argument
		}
		offset += len(line)
		number++
		if current.Text = c.Text[start:offset]; current.magic != "" && !current.timesWholeCell() && current.isComplete() {
			finish()
		}
	}
	finish()
	return steps
}

func parseMagic(line string) (name, argument string) {
	if !strings.ContainsAny(line, "%?") {
		return "", ""
	}
	if m := magicLine.FindStringSubmatch(line); m != nil {
		return m[1], m[2]
	}
	if m := helpLine.FindStringSubmatch(line); m != nil {
		return "help", m[1] + m[2]
	}
	return "", ""
}

func (s step) timesWholeCell() bool { return s.magic == "time" && s.argument == "" }

// timed returns the code that follows %time, in its own columns.
func (s step) timed() cell.Cell {
	before, after, _ := strings.Cut(s.Text, "time")
	s.Text = strings.Repeat(" ", len(before)+len("time")) + after
	return s.Cell
}

func (s step) isComplete() bool {
	switch s.magic {
	case "":
		return cell.Complete(s.Text)
	case "time":
		inner := splitSteps(s.timed())
		return len(inner) > 0 && inner[len(inner)-1].isComplete()
	}
	return true
}

// run is one turn of a session.
type run struct {
	*Session
	ctx        context.Context
	warnings   *warningList
	numbered   bool // the cell may use _, and %save will write it
	showValues bool // of each step, as it ends
	depth      int  // of %run within %run
}

// cell runs the steps of a cell, and returns the values of the last.
func (r run) cell(c cell.Cell) (values lastValues, err error) {
	for _, s := range splitSteps(c) {
		if err := r.show(values); err != nil {
			return lastValues{}, err
		}
		if s.magic == "" {
			values, err = r.code(s.Cell)
		} else {
			values, err = r.magic(s)
		}
		if err != nil {
			return lastValues{}, err
		}
	}
	return values, nil
}

func (r run) code(c cell.Cell) (lastValues, error) {
	if r.numbered && r.depth == 0 {
		c.Text = r.expandLastResult(c.Text)
	}
	values, err := r.engine.Load().Run(r.ctx, c)
	if r.numbered {
		r.journal.note(c.Text, err)
	}
	return lastValues{values, c}, err
}

// show shows values that have no other way to reach the user, if the run asks for that.
func (r run) show(values lastValues) error {
	if !r.showValues {
		return nil
	}
	shown, err := r.display(values)
	if shown != nil {
		if r.numbered {
			r.journal.noteShown()
		}
		r.warnings.flush() // before the value that they qualify
		r.config.Show(*shown)
	}
	return err
}

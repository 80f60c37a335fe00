package repl

import (
	"errors"
	"fmt"
	"slices"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/marker"
)

// Script is cells separated by "// %%" lines.
type Script struct {
	Name       string // for error messages
	Source     string
	ShowValues bool   // show each cell's last value, as the prompt does
	Piped      bool   // the source may be what a user would type: it has _, %save and bare values
	Path       string // of its file, beside which its helpers and data are found; empty if it has none

	fileHash string
}

func (r run) script(script Script) error {
	defer r.Enter(script)()
	r.strayPanic.Store(false)
	for _, c := range codeCells(script) {
		r.showValues = script.ShowValues || slices.Contains(c.tags, marker.Show)
		err := r.scriptCell(c, script.Piped)
		if r.depth == 0 { // a helper is part of the cell that runs it
			r.warnings.flush()
		}
		switch {
		case err == errEndOfInput:
			return nil
		case slices.Contains(c.tags, marker.RaisesException) && IsCellError(err):
			r.Report(reportable(err))
		case err != nil:
			return err
		}
		if err := r.CheckGoroutines(); err != nil {
			return fmt.Errorf("%s: %w", script.Name, err)
		}
	}
	return nil
}

// IsCellError reports whether err is a cell's own failure, after which a run may go on if the cell has
// the tag raises-exception. An interrupt and a call of os.Exit are not.
func IsCellError(err error) bool {
	_, exited := errors.AsType[Exit](err)
	return err != nil && !exited && !errors.Is(err, ErrInterrupted)
}

// Report writes an error that does not end the run to the session's Stderr.
func (s *Session) Report(err error) { fmt.Fprintln(s.config.Stderr, err) }

// codeCell is a cell to be run, with the sub-cells that follow it.
type codeCell struct {
	cell.Cell
	tags     []string
	subCells bool
}

// codeCells returns the cells to run. A sub-cell is part of the code before it, so that their functions
// may come in any order, unless either has tags.
func codeCells(script Script) (cells []codeCell) {
	open := false // the last of cells takes sub-cells
	for _, c := range cell.Split(script.Name, script.Source) {
		_, options := marker.Read(c.Title)
		switch tags := marker.Tags(options); {
		case open && c.Depth > 0 && len(tags) == 0 && (c.Kind == cell.Code || len(scanWords(c.Text)) == 0):
			last := &cells[len(cells)-1]
			last.Text, last.subCells = last.Text+c.Marker+"\n"+c.Text, true
		case c.Kind != cell.Code || slices.Contains(tags, marker.SkipExecution):
			open = false
		default:
			cells, open = append(cells, codeCell{Cell: c, tags: tags}), len(tags) == 0
		}
	}
	return cells
}

func (r run) scriptCell(c codeCell, piped bool) error {
	switch {
	case piped:
		return r.pipedCell(c.Cell)
	case !c.subCells:
		return r.shownCell(c.Cell)
	}
	// Sub-cells that are wrong together, as when one ends in a bare value, are run one by one.
	for _, s := range splitSteps(c.Cell) {
		err := r.shownCell(s.Cell)
		if s.magic == "" && refusedAsWhole(s.Cell, err) {
			for _, sub := range cell.Split(s.File, s.Text) {
				sub.Line += s.Line - 1
				if err = r.shownCell(sub); err != nil {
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

func (r run) shownCell(c cell.Cell) error {
	values, err := r.cell(c)
	if err != nil {
		return err
	}
	return r.show(values)
}

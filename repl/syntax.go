package repl

import "groundwave/repl/internal/interpreter/cell"

// IsWellFormed reports whether the Go in a cell, between its magics, is free of syntax errors.
func (s *Session) IsWellFormed(code string) bool { return wellFormed(cell.Cell{Line: 1, Text: code}) }

func wellFormed(c cell.Cell) bool {
	for _, s := range splitSteps(c) {
		switch s.magic {
		case "":
			if _, err := cell.NewFiles().Parse(s.Cell); err != nil {
				return false
			}
		case "time":
			if !wellFormed(s.timed()) {
				return false
			}
		}
	}
	return true
}

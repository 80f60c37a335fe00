// Package engine holds the one type of the interpreter that package repl publishes. A type's identity includes
// its import path, so it cannot move to ../interpreter without a change to the released API.
package engine

import "fmt"

// Exit is the cause of the error from a cell that calls os.Exit or log.Fatal.
type Exit struct{ Status int }

func (e Exit) Error() string { return fmt.Sprintf("exit status %d", e.Status) }

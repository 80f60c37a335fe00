// Package stdlib is the vocabulary that scripts see: every exported name is in scope at the prompt.
// Quantities are plain float64 in SI units. Bad input stops the cell, so there are no errors to check.
package stdlib

import (
	"context"
	"fmt"

	"groundwave/solver"
	"groundwave/stdlib/host"
)

// refuse stops the cell with a message.
func refuse(format string, args ...any) {
	check(fmt.Errorf(format, args...))
}

// check stops the cell if err is set.
func check(err error) {
	if err != nil {
		panic(host.Fault{Err: err})
	}
}

// must returns v, or stops the cell if err is set.
func must[T any](v T, err error) T {
	check(err)
	return v
}

// heeded returns v after showing the warnings, or stops the cell if err is set.
func heeded[T any](v T, warnings []solver.Warning, err error) T {
	check(err)
	warn(warnings)
	return v
}

// warn passes the solver's warnings to the host, which shows a cell's worst case of each topic.
func warn(warnings []solver.Warning) {
	for _, w := range warnings {
		host.WarnWorst(w.Topic, w.Message, w.Severity)
	}
}

// warnOnce shows a message that is its own topic.
func warnOnce(message string) { host.Current().Warn(message, message) }

// cellContext lets the user interrupt the solver, and see its progress.
func cellContext() context.Context {
	h := host.Current()
	return solver.WithProgress(h.Context(), h.Progress)
}

// Package stdlib is the vocabulary that scripts see: every exported name is in scope at the prompt.
// Quantities are plain float64 in SI units. Bad input stops the cell, so there are no errors to check.
package stdlib

import (
	"fmt"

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

// Groundwave is a Go REPL, script runner and Jupyter kernel for ground-wave radio propagation.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
)

// Exit statuses.
const (
	statusFailed = 1
	statusUsage  = 2
)

func main() {
	os.Exit(report(dispatch(context.Background(), os.Args[1:])))
}

// report prints what went wrong, if anything did, and returns the exit status.
func report(err error) int {
	var usage usageError
	switch {
	case err == nil, errors.Is(err, flag.ErrHelp):
		return 0
	case errors.As(err, &usage):
		fmt.Fprintf(os.Stderr, "groundwave: %v\nRun \"groundwave --help\" for usage.\n", err)
		return statusUsage
	}
	fmt.Fprintln(os.Stderr, err)
	return statusFailed
}

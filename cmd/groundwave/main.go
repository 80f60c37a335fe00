// Groundwave is a Go REPL, script runner and Jupyter kernel for ground-wave radio propagation.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"syscall"

	"groundwave/repl"
	"groundwave/stdlib/host"
)

// Exit statuses.
const (
	statusFailed = 1
	statusUsage  = 2
	statusSignal = 128 // plus its number, as shells report it
)

func main() {
	tidyOnSignals()
	status := report(dispatch(context.Background(), os.Args[1:]))
	host.StopWriting() // a goroutine or an interrupted cell may still be saving
	os.Exit(status)
}

// report prints what went wrong, if anything did, and returns the exit status.
func report(err error) int {
	var usage usageError
	var param repl.ParamError
	var exit repl.Exit
	switch {
	case err == nil:
		return 0
	case errors.As(err, &exit):
		return exit.Status
	case errors.Is(err, errReaderGone):
		return statusSignal + int(syscall.SIGPIPE)
	case errors.Is(err, flag.ErrHelp):
		printUsage()
		return 0
	case errors.As(err, &usage):
		fmt.Fprintf(os.Stderr, "groundwave: %v\nRun \"groundwave --help\" for usage.\n", err)
		return statusUsage
	case errors.As(err, &param):
		fmt.Fprintln(os.Stderr, err)
		return statusUsage
	}
	fmt.Fprintln(os.Stderr, err)
	return statusFailed
}

// Package jupyter serves a session as a Jupyter kernel, and registers it with Jupyter.
//
// Three jobs are kept apart: internal/socket and internal/wire move and sign messages; dispatch.go
// answers requests in the order that the protocol asks for; execute.go runs cells. The controls of
// Interact are ipywidgets: see widgets.go.
package jupyter

import (
	"context"
	"log"
	"os"
	"os/signal"
	"syscall"
	"time"

	"groundwave/repl/jupyter/internal/process"
)

// kernel is the state shared by the handlers of requests.
type kernel struct {
	*channels
	version  string
	executor *executor
	family   *process.Family
	stop     context.CancelFunc
}

// shutdownGrace is how long a cell gets to notice that the kernel is shutting down.
const shutdownGrace = time.Second

// Serve runs a kernel at the addresses in a connection file until a client shuts it down, ctx ends,
// or the Jupyter that started it dies. It takes over the process's standard streams and SIGINT, and
// at its end stops the programs that cells have started. Messages that are dropped are logged to
// standard error.
func Serve(ctx context.Context, connectionFile, version string) error {
	ctx, stop := signal.NotifyContext(ctx, syscall.SIGTERM)
	defer stop()

	channels, err := openChannels(connectionFile, log.New(os.Stderr, "groundwave kernel: ", log.LstdFlags|log.Lmsgprefix))
	if err != nil {
		return err
	}
	defer channels.close()
	executor, err := newExecutor(ctx, channels)
	if err != nil {
		return err
	}
	defer executor.capture.Stop()
	family := process.Lead(executor.interrupt)
	defer family.End()

	k := &kernel{channels: channels, version: version, executor: executor, family: family, stop: stop}
	k.status(noParent, "starting")
	ended := make(chan struct{}, 2)
	for _, serve := range []func(context.Context){k.serveShell, k.serveControl} {
		go func() { serve(ctx); ended <- struct{}{} }()
	}
	select {
	case <-process.Orphaned(ctx):
		stop()
	case <-ctx.Done():
	}
	deadline := time.After(shutdownGrace)
	for range cap(ended) {
		select {
		case <-ended:
		case <-deadline:
			return nil
		}
	}
	return nil
}

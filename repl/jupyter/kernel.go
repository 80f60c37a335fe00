// Package jupyter serves a session as a Jupyter kernel, and registers it with Jupyter.
//
// Three jobs are kept apart: internal/socket and internal/wire move and sign messages; dispatch.go
// answers requests in the order that the protocol asks for; execute.go runs cells.
package jupyter

import (
	"context"
	"log"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// kernel is the state shared by the handlers of requests.
type kernel struct {
	*channels
	version  string
	executor *executor
	stop     context.CancelFunc
}

// shutdownGrace is how long a cell gets to notice that the kernel is shutting down.
const shutdownGrace = time.Second

// Serve runs a kernel at the addresses in a connection file until a client shuts it down, ctx ends,
// or the Jupyter that started it dies. It takes over the process's standard streams and SIGINT.
// Messages that are dropped are logged to standard error.
func Serve(ctx context.Context, connectionFile, version string) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	defer signal.Stop(interrupts)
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

	k := &kernel{channels: channels, version: version, executor: executor, stop: stop}
	k.status(noParent, "starting")
	ended := make(chan struct{}, 2)
	for _, serve := range []func(context.Context){k.serveShell, k.serveControl} {
		go func() { serve(ctx); ended <- struct{}{} }()
	}
	orphaned := watchParent(ctx)
	for ctx.Err() == nil {
		select {
		case <-interrupts:
			executor.interrupt()
		case <-orphaned:
			stop()
		case <-ctx.Done():
		}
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

// watchParent reports the death of the Jupyter that started this process, which sets JPY_PARENT_PID
// unless it means the kernel to outlive it. Windows keeps a dead parent's number, and so never reports.
func watchParent(ctx context.Context) <-chan struct{} {
	if os.Getenv("JPY_PARENT_PID") == "" {
		return nil
	}
	orphaned := make(chan struct{})
	go func(parent int) {
		defer close(orphaned)
		for ctx.Err() == nil && os.Getppid() == parent {
			time.Sleep(time.Second)
		}
	}(os.Getppid())
	return orphaned
}

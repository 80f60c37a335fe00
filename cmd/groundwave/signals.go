package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"groundwave/stdlib/host"
)

// interruptible makes Ctrl-C stop a script at its next statement; a second Ctrl-C ends the process at once.
func interruptible(ctx context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(ctx)
	stop := onSignal(os.Interrupt, func() {
		cancel()
		host.StopWriting()()
	})
	return ctx, func() { stop(); cancel() }
}

// onSignal calls handle for the first such signal, and leaves later ones to have their usual effect.
func onSignal(s os.Signal, handle func()) (stop func()) {
	received, release := signal.NotifyContext(context.Background(), s)
	forget := context.AfterFunc(received, func() {
		handle()
		release()
	})
	return func() { forget(); release() }
}

// signalGrace is how long a signal waits for a stream that may be blocked, and then to take effect.
const signalGrace = 250 * time.Millisecond

// tidyOnSignals lets a signal end the process only once the waiting warnings are shown and unfinished
// files are removed. The signal is then sent again, so a script or the kernel may still catch it.
func tidyOnSignals() {
	for _, ending := range []syscall.Signal{syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if signal.Ignored(ending) { // as under nohup
			continue
		}
		received := make(chan os.Signal, 1)
		signal.Notify(received, ending)
		go func() {
			<-received
			flushed := make(chan struct{})
			go func() { host.FlushWarnings(); close(flushed) }()
			select {
			case <-flushed:
			case <-time.After(signalGrace):
			}
			defer host.StopWriting()()
			signal.Stop(received)
			if self, err := os.FindProcess(os.Getpid()); err != nil || self.Signal(ending) != nil {
				os.Exit(statusSignal + int(ending)) // Windows cannot send it
			}
			time.Sleep(signalGrace)
		}()
	}
}

// errReaderGone ends a run whose output was piped to a program that has finished, such as head.
var errReaderGone = errors.New("broken pipe")

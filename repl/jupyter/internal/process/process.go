// Package process ties a kernel to the Jupyter that started it and to the programs that its cells start.
package process

import (
	"context"
	"os"
	"os/signal"
	"time"
)

// Family is this process and those that it starts.
type Family struct {
	group
	signals  chan os.Signal
	requests chan chan<- struct{} // each is closed when it has been carried out
	ended    chan struct{}
}

// Lead takes over SIGINT. Until End, that signal and [Family.Interrupt] call interrupt, and then
// interrupt the other processes.
func Lead(interrupt func()) *Family {
	f := &Family{newGroup(), make(chan os.Signal, 1), make(chan chan<- struct{}), make(chan struct{})}
	signal.Notify(f.signals, os.Interrupt)
	go func() {
		for {
			var done chan<- struct{} = make(chan struct{})
			select {
			case <-f.signals:
			case done = <-f.requests:
			case <-f.ended:
				return
			}
			interrupt()
			f.interruptOthers(f.signals)
			close(done)
		}
	}()
	return f
}

// Interrupt returns when every process has been told.
func (f *Family) Interrupt() {
	done := make(chan struct{})
	select {
	case f.requests <- done:
		<-done
	case <-f.ended:
	}
}

// End tells the other processes to end.
func (f *Family) End() {
	close(f.ended)
	f.endOthers()
	signal.Stop(f.signals)
}

// Orphaned is closed at the death of the Jupyter that started this process, which sets JPY_PARENT_PID
// unless it means the kernel to outlive it.
func Orphaned(ctx context.Context) <-chan struct{} {
	parent := os.Getenv("JPY_PARENT_PID")
	if parent == "" {
		return nil
	}
	orphaned, alive := make(chan struct{}), watch(parent)
	go func() {
		for ctx.Err() == nil {
			if !alive() {
				close(orphaned)
				return
			}
			time.Sleep(time.Second)
		}
	}()
	return orphaned
}

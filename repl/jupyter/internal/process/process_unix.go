//go:build unix

package process

import (
	"os"
	"os/signal"
	"strconv"
	"time"

	"golang.org/x/sys/unix"
)

// group is a process group. Only one that this process leads is signalled.
type group struct{ led bool }

func newGroup() group {
	// Under a wrapper the kernel must stay in the wrapper's group, to which Jupyter sends its signals.
	if jupyter := os.Getenv("JPY_PARENT_PID"); jupyter == "" || jupyter == strconv.Itoa(os.Getppid()) {
		unix.Setpgid(0, 0)
	}
	id, err := unix.Getpgid(0)
	return group{err == nil && id == os.Getpid()}
}

func (g group) interruptOthers(own <-chan os.Signal) { g.signal(unix.SIGINT, own) }

func (g group) endOthers() {
	own := make(chan os.Signal, 1)
	signal.Notify(own, unix.SIGTERM)
	defer signal.Stop(own)
	g.signal(unix.SIGTERM, own)
}

// signal takes this process's own copy of the signal, which would otherwise stop the next cell.
func (g group) signal(s unix.Signal, own <-chan os.Signal) {
	if g.led && unix.Kill(-os.Getpid(), s) == nil {
		select {
		case <-own:
		case <-time.After(5 * time.Second):
		}
	}
}

// watch goes by the parent's number, which changes when an orphan is adopted.
func watch(string) (alive func() bool) {
	parent := os.Getppid()
	return func() bool { return os.Getppid() == parent }
}

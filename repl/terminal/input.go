package terminal

import (
	"context"
	"strings"
	"sync"
	"sync/atomic"

	"groundwave/stdlib/host"
)

// cellInput is the standard input of cells. It takes whole lines from the terminal, so that what a cell
// leaves of one reaches neither the prompt nor the next cell.
type cellInput struct {
	nextLine func(cell context.Context) (string, error)
	line     atomic.Pointer[typedLine]
}

// typedLine is what has not yet been read of a line.
type typedLine struct {
	sync.Mutex
	strings.Reader
}

// startCell does not wait for a goroutine of an earlier cell that is still reading.
func (in *cellInput) startCell() { in.line.Store(new(typedLine)) }

func (in *cellInput) Read(p []byte) (int, error) {
	line := in.line.Load()
	line.Lock()
	defer line.Unlock()
	if line.Len() == 0 && len(p) > 0 {
		typed, err := in.nextLine(host.Current().Context())
		if err != nil {
			return 0, err
		}
		line.Reset(typed)
	}
	return line.Read(p)
}

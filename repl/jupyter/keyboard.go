package jupyter

import (
	"context"
	"encoding/json"
	"io"
	"strings"
	"sync"

	"groundwave/repl/jupyter/internal/wire"
)

// keyboard is the standard input of cells: it asks the client for each line. It is at its end for
// a client that cannot be asked, and once the cell has ended or been interrupted.
type keyboard struct {
	*executor
	replies chan string
}

// typedLine is what a cell has not yet read of the last line typed for it. No other cell gets it.
type typedLine struct {
	sync.Mutex
	strings.Reader
}

// endOfInput is the reply to Ctrl-D.
const endOfInput = "\x04"

func newKeyboard(ctx context.Context, e *executor) *keyboard {
	k := &keyboard{executor: e, replies: make(chan string, 1)}
	go k.listen(ctx, e.receive(ctx, "stdin", e.stdin))
	return k
}

func (k *keyboard) listen(ctx context.Context, messages <-chan wire.Message) {
	for {
		select {
		case <-ctx.Done():
			return
		case m := <-messages:
			var reply struct{ Value string }
			if m.Header.Type != "input_reply" || json.Unmarshal(m.Content, &reply) != nil {
				k.log.Print("dropped a message on stdin: it is not an input_reply")
				continue
			}
			select {
			case k.replies <- reply.Value:
			default:
			}
		}
	}
}

func (k *keyboard) Read(p []byte) (int, error) {
	x := k.current.Load()
	x.typed.Lock()
	defer x.typed.Unlock()
	if x.typed.Len() > 0 {
		return x.typed.Read(p)
	}
	if !x.AllowStdin {
		return 0, io.EOF
	}
	select {
	case <-x.over:
		return 0, io.EOF
	default:
	}
	select {
	case <-k.replies: // a late answer to a cell that was interrupted
	default:
	}
	k.capture.Flush()
	k.answer(k.stdin, x.message, "input_request", map[string]any{"prompt": "", "password": false})
	select {
	case line := <-k.replies:
		if line != endOfInput {
			x.typed.Reset(line + "\n")
		}
	case <-x.over:
	}
	return x.typed.Read(p)
}

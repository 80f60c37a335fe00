package jupyter

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"time"

	"groundwave/repl/internal/outputs"
	"groundwave/repl/jupyter/internal/socket"
	"groundwave/repl/jupyter/internal/wire"
)

// handler returns the content of the reply to a request, or nil if it takes none.
type handler func(wire.Message) (reply any, err error)

// decoding makes a handler of a function that takes the request's content.
func decoding[Request, Reply any](f func(Request) Reply) handler {
	return func(m wire.Message) (any, error) {
		var request Request
		if err := json.Unmarshal(m.Content, &request); err != nil {
			return nil, err
		}
		return f(request), nil
	}
}

// outcome begins every reply.
type outcome struct {
	Status string `json:"status"`
	*outputs.Failure
}

var succeeded = outcome{Status: "ok"}

func failed(err error) outcome { return outcome{"error", outputs.NewFailure(err)} }

// controlHandlers are those that do not touch the session, and so can run beside a cell.
func (k *kernel) controlHandlers() map[string]handler {
	return map[string]handler{
		"kernel_info_request": decoding(k.info),
		"interrupt_request":   decoding(k.interrupt),
		"shutdown_request":    k.shutdown,
	}
}

func (k *kernel) serveControl(ctx context.Context) {
	requests, handlers := k.receive(ctx, "control", k.control), k.controlHandlers()
	for {
		select {
		case m := <-requests:
			k.handle(k.control, m, handlers[m.Header.Type])
		case <-ctx.Done():
			return
		}
	}
}

// serveShell answers requests one at a time, in order. So a frame never runs beside a cell.
func (k *kernel) serveShell(ctx context.Context) {
	requests, handlers := k.receive(ctx, "shell", k.shell), k.controlHandlers()
	widgets := k.executor.widgets
	var taken []wire.Message // from requests, and not yet answered
	var behindFailure int    // how many of those were sent before a cell failed
	handlers["complete_request"] = decoding(k.complete)
	handlers["inspect_request"] = decoding(k.inspect)
	handlers["is_complete_request"] = decoding(k.isComplete)
	handlers["history_request"] = decoding(k.history)
	handlers["comm_info_request"] = decoding(widgets.info)
	handlers["comm_open"] = commHandler(widgets.opened)
	handlers["comm_close"] = commHandler(widgets.closed)
	handlers["comm_msg"] = commHandler(func(m wire.Message, c comm) {
		widgets.received(m, c)
		if len(taken) == 0 || taken[0].Header.Type != "comm_msg" {
			k.executor.redraw(ctx, m)
		}
	})
	handlers["execute_request"] = func(m wire.Message) (any, error) {
		return k.executor.execute(ctx, m, func() {
			taken = append(taken, waiting(requests)...)
			behindFailure = len(taken)
		})
	}
	for ctx.Err() == nil {
		if len(taken) == 0 {
			select {
			case m := <-requests:
				taken = gather(m, requests, widgets.nextFrame())
			case <-ctx.Done():
				return
			}
		}
		m, h := taken[0], handlers[taken[0].Header.Type]
		if behindFailure > 0 && m.Header.Type == "execute_request" {
			h = abort
		}
		taken, behindFailure = taken[1:], max(behindFailure-1, 0)
		k.handle(k.shell, m, h)
	}
}

// gather takes the widget messages that follow the first, so that one frame can answer them all, and
// stops after a message of another kind. JupyterLab waits for the answer to each move before it sends
// the next, so a lone move is held only until a frame is due. A client that does not wait is drawn for
// when it pauses, or has gone on for long.
func gather(first wire.Message, requests <-chan wire.Message, due time.Time) []wire.Message {
	const (
		moment, pause = 2 * time.Millisecond, 100 * time.Millisecond
		long, many    = 500 * time.Millisecond, 30
	)
	taken, start := []wire.Message{first}, time.Now()
	wait := max(time.Until(due), moment)
	for taken[len(taken)-1].Header.Type == "comm_msg" && (len(taken) < many || time.Since(start) < long) {
		select {
		case m := <-requests:
			taken, wait = append(taken, m), pause
		case <-time.After(wait):
			return taken
		}
	}
	return taken
}

// abort answers an execute request without running it. The cell has no number.
func abort(wire.Message) (any, error) { return outcome{Status: "aborted"}, nil }

// waiting takes the requests that a client sent before it could know of a failure. A cell can fail
// while those are still on their way, so it waits for a pause.
func waiting(requests <-chan wire.Message) (taken []wire.Message) {
	const pause, limit = 50 * time.Millisecond, 10_000
	for len(taken) < limit {
		select {
		case m := <-requests:
			taken = append(taken, m)
		case <-time.After(pause):
			return taken
		}
	}
	return taken
}

// handle replies to one request, between the statuses busy and idle.
func (k *kernel) handle(from *socket.Router, m wire.Message, h handler) {
	k.status(m, "busy")
	defer k.status(m, "idle")
	if h == nil {
		k.log.Printf("ignored a message of type %.40q", m.Header.Type)
		return
	}
	reply, err := contained(h, m)
	if err != nil {
		k.log.Printf("cannot answer %s: %v", m.Header.Type, err)
		reply = failed(err)
	}
	if action, isRequest := strings.CutSuffix(m.Header.Type, "_request"); isRequest {
		k.answer(from, m, action+"_reply", reply)
	}
}

// contained keeps a fault in one handler from costing the user the session.
func contained(h handler, m wire.Message) (reply any, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("internal error: %v", r)
		}
	}()
	return h(m)
}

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

// serveShell answers requests one at a time, in order.
func (k *kernel) serveShell(ctx context.Context) {
	requests, handlers := k.receive(ctx, "shell", k.shell), k.controlHandlers()
	var behindFailure []wire.Message
	handlers["complete_request"] = decoding(k.complete)
	handlers["inspect_request"] = decoding(k.inspect)
	handlers["is_complete_request"] = decoding(k.isComplete)
	handlers["history_request"] = decoding(k.history)
	handlers["comm_info_request"] = decoding(commInfo)
	handlers["comm_open"] = k.refuseComm
	handlers["execute_request"] = func(m wire.Message) (any, error) {
		return k.executor.execute(ctx, m, func() { behindFailure = waiting(requests) })
	}
	for ctx.Err() == nil {
		select {
		case m := <-requests:
			k.handle(k.shell, m, handlers[m.Header.Type])
		case <-ctx.Done():
		}
		for _, m := range behindFailure {
			if m.Header.Type == "execute_request" {
				k.handle(k.shell, m, k.executor.abort)
			} else {
				k.handle(k.shell, m, handlers[m.Header.Type])
			}
		}
		behindFailure = nil
	}
}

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

package jupyter

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"sync/atomic"

	"groundwave/repl"
	"groundwave/repl/internal/outputs"
	"groundwave/repl/jupyter/internal/wire"
)

// executor runs cells in the session and publishes what they put out.
type executor struct {
	*channels
	session *repl.Session
	capture *outputs.Capture
	results map[int]*string // the text of each numbered cell's value, for history

	// current is the cell that is running, or else the last that was not silent: what a goroutine
	// prints later belongs to it.
	current atomic.Pointer[execution]
}

// execution is one execute request.
type execution struct {
	executeRequest
	message wire.Message
	cancel  context.CancelFunc
	over    <-chan struct{} // closed when the cell ends or is interrupted
	bar     progressBar
}

type executeRequest struct {
	Code         string            `json:"code"`
	Silent       bool              `json:"silent"`
	StoreHistory bool              `json:"store_history"`
	StopOnError  bool              `json:"stop_on_error"`
	AllowStdin   bool              `json:"allow_stdin"`
	Expressions  map[string]string `json:"user_expressions"`
}

type executeReply struct {
	outcome
	Count       int                   `json:"execution_count"`
	Payload     []empty               `json:"payload"`
	Expressions map[string]expression `json:"user_expressions"`
}

// expression is the value of one of the user_expressions.
type expression struct {
	outcome
	*outputs.Bundle
}

func newExecutor(ctx context.Context, channels *channels) (e *executor, err error) {
	e = &executor{channels: channels, results: map[int]*string{}}
	e.current.Store(&execution{cancel: func() {}})
	if e.capture, err = outputs.Start(func(o outputs.Output) { e.emit(o.Type, o) }); err != nil {
		return nil, err
	}
	e.session = repl.New(repl.Config{
		Stdin:  newKeyboard(ctx, e),
		Stdout: e.capture.Stdout(), Stderr: e.capture.Stderr(),
		Show: e.capture.Show, Progress: e.progress,
	})
	return e, nil
}

// emit publishes a message on behalf of the current cell.
func (e *executor) emit(msgType string, content any) {
	if x := e.current.Load(); !x.Silent {
		e.publish(x.message, msgType, content)
	}
}

func (e *executor) interrupt() { e.current.Load().cancel() }

func (e *executor) count() int { return len(e.session.History()) }

// execute runs a cell. If that fails and the cells behind it must not run, it calls stopQueue
// before any client can learn of the failure.
func (e *executor) execute(serving context.Context, m wire.Message, stopQueue func()) (any, error) {
	x := &execution{message: m, executeRequest: executeRequest{StoreHistory: true, StopOnError: true}}
	if err := json.Unmarshal(m.Content, &x.executeRequest); err != nil {
		return nil, err
	}
	// The cell's context stays live afterwards, for goroutines that outlast it.
	ctx, cancel := context.WithCancel(context.WithoutCancel(serving))
	defer context.AfterFunc(serving, cancel)()
	running, end := context.WithCancel(ctx)
	defer end()
	x.cancel, x.over = cancel, running.Done()
	e.capture.Flush()
	if previous := e.current.Swap(x); x.Silent {
		defer e.current.Store(previous)
	}

	run, count := e.session.RunAside, e.count()
	numbered := x.StoreHistory && !x.Silent
	if numbered {
		run, count = e.session.Run, count+1
	}
	e.emit("execute_input", map[string]any{"code": x.Code, "execution_count": count})
	value, err := run(ctx, x.Code)
	err = e.capture.EndCell(count, value, err)
	if numbered && value != nil {
		e.results[count] = &value.Text
	}

	reply := e.reply(succeeded)
	if err != nil {
		if x.StopOnError && !x.Silent {
			stopQueue()
		}
		reply.outcome = failed(err)
		e.emit(outputs.ErrorType, reply.Failure)
		return reply, nil
	}
	for _, name := range slices.Sorted(maps.Keys(x.Expressions)) {
		reply.Expressions[name] = e.evaluate(ctx, x.Expressions[name])
	}
	return reply, nil
}

func (e *executor) reply(o outcome) executeReply {
	return executeReply{o, e.count(), []empty{}, map[string]expression{}}
}

// abort answers an execute request without running it.
func (e *executor) abort(wire.Message) (any, error) {
	return e.reply(outcome{Status: "aborted"}), nil
}

func (e *executor) evaluate(ctx context.Context, code string) expression {
	value, err := e.session.RunAside(ctx, code)
	if err = e.capture.EndCell(0, nil, err); err != nil {
		return expression{outcome: failed(err)}
	}
	if value == nil {
		return expression{succeeded, outputs.Nothing()}
	}
	bundle, err := outputs.NewBundle(*value)
	if err != nil {
		return expression{outcome: failed(err)}
	}
	return expression{succeeded, bundle}
}

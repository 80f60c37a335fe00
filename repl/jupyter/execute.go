package jupyter

import (
	"context"
	"encoding/json"
	"maps"
	"slices"
	"sync/atomic"

	"groundwave/repl"
	"groundwave/repl/internal/interact"
	"groundwave/repl/internal/outputs"
	"groundwave/repl/jupyter/internal/wire"
)

// executor runs cells in the session and publishes what they put out.
type executor struct {
	*channels
	session *repl.Session
	capture *outputs.Capture
	widgets *widgets
	results map[int]*string // the text of each numbered cell's value, for history

	// current is the cell that is running, or else the last that was not silent: what a goroutine
	// prints later belongs to it.
	current atomic.Pointer[execution]
}

// execution is one execute request, or the drawing of frames.
type execution struct {
	executeRequest
	message wire.Message
	cancel  context.CancelFunc
	over    <-chan struct{} // closed when the cell ends or is interrupted
	bar     progressBar
	typed   typedLine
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
	e = &executor{channels: channels, widgets: &widgets{channels: channels}, results: map[int]*string{}}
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
	ctx, end := e.begin(serving, x)
	defer end()
	defer e.widgets.releaseForgotten(m)
	if !x.Silent {
		cell := e.widgets.releaseReplaced(m, x.Code)
		ctx = interact.WithStage(ctx, func(_ context.Context, p *interact.Panel, first interact.Frame) error {
			if len(p.Settings()) == 0 {
				e.capture.Replay(first)
				return nil
			}
			e.capture.Flush()
			e.widgets.present(m, cell, p, first)
			return nil
		})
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

	reply := executeReply{succeeded, e.count(), []empty{}, map[string]expression{}}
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

// begin makes x the execution that an interrupt stops. Its context stays live after end, for
// goroutines that outlast it.
func (e *executor) begin(serving context.Context, x *execution) (ctx context.Context, end func()) {
	ctx, cancel := context.WithCancel(context.WithoutCancel(serving))
	detach := context.AfterFunc(serving, cancel)
	running, finish := context.WithCancel(ctx)
	x.cancel, x.over = cancel, running.Done()
	e.capture.Flush()
	previous := e.current.Swap(x)
	return ctx, func() {
		if x.Silent {
			e.current.Store(previous)
		}
		finish()
		detach()
	}
}

// redraw runs a frame of each panel whose controls have moved. Nothing reaches a cell's output.
func (e *executor) redraw(serving context.Context, m wire.Message) {
	for _, b := range e.widgets.takeMoved() {
		ctx, end := e.begin(serving, &execution{executeRequest: executeRequest{Silent: true}})
		markup := nextFrameHTML(ctx, b.panel)
		end()
		e.widgets.show(m, b, markup)
	}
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

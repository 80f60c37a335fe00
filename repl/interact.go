package repl

import (
	"context"
	"errors"
	"fmt"
	"io"

	"groundwave/repl/internal/interact"
	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
	"groundwave/stdlib/host"
)

// frame is a run of Interact's function that is under way.
type frame struct {
	*interact.Recording
	staged bool // what it puts out goes to the recording
}

// Interact gives the function to the cell's stage. With none it runs once, as any other code.
func (a *attachment) Interact(f func()) {
	stage := interact.StageOf(a.ctx)
	if stage == nil {
		a.inFrame(&frame{Recording: new(interact.Recording)}, f)
		return
	}
	panel := &interact.Panel{Function: frameFunction{f, a.session, a.session.engine.Load()}}
	first := panel.Run()
	err := first.Err
	// An error that comes before any control cannot be mended by moving one.
	if err == nil || len(panel.Settings()) > 0 && IsCellError(err) && a.ctx.Err() == nil {
		err = stage(a.ctx, panel, first)
	}
	if placed, ok := errors.AsType[*cell.Error](err); ok {
		panic(placed)
	} else if err != nil {
		panic(host.Fault{Err: err})
	}
}

// Control gives the value of a control in the running frame.
func (a *attachment) Control(c host.Control) float64 {
	f := a.frame.Load()
	if f == nil {
		panic(host.Fault{Err: fmt.Errorf("the control %q must be inside the function given to Interact", c.Label)})
	}
	value, err := f.Control(c)
	if err != nil {
		panic(host.Fault{Err: err})
	}
	return value
}

func (a *attachment) inFrame(f *frame, work func()) {
	if a.frame.Load() != nil {
		panic(host.Fault{Err: errors.New("one Interact cannot run inside another; put all the controls in one function")})
	}
	if f.staged { // each warning goes where it arose
		a.warnings.flush()
	}
	a.frame.Store(f)
	defer a.frame.Store(nil)
	if f.staged {
		defer a.warnings.flush()
	}
	work()
}

// frameFunction is an [interact.Function].
type frameFunction struct {
	run     func()
	session *Session
	engine  *engine.Engine
}

func (f frameFunction) Record(r *interact.Recording) (err error) {
	a, ok := host.Current().(*attachment)
	if !ok { // the cell was interrupted, and has ended without this goroutine
		return ErrInterrupted
	}
	a.inFrame(&frame{r, true}, func() { err = reportable(f.engine.Try(f.run)) })
	return err
}

func (f frameFunction) AsCell(ctx context.Context, work func()) error {
	return f.session.attached(ctx, func(r run) error { return f.engine.Guard(r.ctx, work) })
}

func (f frameFunction) Forgotten() bool { return f.session.engine.Load() != f.engine }

// stagedFrame returns the recording that takes the place of the front end, or nil.
func stagedFrame() *interact.Recording {
	if a, ok := host.Current().(*attachment); ok {
		if f := a.frame.Load(); f != nil && f.staged {
			return f.Recording
		}
	}
	return nil
}

// divertedToFrames sends output to the staged frame while there is one.
func (c Config) divertedToFrames() Config {
	show := c.Show
	c.Show = func(d host.Display) {
		if r := stagedFrame(); r != nil {
			r.Show(d)
		} else {
			show(d)
		}
	}
	c.Stdout, c.Stderr = frameWriter{interact.Stdout, c.Stdout}, frameWriter{interact.Stderr, c.Stderr}
	return c
}

type frameWriter struct {
	source    interact.Source
	otherwise io.Writer
}

func (w frameWriter) Write(text []byte) (int, error) {
	if r := stagedFrame(); r != nil {
		r.Print(w.source, text)
		return len(text), nil
	}
	return w.otherwise.Write(text)
}

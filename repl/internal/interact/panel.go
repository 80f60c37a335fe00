// Package interact is what the session and the front ends share of Interact. A panel is one call of
// it: a function and its controls. A frame is one run of that function. A stage is a front end that
// lets the user move the controls.
package interact

import (
	"context"
	"maps"
	"slices"
	"sync"
)

// Stage takes a panel whose first frame has run. It is called on the cell's goroutine, with the
// cell's context, and the cell goes on when it returns, unless with an error.
type Stage func(ctx context.Context, p *Panel, first Frame) error

type stageKey struct{}

// WithStage returns a context for cells whose panels go to stage. Other cells run each panel once.
func WithStage(ctx context.Context, stage Stage) context.Context {
	return context.WithValue(ctx, stageKey{}, stage)
}

// StageOf returns the stage of a cell, or nil.
func StageOf(ctx context.Context) Stage {
	stage, _ := ctx.Value(stageKey{}).(Stage)
	return stage
}

// Function is a panel's function, in the session that made it.
type Function interface {
	// Record runs the function, and returns its error.
	Record(*Recording) error
	// AsCell runs work between cells, as a cell is run. Once the panel's own cell has ended, frames
	// must be run and their pictures drawn inside it.
	AsCell(ctx context.Context, work func()) error
	// Forgotten reports whether the session has been reset, after which the function cannot run.
	Forgotten() bool
}

// Panel remembers the controls from one frame to the next. It is safe for concurrent use.
type Panel struct {
	Function

	mu       sync.Mutex
	settings []Setting // of the last frame
	moved    map[string]Setting
}

// Settings returns the controls in the order in which the function asks for them.
func (p *Panel) Settings() []Setting {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.Clone(p.settings)
}

// Move sets a control as near to value as it can go, and reports whether that changes it.
func (p *Panel) Move(label string, value float64) (moved Setting, changed bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	i := find(p.settings, label)
	if i < 0 {
		return Setting{}, false
	}
	s := &p.settings[i]
	if value = s.nearest(value); value == s.Value {
		return Setting{}, false
	}
	if p.moved == nil {
		p.moved = map[string]Setting{}
	}
	s.Value = value
	p.moved[label] = *s
	return *s, true
}

// Run runs a frame with the controls as they stand.
func (p *Panel) Run() Frame {
	p.mu.Lock()
	r := &Recording{moved: maps.Clone(p.moved)}
	p.mu.Unlock()
	err := p.Record(r)
	asked, frame := r.end(err)

	p.mu.Lock()
	defer p.mu.Unlock()
	if err != nil { // the controls that it did not reach must stay, as one may be the way out
		for _, s := range p.settings {
			if find(asked, s.Label) < 0 {
				asked = append(asked, s)
			}
		}
	}
	p.settings = asked
	return frame
}

func find(settings []Setting, label string) int {
	return slices.IndexFunc(settings, func(s Setting) bool { return s.Label == label })
}

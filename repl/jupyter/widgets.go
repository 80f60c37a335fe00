package jupyter

import (
	"encoding/json"
	"slices"
	"strings"
	"sync"
	"time"

	"groundwave/repl/internal/interact"
	"groundwave/repl/internal/outputs"
	"groundwave/repl/jupyter/internal/wire"
)

const (
	maxBoards     = 32                    // past which the one left longest untouched is released
	frameInterval = 33 * time.Millisecond // the least time between the starts of two frames
)

// widgets are those of all the panels that are live.
type widgets struct {
	*channels

	mu        sync.Mutex
	boards    []*board // the latest used last
	lastFrame time.Time
}

// board is the widgets of one panel: a box with its controls above its frame.
type board struct {
	panel *interact.Panel
	cell  string
	moved bool // since its last frame

	box, frame, layout, style *widget
	controls                  []control
}

type control struct {
	*widget
	interact.Setting // at the last frame
}

func (b *board) all() []*widget {
	all := []*widget{b.box, b.frame}
	for _, c := range b.controls {
		all = append(all, c.widget)
	}
	return append(all, b.layout, b.style)
}

// present puts a new panel into the output of the cell that is running.
func (ws *widgets) present(m wire.Message, cell string, p *interact.Panel, first interact.Frame) {
	markup, stills := frameHTML(first), outputs.OfFrame(first, outputs.NewBundle)
	ws.mu.Lock()
	defer ws.mu.Unlock()
	if len(ws.boards) == maxBoards {
		oldest := ws.boards[0]
		ws.release(m, func(b *board) bool { return b == oldest })
	}
	b, settings := &board{panel: p, cell: cell}, p.Settings()
	b.layout = ws.openWidget(m, layoutModel, state{"width": "600px", "max_width": "99%"})
	b.style = ws.openWidget(m, styleModel, labelStyle(settings))
	b.frame = ws.openWidget(m, frameModel, state{"value": liveHTML(b.layout.id, markup)})
	b.box = ws.openWidget(m, boxModel, ws.arrange(m, b))
	ws.boards = append(ws.boards, b)

	var caption []string
	for _, s := range settings {
		caption = append(caption, s.String())
	}
	ws.publish(m, outputs.DisplayType, state{"metadata": empty{}, "data": state{
		outputs.Plain:  strings.Join(caption, "\n"),
		outputs.Widget: state{"model_id": b.box.id, "version_major": 2, "version_minor": 0},
	}})
	for _, o := range stills {
		ws.publish(m, outputs.DisplayType, still(b.layout.id, strings.Join(caption, "; "), o))
		caption = nil
	}
}

// arrange gives each of the panel's controls a widget, and returns the state of the box.
func (ws *widgets) arrange(m wire.Message, b *board) state {
	var controls []control
	var children []string
	for _, s := range b.panel.Settings() {
		c, values := control{Setting: s}, controlState(s)
		if i := slices.IndexFunc(b.controls, func(c control) bool { return c.Label == s.Label && c.model == controlModels[s.Kind] }); i >= 0 {
			c.widget = b.controls[i].widget
			ws.updateWidget(m, c.widget, values)
		} else {
			values["layout"], values["style"] = b.layout.reference(), b.style.reference()
			c.widget = ws.openWidget(m, controlModels[s.Kind], values)
		}
		controls, children = append(controls, c), append(children, c.reference())
	}
	b.controls = controls
	return state{"children": append(children, b.frame.reference())}
}

// show replaces a panel's frame, and the controls if the function has asked for others.
func (ws *widgets) show(m wire.Message, b *board, markup string) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	before := b.controls
	ws.updateWidget(m, b.box, ws.arrange(m, b))
	ws.updateWidget(m, b.style, labelStyle(b.panel.Settings()))
	ws.updateWidget(m, b.frame, state{"value": liveHTML(b.layout.id, markup)})
	for _, c := range before {
		if !slices.Contains(b.all(), c.widget) {
			ws.closeComm(m, c.id)
		}
	}
}

// takeMoved returns the panels that need a frame.
func (ws *widgets) takeMoved() (moved []*board) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for _, b := range ws.boards {
		if b.moved {
			moved, b.moved, ws.lastFrame = append(moved, b), false, time.Now()
		}
	}
	return moved
}

// nextFrame is the earliest time at which a frame is worth drawing.
func (ws *widgets) nextFrame() time.Time {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	return ws.lastFrame.Add(frameInterval)
}

func (ws *widgets) release(m wire.Message, chosen func(*board) bool) {
	ws.boards = slices.DeleteFunc(ws.boards, func(b *board) bool {
		if !chosen(b) {
			return false
		}
		for _, w := range b.all() {
			ws.closeComm(m, w.id)
		}
		return true
	})
}

// releaseReplaced releases the panels of the cell that an execute request runs again, and of cells that
// have been deleted. It returns the name of the cell, which is its code if the client gives no other.
func (ws *widgets) releaseReplaced(m wire.Message, code string) (cell string) {
	metadata := struct {
		Cell    string   `json:"cellId"`
		Deleted []string `json:"deletedCells"`
	}{Cell: code}
	json.Unmarshal(m.Metadata, &metadata) // neither is part of the protocol
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.release(m, func(b *board) bool { return b.cell == metadata.Cell || slices.Contains(metadata.Deleted, b.cell) })
	return metadata.Cell
}

// releaseForgotten releases the panels from before a %reset.
func (ws *widgets) releaseForgotten(m wire.Message) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.release(m, func(b *board) bool { return b.panel.Forgotten() })
}

package jupyter

import (
	"maps"
	"slices"

	"groundwave/repl/jupyter/internal/wire"
)

// each yields every live widget with its board. The caller holds the lock.
func (ws *widgets) each(yield func(*board, *widget) bool) {
	for _, b := range ws.boards {
		for _, w := range b.all() {
			if !yield(b, w) {
				return
			}
		}
	}
}

func (ws *widgets) find(id string) (*board, *widget) {
	for b, w := range ws.each {
		if w.id == id {
			return b, w
		}
	}
	return nil, nil
}

// commTarget is both the question of a comm_info_request and its answer for one comm.
type commTarget struct {
	Name string `json:"target_name"`
}

type commInfoReply struct {
	outcome
	Comms map[string]commTarget `json:"comms"`
}

func (ws *widgets) info(wanted commTarget) commInfoReply {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	reply := commInfoReply{succeeded, map[string]commTarget{}}
	if wanted.Name == "" || wanted.Name == widgetTarget {
		for _, w := range ws.each {
			reply.Comms[w.id] = commTarget{widgetTarget}
		}
	}
	return reply
}

// opened closes at once a comm whose target is unknown, as the protocol asks.
func (ws *widgets) opened(m wire.Message, c comm) {
	if c.Target != controlTarget {
		ws.closeComm(m, c.ID)
	}
}

// closed releases the whole of a panel when the client closes a part of it.
func (ws *widgets) closed(m wire.Message, c comm) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	owner, _ := ws.find(c.ID)
	ws.release(m, func(b *board) bool { return b == owner })
}

// received takes a comm_msg. One for a widget that has been released is ignored.
func (ws *widgets) received(m wire.Message, c comm) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	switch b, w := ws.find(c.ID); {
	case c.Data.Method == "request_states":
		states := map[string]savedState{}
		for _, w := range ws.each {
			states[w.id] = w.saved()
		}
		ws.sendComm(m, c.ID, commData{Method: "update_states", States: states})
	case w == nil:
	case c.Data.Method == "request_state":
		ws.sendComm(m, w.id, commData{Method: "update", State: w.whole()})
	case c.Data.Method == "update":
		ws.move(m, b, w, c.Data.State)
	}
}

func (ws *widgets) move(m wire.Message, b *board, w *widget, update state) {
	i := slices.IndexFunc(b.controls, func(c control) bool { return c.widget == w })
	value, moved := movedTo(update)
	if i < 0 || !moved {
		return
	}
	ws.sendComm(m, w.id, commData{Method: "echo_update", State: update}) // for other pages on this kernel
	if s, changed := b.panel.Move(b.controls[i].Label, asRead(b.controls[i].Setting, value)); changed {
		maps.Copy(w.values, controlState(s)) // it is not sent back, which would pull the slider from the user's hand
		b.moved = true
		ws.boards = append(slices.DeleteFunc(ws.boards, func(other *board) bool { return other == b }), b)
	}
}

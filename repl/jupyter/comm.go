package jupyter

import (
	"crypto/rand"
	"encoding/json"
	"maps"
	"reflect"

	"groundwave/repl/jupyter/internal/wire"
)

// A widget is a set of named values that the kernel and the browser keep alike over a comm, by
// version 2.1 of ipywidgets' protocol. A reloaded page asks for all of them over a control comm.
const (
	widgetTarget  = "jupyter.widget"
	controlTarget = "jupyter.widget.control"
)

// comm is the content of comm_open, comm_msg and comm_close.
type comm struct {
	ID     string   `json:"comm_id"`
	Target string   `json:"target_name,omitempty"`
	Data   commData `json:"data"`
}

type commData struct {
	Method      string                `json:"method,omitempty"`
	State       state                 `json:"state,omitzero"`
	States      map[string]savedState `json:"states,omitzero"`
	BufferPaths []empty               `json:"buffer_paths,omitzero"`
}

// state holds JSON values.
type state map[string]any

type savedState struct {
	Name    string `json:"model_name"`
	Module  string `json:"model_module"`
	Version string `json:"model_module_version"`
	State   state  `json:"state"`
}

// opening is the comm_open of a widget.
type opening struct{ comm }

func (opening) MessageMetadata() json.RawMessage { return []byte(`{"version":"2.1.0"}`) }

// commHandler makes a handler of a function that takes a comm's message. The data of a comm that is
// not ours may have any shape.
func commHandler(f func(wire.Message, comm)) handler {
	return func(m wire.Message) (any, error) {
		var c comm
		if err := json.Unmarshal(m.Content, &c); err != nil && c.ID == "" {
			return nil, err
		}
		f(m, c)
		return nil, nil
	}
}

// widget is the kernel's side of one widget.
type widget struct {
	id string
	model
	values state
}

// anyVersion suits both ipywidgets 7 and 8. Nothing tells a kernel which it faces.
const anyVersion = "*"

func (w *widget) reference() string { return "IPY_MODEL_" + w.id }

func (w *widget) whole() state {
	s := state{
		"_model_module": w.module, "_model_name": w.name + "Model", "_model_module_version": anyVersion,
		"_view_module": w.viewModule, "_view_name": w.view + "View", "_view_module_version": anyVersion,
	}
	maps.Copy(s, w.values)
	return s
}

func (w *widget) saved() savedState {
	return savedState{w.name + "Model", w.module, anyVersion, w.whole()}
}

func (c *channels) openWidget(parent wire.Message, m model, values state) *widget {
	w := &widget{rand.Text(), m, values}
	c.publish(parent, "comm_open", opening{comm{w.id, widgetTarget, commData{State: w.whole(), BufferPaths: []empty{}}}})
	return w
}

// updateWidget sends the values that differ from the widget's.
func (c *channels) updateWidget(parent wire.Message, w *widget, values state) {
	maps.DeleteFunc(values, func(name string, v any) bool { return reflect.DeepEqual(v, w.values[name]) })
	if maps.Copy(w.values, values); len(values) > 0 {
		c.sendComm(parent, w.id, commData{Method: "update", State: values})
	}
}

func (c *channels) sendComm(parent wire.Message, id string, data commData) {
	data.BufferPaths = []empty{}
	c.publish(parent, "comm_msg", comm{ID: id, Data: data})
}

func (c *channels) closeComm(parent wire.Message, id string) {
	c.publish(parent, "comm_close", comm{ID: id})
}

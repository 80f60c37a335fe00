package repl

import (
	"reflect"
	"strings"

	"groundwave/repl/internal/brief"
	"groundwave/repl/internal/engine"
	"groundwave/stdlib/host"
)

// display turns a cell's last values into what the user sees, or nil if there are none. A value may
// compute as it shows itself, or call a String method of the script's, so this can fail as a cell can.
func (r run) display(values []engine.Value) (*host.Display, error) {
	if len(values) == 0 {
		return nil, nil
	}
	var shown host.Display
	if err := r.engine.Load().Guard(r.ctx, func() { shown = displayValues(values) }); err != nil {
		return nil, err
	}
	return &shown, nil
}

func displayValues(values []engine.Value) host.Display {
	if v, ok := values[0].Interface.(host.Displayer); ok && len(values) == 1 && !isNilPointer(v) {
		return v.Display()
	}
	texts := make([]string, len(values))
	for i, v := range values {
		if texts[i] = brief.Text(v.Interface); isFunc(v.Type) && texts[i] != "<nil>" {
			texts[i] = v.Type
		}
	}
	return host.Display{Text: strings.Join(texts, ", ")}
}

func isFunc(typeName string) bool { return strings.HasPrefix(typeName, "func(") }

func isNilPointer(v any) bool {
	value := reflect.ValueOf(v)
	return value.Kind() == reflect.Pointer && value.IsNil()
}

// glimpse returns the start of a variable's value, or nothing if it cannot be shown.
func (r run) glimpse(name engine.Name) string {
	if name.Value == nil || isFunc(name.Type) {
		return ""
	}
	var text string
	if r.engine.Load().Guard(r.ctx, func() { text = brief.Line(name.Value) }) != nil {
		return ""
	}
	return text
}

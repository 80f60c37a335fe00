package repl

import (
	"errors"
	"reflect"
	"strings"

	"groundwave/repl/internal/brief"
	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
	"groundwave/stdlib/host"
)

// lastValues are those of the expression that ends a stretch of Go, if one does.
type lastValues struct {
	all  []engine.Value
	code cell.Cell
}

// expressionStart returns the offset of the expression that ends code, which has run and so parses.
func expressionStart(code string) int {
	syntax, offset := parse(code)
	return offset(syntax.Body.List[len(syntax.Body.List)-1].Pos())
}

// display turns a cell's last values into what the user sees, or nil if there are none. A value may
// compute as it shows itself, or call a String method of the script's, so this can fail as a cell can.
func (r run) display(values lastValues) (*host.Display, error) {
	if len(values.all) == 0 {
		return nil, nil
	}
	var shown host.Display
	if err := r.engine.Load().Guard(r.ctx, func() { shown = displayValues(values.all) }); err != nil {
		if fault, ok := errors.AsType[*cell.Error](err); ok && fault.Line == 0 {
			fault.Position = values.code.Position(expressionStart(values.code.Text))
		}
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

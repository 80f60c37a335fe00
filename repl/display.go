package repl

import (
	"fmt"
	"reflect"
	"strings"

	"groundwave/repl/internal/brief"
	"groundwave/repl/internal/engine"
	"groundwave/stdlib/host"
)

// display turns a cell's last values into what the user sees, or nil if there are none.
func display(values []engine.Value) (shown *host.Display, err error) {
	if len(values) == 0 {
		return nil, nil
	}
	if v, ok := values[0].Interface.(host.Displayer); ok && len(values) == 1 && !isNilPointer(v) {
		// A value may compute as it shows itself, outside the engine's protection.
		defer func() {
			if cause := recover(); cause != nil {
				shown, err = nil, fmt.Errorf("cannot show the %s: %v", values[0].Type, cause)
			}
		}()
		return new(v.Display()), nil
	}
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = brief.Text(v.Interface)
	}
	return &host.Display{Text: strings.Join(texts, ", ")}, nil
}

func isNilPointer(v any) bool {
	value := reflect.ValueOf(v)
	return value.Kind() == reflect.Pointer && value.IsNil()
}

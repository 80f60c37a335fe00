package engine

import (
	"reflect"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"

	"groundwave/repl/internal/interpreter/symbols"
	"groundwave/repl/internal/interpreter/value"
)

// adapt prepares the arguments of a function that formats them, looks into them or looks for their methods.
func adapt(path, name string, function reflect.Value) reflect.Value {
	t := function.Type()
	if t.Kind() != reflect.Func || !takesAnything(t) || boxAware[path+"."+name] {
		return function
	}
	if explorer := value.ExplorerOf(path, name); explorer != nil {
		return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value { return explorer.Call(function, args) })
	}
	var prepare func(args []reflect.Value)
	switch last := t.NumIn() - 1; {
	case (path == "fmt" || path == "log") && strings.HasSuffix(name, "f") && t.IsVariadic():
		prepare = func(args []reflect.Value) {
			format, operands := value.Printf(args[last-1].String(), args[last].Interface().([]any))
			args[last-1], args[last] = reflect.ValueOf(format), reflect.ValueOf(operands)
		}
	case path == "fmt" || path == "log":
		prepare = each(value.Printable)
	case path == "log/slog" || path == symbols.Vocabulary:
		prepare = each(func(x any) any {
			value.Printable(x)
			return x
		})
	case path == "gonum.org/v1/plot/plotutil":
		prepare = each(func(x any) any {
			if name == "AddBoxPlots" || name == "AddStackedAreaPlots" {
				return value.Adapt(x, reflect.TypeFor[plotter.Valuer]())
			}
			return value.Adapt(x, reflect.TypeFor[plotter.XYer]())
		})
	default:
		return function
	}
	return reflect.MakeFunc(t, func(args []reflect.Value) []reflect.Value {
		prepare(args)
		return value.Call(function, args)
	})
}

// boxAware are the replacements that take boxes as they are.
var boxAware = map[string]bool{"reflect.DeepEqual": true, "reflect.TypeOf": true, "encoding/gob.Register": true, "encoding/gob.RegisterName": true}

// takesAnything reports whether a function has a parameter through which any type of a script can come.
func takesAnything(function reflect.Type) bool {
	return slices.ContainsFunc(slices.Collect(function.Ins()), func(t reflect.Type) bool {
		return t == reflect.TypeFor[any]() || t == reflect.TypeFor[[]any]() || t == reflect.TypeFor[reflect.Type]() || t.Name() == "FuncMap"
	})
}

// each returns what changes the arguments of type any, and the elements of those that are slices of it.
func each(change func(any) any) func(args []reflect.Value) {
	return func(args []reflect.Value) {
		for i, arg := range args {
			switch arg.Type() {
			case reflect.TypeFor[any]():
				args[i] = reflect.ValueOf(new(change(arg.Interface()))).Elem()
			case reflect.TypeFor[[]any]():
				list := slices.Clone(arg.Interface().([]any))
				for j, x := range list {
					list[j] = change(x)
				}
				args[i] = reflect.ValueOf(list)
			}
		}
	}
}

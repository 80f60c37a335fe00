package value

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"
)

// name writes a type as package reflect would in a compiled program.
func (r *Registry) name(t types.Type) string {
	t = types.Unalias(t)
	if compiled, found := r.host.Compiled(t); found {
		return compiled.String()
	}
	switch t := t.(type) {
	case *types.Named:
		name := t.Obj().Name()
		if t.Obj().Pkg() != nil {
			name = t.Obj().Pkg().Name() + "." + name
		}
		var args []string
		for arg := range t.TypeArgs().Types() {
			args = append(args, r.name(arg))
		}
		if len(args) > 0 {
			name += "[" + strings.Join(args, ",") + "]"
		}
		return name
	case *types.Pointer:
		return "*" + r.name(t.Elem())
	case *types.Slice:
		return "[]" + r.name(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), r.name(t.Elem()))
	case *types.Map:
		return "map[" + r.name(t.Key()) + "]" + r.name(t.Elem())
	case *types.Chan:
		return directions[t.Dir()].String() + " " + r.name(t.Elem())
	case *types.Signature:
		return "func" + r.signature(t)
	case *types.Struct:
		var fields []string
		for i := range t.NumFields() {
			text := r.name(t.Field(i).Type())
			if !t.Field(i).Embedded() {
				text = t.Field(i).Name() + " " + text
			}
			if t.Tag(i) != "" {
				text += " " + strconv.Quote(t.Tag(i))
			}
			fields = append(fields, text)
		}
		return "struct " + braces(fields)
	case *types.Interface:
		var methods []string
		for method := range t.Methods() {
			name := method.Name()
			if !method.Exported() {
				name = method.Pkg().Name() + "." + name
			}
			methods = append(methods, name+r.signature(method.Signature()))
		}
		return "interface " + braces(methods)
	}
	return r.erase(t, nil).String()
}

func braces(items []string) string {
	if len(items) == 0 {
		return "{}"
	}
	return "{ " + strings.Join(items, "; ") + " }"
}

func (r *Registry) signature(s *types.Signature) string {
	var names []string
	for _, part := range parts(s) {
		names = append(names, r.name(part))
	}
	params, results := names[:s.Params().Len()], names[s.Params().Len():]
	if s.Variadic() {
		params[len(params)-1] = "..." + strings.TrimPrefix(params[len(params)-1], "[]")
	}
	text := "(" + strings.Join(params, ", ") + ")"
	switch len(results) {
	case 0:
		return text
	case 1:
		return text + " " + results[0]
	}
	return text + " (" + strings.Join(results, ", ") + ")"
}

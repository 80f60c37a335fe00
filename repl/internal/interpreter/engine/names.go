package engine

import (
	"go/types"
	"slices"

	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/lower"
	"groundwave/repl/internal/interpreter/symbols"
	"groundwave/repl/internal/interpreter/value"
)

// Name describes something that a script can name.
type Name struct {
	Name    string
	Kind    string // "var", "const", "func", "type", "package", "field", "method" or "builtin"
	Type    string // for a type, its underlying type; for a package, its path
	Package string // the import path of the package that declares it; empty for the user's own
	Owner   string // the named type of a field or method
	Source  string // the declaration of the user's own function, method or type
	Value   any    // of the user's own variable or constant, as in Value.Interface
}

// Names lists what the user has defined, in alphabetical order.
func (e *Engine) Names() []Name {
	e.mu.Lock()
	own := e.scope.Own()
	e.mu.Unlock()
	names := make([]Name, len(own))
	for i, symbol := range own {
		names[i] = e.describe(check.Meaning{Object: symbol.Object, Symbol: symbol})
	}
	return names
}

// Members lists, in alphabetical order, the names that may follow expr and a dot. The expression
// is not run. For an empty expr it lists every name in scope.
func (e *Engine) Members(expr string) (names []string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if expr == "" {
		names = e.scope.Visible()
	} else {
		names = e.scope.Members(expr)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Lookup describes a name or a selector such as link.PathLoss or math.Sqrt, without running it.
func (e *Engine) Lookup(expr string) (Name, bool) {
	e.mu.Lock()
	meaning, found := e.scope.Meaning(expr)
	e.mu.Unlock()
	if !found {
		return Name{}, false
	}
	return e.describe(meaning), true
}

func (e *Engine) typeString(t types.Type) string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return check.TypeString(t)
}

func (e *Engine) describe(m check.Meaning) Name {
	name, held := e.describeStatic(m)
	if held.Type != nil {
		name.Value = held.Type.Wrap(value.Copy(held.Value))
	}
	return name
}

// describeStatic returns the value of a variable or constant apart, since to wrap it needs the lock.
func (e *Engine) describeStatic(m check.Meaning) (name Name, held lower.Result) {
	e.mu.Lock()
	defer e.mu.Unlock()
	t := m.Object.Type()
	name = Name{Name: m.Object.Name(), Kind: "builtin", Type: check.TypeString(t)}
	if p := m.Object.Pkg(); p != nil && p.Path() != "main" {
		name.Package = p.Path()
	}
	if m.Owner != nil {
		name.Owner = m.Owner.Obj().Name()
	}
	if m.Symbol != nil {
		name.Source = e.scope.Source(m.Symbol)
	}
	switch object := m.Object.(type) {
	case *types.Var:
		if name.Kind = "var"; object.IsField() {
			name.Kind = "field"
		} else if m.Symbol != nil {
			held = lower.Result{Type: e.types.Type(t), Value: e.linker.Storage(m.Symbol).Elem()}
		}
	case *types.Const:
		if name.Kind = "const"; m.Symbol != nil {
			held.Type = e.types.Type(types.Default(t))
			if held.Value = value.Constant(object.Val(), held.Type.Erased); !held.Value.IsValid() {
				name.Value, held.Type = object.Val(), nil
			}
		}
	case *types.Func:
		if name.Kind = "func"; object.Signature().Recv() != nil {
			name.Kind = "method"
		}
	case *types.TypeName:
		name.Kind, name.Type = "type", check.TypeString(t.Underlying())
	case *types.PkgName:
		name.Kind, name.Type, name.Package = "package", object.Imported().Path(), object.Imported().Path()
	default:
		name.Type = ""
	}
	return name, held
}

// Packages lists the paths that scripts can import.
func Packages() (paths []string) {
	for _, p := range symbols.All() {
		paths = append(paths, p.Path)
	}
	return paths
}

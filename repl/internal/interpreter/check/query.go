package check

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// Own returns the symbols that cells have defined, sorted by name.
func (s *Scope) Own() (own []*Symbol) {
	for _, name := range slices.Sorted(maps.Keys(s.names)) {
		if s.names[name].own {
			own = append(own, s.names[name])
		}
	}
	return own
}

// Visible returns every name that means something, in no order and perhaps more than once.
func (s *Scope) Visible() []string {
	names := slices.Concat(slices.Collect(maps.Keys(s.names)), slices.Collect(maps.Keys(s.standard)), types.Universe.Names())
	for _, l := range s.dots {
		names = append(names, s.memberNames(l)...)
	}
	return names
}

// query checks an expression, and returns nil if text is not one.
func (s *Scope) query(text string) (*pass, ast.Expr) {
	syntax, err := s.Files.Parse(cell.Cell{Text: text})
	if err != nil || len(syntax.Body.List) != 1 {
		return nil, nil
	}
	statement, ok := syntax.Body.List[0].(*ast.ExprStmt)
	if !ok {
		return nil, nil
	}
	p, _ := s.checkStatements(syntax.Body, syntax.Body.List, s.newPlan())
	return p, ast.Unparen(statement.X)
}

// Members returns the names that may follow an expression and a dot, in no order.
func (s *Scope) Members(text string) []string {
	if p, e := s.query(text); p != nil {
		return p.members(e)
	}
	return nil
}

func (p *pass) members(e ast.Expr) []string {
	if name, ok := e.(*ast.Ident); ok {
		if l := p.scope.imported(p.resolve(name.Name)); l != nil && !isVar(p.info.Uses[name]) {
			return p.scope.memberNames(l)
		}
	}
	if t := p.info.TypeOf(e); t != nil {
		return selectable(t)
	}
	return nil
}

// selectable returns the fields and methods of a variable of type t that scripts can use.
func selectable(t types.Type) (names []string) {
	seen := map[types.Type]bool{}
	add := func(member types.Object) {
		if (member.Exported() || member.Pkg().Path() == "main") && member.Name() != "_" && !strings.HasPrefix(member.Name(), sparePrefix) {
			names = append(names, member.Name())
		}
	}
	var visit func(t types.Type)
	visit = func(t types.Type) {
		if named := namedBase(t); named != nil {
			if t = named; seen[named.Origin()] {
				return
			}
			seen[named.Origin()] = true
			for method := range named.Origin().Methods() {
				add(method)
			}
		}
		switch u := t.Underlying().(type) {
		case *types.Pointer:
			visit(u.Elem())
		case *types.Interface:
			for method := range u.Methods() {
				add(method)
			}
		case *types.Struct:
			for field := range u.Fields() {
				if add(field); field.Embedded() {
					visit(field.Type())
				}
			}
		}
	}
	visit(t)
	return names
}

// Meaning is what a name or a selector refers to.
type Meaning struct {
	Object types.Object
	Symbol *Symbol      // nil unless the user defined it
	Owner  *types.Named // of a field or method, if it has a named one
}

// Meaning returns what a name or a selector refers to.
func (s *Scope) Meaning(text string) (m Meaning, found bool) {
	p, e := s.query(text)
	name, _ := e.(*ast.Ident)
	if selector, ok := e.(*ast.SelectorExpr); ok {
		name = selector.Sel
		if t := p.info.TypeOf(selector.X); t != nil && namedBase(t) != nil {
			// Found by name, since T.Field and T.PointerMethod are fair questions but not valid Go.
			m.Owner = namedBase(t)
			m.Object, _, _ = types.LookupFieldOrMethod(t, true, s.pkg, name.Name)
			if method, ok := m.Object.(*types.Func); ok && s.Method(method) != nil {
				m.Symbol = s.fixed[method.Origin()]
			}
			return m, m.Object != nil
		}
	}
	if name == nil {
		return m, false
	}
	m.Object = p.info.Uses[name]
	if symbol := p.symbols[m.Object]; symbol != nil && symbol.own {
		m.Symbol = symbol
	}
	return m, m.Object != nil
}

// Source returns the declaration of the user's type, function or method, and otherwise "".
func (s *Scope) Source(symbol *Symbol) string {
	if symbol.declaration == nil {
		return ""
	}
	if _, isType := symbol.Object.(*types.TypeName); isType {
		return "type " + s.Files.Text(symbol.declaration.node.(*ast.GenDecl).Specs[0])
	}
	if symbol.Func != nil {
		return s.Files.Text(symbol.declaration.node)
	}
	return ""
}

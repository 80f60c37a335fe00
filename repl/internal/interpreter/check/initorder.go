package check

import (
	"go/ast"
	"go/token"
	"slices"
)

// byDependence orders variable declarations as Go does in a package: the first that waits for no
// other goes next. One waits for another if it names that, itself or through the cell's functions,
// and the name would otherwise be undefined.
func (s *Scope) byDependence(variables []ast.Stmt, decls []ast.Decl) (ordered []ast.Stmt) {
	if len(variables) < 2 {
		return variables
	}
	sources := map[string]ast.Node{}
	for _, decl := range decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil {
			sources[f.Name.Name] = f
		}
	}
	for _, v := range slices.Backward(variables) {
		for _, name := range definedNames(v) {
			if s.lookup(name.Name) == nil {
				sources[name.Name] = v
			}
		}
	}
	done := map[ast.Node]bool{}
	var waits func(node ast.Node, seen map[ast.Node]bool) bool
	waits = func(node ast.Node, seen map[ast.Node]bool) bool {
		seen[node] = true
		return slices.ContainsFunc(freeNames(node), func(name string) bool {
			source := sources[name]
			_, isFunction := source.(*ast.FuncDecl)
			return source != nil && !seen[source] && !done[source] && (!isFunction || waits(source, seen))
		})
	}
	for left := slices.Clone(variables); len(left) > 0; {
		// In a cycle, the type checker will say what is undefined.
		next := max(slices.IndexFunc(left, func(v ast.Stmt) bool { return !waits(v, map[ast.Node]bool{}) }), 0)
		ordered, done[left[next]] = append(ordered, left[next]), true
		left = slices.Delete(left, next, next+1)
	}
	return ordered
}

// freeNames returns names that a node surely takes from outside it: those that it mentions, and
// nowhere declares or uses as a key or label.
func freeNames(node ast.Node) (free []string) {
	bound := map[string]bool{}
	bind := func(exprs ...ast.Expr) {
		for _, e := range exprs {
			if name, ok := e.(*ast.Ident); ok {
				bound[name.Name] = true
			}
		}
	}
	for n := range ast.Preorder(node) {
		var names []*ast.Ident
		switch n := n.(type) {
		case ast.Stmt:
			names = definedNames(n)
			if loop, ok := n.(*ast.RangeStmt); ok && loop.Tok == token.DEFINE {
				bind(loop.Key, loop.Value)
			} else if labeled, ok := n.(*ast.LabeledStmt); ok {
				bind(labeled.Label)
			}
		case *ast.Field:
			names = n.Names
		case *ast.KeyValueExpr:
			bind(n.Key)
		}
		for _, name := range names {
			bind(name)
		}
	}
	mentions(node, func(name *ast.Ident, _ string) {
		if !bound[name.Name] {
			free = append(free, name.Name)
		}
	})
	return free
}

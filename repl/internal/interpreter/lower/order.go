package lower

import (
	"go/ast"
	"go/token"
)

// Go fixes the order of calls, receives and logical operations in a statement, but not when its
// variables are read. Programs come to rely on what the compiler does, so we do the same: first
// those operations, with slicing and type assertions, from left to right; then all the rest.

// advance evaluates the parts of some expressions that go first.
func (f *function) advance(exprs ...ast.Expr) {
	for _, e := range exprs {
		if e == nil {
			continue
		}
		ast.Inspect(e, func(n ast.Node) bool {
			e, isExpr := n.(ast.Expr)
			if _, isLiteral := n.(*ast.FuncLit); !isExpr || isLiteral {
				return false
			}
			if known := f.info.Types[e]; known.Value != nil || known.IsType() || f.evaluated[e] != nil {
				return false
			}
			if !f.goesFirst(e) {
				return true
			}
			results := f.valuesOf(e)
			for i, x := range results {
				results[i] = f.stable(x)
			}
			f.evaluated[e] = results
			return false
		})
	}
}

func (f *function) goesFirst(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.CallExpr:
		return !f.info.Types[e.Fun].IsType()
	case *ast.UnaryExpr:
		return e.Op == token.ARROW
	case *ast.BinaryExpr:
		return e.Op == token.LAND || e.Op == token.LOR
	case *ast.SliceExpr, *ast.TypeAssertExpr:
		return true
	}
	return false
}

// evaluate returns the value of an expression that stands alone.
func (f *function) evaluate(e ast.Expr) operand {
	f.advance(e)
	return f.expr(e)
}

// list returns the values of expressions that have been advanced, or of the one call among them.
func (f *function) list(exprs []ast.Expr) (all []operand) {
	for _, e := range exprs {
		all = append(all, f.valuesOf(e)...)
	}
	return all
}

// pin fixes the operands of an assignment's left side, so that other assignments of the same
// statement do not move it.
func (f *function) pin(left ast.Expr) {
	fix := func(e ast.Expr) { f.evaluated[e] = []operand{f.stable(f.expr(e))} }
	switch e := ast.Unparen(left).(type) {
	case *ast.StarExpr:
		fix(e.X)
	case *ast.SelectorExpr:
		if f.info.Selections[e] == nil {
			return
		}
		if isPointer(f.typeOf(e.X)) {
			fix(e.X)
		} else {
			f.pin(e.X)
		}
	case *ast.IndexExpr:
		if isArray(f.typeOf(e.X)) {
			f.pin(e.X)
		} else {
			fix(e.X)
		}
		fix(e.Index)
	}
}

package lower

import (
	"go/ast"
	"go/token"
	"go/types"
)

// clauses lowers a switch: first the tests in order, each of which jumps to its body if it holds,
// and then the bodies.
func (f *function) clauses(block *ast.BlockStmt, name types.Object, test func(e ast.Expr, body label), enter func(*ast.CaseClause)) {
	end := f.newLabel()
	bodies, otherwise := make([]label, len(block.List)), end
	for i, s := range block.List {
		bodies[i] = f.newLabel()
		if s.(*ast.CaseClause).List == nil {
			otherwise = bodies[i]
		}
		for _, e := range s.(*ast.CaseClause).List {
			f.releasing(func() { test(e, bodies[i]) })
		}
	}
	f.jump(otherwise)
	for i, s := range block.List {
		clause := s.(*ast.CaseClause)
		f.place(bodies[i])
		f.releasing(func() { enter(clause) })
		f.within(target{name: name, end: end}, func() { f.statements(clause.Body) })
		if !fallsThrough(clause.Body) {
			f.jump(end)
		}
	}
	f.place(end)
}

func fallsThrough(list []ast.Stmt) bool {
	if len(list) == 0 {
		return false
	}
	switch last := list[len(list)-1].(type) {
	case *ast.EmptyStmt:
		return fallsThrough(list[:len(list)-1])
	case *ast.LabeledStmt:
		return fallsThrough([]ast.Stmt{last.Stmt})
	case *ast.BranchStmt:
		return last.Tok == token.FALLTHROUGH
	}
	return false
}

func (f *function) switchStatement(s *ast.SwitchStmt, name types.Object) {
	f.statement(s.Init)
	var tag operand
	if s.Tag != nil {
		tag = f.stable(f.evaluate(s.Tag))
	}
	f.clauses(s.Body, name, func(e ast.Expr, body label) {
		if s.Tag == nil && !types.IsInterface(f.typeOf(e)) {
			next := f.newLabel()
			f.branch(e, body, next)
			f.place(next)
			return
		}
		if s.Tag == nil {
			tag = f.literal(true).as(types.Typ[types.Bool])
		}
		f.jumpIf(f.comparison(token.EQL, tag, f.evaluate(e), e.Pos()), body)
	}, func(*ast.CaseClause) {})
}

func (f *function) typeSwitch(s *ast.TypeSwitchStmt, name types.Object) {
	f.statement(s.Init)
	var guard ast.Expr
	switch assign := s.Assign.(type) {
	case *ast.AssignStmt:
		guard = assign.Rhs[0]
	case *ast.ExprStmt:
		guard = assign.X
	}
	x := f.stable(f.evaluate(ast.Unparen(guard).(*ast.TypeAssertExpr).X))
	f.clauses(s.Body, name, func(e ast.Expr, body label) {
		if f.info.Types[e].IsNil() {
			f.jumpIf(x.text+" == nil", body)
		} else {
			f.jumpIf(f.tryAssert(x, f.typeOf(e))[1].text, body)
		}
	}, func(clause *ast.CaseClause) {
		v, declares := f.info.Implicits[clause].(*types.Var)
		if !declares {
			return
		}
		held := x
		if len(clause.List) == 1 && !f.info.Types[clause.List[0]].IsNil() {
			held = f.tryAssert(x, f.typeOf(clause.List[0]))[0]
		}
		f.set(f.declare(v), "%s", held)
	})
}

package lower

import (
	"go/ast"
	"go/token"
	"go/types"

	"groundwave/repl/internal/interpreter/machine"
)

func (f *function) statements(list []ast.Stmt) {
	for _, s := range list {
		f.statement(s)
	}
}

// statement lowers s, which may be nil.
func (f *function) statement(s ast.Stmt) {
	f.releasing(func() {
		f.labeled(s, nil)
		if f.plan != nil && f.plan.Defines[s] != nil {
			define, symbols := f.outcome.Define, f.plan.Defines[s]
			f.perform(func(values) { define(symbols) })
		}
	})
}

// labeled lowers a statement, whose label may be nil.
func (f *function) labeled(s ast.Stmt, name types.Object) {
	switch s := s.(type) {
	case nil, *ast.EmptyStmt:
	case *ast.BlockStmt:
		f.statements(s.List)
	case *ast.LabeledStmt:
		f.place(f.labels[f.info.Defs[s.Label]])
		f.labeled(s.Stmt, f.info.Defs[s.Label])
	case *ast.ExprStmt:
		f.expressionStatement(s)
	case *ast.DeclStmt:
		f.declaration(s.Decl.(*ast.GenDecl))
	case *ast.AssignStmt:
		f.assignment(s)
	case *ast.IncDecStmt:
		f.increment(s)
	case *ast.SendStmt:
		f.send(s)
	case *ast.GoStmt:
		m := f.Machine
		f.postpone(s.Call, func(_ *machine.Frame, c machine.Call) { m.Go(c) })
	case *ast.DeferStmt:
		f.postpone(s.Call, (*machine.Frame).Defer)
	case *ast.ReturnStmt:
		f.returnStatement(s)
	case *ast.BranchStmt:
		f.branchStatement(s)
	case *ast.IfStmt:
		f.ifStatement(s)
	case *ast.SwitchStmt:
		f.switchStatement(s, name)
	case *ast.TypeSwitchStmt:
		f.typeSwitch(s, name)
	case *ast.SelectStmt:
		f.selectStatement(s, name)
	case *ast.ForStmt:
		f.forStatement(s, name)
	case *ast.RangeStmt:
		f.rangeStatement(s, name)
	default:
		f.refuse(s.Pos(), "a statement of the form %T", s)
	}
}

func (f *function) expressionStatement(s *ast.ExprStmt) {
	if !f.goesFirst(ast.Unparen(s.X)) {
		f.advance(s.X)
	}
	all := f.valuesOf(s.X)
	if f.plan == nil || f.plan.Result != s || len(all) == 0 || all[0].stored == nil {
		return
	}
	results, deliver := make([]Result, len(all)), f.outcome.Results
	for i, x := range all {
		results[i].Type = f.Types.Type(x.typ)
	}
	f.perform(func(in values) {
		for i, v := range copies(in) {
			results[i].Value = v
		}
		deliver(results)
	}, all...)
}

func (f *function) declaration(d *ast.GenDecl) {
	if d.Tok != token.VAR {
		return
	}
	for _, spec := range d.Specs {
		spec := spec.(*ast.ValueSpec)
		left := make([]ast.Expr, len(spec.Names))
		for i, name := range spec.Names {
			left[i] = name
		}
		if len(spec.Values) > 0 {
			f.assign(left, spec.Values)
			continue
		}
		for _, name := range left {
			f.assignTo(name, operand{})
		}
	}
}

func (f *function) assignment(s *ast.AssignStmt) {
	if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
		f.assign(s.Lhs, s.Rhs)
		return
	}
	f.advance(s.Lhs[0], s.Rhs[0])
	op := s.Tok + token.ADD - token.ADD_ASSIGN
	f.update(s.Lhs[0], op, f.rightSide(op, s.Rhs[0]), s.TokPos)
}

func (f *function) increment(s *ast.IncDecStmt) {
	op := token.ADD
	if s.Tok == token.DEC {
		op = token.SUB
	}
	f.advance(s.X)
	f.update(s.X, op, f.number(one, f.typeOf(s.X), s.Pos()), s.TokPos)
}

// update lowers left op= y.
func (f *function) update(left ast.Expr, op token.Token, y operand, pos token.Pos) {
	if f.mapEntry(left) != nil {
		f.pin(left)
		f.assignTo(left, f.arithmetic(op, f.expr(left), y, pos))
		return
	}
	x := f.expr(left)
	f.move(x, f.arithmetic(op, x, y, pos))
}

// mapEntry returns e if it is an element of a map, and otherwise nil.
func (f *function) mapEntry(e ast.Expr) *ast.IndexExpr {
	if index, ok := ast.Unparen(e).(*ast.IndexExpr); ok && isMap(f.typeOf(index.X)) {
		return index
	}
	return nil
}

func (f *function) assign(left, right []ast.Expr) {
	f.advance(left...)
	var all []operand
	if _, isCall := ast.Unparen(right[0]).(*ast.CallExpr); len(left) > len(right) && !isCall {
		all = f.commaOK(right[0])
	} else {
		f.advance(right...)
		all = f.list(right)
	}
	f.assignAll(left, all)
}

// assignAll assigns each value as if all were assigned at once. A left side may be nil.
func (f *function) assignAll(left []ast.Expr, all []operand) {
	if len(left) > 1 {
		for i, e := range left {
			f.pin(e)
			all[i] = f.stable(all[i])
		}
	}
	for i, e := range left {
		f.assignTo(e, all[i])
	}
}

// assignTo assigns x to left, which it declares if need be. An untyped nil gives any type's zero.
func (f *function) assignTo(left ast.Expr, x operand) {
	name, _ := ast.Unparen(left).(*ast.Ident)
	if left == nil || name != nil && name.Name == "_" {
		return
	}
	if v, declares := f.info.Defs[name].(*types.Var); declares {
		f.store(f.declare(v), x, left.Pos())
	} else if entry := f.mapEntry(left); entry != nil {
		f.setEntry(f.expr(entry.X), f.expr(entry.Index), x, entry.Lbrack)
	} else {
		f.store(f.expr(left), x, left.Pos())
	}
}

// store assigns x, which is not needed again, to a variable.
func (f *function) store(variable, x operand, pos token.Pos) {
	f.move(variable, f.convert(x, variable.typ, pos))
}

func (f *function) returnStatement(s *ast.ReturnStmt) {
	f.advance(s.Results...)
	all := f.list(s.Results)
	for i := 1; i < len(all); i++ {
		all[i] = f.stable(all[i])
	}
	for i, x := range all {
		f.store(f.results[i], x, s.Pos())
	}
	f.leave()
}

func (f *function) ifStatement(s *ast.IfStmt) {
	f.statement(s.Init)
	yes, no := f.newLabel(), f.newLabel()
	f.branch(s.Cond, yes, no)
	f.place(yes)
	f.statement(s.Body)
	if s.Else == nil {
		f.place(no)
		return
	}
	end := f.newLabel()
	f.jump(end)
	f.place(no)
	f.statement(s.Else)
	f.place(end)
}

package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"groundwave/repl/internal/interpreter/value"
)

func (f *function) unary(e *ast.UnaryExpr) operand {
	switch e.Op {
	case token.ARROW:
		return f.receiveFrom(f.evaluate(e.X), e.OpPos)[0]
	case token.NOT:
		return f.truth(e)
	case token.ADD:
		return f.expr(e.X)
	case token.AND:
		x := f.expr(e.X)
		if _, isLiteral := ast.Unparen(e.X).(*ast.CompositeLit); isLiteral {
			return f.onHeap(x)
		}
		return f.address(x).as(types.NewPointer(x.typ))
	}
	x := f.expr(e.X)
	plain := f.runTime(f.basic(x))
	return f.numeric(f.compute(plain.stored, "%s%s", e.Op, plain), x.stored).as(x.typ)
}

// onHeap returns a pointer to a new variable that holds x.
func (f *function) onHeap(x operand) operand {
	pointer := f.allocate(x.stored)
	f.set(indirect(pointer), "%s", x)
	return pointer.as(types.NewPointer(x.typ))
}

// rightSide returns the right side of an operation. The count of a shift may be a constant that no int holds.
func (f *function) rightSide(op token.Token, e ast.Expr) operand {
	if c := f.info.Types[e].Value; c != nil && (op == token.SHL || op == token.SHR) {
		return f.number(c, types.Typ[types.Uint64], e.Pos())
	}
	return f.expr(e)
}

func (f *function) arithmetic(op token.Token, x, y operand, pos token.Pos) operand {
	a, b := f.basic(x), f.basic(y)
	if b.sort == constant {
		a = f.runTime(a)
	}
	switch isInteger := a.stored.Kind() <= reflect.Uintptr; {
	case op == token.SHL || op == token.SHR:
		b = f.shiftCount(b, pos)
	case isInteger && (op == token.QUO || op == token.REM):
		b = f.divisor(b, pos)
	}
	return f.numeric(f.compute(a.stored, "%s %s %s", a, op, b), x.stored).as(x.typ)
}

func isCondition(op token.Token) bool {
	switch op {
	case token.LAND, token.LOR, token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		return true
	}
	return false
}

// truth returns the value of a condition.
func (f *function) truth(e ast.Expr) operand {
	t := f.typeOf(e)
	result := f.temp(f.erased(t)).as(t)
	yes, no, end := f.newLabel(), f.newLabel(), f.newLabel()
	f.branch(e, yes, no)
	f.place(yes)
	f.set(result, "%s", f.constant(reflect.ValueOf(true).Convert(result.stored)))
	f.jump(end)
	f.place(no)
	f.set(result, "%s", f.zero(result.stored))
	f.place(end)
	return result
}

// branch goes to one of two labels of this function, by a condition.
func (f *function) branch(e ast.Expr, yes, no label) {
	if f.evaluated[e] == nil && f.info.Types[e].Value == nil {
		switch e := e.(type) {
		case *ast.ParenExpr:
			f.branch(e.X, yes, no)
			return
		case *ast.UnaryExpr:
			if e.Op == token.NOT {
				f.branch(e.X, no, yes)
				return
			}
		case *ast.BinaryExpr:
			f.branchOnBinary(e, yes, no)
			return
		}
	}
	f.releasing(func() { f.jumpIf(f.simple(f.basic(f.evaluate(e))).text, yes) })
	f.jump(no)
}

func (f *function) branchOnBinary(e *ast.BinaryExpr, yes, no label) {
	if e.Op != token.LAND && e.Op != token.LOR {
		f.releasing(func() {
			f.advance(e.X, e.Y)
			f.jumpIf(f.comparison(e.Op, f.expr(e.X), f.expr(e.Y), e.OpPos), yes)
		})
		f.jump(no)
		return
	}
	second := f.newLabel()
	if e.Op == token.LAND {
		f.branch(e.X, second, no)
	} else {
		f.branch(e.X, yes, second)
	}
	f.place(second)
	f.branch(e.Y, yes, no)
}

// comparison returns the text of a condition that compares x with y.
func (f *function) comparison(op token.Token, x, y operand, pos token.Pos) string {
	if x.stored == nil {
		x, y = y, x
	}
	var equal operand
	switch {
	case y.stored == nil:
		return f.runTime(f.underlying(x)).text + " " + op.String() + " nil"
	case types.IsInterface(x.typ) || types.IsInterface(y.typ):
		x, y = f.toAny(x), f.toAny(y)
		f.at(pos)
		equal = f.test(value.Equal, x, y)
	case isScalar(x.stored):
		if x, y = f.basic(x), f.basic(y); y.sort == constant {
			x = f.runTime(x)
		}
		return x.text + " " + op.String() + " " + y.text
	default:
		if types.AssignableTo(y.typ, x.typ) {
			y = f.convert(y, x.typ, pos)
		} else {
			x = f.convert(x, y.typ, pos)
		}
		f.at(pos)
		equal = f.test(func(x, y any) bool { return x == y }, x, y)
	}
	if op == token.NEQ {
		return "!" + equal.text
	}
	return equal.text
}

// test returns whether a relation holds between x and y.
func (f *function) test(holds func(x, y any) bool, x, y operand) operand {
	return f.run([]operand{x, y}, []reflect.Type{boolType}, func(in, out values) {
		out[0].SetBool(holds(in[0].Interface(), in[1].Interface()))
	})[0]
}

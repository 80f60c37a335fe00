package lower

import (
	"go/ast"
	exact "go/constant"
	"go/token"
	"go/types"
	"reflect"
	"unicode/utf8"

	"groundwave/repl/internal/interpreter/value"
)

var one = exact.MakeInt64(1)

// loop lowers the shape that all loops have. The head may jump to the end that it is given.
func (f *function) loop(s ast.Stmt, body *ast.BlockStmt, name types.Object, head func(end label), step func()) {
	top, t := f.newLabel(), target{name, f.newLabel(), f.newLabel()}
	f.place(top)
	f.releasing(func() { head(t.end) })
	f.within(t, func() { f.statement(body) })
	f.place(t.again)
	f.releasing(step)
	f.poll(s.Pos())
	f.jump(top)
	f.place(t.end)
}

func (f *function) forStatement(s *ast.ForStmt, name types.Object) {
	f.statement(s.Init)
	f.loop(s, s.Body, name, func(end label) {
		if s.Cond != nil {
			body := f.newLabel()
			f.branch(s.Cond, body, end)
			f.place(body)
		}
	}, func() {
		if init, ok := s.Init.(*ast.AssignStmt); ok && init.Tok == token.DEFINE {
			for _, left := range init.Lhs {
				f.renew(f.info.Defs[left.(*ast.Ident)])
			}
		}
		f.statement(s.Post)
	})
}

// renew gives the next iteration its own copy of a loop variable, if anything could tell.
func (f *function) renew(object types.Object) {
	if v, ok := object.(*types.Var); ok && f.escaping[v] {
		x := f.variables[v]
		f.emit("%s = %s", x.text[len("*"):], f.onHeap(x))
	}
}

func (f *function) rangeStatement(s *ast.RangeStmt, name types.Object) {
	var next func(end label) []operand
	step := func() {}
	switch t := f.typeOf(s.X).Underlying().(type) {
	case *types.Signature:
		f.rangeOverFunction(s, name)
		return
	case *types.Map:
		next = f.rangeOverMap(f.evaluate(s.X))
	case *types.Chan:
		channel := f.stable(f.evaluate(s.X))
		next = func(end label) []operand {
			received := f.receiveFrom(channel, s.Pos())
			f.jumpIf("!"+received[1].text, end)
			return received[:1]
		}
	case *types.Basic:
		if t.Info()&types.IsString != 0 {
			next, step = f.rangeOverString(f.evaluate(s.X))
		} else {
			next, step = f.count(f.evaluate(s.X), func(i operand) []operand { return []operand{i} })
		}
	default:
		next, step = f.rangeOverSequence(s)
	}
	f.loop(s, s.Body, name, func(end label) { f.assignIteration(s, next(end)) }, step)
}

func (f *function) assignIteration(s *ast.RangeStmt, all []operand) {
	f.advance(s.Key, s.Value)
	for i, x := range all {
		if x.sort == temporary {
			all[i].sort = local // the loop may still need it, so it must not be moved
		}
	}
	if s.Tok == token.DEFINE || s.Value == nil {
		for i, left := range []ast.Expr{s.Key, s.Value} {
			if left != nil {
				f.assignTo(left, all[i])
			}
		}
		return
	}
	f.assignAll([]ast.Expr{s.Key, s.Value}, all)
}

// count returns the two halves of a loop from zero up to n, whose values come from the counter.
func (f *function) count(n operand, iteration func(i operand) []operand) (next func(end label) []operand, step func()) {
	limit := f.stable(f.basic(n))
	i := f.copy(f.zero(limit.stored))
	next = func(end label) []operand {
		f.jumpIf(i.text+" >= "+limit.text, end)
		return iteration(f.numeric(i, n.stored).as(n.typ))
	}
	return next, func() { f.set(i, "%s + %s", i, f.constant(value.Constant(one, i.stored))) }
}

func (f *function) rangeOverSequence(s *ast.RangeStmt) (next func(end label) []operand, step func()) {
	name, _ := s.Value.(*ast.Ident)
	wantsValue := s.Value != nil && (name == nil || name.Name != "_")
	t := f.typeOf(s.X)
	if isPointer(t) {
		t = elementType(t)
	}
	var x, length operand
	before := len(f.code)
	f.advance(s.X)
	array, isArray := t.Underlying().(*types.Array)
	if wantsValue || !isArray || len(f.code) > before { // the length of an array is a constant, unless a call gives it
		x = f.stable(f.underlying(f.expr(s.X)))
	}
	if isArray {
		length = f.literal(int(array.Len()))
	} else {
		length = f.compute(intType, "len(%s)", x)
	}
	return f.count(length.as(types.Typ[types.Int]), func(i operand) []operand {
		if !wantsValue {
			return []operand{i, {}}
		}
		return []operand{i, f.element(f.sequence(x, s.X.Pos()), i)}
	})
}

func (f *function) rangeOverString(x operand) (next func(end label) []operand, step func()) {
	text := f.copy(f.basic(x))
	length, offset, width := f.compute(intType, "len(%s)", text), f.copy(f.literal(0)), f.temp(intType)
	next = func(end label) []operand {
		f.jumpIf(offset.text+" >= "+length.text, end)
		decoded := f.run([]operand{text, offset}, []reflect.Type{reflect.TypeFor[rune](), intType}, func(in, out values) {
			r, size := utf8.DecodeRuneInString(in[0].String()[in[1].Int():])
			out[0].SetInt(int64(r))
			out[1].SetInt(int64(size))
		})
		f.set(width, "%s", decoded[1])
		return []operand{offset.as(types.Typ[types.Int]), decoded[0].as(types.Typ[types.Rune])}
	}
	return next, func() { f.set(offset, "%s + %s", offset, width) }
}

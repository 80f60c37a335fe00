package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
)

// receiveFrom returns the two values of <-channel.
func (f *function) receiveFrom(channel operand, pos token.Pos) []operand {
	channel, m := f.underlying(channel), f.Machine
	f.at(pos)
	results := f.applyOK(channel.stored.Elem(), func(in values) (reflect.Value, bool) { return m.Receive(in[0]) }, channel)
	f.poll(pos)
	return withOK(results, elementType(channel.typ))
}

// sendOperands returns the channel and the value of a send.
func (f *function) sendOperands(s *ast.SendStmt) (channel, x operand) {
	f.advance(s.Chan, s.Value)
	channel = f.underlying(f.expr(s.Chan))
	return channel, f.convert(f.expr(s.Value), elementType(channel.typ), s.Arrow)
}

func (f *function) send(s *ast.SendStmt) {
	channel, x := f.sendOperands(s)
	m := f.Machine
	f.at(s.Arrow)
	f.perform(func(in values) { m.Send(in[0], in[1]) }, channel, x)
	f.poll(s.Arrow)
}

// selection is a select statement, as its helper sees it. The helper takes the channel of each case
// and the value of each send. It gives the case chosen, whether a receive got a sent value, and a
// value for each receive.
type selection struct {
	directions []reflect.SelectDir
	args       []operand
	results    []reflect.Type
	result     []int // for each receive, by case, its place among the results
}

func (f *function) selectStatement(s *ast.SelectStmt, name types.Object) {
	sel := selection{results: []reflect.Type{intType, boolType}, result: make([]int, len(s.Body.List))}
	left, received := make([][]ast.Expr, len(s.Body.List)), make([]types.Type, len(s.Body.List))
	for i, clause := range s.Body.List {
		var receive ast.Expr
		switch comm := clause.(*ast.CommClause).Comm.(type) {
		case nil:
			sel.directions = append(sel.directions, reflect.SelectDefault)
		case *ast.SendStmt:
			channel, x := f.sendOperands(comm)
			sel.directions, sel.args = append(sel.directions, reflect.SelectSend), append(sel.args, f.stable(channel), f.stable(x))
		case *ast.ExprStmt:
			receive = comm.X
		case *ast.AssignStmt:
			left[i], receive = comm.Lhs, comm.Rhs[0]
		}
		if receive != nil {
			channel := f.stable(f.underlying(f.evaluate(ast.Unparen(receive).(*ast.UnaryExpr).X)))
			sel.directions, sel.args = append(sel.directions, reflect.SelectRecv), append(sel.args, channel)
			sel.result[i], sel.results = len(sel.results), append(sel.results, channel.stored.Elem())
			received[i] = elementType(channel.typ)
		}
	}
	m := f.Machine
	f.at(s.Pos())
	out := f.run(sel.args, sel.results, func(in, out values) {
		chosen, received, ok := m.Select(sel.cases(in))
		out[0].SetInt(int64(chosen))
		if out[1].SetBool(ok); sel.directions[chosen] == reflect.SelectRecv {
			out[sel.result[chosen]].Set(received)
		}
	})
	f.poll(s.Pos())
	end := f.newLabel()
	for i, clause := range s.Body.List {
		next := f.newLabel()
		f.jumpIf(out[0].text+" != "+f.literal(i).text, next)
		if left[i] != nil {
			f.advance(left[i]...)
			f.assignAll(left[i], withOK([]operand{out[sel.result[i]], out[1]}, received[i]))
		}
		f.within(target{name: name, end: end}, func() { f.statements(clause.(*ast.CommClause).Body) })
		f.jump(end)
		f.place(next)
	}
	f.place(end)
}

func (s *selection) cases(in values) []reflect.SelectCase {
	cases := slices.Grow([]reflect.SelectCase(nil), len(s.directions)+1)
	for _, direction := range s.directions {
		c := reflect.SelectCase{Dir: direction}
		if direction != reflect.SelectDefault {
			c.Chan, in = in[0], in[1:]
		}
		if direction == reflect.SelectSend {
			c.Send, in = in[0], in[1:]
		}
		cases = append(cases, c)
	}
	return cases
}

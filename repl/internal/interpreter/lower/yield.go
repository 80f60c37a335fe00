package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"
)

// yieldBody is the body of a range over a function, which becomes the yield function. To leave the
// loop by break, return or a jump, it notes which way out it wants and returns false; the outer
// function then takes that way.
type yieldBody struct {
	owner operand // the outer function's frame
	state operand // zero while the loop runs, and then one more than an index of exits
	exits []func(outer *function)
}

// escape leaves the loop, after which the outer function goes on as resume says.
func (f *function) escape(resume func(outer *function)) {
	f.yield.exits = append(f.yield.exits, resume)
	f.set(f.yield.state, "%s", f.literal(len(f.yield.exits)))
	f.jump(label{exit, f})
}

func (f *function) rangeOverFunction(s *ast.RangeStmt, name types.Object) {
	iterator := f.copy(f.underlying(f.evaluate(s.X)))
	yieldType := iterator.typ.Underlying().(*types.Signature).Params().At(0).Type()
	state, end := f.allocate(intType), f.newLabel()

	captured, pointers := f.captures(s)
	for _, result := range f.results {
		pointers = append(pointers, f.address(result))
	}
	pointers = append(pointers, f.owner(), state)
	body := f.yieldFunction(s, captured, yieldType.Underlying().(*types.Signature), target{name: name, end: end})
	yield := f.close(f.fixed(f.name, f.erased(yieldType.Underlying()), body.finish()), pointers)

	f.at(s.X.Pos())
	f.invoke(iterator, f.retype(yield, iterator.stored.In(0)))
	for i, resume := range body.yield.exits {
		next := f.newLabel()
		f.jumpIf(fmt.Sprintf("%s != %d", indirect(state), i+1), next)
		resume(f)
		f.place(next)
	}
	f.set(indirect(state), "%s", f.literal(-1))
	f.place(end)
}

// yieldFunction lowers the body of a loop. Its first parameters are pointers to the captured
// variables and to the outer function's results, the frame for deferred calls, and the loop's state.
func (f *function) yieldFunction(s *ast.RangeStmt, captured []*types.Var, signature *types.Signature, loop target) *function {
	body := f.newFunction(f.name, f.body, f.subst, s.Body)
	body.inlined = f.inlined
	for name, place := range f.labels {
		if _, inside := body.labels[name]; !inside {
			body.labels[name] = place
		}
	}
	body.receive(captured)
	for _, result := range f.results {
		body.results = append(body.results, body.pointerParameter(result.typ))
	}
	body.yield = &yieldBody{owner: body.parameter(frameType), state: indirect(body.parameter(reflect.PointerTo(intType)))}
	var iteration []operand
	for v := range signature.Params().Variables() {
		iteration = append(iteration, body.parameter(f.erased(v.Type())).as(v.Type()))
	}
	goOn := body.set(body.output(body.slot(boolType)), "%s", body.literal(false))

	body.refusing(body.yield.state, func(state reflect.Value) bool { return state.Int() != 0 },
		"range function continued iteration after function for loop body returned false", token.NoPos)
	body.assignIteration(s, iteration)
	loop.again = body.newLabel()
	body.targets = append(slices.Clone(f.targets), loop)
	body.statement(s.Body)
	body.place(loop.again)
	body.set(goOn, "%s", body.literal(true))
	return body
}

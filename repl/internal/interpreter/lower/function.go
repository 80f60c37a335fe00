package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/machine"
)

// function is the state of lowering one function, or the body of one range over a function.
type function struct {
	*Linker
	emitter
	source
	name string

	inlined      *[]inlinedBody // here, and in the bodies of ranges over functions
	inlinedNodes int
}

// source is the part of that state which an inlined function has to itself.
type source struct {
	body  *check.Body
	info  *types.Info
	subst *substitution

	results   []operand
	variables map[*types.Var]operand
	escaping  map[*types.Var]bool
	evaluated map[ast.Expr][]operand
	dynamic   map[ast.Expr]bool // literals that have been found not to be data
	labels    map[types.Object]label
	targets   []target
	yield     *yieldBody // nil unless this is the body of a range over a function
	inlining  *inlining  // nil unless this is an inlined function

	// For the statements of a cell.
	plan    *check.Plan
	outcome Outcome
}

func newSource(body *check.Body, subst *substitution) source {
	return source{
		body: body, info: body.Info, subst: subst,
		variables: map[*types.Var]operand{}, escaping: map[*types.Var]bool{},
		evaluated: map[ast.Expr][]operand{}, dynamic: map[ast.Expr]bool{}, labels: map[types.Object]label{},
	}
}

func (l *Linker) newFunction(name string, body *check.Body, subst *substitution, block *ast.BlockStmt) *function {
	f := &function{Linker: l, emitter: newEmitter(), source: newSource(body, subst), name: name, inlined: new([]inlinedBody)}
	f.survey(block)
	return f
}

// whole lowers and compiles the function.
func (f *function) whole(captured []*types.Var) *machine.Code {
	f.receive(captured)
	for _, v := range parameters(f.body.Signature) {
		t := f.subst.apply(v.Type())
		argument := f.parameter(f.erased(t)).as(t)
		if f.variables[v] = argument; f.escaping[v] {
			f.set(f.declare(v), "%s", argument)
		}
	}
	f.declareResults()
	for _, result := range f.results {
		f.output(result)
	}
	f.statements(f.body.Block.List)
	return f.finish()
}

func (f *function) declareResults() {
	recovers := defers(f.body.Block)
	for v := range f.body.Signature.Results().Variables() {
		result := f.declare(v)
		if f.results = append(f.results, result); !f.escaping[v] && (v.Name() != "" || recovers) {
			f.set(result, "%s", f.zero(result.stored))
		}
	}
}

// owner returns the frame that runs what is deferred here.
func (f *function) owner() operand {
	if f.yield != nil {
		return f.yield.owner
	}
	return f.help(nil, []reflect.Type{frameType}, func(fr *machine.Frame, _, out values) func() {
		return func() { *machine.At[*machine.Frame](out[0]) = fr }
	})[0]
}

var frameType = reflect.TypeFor[*machine.Frame]()

func defers(block *ast.BlockStmt) (found bool) {
	ast.Inspect(block, func(n ast.Node) bool {
		_, isDefer := n.(*ast.DeferStmt)
		_, isLiteral := n.(*ast.FuncLit)
		found = found || isDefer
		return !isLiteral
	})
	return found
}

func (f *function) refuse(pos token.Pos, format string, args ...any) {
	panic(f.Scope.Files.ErrorAt(pos, "not supported: "+fmt.Sprintf(format, args...)))
}

// typeOf returns the type of an expression in this instance of the function.
func (f *function) typeOf(e ast.Expr) types.Type {
	return types.Default(f.subst.apply(f.info.TypeOf(e)))
}

// erased returns the compiled type that stores values of t.
func (f *function) erased(t types.Type) reflect.Type {
	stored := f.Types.Type(t).Erased
	if uint64(stored.Size()) > maxBytes {
		f.refuse(f.body.Block.Pos(), "the type %s, which takes more than %d GiB", check.TypeString(t), maxBytes>>30)
	}
	return stored
}

// survey finds the labels in a node, and the variables that may outlive their turn in the frame.
func (f *function) survey(node ast.Node) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			f.allEscape(n)
			return false
		case *ast.RangeStmt:
			if _, overFunction := f.typeOf(n.X).Underlying().(*types.Signature); overFunction {
				f.allEscape(n)
				f.survey(n.X)
				return false
			}
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				f.rootEscapes(n.X)
			}
		case *ast.SliceExpr:
			if _, isArray := f.typeOf(n.X).Underlying().(*types.Array); isArray {
				f.rootEscapes(n.X)
			}
		case *ast.SelectorExpr:
			if method, ok := f.info.Uses[n.Sel].(*types.Func); ok && method.Signature().Recv() != nil && isPointer(method.Signature().Recv().Type()) {
				f.ownerEscapes(n)
			}
		case *ast.LabeledStmt:
			f.labels[f.info.Defs[n.Label]] = f.newLabel()
		}
		return true
	})
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// variablesIn returns the variables that a function literal or a range statement takes from outside it, each once.
func (f *function) variablesIn(node ast.Node) (used []*types.Var) {
	for _, name := range f.body.FreeNames(node) {
		if v, ok := f.info.Uses[name].(*types.Var); ok {
			used = append(used, v)
		}
	}
	return used
}

func (f *function) allEscape(node ast.Node) {
	for _, v := range f.variablesIn(node) {
		f.escaping[v] = true
	}
}

// rootEscapes marks the variable, if any, within which e lies.
func (f *function) rootEscapes(e ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		if v, ok := f.info.Uses[e].(*types.Var); ok {
			f.escaping[v] = true
		}
	case *ast.SelectorExpr:
		f.ownerEscapes(e)
	case *ast.IndexExpr:
		if _, isArray := f.typeOf(e.X).Underlying().(*types.Array); isArray {
			f.rootEscapes(e.X)
		}
	}
}

// ownerEscapes marks the variable, if any, that holds the x of x.Member.
func (f *function) ownerEscapes(e *ast.SelectorExpr) {
	if f.info.Selections[e] != nil && !isPointer(f.typeOf(e.X)) {
		f.rootEscapes(e.X)
	}
}

// declare makes a variable. One that may outlive its turn is a new zero on the heap, and any other
// is in the frame, with any content.
func (f *function) declare(v *types.Var) operand {
	if f.body.Symbol(v) != nil {
		return f.variable(v)
	}
	t := f.subst.apply(v.Type())
	if !f.escaping[v] {
		f.variables[v] = f.slot(f.erased(t)).as(t)
		return f.variables[v]
	}
	pointer := f.slot(reflect.PointerTo(f.erased(t)))
	f.move(pointer, f.allocate(f.erased(t)))
	f.variables[v] = indirect(pointer).as(t)
	return f.variables[v]
}

func (f *function) variable(v *types.Var) operand {
	if x, found := f.variables[v]; found {
		return x
	}
	symbol := f.body.Symbol(v)
	f.erased(v.Type()) // refuses what is too large
	return f.fit(indirect(f.constant(f.Storage(symbol))), v.Type())
}

// captures returns the local variables that an inner function uses, and pointers to them.
func (f *function) captures(inner ast.Node) (captured []*types.Var, pointers []operand) {
	for _, v := range f.variablesIn(inner) {
		if x, isLocal := f.variables[v]; isLocal {
			captured, pointers = append(captured, v), append(pointers, f.address(x))
		}
	}
	return captured, pointers
}

// receive declares the parameters through which captured variables come.
func (f *function) receive(captured []*types.Var) {
	for _, v := range captured {
		f.variables[v] = f.pointerParameter(f.subst.apply(v.Type()))
	}
}

func (f *function) pointerParameter(t types.Type) operand {
	return indirect(f.parameter(reflect.PointerTo(f.erased(t)))).as(t)
}

// closure lowers a function literal.
func (f *function) closure(literal *ast.FuncLit) operand {
	name := "a function literal"
	if f.name == "" {
		name = ""
	}
	source := f.body.Literal(literal, name)
	d := f.define(source, nil, f.subst)
	var pointers []operand
	d.captured, pointers = f.captures(literal)
	if err := d.compile(source.Checked()); err != nil {
		panic(err)
	}
	return f.close(&d.Function, pointers).as(f.typeOf(literal))
}

func (f *function) close(code *machine.Function, pointers []operand) operand {
	if len(pointers) == 0 {
		return f.constant(code.Closure())
	}
	return f.apply(code.Type, func(in values) reflect.Value { return code.Closure(in...) }, pointers...)
}

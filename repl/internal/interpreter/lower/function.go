package lower

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/machine"
)

// function is the state of lowering one function, or the body of one range over a function.
type function struct {
	*Linker
	emitter
	name  string
	body  *check.Body
	info  *types.Info
	subst *substitution

	frame     operand // this call's *machine.Frame
	owner     operand // the frame that runs what is deferred here
	results   []operand
	variables map[*types.Var]operand
	escaping  map[*types.Var]bool
	repeats   int // nonzero where a declaration may run more than once in a call
	evaluated map[ast.Expr][]operand
	labels    map[types.Object]label
	targets   []target
	yield     *yieldBody // nil unless this is the body of a range over a function

	// For the statements of a cell.
	plan    *check.Plan
	outcome Outcome
}

func (l *Linker) newFunction(name string, body *check.Body, subst *substitution, block *ast.BlockStmt) *function {
	f := &function{
		Linker: l, emitter: newEmitter(), name: name, body: body, info: body.Info, subst: subst,
		variables: map[*types.Var]operand{}, escaping: map[*types.Var]bool{},
		evaluated: map[ast.Expr][]operand{}, labels: map[types.Object]label{},
	}
	f.frame = f.slot(&f.params, reflect.TypeFor[*machine.Frame]())
	f.owner = f.frame
	f.survey(block)
	return f
}

// whole lowers and compiles the function.
func (f *function) whole(captured []*types.Var) reflect.Value {
	f.receive(captured)
	for _, v := range parameters(f.body.Signature) {
		f.variables[v] = f.typedSlot(&f.params, v.Type())
	}
	for v := range f.body.Signature.Results().Variables() {
		f.variables[v] = f.typedSlot(&f.outputs, v.Type())
		f.results = append(f.results, f.variables[v])
	}
	if len(f.results) > 0 && defers(f.body.Block) {
		args := []operand{f.frame}
		for _, result := range f.results {
			args = append(args, f.address(result))
		}
		f.perform(func(in values) { frameOf(in[0]).SetResults(in[1:]) }, args...)
	}
	f.statements(f.body.Block.List)
	return f.finish()
}

func frameOf(v reflect.Value) *machine.Frame { return v.Interface().(*machine.Frame) }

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

// typedSlot declares a variable whose type is as the source has it.
func (f *function) typedSlot(list *[]string, declared types.Type) operand {
	t := f.subst.apply(declared)
	return f.slot(list, f.erased(t)).as(t)
}

// survey finds the labels of a block, and the variables that may outlive one pass through it.
func (f *function) survey(block *ast.BlockStmt) {
	ast.Inspect(block, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			f.allEscape(n)
			return false
		case *ast.RangeStmt:
			if _, overFunction := f.typeOf(n.X).Underlying().(*types.Signature); overFunction {
				f.allEscape(n)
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
				f.rootEscapes(n.X)
			}
		case *ast.LabeledStmt:
			f.labels[f.info.Defs[n.Label]] = f.newLabel()
		case *ast.BranchStmt:
			if n.Tok == token.GOTO {
				f.repeats = 1
			}
		}
		return true
	})
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// variablesIn returns the variables that a node uses, each once.
func (f *function) variablesIn(node ast.Node) (used []*types.Var) {
	for n := range ast.Preorder(node) {
		if name, ok := n.(*ast.Ident); ok {
			if v, ok := f.info.Uses[name].(*types.Var); ok && !slices.Contains(used, v) {
				used = append(used, v)
			}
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
		f.allEscape(e)
	case *ast.SelectorExpr:
		f.rootEscapes(e.X)
	case *ast.IndexExpr:
		if _, isArray := f.typeOf(e.X).Underlying().(*types.Array); isArray {
			f.rootEscapes(e.X)
		}
	}
}

// declare makes a variable, with any content. Yaegi gives each call its own variables, so only one
// that is declared many times in a call, and may outlive its turn, needs storage of its own.
func (f *function) declare(v *types.Var) operand {
	if f.body.Symbol(v) != nil {
		return f.variable(v)
	}
	if f.repeats == 0 || !f.escaping[v] {
		f.variables[v] = f.typedSlot(&f.locals, v.Type())
		return f.variables[v]
	}
	t := f.subst.apply(v.Type())
	pointer := f.slot(&f.locals, reflect.PointerTo(f.erased(t)))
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
	return indirect(f.slot(&f.params, reflect.PointerTo(f.erased(t)))).as(t)
}

// maxCaptured keeps a closure's code within the 128 parameters and results that reflection allows.
const maxCaptured = 100

// closure lowers a function literal.
func (f *function) closure(literal *ast.FuncLit) operand {
	name := "a function literal"
	if f.name == "" {
		name = ""
	}
	source := f.body.Literal(literal, name)
	d := f.define(source, nil, f.subst)
	var pointers []operand
	if d.captured, pointers = f.captures(literal); len(pointers) > maxCaptured {
		f.refuse(literal.Pos(), "a function literal that uses more than %d local variables from outside it", maxCaptured)
	}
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

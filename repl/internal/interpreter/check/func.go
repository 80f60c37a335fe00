package check

import (
	"fmt"
	"go/ast"
	"go/types"

	"groundwave/repl/internal/interpreter/cell"
)

// Func is the source of a function, a method or a function literal. When a name that it uses is
// redefined, it is checked again.
type Func struct {
	Name      string // empty for library code
	Signature *types.Signature
	// Linked belongs to whoever turns the function into code.
	Linked any

	decl *ast.FuncDecl // nil if the function is never checked again
	body *Body
	// pinned are the names that keep their meaning: those in the signature, captured variables, and
	// all that the user did not define. A nil Symbol is one of Go's predeclared names.
	pinned map[string]*Symbol
	// follows are the other names that the body uses, as they were when it was checked.
	follows        map[string]*Symbol
	methodsVersion int
}

// Body is a function with the types of all that is in it.
type Body struct {
	Info      *types.Info
	Block     *ast.BlockStmt
	Signature *types.Signature

	pass  *pass
	owner *Func
}

func (p *pass) body(d *ast.FuncDecl) *Body {
	return &Body{Info: p.info, Block: d.Body, Signature: p.info.Defs[d.Name].Type().(*types.Signature), pass: p}
}

// Symbol returns the definition of an object that the body uses, or nil if the object is local.
func (b *Body) Symbol(object types.Object) *Symbol {
	if symbol := b.pass.symbols[object]; symbol != nil && symbol.own {
		return symbol
	}
	return b.pass.scope.fixed[object]
}

// Literal returns a function literal of the body as a Func.
func (b *Body) Literal(literal *ast.FuncLit, name string) *Func {
	signature := b.Info.TypeOf(literal).(*types.Signature)
	f := &Func{Name: name, Signature: signature, body: &Body{Info: b.Info, Block: literal.Body, Signature: signature, pass: b.pass}}
	// Out of a generic function, a literal could not be checked again.
	if b.owner != nil && b.Signature.TypeParams().Len()+b.Signature.RecvTypeParams().Len() == 0 {
		f.decl = &ast.FuncDecl{Name: blankAt(literal), Type: literal.Type, Body: literal.Body}
		f.adopt(f.body, b.owner.pinned)
	}
	return f
}

func blankAt(n ast.Node) *ast.Ident { return &ast.Ident{NamePos: n.Pos(), Name: "_"} }

// anonymous returns a function under a blank name, so that to check it declares nothing.
func anonymous(d *ast.FuncDecl) *ast.FuncDecl {
	return &ast.FuncDecl{Recv: d.Recv, Name: blankAt(d.Name), Type: d.Type, Body: d.Body}
}

// adopt makes a checked body the function's own, and notes on what it depends.
func (f *Func) adopt(b *Body, inherited map[string]*Symbol) {
	b.owner = f
	f.body, f.methodsVersion = b, b.pass.scope.methodsVersion
	f.pinned, f.follows = b.pass.uses(header(f.decl)...), map[string]*Symbol{}
	for name, symbol := range b.pass.uses(f.decl.Body) {
		_, inHeader := f.pinned[name]
		switch {
		case symbol != nil && !symbol.own && f.decl.Pos() <= symbol.Object.Pos() && symbol.Object.Pos() < f.decl.End():
			// a parameter
		case symbol != nil && symbol.own && !inHeader && inherited[name] != symbol:
			f.follows[name] = symbol
		default:
			f.pinned[name] = symbol
		}
	}
}

// header returns the parts of a function that make its type.
func header(d *ast.FuncDecl) []ast.Node {
	if d.Recv != nil {
		return []ast.Node{d.Recv, d.Type}
	}
	return []ast.Node{d.Type}
}

// uses returns what the names in some nodes mean, leaving out those that the nodes declare.
func (p *pass) uses(nodes ...ast.Node) map[string]*Symbol {
	used := map[string]*Symbol{}
	for _, node := range nodes {
		p.names(node, func(name *ast.Ident) {
			object := p.info.Uses[name]
			_, isLabel := object.(*types.Label)
			v, _ := object.(*types.Var)
			switch {
			case object == nil, isLabel, v != nil && v.IsField():
			case p.symbols[object] != nil:
				used[name.Name] = p.symbols[object]
			case object.Parent() == types.Universe:
				used[name.Name] = nil
			case object.Pos() < nodes[0].Pos() || object.Pos() >= nodes[len(nodes)-1].End():
				used[name.Name] = &Symbol{Object: object}
			}
		})
	}
	return used
}

// FreeNames returns one use of each object that a function literal or a range statement takes from outside it.
func (b *Body) FreeNames(node ast.Node) []*ast.Ident { return b.pass.freeNames(node) }

// freeNames keeps its answers, so that to ask about each of many nested nodes reads the text only once.
func (p *pass) freeNames(node ast.Node) []*ast.Ident {
	free, known := p.free[node]
	if !known {
		seen := map[types.Object]bool{}
		p.names(node, func(name *ast.Ident) {
			if object := p.info.Uses[name]; object != nil && !seen[object] && (object.Pos() < node.Pos() || object.Pos() >= node.End()) {
				free, seen[object] = append(free, name), true
			}
		})
		p.free[node] = free
	}
	return free
}

// names visits the names in a node that are not after a dot, but of inner function literals and
// range statements only the free ones.
func (p *pass) names(node ast.Node, visit func(*ast.Ident)) {
	var inspect func(ast.Node) bool
	inspect = func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit, *ast.RangeStmt:
			if n != node {
				for _, name := range p.freeNames(n) {
					visit(name)
				}
				return false
			}
		case *ast.SelectorExpr:
			ast.Inspect(n.X, inspect)
			return false
		case *ast.Ident:
			visit(n)
		}
		return true
	}
	ast.Inspect(node, inspect)
}

// Checked returns the body as it was last checked, or nil if it has not been.
func (f *Func) Checked() *Body { return f.body }

// Current returns the body of f under the names as they stand now.
func (s *Scope) Current(f *Func) (*Body, *cell.Error) {
	if f.decl == nil || f.body != nil && f.methodsVersion == s.methodsVersion && s.unchanged(f.follows) {
		return f.body, nil
	}
	decl := anonymous(f.decl)
	p := s.check([]ast.Decl{decl}, resolver(s.lookup).over(f.pinned), true)
	if err := report(p); err != nil {
		err.More = nil
		err.Hint = fmt.Sprintf("%s uses a name that has been redefined, or whose definition has not run; mend one of the two", f.Name)
		return nil, err
	}
	f.adopt(p.body(decl), f.pinned)
	return f.body, nil
}

// Settled returns the body of f if that needs no further check, or else nil. If a cell is pending, the
// body must also hold all the while that it runs.
func (s *Scope) Settled(f *Func, pending *Plan) *Body {
	if f.decl == nil {
		return f.body
	}
	resolve := resolver(s.lookup)
	if pending != nil {
		resolve = pending.resolve
	}
	for name, symbol := range f.follows {
		if resolve(name) != symbol || pending != nil && pending.rebound[name] {
			return nil
		}
	}
	if f.methodsVersion != s.methodsVersion {
		return nil
	}
	return f.body
}

// unchanged reports whether each name still has the given meaning.
func (s *Scope) unchanged(meanings map[string]*Symbol) bool {
	for name, symbol := range meanings {
		if s.lookup(name) != symbol {
			return false
		}
	}
	return true
}

// funcName names a function or a method for messages.
func funcName(d *ast.FuncDecl) string {
	if d.Recv != nil {
		return receiverName(d) + "." + d.Name.Name
	}
	return d.Name.Name
}

// receiverName returns the name of a method's type, or "" if the receiver is malformed.
func receiverName(d *ast.FuncDecl) (name string) {
	for _, field := range d.Recv.List {
		mentions(field.Type, func(ident *ast.Ident, _ string) {
			if name == "" {
				name = ident.Name
			}
		})
	}
	return name
}

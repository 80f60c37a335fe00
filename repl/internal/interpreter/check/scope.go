// Package check type-checks cells with go/types, and keeps the names that they define.
//
// go/types checks whole packages, in which nothing can be declared twice. So each check starts from
// an empty package, into which go just the earlier names that the text in hand mentions.
package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/mirror"
	"groundwave/repl/internal/interpreter/symbols"
)

// Symbol is one definition of a name. To redefine a name is to bind it to another Symbol, except
// that a variable keeps its Symbol for as long as it keeps its type.
type Symbol struct {
	Object types.Object
	Func   *Func         // of a function or method that has source
	Value  reflect.Value // a compiled function, or a pointer to a variable once that has storage

	own         bool         // defined by a cell, and not an import
	declaration *declaration // of the user's constant, type, function or method
	methods     map[string]*Symbol
}

// Scope holds the names of a session. It is not safe for concurrent use.
type Scope struct {
	Files  *cell.Files
	Mirror *mirror.Mirror

	substitute Substitute
	pkg        *types.Package
	names      map[string]*Symbol
	dots       []*library // whose members need no qualifier, the latest import first
	standard   map[string]*Symbol
	libraries  map[string]*library
	fixed      map[types.Object]*Symbol // methods, and members of libraries and of programs
	// methodsVersion counts the cells that have declared a method on an earlier cell's type.
	methodsVersion int
}

// Substitute returns what scripts should get for a function or variable of a compiled package,
// given the real one.
type Substitute func(path, name string, real reflect.Value) reflect.Value

// preimported are the packages that need no import.
var preimported = []string{"fmt", "math", "math/cmplx", "slices", "sort", "strings"}

func NewScope(substitute Substitute) *Scope {
	s := &Scope{
		Files: cell.NewFiles(), Mirror: mirror.New(), substitute: substitute,
		pkg:   types.NewPackage("main", "main"),
		names: map[string]*Symbol{}, standard: map[string]*Symbol{},
		libraries: map[string]*library{}, fixed: map[types.Object]*Symbol{},
	}
	s.dots = []*library{s.library(symbols.Vocabulary)}
	for _, path := range preimported {
		imported := s.library(path).pkg
		s.standard[imported.Name()] = &Symbol{Object: types.NewPkgName(token.NoPos, s.pkg, imported.Name(), imported)}
	}
	return s
}

// resolver returns what a name means, or nil to leave it to Go's predeclared names.
type resolver func(name string) *Symbol

// over returns a resolver in which names hide those of r.
func (r resolver) over(names map[string]*Symbol) resolver {
	return func(name string) *Symbol {
		if symbol, found := names[name]; found {
			return symbol
		}
		return r(name)
	}
}

func (s *Scope) lookup(name string) *Symbol { return s.given(s.dots).over(s.names)(name) }

// given resolves the names that a script has without defining or importing them one by one.
func (s *Scope) given(dots []*library) resolver {
	return func(name string) *Symbol {
		if token.IsExported(name) {
			for _, l := range dots {
				if symbol := s.member(l, name); symbol != nil {
					return symbol
				}
			}
		}
		return s.standard[name]
	}
}

// Bind gives a name its meaning from now on.
func (s *Scope) Bind(symbol *Symbol) { s.names[symbol.Object.Name()] = symbol }

// Variable binds a name to a variable of type t, which is the present one if that has the type.
func (s *Scope) Variable(name string, t types.Type) *Symbol {
	symbol := variable(types.NewVar(token.NoPos, s.pkg, name, t), s.names[name])
	s.Bind(symbol)
	return symbol
}

func variable(object types.Object, previous *Symbol) *Symbol {
	if previous != nil && previous.own && isVar(object) && isVar(previous.Object) && types.Identical(previous.Object.Type(), object.Type()) {
		return previous
	}
	return &Symbol{Object: object, own: true}
}

func isVar(object types.Object) bool {
	_, ok := object.(*types.Var)
	return ok
}

// Method returns the definition of a method that has source, or nil for a compiled one.
func (s *Scope) Method(f *types.Func) *Func {
	if symbol := s.fixed[f.Origin()]; symbol != nil {
		return symbol.Func
	}
	return nil
}

// pass is one run of the type checker.
type pass struct {
	scope   *Scope
	info    *types.Info
	resolve resolver
	symbols map[types.Object]*Symbol
	decls   []ast.Decl
	errors  []fault
	free    map[ast.Node][]*ast.Ident
}

func (s *Scope) newPass(decls []ast.Decl, resolve resolver) *pass {
	info := &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{},
	}
	return &pass{scope: s, info: info, resolve: resolve, symbols: map[types.Object]*Symbol{}, decls: decls, free: map[ast.Node][]*ast.Ident{}}
}

// check type-checks declarations, with or without the bodies of their functions.
func (s *Scope) check(decls []ast.Decl, resolve resolver, bodies bool) *pass {
	p := s.newPass(decls, resolve)
	if name := endlessType(decls); name != nil {
		p.errors = []fault{{pos: name.Pos(), message: "invalid recursive type: " + name.Name + " refers to itself"}}
		return p
	}
	// The scope is emptied in place: go/types takes a type for the package's own only if it has this
	// very package and scope.
	*s.pkg.Scope() = *types.NewScope(types.Universe, token.NoPos, token.NoPos, "")
	done := map[string]bool{"_": true}
	for _, decl := range decls {
		for _, name := range declaredNames(decl) {
			done[name.Name] = true
		}
	}
	for _, decl := range decls {
		shield(decl, done)
	}
	for _, decl := range decls {
		mentions(decl, func(name *ast.Ident, member string) {
			if done[name.Name] && member == "" {
				return
			}
			symbol := resolve(name.Name)
			if symbol != nil && !done[name.Name] {
				s.pkg.Scope().Insert(symbol.Object)
				p.symbols[symbol.Object] = symbol
			}
			done[name.Name] = true
			if l := s.imported(symbol); l != nil && member != "" {
				s.member(l, member)
			}
		})
	}
	config := &types.Config{IgnoreFuncBodies: !bodies, Error: func(err error) {
		if e := err.(types.Error); code(e) != unusedVariable {
			p.errors = append(p.errors, fault{e.Pos, e.Msg, kindOf(e)})
		}
	}}
	file := &ast.File{Name: ast.NewIdent("main"), Decls: decls}
	_ = types.NewChecker(config, s.Files.Set, s.pkg, p.info).Files([]*ast.File{file}) // the errors are in p
	return p
}

// shield writes "type A B" as "type A (B)" just where B is not declared beside A. In search of
// cycles, go/types follows a bare name to its declaration, which a type from an earlier check does
// not have; and it never ends if parentheses hide a cycle from that search.
func shield(decl ast.Decl, declared map[string]bool) {
	if d, ok := decl.(*ast.GenDecl); ok && d.Tok == token.TYPE {
		for _, spec := range d.Specs {
			spec := spec.(*ast.TypeSpec)
			spec.Type = ast.Unparen(spec.Type)
			if name, ok := spec.Type.(*ast.Ident); ok && !declared[name.Name] {
				spec.Type = &ast.ParenExpr{Lparen: name.Pos(), X: name, Rparen: name.End() - 1}
			}
		}
	}
}

// mentions visits every name in a node that is not after a dot, with the name after it, if any.
func mentions(node ast.Node, visit func(name *ast.Ident, member string)) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			if name, ok := n.X.(*ast.Ident); ok {
				visit(name, n.Sel.Name)
			} else {
				mentions(n.X, visit)
			}
			return false
		case *ast.Ident:
			visit(n, "")
		}
		return true
	})
}

// declaredNames returns the names that a declaration adds to its scope.
func declaredNames(decl ast.Decl) (names []*ast.Ident) {
	switch d := decl.(type) {
	case *ast.FuncDecl:
		if d.Recv == nil {
			names = append(names, d.Name)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name)
			case *ast.ValueSpec:
				names = append(names, spec.Names...)
			}
		}
	}
	return slices.DeleteFunc(names, isBlank)
}

func isBlank(name *ast.Ident) bool { return name.Name == "_" }

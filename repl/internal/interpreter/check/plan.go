package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// Plan is a cell that has passed its checks. The caller must Commit or Discard it before the next.
type Plan struct {
	Main  *Body
	Funcs []*Func // the functions and methods whose bodies the cell holds
	// Defines gives, for a top-level statement, the symbols to Bind once it has run.
	Defines map[ast.Stmt][]*Symbol
	// Result is the last statement, if it is an expression whose values should be shown.
	Result   *ast.ExprStmt
	Warnings []*cell.Error

	scope    *Scope
	declared map[string]*Symbol
	rebound  map[string]bool // the names in Defines
	dots     []*library
	methods  map[*Symbol]bool
	undo     []func()
}

func (p *Plan) resolve(name string) *Symbol {
	return p.scope.given(p.dots).over(p.scope.names).over(p.declared)(name)
}

// Commit binds the cell's imports, constants, types and functions.
func (p *Plan) Commit() {
	for _, symbol := range p.declared {
		p.scope.Bind(symbol)
	}
	p.scope.dots, p.undo = p.dots, nil
}

// Discard leaves the scope as it was before the cell was checked. After Commit it does nothing.
func (p *Plan) Discard() {
	for _, undo := range slices.Backward(p.undo) {
		undo()
	}
	p.undo = nil
}

func (s *Scope) newPlan() *Plan {
	return &Plan{scope: s, declared: map[string]*Symbol{}, rebound: map[string]bool{}, dots: s.dots, methods: map[*Symbol]bool{}, Defines: map[ast.Stmt][]*Symbol{}}
}

// Check checks a cell in three passes: what it declares, then its statements, which may use any of
// that, then the bodies of its functions, which may also use the variables that the statements define.
func (s *Scope) Check(syntax *cell.Syntax) (*Plan, *cell.Error) {
	plan := s.newPlan()
	if err := s.imports(syntax.Imports, plan); err != nil {
		return nil, err
	}
	for _, decl := range syntax.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Body == nil { // go/types leaves this to the compiler
			return nil, s.Files.ErrorAt(f.Name.Pos(), "missing function body")
		}
	}
	if syntax.Program {
		return s.checkProgram(syntax, plan)
	}
	decls, statements := s.arrange(syntax)
	var err *cell.Error
	if plan.Funcs, err = s.declare(decls, plan); err != nil {
		plan.Discard()
		return nil, err
	}
	top, variables := s.checkStatements(syntax.Body, statements, plan)
	passes := []*pass{top}
	for _, f := range plan.Funcs {
		passes = append(passes, s.checkBody(f, plan, variables))
	}
	if err := report(passes...); err != nil {
		plan.Discard()
		return nil, err
	}
	for _, p := range passes {
		plan.Warnings = append(plan.Warnings, p.warnings(p.decls...)...)
	}
	if main := plan.declared["main"]; main != nil && main.Func != nil && len(statements) == 0 {
		warning := s.Files.ErrorAt(main.Object.Pos(), "nothing calls main")
		warning.Hint = "add the line main(), or start the file with package main"
		plan.Warnings = append(plan.Warnings, warning)
	}
	sortByPlace(plan.Warnings)
	return plan, nil
}

// checkBody checks the body of a function that the cell declares, given the cell's variables.
func (s *Scope) checkBody(f *Func, plan *Plan, variables map[string]*Symbol) *pass {
	resolve := func(name string) *Symbol {
		earlier, v := plan.resolve(name), variables[name]
		// A variable named max or sort takes that name only from the functions below it.
		given := earlier == nil && types.Universe.Lookup(name) != nil || earlier != nil && !earlier.own
		if v == nil || plan.declared[name] != nil || given && s.Files.Offset(v.Object.Pos()) > s.Files.Offset(f.decl.Pos()) {
			return earlier
		}
		return v
	}
	decl := anonymous(f.decl)
	p := s.check([]ast.Decl{decl}, resolve, true)
	f.adopt(p.body(decl), nil)
	return p
}

// checkStatements checks a cell's statements as the body of a function, and returns the variables
// that they define.
func (s *Scope) checkStatements(braces *ast.BlockStmt, statements []ast.Stmt, plan *Plan) (*pass, map[string]*Symbol) {
	main := &ast.FuncDecl{
		Name: blankAt(braces),
		Type: &ast.FuncType{Func: braces.Pos(), Params: &ast.FieldList{Opening: braces.Pos(), Closing: braces.Pos()}},
		Body: nest(braces, statements),
	}
	p := s.check([]ast.Decl{main}, plan.resolve, true)
	plan.Main = p.body(main)
	plan.Main.owner = &Func{}
	variables := map[string]*Symbol{}
	for _, statement := range statements {
		for _, name := range definedNames(statement) {
			if object := p.info.Defs[name]; object != nil {
				// The declaration takes effect first, so the variable would silently outlast it.
				if later := plan.declared[name.Name]; later != nil && later.own && s.Files.Offset(later.Object.Pos()) > s.Files.Offset(name.Pos()) && !later.declaration.implied() {
					p.errors = append(p.errors, fault{later.Object.Pos(), name.Name + " redeclared in this cell", cell.Redeclared})
				}
				previous := resolver(plan.resolve).over(variables)(name.Name)
				symbol := variable(object, previous)
				variables[name.Name], p.symbols[object] = symbol, symbol
				if symbol != previous {
					plan.Defines[statement], plan.rebound[name.Name] = append(plan.Defines[statement], symbol), true
				}
			}
		}
	}
	if len(statements) > 0 {
		if last, ok := statements[len(statements)-1].(*ast.ExprStmt); ok {
			p.errors = slices.DeleteFunc(p.errors, func(e fault) bool {
				return e.kind == cell.UnusedValue && (e.pos == last.Pos() || e.pos == ast.Unparen(last.X).Pos())
			})
			if !prints(last.X, p.info) {
				plan.Result = last
			}
		}
	}
	return p, variables
}

// prints reports whether an expression is a call, such as fmt.Println(x), whose results are only a
// count of bytes and an error.
func prints(e ast.Expr, info *types.Info) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return false
	}
	name, _ := call.Fun.(*ast.Ident)
	if selector, ok := call.Fun.(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	f, ok := info.Uses[name].(*types.Func)
	return ok && f.Pkg() != nil && f.Pkg().Path() != "main" && f.Signature().Results().String() == "(int, error)" &&
		slices.ContainsFunc([]string{"Print", "Fprint", "Write"}, func(verb string) bool { return strings.HasPrefix(f.Name(), verb) })
}

// checkProgram checks a file with a package clause as Go would. It neither sees the session's own
// names nor adds to them.
func (s *Scope) checkProgram(syntax *cell.Syntax, plan *Plan) (*Plan, *cell.Error) {
	p := s.check(syntax.Decls, s.given(plan.dots).over(plan.declared), true)
	if err := report(p); err != nil {
		return nil, err
	}
	main, _ := s.pkg.Scope().Lookup("main").(*types.Func)
	if main == nil {
		return nil, s.Files.ErrorAt(syntax.Body.Pos(), "function main is undeclared in the main package")
	}
	use := func(object types.Object) *ast.Ident {
		name := &ast.Ident{NamePos: object.Pos(), Name: object.Name()}
		p.info.Uses[name] = object
		return name
	}
	start := &ast.BlockStmt{Lbrace: syntax.Body.Pos()}
	for _, initializer := range p.info.InitOrder {
		assignment := &ast.AssignStmt{Tok: token.ASSIGN, Rhs: []ast.Expr{initializer.Rhs}}
		for _, v := range initializer.Lhs {
			assignment.Lhs = append(assignment.Lhs, use(v))
		}
		start.List = append(start.List, assignment)
	}
	call := func(f types.Object) {
		start.List = append(start.List, &ast.ExprStmt{X: &ast.CallExpr{Fun: use(f), Lparen: f.Pos()}})
	}
	for _, decl := range syntax.Decls {
		if isInit(decl) {
			call(p.info.Defs[decl.(*ast.FuncDecl).Name])
		}
	}
	call(main)
	program := s.newPlan()
	program.Main = &Body{Info: p.info, Block: start, Signature: main.Signature(), pass: p}
	program.Funcs, program.Warnings = p.fix(), p.warnings(p.decls...)
	return program, nil
}

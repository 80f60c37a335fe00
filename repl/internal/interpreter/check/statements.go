package check

import (
	"go/ast"
	"go/token"
	"slices"

	"groundwave/repl/internal/interpreter/cell"
)

// definedNames returns the names that a top-level statement may define.
func definedNames(statement ast.Stmt) (names []*ast.Ident) {
	switch s := statement.(type) {
	case *ast.LabeledStmt:
		return definedNames(s.Stmt)
	case *ast.DeclStmt:
		return declaredNames(s.Decl)
	case *ast.AssignStmt:
		for _, left := range s.Lhs {
			if name, ok := left.(*ast.Ident); ok && s.Tok == token.DEFINE && !isBlank(name) {
				names = append(names, name)
			}
		}
	}
	return names
}

// nest opens a new block at each statement that Go would refuse for defining a name again. The
// right side of that statement then still sees the old variable.
func nest(braces *ast.BlockStmt, statements []ast.Stmt) *ast.BlockStmt {
	outer := &ast.BlockStmt{Lbrace: braces.Lbrace, Rbrace: braces.Rbrace}
	block, defined := outer, map[string]bool{}
	for _, statement := range statements {
		names, repeated := definedNames(statement), 0
		for _, name := range names {
			if defined[name.Name] {
				repeated++
			}
		}
		if _, short := statement.(*ast.AssignStmt); repeated > 0 && (!short || repeated == len(names)) {
			inner := &ast.BlockStmt{Lbrace: statement.Pos(), Rbrace: braces.Rbrace}
			block.List = append(block.List, inner)
			block, defined = inner, map[string]bool{}
		}
		block.List = append(block.List, statement)
		for _, name := range names {
			defined[name.Name] = true
		}
	}
	return outer
}

// arrange returns what a cell declares before it runs, and its statements in the order to run them.
func (s *Scope) arrange(syntax *cell.Syntax) (decls []ast.Decl, statements []ast.Stmt) {
	variables := map[string]bool{}
	for _, statement := range syntax.Body.List {
		statements = append(statements, singleSpecs(statement)...)
		for _, name := range definedNames(statement) {
			variables[name.Name] = true
		}
	}
	var inits []ast.Stmt
	for _, decl := range syntax.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && isInit(f) {
			inits = append(inits, &ast.ExprStmt{X: &ast.CallExpr{Fun: &ast.FuncLit{Type: f.Type, Body: f.Body}, Lparen: f.Pos(), Rparen: f.End()}})
		} else if measures(decl, variables) {
			at, _ := slices.BinarySearchFunc(statements, decl.Pos(), func(s ast.Stmt, pos token.Pos) int { return int(s.Pos() - pos) })
			statements = slices.Insert(statements, at, ast.Stmt(&ast.DeclStmt{Decl: decl}))
		} else {
			decls = append(decls, decl)
		}
	}
	// The variables at the head of a cell are like those of a package: they may come in any order,
	// and init runs after them.
	head := 0
	for head < len(statements) && isVarDecl(statements[head]) {
		head++
	}
	return decls, slices.Concat(s.byDependence(statements[:head], decls), inits, statements[head:])
}

func isInit(decl ast.Decl) bool {
	f, ok := decl.(*ast.FuncDecl)
	return ok && f.Recv == nil && f.Name.Name == "init"
}

func isVarDecl(statement ast.Stmt) bool {
	d, ok := statement.(*ast.DeclStmt)
	return ok && d.Decl.(*ast.GenDecl).Tok == token.VAR
}

// singleSpecs takes a group of variable declarations apart.
func singleSpecs(statement ast.Stmt) (singles []ast.Stmt) {
	if !isVarDecl(statement) {
		return []ast.Stmt{statement}
	}
	for _, spec := range statement.(*ast.DeclStmt).Decl.(*ast.GenDecl).Specs {
		singles = append(singles, &ast.DeclStmt{Decl: &ast.GenDecl{TokPos: spec.Pos(), Tok: token.VAR, Specs: []ast.Spec{spec}}})
	}
	return singles
}

// measures reports whether a declaration is of a constant such as len(table), where table is one of
// the given variables. It can be checked only after that variable.
func measures(decl ast.Decl, variables map[string]bool) (found bool) {
	if d, ok := decl.(*ast.GenDecl); !ok || d.Tok != token.CONST {
		return false
	}
	for node := range ast.Preorder(decl) {
		if call, ok := node.(*ast.CallExpr); ok {
			mentions(call, func(name *ast.Ident, _ string) { found = found || variables[name.Name] })
		}
	}
	return found
}

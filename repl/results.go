package repl

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
)

var (
	resultName      = regexp.MustCompile(`\b_\d+\b`)
	blankIdentifier = regexp.MustCompile(`\b_\b`)
)

// keepResult makes the first of a numbered cell's last values the variable _n, and the meaning of _.
func (s *Session) keepResult(number int, values []engine.Value) {
	if len(values) == 0 {
		return
	}
	name := fmt.Sprintf("_%d", number)
	s.engine.Load().Keep(name, values[0])
	s.journal.nameResult(name, len(values), values[len(values)-1].ErrorFollows)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastResult = name
}

// expandLastResult writes the latest result's name wherever code reads _. Go never allows that, so
// no valid cell changes its meaning.
func (s *Session) expandLastResult(code string) string {
	s.mu.Lock()
	name := s.lastResult
	s.mu.Unlock()
	if name == "" || !blankIdentifier.MatchString(code) {
		return code
	}
	syntax, offset := parse(code)
	if syntax == nil {
		return code
	}
	reads := blankReads(syntax.Body)
	for _, decl := range syntax.Decls {
		reads = append(reads, blankReads(decl)...)
	}
	offsets := make([]int, len(reads))
	for i, pos := range reads {
		offsets[i] = offset(pos)
	}
	slices.Sort(offsets)
	for _, at := range slices.Backward(offsets) {
		code = code[:at] + name + code[at+1:]
	}
	return code
}

// blankReads finds each _ that is neither assigned to nor declared.
func blankReads(root ast.Node) (reads []token.Pos) {
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		id, ok := n.(*ast.Ident)
		if !ok || id.Name != "_" {
			return true
		}
		read := true
		switch parent := stack[len(stack)-1].(type) {
		case *ast.AssignStmt:
			read = slices.Contains(parent.Rhs, ast.Expr(id))
		case *ast.ValueSpec:
			read = slices.Contains(parent.Values, ast.Expr(id))
		case *ast.RangeStmt:
			read = parent.X == id
		case *ast.Field, *ast.FuncDecl, *ast.TypeSpec, *ast.LabeledStmt:
			read = false
		}
		if read && !inReceiver(stack) {
			reads = append(reads, id.Pos())
		}
		return true
	})
	return reads
}

// inReceiver covers the blank type parameter in func (List[_]) Len() int.
func inReceiver(stack []ast.Node) bool {
	f, ok := stack[0].(*ast.FuncDecl)
	return ok && len(stack) > 1 && stack[1] == f.Recv
}

// assignLastValues turns the expression that ends code into a definition of the variables.
func assignLastValues(code, variables string) string {
	at := expressionStart(code)
	return code[:at] + variables + " := " + code[at:]
}

// parse returns the syntax of code, or nil if it has an error, and the way back to byte offsets.
func parse(code string) (syntax *cell.Syntax, offset func(token.Pos) int) {
	files := cell.NewFiles()
	syntax, _ = files.Parse(cell.Cell{Text: code})
	lines := strings.SplitAfter(code, "\n")
	return syntax, func(pos token.Pos) int {
		p := files.Position(pos)
		return len(strings.Join(lines[:p.Line-1], "")) + p.Column - 1
	}
}

package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// spellingHint is for a name that means nothing where it stands.
func (p *pass) spellingHint(name *ast.Ident, outer []ast.Node) string {
	s := p.scope
	switch parent := outer[0].(type) {
	case *ast.SelectorExpr:
		if parent.Sel == name {
			return didYouMean(nearest(name.Name, p.members(parent.X)))
		}
		for _, named := range packagesNamed(name.Name) {
			if s.member(s.library(named.Path), parent.Sel.Name) != nil {
				return fmt.Sprintf("add import %q", named.Path)
			}
		}
	case *ast.KeyValueExpr:
		if t := p.info.TypeOf(outer[1].(ast.Expr)); parent.Key == name && t != nil {
			if _, isStruct := t.Underlying().(*types.Struct); isStruct {
				return didYouMean(nearest(name.Name, selectable(t)))
			}
		}
	}
	candidates := s.Visible()
	for ident, object := range p.info.Defs {
		if object != nil && object.Parent() != nil {
			candidates = append(candidates, ident.Name)
		}
	}
	// Numbered results differ by design, not by a slip.
	candidates = slices.DeleteFunc(candidates, func(candidate string) bool { return strings.HasPrefix(candidate, "_") })
	meant := nearest(name.Name, candidates)
	for _, function := range s.memberNames(s.library("math")) {
		if !strings.EqualFold(meant, name.Name) && len(name.Name) > 1 && strings.EqualFold(function, name.Name) {
			meant = "math." + function
		}
	}
	if assignment, ok := outer[0].(*ast.AssignStmt); ok && meant == "" && assignment.Tok == token.ASSIGN && slices.Contains(assignment.Lhs, ast.Expr(name)) {
		return fmt.Sprintf("to define %s, write := for =", name.Name)
	}
	return didYouMean(meant)
}

func didYouMean(name string) string {
	if name == "" {
		return ""
	}
	return "did you mean " + name + "?"
}

// nearest returns the candidate that a word is most likely a slip for, or "" if none is close.
func nearest(word string, candidates []string) (best string) {
	slices.Sort(candidates)
	// Letter case is free. One slip is allowed from three letters on, and two from six.
	least := min(len([]rune(word))/3, 2) + 1
	for _, candidate := range candidates {
		if d := distance([]rune(strings.ToLower(word)), []rune(strings.ToLower(candidate))); d < least && candidate != word {
			best, least = candidate, d
		}
	}
	for _, candidate := range candidates { // Frequency for Freq
		if best == "" && len(candidate) >= 4 && len(word) > len(candidate) && token.IsExported(word) && strings.HasPrefix(word, candidate) {
			best = candidate
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps of letters that turn a into b.
func distance(a, b []rune) int {
	if len(a) > len(b)+2 || len(b) > len(a)+2 {
		return max(len(a), len(b))
	}
	var older, previous []int
	for i := 0; i <= len(a); i++ {
		row := make([]int, len(b)+1)
		for j := range row {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = previous[j-1]
			default:
				row[j] = 1 + min(previous[j-1], previous[j], row[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], older[j-2]+1)
				}
			}
		}
		older, previous = previous, row
	}
	return previous[len(b)]
}

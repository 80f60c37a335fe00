package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
)

var (
	mismatched  = regexp.MustCompile(`mismatched types (\w+) and (\w+)`)
	cannotUse   = regexp.MustCompile(`^cannot use (.+) \([^()]*type (\S+)\) as (\S+) value`)
	misfit      = regexp.MustCompile(`\(untyped (float|complex) constant.*\) (?:truncated to|overflows|as|to type) (\w+)`)
	withoutName = regexp.MustCompile(`^(undefined: |unknown field |name \S+ not exported)| undefined \(`)
)

// hint returns what the user probably meant by the text that has an error, or "".
func (p *pass) hint(e types.Error) string {
	path := p.pathTo(e.Pos)
	if hint := p.powerHint(path, e.Msg); hint != "" {
		return hint
	}
	if len(path) > 1 && withoutName.MatchString(e.Msg) {
		if name, ok := path[0].(*ast.Ident); ok {
			return p.spellingHint(name, path[1:])
		}
	}
	if strings.HasSuffix(e.Msg, " redeclared in this block") && !slices.ContainsFunc(path, isBlock) {
		return "to redefine it, do so in a later cell; in a script, a line // %% starts one"
	}
	if m := mismatched.FindStringSubmatch(e.Msg); m != nil {
		return p.mixtureHint(path, m[1], m[2])
	}
	if m := cannotUse.FindStringSubmatch(e.Msg); m != nil {
		if function, found := strings.CutPrefix(e.Msg[len(m[0]):], " in argument to math."); found && m[2] == "complex128" && p.scope.member(p.scope.library("math/cmplx"), function) != nil {
			return "for a complex number, use cmplx." + function
		}
		return conversionHint(m[1], m[2], m[3])
	}
	if m := misfit.FindStringSubmatch(e.Msg); m != nil && m[2] == "int" && m[1] == "float" {
		return "a variable defined from a whole number is an int: write x := 3.0 for a float64, or convert with float64(x)"
	} else if m != nil && m[2] == "float64" && m[1] == "complex" {
		return p.mixtureHint(path, "float64", "complex128")
	}
	return ""
}

func isBlock(n ast.Node) bool {
	_, block := n.(*ast.BlockStmt)
	_, fields := n.(*ast.FieldList)
	return block || fields
}

// pathTo returns the nodes that hold a position, innermost first.
func (p *pass) pathTo(pos token.Pos) (path []ast.Node) {
	for _, decl := range p.decls {
		for node := range ast.Preorder(decl) {
			if node.Pos() <= pos && pos < node.End() {
				path = append(path, node)
			}
		}
	}
	slices.Reverse(path)
	return path
}

// powerHint knows x^2 and x**2, which mean a power in other languages.
func (p *pass) powerHint(path []ast.Node, message string) string {
	for _, node := range path {
		binary, ok := node.(*ast.BinaryExpr)
		if !ok {
			continue
		}
		if star, ok := binary.Y.(*ast.StarExpr); ok && binary.Op == token.MUL && strings.Contains(message, "cannot indirect") {
			return "Go has no ** operator: write " + p.power(binary.X, star.X)
		}
		if binary.Op == token.XOR && (strings.Contains(message, "operator ^") || strings.Contains(message, "mismatched types") || strings.Contains(message, "truncated")) {
			return "^ is exclusive or, not a power: write " + p.power(binary.X, binary.Y)
		}
	}
	return ""
}

// power writes a power as Go does. In a*x^2*b, which Go reads as (a*x)^(2*b), the user meant x and 2.
func (p *pass) power(base, exponent ast.Expr) string {
	for binary, ok := base.(*ast.BinaryExpr); ok; binary, ok = base.(*ast.BinaryExpr) {
		base = binary.Y
	}
	for binary, ok := exponent.(*ast.BinaryExpr); ok; binary, ok = exponent.(*ast.BinaryExpr) {
		exponent = binary.X
	}
	x, y := p.scope.Files.Text(ast.Unparen(base)), p.scope.Files.Text(ast.Unparen(exponent))
	if _, literal := ast.Unparen(exponent).(*ast.BasicLit); x == "10" && (literal || strings.HasPrefix(y, "-")) && strings.Trim(y, "-0123456789") == "" {
		return fmt.Sprintf("1e%s or math.Pow(10, %s)", y, y)
	}
	if is(p.info.TypeOf(base), types.IsComplex) {
		return fmt.Sprintf("cmplx.Pow(%s, %s)", x, y)
	}
	if p.info.Types[base].Value == nil && is(p.info.TypeOf(base), types.IsInteger) {
		x = "float64(" + x + ")"
	}
	if p.info.Types[exponent].Value == nil && is(p.info.TypeOf(exponent), types.IsInteger) {
		y = "float64(" + y + ")"
	}
	return fmt.Sprintf("math.Pow(%s, %s)", x, y)
}

// is reports whether t is a basic type of some sort, or is defined as one.
func is(t types.Type, sort types.BasicInfo) bool {
	if t == nil {
		return false
	}
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&sort != 0
}

// mixtureHint is for an operation on numbers of two types: it widens the narrower.
func (p *pass) mixtureHint(path []ast.Node, left, right string) string {
	order := []string{"int", "float64", "complex128"}
	if slices.Index(order, left) > slices.Index(order, right) {
		left, right = right, left
	}
	narrow := "x"
	for _, node := range path {
		var operands []ast.Expr
		switch n := node.(type) {
		case *ast.BinaryExpr:
			operands = []ast.Expr{n.X, n.Y}
		case *ast.AssignStmt:
			operands = n.Rhs
		}
		if i := slices.IndexFunc(operands, func(e ast.Expr) bool {
			t := p.info.TypeOf(e)
			return t != nil && t.String() == left && p.info.Types[e].Value == nil
		}); i >= 0 {
			narrow = p.scope.Files.Text(ast.Unparen(operands[i]))
			break
		}
	}
	if !slices.Contains(order, left) {
		return ""
	}
	return conversionHint(narrow, left, right)
}

func conversionHint(text, from, to string) string {
	switch from + " to " + to {
	case "float64 to complex128":
		return fmt.Sprintf("Go does not mix real and complex numbers: write complex(%s, 0)", text)
	case "int to complex128":
		return fmt.Sprintf("Go does not mix whole and complex numbers: write complex(float64(%s), 0)", text)
	case "complex128 to float64":
		return fmt.Sprintf("take real(%[1]s), imag(%[1]s) or cmplx.Abs(%[1]s)", text)
	case "int to float64":
		return fmt.Sprintf("Go does not mix int and float64: write float64(%s)", text)
	case "float64 to int":
		return fmt.Sprintf("write int(%s) to drop the fraction; a variable defined as x := 0 is an int, and as x := 0.0 a float64", text)
	}
	if from == to {
		return fmt.Sprintf("the type has been redefined since %s was made: define that again too", text)
	}
	return ""
}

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

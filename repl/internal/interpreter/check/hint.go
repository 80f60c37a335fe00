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
func (p *pass) hint(e fault) string {
	path := p.pathTo(e.pos)
	if hint := p.powerHint(path, e.message); hint != "" {
		return hint
	}
	if len(path) > 1 && withoutName.MatchString(e.message) {
		if name, ok := path[0].(*ast.Ident); ok {
			return p.spellingHint(name, path[1:])
		}
	}
	if strings.HasSuffix(e.message, " redeclared in this block") && !slices.ContainsFunc(path, isBlock) {
		return "to redefine it, do so in a later cell; in a script, a line // %% starts one"
	}
	if strings.HasSuffix(e.message, " is not a type") && len(path) > 0 {
		return p.resultHint(path[0])
	}
	if m := mismatched.FindStringSubmatch(e.message); m != nil {
		return p.mixtureHint(path, m[1], m[2])
	}
	if m := cannotUse.FindStringSubmatch(e.message); m != nil {
		if function, found := strings.CutPrefix(e.message[len(m[0]):], " in argument to math."); found && m[2] == "complex128" && p.scope.member(p.scope.library("math/cmplx"), function) != nil {
			return "for a complex number, use cmplx." + function
		}
		if m[2] == "[]"+m[3] {
			return p.spreadHint(path, e.pos)
		}
		return conversionHint(m[1], m[2], m[3])
	}
	if m := misfit.FindStringSubmatch(e.message); m != nil && m[2] == "int" && m[1] == "float" {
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

// resultHint is for a function, such as Layer, taken for the type of what it makes.
func (p *pass) resultHint(node ast.Node) string {
	name, _ := node.(*ast.Ident)
	if name == nil || p.resolve(name.Name) == nil {
		return ""
	}
	if f, ok := p.resolve(name.Name).Object.(*types.Func); ok && f.Signature().Results().Len() == 1 {
		return fmt.Sprintf("%s is a function; the type of what it returns is %s", name.Name, TypeString(f.Signature().Results().At(0).Type()))
	}
	return ""
}

// spreadHint is for a slice given where a function takes any number of its elements.
func (p *pass) spreadHint(path []ast.Node, pos token.Pos) string {
	for _, node := range path {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			continue
		}
		signature, _ := p.info.TypeOf(call.Fun).(*types.Signature)
		at := slices.IndexFunc(call.Args, func(arg ast.Expr) bool { return arg.Pos() == pos })
		if signature == nil || !signature.Variadic() || at != signature.Params().Len()-1 {
			continue
		}
		var texts []string
		for _, arg := range call.Args[at:] {
			texts = append(texts, p.scope.Files.Text(arg))
		}
		if len(texts) == 1 {
			return "to pass the elements of a slice, write " + texts[0] + "..."
		}
		return "to pass the elements of a slice and more, write append(" + strings.Join(texts, ", ") + ")..."
	}
	return ""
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

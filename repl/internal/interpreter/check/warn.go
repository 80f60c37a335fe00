package check

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// warnings finds what is valid Go, but is almost surely not what a physicist meant.
func (p *pass) warnings(decls ...ast.Decl) (all []*cell.Error) {
	for _, decl := range decls {
		ast.PreorderStack(decl, nil, func(n ast.Node, outer []ast.Node) bool {
			if binary, ok := n.(*ast.BinaryExpr); ok {
				if w := p.warning(binary, outer); w != nil {
					all = append(all, w)
				}
			}
			return true
		})
	}
	return all
}

func (p *pass) warning(e *ast.BinaryExpr, outer []ast.Node) (w *cell.Error) {
	files := p.scope.Files
	switch {
	case e.Op == token.XOR && p.meansPower(e, outer):
		w = files.ErrorAt(e.OpPos, files.Text(e)+" is an exclusive or, not a power")
		if v := p.info.Types[e].Value; v != nil {
			w.Message += ": its value is " + v.String()
		}
		w.Hint = "write " + p.power(e.X, e.Y)
	case e.Op == token.QUO && p.dropsFraction(e) && p.inFloat(e, outer):
		w = files.ErrorAt(e.OpPos, fmt.Sprintf("%s is an integer division, truncated to %s", files.Text(e), p.info.Types[e].Value))
		divisor := "float64(" + files.Text(ast.Unparen(e.Y)) + ")"
		if isDecimal(e.Y) {
			divisor = files.Text(e.Y) + ".0"
		}
		w.Hint = "for the fraction, write " + files.Text(e.X) + "/" + divisor
	}
	return w
}

func isDecimal(e ast.Expr) bool {
	if negated, ok := e.(*ast.UnaryExpr); ok && negated.Op == token.SUB {
		e = negated.X
	}
	literal, ok := ast.Unparen(e).(*ast.BasicLit)
	return ok && literal.Kind == token.INT && !strings.HasPrefix(literal.Value, "0")
}

// meansPower tells 10^3, 2^n and n^2 from work on bits, which has unsigned types or hexadecimal masks.
func (p *pass) meansPower(e *ast.BinaryExpr, outer []ast.Node) bool {
	base, exponent := e.X, e.Y
	if product, ok := base.(*ast.BinaryExpr); ok {
		base = product.Y
	}
	if product, ok := exponent.(*ast.BinaryExpr); ok {
		exponent = product.X
	}
	if is(p.info.TypeOf(e), types.IsUnsigned) {
		return false
	}
	text := p.scope.Files.Text
	return isDecimal(base) && isDecimal(exponent) || text(base) == "10" || text(base) == "2" ||
		text(exponent) == "2" || text(exponent) == "3" || p.inFloat(e, outer)
}

func (p *pass) dropsFraction(e *ast.BinaryExpr) bool {
	x, y := p.info.Types[e.X], p.info.Types[e.Y]
	return x.Value != nil && y.Value != nil && is(x.Type, types.IsInteger) && is(y.Type, types.IsInteger) &&
		constant.Sign(constant.BinaryOp(constant.ToInt(x.Value), token.REM, constant.ToInt(y.Value))) != 0
}

// inFloat reports whether an expression is part of arithmetic whose result is real or complex, or
// is the value of a name, which may later be.
func (p *pass) inFloat(e ast.Expr, outer []ast.Node) bool {
	for _, node := range slices.Backward(outer) {
		if is(p.info.TypeOf(e), types.IsFloat|types.IsComplex) {
			return true
		}
		switch n := node.(type) {
		case *ast.ParenExpr, *ast.UnaryExpr, *ast.BinaryExpr:
			e = n.(ast.Expr)
		case *ast.CallExpr:
			return p.info.Types[n.Fun].IsType() && is(p.info.TypeOf(n), types.IsFloat|types.IsComplex)
		case *ast.ValueSpec:
			// An untyped constant such as "const k = 4/3" will pass into any float unnoticed.
			division, ok := e.(*ast.BinaryExpr)
			return ok && division.Op == token.QUO && isDecimal(division.X) && isDecimal(division.Y) && is(p.info.TypeOf(e), types.IsUntyped)
		default:
			return false
		}
	}
	return false
}

// Package mirror describes compiled types to go/types, by reflection. So scripts are checked
// against the very code that they will call, with no toolchain and no stored type data.
package mirror

import (
	"go/constant"
	"go/token"
	"go/types"
	"path"
	"reflect"
	"strings"

	"groundwave/repl/internal/interpreter/symbols"
)

// Mirror pairs compiled types with their descriptions. It is not safe for concurrent use.
type Mirror struct {
	packages  map[string]*types.Package
	described map[reflect.Type]types.Type
	compiled  map[types.Type]reflect.Type // of named types, structs and interfaces
	concrete  []reflect.Type              // the named types so far that are not interfaces
	sealed    []reflect.Type              // the interfaces so far with unexported methods
}

func New() *Mirror {
	errorType := types.Universe.Lookup("error").Type()
	return &Mirror{
		packages: map[string]*types.Package{},
		described: map[reflect.Type]types.Type{
			reflect.TypeFor[error](): errorType,
			reflect.TypeFor[any]():   types.Universe.Lookup("any").Type(),
		},
		compiled: map[types.Type]reflect.Type{errorType: reflect.TypeFor[error]()},
	}
}

// Package returns the description of a package, whose scope starts empty.
func (m *Mirror) Package(importPath string) *types.Package {
	p := m.packages[importPath]
	if p == nil {
		name := path.Base(importPath)
		if known, found := symbols.Find(importPath); found {
			name = known.Name
		}
		p = types.NewPackage(importPath, name)
		p.MarkComplete()
		m.packages[importPath] = p
	}
	return p
}

// Compiled returns the compiled type that t describes, if t is a named type, a struct or an
// interface that came from this mirror.
func (m *Mirror) Compiled(t types.Type) (reflect.Type, bool) {
	r, found := m.compiled[t]
	return r, found
}

// Object describes a member of a package.
func (m *Mirror) Object(p *types.Package, member symbols.Member) types.Object {
	v := reflect.ValueOf(member.Value)
	switch member.Kind {
	case symbols.Func:
		return types.NewFunc(token.NoPos, p, member.Name, m.signature(nil, v.Type(), 0))
	case symbols.Var:
		return types.NewVar(token.NoPos, p, member.Name, m.Type(v.Type().Elem()))
	case symbols.Type:
		t := m.Type(v.Type().Elem())
		if named, ok := t.(*types.Named); ok && named.Obj().Pkg() == p && named.Obj().Name() == member.Name {
			return named.Obj()
		}
		return types.NewTypeName(token.NoPos, p, member.Name, t)
	case symbols.Const:
		return types.NewConst(token.NoPos, p, member.Name, m.Type(v.Type()), constantOf(v))
	case symbols.Float:
		return types.NewConst(token.NoPos, p, member.Name, types.Typ[types.UntypedFloat], parseExact(v.String()))
	}
	return types.NewConst(token.NoPos, p, member.Name, types.Typ[untypedKinds[v.Kind()]], constantOf(v))
}

var untypedKinds = map[reflect.Kind]types.BasicKind{
	reflect.Bool: types.UntypedBool, reflect.String: types.UntypedString, reflect.Int32: types.UntypedRune,
	reflect.Int64: types.UntypedInt, reflect.Uint64: types.UntypedInt, reflect.Complex128: types.UntypedComplex,
}

func constantOf(v reflect.Value) constant.Value {
	switch {
	case v.CanInt():
		return constant.MakeInt64(v.Int())
	case v.CanUint():
		return constant.MakeUint64(v.Uint())
	case v.CanFloat():
		return constant.MakeFloat64(v.Float())
	case v.CanComplex():
		re, im := constant.MakeFloat64(real(v.Complex())), constant.MakeFloat64(imag(v.Complex()))
		return constant.BinaryOp(re, token.ADD, constant.MakeImag(im))
	case v.Kind() == reflect.Bool:
		return constant.MakeBool(v.Bool())
	}
	return constant.MakeString(v.String())
}

// parseExact reads what constant.Value.ExactString writes for a real number.
func parseExact(text string) constant.Value {
	numerator, denominator, isFraction := strings.Cut(text, "/")
	v := constant.MakeFromLiteral(numerator, token.FLOAT, 0)
	if isFraction {
		v = constant.BinaryOp(v, token.QUO, constant.MakeFromLiteral(denominator, token.FLOAT, 0))
	}
	return v
}

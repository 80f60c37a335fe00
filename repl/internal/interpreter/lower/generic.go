package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// substitution replaces a generic function's type parameters by one instance's arguments. A nil
// substitution changes nothing.
type substitution struct {
	params *types.TypeParamList
	args   []types.Type
	block  *ast.BlockStmt // the types declared in here are new for each instance
	locals []localType
}

type localType struct {
	origin *types.Named
	args   []types.Type
	fresh  *types.Named
}

// boundInstances refuses type arguments that can only have come from a generic function that calls
// itself with ever larger ones. Go finds that in a whole package, but cells are checked piecemeal.
func (f *function) boundInstances(args []types.Type, pos token.Pos) {
	const largest = 100 // brackets and stars in a type's name
	if f.subst != nil && slices.ContainsFunc(args, func(t types.Type) bool {
		name, size := f.Types.Type(t).Name, 0
		for _, mark := range []string{"[", "(", "{", "*", "chan"} {
			size += strings.Count(name, mark)
		}
		return size > largest && !slices.ContainsFunc(f.subst.args, func(own types.Type) bool { return types.Identical(own, t) })
	}) {
		panic(f.Scope.Files.ErrorAt(pos, "instantiation cycle: the type arguments grow with each call"))
	}
}

// apply returns t itself if there is nothing in it to replace.
func (s *substitution) apply(t types.Type) types.Type {
	t = types.Unalias(t)
	if s == nil {
		return t
	}
	switch t := t.(type) {
	case *types.TypeParam:
		if t.Index() < s.params.Len() && s.params.At(t.Index()) == t {
			return s.args[t.Index()]
		}
	case *types.Named:
		return s.named(t)
	case *types.Pointer:
		return types.NewPointer(s.apply(t.Elem()))
	case *types.Slice:
		return types.NewSlice(s.apply(t.Elem()))
	case *types.Array:
		return types.NewArray(s.apply(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(s.apply(t.Key()), s.apply(t.Elem()))
	case *types.Chan:
		return types.NewChan(t.Dir(), s.apply(t.Elem()))
	case *types.Tuple:
		return s.tuple(t)
	case *types.Signature:
		return s.signature(t)
	case *types.Struct:
		return s.structure(t)
	case *types.Interface:
		var methods []*types.Func
		for m := range t.Methods() {
			methods = append(methods, types.NewFunc(m.Pos(), m.Pkg(), m.Name(), s.signature(m.Signature())))
		}
		return types.NewInterfaceType(methods, nil).Complete()
	}
	return t
}

func (s *substitution) list(list *types.TypeList) (all []types.Type) {
	for t := range list.Types() {
		all = append(all, s.apply(t))
	}
	return all
}

func (s *substitution) named(t *types.Named) types.Type {
	args, name := s.list(t.TypeArgs()), t.Obj()
	if s.block != nil && s.block.Pos() <= name.Pos() && name.Pos() < s.block.End() {
		for _, local := range s.locals {
			if local.origin == t.Origin() && slices.EqualFunc(local.args, args, types.Identical) {
				return local.fresh
			}
		}
		// It has no position, so that a recursive instance does not take it for a type of its own.
		fresh := types.NewNamed(types.NewTypeName(0, name.Pkg(), name.Name(), nil), nil, nil)
		s.locals = append(s.locals, localType{t.Origin(), args, fresh})
		fresh.SetUnderlying(s.apply(t.Underlying()))
		return fresh
	}
	if len(args) == 0 {
		return t
	}
	instance, _ := types.Instantiate(nil, t.Origin(), args, false) // fails only when asked to validate
	return instance
}

func (s *substitution) tuple(t *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range t.Variables() {
		vars = append(vars, types.NewParam(v.Pos(), v.Pkg(), v.Name(), s.apply(v.Type())))
	}
	return types.NewTuple(vars...)
}

func (s *substitution) signature(t *types.Signature) *types.Signature {
	return types.NewSignatureType(nil, nil, nil, s.tuple(t.Params()), s.tuple(t.Results()), t.Variadic())
}

func (s *substitution) structure(t *types.Struct) *types.Struct {
	fields, tags, changed := make([]*types.Var, t.NumFields()), make([]string, t.NumFields()), false
	for i := range fields {
		f := t.Field(i)
		fields[i], tags[i] = types.NewField(f.Pos(), f.Pkg(), f.Name(), s.apply(f.Type()), f.Embedded()), t.Tag(i)
		changed = changed || !types.Identical(f.Type(), fields[i].Type())
	}
	if !changed {
		return t // it may be a compiled struct, which is known by its address
	}
	return types.NewStruct(fields, tags)
}

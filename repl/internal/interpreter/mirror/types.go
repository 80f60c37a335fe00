package mirror

import (
	"go/token"
	"go/types"
	"reflect"
)

// Type describes a compiled type.
func (m *Mirror) Type(r reflect.Type) types.Type {
	if t, found := m.described[r]; found {
		return t
	}
	// A compiled iter.Seq[T] cannot be tied to the generic type that scripts see. A plain function
	// type is assignable both to it and from it.
	if r.PkgPath() == "" || r.PkgPath() == "iter" || r.PkgPath() == "unsafe" {
		t := m.structure(r)
		m.described[r] = t
		return t
	}
	p := m.Package(r.PkgPath())
	named := types.NewNamed(types.NewTypeName(token.NoPos, p, r.Name(), nil), nil, nil)
	m.described[r], m.compiled[named] = named, r
	named.SetUnderlying(m.structure(r))
	if r.Kind() != reflect.Interface {
		m.addMethods(named, r)
	}
	return named
}

// structure describes the underlying type of r.
func (m *Mirror) structure(r reflect.Type) types.Type {
	switch r.Kind() {
	case reflect.Pointer:
		return types.NewPointer(m.Type(r.Elem()))
	case reflect.Slice:
		return types.NewSlice(m.Type(r.Elem()))
	case reflect.Array:
		return types.NewArray(m.Type(r.Elem()), int64(r.Len()))
	case reflect.Map:
		return types.NewMap(m.Type(r.Key()), m.Type(r.Elem()))
	case reflect.Chan:
		return types.NewChan(directions[r.ChanDir()], m.Type(r.Elem()))
	case reflect.Func:
		return m.signature(nil, r, 0)
	case reflect.Struct:
		return m.structType(r)
	case reflect.Interface:
		return m.interfaceType(r)
	case reflect.UnsafePointer:
		return types.Typ[types.UnsafePointer]
	}
	return types.Universe.Lookup(r.Kind().String()).Type()
}

var directions = map[reflect.ChanDir]types.ChanDir{
	reflect.BothDir: types.SendRecv, reflect.SendDir: types.SendOnly, reflect.RecvDir: types.RecvOnly,
}

// signature describes a function type, less its first skip parameters.
func (m *Mirror) signature(receiver *types.Var, r reflect.Type, skip int) *types.Signature {
	var params, results []*types.Var
	for i := skip; i < r.NumIn(); i++ {
		params = append(params, types.NewParam(token.NoPos, nil, "", m.Type(r.In(i))))
	}
	for out := range r.Outs() {
		results = append(results, types.NewParam(token.NoPos, nil, "", m.Type(out)))
	}
	return types.NewSignatureType(receiver, nil, nil, types.NewTuple(params...), types.NewTuple(results...), r.IsVariadic())
}

func (m *Mirror) structType(r reflect.Type) types.Type {
	fields, tags := make([]*types.Var, r.NumField()), make([]string, r.NumField())
	for i := range fields {
		f := r.Field(i)
		// All that matters of a hidden field is whether it can be compared. Describing no more
		// keeps the private types of half the standard library out of a first check.
		var t types.Type = types.Typ[types.Int]
		if f.IsExported() || f.Anonymous {
			t = m.Type(f.Type)
		} else if !f.Type.Comparable() {
			t = types.NewSlice(t)
		}
		fields[i], tags[i] = types.NewField(token.NoPos, m.owner(f.PkgPath, r), f.Name, t, f.Anonymous), string(f.Tag)
	}
	t := types.NewStruct(fields, tags)
	if r.NumField() > 0 {
		m.compiled[t] = r
	}
	return t
}

// owner returns the package of a field or method of r, given the path that it has if unexported.
func (m *Mirror) owner(path string, r reflect.Type) *types.Package {
	if path == "" {
		path = r.PkgPath()
	}
	return m.Package(path)
}

func (m *Mirror) interfaceType(r reflect.Type) types.Type {
	var methods []*types.Func
	sealed := false
	for method := range r.Methods() {
		sealed = sealed || !method.IsExported()
		methods = append(methods, types.NewFunc(token.NoPos, m.owner(method.PkgPath, r), method.Name, m.signature(nil, method.Type, 0)))
	}
	if sealed {
		m.sealed = append(m.sealed, r)
		for _, concrete := range m.concrete {
			m.unseal(concrete, r)
		}
	}
	t := types.NewInterfaceType(methods, nil).Complete()
	if r.Name() == "" {
		m.compiled[t] = r
	}
	return t
}

// addMethods gives a named type its exported methods, promoted ones too.
func (m *Mirror) addMethods(named *types.Named, r reflect.Type) {
	for method := range reflect.PointerTo(r).Methods() {
		_, byValue := r.MethodByName(method.Name)
		signature := m.signature(receiver(named, byValue), method.Type, 1)
		named.AddMethod(types.NewFunc(token.NoPos, named.Obj().Pkg(), method.Name, signature))
	}
	m.concrete = append(m.concrete, r)
	for _, sealed := range m.sealed {
		m.unseal(r, sealed)
	}
}

// unseal gives a type the unexported methods of an interface that it implements. Reflection lists
// those only for the interface.
func (m *Mirror) unseal(r, sealed reflect.Type) {
	if !reflect.PointerTo(r).Implements(sealed) {
		return
	}
	named := m.described[r].(*types.Named)
	for method := range sealed.Methods() {
		if method.PkgPath == r.PkgPath() {
			signature := m.signature(receiver(named, r.Implements(sealed)), method.Type, 0)
			named.AddMethod(types.NewFunc(token.NoPos, named.Obj().Pkg(), method.Name, signature))
		}
	}
}

func receiver(named *types.Named, byValue bool) *types.Var {
	var t types.Type = named
	if !byValue {
		t = types.NewPointer(named)
	}
	return types.NewParam(token.NoPos, named.Obj().Pkg(), "", t)
}

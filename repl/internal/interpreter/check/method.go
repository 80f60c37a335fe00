package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// A method declared after its type is written into the type in place, so that the values that exist
// already have it too. go/types cannot lengthen the method list of a generic type once that has been
// instantiated, so such a type is born with spare methods, under names that no script can write.
const (
	spareCount  = 100
	sparePrefix = "·"
)

func spareMethods(decl ast.Decl) (spares []ast.Decl) {
	d, ok := decl.(*ast.GenDecl)
	if !ok || d.Tok != token.TYPE {
		return nil
	}
	spec := d.Specs[0].(*ast.TypeSpec)
	switch ast.Unparen(spec.Type).(type) {
	case *ast.InterfaceType, *ast.StarExpr, *ast.IndexExpr, *ast.IndexListExpr, *ast.SelectorExpr, *ast.Ident:
		return nil // it may be a type that can have no methods
	}
	if spec.TypeParams == nil || spec.Assign.IsValid() || isBlank(spec.Name) {
		return nil
	}
	for i := range spareCount {
		receiver := &ast.IndexListExpr{X: &ast.Ident{NamePos: spec.Pos(), Name: spec.Name.Name}}
		for range spec.TypeParams.NumFields() {
			receiver.Indices = append(receiver.Indices, blankAt(spec))
		}
		spares = append(spares, &ast.FuncDecl{
			Recv: &ast.FieldList{List: []*ast.Field{{Type: receiver}}},
			Name: &ast.Ident{NamePos: spec.Pos(), Name: fmt.Sprint(sparePrefix, i)},
			Type: &ast.FuncType{Func: spec.Pos(), Params: &ast.FieldList{Opening: spec.Pos(), Closing: spec.Pos()}},
			Body: &ast.BlockStmt{Lbrace: spec.Pos(), Rbrace: spec.Pos()},
		})
	}
	return spares
}

// addMethod records a method whose header has been checked.
func (s *Scope) addMethod(method *Symbol, p *pass, plan *Plan) *cell.Error {
	decl, checked := method.Func.decl, method.Object.(*types.Func)
	name := decl.Name.Name
	named := namedBase(checked.Signature().Recv().Type()).Origin()
	owner := p.symbols[named.Obj()]
	if owner == nil { // the receiver is an alias
		if owner = s.names[named.Obj().Name()]; owner == nil || owner.Object != named.Obj() {
			return s.Files.ErrorAt(decl.Recv.Pos(), "the receiver is an alias of a type that has been redefined since")
		}
	}
	old := owner.methods[name]
	if checked.Name() == "_" {
		if err := s.checkMethodName(decl, named, old, plan); err != nil {
			return err
		}
		slot := s.writeMethod(named, method, old, plan)
		if slot == nil {
			return s.Files.ErrorAt(decl.Name.Pos(), "not supported: more changes to the methods of this generic type; declare the type again, under another name or with another field")
		}
		method.Object = slot
		s.methodsVersion++
	}
	fixed := s.fixed[method.Object]
	plan.undo = append(plan.undo, func() {
		if owner.methods[name], s.fixed[method.Object] = old, fixed; old == nil {
			delete(owner.methods, name)
		}
	})
	if owner.methods == nil {
		owner.methods = map[string]*Symbol{}
	}
	owner.methods[name], s.fixed[method.Object] = method, method
	plan.methods[method] = true
	return nil
}

func namedBase(t types.Type) *types.Named {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, _ := types.Unalias(t).(*types.Named)
	return named
}

// checkMethodName makes the checks that go/types would make if it saw the method's name.
func (s *Scope) checkMethodName(decl *ast.FuncDecl, named *types.Named, old *Symbol, plan *Plan) *cell.Error {
	if plan.methods[old] {
		err := s.Files.ErrorAt(decl.Name.Pos(), "method "+funcName(decl)+" already declared in this cell")
		err.Kind = cell.Redeclared
		return err
	}
	if fields, ok := named.Underlying().(*types.Struct); ok {
		for field := range fields.Fields() {
			if field.Name() == decl.Name.Name {
				return s.Files.ErrorAt(decl.Name.Pos(), "field and method with the same name "+field.Name())
			}
		}
	}
	return nil
}

// writeMethod puts a method into an existing type, in place of old if that is not nil, and returns
// the object that now stands for it. It returns nil if a generic type has no spare left.
func (s *Scope) writeMethod(named *types.Named, method, old *Symbol, plan *Plan) *types.Func {
	decl := method.Func.decl
	if old != nil && old.declaration.text == method.declaration.text && maps.Equal(old.declaration.uses, method.declaration.uses) {
		return old.Object.(*types.Func)
	}
	signature := method.Object.Type().(*types.Signature)
	retired := types.NewFunc(token.NoPos, s.pkg, "_", signature)
	if old != nil {
		slot := old.Object.(*types.Func)
		saved := *slot
		*slot = *retired
		plan.undo = append(plan.undo, func() { *slot = saved })
	}
	fresh := types.NewFunc(decl.Name.Pos(), s.pkg, decl.Name.Name, signature)
	slot := fresh
	if named.TypeParams().Len() == 0 {
		named.AddMethod(fresh)
	} else if slot = spare(named); slot == nil {
		return nil
	}
	*slot = *fresh
	plan.undo = append(plan.undo, func() { *slot = *retired })
	return slot
}

func spare(named *types.Named) *types.Func {
	for method := range named.Methods() {
		if strings.HasPrefix(method.Name(), sparePrefix) {
			return method
		}
	}
	return nil
}

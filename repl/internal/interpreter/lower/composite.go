package lower

import (
	"go/ast"
	exact "go/constant"
	"go/types"
	"reflect"
	"slices"

	"groundwave/repl/internal/interpreter/value"
)

func (f *function) composite(e *ast.CompositeLit) operand {
	t := f.typeOf(e)
	if isPointer(t) { // the & is left out, within another literal
		return f.fit(f.onHeap(f.compositeOf(e, elementType(t))), t)
	}
	return f.compositeOf(e, t)
}

func (f *function) compositeOf(e *ast.CompositeLit, t types.Type) operand {
	switch u := t.Underlying().(type) {
	case *types.Map:
		return f.mapLiteral(e, t)
	case *types.Struct:
		return f.structLiteral(e, t, u)
	}
	return f.sequenceLiteral(e, t)
}

// item is an element of a literal, with its index or the index of its field.
type item struct {
	index int
	value ast.Expr
}

// prefill puts the constant items in a template, at no cost to the running code, and returns the rest.
func (f *function) prefill(items []item, part func(index int) reflect.Value) []item {
	return slices.DeleteFunc(items, func(it item) bool {
		c := f.info.Types[it.value].Value
		if c == nil || !isScalar(part(it.index).Type()) {
			return false
		}
		part(it.index).Set(value.Constant(c, part(it.index).Type()))
		return true
	})
}

func (f *function) structLiteral(e *ast.CompositeLit, t types.Type, fields *types.Struct) operand {
	items := make([]item, len(e.Elts))
	for i, element := range e.Elts {
		items[i] = item{i, element}
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			name := pair.Key.(*ast.Ident).Name
			items[i] = item{slices.IndexFunc(slices.Collect(fields.Fields()), func(v *types.Var) bool { return v.Name() == name }), pair.Value}
		}
	}
	items = slices.DeleteFunc(items, func(it item) bool { return fields.Field(it.index).Name() == "_" })
	template := reflect.New(f.erased(t))
	items = f.prefill(items, template.Elem().Field)
	result := f.copy(indirect(f.constant(template))).as(t)
	f.fill(items, func(index int) operand { return f.field(result, index, e.Pos()) })
	return result
}

func (f *function) fill(items []item, part func(index int) operand) {
	for _, it := range items {
		f.releasing(func() {
			x := f.expr(it.value)
			f.store(part(it.index), x, it.value.Pos())
		})
	}
}

func (f *function) sequenceLiteral(e *ast.CompositeLit, t types.Type) operand {
	items := make([]item, len(e.Elts))
	next, length := 0, 0
	for i, element := range e.Elts {
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			index, _ := exact.Int64Val(exact.ToInt(f.info.Types[pair.Key].Value))
			next, element = int(index), pair.Value
		}
		items[i] = item{next, element}
		next++
		length = max(length, next)
	}
	var result operand
	if isArray(t) {
		template := reflect.New(f.erased(t))
		items = f.prefill(items, template.Elem().Index)
		result = f.copy(indirect(f.constant(template))).as(t)
	} else {
		f.erased(types.NewArray(elementType(t), int64(length))) // refuses what is too large
		stored := f.erased(t.Underlying())
		template := reflect.MakeSlice(stored, length, length)
		if items = f.prefill(items, template.Index); len(items) == len(e.Elts) {
			result = f.newSlice(t.Underlying(), length)
		} else {
			result = f.apply(stored, func(values) reflect.Value {
				clone := reflect.MakeSlice(stored, length, length)
				reflect.Copy(clone, template)
				return clone
			}).as(t)
		}
	}
	f.fill(items, func(index int) operand { return f.element(result, f.literal(index)) })
	return f.fit(result, t)
}

func (f *function) newSlice(t types.Type, length int) operand {
	stored := f.erased(t)
	return f.apply(stored, func(values) reflect.Value { return reflect.MakeSlice(stored, length, length) }).as(t)
}

// pack returns the slice, of an unnamed type, that holds variadic arguments.
func (f *function) pack(t types.Type, elements []operand, e ast.Expr) operand {
	if len(elements) == 0 {
		return f.zero(f.erased(t)).as(t)
	}
	result := f.newSlice(t, len(elements))
	for i, x := range elements {
		f.releasing(func() { f.store(f.element(result, f.literal(i)), x, e.Pos()) })
	}
	return result
}

func (f *function) mapLiteral(e *ast.CompositeLit, t types.Type) operand {
	stored := f.erased(t)
	plain := f.erased(t.Underlying())
	result := f.apply(stored, func(values) reflect.Value { return value.Retype(reflect.MakeMap(plain), stored) }).as(t)
	for _, element := range e.Elts {
		pair := element.(*ast.KeyValueExpr)
		f.releasing(func() { f.setEntry(result, f.expr(pair.Key), f.expr(pair.Value), pair.Colon) })
	}
	return result
}

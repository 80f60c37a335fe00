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

// fieldItems returns the items of a struct literal, leaving out those of blank fields.
func fieldItems(e *ast.CompositeLit, fields *types.Struct) []item {
	items, indexes := make([]item, len(e.Elts)), map[string]int{}
	for i, element := range e.Elts {
		items[i] = item{i, element}
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			for j := 0; i == 0 && j < fields.NumFields(); j++ {
				indexes[fields.Field(j).Name()] = j
			}
			items[i] = item{indexes[pair.Key.(*ast.Ident).Name], pair.Value}
		}
	}
	return slices.DeleteFunc(items, func(it item) bool { return fields.Field(it.index).Name() == "_" })
}

func (f *function) structLiteral(e *ast.CompositeLit, t types.Type, fields *types.Struct) operand {
	items := fieldItems(e, fields)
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

// sequenceItems returns the items of a slice or array literal, and the length that they need.
func (f *function) sequenceItems(e *ast.CompositeLit) (items []item, length int) {
	items = make([]item, len(e.Elts))
	next := 0
	for i, element := range e.Elts {
		if pair, keyed := element.(*ast.KeyValueExpr); keyed {
			index, _ := exact.Int64Val(exact.ToInt(f.info.Types[pair.Key].Value))
			next, element = int(index), pair.Value
		}
		items[i] = item{next, element}
		next++
		length = max(length, next)
	}
	return items, length
}

func (f *function) sequenceLiteral(e *ast.CompositeLit, t types.Type) operand {
	items, length := f.sequenceItems(e)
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
	data, items := f.staticItems(items, func(int) types.Type { return elementType(t) })
	if len(data) > 0 {
		f.perform(func(in values) { data.assign(in[0].Index) }, result)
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
	data, rest := f.staticEntries(e.Elts, t.Underlying().(*types.Map))
	result := f.apply(stored, func(values) reflect.Value {
		m := reflect.MakeMapWithSize(plain, len(data))
		data.addTo(m)
		return value.Retype(m, stored)
	}).as(t)
	for _, pair := range rest {
		f.releasing(func() { f.setEntry(result, f.expr(pair.Key), f.expr(pair.Value), pair.Colon) })
	}
	return result
}

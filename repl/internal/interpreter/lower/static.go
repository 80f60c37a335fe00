package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"groundwave/repl/internal/interpreter/value"
)

// A literal that is made of constants alone is data, however deep and long it is. Yaegi would need
// kilobytes for each statement that built it, so a helper does that.

// datum assigns a new copy of such a literal to a variable that is zero, and has the literal's layout.
type datum func(variable reflect.Value)

// static returns e as a datum of type t, or nil if it is not one.
func (f *function) static(e ast.Expr, t types.Type) datum {
	e = ast.Unparen(e)
	known := f.info.Types[e]
	switch {
	case f.dynamic[e]:
		return nil
	case known.IsNil():
		return func(reflect.Value) {}
	case types.IsInterface(t):
		return f.staticInInterface(e, t)
	case known.Value != nil:
		v := value.Constant(known.Value, f.erased(t))
		return func(variable reflect.Value) { variable.Set(v) }
	}
	if address, ok := e.(*ast.UnaryExpr); ok && address.Op == token.AND {
		e = ast.Unparen(address.X)
	}
	literal, ok := e.(*ast.CompositeLit)
	if !ok || f.dynamic[e] {
		return nil
	}
	d := f.staticLiteral(literal, t)
	if d == nil {
		f.dynamic[e] = true
	}
	return d
}

func (f *function) staticInInterface(e ast.Expr, t types.Type) datum {
	own := f.typeOf(e)
	if _, isTuple := own.(*types.Tuple); isTuple || types.IsInterface(own) {
		return nil
	}
	from, to, d := f.Types.Type(own), f.Types.Type(t), f.static(e, own)
	if d == nil || from.Boxed && !to.CanHold() || f.StandIn(from.Erased) != nil {
		return nil
	}
	return func(variable reflect.Value) { variable.Set(to.Hold(from.Wrap(d.make(from.Erased)))) }
}

func (d datum) make(t reflect.Type) reflect.Value {
	variable := reflect.New(t).Elem()
	d(variable)
	return variable
}

func (f *function) staticLiteral(e *ast.CompositeLit, t types.Type) datum {
	stored := f.erased(t.Underlying())
	var fill datum
	complete := false
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		d := f.staticLiteral(e, u.Elem())
		complete, fill = d != nil, func(v reflect.Value) { v.Set(value.Retype(d.make(stored.Elem()).Addr(), stored)) }
	case *types.Map:
		entries, rest := f.staticEntries(e.Elts, u)
		complete, fill = len(rest) == 0, func(v reflect.Value) {
			v.Set(reflect.MakeMapWithSize(stored, len(entries)))
			entries.addTo(v)
		}
	case *types.Struct:
		all, rest := f.staticItems(fieldItems(e, u), func(i int) types.Type { return u.Field(i).Type() })
		complete, fill = len(rest) == 0, func(v reflect.Value) { all.assign(v.Field) }
	default:
		items, length := f.sequenceItems(e)
		f.erased(types.NewArray(elementType(t), int64(length))) // refuses what is too large
		all, rest := f.staticItems(items, func(int) types.Type { return elementType(t) })
		complete, fill = len(rest) == 0, func(v reflect.Value) {
			if v.Kind() == reflect.Slice {
				v.Set(reflect.MakeSlice(stored, length, length))
			}
			all.assign(v.Index)
		}
	}
	if !complete {
		return nil
	}
	return func(variable reflect.Value) { fill(value.Retype(variable, stored)) }
}

type staticItem struct {
	index int
	datum
}

type staticItems []staticItem

// staticItems divides items into those that are data and the rest.
func (f *function) staticItems(items []item, typeAt func(index int) types.Type) (all staticItems, rest []item) {
	rest = slices.DeleteFunc(items, func(it item) bool {
		d := f.static(it.value, typeAt(it.index))
		if d != nil {
			all = append(all, staticItem{it.index, d})
		}
		return d != nil
	})
	return all, rest
}

func (all staticItems) assign(part func(index int) reflect.Value) {
	for _, it := range all {
		it.datum(part(it.index))
	}
}

type staticEntry struct{ key, elem datum }

type staticEntries []staticEntry

// staticEntries divides the entries of a map into those that are data and the rest.
func (f *function) staticEntries(pairs []ast.Expr, t *types.Map) (all staticEntries, rest []*ast.KeyValueExpr) {
	for _, pair := range pairs {
		pair := pair.(*ast.KeyValueExpr)
		// Only a constant key in an interface is sure to have a hash.
		hashable := !types.IsInterface(t.Key()) || f.info.Types[pair.Key].Value != nil
		if key, elem := f.static(pair.Key, t.Key()), f.static(pair.Value, t.Elem()); hashable && key != nil && elem != nil {
			all = append(all, staticEntry{key, elem})
		} else {
			rest = append(rest, pair)
		}
	}
	return all, rest
}

func (all staticEntries) addTo(m reflect.Value) {
	for _, entry := range all {
		m.SetMapIndex(entry.key.make(m.Type().Key()), entry.elem.make(m.Type().Elem()))
	}
}

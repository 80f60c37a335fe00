package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"

	"groundwave/repl/internal/interpreter/value"
)

// locked makes a routine hold the lock on maps.
func (f *function) locked(body routine) routine {
	maps := &f.Machine.Maps
	return func(in, out values) {
		maps.Lock()
		defer maps.Unlock()
		body(in, out)
	}
}

// entry returns a map and a key in the forms that helpers take.
func (f *function) entry(m, key operand, pos token.Pos) []operand {
	if key = f.convert(key, m.typ.Underlying().(*types.Map).Key(), pos); types.IsInterface(key.typ) {
		f.at(pos)
		f.perform(func(in values) { value.CheckHashable(in[0].Interface()) }, key)
	}
	return []operand{f.underlying(m), key}
}

// lookUp returns the two values of m[key].
func (f *function) lookUp(e *ast.IndexExpr) []operand {
	args := f.entry(f.expr(e.X), f.expr(e.Index), e.Lbrack)
	f.at(e.Lbrack)
	return withOK(f.run(args, []reflect.Type{args[0].stored.Elem(), boolType}, f.locked(func(in, out values) {
		v := in[0].MapIndex(in[1])
		if out[1].SetBool(v.IsValid()); v.IsValid() {
			out[0].Set(v)
		} else {
			out[0].SetZero()
		}
	})), elementType(args[0].typ))
}

func (f *function) setEntry(m, key, x operand, pos token.Pos) {
	args := append(f.entry(m, key, pos), f.convert(x, elementType(m.typ), pos))
	f.at(pos)
	f.run(args, nil, f.locked(func(in, _ values) { in[0].SetMapIndex(in[1], in[2]) }))
}

// rangeOverMap returns a function that moves to the next entry, or jumps to end.
func (f *function) rangeOverMap(m operand) func(end label) []operand {
	t := m.typ.Underlying().(*types.Map)
	m = f.underlying(m)
	iterator := f.apply(reflect.TypeFor[*reflect.MapIter](), func(in values) reflect.Value { return reflect.ValueOf(value.Copy(in[0]).MapRange()) }, m)
	results := []reflect.Type{m.stored.Key(), m.stored.Elem(), boolType}
	return func(end label) []operand {
		next := f.run([]operand{iterator}, results, f.locked(func(in, out values) {
			entries := in[0].Interface().(*reflect.MapIter)
			if out[2].SetBool(entries.Next()); out[2].Bool() {
				out[0].SetIterKey(entries)
				out[1].SetIterValue(entries)
			}
		}))
		f.jumpIf("!"+next[2].text, end)
		return []operand{next[0].as(t.Key()), next[1].as(t.Elem())}
	}
}

package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"reflect"
	"sync"
)

// locked makes a helper hold the lock on maps.
func locked(maps *sync.Mutex, body func(values) values) func(values) values {
	return func(in values) values {
		maps.Lock()
		defer maps.Unlock()
		return body(in)
	}
}

// mapHelper returns a helper that works on a map.
func (f *function) mapHelper(args []operand, results []reflect.Type, body func(values) values) operand {
	return f.helper(args, results, locked(&f.Machine.Maps, body))
}

// entry returns a map and a key in the forms that helpers take.
func (f *function) entry(m, key operand, pos token.Pos) []operand {
	return []operand{f.underlying(m), f.convert(key, m.typ.Underlying().(*types.Map).Key(), pos)}
}

// lookUp returns the two values of m[key].
func (f *function) lookUp(e *ast.IndexExpr) []operand {
	args := f.entry(f.expr(e.X), f.expr(e.Index), e.Lbrack)
	stored := args[0].stored.Elem()
	absent := values{reflect.Zero(stored), reflect.ValueOf(false)}
	f.at(e.Lbrack)
	return withOK(f.invoke(f.mapHelper(args, []reflect.Type{stored, boolType}, func(in values) values {
		if v := in[0].MapIndex(in[1]); v.IsValid() {
			return values{v, reflect.ValueOf(true)}
		}
		return absent
	}), args...), elementType(args[0].typ))
}

func (f *function) setEntry(m, key, x operand, pos token.Pos) {
	args := append(f.entry(m, key, pos), f.convert(x, elementType(m.typ), pos))
	f.at(pos)
	f.invoke(f.mapHelper(args, nil, func(in values) values {
		in[0].SetMapIndex(in[1], in[2])
		return nil
	}), args...)
}

// rangeOverMap returns a function that moves to the next entry, or jumps to end.
func (f *function) rangeOverMap(m operand) func(end label) []operand {
	t := m.typ.Underlying().(*types.Map)
	m = f.underlying(m)
	iterator := f.apply(reflect.TypeFor[*reflect.MapIter](), func(in values) reflect.Value { return reflect.ValueOf(in[0].MapRange()) }, m)
	results := []reflect.Type{m.stored.Key(), m.stored.Elem(), boolType}
	exhausted := values{reflect.Zero(results[0]), reflect.Zero(results[1]), reflect.ValueOf(false)}
	return func(end label) []operand {
		next := f.invoke(f.mapHelper([]operand{iterator}, results, func(in values) values {
			if entries := in[0].Interface().(*reflect.MapIter); entries.Next() {
				return values{entries.Key(), entries.Value(), reflect.ValueOf(true)}
			}
			return exhausted
		}), iterator)
		f.jumpIf("!"+next[2].text, end)
		return []operand{next[0].as(t.Key()), next[1].as(t.Elem())}
	}
}

package lower

import (
	"go/token"
	"reflect"
	"unsafe"

	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
)

// poll lets the goroutine be stopped here.
func (f *function) poll(pos token.Pos) {
	pos = f.site(pos)
	f.help(nil, nil, func(fr *machine.Frame, _, _ values) func() {
		return func() { fr.Poll(pos) }
	})
}

// guard checks some operands, which it only reads, and returns the first in the form that was checked.
func (f *function) guard(bind binder, args ...operand) operand {
	for i, x := range args {
		if !x.value.IsValid() {
			args[i] = f.simple(x)
		}
	}
	f.code = append(f.code, statement{helper: &helper{in: args, bind: bind}})
	return args[0]
}

// notNil returns a pointer, function or interface that has been checked, and can be followed.
func (f *function) notNil(x operand, pos token.Pos) operand {
	if x.sort == constant {
		return x
	}
	pos = f.site(pos)
	return f.guard(func(fr *machine.Frame, in, _ values) func() {
		word := machine.At[uintptr](in[0]) // the first, of an interface
		return func() {
			if *word == 0 {
				fr.Pos = pos
				panic(value.NilDereference)
			}
		}
	}, x)
}

// header is how a slice or a string begins.
type header struct {
	_      unsafe.Pointer
	length int
}

// inRange returns a sequence, and an index that has been checked against its length.
func (f *function) inRange(x, index operand, pos token.Pos) (operand, operand) {
	unsigned := index.stored.Kind() >= reflect.Uint && index.stored.Kind() <= reflect.Uintptr
	if index = f.toInt(index); index.sort == path {
		index = f.copy(index)
	}
	pos = f.site(pos)
	fail := func(fr *machine.Frame, i, length int) {
		fr.Pos = pos
		failIndex(i, length, unsigned)
	}
	check := func(fr *machine.Frame, length, i *int) func() {
		return func() {
			if uint(*i) >= uint(*length) {
				fail(fr, *i, *length)
			}
		}
	}
	switch pointer, isIndirect := x.pointer(); {
	case x.stored.Kind() == reflect.Array:
		if length := x.stored.Len(); index.sort != constant || index.value.Int() >= int64(length) {
			f.guard(func(fr *machine.Frame, in, _ values) func() { return check(fr, &length, machine.At[int](in[0])) }, index)
		}
	case isIndirect: // as a captured slice is
		f.guard(func(fr *machine.Frame, in, _ values) func() {
			sequence, i := machine.At[*header](in[0]), machine.At[int](in[1])
			return func() {
				if length := (*sequence).length; uint(*i) >= uint(length) {
					fail(fr, *i, length)
				}
			}
		}, pointer, index)
	default:
		x = f.guard(func(fr *machine.Frame, in, _ values) func() {
			return check(fr, &machine.At[header](in[0]).length, machine.At[int](in[1]))
		}, x, index)
	}
	return x, index
}

// failIndex makes the same mistake on a slice that takes no memory, to panic in Go's own words.
func failIndex(index, length int, unsigned bool) {
	if unsigned {
		_ = make([]struct{}, length)[uint(index)]
	}
	_ = make([]struct{}, length)[index]
}

// refusing returns x, which has been checked: a test that holds for it is a run-time error.
func (f *function) refusing(x operand, test func(reflect.Value) bool, complaint string, pos token.Pos) operand {
	if x.sort == constant && !test(x.value) {
		return x
	}
	pos = f.site(pos)
	return f.guard(func(fr *machine.Frame, in, _ values) func() {
		return func() {
			if test(in[0]) {
				fr.Pos = pos
				panic(value.RuntimeErrorf("%s", complaint))
			}
		}
	}, f.runTime(x))
}

// shiftCount returns the right side of a shift, checked.
func (f *function) shiftCount(count operand, pos token.Pos) operand {
	switch kind := count.stored.Kind(); {
	case count.sort == constant && (count.value.CanUint() || count.value.Int() >= 0):
		const beyondAnyWidth = 64 // and yaegi refuses a count that no int holds
		return f.literal(uint(min(convertNumber(count.value, reflect.TypeFor[float64]()).Float(), beyondAnyWidth)))
	case kind > reflect.Int64:
		return count
	}
	return f.refusing(count, func(v reflect.Value) bool { return v.Int() < 0 }, "negative shift amount", pos)
}

// divisor returns the right side of a division of integers, checked.
func (f *function) divisor(x operand, pos token.Pos) operand {
	return f.refusing(x, reflect.Value.IsZero, "integer divide by zero", pos)
}

// maxBytes bounds one allocation. Go ends the process when the system refuses memory.
const maxBytes = 8 << 30

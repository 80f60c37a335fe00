package lower

import (
	"go/token"
	"reflect"

	"groundwave/repl/internal/interpreter/machine"
	"groundwave/repl/internal/interpreter/value"
)

// at records the place of what follows, which may panic.
func (f *function) at(pos token.Pos) {
	if f.framePos != pos {
		f.emit("%s.Pos = %d", f.frame, pos)
		f.framePos = pos
	}
}

// poll lets the goroutine be stopped here.
func (f *function) poll(pos token.Pos) {
	f.emit("if %s.Stop { %s(%[1]s, %[3]d) }", f.frame, f.shared("poll", poll), pos)
	if f.framePos != pos {
		f.framePos = token.NoPos
	}
}

func poll(frame *machine.Frame, pos int) {
	frame.Pos = pos
	frame.Poll()
}

// shared exports a function of this package once, under a key.
func (f *function) shared(key string, function any) string {
	return f.export(key, func() reflect.Value { return reflect.ValueOf(function) })
}

// notNil returns a pointer, function or interface that has been checked, and can be followed.
func (f *function) notNil(x operand, pos token.Pos) operand {
	if x.sort != constant {
		f.emit("if %s == nil { %s(%s, %d) }", x, f.shared("nil", failNil), f.frame, pos)
	}
	return x
}

func failNil(frame *machine.Frame, pos int) {
	frame.Pos = pos
	panic(value.NilDereference)
}

// inRange returns an index that has been checked against the length of x.
func (f *function) inRange(x, index operand, pos token.Pos) operand {
	index = f.toInt(index)
	if index.sort == constant && x.stored.Kind() == reflect.Array && index.value.Int() < int64(x.stored.Len()) {
		return index
	}
	if index.sort == path {
		index = f.copy(index)
	}
	f.releasing(func() {
		length := f.compute(intType, "len(%s)", x)
		fail := f.shared("index", failIndex)
		f.emit("if %s >= %s { %s(%s, %d, %[1]s, %[2]s) }", index, length, fail, f.frame, pos)
		if index.sort != constant {
			f.emit("if %s < 0 { %[3]s(%s, %d, %[1]s, %[2]s) }", index, length, fail, f.frame, pos)
		}
	})
	return index
}

// failIndex makes the same mistake on a slice that takes no memory, to panic in Go's own words.
func failIndex(frame *machine.Frame, pos, index, length int) {
	frame.Pos = pos
	_ = make([]struct{}, length)[index]
}

// shiftCount returns the right side of a shift, checked.
func (f *function) shiftCount(count operand, pos token.Pos) operand {
	if count.sort != constant && count.stored.Kind() <= reflect.Int64 {
		f.emit("if %s < 0 { %s(%s, %d) }", count, f.shared("shift", failShift), f.frame, pos)
	}
	return count
}

func failShift(frame *machine.Frame, pos int) {
	frame.Pos = pos
	panic(value.RuntimeErrorf("negative shift amount"))
}

// maxBytes bounds one allocation. Go ends the process when the system refuses memory.
const maxBytes = 8 << 30

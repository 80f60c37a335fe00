package machine

import (
	"reflect"
	"sync"
)

// shape is a type of function that is called without reflection, both by scripts and in them.
type shape struct {
	function func(*closure) any
	caller   func(function reflect.Value, in, out []reflect.Value) func()
}

// shapes has the functions of packages math and cmplx, and those that numerical code and sorting call back.
var shapes = sync.OnceValue(func() shapeTable {
	table := shapeTable{}
	action(table)
	shape0[float64](table)
	shape0[int](table)
	shape1[float64, float64](table)
	shape1[float64, complex128](table)
	shape1[float64, bool](table)
	shape1[complex128, complex128](table)
	shape1[complex128, float64](table)
	shape1[[]float64, float64](table)
	shape1[int, int](table)
	shape1[int, float64](table)
	shape1[int, bool](table)
	shape2[float64, float64, float64](table)
	shape2[float64, float64, complex128](table)
	shape2[float64, float64, int](table)
	shape2[complex128, complex128, complex128](table)
	shape2[int, int, bool](table)
	shape2[int, int, int](table)
	shape2[int, int, float64](table)
	return table
})

type shapeTable map[reflect.Type]shape

// finish runs a frame that has one result, and releases it.
func finish[R any](fr *Frame) R {
	fr.run()
	r := *At[R](fr.result(0))
	fr.release()
	return r
}

func action(table shapeTable) {
	table[reflect.TypeFor[func()]()] = shape{
		func(c *closure) any {
			return func() {
				fr, _ := c.frame()
				fr.run()
				fr.release()
			}
		},
		func(function reflect.Value, _, _ []reflect.Value) func() {
			f := At[func()](function)
			return func() { (*f)() }
		},
	}
}

func shape0[R any](table shapeTable) {
	table[reflect.TypeFor[func() R]()] = shape{
		func(c *closure) any {
			return func() R {
				fr, _ := c.frame()
				return finish[R](fr)
			}
		},
		func(function reflect.Value, _, out []reflect.Value) func() {
			f, r := At[func() R](function), At[R](out[0])
			return func() { *r = (*f)() }
		},
	}
}

func shape1[A, R any](table shapeTable) {
	table[reflect.TypeFor[func(A) R]()] = shape{
		func(c *closure) any {
			return func(a A) R {
				fr, params := c.frame()
				*At[A](params[0]) = a
				return finish[R](fr)
			}
		},
		func(function reflect.Value, in, out []reflect.Value) func() {
			f, a, r := At[func(A) R](function), At[A](in[0]), At[R](out[0])
			return func() { *r = (*f)(*a) }
		},
	}
}

func shape2[A, B, R any](table shapeTable) {
	table[reflect.TypeFor[func(A, B) R]()] = shape{
		func(c *closure) any {
			return func(a A, b B) R {
				fr, params := c.frame()
				*At[A](params[0]), *At[B](params[1]) = a, b
				return finish[R](fr)
			}
		},
		func(function reflect.Value, in, out []reflect.Value) func() {
			f, a, b, r := At[func(A, B) R](function), At[A](in[0]), At[B](in[1]), At[R](out[0])
			return func() { *r = (*f)(*a, *b) }
		},
	}
}

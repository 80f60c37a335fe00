package machine

import "reflect"

// shape is a type of function that is called without reflection, both by scripts and in them.
type shape struct {
	function func(*closure) any
	caller   func(function reflect.Value, in, out []reflect.Value) func()
}

// shapes has the functions of packages math and cmplx, and those that numerical code and sorting call back.
var shapes = map[reflect.Type]shape{}

func init() {
	shape0[float64]()
	shape0[int]()
	shape1[float64, float64]()
	shape1[float64, complex128]()
	shape1[float64, bool]()
	shape1[complex128, complex128]()
	shape1[complex128, float64]()
	shape1[[]float64, float64]()
	shape1[int, int]()
	shape1[int, float64]()
	shape1[int, bool]()
	shape2[float64, float64, float64]()
	shape2[float64, float64, complex128]()
	shape2[float64, float64, int]()
	shape2[complex128, complex128, complex128]()
	shape2[int, int, bool]()
	shape2[int, int, int]()
	shape2[int, int, float64]()
}

// finish runs a frame that has one result, and releases it.
func finish[R any](fr *Frame) R {
	fr.run()
	r := *At[R](fr.result(0))
	fr.release()
	return r
}

func shape0[R any]() {
	shapes[reflect.TypeFor[func() R]()] = shape{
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

func shape1[A, R any]() {
	shapes[reflect.TypeFor[func(A) R]()] = shape{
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

func shape2[A, B, R any]() {
	shapes[reflect.TypeFor[func(A, B) R]()] = shape{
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

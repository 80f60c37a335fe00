package machine

import "reflect"

// Shape is a type of function that is called without reflection, both by scripts and in them.
type Shape struct {
	t        reflect.Type
	function func(*closure) any
	caller   func(function reflect.Value, in, out []reflect.Value) func()
}

// commonShapes are those of the functions of packages math and cmplx, and of those that numerical
// code and sorting call back.
func commonShapes() []Shape {
	return []Shape{
		action(), shape0[float64](), shape0[int](),
		Shape1[float64, float64](), Shape1[float64, complex128](), Shape1[float64, bool](),
		Shape1[complex128, complex128](), Shape1[complex128, float64](), Shape1[[]float64, float64](),
		Shape1[int, int](), Shape1[int, float64](), Shape1[int, bool](),
		Shape2[float64, float64, float64](), Shape2[float64, float64, complex128](), Shape2[float64, float64, int](),
		Shape2[complex128, complex128, complex128](), Shape2[float64, complex128, complex128](),
		Shape2[int, int, bool](), Shape2[int, int, int](), Shape2[int, int, float64](),
	}
}

// finish runs a frame that has one result, and releases it.
func finish[R any](fr *Frame) R {
	fr.run()
	r := *At[R](fr.result(0))
	fr.release()
	return r
}

func action() Shape {
	return Shape{
		reflect.TypeFor[func()](),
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

func shape0[R any]() Shape {
	return Shape{
		reflect.TypeFor[func() R](),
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

// Shape1 returns the shape of func(A) R.
func Shape1[A, R any]() Shape {
	return Shape{
		reflect.TypeFor[func(A) R](),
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

// Shape2 returns the shape of func(A, B) R.
func Shape2[A, B, R any]() Shape {
	return Shape{
		reflect.TypeFor[func(A, B) R](),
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

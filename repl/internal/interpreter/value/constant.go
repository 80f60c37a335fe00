package value

import (
	"go/constant"
	"math"
	"reflect"
)

// Constant returns a constant as Go rounds it to a type, or the invalid Value if it overflows an
// int64 or a float.
func Constant(c constant.Value, t reflect.Type) reflect.Value {
	v, fits := reflect.New(t).Elem(), true
	part := func(c constant.Value) float64 {
		x, _ := constant.Float64Val(c)
		if t.Kind() == reflect.Float32 || t.Kind() == reflect.Complex64 {
			narrow, _ := constant.Float32Val(c)
			x = float64(narrow)
		}
		if fits = fits && !math.IsInf(x, 0); x == 0 {
			return 0 // a constant is never −0
		}
		return x
	}
	switch {
	case v.CanInt():
		var n int64
		n, fits = constant.Int64Val(constant.ToInt(c))
		v.SetInt(n)
	case v.CanUint():
		n, _ := constant.Uint64Val(constant.ToInt(c))
		v.SetUint(n)
	case v.CanFloat():
		v.SetFloat(part(constant.Real(c)))
	case v.CanComplex():
		v.SetComplex(complex(part(constant.Real(c)), part(constant.Imag(c))))
	case t.Kind() == reflect.Bool:
		v.SetBool(constant.BoolVal(c))
	default:
		v.SetString(constant.StringVal(c))
	}
	if !fits {
		return reflect.Value{}
	}
	return v
}

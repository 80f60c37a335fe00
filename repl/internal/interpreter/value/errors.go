package value

import (
	"errors"
	"reflect"
	"slices"
)

// ErrorsIs is errors.Is for chains that hold scripts' errors.
func ErrorsIs(err, target error) bool {
	if err == nil || target == nil {
		return err == target
	}
	_, erased := open(target)
	comparable := reflect.TypeOf(erased).Comparable()
	return anyCause(err, func(err error) bool {
		is, _ := optional(err, "Is").(func(error) bool)
		return comparable && Equal(err, target) || is != nil && is(target)
	})
}

// ErrorsAs is errors.As for chains that hold scripts' errors, and for targets of scripts' types.
func (r *Registry) ErrorsAs(err error, target any) bool {
	pointer, erased := open(target)
	v := reflect.ValueOf(erased)
	if v.Kind() != reflect.Pointer || v.IsNil() {
		return errors.As(err, erased) // panics, in Go's words
	}
	if pointer == nil {
		pointer = &Type{elem: r.described(v.Type().Elem())}
	}
	if t := pointer.elem; err != nil && t.Erased.Kind() != reflect.Interface && t.method("Error") == nil {
		panic("errors: *target must be interface or implement error")
	}
	return anyCause(err, func(err error) bool {
		if found, ok := pointer.elem.Assert(err); ok {
			v.Elem().Set(found)
			return true
		}
		as, _ := optional(err, "As").(func(any) bool)
		return as != nil && as(target)
	})
}

// anyCause reports whether err, or an error that it wraps, matches.
func anyCause(err error, matches func(error) bool) bool {
	// An error may wrap itself. A loop can then be interrupted, where recursion would end the process.
	for err != nil && !matches(err) {
		switch unwrap := optional(err, "Unwrap").(type) {
		case func() error:
			err = unwrap()
		case func() []error:
			return slices.ContainsFunc(unwrap(), func(cause error) bool { return anyCause(cause, matches) })
		default:
			return false
		}
	}
	return err != nil
}

// optional returns a method of x as a function, or nil if x has no such method.
func optional(x any, name string) any {
	if b, ok := x.(boxed); ok {
		return b.unbox().BoundMethod(name)
	}
	if method := reflect.ValueOf(x).MethodByName(name); method.IsValid() {
		return method.Interface()
	}
	return nil
}

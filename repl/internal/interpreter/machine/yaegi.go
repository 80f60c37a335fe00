// Package machine runs lowered functions on yaegi. Yaegi executes the inside of one function at a
// time; calls, closures, defer, recover, goroutines and channels are here, in compiled code, where
// they can be traced, bounded and interrupted.
package machine

import (
	"fmt"
	"io"
	"reflect"

	"github.com/traefik/yaegi/interp"
)

// Compile compiles the source of a function named F, which sees the given symbols as package h.
// A nil pointer among them stands for the type that it points to.
//
// Each function has an interpreter to itself, so that none can disturb another, and none is slower
// for those that came before.
func Compile(function string, symbols map[string]reflect.Value) (code reflect.Value, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%v", fault)
		}
	}()
	interpreter := interp.New(interp.Options{Stdout: io.Discard, Stderr: io.Discard})
	if err := interpreter.Use(interp.Exports{"h/h": symbols}); err != nil {
		return code, err
	}
	if _, err := interpreter.Eval("package p\nimport \"h\"\n" + function); err != nil {
		return code, err
	}
	return interpreter.Symbols("p")["p"]["F"], nil
}

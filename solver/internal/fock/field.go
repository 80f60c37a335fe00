package fock

import "errors"

type Field struct{}
type Root struct {
	T, Q, Gap complex128
	Trapped   bool
}

func New(q complex128, y1, y2 float64) *Field   { return &Field{} }
func (f *Field) At(x float64) (Value, error)    { return Value{}, errors.New("not built yet") }
func Roots(q complex128, n int) ([]Root, error) { return nil, errors.New("not built yet") }

package symbols

import (
	"groundwave/repl/internal/interpreter/machine"
	"groundwave/stdlib"
)

// Shapes returns the types of the vocabulary's functions and methods that are called in loops, and are
// so quick that reflection would be much of their cost. A method takes its receiver first.
func Shapes() []machine.Shape {
	return []machine.Shape{
		machine.Shape1[stdlib.Link, complex128](),
		machine.Shape2[stdlib.Link, float64, float64](),
		machine.Shape2[stdlib.Link, float64, complex128](),
		machine.Shape2[float64, float64, stdlib.Ground](),
		machine.Shape2[stdlib.Ground, float64, stdlib.Ground](),
		machine.Shape2[stdlib.Ground, float64, float64](),
		machine.Shape2[stdlib.Curve, float64, float64](),
		machine.Shape2[stdlib.Place, stdlib.Place, float64](),
	}
}

package mixed

import "groundwave/solver/internal/fock"

// Air is what lies above a path. It must be comparable, and equal values must be the same air.
type Air interface {
	// Field returns W over uniform ground q between numerical heights y1 and y2.
	Field(q complex128, y1, y2 float64) *fock.Field
	// Gain returns the height gain at y of a wave exp(−ixt) over ground q, as [fock.Gain] does.
	Gain(t, q complex128, y float64, isRoot bool) (mantissa, exponent complex128)
	// Basis returns poles and weights such that Σ weight/(t − pole) is the air's f(0)/−f′(0), for real t up to
	// reach in size. The poles come in order of size.
	Basis(reach float64) (poles, weights []complex128)
}

// EvenAir bends rays equally at every height, so that an effective radius stands for it.
type EvenAir struct{}

// Field returns Fock's W.
func (EvenAir) Field(q complex128, y1, y2 float64) *fock.Field { return fock.New(q, y1, y2) }

// Gain returns the ratio of Airy functions.
func (EvenAir) Gain(t, q complex128, y float64, isRoot bool) (mantissa, exponent complex128) {
	return fock.Gain(t, q, y, isRoot)
}

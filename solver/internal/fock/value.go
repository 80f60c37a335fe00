package fock

import (
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
)

// Algorithm names what computed a value.
type Algorithm uint8

// The algorithms: first the exact ones, then the approximations.
const (
	PowerSeries Algorithm = iota
	CurvatureSeries
	AsymptoticSeries
	ContourIntegral
	ResidueSeries
	IteratedSeries
	GridModes
	ModeMatching
	Marching
	ReportResidueSeries
	ReportPowerSeries
	ReportSmallCurvature
	FlatEarth
	Millington
)

func (a Algorithm) String() string {
	return [...]string{
		"converged power series", "curvature series", "asymptotic series", "contour integral",
		"converged residue series", "iterated residue series", "modes of a grid in height", "mode matching", "marching",
		"residue series", "power series", "small curvature", "flat earth", "Millington",
	}[a]
}

// Value is W = Mantissa · exp(Exponent). The leading mode's exponent is kept apart so that nothing
// underflows.
type Value struct {
	Mantissa, Exponent complex128
	Terms              int32
	Algorithm          Algorithm
}

// W returns the value as a plain number.
func (v Value) W() complex128 {
	switch {
	case v.Exponent == 0:
		return v.Mantissa
	case real(v.Exponent) < -600: // exp alone may underflow where the product does not
		return cmplx.Exp(v.Log())
	}
	return v.Mantissa * cmplx.Exp(v.Exponent)
}

// Log returns ln W, with its phase in [−π, π].
func (v Value) Log() complex128 {
	phase := math.Remainder(cmplx.Phase(v.Mantissa)+imag(v.Exponent), 2*math.Pi)
	return complex(v.LogAbsOver(1), phase)
}

// LogAbsOver returns ln(|W|/scale).
func (v Value) LogAbsOver(scale float64) float64 {
	return logAbsOver(v.Mantissa, real(v.Exponent), scale)
}

func logAbsOver(mantissa complex128, exponent, scale float64) float64 {
	if square := cx.Norm(mantissa) / (scale * scale); square > 1e-280 && square < 1e280 {
		return exponent + cx.Log(square)/2
	}
	return exponent + math.Log(cmplx.Abs(mantissa)/scale)
}

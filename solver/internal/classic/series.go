package classic

import (
	"fmt"
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// ShortRange is one of the report's three formulas for short distances. They are for antennas on the
// surface; raised ones get the first-order height gain, 1 − qy.
type ShortRange struct {
	algorithm fock.Algorithm
	terms     int32
	gain      complex128
	formula   func(x float64) complex128
}

// At returns W at numerical distance x.
func (s ShortRange) At(x float64) (fock.Value, error) {
	w := s.gain * s.formula(x)
	if size := cmplx.Abs(w); !(size > 0 && size < math.Inf(1)) {
		return fock.Value{}, fmt.Errorf("the %v formula gives W = %v here; use the exact method", s.algorithm, w)
	}
	return fock.Value{Mantissa: w, Terms: s.terms, Algorithm: s.algorithm}, nil
}

func gain(q complex128, y1, y2 float64) complex128 {
	return (1 - cx.Scale(y1, q)) * (1 - cx.Scale(y2, q))
}

// zeta returns q√(x/i), which is −i√p in the report's terms.
func zeta(q complex128, x float64) complex128 { return cx.Scale(math.Sqrt(x/2), q*(1-1i)) }

// FlatEarth is Eq. B8.
func FlatEarth(q complex128, y1, y2 float64) ShortRange {
	return ShortRange{fock.FlatEarth, 1, gain(q, y1, y2), func(x float64) complex128 {
		return fock.Flat(zeta(q, x))
	}}
}

// SmallCurvature is Eq. B7.
func SmallCurvature(q complex128, y1, y2 float64) ShortRange {
	return ShortRange{fock.ReportSmallCurvature, 3, gain(q, y1, y2), func(x float64) complex128 {
		z := zeta(q, x)
		p, flat, root := -z*z, fock.Flat(z), -math.SqrtPi*z // root is i√(πp)
		cube := q * q * q
		first := 1 - root - (1+2*p)*flat
		second := 1 - root*(1-p) - 2*p + 5*p*p/6 + (p*p/2-1)*flat
		return flat + first/(4*cube) + second/(4*cube*cube)
	}}
}

// PowerSeries is Eq. B9 as far as A10.
func PowerSeries(q complex128, y1, y2 float64) ShortRange {
	const terms = 11
	coefficients := fock.Bremmer(q, terms)
	return ShortRange{fock.ReportPowerSeries, terms, gain(q, y1, y2), func(x float64) complex128 {
		var w complex128
		for n := terms - 1; n >= 0; n-- {
			w = cx.Scale(math.Sqrt(x), w) + coefficients[n]
		}
		return w
	}}
}

// Choice is the report's choice among its methods, Fig. B2.
type Choice struct {
	near ShortRange
	far  *fock.Field
}

// NewChoice returns the report's choice, given its residue series.
func NewChoice(q complex128, y1, y2 float64, residues *fock.Field) Choice {
	if cmplx.Abs(q) < 1 {
		return Choice{PowerSeries(q, y1, y2), residues}
	}
	return Choice{SmallCurvature(q, y1, y2), residues}
}

// At returns W at numerical distance x.
func (c Choice) At(x float64) (fock.Value, error) {
	if x > 0.2 {
		return c.far.At(x)
	}
	return c.near.At(x)
}

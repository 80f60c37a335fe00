package design

import "gonum.org/v1/gonum/stat/distuv"

// Estimate is a fitted quantity.
type Estimate struct {
	Value     float64
	StdErr    float64 // the standard error that the width of the interval implies
	Low, High float64 // the 95 % profile-likelihood interval about this minimum, within the bounds searched
}

// leastScatter is in dB. A closer fit than this tells two minima apart by rounding alone.
const leastScatter = 1e-3

// errorModel says how large the errors of the observations are, and how well that is known.
type errorModel struct {
	variance float64 // as a multiple of StdDev²
	spread   interface{ Quantile(p float64) float64 }
}

// judge trusts stated errors unless the least χ² is too large for them, at 99.9 % confidence. Otherwise
// it estimates their size from that χ².
func judge(chi2 float64, freedom int, stated bool) (errs errorModel, tooLarge bool) {
	nu := float64(max(freedom, 1))
	if stated && chi2 <= (distuv.ChiSquared{K: nu}).Quantile(0.999) {
		return errorModel{1, distuv.UnitNormal}, false
	}
	return errorModel{max(chi2/nu, leastScatter*leastScatter), distuv.StudentsT{Sigma: 1, Nu: nu}}, stated
}

// deviations returns how many standard errors make half of a confidence interval.
func (e errorModel) deviations(confidence float64) float64 {
	return e.spread.Quantile((1 + confidence) / 2)
}

// rise returns how far χ² climbs from a minimum to the edge of a confidence interval.
func (e errorModel) rise(confidence float64) float64 {
	t := e.deviations(confidence)
	return t * t * e.variance
}

// estimate gives an unknown at a minimum, with its interval in region, in the units that convert returns.
func (e errorModel) estimate(unknown int, about minimum, region, bounds box, convert func(float64) float64) Estimate {
	value, low, high := convert(about.at[unknown]), convert(region.low[unknown]), convert(region.high[unknown])
	half := (high - low) / 2
	if region.low[unknown] == bounds.low[unknown] || region.high[unknown] == bounds.high[unknown] {
		half = max(value-low, high-value) // the other side is cut short
	}
	return Estimate{value, half / e.deviations(0.95), low, high}
}

package stdlib

import (
	"cmp"
	"math"

	"groundwave/solver"
)

// Dispersive returns a material whose εr and σ (S/m) are a function of the frequency in Hz. The function is
// used at once, to fill a table from 1 kHz to 100 MHz that follows it to a part in a million; later changes
// to it do not reach the material. Where the function stops being physical, with an εr below 1, a negative σ
// or NaN, the table ends, and a link beyond that end gets a warning.
//
// Example:
//
//	debye := Dispersive(func(f float64) (epsR, sigma float64) {
//		x := f / (7 * KHz) // the relaxation of cold, pure ice
//		return 3.2 + 90/(1+x*x), 1e-7 + 3.5e-5*x*x/(1+x*x)
//	})
//	fmt.Printf("%.3f\n", debye.EpsR(100*KHz))
func Dispersive(constants func(freq float64) (epsR, sigma float64)) Ground {
	if constants == nil {
		refuse("the function of Dispersive is nil")
	}
	t := tabulation{constants: constants}
	last := t.sample(solver.MinFreq)
	t.add(last)
	for _, freq := range LogSpace(solver.MinFreq, solver.MaxFreq, 5*64+1)[1:] {
		next := t.sample(freq)
		t.fill(last, next)
		t.add(next)
		last = next
	}
	if len(t.table) == 0 {
		s := t.sample(MHz)
		refuse("the function of Dispersive is not physical at any frequency from 1 kHz to 100 MHz; at 1 MHz %v", s.fault)
	}
	largest := 0.0
	for _, s := range t.table {
		largest = max(largest, s.Sigma)
	}
	questionConductivity(largest)
	return groundOf(solver.Material{Table: t.table})
}

// tabulation is the work of following a function with a table that is linear in log f.
type tabulation struct {
	constants func(freq float64) (epsR, sigma float64)
	table     []solver.Sample
	end       trialSample // the first that is not physical after some that are
}

// trialSample is the function's values at one frequency, and what is wrong with them.
type trialSample struct {
	solver.Sample
	fault error
}

func (t *tabulation) sample(freq float64) trialSample {
	epsR, sigma := t.constants(freq)
	return trialSample{solver.Sample{Freq: freq, EpsR: epsR, Sigma: sigma}, solver.Material{EpsR: epsR, Sigma: sigma}.Validate()}
}

// fill adds the samples needed between two, by halving. A step in the function, or the edge of its
// range, is found to a part in 1e9 of its frequency.
func (t *tabulation) fill(low, high trialSample) {
	if high.Freq < low.Freq*(1+1e-9) || low.fault != nil && high.fault != nil {
		return
	}
	middle := t.sample(math.Sqrt(low.Freq * high.Freq))
	isStraight := func(a, between, b float64) bool { return math.Abs((a+b)/2-between) <= 1e-6*between+1e-18 }
	if cmp.Or(low.fault, middle.fault, high.fault) == nil &&
		isStraight(low.EpsR, middle.EpsR, high.EpsR) && isStraight(low.Sigma, middle.Sigma, high.Sigma) {
		t.add(middle)
		return
	}
	t.fill(low, middle)
	t.add(middle)
	t.fill(middle, high)
}

func (t *tabulation) add(s trialSample) {
	const maxSamples = 200_000
	switch {
	case s.fault != nil:
		if len(t.table) > 0 && t.end.fault == nil {
			t.end = s
		}
	case t.end.fault != nil:
		refuse("the function of Dispersive is not physical between %s and %s: %v", hertzText(t.end.Freq), hertzText(s.Freq), t.end.fault)
	case len(t.table) == maxSamples:
		refuse("the function of Dispersive is too rough to follow near %s; it must give the same values for the same frequency, "+
			"and vary smoothly but for a few steps", hertzText(s.Freq))
	default:
		t.table = append(t.table, s.Sample)
	}
}

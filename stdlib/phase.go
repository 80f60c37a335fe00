package stdlib

import (
	"slices"

	"groundwave/solver/design"
)

var (
	phaseAxis       = axis{Name: "Phase of W", Unit: "rad"}
	excessDelayAxis = axis{Name: "Excess delay", Unit: "s"}
	groupDelayAxis  = axis{Name: "Excess group delay", Unit: "s"}
)

// Phase returns the unwrapped phase of W at distance d, in radians; a lag is negative. It is followed
// out from the transmitter, through every null, so it counts whole turns.
//
// Example:
//
//	link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	fmt.Printf("%.3f rad, which wraps to %.3f\n", link.Phase(1000*Km), cmplx.Phase(link.W(1000*Km)))
func (l Link) Phase(d float64) float64 { return l.phases([]float64{d})[0] }

// ExcessDelay returns −Phase/ω at distance d: the seconds by which the carrier arrives after light
// in vacuum would. The whole phase delay is d/c plus this.
//
// Example:
//
//	fmt.Printf("%.3f µs\n", Link{Freq: 100 * KHz, Ground: AverageSea}.ExcessDelay(1000*Km)*1e6)
func (l Link) ExcessDelay(d float64) float64 { return design.ExcessDelay(l.Phase(d), l.Freq) }

// GroupDelay returns −∂Phase/∂ω at distance d: the seconds by which a narrow-band envelope arrives
// after light in vacuum would. The whole group delay is d/c plus this. Beside a null it can be negative.
//
// Example:
//
//	link := Link{Freq: 400 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	fmt.Printf("%.3f µs\n", link.GroupDelay(1000*Km)*1e6)
func (l Link) GroupDelay(d float64) float64 { return l.groupDelays([]float64{d})[0] }

// PhaseCurve returns [Link.Phase] at each of the distances, however few or far apart they are.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.PhaseCurve(LinSpace(1*Km, 2000*Km, 400)))
func (l Link) PhaseCurve(distances []float64) Curve {
	return l.curve(distanceAxis, distances, phaseAxis, l.phases(distances))
}

// ExcessDelayCurve returns [Link.ExcessDelay], in seconds, at each of the distances.
//
// Example:
//
//	Plot(Link{Freq: 100 * KHz, Ground: Land}.ExcessDelayCurve(LinSpace(10*Km, 2000*Km, 200)))
func (l Link) ExcessDelayCurve(distances []float64) Curve {
	c := l.PhaseCurve(distances)
	for i, phase := range c.Y {
		c.Y[i] = design.ExcessDelay(phase, l.Freq)
	}
	c.y = excessDelayAxis
	return c
}

// GroupDelayCurve returns [Link.GroupDelay], in seconds, at each of the distances.
//
// Example:
//
//	Plot(Link{Freq: 100 * KHz, Ground: Land}.GroupDelayCurve(LinSpace(10*Km, 2000*Km, 200)))
func (l Link) GroupDelayCurve(distances []float64) Curve {
	return l.curve(distanceAxis, distances, groupDelayAxis, l.groupDelays(distances))
}

// PhaseFreqCurve returns the unwrapped phase of W, in radians, at distance d for each of the
// frequencies. It equals [Link.Phase] at the link's own Freq, or if that is not set at the lowest
// frequency, and runs on from there without a jump. [Link.Phase] itself jumps by a whole turn at
// each frequency where a null crosses the path.
//
// Example:
//
//	ice := Link{Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	Plot(ice.PhaseFreqCurve(LogSpace(100*KHz, 3*MHz, 300), 400*Km))
func (l Link) PhaseFreqCurve(freqs []float64, d float64) Curve {
	checkSome("frequencies", freqs)
	phases := heeded(design.PhasesOverFrequency(cellContext(), l.forSolver(), freqs, d))
	return l.freqCurve(freqs, d, phaseAxis, phases)
}

// ExcessDelayFreqCurve returns −phase/ω, in seconds, with the phase of [Link.PhaseFreqCurve].
//
// Example:
//
//	Plot(Link{Ground: Land}.ExcessDelayFreqCurve(LogSpace(30*KHz, 1*MHz, 100), 400*Km))
func (l Link) ExcessDelayFreqCurve(freqs []float64, d float64) Curve {
	c := l.PhaseFreqCurve(freqs, d)
	for i, phase := range c.Y {
		c.Y[i] = design.ExcessDelay(phase, freqs[i])
	}
	c.y = excessDelayAxis
	return c
}

// GroupDelayFreqCurve returns [Link.GroupDelay], in seconds, at distance d for each of the
// frequencies. The link's own Freq is not used.
//
// Example:
//
//	Plot(Link{Ground: Land}.GroupDelayFreqCurve(LogSpace(30*KHz, 1*MHz, 100), 400*Km))
func (l Link) GroupDelayFreqCurve(freqs []float64, d float64) Curve {
	checkSome("frequencies", freqs)
	delays := heeded(design.GroupDelaysOverFrequency(cellContext(), l.forSolver(), freqs, d))
	return l.freqCurve(freqs, d, groupDelayAxis, delays)
}

func (l Link) phases(distances []float64) []float64 {
	checkSome("distances", distances)
	p := l.prepared()
	phases := must(design.Phases(cellContext(), p, distances))
	warn(p.Warnings(slices.Min(distances), slices.Max(distances)))
	l.Ground.questionEnd(distances...)
	return phases
}

func (l Link) groupDelays(distances []float64) []float64 {
	checkSome("distances", distances)
	delays := must(design.GroupDelays(cellContext(), l.forSolver(), distances))
	warn(l.prepared().Warnings(slices.Min(distances), slices.Max(distances)))
	l.Ground.questionEnd(distances...)
	return delays
}

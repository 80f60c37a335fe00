package stdlib

import (
	"slices"

	"groundwave/solver"
)

var (
	basicLossAxis = axis{Name: "Basic transmission loss", Unit: "dB"}
	fieldAxis     = axis{Name: "Field strength", Unit: "dB(µV/m)"}
)

// Curve returns the path loss, in dB, at each of the distances. It uses all cores.
//
// Example:
//
//	ds := LogSpace(1*Km, 2000*Km, 400)
//	ice := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	Plot(ice.Curve(ds), Link{Freq: 500 * KHz, Ground: Seawater}.Curve(ds))
func (l Link) Curve(distances []float64) Curve {
	_, losses := l.pathLosses(distances)
	return l.curve(distanceAxis, distances, pathLossAxis, losses)
}

// BasicLossCurve returns the basic transmission loss of ITU-R P.368, in dB, at each of the distances.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Land}.BasicLossCurve(LogSpace(1*Km, 500*Km, 200)))
func (l Link) BasicLossCurve(distances []float64) Curve {
	first, ys := l.pathLosses(distances)
	at := must(first.At(distances[0]))
	for i := range ys {
		ys[i] += at.BasicLoss - at.PathLoss
	}
	return l.curve(distanceAxis, distances, basicLossAxis, ys)
}

// FieldCurve returns the field strength, in dB(µV/m), at each of the distances.
//
// Example:
//
//	Plot(Link{Freq: 1 * MHz, Ground: Land, Power: 10e3}.FieldCurve(LogSpace(1*Km, 500*Km, 200)))
func (l Link) FieldCurve(distances []float64) Curve {
	first, ys := l.pathLosses(distances)
	at := must(first.At(distances[0]))
	for i := range ys {
		ys[i] = at.Field + at.PathLoss - ys[i]
	}
	return l.curve(distanceAxis, distances, fieldAxis, ys, l.powerText())
}

// FreqCurve returns the path loss, in dB, at distance d for each of the frequencies. The link's own
// Freq is not used. It uses all cores.
//
// Example:
//
//	ice := Link{Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	Plot(ice.FreqCurve(LogSpace(100*KHz, 10*MHz, 200), 50*Km))
func (l Link) FreqCurve(freqs []float64, d float64) Curve {
	return l.freqCurve(freqs, d, pathLossAxis, slices.Concat(l.lossRows(freqs, []float64{d})...))
}

// freqCurve names a curve against frequency at distance d.
func (l Link) freqCurve(freqs []float64, d float64, y axis, ys []float64, more ...string) Curve {
	l.Freq = 0
	return l.curve(frequencyAxis, freqs, y, ys, append([]string{metresText(d)}, more...)...)
}

// curve is newCurve with the link's traits first. A legend can then name what was swept.
func (l Link) curve(x axis, xs []float64, y axis, ys []float64, more ...string) Curve {
	c := newCurve(x, xs, y, ys, append(l.traits(), more...)...)
	c.link = &l
	return c
}

// LossMap returns the path loss, in dB, with distance along X and frequency along Y. The link's own
// Freq is not used. It uses all cores. At most 10,000,000 points are allowed.
//
// Example:
//
//	ice := Link{Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	HeatMap(ice.LossMap(LogSpace(100*KHz, 2*MHz, 60), LogSpace(10*Km, 500*Km, 80)))
func (l Link) LossMap(freqs, distances []float64) Grid {
	rows := l.lossRows(freqs, distances)
	l.Freq = 0
	return newGrid(distanceAxis, distances, frequencyAxis, freqs, pathLossAxis, rows, l.traits()...)
}

func (l Link) pathLosses(distances []float64) (*solver.Propagation, []float64) {
	checkSome("distances", distances)
	p := l.prepared()
	losses := must(p.PathLosses(cellContext(), distances))
	warn(p.CurveWarnings(distances, losses))
	l.Ground.questionEnd(distances...)
	return p, losses
}

func (l Link) lossRows(freqs, distances []float64) [][]float64 {
	checkSome("frequencies", freqs)
	checkSome("distances", distances)
	l.Ground.questionEnd(distances...)
	return heeded(l.forSolver().LossMap(cellContext(), freqs, distances))
}

func checkSome(things string, values []float64) {
	if len(values) == 0 {
		refuse("the number of %s is 0; give at least one, for example from LogSpace", things)
	}
}

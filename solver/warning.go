package solver

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"groundwave/solver/quantity"
)

// Warning says that an assumption of the theory does not hold. The numbers are still the theory's own.
type Warning struct {
	Topic    string // the same for every warning of one kind, so that repeats can be shown as one
	Message  string
	Severity float64 // of two warnings on one topic, the greater is the worse case
}

// Where the assumptions are taken to fail.
const (
	steepSlope     = 0.2 // (h1 + h2)/d, at which the neglected antenna patterns are worth 0.3 dB
	largeImpedance = 0.5 // |Δ| for vertical polarization; no uniform ground exceeds it
)

// Warnings lists the assumptions that fail somewhere between two distances in metres. It costs little
// when there are none.
func (p *Propagation) Warnings(nearest, farthest float64) []Warning {
	return p.warningsOn(&stretch{nearest: nearest, farthest: farthest})
}

// CurveWarnings is Warnings for the distances of a curve, given its losses. It looks into the curve's own
// nulls, and at no distance that the curve lacks.
func (p *Propagation) CurveWarnings(distances, losses []float64) []Warning {
	s := stretch{MaxDistance, MinDistance, distances, losses[:len(distances)]}
	for _, d := range distances {
		if d < s.nearest {
			s.nearest = d
		}
		if d > s.farthest {
			s.farthest = d
		}
	}
	return p.warningsOn(&s)
}

// stretch is the distances that a question was about: all between two, or only those of a curve.
type stretch struct {
	nearest, farthest float64
	distances, losses []float64
}

func (p *Propagation) warningsOn(s *stretch) []Warning {
	nearest, farthest := s.nearest, s.farthest
	list := p.archie.warn(slices.Clone(p.warnings), nearest, farthest)
	l := &p.link
	if l.Method == Maxwell {
		return p.warnOfLateralWave(list, nearest, farthest)
	}
	if wavelength := 2 * math.Pi / p.k; nearest < wavelength {
		list = append(list, Warning{"near field", "a distance of " + quantity.Metres(nearest) + " is less than the wavelength, " +
			quantity.Metres(quantity.Round(wavelength)) + "; the theory leaves out the near field" + p.remedy(), wavelength / nearest})
	}
	if heights := l.TxHeight + l.RxHeight; heights > steepSlope*nearest {
		list = append(list, Warning{"steep angle", "the antenna heights add up to " + quantity.Metres(heights) + " at a distance of " +
			quantity.Metres(nearest) + "; the theory assumes small angles, with heights well below the distance" + p.remedy(), heights / nearest})
	}
	if farthest > math.Pi*l.EarthRadius {
		list = append(list, Warning{"antipode", "a distance of " + quantity.Metres(farthest) +
			" is more than half way round an earth of radius " + quantity.Metres(l.EarthRadius), farthest / l.EarthRadius})
	}
	if w, ok := p.w.(*overTerrain); ok && nearest <= farthest {
		list = w.warn(list, p, farthest)
	}
	if p.doubt != nil && nearest <= farthest {
		if doubt, severity := p.doubt(nearest, farthest); doubt != "" {
			list = append(list, Warning{"method " + l.Method.String(), doubt, severity})
		}
	}
	return p.warnOfFock(list, s)
}

func (p *Propagation) hasLargeImpedance() bool {
	return p.link.Polarization == Vertical && p.largestDelta > largeImpedance
}

// groundWarnings lists the assumptions that fail at every distance.
func (p *Propagation) groundWarnings() []Warning {
	var list []Warning
	l := &p.link
	if l.Method != Maxwell && p.hasLargeImpedance() {
		list = append(list, Warning{"large impedance", fmt.Sprintf(
			"|Δ| is above %v (%.3f at %s); the theory assumes a surface impedance well below 1%s",
			largeImpedance, p.largestDelta, quantity.Hertz(l.Freq), p.remedy()), p.largestDelta})
	}
	return p.surface.warn(l.Atmosphere.warn(list, l.EarthRadius), l.Freq)
}

// withWorst adds w to a list that has one warning for each topic, the worst. Of two that are as bad it keeps
// the same whichever came first, so that work on several cores gives one answer.
func withWorst(list []Warning, w Warning) []Warning {
	i := slices.IndexFunc(list, func(old Warning) bool { return old.Topic == w.Topic })
	if i < 0 {
		return append(list, w)
	}
	if old := list[i]; w.Severity > old.Severity || w.Severity == old.Severity && w.Message < old.Message {
		list[i] = w
	}
	return list
}

// worstWarnings gathers the worst warning on each topic from many goroutines.
type worstWarnings struct {
	mu       sync.Mutex
	warnings []Warning
}

func (ws *worstWarnings) add(list []Warning) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	for _, w := range list {
		ws.warnings = withWorst(ws.warnings, w)
	}
}

func (ws *worstWarnings) list() []Warning {
	slices.SortFunc(ws.warnings, func(a, b Warning) int { return strings.Compare(a.Topic, b.Topic) })
	return ws.warnings
}

package refracted

import (
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// link is W's arguments, but for the distance.
type link struct {
	q      complex128
	y1, y2 float64 // y1 ≤ y2
}

// A young wave is only √x high, so each band of distances has a grid of its own. Band 0 reaches from farStart
// into the deepest shadow, and each next one is bandWidth times nearer. x is in units of ℓ².
const (
	farStart, bandWidth = 1. / 32, 128
	// bandRay is exp(−40°i). Along it a young wave dies without turning, so it needs half the nodes of fock.Ray.
	bandRay = complex(0.766044443118978, -0.6427876096865393)
)

// shadowModes is how many true modes are summed between high antennas.
const shadowModes = 11

// bandOf returns the band that holds the octave from lo.
func (a *Air) bandOf(lo float64) (band int) {
	for lo < a.bandStart(band) {
		band++
	}
	return band
}

func (a *Air) bandStart(band int) float64 {
	return farStart * a.depth * a.depth * math.Pow(bandWidth, float64(-band))
}

// bandModes returns the modes of a band's grid over ground q.
func (a *Air) bandModes(band int, q complex128) ([]mode, error) {
	e := element{13 * a.depth, shape{40, 5}}
	if band > 0 { // the echo from the far end is exp(−length²/x)
		e = element{5.2 * math.Sqrt(2*a.bandStart(band-1)), shape{34, 6}}
	}
	return a.modesOver(a.bands.get(band, func() spectrum { return a.spectrumOf(a.gridOf(e), bandRay) }), e.length, q)
}

// Field returns W for impedance parameter q between numerical heights y1 and y2.
func (a *Air) Field(q complex128, y1, y2 float64) *fock.Field {
	l := link{q, min(y1, y2), max(y1, y2)}
	return a.fields.get(l, func() *fock.Field {
		g := &guide{Air: a, link: l, shadow: 1.5 * a.depth * a.depth, isHigh: y1+y2 > 2*a.depth}
		if g.isHigh {
			g.findShadow()
		}
		return fock.Guided(q, y1, y2, g.shadow, g.waves)
	})
}

// guide chooses the waves that make up W in each octave.
type guide struct {
	*Air
	link
	isHigh bool    // the antennas are too high for any but the true modes
	shadow float64 // where those are enough
	sums   memo[int, bandSum]
}

type bandSum struct {
	waves []fock.Wave
	pole  complex128 // the mode that lies farthest off the string
	err   error
}

func (g *guide) waves(lo float64) ([]fock.Wave, fock.Algorithm, error) {
	heights := g.y1 + g.y2
	switch {
	case lo < 1e-3 && g.ratio*lo*(g.y2+3*math.Sqrt(lo)) < 1e-10: // the air has had no time to act
		return nil, 0, nil
	case g.isHigh && lo >= g.shadow:
		s := g.sum(0)
		return slices.Clone(s.waves), fock.ResidueSeries, s.err
	case !g.isHigh && heights*heights <= 6*lo:
		s := g.sum(g.bandOf(lo))
		return slices.Clone(s.waves), fock.GridModes, s.err
	}
	waves, err := g.contour(lo)
	return waves, fock.ContourIntegral, err
}

// sum returns the modes of a band between the antennas.
func (g *guide) sum(band int) bandSum {
	return g.sums.get(band, func() bandSum {
		modes, err := g.modes(band)
		if err != nil {
			return bandSum{err: err}
		}
		s := bandSum{pole: modes[offString(modes)].t}
		for _, m := range modes {
			if g.isHigh || g.bandStart(band)*imag(m.t)+(g.y1+g.y2)*math.Sqrt(cx.Abs(m.t)) > -40 {
				s.waves = append(s.waves, g.wave(m))
			}
		}
		return s
	})
}

func (g *guide) modes(band int) ([]mode, error) {
	if g.isHigh {
		return g.trueModes(g.q, shadowModes)
	}
	return g.bandModes(band, g.q)
}

func (g *guide) wave(m mode) fock.Wave {
	w := fock.Wave{T: m.t, Amplitude: fock.Scaled{Mantissa: m.residue}}
	for _, y := range [...]float64{g.y1, g.y2} {
		if y > 0 {
			w.Amplitude = w.Amplitude.Times(g.gain(m.t, g.q, y, g.isHigh || m.isTrapped))
		}
	}
	return w
}

// findShadow moves the shadow out to where each of the last two true modes has faded beside some other.
func (g *guide) findShadow() {
	const faded = 21 // nepers
	waves := g.sum(0).waves
	size := func(w fock.Wave) float64 { return math.Log(cx.Abs(w.Amplitude.Mantissa)) + real(w.Amplitude.Exponent) }
	for i := max(len(waves)-2, 0); i < len(waves); i++ {
		x := math.Inf(1)
		for _, other := range waves[:i] {
			x = min(x, (size(waves[i])-size(other)+faded)/(imag(other.T)-imag(waves[i].T)))
		}
		g.shadow = max(g.shadow, x)
	}
}

func (g *guide) contour(lo float64) ([]fock.Wave, error) {
	k := fock.Kernel{
		Green:    func(t complex128) fock.Scaled { return g.green(t, g.link) },
		Heights:  g.y1 + g.y2,
		Top:      real(g.p(complex(g.y2, 0))),
		Horizon:  g.horizon(g.y1) + g.horizon(g.y2),
		Slope:    1 / (g.depth * g.depth * g.depth),
		ToString: g.toString,
		Trapped: func() (fock.Wave, bool) {
			m, ok := g.trapped(g.q)
			if !ok {
				return fock.Wave{}, false
			}
			return g.wave(m), true
		},
	}
	switch size := cx.Abs(g.q) * g.depth; {
	case real(g.q) <= -imag(g.q):
	case size > 3:
		k.Pole = g.trappedGuess(g.q)
	default:
		s := g.sum(0)
		if k.Pole = s.pole; s.err != nil {
			return nil, s.err
		}
	}
	return k.Contour(lo)
}

// toString returns the distance from t to the string of modes. The nearer the air is to a duct, the nearer to 0
// the string starts, and the farther it swings from fock.Ray towards −i.
func (a *Air) toString(t complex128) float64 {
	head, distance := 0.8*math.Sqrt(1-0.9*a.ratio)/(a.depth*a.depth), math.Inf(1)
	for _, way := range [...]complex128{fock.Ray, cmplx.Rect(1, -math.Pi*(1+0.6*a.ratio)/3)} {
		distance = min(distance, cx.Abs(t-cx.Scale(max(real(t*cmplx.Conj(way)), head), way)))
	}
	return distance
}

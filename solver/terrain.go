package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sort"

	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/mixed"
	"groundwave/solver/internal/terrain"
	"groundwave/solver/quantity"
)

// Terrain is a ground laid over a profile of heights. The surface is straight between samples, and level before
// the first and after the last. Antenna heights are measured from it, and distances along the sea-level arc.
type Terrain struct {
	Ground    Ground    // a Material, a Stack or a Path
	Distances []float64 // m from the transmitter, rising
	Heights   []float64 // m above sea level, one for each distance
}

// Validate reports the first quantity that is not physical.
func (t Terrain) Validate() error {
	if len(t.Distances) != len(t.Heights) {
		return fmt.Errorf("the terrain has %d distances and %d heights; it needs one height for each distance", len(t.Distances), len(t.Heights))
	}
	if err := limit.Count("samples in the terrain", len(t.Distances), 1, MaxSections); err != nil {
		return err
	}
	for i, d := range t.Distances {
		if err := cmp.Or(limit.SampleDistance.Check(d), limit.SampleHeight.Check(t.Heights[i])); err != nil {
			return fmt.Errorf("sample %d of the terrain: %w", i+1, err)
		}
		if i > 0 && d <= t.Distances[i-1] {
			return fmt.Errorf("sample %d of the terrain is at %s m, and the one before at %s m; the distances must rise",
				i+1, quantity.Number(d, -1), quantity.Number(t.Distances[i-1], -1))
		}
	}
	if t.Ground == nil {
		return errors.New("the terrain has no ground")
	}
	if err := t.Ground.Validate(); err != nil {
		return err
	}
	if t.Ground.surface().profile != nil {
		return errors.New("the ground of a terrain is itself a terrain; it must be level ground")
	}
	return nil
}

// HeightAt returns the height in metres of a valid terrain's surface, d metres from the transmitter.
func (t Terrain) HeightAt(d float64) float64 {
	i := sort.SearchFloat64s(t.Distances, d)
	if i == len(t.Distances) {
		return t.Heights[i-1]
	}
	return t.Heights[i] - t.slopeBefore(i)*(t.Distances[i]-d)
}

// slopeBefore returns the slope between sample i and the one before.
func (t *Terrain) slopeBefore(i int) float64 {
	if i == 0 || i == len(t.Distances) {
		return 0
	}
	return (t.Heights[i] - t.Heights[i-1]) / (t.Distances[i] - t.Distances[i-1])
}

func (t Terrain) surface() surface {
	s := t.Ground.surface()
	s.profile, s.parts = &t, s.parts|terrainPart
	return s
}

func (t Terrain) solve(ctx context.Context, p *Propagation) (err error) {
	sections := p.sections()
	problem := p.marching(sections)
	w := &overTerrain{first: problem.Facets[0], bend: math.Inf(1), y1: problem.Y1, y2: problem.Y2}
	for _, facet := range problem.Facets {
		if facet.Slope != w.first.Slope {
			w.bend = facet.Start
			break
		}
	}
	straight := sort.Search(len(sections), func(i int) bool { return sections[i].Start >= w.bend })
	if w.straight, err = p.along(ctx, sections[:straight]); err != nil {
		return err
	}
	p.w, w.slopes = w, t.steepenings(2*math.Pi/p.k)
	if !math.IsInf(w.bend, 1) {
		// Rays are followed to a slope of one half, or further if that costs little.
		problem.Steepest = max(p.nu/2, 100/(w.y1+w.y2))
		problem.Nearest = max(w.bend, problem.Nearest, (w.y1+w.y2)/(2*problem.Steepest))
		w.nearest, problem.Faint = problem.Nearest, 1.5e-4
		w.beyond, err = terrain.New(ctx, problem)
	}
	return err
}

// marching returns the link's surface as facets, each with one slope and one of the sections' grounds.
func (p *Propagation) marching(sections []mixed.Section) terrain.Problem {
	t := p.surface.profile
	if t == nil {
		t = &Terrain{Distances: []float64{0}, Heights: []float64{0}}
	}
	var facets []terrain.Facet
	sample, section := 0, 0 // the next of each
	for x := 0.0; !math.IsInf(x, 1); {
		nextSample, nextSection := math.Inf(1), math.Inf(1)
		for ; sample < len(t.Distances); sample++ {
			if at := p.X(t.Distances[sample]); at > x {
				nextSample = at
				break
			}
		}
		for ; section < len(sections); section++ {
			if at := sections[section].Start; at > x {
				nextSection = at
				break
			}
		}
		f := terrain.Facet{Start: x, Height: p.k / p.nu * t.HeightAt(x/p.xPerM), Slope: p.nu * t.slopeBefore(sample), Q: sections[section-1].Q}
		if n := len(facets); n == 0 || f.Slope != facets[n-1].Slope || f.Q != facets[n-1].Q {
			facets = append(facets, f)
		}
		x = min(nextSample, nextSection)
	}
	y1, y2 := p.heights()
	return terrain.Problem{Facets: facets, Y1: y1, Y2: y2, Nearest: p.X(MinDistance), Farthest: p.X(MaxDistance), Metre: p.X(1)}
}

// overTerrain is W over a terrain. As far as the first bend, the surface is a level one tilted.
type overTerrain struct {
	first         terrain.Facet
	y1, y2        float64
	bend, nearest float64 // nearest is the least x beyond the bend at which the rays are shallow enough
	straight      attenuator
	beyond        *terrain.Field
	slopes        []steepening
}

func (w *overTerrain) At(x float64) (fock.Value, error) {
	switch {
	case x <= w.bend:
		v, err := w.straight.At(x)
		v.Exponent -= complex(0, w.first.PhaseTo(x)+w.first.Slope*(w.y2-w.y1))
		return v, err
	case x < w.nearest:
		return fock.Value{}, errors.New("the terrain did not converge: the antennas are too high for so short a distance; " +
			"their heights must add up to less than half of it")
	}
	return w.beyond.At(x)
}

// Reach does the work that a [Terrain] leaves until a distance beyond its last sample is asked for, which can take
// seconds. A call before [Propagation.At] or [Propagation.PathLoss] lets that be cancelled, and changes no answer.
// Its only error is the context's.
func (p *Propagation) Reach(ctx context.Context, distances ...float64) error {
	if w, ok := p.w.(*overTerrain); ok && w.beyond != nil && len(distances) > 0 {
		if farthest := slices.Max(distances); farthest <= MaxDistance {
			return w.beyond.Reach(ctx, p.X(farthest))
		}
	}
	return nil
}

// steepening is a place from which on the terrain is steeper than the theory holds, and than anywhere before.
type steepening struct {
	from    float64 // m
	warning Warning
}

// steepenings lists them in order. Beside an exact two-way solution, the theory is within 0.5 dB at a slope of
// 0.3 with a relief of ten wavelengths, and at a slope of 1 with a relief of one. With more relief, the error
// in the length of the surface grows as the relief times the cube of the slope.
func (t *Terrain) steepenings(wavelength float64) (list []steepening) {
	lowest, highest := t.Heights[0], t.Heights[0]
	steepest, where, worst := 0.0, 0, 1.0
	for i := 1; i < len(t.Heights); i++ {
		lowest, highest = min(lowest, t.Heights[i]), max(highest, t.Heights[i])
		if slope := math.Abs(t.slopeBefore(i)); slope > steepest {
			steepest, where = slope, i
		}
		allowed := 1.0
		if relief := (highest - lowest) / wavelength; relief > 1 {
			allowed = 0.3 * math.Cbrt(min(10/relief, 1))
		}
		if severity := steepest / allowed; severity > worst*(1+1e-9) {
			worst = severity
			list = append(list, steepening{t.Distances[i-1], Warning{"steep terrain", fmt.Sprintf(
				"the terrain has a slope of %.3g at %s; with %s of relief at a wavelength of %s, the theory holds only to a slope of about %.2g",
				steepest, quantity.Metres(t.Distances[where-1]), quantity.Metres(highest-lowest), quantity.Metres(wavelength), allowed), severity}})
		}
	}
	return list
}

// warn adds the worst of the slopes that the wave crosses on its way to a distance, and any doubt of the march
// there. Rounding does more harm the deeper the shadow, so nearer distances are safer.
func (w *overTerrain) warn(list []Warning, p *Propagation, farthest float64) []Warning {
	if n := sort.Search(len(w.slopes), func(i int) bool { return w.slopes[i].from >= farthest }); n > 0 {
		list = append(list, w.slopes[n-1].warning)
	}
	if x := p.X(farthest); x > w.bend && x >= w.nearest && farthest <= MaxDistance {
		if doubt := w.beyond.Doubt(x); doubt > 2e-4 {
			list = append(list, Warning{"deep shadow", fmt.Sprintf("at %s and %s W has only about two or three good figures, since two "+
				"marches over the terrain differ by %.1g of it; the shadow is deep, and the antennas or hills high",
				quantity.Hertz(p.link.Freq), quantity.Metres(farthest), doubt), doubt})
		}
	}
	return list
}

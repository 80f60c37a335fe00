package solver

import (
	"context"
	"math/cmplx"

	"groundwave/solver/internal/mixed"
)

// surface is any ground in one form. Only a ground's own methods know which kind it is.
type surface struct {
	first    Stack    // under the transmitter
	sections Path     // nil if the ground is the same all the way
	profile  *Terrain // nil if the ground lies at sea level
	parts    part     // what a method must take, to take this surface
}

func (m Material) surface() surface { return Stack{Substrate: m}.surface() }

func (s Stack) surface() surface {
	if s.Substrate.Waves.isRough() {
		return surface{first: s, parts: roughPart}
	}
	return surface{first: s}
}

func (p Path) surface() surface {
	s := p[0].Ground.surface()
	if len(p) > 1 {
		s.sections, s.parts = p, pathPart
		for i := range p {
			s.parts |= p[i].Ground.surface().parts
		}
	}
	return s
}

func (Material) solve(_ context.Context, p *Propagation) error { return p.overStack() }
func (Stack) solve(_ context.Context, p *Propagation) error    { return p.overStack() }

func (path Path) solve(ctx context.Context, p *Propagation) (err error) {
	if len(path) == 1 {
		return p.overStack()
	}
	p.w, err = p.along(ctx, p.sections())
	return err
}

// along returns W over level sections.
func (p *Propagation) along(ctx context.Context, sections []mixed.Section) (attenuator, error) {
	y1, y2 := p.heights()
	switch {
	case len(sections) == 1:
		return p.air.Field(sections[0].Q, y1, y2), nil
	case p.link.Method == Millington:
		return mixed.NewMillington(p.air, sections, y1, y2), nil
	}
	return mixed.New(ctx, p.air, sections, y1, y2, p.X(MinDistance))
}

// sections returns q along the way, with equal neighbours joined, and notes the greatest |Δ|.
func (p *Propagation) sections() []mixed.Section {
	path := p.surface.sections
	if path == nil {
		return []mixed.Section{{Q: p.Q()}}
	}
	var sections []mixed.Section
	start := 0.0
	for i := range path {
		s := &path[i]
		if s.Length == 0 && i < len(path)-1 || start > MaxDistance {
			continue
		}
		delta := p.grazingImpedance(&s.Ground)
		p.largestDelta = max(p.largestDelta, cmplx.Abs(delta))
		if n := len(sections); n == 0 || sections[n-1].Q != p.q(delta) {
			sections = append(sections, mixed.Section{Start: p.X(start), Q: p.q(delta)})
		}
		start += s.Length
	}
	return sections
}

// roughSea is what decides the impedance of rough water at one frequency.
type roughSea struct {
	waves  Waves
	smooth complex128
}

// grazingImpedance returns Δ for a wave that travels along a stack's surface, waves included.
func (p *Propagation) grazingImpedance(s *Stack) complex128 {
	delta := s.impedance(p.link.Freq, p.link.Polarization, grazing)
	if !s.Substrate.Waves.isRough() {
		return delta
	}
	// Each sea costs a millisecond, and a path may cross the same one many times.
	sea := roughSea{s.Substrate.Waves, delta}
	if p.seas == nil {
		p.seas = map[roughSea]complex128{}
	}
	if _, known := p.seas[sea]; !known {
		p.seas[sea] = sea.waves.sea().Impedance(p.k, delta)
	}
	return p.seas[sea]
}

// warn adds the limits of the surface's materials and waves that a frequency lies beyond.
func (s *surface) warn(list []Warning, freq float64) []Warning {
	if s.sections == nil {
		return s.first.warn(list, freq)
	}
	for i := range s.sections {
		list = s.sections[i].Ground.warn(list, freq)
	}
	return list
}

func (s *Stack) warn(list []Warning, freq float64) []Warning {
	for i := range s.Layers {
		list = s.Layers[i].Material.warn(list, freq)
	}
	return s.Substrate.warnOfWaves(s.Substrate.warn(list, freq), freq)
}

// Package mixed computes W over ground that changes along the way.
//
// The full-wave method is mode matching in a compressed basis (see basis). Each section is crossed exactly,
// so its length does not matter, and every error is relative to the field there, so nothing cancels however
// weak the field has become. Time and memory are linear in the number of sections.
package mixed

import (
	"cmp"
	"context"
	"math"
	"sort"
	"sync"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/parallel"
)

// Section is ground Q from numerical distance Start to the next section's. The first starts at 0.
type Section struct {
	Start float64
	Q     complex128
}

// sectionAt returns the index of the section that the wave has crossed on reaching x.
func sectionAt(sections []Section, x float64) int {
	return max(sort.Search(len(sections), func(i int) bool { return sections[i].Start >= x })-1, 0)
}

// Path is the full-wave W along a path. It works with U = W/√(πx/i), the sum of the modes.
type Path struct {
	air      Air
	sections []Section
	grounds  []search // of each section
	y1, y2   float64
	first    *fock.Field // W over the first ground
	// incident is the surface field of the transmitter over the ground beneath it, up to the first stretch.
	incident  *fock.Field
	stretches []stretch
}

// New carries the field along at least two sections, for use at x from nearest on.
func New(ctx context.Context, air Air, sections []Section, y1, y2, nearest float64) (*Path, error) {
	p := &Path{air: air, sections: sections, y1: y1, y2: y2, first: air.Field(sections[0].Q, y1, y2)}
	searches := p.planSearches(p.fitBasis(nearest))
	// The field is carried in order, on one core, while all cores search ahead of it for modes.
	ahead, stop := context.WithCancel(ctx)
	defer stop()
	carried := make(chan error, 1)
	go func() {
		err := p.carry(ahead)
		if err != nil {
			stop()
		}
		carried <- err
	}()
	// A search that fails keeps its error for carry, and so does a cancelled context.
	_ = parallel.For(ahead, len(searches), 1, func(i int) error {
		_, err := searches[i]()
		return err
	})
	if err := <-carried; err != nil {
		return nil, err
	}
	return p, nil
}

// carry lays the stretches from the transmitter to the last section.
func (p *Path) carry(ctx context.Context) error {
	next, err := p.launch(ctx)
	if err != nil {
		return err
	}
	for i := next; i < len(p.sections); i++ {
		ground, err := p.grounds[i]()
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return err
		}
		last := &p.stretches[len(p.stretches)-1]
		p.stretches = append(p.stretches, last.into(ground, p.sections[i].Start))
	}
	return nil
}

// fitBasis returns a basis that resolves every impedance and height, and the shortest distance from the
// source. It grounds antennas that are too low to matter.
func (p *Path) fitBasis(nearest float64) *basis {
	largest := 1.0
	for _, s := range p.sections {
		largest = max(largest, cx.Abs(s.Q))
	}
	reach := max(1e5, 100*largest*largest, 30/max(nearest, p.sections[1].Start))
	for _, y := range []*float64{&p.y1, &p.y2} {
		if *y*largest < 1e-6 {
			*y = 0
		} else {
			reach = max(reach, 100/footprint(*y))
		}
	}
	return newBasis(p.air, reach)
}

// search finds a ground's modes the first time that it is called.
type search = func() (*modes, error)

// planSearches gives each section a search, and returns the distinct ones. Sections of one ground share.
func (p *Path) planSearches(b *basis) (distinct []search) {
	known := map[complex128]search{}
	for _, s := range p.sections {
		if known[s.Q] == nil {
			known[s.Q] = sync.OnceValues(func() (*modes, error) { return b.modesOver(s.Q) })
			distinct = append(distinct, known[s.Q])
		}
		p.grounds = append(p.grounds, known[s.Q])
	}
	return distinct
}

// stretchAt returns the stretch that the wave has crossed on reaching x, or nil before the first.
func (p *Path) stretchAt(x float64) *stretch {
	i := sort.Search(len(p.stretches), func(i int) bool { return p.stretches[i].start >= x })
	if i == 0 {
		return nil
	}
	return &p.stretches[i-1]
}

// spreading returns W/U.
func spreading(x float64) complex128 { return cx.Scale(math.Sqrt(math.Pi*x/2), 1-1i) }

// uniform returns U over uniform ground as u·exp(scale).
func uniform(f *fock.Field, x float64) (u complex128, scale float64, err error) {
	v, err := f.At(x)
	return v.Mantissa * cx.Exp(complex(0, imag(v.Exponent))) * cx.Inv(spreading(x)), real(v.Exponent), err
}

// surface returns U on the ground at x as u·exp(scale).
func (p *Path) surface(x float64) (u complex128, scale float64, err error) {
	s := p.stretchAt(x)
	if s == nil || x <= p.sections[1].Start {
		return uniform(p.incident, x)
	}
	u, scale = s.at(x, 0)
	return u, scale, nil
}

// At returns W at numerical distance x.
func (p *Path) At(x float64) (fock.Value, error) {
	if x <= p.sections[1].Start {
		return p.first.At(x)
	}
	// The work grows with the lag. And the launch passed over any boundary under the transmitter, which this near would matter.
	lag := (p.y1 + p.y2) / (4 * x)
	if p.y1*lag > steepest/4 && p.sections[1].Start <= underfoot(p.y1) || max(p.y1, p.y2)*lag > steepest {
		return fock.Value{}, errTooSteep
	}
	receive := p.surface
	if p.y2 > 0 {
		receive = p.aloft
	}
	u, scale, err := receive(x)
	if size := cx.Norm(u); err == nil && !(size > 0 && size < math.Inf(1)) {
		err = errCancellation
	}
	terms := int32(len(p.stretches[0].poles))
	return fock.Value{Mantissa: u * spreading(x), Exponent: complex(scale, 0), Terms: terms, Algorithm: fock.ModeMatching}, err
}

package design

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
	"groundwave/solver/internal/vacuum"
)

// Phases returns the unwrapped phase of W in radians at each distance; a lag is negative. The phase is
// followed out from the transmitter in steps of its own, so it does not depend on which distances are
// asked for. Between raised antennas it starts as the phase of the direct ray. With Millington's
// rule it is the Millington–Pressey phase, which can be half a turn from the phase of that rule's W.
func Phases(ctx context.Context, p *solver.Propagation, distances []float64) ([]float64, error) {
	if err := limit.Distances(distances...); err != nil || len(distances) == 0 {
		return nil, err
	}
	link, farthest := p.Link(), slices.Max(distances)
	r, err := newRoute(link, farthest)
	if err != nil {
		return nil, err
	}
	defer parallel.Reach(ctx, 1)
	if r.byMillington() {
		return r.millingtonPhases(ctx, distances)
	}
	k := vacuum.Wavenumber(link.Freq)
	along := course{stride: r.inDistance, batch: 128, logW: func(d float64) (complex128, error) {
		if d < solver.MinDistance {
			w, err := solver.Attenuation(p.X(d), p.Q(), k*link.TxHeight/p.Nu(), k*link.RxHeight/p.Nu())
			return cmplx.Log(w), err
		}
		point, err := p.At(d)
		return point.LogW, err
	}}

	// Up to origin, W has had no room to wind about the direct ray: either kd|Δ|² is small, or the rays
	// are steep and the direct one is the stronger.
	delta := cmplx.Abs(p.Delta())
	origin := max(min(solver.MinDistance, 0.1/(k*delta*delta)), link.TxHeight+link.RxHeight)
	direct := func(d float64) float64 {
		rise := link.RxHeight - link.TxHeight
		return -k * (rise*rise/(2*d) + d*(link.TxHeight+link.RxHeight)/(2*link.EarthRadius))
	}
	phases := make([]float64, len(distances))
	for i, d := range distances {
		if d <= origin {
			n, err := along.nodeNear(d, direct(d))
			if err != nil {
				return nil, err
			}
			phases[i] = n.phase()
		}
	}
	if farthest > origin {
		start, err := along.nodeNear(origin, direct(origin))
		if err != nil {
			return nil, err
		}
		if err := along.follow(parallel.Stage(ctx, 0, 0.99), start, farthest, distances, phases); err != nil {
			return nil, err
		}
	}
	return phases, nil
}

// PhasesOverFrequency returns the unwrapped phase of W in radians at distance d for each frequency, and
// the warnings that apply. It equals [Phases] at the link's own frequency (if that is 0, at the lowest
// given) and is followed continuously in frequency from there, so its slope is the group delay.
// Elsewhere the two can differ by whole turns: one for each null that has crossed the path in between.
func PhasesOverFrequency(ctx context.Context, link solver.Link, freqs []float64, d float64) ([]float64, []solver.Warning, error) {
	defer parallel.Reach(ctx, 1)
	_, warnings, err := link.LossMap(parallel.Stage(ctx, 0, 0.1), freqs, []float64{d})
	if err != nil || len(freqs) == 0 {
		return nil, nil, err
	}
	lowest, highest := slices.Min(freqs), slices.Max(freqs)
	link.Freq = cmp.Or(link.Freq, lowest)
	r, err := newRoute(link, d)
	if err != nil {
		return nil, nil, err
	}
	if r.byMillington() {
		phases, err := r.millingtonPhasesOverFrequency(parallel.Stage(ctx, 0.1, 0.99), freqs, d)
		return phases, warnings, err
	}
	p, err := prepare(ctx, link)
	if err != nil {
		return nil, nil, err
	}
	anchor, err := Phases(parallel.Stage(ctx, 0.1, 0.12), p, []float64{d})
	if err != nil {
		return nil, nil, err
	}
	across := course{stride: inFrequency(link, d, 0.1), batch: 1, logW: func(freq float64) (complex128, error) {
		p, err := prepare(ctx, tuned(link, freq))
		if err != nil {
			return 0, err
		}
		point, err := p.At(d)
		return point.LogW, err
	}}
	start, err := across.nodeNear(link.Freq, anchor[0])
	if err != nil {
		return nil, nil, err
	}
	phases := slices.Repeat(anchor, len(freqs))
	lowest, highest = min(lowest, link.Freq), max(highest, link.Freq)
	turn := 0.12 + 0.87*(link.Freq-lowest)/max(highest-lowest, 1)
	if err := across.follow(parallel.Stage(ctx, 0.12, turn), start, lowest, freqs, phases); err != nil {
		return nil, nil, err
	}
	if err := across.follow(parallel.Stage(ctx, turn, 0.99), start, highest, freqs, phases); err != nil {
		return nil, nil, err
	}
	return phases, warnings, nil
}

// course is ln W as a function of distance or frequency.
type course struct {
	logW   func(at float64) (complex128, error)
	stride stride
	batch  int // how many values are worth handing to a core
}

// node is a point of a course. Whole turns are counted apart, so that the phase is the same to the last
// bit by whichever steps it was reached.
type node struct {
	at    float64
	logW  complex128
	turns float64 // rad
}

func (n node) phase() float64 { return imag(n.logW) + n.turns }

// near returns n on the turn that is nearest to a phase.
func (n node) near(phase float64) node {
	n.turns = 2 * math.Pi * math.Round((phase-imag(n.logW))/(2*math.Pi))
	return n
}

func (c course) nodeNear(at, phase float64) (node, error) {
	logW, err := c.logW(at)
	return node{at: at, logW: logW}.near(phase), err
}

// follow sets phases[i] for each of the targets that lies past start, up to end.
func (c course) follow(ctx context.Context, start node, end float64, targets, phases []float64) error {
	steps, err := c.stride.steps(ctx, start.at, end)
	if err != nil {
		return err
	}
	nodes := make([]node, len(steps))
	nodes[0] = start
	err = parallel.For(parallel.Stage(ctx, 0, 0.7), len(steps)-1, c.batch, func(i int) (err error) {
		nodes[i+1], err = c.nodeNear(steps[i+1], 0)
		return err
	})
	joining := parallel.Stage(ctx, 0.7, 0.8)
	for i := 1; i < len(nodes) && err == nil; i++ {
		if err = ctx.Err(); err == nil {
			nodes[i], err = c.join(nodes[i-1], nodes[i])
		}
		if i%c.batch == 0 {
			parallel.Reach(joining, float64(i)/float64(len(nodes)))
		}
	}
	if err != nil {
		return err
	}
	direction := math.Copysign(1, end-start.at)
	return parallel.For(parallel.Stage(ctx, 0.8, 1), len(targets), c.batch, func(i int) error {
		next := sort.Search(len(steps), func(j int) bool { return direction*steps[j] >= direction*targets[i] })
		if next == 0 || next == len(steps) {
			return nil
		}
		n, err := c.nodeNear(targets[i], 0)
		if err == nil {
			n, err = c.join(nodes[next-1], n)
		}
		phases[i] = n.phase()
		return err
	})
}

// join returns b on the turn that continues a, at most a stride away. Near a null the phase swings by
// half a turn in no distance at all, so it halves the step until ln W changes little.
func (c course) join(a, b node) (node, error) {
	b = b.near(a.phase())
	change := math.Hypot(real(b.logW)-real(a.logW), b.phase()-a.phase())
	if !(change > 1.5*turnPerStep) || math.Abs(b.at-a.at) < 1e-13*a.at {
		return b, nil
	}
	middle, err := c.nodeNear((a.at+b.at)/2, 0)
	if err == nil {
		middle, err = c.join(a, middle)
	}
	if err != nil {
		return node{}, err
	}
	return c.join(middle, b)
}

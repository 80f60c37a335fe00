package design

import (
	"context"
	"math"
	"sort"

	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
)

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

// followBothWays sets phases[i] for each of the targets from low to high, but those at start.
func (c course) followBothWays(ctx context.Context, start node, low, high float64, targets, phases []float64) error {
	share := (start.at - low) / max(high-low, limit.Tiny)
	if err := c.follow(parallel.Stage(ctx, 0, share), start, low, targets, phases); err != nil {
		return err
	}
	return c.follow(parallel.Stage(ctx, share, 1), start, high, targets, phases)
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

package design

import (
	"cmp"
	"context"
	"math"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
	"groundwave/solver/quantity"
)

// Coverage says where a link's path loss is within a limit. Distances are in metres.
type Coverage struct {
	Range    float64 // the farthest distance that is covered, or 0 if none is
	Gaps     []Gap   // what is not covered short of Range, nearest first
	Warnings []solver.Warning
}

// Gap is a span of distance with no coverage.
type Gap struct{ From, To float64 }

// Cover finds every distance at which the path loss is at most maxLoss dB. It searches from 1 m, or from
// the sum of the antenna heights (twice that on a Terrain), to 20,000 km, and looks into every interference null on the way.
// For a required SNR, maxLoss is [Radio.Budget] less that SNR.
func Cover(ctx context.Context, p *solver.Propagation, maxLoss float64) (Coverage, error) {
	if err := limit.Within("the required level", maxLoss, -limit.Huge, limit.Huge, "a finite number of dB"); err != nil {
		return Coverage{}, err
	}
	defer parallel.Reach(ctx, 1)
	link := p.Link()
	farthest := min(solver.MaxDistance, math.Pi*link.EarthRadius)
	excess := scalar(func(d float64) (float64, error) {
		if err := p.Reach(ctx, d); err != nil {
			return 0, err
		}
		loss, err := p.PathLoss(d)
		return loss - maxLoss, err
	})
	r, err := newRoute(link, farthest)
	if err == nil && !r.relief.isLevel() {
		farthest, err = r.endOfSearch(excess, farthest)
	}
	if err != nil {
		return Coverage{}, err
	}
	nearest := max(solver.MinDistance, r.steepUpTo())
	distances, err := stride(r.inDistance).steps(ctx, nearest, farthest)
	if err != nil {
		return Coverage{}, err
	}
	samples, err := excess.survey(parallel.Stage(ctx, 0, 0.95), distances, r.batch())
	if err != nil {
		return Coverage{}, err
	}

	var c Coverage
	for i := 1; i < len(samples); i++ {
		var end float64
		switch near, far := samples[i-1], samples[i]; {
		case near.y <= 0 && far.y > 0:
			c.Range, err = excess.crossing(near, far, 1e-9)
		case near.y > 0 && far.y <= 0:
			end, err = excess.crossing(far, near, 1e-9)
			c.Gaps = append(c.Gaps, Gap{c.Range, end})
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return Coverage{}, err
		}
	}
	switch {
	case samples[len(samples)-1].y <= 0:
		c.Range = farthest
		c.Warnings = append(c.Warnings, warning("range unbounded",
			"the requirement is still met at %s, where the search ends", quantity.Metres(farthest)))
	case c.Range == 0:
		c.Warnings = append(c.Warnings, warning("no coverage", "the requirement is met at no distance from %s on", quantity.Metres(nearest)))
		return c, nil
	}
	firstEdge := c.Range
	if len(c.Gaps) > 0 {
		firstEdge = cmp.Or(c.Gaps[0].From, c.Gaps[0].To)
	}
	c.Warnings = merge(c.Warnings, p.Warnings(firstEdge, c.Range)...)
	return c, nil
}

// endOfSearch returns a distance past which the excess of loss over a terrain stays above 0, since each point there is
// costly. Well beyond the last change of ground and every horizon, only modes are left, and they all fade. So
// the search can end once the excess has been large at several points in a row, which cannot all be in nulls.
func (r route) endOfSearch(excess scalar, farthest float64) (float64, error) {
	const large, inARow, spacing = 30, 4, 1.1 // dB; points; ratio of their distances
	samples := r.relief.profile.Distances
	d := max(samples[len(samples)-1], r.stretches[len(r.stretches)-1].start)
	for _, height := range []float64{r.link.TxHeight, r.link.RxHeight} {
		d += math.Sqrt(2 * r.radius * (height + r.relief.span))
	}
	for count := 0; d*spacing < farthest; {
		d *= spacing
		above, err := excess(d)
		if err != nil {
			return 0, err
		}
		if count++; above < large {
			count = 0
		}
		if count == inARow {
			return d, nil
		}
	}
	return farthest, nil
}

package design

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"groundwave/solver"
)

func (c Coverage) covers(d float64) bool {
	return d <= c.Range && !slices.ContainsFunc(c.Gaps, func(g Gap) bool { return d > g.From && d < g.To })
}

// checkCoverage compares with a dense scan, and checks that every edge is on the limit.
func checkCoverage(t *testing.T, link solver.Link, maxLoss float64, points int) Coverage {
	t.Helper()
	p := must(link.Prepare())
	c := must(Cover(background, p, maxLoss))
	ds := logSpace(max(1, link.TxHeight+link.RxHeight), solver.MaxDistance, points)
	for i, loss := range must(p.PathLosses(background, ds)) {
		if c.covers(ds[i]) != (loss <= maxLoss) && math.Abs(loss-maxLoss) > 1e-6 {
			t.Fatalf("%+v: the loss at %g m is %g dB, but the coverage at %g dB is %+v", link, ds[i], loss, maxLoss, c)
		}
	}
	edges := []float64{c.Range}
	for _, gap := range c.Gaps {
		edges = append(edges, gap.From, gap.To)
	}
	for _, d := range edges {
		if d > 0 && d < solver.MaxDistance {
			near(t, "the loss at an edge", must(p.PathLoss(d)), maxLoss, 1e-5)
		}
	}
	return c
}

func TestRangeAgainstTheReference(t *testing.T) {
	s := survey(t, "distances")
	for _, o := range s.data {
		c := must(Cover(background, must(overIce(o.Freq, s.thickness).Prepare()), o.PathLoss))
		near(t, "range", c.Range, o.Distance, 0.1)
		if len(c.Gaps) > 0 || len(c.Warnings) > 0 {
			t.Errorf("got %+v", c)
		}
	}
}

func TestCoverageAgreesWithADenseScan(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 0))
	gaps := 0
	for i := range 100 * *effort {
		link := randomLink(r, i)
		// A limit near the bottom of a null or the top of a lobe is the hard case.
		losses := must(must(link.Prepare()).PathLosses(background, logSpace(500, 3e6, 2000)))
		turns := slices.Concat(dips(losses, 1), dips(losses, -1))
		gaps += len(checkCoverage(t, link, losses[turns[r.IntN(len(turns))]]+0.1*r.NormFloat64(), 20_000).Gaps)
	}
	if gaps < 20 {
		t.Errorf("the cases have only %d gaps", gaps)
	}
}

// The signal fades over land, and recovers past the coast.
func TestCoverageReturnsOverTheSea(t *testing.T) {
	coast := solver.Path{{Ground: solver.Stack{Substrate: solver.DryGround}, Length: 50e3}, {Ground: solver.Stack{Substrate: solver.Seawater}}}
	link := solver.Link{Freq: 1e6, Ground: coast}
	if c := checkCoverage(t, link, lossAt(link, 50e3)-1, 3000); len(c.Gaps) != 1 || c.covers(50e3) {
		t.Errorf("got %+v, want one gap at the coast", c)
	}
}

func TestCoverageAlongPathsAgreesWithADenseScan(t *testing.T) {
	r := rand.New(rand.NewPCG(14, 0))
	for range 10 * *effort {
		link, _ := randomPath(r)
		checkCoverage(t, link, lossAt(link, link.Ground.(solver.Path)[0].Length)+r.NormFloat64(), 5000)
	}
}

func TestCoverageAtItsLimits(t *testing.T) {
	p := must(solver.Link{Freq: 10e3, Ground: solver.Seawater}.Prepare())
	if c := must(Cover(background, p, 1000)); c.Range != solver.MaxDistance || !hasTopic(c.Warnings, "range unbounded") {
		t.Errorf("at 1000 dB: %+v", c)
	}
	if c := must(Cover(background, p, -100)); c.Range != 0 || !hasTopic(c.Warnings, "no coverage") {
		t.Errorf("at −100 dB: %+v", c)
	}
	if c := must(Cover(background, p, 0)); !hasTopic(c.Warnings, "near field") {
		t.Errorf("at 0 dB: %+v", c)
	}
	expectErrors(t, map[string]error{"level is NaN": failure(Cover(background, p, math.NaN()))})
}

package design

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/parallel"
)

// Uncertainty says how well a ground's layers are known. The two errors are independent of each other,
// and each is the same all along a Path. On ground with no layers, SigmaFactor applies to its media.
type Uncertainty struct {
	Thickness   float64 // standard deviation of a normal error, m; a draw below 0 counts as no layer
	SigmaFactor float64 // one standard deviation multiplies or divides the conductivity by this; 0 for 1
	Layer       int     // the uncertain layer, 1 for the top; 0 scales all layers together
	Draws       int     // grounds in the ensemble; 0 for 1,000
	Seed        uint64
}

const (
	defaultDraws = 1000
	maxDraws     = 1_000_000
	maxEnsemble  = 25_000_000 // draws × distances, 200 MB
)

// Spread returns percentiles of the path loss in dB over an ensemble of grounds, with one row for each of
// percents and one column for each distance, and the warnings that apply to any of the grounds. The
// ensemble is a Latin hypercube drawn from the seed.
func Spread(ctx context.Context, link solver.Link, distances []float64, u Uncertainty, percents ...float64) ([][]float64, []solver.Warning, error) {
	draws, factor := cmp.Or(u.Draws, defaultDraws), cmp.Or(u.SigmaFactor, 1)
	err := cmp.Or(
		link.Validate(),
		limit.Distances(distances...),
		limit.Within("the uncertainty in Thickness", u.Thickness, 0, 1e6, "0 to 1e6 m"),
		limit.Within("SigmaFactor", factor, 1, 100, "1 to 100 (1.3 for about ±30 %)"),
		limit.Within("the number of Draws", float64(draws), 2, maxDraws, "2 to 1,000,000"),
		limit.Within("Draws × distances", float64(draws)*float64(len(distances)), 1, maxEnsemble, "1 to 25,000,000"),
	)
	for _, percent := range percents {
		err = cmp.Or(err, limit.Within("a percentile", percent, 0, 100, "0 to 100"))
	}
	if err != nil {
		return nil, nil, err
	}
	if u.Thickness == 0 && factor == 1 {
		return nil, nil, errors.New("nothing is uncertain; set Thickness, SigmaFactor or both")
	}
	shape, err := layoutOf(link.Ground)
	if err != nil {
		return nil, nil, err
	}
	ice, err := newSheet(shape, u.Layer)
	ground := ice.with
	if shape.deepest() == 0 && u.Thickness == 0 && u.Layer == 0 {
		ground = func(_, factor float64) solver.Ground { return shape.scaled(factor) }
	} else if err != nil {
		return nil, nil, err
	}

	random := rand.New(rand.NewPCG(u.Seed, 0))
	thicknessErrors, sigmaErrors := stratifiedNormal(random, draws), stratifiedNormal(random, draws)
	nearest, farthest := slices.Min(distances), slices.Max(distances)
	losses := make([][]float64, draws)
	doubts := make([][]solver.Warning, draws)
	silent := solver.WithProgress(ctx, nil)
	err = parallel.For(parallel.Stage(ctx, 0, 0.9), draws, 1, func(i int) error {
		member := link
		thickness, scale := max(0, ice.thickness+u.Thickness*thicknessErrors[i]), math.Pow(factor, sigmaErrors[i])
		member.Ground = ground(thickness, scale)
		p, err := prepare(ctx, member)
		if err == nil {
			losses[i], err = p.PathLosses(silent, distances)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			return fmt.Errorf("with %.4g m of layer at %.4g times its conductivity: %w", thickness, scale, err)
		}
		doubts[i] = p.Warnings(nearest, farthest)
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	bands, err := percentiles(parallel.Stage(ctx, 0.9, 1), losses, percents)
	if err != nil {
		return nil, nil, err
	}
	return bands, merge(nil, slices.Concat(doubts...)...), nil
}

// stratifiedNormal draws one standard normal value from each of n equally likely intervals, in random order.
func stratifiedNormal(random *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i, interval := range random.Perm(n) {
		const edge = 1e-12
		p := (float64(interval) + random.Float64()) / float64(n)
		values[i] = distuv.UnitNormal.Quantile(min(max(p, edge), 1-edge))
	}
	return values
}

// percentiles returns the percentiles of each column. The i-th of n sorted values stands at (i + ½)/n.
func percentiles(ctx context.Context, rows [][]float64, percents []float64) ([][]float64, error) {
	n, columns := len(rows), len(rows[0])
	bands := make([][]float64, len(percents))
	for k := range bands {
		bands[k] = make([]float64, columns)
	}
	return bands, parallel.For(ctx, columns, 8, func(j int) error {
		column := make([]float64, 0, 1024) // on the stack, for the usual number of draws
		for _, row := range rows {
			column = append(column, row[j])
		}
		slices.Sort(column)
		for k, percent := range percents {
			whole, part := math.Modf(max(0, percent/100*float64(n)-0.5))
			below, above := column[int(whole)], column[min(int(whole)+1, n-1)]
			bands[k][j] = below + part*(above-below)
		}
		return nil
	})
}

package design

import (
	"cmp"
	"context"
	"math"
	"slices"

	"groundwave/solver/internal/parallel"
)

// scalar is a function of one variable that can fail.
type scalar func(x float64) (float64, error)

// sample is a point of a scalar.
type sample struct{ x, y float64 }

func (f scalar) at(x float64) (sample, error) {
	y, err := f(x)
	return sample{x, y}, err
}

// extreme narrows a to b down to the minimum (sign 1) or maximum (sign −1), from the best point known, to a
// width of tolerance or until sign × f is below goal. It is Brent's method, which takes golden sections where
// parabolas gain too little. So it needs no smoothness, which a tabulated material lacks.
func (f scalar) extreme(sign, a, b float64, best sample, tolerance, goal float64) (sample, error) {
	const section = 2 - math.Phi
	second, third := best, best
	for last, beforeLast := 0.0, 0.0; b-a > tolerance && sign*best.y >= goal; {
		farther := b - best.x
		if best.x-a > farther {
			farther = a - best.x
		}
		step := vertex(best, second, third)
		if x := best.x + step; math.Abs(step) < math.Abs(beforeLast)/2 && a < x && x < b {
			beforeLast = last
		} else {
			step, beforeLast = section*farther, farther
		}
		// A point at an end that beats a first section is most often the extreme, which one short step shows.
		if least := tolerance / 3; math.Abs(step) < least || last != 0 && (best.x == a || best.x == b) {
			step = math.Copysign(least, farther)
		}
		last = step
		other, err := f.at(best.x + step)
		if err != nil {
			return sample{}, err
		}
		if sign*other.y < sign*best.y {
			best, other = other, best
		}
		if sign*other.y <= sign*second.y || second == best {
			second, third = other, second
		} else if sign*other.y <= sign*third.y || third == best || third == second {
			third = other
		}
		if other.x < best.x {
			a = other.x
		} else {
			b = other.x
		}
	}
	return best, nil
}

// vertex returns the step from p to the vertex of the parabola through three points, or NaN if there is none.
func vertex(p, q, r sample) float64 {
	u, v := (p.x-q.x)*(p.y-r.y), (p.x-r.x)*(p.y-q.y)
	return ((p.x-q.x)*u - (p.x-r.x)*v) / (2 * (v - u))
}

// crossing finds where f passes through 0 between inside, where f ≤ 0, and outside, where f > 0, by the
// Illinois rule. The result is on the inside, and within tolerance of 0 unless f jumps there.
func (f scalar) crossing(inside, outside sample, tolerance float64) (float64, error) {
	pullIn, pullOut, lastInside := inside.y, outside.y, false
	for i := 0; i < 100 && inside.y < -tolerance; i++ {
		next, err := f.at(inside.x + (outside.x-inside.x)*pullIn/(pullIn-pullOut))
		if err != nil {
			return 0, err
		}
		isInside := next.y <= 0
		if i > 0 && isInside == lastInside {
			pullIn, pullOut = pullIn/2, pullOut/2
		}
		if lastInside = isInside; isInside {
			inside, pullIn = next, next.y
		} else {
			outside, pullOut = next, next.y
		}
	}
	return inside.x, nil
}

// dips returns where sign × ys has a local minimum, the ends included. A level run counts once.
func dips(ys []float64, sign float64) []int {
	var found []int
	for i, y := range ys {
		if (i == 0 || sign*y < sign*ys[i-1]) && (i == len(ys)-1 || sign*y <= sign*ys[i+1]) {
			found = append(found, i)
		}
	}
	return found
}

// neighbours returns the values on each side of xs[i], or at an end xs[i] itself.
func neighbours(xs []float64, i int) (below, above float64) {
	return xs[max(i-1, 0)], xs[min(i+1, len(xs)-1)]
}

// survey samples f at xs. A peak sampled below 0, or a trough above it, may cross 0 between samples: for
// each it adds a point that does, or else the extreme itself.
func (f scalar) survey(ctx context.Context, xs []float64, batch int) ([]sample, error) {
	ys, samples := make([]float64, len(xs)), make([]sample, len(xs))
	err := parallel.For(parallel.Stage(ctx, 0, 0.5), len(xs), batch, func(i int) (err error) {
		samples[i], err = f.at(xs[i])
		ys[i] = samples[i].y
		return err
	})
	if err != nil {
		return nil, err
	}
	for n, sign := range []float64{1, -1} {
		turns := slices.DeleteFunc(dips(ys, sign), func(i int) bool { return sign*ys[i] < 0 })
		extremes := make([]sample, len(turns))
		err := parallel.For(parallel.Stage(ctx, 0.5+0.25*float64(n), 0.75+0.25*float64(n)), len(turns), 1, func(j int) (err error) {
			below, above := neighbours(xs, turns[j])
			extremes[j], err = f.extreme(sign, below, above, samples[turns[j]], 1e-8*max(math.Abs(below), math.Abs(above)), 0)
			return err
		})
		if err != nil {
			return nil, err
		}
		samples = append(samples, extremes...)
	}
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.x, b.x) })
	return slices.Compact(samples), nil
}

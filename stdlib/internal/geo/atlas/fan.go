package atlas

import (
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"sort"

	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/geo"
)

// Fan is values along radials, which are evenly spaced clockwise from north.
type Fan struct {
	View
	Distances []float64   // m, rising to the radius
	Values    [][]float64 // on each radial, at each distance; some may be NaN, but not all
}

func (f *Fan) bearing(radial int) float64 { return 360 * float64(radial) / float64(len(f.Values)) }

// between interpolates at a point of the plane. The innermost and outermost values hold beyond them.
func (f *Fan) between(z complex128) float64 {
	d := cmplx.Abs(z)
	j := max(1, min(sort.SearchFloat64s(f.Distances, d), len(f.Distances)-1))
	outward := max(0, min((d-f.Distances[j-1])/(f.Distances[j]-f.Distances[j-1]), 1))
	along := func(radial int) float64 {
		values := f.Values[radial%len(f.Values)]
		return values[j-1] + outward*(values[j]-values[j-1])
	}
	radial, onward := math.Modf(bearingOf(z) / f.bearing(1))
	return (1-onward)*along(int(radial)) + onward*along(int(radial)+1)
}

// Squared returns the values on a square grid, with its samples along either axis. They are NaN outside the
// disc, and in any hole that the radials leave in its middle.
func (f *Fan) Squared() (samples []float64, rows [][]float64) {
	return f.sampled(func(z complex128) float64 {
		if hole := f.Distances[0]; hole > f.Radius/100 && cmplx.Abs(z) < hole {
			return math.NaN()
		}
		return f.between(z)
	}, math.NaN())
}

// Range returns the least and the greatest value.
func (f *Fan) Range() (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, values := range f.Values {
		for _, v := range values {
			if !math.IsNaN(v) {
				low, high = min(low, v), max(high, v)
			}
		}
	}
	return low, high
}

// Scale returns round ends for a colour bar, and round levels for contours. So that the peak at the centre
// and a few deep shadows do not take up the bar, it leaves out some of the least and greatest values,
// and any below a floor that some are above.
func (f *Fan) Scale(floor float64) (low, high float64, levels []float64) {
	const enough = 30_000
	known := slices.DeleteFunc(slices.Concat(f.Values...), math.IsNaN)
	if slices.Max(known) > floor {
		known = slices.DeleteFunc(known, func(v float64) bool { return v < floor })
	}
	var all []float64
	for i := 0; i < len(known); i += 1 + len(known)/enough {
		all = append(all, known[i])
	}
	slices.Sort(all)
	low, high = all[len(all)*3/100], all[len(all)*95/100]
	if high == low {
		return 0, 0, nil
	}
	step := roundBelow((high - low) / 4.5)
	first, last := math.Floor(low/step), math.Ceil(high/step)
	for k := first; k < last; k++ {
		levels = append(levels, tidy(k*step))
	}
	return levels[0], tidy(last * step), levels
}

// Dress adds coasts, a graticule, a scale bar and the transmitter to the heat map of [Fan.Squared].
func (f *Fan) Dress(figure *chart.Figure) {
	shores := f.shores()
	figure.Shapes = append(figure.Shapes,
		shape(chart.Shape{Line: color.NRGBA{0xff, 0xff, 0xff, 0x90}, Width: 0.45, Fine: true}, f.stipple()...),
		shape(chart.Shape{Line: color.NRGBA{0xff, 0xff, 0xff, 0x70}, Width: 1.1, Fine: true}, shores...),
		shape(chart.Shape{Line: black, Width: 0.45}, shores...))
	f.frame(figure, color.NRGBA{0xff, 0xff, 0xff, 0x70})
	figure.Shapes = append(figure.Shapes, f.marker(0, true))
}

// stipple returns dots that mark the land, and leave the colours under it as they are.
func (v View) stipple() (dots [][]complex128) {
	const perRadius = 64
	size := complex(v.Radius/300, 0)
	for j := -perRadius; j <= perRadius; j++ {
		for i := -perRadius; i <= perRadius; i++ {
			z := complex(float64(i)+float64(j&1)/2, float64(j)) * complex(v.Radius/perRadius, 0)
			if cmplx.Abs(z) < v.Radius && geo.SurfaceAt(v.place(z)) == geo.Land {
				dots = append(dots, []complex128{z - size/2, z + size/2})
			}
		}
	}
	return dots
}

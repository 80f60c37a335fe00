package atlas

import (
	"image/color"
	"math/cmplx"

	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/geo"
)

// Kind is what a leg of a route is drawn as.
type Kind int

// The kinds.
const (
	Land Kind = iota
	Water
	Ice
	Charted // some other ground, where the coasts have water
)

// DrawRoute makes a figure the map of a track and of what lies along it.
func DrawRoute(f *chart.Figure, t *geo.Track, legs []geo.Leg, kindOf func(geo.Cover) Kind) {
	v := View{t.At(t.Length() / 2), max(0.6*t.Length(), 2e3)}
	f.Shapes = append(f.Shapes,
		shape(chart.Shape{Fill: color.RGBA{0xe4, 0xef, 0xf7, 0xff}, Seamless: true, Fine: true}, circle(0, v.Radius, 1)),
		shape(chart.Shape{Fill: color.RGBA{0xec, 0xe4, 0xcf, 0xff}, Seamless: true, Fine: true}, v.land()...),
		shape(chart.Shape{Line: color.Gray{Y: 0x50}, Width: 0.4}, v.shores()...))
	v.frame(f, color.Gray{Y: 0xa8})

	styles := [...]chart.Shape{
		Land:    {Label: "over land", Fill: color.RGBA{0x8c, 0x51, 0x0a, 0xff}},
		Water:   {Label: "over open water", Fill: color.RGBA{0x00, 0x5a, 0xb5, 0xff}},
		Ice:     {Label: "over ice", Fill: color.RGBA{0x2a, 0xc4, 0xc9, 0xff}},
		Charted: {Label: "over charted ground", Fill: color.RGBA{0x88, 0x22, 0x99, 0xff}},
	}
	var lines [len(styles)][][]complex128
	from := v.point(t.At(0))
	along := -from / complex(cmplx.Abs(from), 0) // a geodesic through the centre is straight
	start, side := 0.0, along*complex(0, 0.006*v.Radius)
	for _, leg := range legs {
		kind := kindOf(leg.Cover)
		a, b := from+along*complex(start, 0), from+along*complex(start+leg.Length, 0)
		lines[kind] = append(lines[kind], []complex128{a - side, b - side, b + side, a + side})
		start += leg.Length
	}
	for kind, style := range styles {
		if style.Seamless = true; lines[kind] != nil {
			f.Shapes = append(f.Shapes, shape(style, lines[kind]...))
		}
	}
	f.Shapes = append(f.Shapes, v.marker(from, true), v.marker(-from, false))
}

// land returns rings round the land in view. They are traced from samples, since the built-in outlines are
// cut at the antimeridian and may surround the view.
func (v View) land() (rings [][]complex128) {
	mask := new(chart.Field)
	mask.X, mask.Z = v.sampled(func(z complex128) float64 {
		if geo.SurfaceAt(v.place(z)) == geo.Land {
			return 1
		}
		return 0
	}, 0)
	mask.Y = mask.X
	for _, line := range mask.Contour(0.5) {
		var ring []complex128
		for i := range line.X {
			ring = append(ring, complex(line.X[i], line.Y[i]))
		}
		rings = append(rings, ring)
	}
	return rings
}

// sampled returns a function of the plane on a square grid, which is outside wherever that is well past the rim.
func (v View) sampled(value func(complex128) float64, outside float64) (samples []float64, rows [][]float64) {
	const perRadius = 250
	for i := -perRadius - 4; i <= perRadius+4; i++ {
		samples = append(samples, v.Radius*float64(i)/perRadius)
	}
	edge := (1 + spill) * v.Radius
	for _, y := range samples {
		row := make([]float64, len(samples))
		for i, x := range samples {
			if row[i] = outside; x*x+y*y < edge*edge {
				row[i] = value(complex(x, y))
			}
		}
		rows = append(rows, row)
	}
	return samples, rows
}

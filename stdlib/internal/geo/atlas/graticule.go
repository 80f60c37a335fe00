package atlas

import (
	"math"
	"math/cmplx"
	"slices"

	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/geo"
)

// graticule returns the meridians and parallels in view, and their labels.
func (v View) graticule() (lines [][]complex128, labels []chart.Note) {
	low, high := v.bounds()
	polar := high.X-low.X == 360
	lonStep, latStep := angleStep((high.X-low.X)/8), angleStep(2*v.Radius/111e3/7)

	for lon := range multiples(lonStep, low.X, high.X-1e-9) {
		// Meridians would crowd together at a pole, so all but four stop at the last parallel.
		top := 90 - latStep
		if math.Mod(lon, 90) == 0 {
			top = 90
		}
		pieces := v.clipped(straight(geo.Point{X: lon, Y: max(low.Y, -top)}, geo.Point{X: lon, Y: min(high.Y, top)}))
		lines = append(lines, pieces...)
		ends := v.rimEnds(pieces)
		if v.Centre.Lat < 0 && low.Y < -60 {
			slices.Reverse(ends)
		}
		labels = append(labels, v.atRim(ends, geo.Longitude(lon))...)
	}
	// A parallel that goes round a pole is labelled between two meridians, east of the centre.
	beside := lonStep * (math.Floor(v.Centre.Lon/lonStep) + 0.5)
	for lat := range multiples(latStep, max(low.Y, -89.9999), min(high.Y, 89.9999)) {
		pieces := v.clipped(straight(geo.Point{X: low.X, Y: lat}, geo.Point{X: high.X, Y: lat}))
		lines = append(lines, pieces...)
		if polar {
			labels = append(labels, v.inside(geo.Place{Lat: lat, Lon: beside + lonStep}, geo.Latitude(lat))...)
		} else {
			labels = append(v.atRim(v.rimEnds(pieces), geo.Latitude(lat)), labels...) // first, so that it has room
		}
	}
	return lines, labels
}

// bounds returns a box of longitude and latitude that holds the view. Its longitudes may pass ±180°.
func (v View) bounds() (low, high geo.Point) {
	var rim []geo.Point
	for _, z := range circle(0, 1.01*v.Radius, 1) {
		p := v.place(z)
		rim = append(rim, geo.Point{X: v.Centre.Lon + math.Remainder(p.Lon-v.Centre.Lon, 360), Y: p.Lat})
	}
	low, high = geo.Bounds([]geo.Area{{Outline: [][]geo.Point{rim}}})
	for _, pole := range []float64{-90, 90} {
		if cmplx.Abs(v.point(geo.Place{Lat: pole})) < 1.01*v.Radius {
			low, high = geo.Point{X: -180, Y: min(low.Y, pole)}, geo.Point{X: 180, Y: max(high.Y, pole)}
		}
	}
	return low, high
}

// angleStep returns a round number of degrees, of at least the given size if that is below 30.
func angleStep(least float64) float64 {
	for _, step := range []float64{0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 20} {
		if step >= least {
			return step
		}
	}
	return 30
}

func multiples(step, low, high float64) func(yield func(float64) bool) {
	return func(yield func(float64) bool) {
		for k := math.Ceil(low / step); k*step <= high && yield(k*step); k++ {
		}
	}
}

func straight(a, b geo.Point) (line []geo.Point) {
	const steps = 240
	for i := 0.0; i <= steps; i++ {
		line = append(line, geo.Point{X: a.X + (b.X-a.X)*i/steps, Y: a.Y + (b.Y-a.Y)*i/steps})
	}
	return line
}

// rimEnds returns the points at which some lines meet the rim.
func (v View) rimEnds(pieces [][]complex128) (ends []complex128) {
	for _, piece := range pieces {
		ends = append(ends, piece[0], piece[len(piece)-1])
	}
	return slices.DeleteFunc(ends, func(z complex128) bool { return cmplx.Abs(z) < 0.9999*v.Radius })
}

// atRim returns a label just outside the first of some points of the rim, if there is one.
func (v View) atRim(points []complex128, text string) []chart.Note {
	if len(points) == 0 {
		return nil
	}
	return []chart.Note{note(points[0], points[0]/complex(v.Radius, 0), text)}
}

// inside returns a label at a place, or failing that further round its parallel, clear of the centre and the rim.
func (v View) inside(p geo.Place, text string) []chart.Note {
	for turn := 0.0; turn < 360; turn += 30 {
		z := v.point(geo.Place{Lat: p.Lat, Lon: p.Lon + turn})
		if d := cmplx.Abs(z) / v.Radius; d > 0.12 && d < 0.9 {
			return []chart.Note{note(z, 0, text)}
		}
	}
	return nil
}

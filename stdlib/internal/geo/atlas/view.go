// Package atlas draws maps: a disc of the earth with its coasts and graticule, a route across it, and
// values that are known along radials from its centre.
package atlas

import (
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot/vg"

	"groundwave/solver/quantity"
	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geodesic"
)

const degree = math.Pi / 180

// View is a disc of the earth in the azimuthal equidistant projection. A point of its plane is a complex
// number of metres, east + i·north, whose distance and bearing from the centre are true.
type View struct {
	Centre geo.Place
	Radius float64 // m
}

func (v View) point(p geo.Place) complex128 {
	metres, bearing := v.Centre.To(p)
	return cmplx.Rect(metres, (90-bearing)*degree)
}

func (v View) place(z complex128) geo.Place { return v.Centre.Toward(bearingOf(z), cmplx.Abs(z)) }

// bearingOf returns degrees clockwise from north, from 0 up to 360.
func bearingOf(z complex128) float64 { return math.Mod(450-cmplx.Phase(z)/degree, 360) }

// The page is this many radii either side of the centre, which leaves room for labels round the rim.
const halfWidth, halfHeight = 1.19, 1.1

var (
	white = color.White
	black = color.Gray{Y: 0x10}
)

// frame sets up a figure for the view, and adds the graticule, the rim and the scale bar.
func (v View) frame(f *chart.Figure, graticule color.Color) {
	r := v.Radius
	f.X = chart.Axis{Scale: chart.Linear, From: -halfWidth * r, To: halfWidth * r, Hidden: true}
	f.Y = chart.Axis{Scale: chart.Linear, From: -halfHeight * r, To: halfHeight * r, Hidden: true}
	f.Equal, f.Height = true, 13.5*vg.Centimeter

	lines, labels := v.graticule()
	f.Shapes = append(f.Shapes, shape(chart.Shape{Line: graticule, Width: 0.3, Fine: true}, lines...))
	// A white ring hides whatever has spilt over the rim.
	rim := circle(0, r, 1)
	f.Shapes = append(f.Shapes,
		shape(chart.Shape{Fill: white, Seamless: true, Above: true, Fine: true}, circle(0, (1+3*spill)*r, -1), rim),
		shape(chart.Shape{Line: black, Width: 0.7, Above: true}, rim))
	v.addScaleBar(f)
	f.Notes = append(f.Notes, labels...)
}

// spill is how far past the rim, in radii, a picture is drawn.
const spill = 0.012

// circle runs anticlockwise if turn is 1, and clockwise if it is −1.
func circle(centre complex128, radius, turn float64) (ring []complex128) {
	for angle := 0.0; angle <= 360; angle++ {
		ring = append(ring, centre+cmplx.Rect(radius, turn*angle*degree))
	}
	return ring
}

// shape gives a style its lines or rings.
func shape(s chart.Shape, lines ...[]complex128) chart.Shape {
	for _, line := range lines {
		for _, z := range line {
			s.X, s.Y = append(s.X, real(z)), append(s.Y, imag(z))
		}
		s.X, s.Y = append(s.X, math.NaN()), append(s.Y, math.NaN())
	}
	return s
}

// note stands clear of a point in the direction away, or on the point if that is 0.
func note(at, away complex128, text string) chart.Note {
	return chart.Note{X: real(at), Y: imag(at), Text: text, Small: true, Away: away}
}

func (v View) addScaleBar(f *chart.Figure) {
	length := roundBelow(0.42 * v.Radius)
	left := complex((0.04-halfWidth)*v.Radius, (0.03-halfHeight)*v.Radius)
	half, up := complex(length/2, 0), complex(0, 0.016*v.Radius)
	for _, fill := range []color.Color{black, white} {
		f.Shapes = append(f.Shapes, shape(chart.Shape{Fill: fill, Line: black, Above: true}, []complex128{left, left + half, left + half + up, left + up}))
		left += half
	}
	f.Notes = append(f.Notes, note(left-half+up, 1i, quantity.Metres(length)))
}

// roundBelow returns the greatest 1, 2 or 5 times a power of ten that is at most v.
func roundBelow(v float64) float64 {
	decade := math.Pow10(int(math.Floor(math.Log10(v))))
	for _, m := range []float64{5, 2} {
		if m*decade <= v {
			return m * decade
		}
	}
	return decade
}

// marker is a triangle for a transmitter, or else a disc.
func (v View) marker(at complex128, transmitter bool) chart.Shape {
	outline := circle(at, 0.016*v.Radius, 1)
	if transmitter {
		ring := circle(at, 0.028*v.Radius, 1)
		outline = []complex128{ring[90], ring[210], ring[330]}
	}
	return shape(chart.Shape{Fill: color.RGBA{0xd6, 0x27, 0x28, 0xff}, Line: black, Width: 0.6, Above: true}, outline)
}

// shores returns the built-in coasts and lakes within the view.
func (v View) shores() (lines [][]complex128) {
	land, lakes := geo.Shores()
	for _, outlines := range [][][]geo.Point{land, lakes} {
		for _, outline := range outlines {
			lines = append(lines, v.clipped(outline)...)
		}
	}
	return lines
}

// clipped returns the parts of a line of longitudes and latitudes that are in view, without detail too
// fine to see.
func (v View) clipped(line []geo.Point) (pieces [][]complex128) {
	const longestEdge = 300e3 // m
	reach := (1.1*v.Radius + longestEdge) / geodesic.Radius
	sinCentre, cosCentre := math.Sincos(v.Centre.Lat * degree)
	near := func(p geo.Point) bool {
		if math.Abs(p.Y-v.Centre.Lat)*degree > reach {
			return false
		}
		sin, cos := math.Sincos(p.Y * degree)
		return sin*sinCentre+cos*cosCentre*math.Cos((p.X-v.Centre.Lon)*degree) > math.Cos(reach)
	}
	last, open := cmplx.NaN(), false
	for i, p := range line {
		if !near(p) {
			last, open = cmplx.NaN(), false
			continue
		}
		z := v.point(geo.Place{Lat: p.Y, Lon: p.X})
		if cmplx.Abs(z-last) < v.Radius/600 && i < len(line)-1 {
			continue
		}
		from, to, enters := v.chord(last, z)
		if enters && !open {
			pieces = append(pieces, []complex128{from})
		}
		if enters {
			pieces[len(pieces)-1] = append(pieces[len(pieces)-1], to)
		}
		last, open = z, enters && to == z
	}
	return pieces
}

// chord returns the part of the segment from a to b that is in view.
func (v View) chord(a, b complex128) (from, to complex128, enters bool) {
	// In units of the segment, the centre is at −a/(b − a), and the rim crosses half a chord either side.
	centre, radius := -a/(b-a), v.Radius/cmplx.Abs(b-a)
	half := math.Sqrt(radius*radius - imag(centre)*imag(centre))
	first, last := real(centre)-half, real(centre)+half
	if from, to = a, b; first > 0 {
		from = a + (b-a)*complex(first, 0)
	}
	if last < 1 {
		to = a + (b-a)*complex(last, 0)
	}
	return from, to, first < 1 && last > 0
}

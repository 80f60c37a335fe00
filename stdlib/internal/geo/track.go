// Package geo knows what lies where on the earth: the built-in coasts, charts of a number at each place,
// and what a geodesic meets on its way across them. It knows no radio.
package geo

import (
	"fmt"
	"math"
	"strconv"

	"groundwave/stdlib/internal/geodesic"
)

const degree = math.Pi / 180

// Place is a point on the WGS 84 ellipsoid, in degrees north and east.
type Place struct{ Lat, Lon float64 }

// Validate refuses a place that is not on the earth.
func (p Place) Validate() error {
	switch {
	case !(math.Abs(p.Lat) <= 90):
		return fmt.Errorf("the latitude is %g; it must be −90 to 90 degrees", p.Lat)
	case !(math.Abs(p.Lon) <= 360):
		return fmt.Errorf("the longitude is %g; it must be −360 to 360 degrees", p.Lon)
	}
	return nil
}

// String gives the place to about ten metres, as in "79°N 170.5°W".
func (p Place) String() string { return Latitude(p.Lat) + " " + Longitude(p.Lon) }

// Latitude writes a latitude, as in "79°N".
func Latitude(lat float64) string { return hemisphere(lat, "N", "S") }

// Longitude writes a longitude, as in "170.5°W".
func Longitude(lon float64) string { return hemisphere(math.Remainder(lon, 360), "E", "W") }

func hemisphere(angle float64, positive, negative string) string {
	size := math.Round(math.Abs(angle)*1e4) / 1e4
	text := strconv.FormatFloat(size, 'f', -1, 64) + "°"
	switch {
	case size == 0 || size == 180:
		return text
	case angle < 0:
		return text + negative
	}
	return text + positive
}

// To returns the distance in metres to another place, and the bearing on which to set out.
func (p Place) To(q Place) (metres, bearing float64) {
	metres, bearing, _ = geodesic.Inverse(p.Lat, p.Lon, q.Lat, q.Lon)
	return metres, bearing
}

// Toward returns the place at a distance along the geodesic that sets out on a bearing.
func (p Place) Toward(bearing, metres float64) Place {
	line := geodesic.From(p.Lat, p.Lon, bearing)
	lat, lon := line.At(metres)
	return Place{lat, lon}
}

// Point is a position in a chart's own plane. Where that is of longitude and latitude, X is the longitude.
type Point struct{ X, Y float64 }

// point returns the place in the plane of longitude, from −180 up to 180, and latitude.
func (p Place) point() Point { return Point{p.Lon - 360*math.Floor((p.Lon+180)/360), p.Lat} }

// Track is a geodesic, cut into steps that are straight in longitude and latitude to a few metres.
// Where it meets the antimeridian it has a step of no length, from 180° to −180° or back.
type Track struct {
	Places []Place
	Metres []float64 // from the start to each place
	line   geodesic.Line
}

// NewTrack follows the geodesic that leaves a place on a bearing.
func NewTrack(from Place, bearing, length float64) *Track {
	return trackAlong(geodesic.From(from.Lat, from.Lon, bearing), length)
}

// A step of length L bows by up to L²/8r at a distance r from the earth's axis. Both are in metres.
const sag, longestStep = 3, 12_400

func trackAlong(line geodesic.Line, length float64) *Track {
	t := &Track{line: line}
	t.add(t.At(0), 0)
	for d := 0.0; d < length; {
		last, start := t.Places[len(t.Places)-1], d
		d = min(d+max(math.Sqrt(8*sag*geodesic.Radius*math.Cos(last.Lat*degree)), sag), length)
		next := t.At(d)
		if math.Abs(next.Lon-last.Lon) > 180 {
			seam := math.Copysign(180, last.Lon)
			share := 0.0
			if last.Lon != seam {
				share = (seam - last.Lon) / (next.Lon + 2*seam - last.Lon)
			}
			lat, at := last.Lat+share*(next.Lat-last.Lat), start+share*(d-start)
			t.add(Place{lat, seam}, at)
			t.add(Place{lat, -seam}, at)
		}
		t.add(next, d)
	}
	return t
}

func (t *Track) add(p Place, metres float64) {
	t.Places, t.Metres = append(t.Places, p), append(t.Metres, metres)
}

// At returns the place at a distance from the start.
func (t *Track) At(metres float64) Place {
	lat, lon := t.line.At(metres)
	return Place{lat, lon}
}

// Length returns the track's length in metres.
func (t *Track) Length() float64 { return t.Metres[len(t.Metres)-1] }

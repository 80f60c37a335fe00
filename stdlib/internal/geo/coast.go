package geo

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"encoding/gob"
	"math"
	"sync"

	"groundwave/stdlib/internal/geodesic"
)

// packedCoasts is Natural Earth's land at 1:10 million and its lakes at 1:50 million, which are in the
// public domain. It is written by ./generate, as a gzipped gob of two [Packed]: the land, then the lakes.
//
//go:embed coasts.bin
var packedCoasts []byte

// Packed is outlines on a lattice of longitude and latitude.
type Packed struct {
	Origin, Step Point
	Lengths      []int // of each line, in points
	X, Y         []int // steps from the point before
}

func (p Packed) unpack() (lines [][]Point) {
	var x, y, next int
	for _, n := range p.Lengths {
		line := make([]Point, n)
		for i := range line {
			x, y, next = x+p.X[next], y+p.Y[next], next+1
			line[i] = Point{p.Origin.X + float64(x)*p.Step.X, p.Origin.Y + float64(y)*p.Step.Y}
		}
		lines = append(lines, line)
	}
	return lines
}

// Surface is what the built-in coasts have at a place.
type Surface int

// The surfaces.
const (
	Sea Surface = iota
	Land
	Lake
)

func (s Surface) String() string { return [...]string{"at sea", "on land", "on a lake"}[s] }

// Shores returns the built-in outlines of the land and of the lakes, in longitude and latitude.
var Shores = sync.OnceValues(func() (land, lakes [][]Point) {
	var packed [2]Packed
	r, err := gzip.NewReader(bytes.NewReader(packedCoasts))
	if err == nil {
		err = gob.NewDecoder(r).Decode(&packed)
	}
	if err != nil {
		panic("the built-in coasts are damaged: " + err.Error())
	}
	return packed[0].unpack(), packed[1].unpack()
})

// coasts are kept apart, since the lakes are coarser and some stray across the coast.
var coasts = sync.OnceValues(func() (land, lakes *Polygons) {
	landLines, lakeLines := Shores()
	return NewPolygons([]Area{{Outline: landLines}}, nil), NewPolygons([]Area{{Outline: lakeLines}}, nil)
})

// SurfaceAt returns what the built-in coasts have at a place.
func SurfaceAt(p Place) Surface {
	switch land, lakes := coasts(); {
	case math.IsNaN(land.At(p)):
		return Sea
	case math.IsNaN(lakes.At(p)):
		return Land
	}
	return Lake
}

// NearestShore returns the distance and bearing to the nearest shore of the sea or a lake. If there is none
// within a reach that is small beside the earth, the distance is +Inf.
func NearestShore(p Place, reach float64) (metres, bearing float64) {
	land, lakes := coasts()
	return nearestEdge(p, reach, land, lakes)
}

func nearestEdge(p Place, reach float64, outlines ...*Polygons) (metres, bearing float64) {
	const perDegree = geodesic.Radius * degree
	metres = math.Inf(1)
	eastward := perDegree * math.Cos(p.Lat*degree)
	for _, turn := range []float64{-360, 0, 360} {
		at := Point{p.point().X + turn, p.Lat}
		local := func(q Point) complex128 { return complex((q.Y-at.Y)*perDegree, (q.X-at.X)*eastward) }
		for _, shores := range outlines {
			dx, dy := reach/eastward, reach/perDegree
			shores.near(Point{at.X - dx, at.Y - dy}, Point{at.X + dx, at.Y + dy}, func(from, to Point, _ int32) {
				a, edge := local(from), local(to)-local(from)
				foot := a + edge*complex(max(0, min(-real(a/edge), 1)), 0)
				if d := math.Hypot(real(foot), imag(foot)); d < min(metres, reach) {
					metres, bearing = d, math.Mod(math.Atan2(imag(foot), real(foot))/degree+360, 360)
				}
			})
		}
	}
	return metres, bearing
}

package stdlib

import (
	"math"

	"groundwave/stdlib/internal/geo"
)

// Place is a point on the WGS 84 ellipsoid. Places and bearings are in degrees, not in SI units.
//
// Example:
//
//	longyearbyen, tromso := Place{Lat: 78.22, Lon: 15.65}, Place{Lat: 69.65, Lon: 18.96}
//	fmt.Printf("%v to %v is %.1f km\n", longyearbyen, tromso, longyearbyen.DistanceTo(tromso)/Km)
type Place struct {
	Lat float64 // degrees north; south is negative
	Lon float64 // degrees east; west is negative
}

// DistanceTo returns the length in metres of the shortest line to another place, the geodesic.
//
// Example:
//
//	fmt.Printf("%.3f km\n", Place{Lat: 86, Lon: 20}.DistanceTo(Place{Lat: 86, Lon: -160})/Km)
func (p Place) DistanceTo(other Place) float64 {
	metres, _ := p.onEarth().To(other.onEarth())
	return metres
}

// BearingTo returns the direction in which the geodesic to another place sets out: in degrees
// clockwise from true north, from 0 up to 360. At a pole it is as it would be just short of the pole,
// on the meridian Lon.
//
// Example:
//
//	fmt.Printf("%.1f°\n", Place{Lat: 71.1, Lon: 176.5}.BearingTo(Place{Lat: 71.2, Lon: -175}))
func (p Place) BearingTo(other Place) float64 {
	_, bearing := p.onEarth().To(other.onEarth())
	return bearing
}

// Toward returns the place d metres along the geodesic that sets out on a bearing, in degrees
// clockwise from true north. Its longitude is from −180 to 180.
//
// Example:
//
//	fmt.Println(Place{Lat: 79, Lon: -170}.Toward(0, 1500*Km))
func (p Place) Toward(bearing, d float64) Place {
	const farthest = 1e9 // m
	if !finite(bearing) || !(math.Abs(d) <= farthest) {
		refuse("Toward has a bearing of %g degrees and a distance of %g m; both must be finite, and the distance at most %s", bearing, d, metresText(farthest))
	}
	return Place(p.onEarth().Toward(bearing, d))
}

// String gives the place to about ten metres, as in "79°N 170.5°W".
func (p Place) String() string { return geo.Place(p).String() }

// onEarth stops the cell unless the place is a valid one.
func (p Place) onEarth() geo.Place {
	check(geo.Place(p).Validate())
	return geo.Place(p)
}

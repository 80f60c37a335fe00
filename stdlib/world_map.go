package stdlib

import (
	"fmt"
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geo/atlas"
)

// Limits and defaults of a map.
const (
	usualRadials, fewestRadials, mostRadials = 360, 4, 7200
	smallestRadius, largestRadius            = 100 * Meter, 10_000 * Km
	radialSamples                            = 300
)

// FieldMap is the ground wave all round a transmitter, from [Link.FieldMap]. As the last value of a cell
// it shows itself. It never changes; its methods return changed copies.
//
// Example:
//
//	var m FieldMap = Link{Freq: 1 * MHz}.FieldMap(World(Land, Seawater), Place{Lat: 42.2, Lon: 9.1}, 200*Km, 36)
//	fmt.Println(m)
type FieldMap struct {
	link     Link
	surveyor *surveyor
	fan      *atlas.Fan
	delay    bool // the values are of excess delay, not of field strength
	levels   *[]float64
}

// FieldMap returns the field strength, in dB(µV/m), out to a radius of up to 10,000 km round a
// transmitter. The link's own Ground is not used. It solves the route along each of 360 radials, or as
// many as are given, on all cores. Energy that reaches a radial from the side is left out. A point
// that the solver refuses is left blank, with a warning.
//
// Example:
//
//	world := World(Land, Seawater)
//	Link{Freq: 1 * MHz, Power: 10e3}.FieldMap(world, Place{Lat: 42.2, Lon: 9.1}, 300*Km, 72)
func (l Link) FieldMap(world Globe, transmitter Place, radius float64, radials ...int) FieldMap {
	n := usualRadials
	if len(radials) > 0 {
		n = radials[0]
	}
	if len(radials) > 1 {
		refuse("FieldMap has %d numbers after the radius; it takes one, the number of radials", len(radials))
	}
	if n < fewestRadials || n > mostRadials {
		refuse("the number of radials is %d; it must be from %d to %d", n, fewestRadials, mostRadials)
	}
	if !(radius >= smallestRadius && radius <= largestRadius) {
		refuse("the radius of the map is %g m; it must be from %s to %s", radius, metresText(smallestRadius), metresText(largestRadius))
	}
	m := FieldMap{link: l, surveyor: newSurveyor(world)}
	m.link.Ground = world.land
	check(m.link.forSolver().Validate())
	m.fan = &atlas.Fan{View: atlas.View{Centre: transmitter.onEarth(), Radius: radius}, Distances: l.mapDistances(radius)}
	m.surveyor.questionShore("the transmitter", transmitter)
	m.fan.Values = m.solveRadials(n)
	return m
}

// mapDistances are evenly spaced, with closer ones where the field falls fastest. They leave out the near
// field and steep angles, unless those are most of the map.
func (l Link) mapDistances(radius float64) []float64 {
	const lightSpeed, steepest = 299_792_458, 0.2
	step := radius / radialSamples
	distances := []float64{step / 4, step / 2}
	for i := 1.0; i <= radialSamples; i++ {
		distances = append(distances, radius*i/radialSamples)
	}
	nearest := 1.001 * max(lightSpeed/l.Freq, (l.TxHeight+l.RxHeight)/steepest)
	if nearest > radius/10 {
		nearest = solver.MinDistance
	}
	return slices.DeleteFunc(distances, func(d float64) bool { return d < nearest })
}

// ExcessDelay returns the same map, of [Link.ExcessDelay] in seconds. It solves the radials again.
// Loran's secondary factors, SF and ASF, are together this delay.
//
// Example:
//
//	m := Link{Freq: 100 * KHz}.FieldMap(World(Land, Seawater), Place{Lat: 42.2, Lon: 9.1}, 400*Km, 36)
//	fmt.Printf("%.3f µs\n", m.ExcessDelay().At(Place{Lat: 44, Lon: 11})*1e6)
func (m FieldMap) ExcessDelay() FieldMap {
	if m.checkMade(); !m.delay {
		fan := *m.fan
		m.fan, m.delay, m.levels = &fan, true, nil
		fan.Values = m.solveRadials(len(fan.Values))
	}
	return m
}

// At returns the map's value at a place. It solves the route to that very place, so it is right between
// the radials too, and takes about as long as one of them. Beyond the radius it is NaN, with a warning.
//
// Example:
//
//	m := Link{Freq: 1 * MHz}.FieldMap(World(Land, Seawater), Place{Lat: 42.2, Lon: 9.1}, 300*Km, 36)
//	fmt.Printf("%.1f dB(µV/m)\n", m.At(Place{Lat: 43.7, Lon: 7.3}))
func (m FieldMap) At(place Place) float64 {
	m.checkMade()
	d, bearing := m.fan.Centre.To(place.onEarth())
	if d > m.fan.Radius+0.01*Meter {
		host.WarnWorst("beyond the map", fmt.Sprintf("%v is %s from the transmitter, beyond the map's radius of %s, so its value is NaN",
			place, roughMetres(d), metresText(m.fan.Radius)), d)
		return math.NaN()
	}
	d = max(d, solver.MinDistance)
	route := m.surveyor.Follow(geo.NewTrack(m.fan.Centre, bearing, d))
	m.surveyor.warnOf(route.Doubts, "the route")
	if m.link.Ground = m.surveyor.path(route); m.delay {
		return m.link.ExcessDelay(d)
	}
	return m.link.Field(d)
}

func (m FieldMap) checkMade() {
	if m.fan == nil {
		refuse("the FieldMap is empty; make it with link.FieldMap(world, place, radius)")
	}
}

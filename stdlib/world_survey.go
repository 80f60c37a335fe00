package stdlib

import (
	"fmt"
	"sync"

	"groundwave/solver"
	"groundwave/solver/quantity"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/geo"
)

// surveyor turns what routes meet into grounds. It asks a script's function once for each value.
type surveyor struct {
	overlays
	world Globe
	made  sync.Map // from chartValue to Ground
}

type chartValue struct {
	chart int
	value float64
}

func newSurveyor(w Globe) *surveyor { return &surveyor{overlays: w.overlays(), world: w} }

// path returns a route's sections, with equal neighbours joined, over its profile.
func (s *surveyor) path(route geo.Route) Ground {
	var sections []Ground
	ground, length := s.ground(route.Legs[0].Cover), route.Legs[0].Length
	for _, leg := range route.Legs[1:] {
		if next := s.ground(leg.Cover); !next.same(ground) {
			sections, ground, length = append(sections, Section(ground, length)), next, 0
		}
		length += leg.Length
	}
	path := Path(append(sections, Section(ground, length))...)
	if len(route.Heights) > 1 {
		return Terrain(path, route.Distances, route.Heights)
	}
	return path
}

func (s *surveyor) ground(c geo.Cover) Ground {
	g := s.world.own(c.Surface)
	if c.Ground >= 0 {
		g = s.charted(chartValue{c.Ground, c.Value})
	}
	if c.Thickness == 0 {
		return g
	}
	if g.kind() == mediumKind && g.material().Waves != (solver.Waves{}) { // ice stills the waves
		water := g.material()
		water.Name, water.Waves = "water", solver.Waves{}
		g = groundOf(water)
	}
	return Stack(Layer(s.ices[c.Ice], c.Thickness), g)
}

func (w Globe) own(s geo.Surface) Ground {
	return [...]Ground{geo.Sea: w.sea, geo.Land: w.land, geo.Lake: w.lakes}[s]
}

func (s *surveyor) charted(v chartValue) Ground {
	if g, known := s.made.Load(v); known {
		return g.(Ground)
	}
	g := s.grounds[v.chart](v.value)
	if !g.isUniform() {
		checkUniform(fmt.Sprintf("what the function of WithGround returns for %g", v.value), g)
	}
	s.made.Store(v, g)
	return g
}

// whereabouts says which side of the built-in coast a place is on, and how far from it if it could be a port.
func whereabouts(p Place) string {
	const farthestPort = 100 * Km
	surface := geo.SurfaceAt(geo.Place(p))
	if metres, _ := geo.NearestShore(geo.Place(p), farthestPort); metres < farthestPort {
		return fmt.Sprintf("%v, %s from the shore", surface, roughMetres(metres))
	}
	return surface.String()
}

// questionShore warns if a place is nearer to the built-in coast than that coast is accurate, or is on an
// island that only a chart of heights has.
func (s *surveyor) questionShore(role string, p Place) {
	const highestSea = 20 // m, for the noise in a chart
	surface, other, reach := geo.SurfaceAt(geo.Place(p)), "on land", 3.0*Km
	if h := s.Heights.SurfaceHeight(geo.Place(p)); surface == geo.Sea && h > highestSea {
		host.WarnWorst("height at "+role, fmt.Sprintf("%s, %v, is %.0f m high by the chart of heights, but is at sea by the built-in coast, "+
			"so its ground is the sea's; WithGround can make it land", role, p, h), h)
	}
	if surface == geo.Land {
		other, reach = "on the water", 8*Km // the coast closes off many an estuary
	}
	metres, bearing := geo.NearestShore(geo.Place(p), reach)
	if metres > reach || s.world.land.same(s.world.sea) && len(s.Ice)+len(s.Grounds) == 0 {
		return
	}
	host.WarnWorst("shore at "+role, fmt.Sprintf(
		"%s, %v, is %v by the built-in coast, but only %s from it. That coast can be kilometres out, so a harbour may fall "+
			"on the wrong side. If the place should be %s, move it past the shore, which lies on a bearing of %.0f°",
		role, p, surface, roughMetres(metres), other, bearing), -metres)
}

func roughMetres(d float64) string {
	if d < Km {
		return fmt.Sprintf("%.0f m", d)
	}
	return quantity.Number(d/Km, 3) + " km"
}

// warnOf says what was assumed, and over how much of a subject such as "the route".
func (s *surveyor) warnOf(d geo.Doubts, subject string) {
	const bestIce = 2e-4 // S/m; glaciers conduct less, and soils more
	if land := s.world.land; land.kind() != mediumKind {
		d.IceSheet = 0
	} else if _, sigma := land.material().At(MHz); sigma < bestIce {
		d.IceSheet = 0
	}
	for _, doubt := range []struct {
		metres float64
		text   string
	}{
		{d.NoIce, "the chart of ice has no value on %s; open water is assumed there"},
		{d.NoGround, "the chart of ground has no value on %s; the world's own land or water is assumed there"},
		{d.NoHeight, "the chart of heights has no value on %s; the land is assumed to run straight between the nearest heights, and level beyond them"},
		{d.IceShelf, "the built-in coasts count ice shelves as sea, and open water is assumed on %s, south of 65°S; a chart can add the ice"},
		{d.IceSheet, "the built-in coasts count Antarctica's ice sheet as land, and the world's land is assumed on %s; give World a land of ice, or add a chart"},
	} {
		if doubt.metres > 0 {
			share := doubt.metres / d.Length
			extent := fmt.Sprintf("%s (%s %%) of %s", roughMetres(doubt.metres), quantity.Number(100*share, 2), subject)
			host.WarnWorst(doubt.text, fmt.Sprintf(doubt.text, extent), share)
		}
	}
}

package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"groundwave/solver"
	"groundwave/stdlib/internal/geo"
)

// Globe is the whole earth as a ground wave meets it: coasts, with any charts laid over them.
// [World] makes one. It never changes; each With method returns a changed copy.
//
// Example:
//
//	var world Globe = World(Land, Seawater)
//	fmt.Println(world)
type Globe struct {
	land, sea, lakes Ground
	charts           *overlays // nil for none
}

// overlays are a world's charts, and what the values of each stand for.
type overlays struct {
	geo.World
	grounds []func(float64) Ground
	ices    []Ground
	titles  []string
}

// World returns the earth with one ground for all land and another for all sea. The coasts are Natural
// Earth's at 1:10 million, which are good to a few kilometres and count ice shelves as sea. Large lakes
// are FreshWater, unless the land and the sea are the same.
//
// Example:
//
//	World(Land, Seawater).Route(Place{Lat: 43.5, Lon: 9.1}, Place{Lat: 38.3, Lon: 9})
func World(land, sea Ground) Globe {
	checkUniform("the land of a World", land)
	checkUniform("the sea of a World", sea)
	if land.same(sea) {
		return Globe{land: land, sea: sea, lakes: sea}
	}
	return Globe{land: land, sea: sea, lakes: FreshWater}
}

func checkUniform(role string, g Ground) {
	if !g.isUniform() {
		refuse("%s is %s; it must be a medium or a Stack", role, g.described())
	}
}

// WithLakes returns the world with another ground for its large lakes.
//
// Example:
//
//	winter := World(Land, Seawater).WithLakes(Stack(Layer(FreshIce, 0.5*Meter), FreshWater))
//	winter.Route(Place{Lat: 46, Lon: -88}, Place{Lat: 49.5, Lon: -87})
func (w Globe) WithLakes(ground Ground) Globe {
	w.checkMade()
	checkUniform("the ground of the lakes", ground)
	w.lakes = ground
	return w
}

// WithIce returns the world with a layer of ice on its sea and lakes, as thick as a chart says.
// It leaves the land alone. It refuses a chart of concentration or of codes; see [Globe.WithGround].
// Where the chart has no value an earlier chart of ice counts, or else open water, with a warning.
//
// Example:
//
//	import "os"
//	os.WriteFile("ice.asc", []byte("ncols 1\nnrows 2\nxllcorner 0\nyllcorner 80\ncellsize 4\n2.5\n1.5\n"), 0o666)
//	world := World(Land, Seawater).WithIce(ReadChart("ice.asc", "unit=m"), SeaIce)
//	world.Route(Place{Lat: 81, Lon: 2}, Place{Lat: 87, Lon: 2})
func (w Globe) WithIce(thickness Chart, ice Ground) Globe {
	if ice.kind() != mediumKind {
		refuse("the ice of WithIce is %s; it must be one material, such as SeaIce", ice.described())
	}
	Layer(ice, 1)
	heed(thickness.made().AsThickness())
	o := w.with(fmt.Sprintf("%s from %v", ice.asPart(), thickness))
	o.Ice, o.ices = append(slices.Clip(o.Ice), thickness.file.Chart), append(slices.Clip(o.ices), ice)
	return w
}

// WithGround returns the world with the ground that a function makes of each value of a chart, such as
// a map of conductivity. It replaces land and water alike, unless the chart is [Chart.OnLand] or
// [Chart.OnWater]; any ice lies on top. The function runs when a route or a map meets the value.
// Where the chart has no value an earlier chart counts, or else the world's own ground, with a warning.
//
// Example:
//
//	import "os"
//	os.WriteFile("sigma.asc", []byte("ncols 1\nnrows 2\nxllcorner 7\nyllcorner 37.3\ncellsize 4\n1\n10\n"), 0o666)
//	soil := ReadChart("sigma.asc", "unit=mS/m").OnLand()
//	world := World(Land, Seawater).WithGround(soil, func(sigma float64) Ground { return Medium(15, sigma) })
//	world.Route(Place{Lat: 43.5, Lon: 9.1}, Place{Lat: 38.3, Lon: 9})
func (w Globe) WithGround(chart Chart, ground func(value float64) Ground) Globe {
	if ground == nil {
		refuse("the function of WithGround is nil; it must turn a value of the chart into a ground")
	}
	o := w.with(fmt.Sprintf("ground from %v", chart))
	o.Grounds, o.grounds = append(slices.Clip(o.Grounds), chart.made().Chart), append(slices.Clip(o.grounds), ground)
	return w
}

// WithHeights returns the world with the height of its land from a chart, so that its routes are
// terrain. The sea is never below 0. Call it once for each tile. Where no chart has a value the
// profile runs straight, with a warning.
//
// Example:
//
//	import "os"
//	os.WriteFile("hill.asc", []byte("ncols 3\nnrows 1\nxllcorner 10\nyllcorner 50\ncellsize 0.1\n300 600 300\n"), 0o666)
//	world := World(Land, Seawater).WithHeights(ReadChart("hill.asc"))
//	DrawStack(world.Route(Place{Lat: 50.05, Lon: 10.01}, Place{Lat: 50.05, Lon: 10.29}))
func (w Globe) WithHeights(heights Chart) Globe {
	heed(heights.made().AsHeights())
	o := w.with(fmt.Sprintf("heights from %v", heights))
	o.Heights = append(slices.Clip(o.Heights), heights.file.Chart)
	return w
}

func heed(doubt string, err error) {
	if check(err); doubt != "" {
		warnOnce(doubt)
	}
}

// with gives w overlays of its own, for one more chart.
func (w *Globe) with(title string) *overlays {
	o := w.overlays()
	o.titles = append(slices.Clip(o.titles), title)
	w.charts = &o
	return &o
}

func (w Globe) overlays() overlays {
	if w.checkMade(); w.charts == nil {
		return overlays{}
	}
	return *w.charts
}

func (w Globe) checkMade() {
	if w.land.kind() == noGround {
		refuse("the Globe is empty; make it with World(land, sea)")
	}
}

// Route returns the [Path] along the geodesic from one place to another, for a link from the first to
// the second. It shows as a table of sections; [DrawRoute] draws it on a map, and [DrawStack] from the
// side. It warns of an end so near the coast that it may be on the wrong side, and a link warns of
// a distance past its end.
//
// Example:
//
//	a, b := Place{Lat: 39.64, Lon: 22.42}, Place{Lat: 40.2, Lon: 24.8}
//	link := Link{Freq: 500 * KHz, Ground: World(Land, Seawater).Route(a, b)}
//	fmt.Printf("%.1f dB(µV/m)\n", link.Field(a.DistanceTo(b)))
func (w Globe) Route(from, to Place) Ground {
	s := newSurveyor(w)
	route := s.Follow(trackBetween(from, to))
	s.questionShore("the start of the route", from)
	s.questionShore("the end of the route", to)
	s.warnOf(route.Doubts, "the route")
	path := s.path(route).Named(fmt.Sprintf("%v to %v", from, to))
	path.node.ends = fmt.Sprintf("The start is %s. The end is %s.", whereabouts(from), whereabouts(to))
	return path
}

func trackBetween(from, to Place) *geo.Track {
	metres, bearing := from.onEarth().To(to.onEarth())
	if metres < solver.MinDistance {
		refuse("the route from %v to %v is %s long; it must be at least %s", from, to, metresText(metres), metresText(solver.MinDistance))
	}
	return geo.NewTrack(geo.Place(from), bearing, metres)
}

// String names the world's grounds and charts.
func (w Globe) String() string {
	if w.land.kind() == noGround {
		return "no world"
	}
	const mostTitles = 4
	titles := w.overlays().titles
	if len(titles) > mostTitles {
		titles = []string{fmt.Sprintf("%d charts", len(titles))}
	}
	return strings.Join(append([]string{"world of " + w.land.asPart() + " and " + w.sea.asPart()}, titles...), ", with ")
}

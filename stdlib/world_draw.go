package stdlib

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/geo/atlas"
	"groundwave/stdlib/internal/tabular"
)

// faintestField, in dB(µV/m), is far below any noise, and ends a colour bar. No delay comes near it.
const faintestField = -60

// Contours returns the map with contours at the given levels, in dB(µV/m) or in seconds, in its
// pictures and its GeoJSON. Without it they are at round levels. At most 100 are allowed.
//
// Example:
//
//	m := Link{Freq: 1 * MHz}.FieldMap(World(Land, Seawater), Place{Lat: 42.2, Lon: 9.1}, 300*Km, 36)
//	m.Contours(40, 54).Save("service.geojson")
func (m FieldMap) Contours(levels ...float64) FieldMap {
	m.checkMade()
	if len(levels) == 0 || len(levels) > maxContours || slices.ContainsFunc(levels, func(v float64) bool { return !finite(v) }) {
		refuse("the contours are at %.6g; there must be from 1 to %d, each a finite number", levels, maxContours)
	}
	low, high := m.fan.Range()
	if slices.Max(levels) < low || slices.Min(levels) > high {
		warnOnce(fmt.Sprintf("no contour is on the map, whose values run from %.4g to %.4g %s", low, high, m.quantity().Unit))
	}
	m.levels = new(slices.Compact(slices.Sorted(slices.Values(levels))))
	return m
}

// Figure returns the map as a figure, to be titled, sized or put in panels. Its projection is azimuthal
// and equidistant: x and y are metres east and north, true in distance and bearing from the transmitter.
//
// Example:
//
//	m := Link{Freq: 1 * MHz}.FieldMap(World(Land, Seawater), Place{Lat: 42.2, Lon: 9.1}, 300*Km, 36)
//	m.Figure().Title("Corsica").ZRange(20, 80).Note(0, -230*Km, "Sardinia")
func (m FieldMap) Figure() *Figure {
	m.checkMade()
	samples, z := m.fan.Squared()
	g := newGrid(axis{}, samples, axis{}, samples, m.quantity(), z, m.traits()...)
	g.dress = func(f *chart.Figure) {
		f.Z.From, f.Z.To, _ = m.fan.Scale(faintestField)
		f.Field.Smooth, f.Field.Contours = true, m.contours()
		m.fan.Dress(f)
	}
	return HeatMap(g)
}

// Save writes the map to each path, in the format of its extension: ".png", ".svg" or ".pdf"; ".csv"
// for each sample of each radial, with its place; or ".geojson" for the contours as lines.
//
// Example:
//
//	m := Link{Freq: 1 * MHz}.FieldMap(World(Land, Seawater), Place{Lat: 42.2, Lon: 9.1}, 300*Km, 36)
//	m.Save("corsica.csv", "corsica.geojson")
func (m FieldMap) Save(path string, more ...string) {
	m.checkMade()
	figure := sync.OnceValue(m.Figure)
	save(append([]string{path}, more...), func(ctx context.Context, path string) file {
		if data, known := sheetFile(ctx, path, func() tabular.Sheet { return m.fan.Sheet(m.quantity()) }); known {
			return data
		}
		switch extension := filepath.Ext(path); strings.ToLower(extension) {
		case ".geojson", ".json":
			provenance := host.Provenance()
			return file{write: func(w io.Writer) error { return m.fan.WriteContours(w, m.quantity(), m.contours(), provenance) }}
		case ".png", ".svg", ".pdf":
		default:
			refuse("cannot save %q: file extension is %q; it must be .png, .svg, .pdf, .csv or .geojson", path, extension)
		}
		return figure().file(ctx, path)
	})
}

func (m FieldMap) quantity() axis {
	if m.delay {
		return excessDelayAxis
	}
	return fieldAxis
}

func (m FieldMap) contours() []float64 {
	if m.levels != nil {
		return slices.Clone(*m.levels)
	}
	_, _, levels := m.fan.Scale(faintestField)
	return levels
}

func (m FieldMap) traits() []string {
	traits := m.link.traits()[1:] // without the ground
	if !m.delay {
		traits = append(traits, m.link.powerText())
	}
	return append(traits, "from "+m.fan.Centre.String())
}

// String says in one line what the map shows.
func (m FieldMap) String() string {
	if m.fan == nil {
		return "empty map"
	}
	return fmt.Sprintf("map of %s to %s on %d radials, %s, %s", strings.ToLower(m.quantity().Name), metresText(m.fan.Radius), len(m.fan.Values),
		joinTraits(m.traits()), whereabouts(Place(m.fan.Centre)))
}

// Display gives the map as a picture.
func (m FieldMap) Display() host.Display {
	if m.fan == nil {
		return host.Display{Text: m.String()}
	}
	d := m.Figure().Display()
	d.Text = m.String()
	return d
}

// DrawRoute draws the route between two places on a map of the coasts, in a colour for each of land,
// open water, ice, and any other ground that a chart puts on the water.
//
// Example:
//
//	DrawRoute(World(Land, Seawater), Place{Lat: 43.5, Lon: 9.1}, Place{Lat: 38.3, Lon: 9})
func DrawRoute(world Globe, from, to Place) *Figure {
	track := trackBetween(from, to)
	f := &Figure{chart: chart.New()}
	f.chart.Title = fmt.Sprintf("%v to %v, %s", from, to, roughMetres(track.Length()))
	s := newSurveyor(world)
	s.Heights = nil
	route := s.Follow(track)
	s.warnOf(route.Doubts, "the route")
	atlas.DrawRoute(f.chart, track, route.Legs, s.drawnAs)
	return f
}

// drawnAs takes any layers on water for ice.
func (s *surveyor) drawnAs(c geo.Cover) atlas.Kind {
	switch g := s.ground(c); {
	case c.Surface == geo.Land:
		return atlas.Land
	case g.Thickness() > 0:
		return atlas.Ice
	case g.same(s.world.own(c.Surface)):
		return atlas.Water
	}
	return atlas.Charted
}

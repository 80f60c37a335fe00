package solver

import (
	"testing"
)

// maxwellLink reads a row of a table that testdata/maxwell.py made.
func (r row) maxwellLink() Link {
	link := r.link()
	link.TxHeight, link.RxHeight = r.number("tx_height_m"), r.number("rx_height_m")
	link.EarthRadius, link.Method = r.number("earth_radius_m"), Maxwell
	if r.cells["polarization"] == "H" {
		link.Polarization = Horizontal
	}
	return link
}

func TestMaxwellTables(t *testing.T) {
	for _, name := range []string{"maxwell.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-4)
			for _, r := range readTable(t, "testdata/"+name) {
				errors.check(r, relativeError(pointAt(t, r.maxwellLink(), r.number("distance_m")).W, r.complex("w")))
			}
		})
	}
}

func BenchmarkMaxwellOverDefault(b *testing.B) {
	for _, c := range []struct {
		name    string
		links   []Link
		nearest float64
	}{
		{"plain", freshLinks(1e5, 1e7, 0, plainGrounds...), 1e3},
		{"ice", freshLinks(1e5, 1e7, 0, iceOnSea(3)), 1e3},
		{"ice-from-10m", freshLinks(3e6, 1e7, 0, iceOnSea(3)), 10},
		{"masts", freshLinks(1e5, 1e7, 10, plainGrounds...), 1e3},
		{"glacier", freshLinks(1e5, 1e7, 0, Stack{[]Layer{{Material{EpsR: 3.2, Sigma: 1e-5}, 100}}, Material{EpsR: 9, Sigma: 0.002}}), 1e3},
	} {
		b.Run(c.name, func(b *testing.B) {
			distances, exact := logSpace(c.nearest, 2e6, 1000), make([]Link, len(c.links))
			for i, link := range c.links {
				link.Method = Maxwell
				exact[i] = link
			}
			ratio(b, "times", onCores(1, func() { curves(b, c.links, distances) }), onCores(1, func() { curves(b, exact, distances) }))
		})
	}
}

package solver

import (
	"strings"
	"testing"
)

// terrain reads the columns sections and profile, "distance:height|…".
func (r row) terrain() (t Terrain, length float64) {
	t.Ground, length = r.path()
	for sample := range strings.SplitSeq(r.cells["profile"], "|") {
		d, h, _ := strings.Cut(sample, ":")
		t.Distances, t.Heights = append(t.Distances, r.parse(d)), append(t.Heights, r.parse(h))
	}
	return t, length
}

// The tables come from testdata/terrain.py, by Hufford's integral equation.
func TestTerrainTables(t *testing.T) {
	for _, name := range []string{"terrain.csv", "terrain-random.csv"} {
		t.Run(name, func(t *testing.T) {
			errors := within(t, 1e-3)
			for _, r := range readTable(t, "testdata/"+name) {
				ground, d := r.terrain()
				link := Link{Freq: r.number("freq_hz"), Ground: ground}
				if r.cells["polarization"] == "H" {
					link.Polarization = Horizontal
				}
				errors.check(r, relativeError(pointAt(t, link, d).W, r.complex("w")))
			}
		})
	}
}

package atlas

import (
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"

	"groundwave/stdlib/internal/chart"
	"groundwave/stdlib/internal/geo"
	"groundwave/stdlib/internal/tabular"
)

// Sheet returns a table with a row for each sample of each radial.
func (f *Fan) Sheet(value chart.Quantity) tabular.Sheet {
	n := len(f.Distances)
	return tabular.Sheet{
		Header: []string{"Latitude (deg)", "Longitude (deg)", "Bearing (deg)", "Distance (m)", value.String()},
		Rows:   len(f.Values) * n,
		Cell: func(row, column int) tabular.Cell {
			bearing, d := f.bearing(row/n), f.Distances[row%n]
			var p geo.Place
			if column < 2 {
				p = f.Centre.Toward(bearing, d)
			}
			return tabular.Real([...]float64{p.Lat, p.Lon, bearing, d, f.Values[row/n][row%n]}[column])
		},
	}
}

// position is a longitude and a latitude.
type position [2]float64

func positionOf(p geo.Place) position {
	const perDegree = 1e6 // a tenth of a metre
	return position{math.Round(p.Lon*perDegree) / perDegree, math.Round(p.Lat*perDegree) / perDegree}
}

// WriteContours writes GeoJSON, as RFC 7946 has it, with a feature for each level that has a contour.
func (f *Fan) WriteContours(w io.Writer, value chart.Quantity, levels []float64, provenance string) error {
	type feature struct {
		Type       string `json:"type"`
		Properties struct {
			Level    float64 `json:"level"`
			Unit     string  `json:"unit"`
			Quantity string  `json:"quantity"`
		} `json:"properties"`
		Geometry struct {
			Type        string       `json:"type"`
			Coordinates [][]position `json:"coordinates"`
		} `json:"geometry"`
	}
	features := []feature{}
	for _, level := range levels {
		c := feature{Type: "Feature"}
		c.Properties.Level, c.Properties.Unit, c.Properties.Quantity = level, value.Unit, value.Name
		c.Geometry.Type = "MultiLineString"
		for _, line := range f.contour(level) {
			c.Geometry.Coordinates = append(c.Geometry.Coordinates, flattened(line)...)
		}
		if c.Geometry.Coordinates != nil {
			features = append(features, c)
		}
	}
	return json.NewEncoder(w).Encode(struct {
		Type       string    `json:"type"`
		Provenance string    `json:"provenance,omitempty"`
		Features   []feature `json:"features"`
	}{"FeatureCollection", provenance, features})
}

// tidy rounds away the last bits of a product, so that 3 × 0.1 is 0.3.
func tidy(v float64) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 12, 64), 64)
	if v == 0 {
		return 0 // not −0
	}
	return v
}

// contour returns the lines of one level. Each is closed, or ends at the rim or at the innermost samples.
func (f *Fan) contour(level float64) (lines [][]geo.Place) {
	field := chart.Field{X: f.Distances, Z: append(slices.Clip(f.Values), f.Values[0])}
	for i := range field.Z {
		field.Y = append(field.Y, f.bearing(i))
	}
	for _, line := range joinedAtNorth(field.Contour(level)) {
		var places []geo.Place
		for i, d := range line.X {
			// Between radials that are far apart, a contour follows the arc and not the chord.
			before := max(i-1, 0)
			turn := math.Remainder(line.Y[i]-line.Y[before], 360)
			for k, steps := 1.0, math.Ceil(math.Abs(turn)-1e-6); k < steps; k++ {
				places = append(places, f.Centre.Toward(line.Y[before]+turn*k/steps, line.X[before]+(d-line.X[before])*k/steps))
			}
			places = append(places, f.Centre.Toward(line.Y[i], d))
		}
		lines = append(lines, places)
	}
	return lines
}

// joinedAtNorth joins lines of distance and bearing that meet where 360° is 0°.
func joinedAtNorth(lines []chart.Line) []chart.Line {
	for i := 0; i < len(lines); i++ {
		line := lines[i]
		d, bearing := line.X[len(line.X)-1], line.Y[len(line.Y)-1]
		next := slices.IndexFunc(lines, func(l chart.Line) bool {
			return math.Abs(l.Y[0]-bearing) == 360 && math.Abs(l.X[0]-d) < 1e-9*d
		})
		if next >= 0 && next != i {
			lines[i] = chart.Line{X: append(line.X, lines[next].X[1:]...), Y: append(line.Y, lines[next].Y[1:]...)}
			lines, i = slices.Delete(lines, next, next+1), -1
		}
	}
	return lines
}

// flattened returns a line in pieces that are cut at the antimeridian, with enough points to be straight
// between them in longitude and latitude, even beside a pole.
func flattened(line []geo.Place) (pieces [][]position) {
	var piece []position
	add := func(p geo.Place) {
		at := positionOf(p)
		if n := len(piece); n > 0 && math.Abs(at[0]-piece[n-1][0]) > 180 {
			// One of the two is on the antimeridian, and belongs to both pieces.
			if last := piece[n-1]; math.Abs(last[0]) == 180 {
				pieces, piece = append(pieces, piece), []position{{-last[0], last[1]}}
			} else if math.Abs(at[0]) == 180 {
				at[0] = -at[0]
			}
		}
		piece = append(piece, at)
	}
	add(line[0])
	for i, to := range line[1:] {
		metres, bearing := line[i].To(to)
		if steps := geo.NewTrack(line[i], bearing, metres).Places; len(steps) > 2 {
			for _, p := range steps[1 : len(steps)-1] {
				add(p)
			}
		}
		add(to)
	}
	pieces = append(pieces, piece)
	for i := range pieces {
		pieces[i] = slices.Compact(pieces[i])
	}
	return slices.DeleteFunc(pieces, func(piece []position) bool { return len(piece) < 2 })
}

package geodesic

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
)

// The lines are GeographicLib's, from testdata/lines.py: many are polar, equatorial, tiny or nearly antipodal.
func TestAgainstGeographicLib(t *testing.T) {
	text, err := os.ReadFile("testdata/lines.csv")
	if err != nil {
		t.Fatal(err)
	}
	worst := 0.0
	for _, row := range strings.Fields(string(text))[1:] {
		var lat1, lon1, lat2, lon2, want, want1, want2 float64
		if _, err := fmt.Sscanf(row, "%g,%g,%g,%g,%g,%g,%g", &lat1, &lon1, &lat2, &lon2, &want, &want1, &want2); err != nil {
			t.Fatal(err)
		}
		got, azimuth1, azimuth2 := Inverse(lat1, lon1, lat2, lon2)
		// Where several lines are shortest their azimuths differ, so an azimuth is judged by where it leads.
		for what, miss := range map[string]float64{
			"length":         math.Abs(got - want),
			"direct":         gap(From(lat1, lon1, want1), want, lat2, lon2),
			"first azimuth":  gap(From(lat1, lon1, azimuth1), want, lat2, lon2),
			"second azimuth": gap(From(lat2, lon2, azimuth2), -want, lat1, lon1),
		} {
			if worst = max(worst, miss); !(miss < 1e-3) {
				t.Errorf("%s: %s is off by %g m", row, what, miss)
			}
		}
	}
	t.Logf("worst: %.2g m", worst)
}

// gap returns about how many metres a line ends from a place.
func gap(l Line, metres, lat, lon float64) float64 {
	endLat, endLon := l.At(metres)
	a, b, turn := degrees(lat), degrees(endLat), degrees(endLon-lon)
	return Radius * math.Hypot(math.Hypot(a.cos-b.cos*turn.cos, b.cos*turn.sin), a.sin-b.sin)
}

func BenchmarkInverse(b *testing.B) {
	for b.Loop() {
		Inverse(79, -170, 70, 150)
	}
}

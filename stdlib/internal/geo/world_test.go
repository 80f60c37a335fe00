package geo

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

func number(t *testing.T, text string) float64 {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func between(a, b Place) *Track {
	metres, bearing := a.To(b)
	return NewTrack(a, bearing, metres)
}

// routes.csv has GeographicLib's geodesics, and where they cross Natural Earth's coast by another program.
func TestRoutesCrossTheCoastWhereTheReferenceDoes(t *testing.T) {
	f, err := os.Open("testdata/routes.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer f.Close()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		a, b := Place{number(t, row[0]), number(t, row[1])}, Place{number(t, row[2]), number(t, row[3])}
		legs, sections := World{}.Follow(between(a, b)).Legs, strings.Split(row[6], ";")
		if len(legs) != len(sections) {
			t.Errorf("%v to %v has %d legs, want %d", a, b, len(legs), len(sections))
			continue
		}
		for i, section := range sections {
			length, ground, _ := strings.Cut(section, "@")
			if math.Abs(legs[i].Length-number(t, length)) > 50 || (legs[i].Surface == Sea) != (ground == "80:4:0") {
				t.Errorf("%v to %v: leg %d is %.0f m %v, want %s", a, b, i+1, legs[i].Length, legs[i].Surface, section)
			}
		}
	}
}

func TestSurfacesOfWellKnownPlaces(t *testing.T) {
	for name, c := range map[string]struct {
		Place
		want Surface
	}{
		"North Pole":            {Place{90, 0}, Sea},
		"South Pole":            {Place{-90, 0}, Land},
		"Wrangel Island, east":  {Place{71.2, -180}, Land},
		"Wrangel Island, west":  {Place{71.2, 179.99}, Land},
		"Bering Sea":            {Place{58, 180}, Sea},
		"Lake Superior":         {Place{47.6, -87.5}, Lake},
		"Lake Victoria":         {Place{-1, 33}, Lake},
		"Black Sea":             {Place{43, 34}, Sea},
		"Madrid, counted east":  {Place{40.4, 356.3}, Land},
		"Greenland's ice sheet": {Place{72.6, -38.5}, Land},
	} {
		if got := SurfaceAt(c.Place); got != c.want {
			t.Errorf("%s is %v, want %v", name, got, c.want)
		}
	}
}

// No border may slip between two steps of a track, even at a pole or on the antimeridian.
func TestLegsAgreeWithThePlacesAlongThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	cells := make([]float64, 90*45)
	for i := range cells {
		cells[i] = random.Float64()
	}
	world := World{Ice: Charts{EvenGrid(cells, 90, 45, Point{1, -90}, Point{4, 4}, nil)}}
	for _, near := range []Place{{66, 180}, {-17, 180}, {88, 0}, {-80, 180}, {75, -95}, {46, -84}, {60, 20}} {
		for range 10 {
			track := NewTrack(near.Toward(360*random.Float64(), 300e3*random.Float64()), 360*random.Float64(), 1500e3)
			start := 0.0
			for _, leg := range world.Follow(track).Legs {
				for range int(min(leg.Length/500, 10)) {
					p := track.At(start + 100 + (leg.Length-200)*random.Float64())
					if want := world.cover(p, SurfaceAt(p)); leg.Cover != want {
						t.Fatalf("from %v, the leg at %v has %+v, want %+v", track.At(0), p, leg.Cover, want)
					}
				}
				start += leg.Length
			}
		}
	}
}

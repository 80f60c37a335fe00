package geo

import (
	"math"
	"slices"
)

// World is the built-in coasts with charts laid over them.
type World struct {
	Grounds Charts // of whatever tells one ground from another
	Ice     Charts // of thickness on water, m
	Heights Charts // m above the sea
}

// Cover is what lies at a place.
type Cover struct {
	Surface     Surface
	Ground, Ice int // which of the world's charts has a value here, or −1
	Value       float64
	Thickness   float64 // m
}

// Leg is a stretch of a route with one cover.
type Leg struct {
	Cover
	Length float64 // m
}

// Route is what a track meets.
type Route struct {
	Legs               []Leg
	Distances, Heights []float64 // the profile, if the world has heights
	Doubts
}

// Doubts are the metres of a route over which the world had to assume something.
type Doubts struct {
	Length   float64 // of the whole route
	NoGround float64 // land or water where a chart of grounds has no value
	NoIce    float64 // water where no chart has a thickness
	NoHeight float64 // land where no chart has a height
	IceShelf float64 // open sea so far south that it may be an ice shelf
	IceSheet float64 // land as far south, where no chart has a ground
}

// Add counts another route in.
func (d *Doubts) Add(e Doubts) {
	*d = Doubts{d.Length + e.Length, d.NoGround + e.NoGround, d.NoIce + e.NoIce, d.NoHeight + e.NoHeight, d.IceShelf + e.IceShelf, d.IceSheet + e.IceSheet}
}

// Follow returns what lies along a track.
func (w World) Follow(t *Track) Route {
	land, lakes := coasts()
	r := Route{Doubts: Doubts{Length: t.Length()}}
	shores := Charts{land, lakes}.cuts(t, nil)
	surfaces := make([]Surface, len(shores))
	for i, end := range shores[1:] {
		surfaces[i] = SurfaceAt(t.At((shores[i] + end) / 2))
	}
	surface := func(d float64) Surface {
		i, _ := slices.BinarySearch(shores, d)
		return surfaces[max(i-1, 0)]
	}

	cuts := slices.Concat(w.Grounds, w.Ice).cuts(t, shores)
	for i, end := range cuts[1:] {
		middle, length := (cuts[i]+end)/2, end-cuts[i]
		cover := w.cover(t.At(middle), surface(middle))
		if n := len(r.Legs); n > 0 && r.Legs[n-1].Cover == cover {
			r.Legs[n-1].Length += length
		} else {
			r.Legs = append(r.Legs, Leg{cover, length})
		}
		if cover.Ground < 0 && w.Grounds.speakOf(cover.Surface) {
			r.NoGround += length
		}
		if cover.Ice < 0 && len(w.Ice) > 0 && cover.Surface != Land {
			r.NoIce += length
		}
	}
	for i := 1; i < len(t.Places); i++ {
		const shelvesFrom = -65 // degrees, which the Larsen and Shackleton shelves reach
		if t.Places[i].Lat >= shelvesFrom {
			continue
		}
		switch c, step := w.cover(t.Places[i], surface(t.Metres[i])), t.Metres[i]-t.Metres[i-1]; {
		case c.Ground >= 0 || c.Thickness > 0:
		case c.Surface == Land:
			r.IceSheet += step
		default:
			r.IceShelf += step
		}
	}
	if len(w.Heights) > 0 {
		r.survey(t, w.Heights)
	}
	return r
}

// cuts returns the distances that part a track at the charts' borders and at some others, from 0 to its length.
func (charts Charts) cuts(t *Track, others []float64) []float64 {
	const shortest = 0.5 // m
	all := slices.Clone(others)
	for _, c := range charts {
		c.borders(t, func(d float64) { all = append(all, d) })
	}
	slices.Sort(all)
	cuts := []float64{0}
	for _, d := range all {
		if d > cuts[len(cuts)-1]+shortest && d < t.Length()-shortest {
			cuts = append(cuts, d)
		}
	}
	return append(cuts, t.Length())
}

// speakOf reports whether any of the charts is meant for a surface.
func (charts Charts) speakOf(s Surface) bool {
	return slices.ContainsFunc(charts, func(c Chart) bool {
		m, partial := c.(masked)
		return !partial || m.land == (s == Land)
	})
}

func (w World) cover(p Place, s Surface) Cover {
	c := Cover{Surface: s, Ice: -1}
	c.Ground, c.Value = w.Grounds.top(p, Chart.At)
	if s != Land {
		c.Ice, c.Thickness = w.Ice.top(p, thicknessAt)
	}
	return c
}

// thicknessAt takes a negative thickness, which is a flag or noise, for no value.
func thicknessAt(c Chart, p Place) float64 {
	if h := c.At(p); h >= 0 {
		return h
	}
	return math.NaN()
}

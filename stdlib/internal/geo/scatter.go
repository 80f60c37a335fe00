package geo

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r3"

	"groundwave/stdlib/internal/geodesic"
)

// Scatter is a chart of values at scattered places. Each holds where it is the nearest, within a reach.
type Scatter struct {
	sites  []site // a k-d tree: the middle one parts the rest along x, then y, then z, and so on
	values []float64
	reach  float64 // as a chord of the unit sphere
}

type site struct {
	at    r3.Vec
	index int
}

func onSphere(p Place) r3.Vec {
	sinLat, cosLat := math.Sincos(p.Lat * degree)
	sinLon, cosLon := math.Sincos(p.Lon * degree)
	return r3.Vec{X: cosLat * cosLon, Y: cosLat * sinLon, Z: sinLat}
}

func along(v r3.Vec, depth int) float64 { return [3]float64{v.X, v.Y, v.Z}[depth%3] }

// NewScatter returns the chart of values at places. They hold for reach metres or, if that is 0, for the
// distance within which nine places in ten have a neighbour.
func NewScatter(places []Place, values []float64, reach float64) *Scatter {
	s := &Scatter{sites: make([]site, len(places)), values: values, reach: reach / geodesic.Radius}
	for i, p := range places {
		s.sites[i] = site{onSphere(p), i}
	}
	plant(s.sites, 0)
	if reach == 0 {
		const sampled = 2000
		var gaps []float64
		for i := 0; i < len(s.sites); i += 1 + len(s.sites)/sampled {
			n := neighbour{to: s.sites[i].at, beyond: 1e-18, square: 4, index: -1}
			if n.search(s.sites, 0); n.index >= 0 {
				gaps = append(gaps, math.Sqrt(n.square))
			}
		}
		if slices.Sort(gaps); len(gaps) > 0 {
			s.reach = gaps[len(gaps)*9/10]
		}
	}
	return s
}

// Reach returns how far a value holds, in metres.
func (s *Scatter) Reach() float64 { return s.reach * geodesic.Radius }

// plant puts sites into the order of a k-d tree, by Hoare's selection of each median.
func plant(sites []site, depth int) {
	if len(sites) < 2 {
		return
	}
	middle := len(sites) / 2
	for low, high := 0, len(sites)-1; low < high; {
		pivot, i, j := along(sites[middle].at, depth), low, high
		for i <= j {
			for along(sites[i].at, depth) < pivot {
				i++
			}
			for along(sites[j].at, depth) > pivot {
				j--
			}
			if i <= j {
				sites[i], sites[j] = sites[j], sites[i]
				i, j = i+1, j-1
			}
		}
		if j < middle {
			low = i
		}
		if middle < i {
			high = j
		}
	}
	plant(sites[:middle], depth+1)
	plant(sites[middle+1:], depth+1)
}

// neighbour is a search for the nearest site whose squared distance is at least beyond.
type neighbour struct {
	to             r3.Vec
	beyond, square float64
	index          int
}

func (n *neighbour) search(sites []site, depth int) {
	if len(sites) == 0 {
		return
	}
	middle := len(sites) / 2
	offset := r3.Sub(n.to, sites[middle].at)
	if square := r3.Norm2(offset); square <= n.square && square >= n.beyond {
		n.square, n.index = square, sites[middle].index
	}
	near, far, across := sites[:middle], sites[middle+1:], along(offset, depth)
	if across > 0 {
		near, far = far, near
	}
	if n.search(near, depth+1); across*across < n.square {
		n.search(far, depth+1)
	}
}

// nearest returns the index of the value that holds at a place, or −1.
func (s *Scatter) nearest(p Place) int {
	n := neighbour{to: onSphere(p), square: max(s.reach*s.reach, 1e-18), index: -1}
	n.search(s.sites, 0)
	return n.index
}

// At returns the nearest value.
func (s *Scatter) At(p Place) float64 {
	if i := s.nearest(p); i >= 0 {
		return s.values[i]
	}
	return math.NaN()
}

// Values returns the value at each place.
func (s *Scatter) Values() []float64 { return s.values }

// borders halves each step whose ends lie in different patches. A patch is convex, so others hold no border.
func (s *Scatter) borders(t *Track, found func(float64)) {
	const mostSteps, halvings = 1e5, 9
	var split func(from, to float64, first, last, depth int)
	split = func(from, to float64, first, last, depth int) {
		switch middle := (from + to) / 2; {
		case first == last:
		case depth == halvings:
			found(middle)
		default:
			between := s.nearest(t.At(middle))
			split(from, middle, first, between, depth+1)
			split(middle, to, between, last, depth+1)
		}
	}
	step, first := max(s.Reach()/2, t.Length()/mostSteps), s.nearest(t.At(0))
	for from := 0.0; from < t.Length(); from += step {
		last := s.nearest(t.At(from + step))
		split(from, from+step, first, last, 0)
		first = last
	}
}

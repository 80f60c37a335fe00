package geo

import (
	"errors"
	"math"
	"slices"

	"groundwave/stdlib/internal/geodesic"
)

// Projection takes a place into a chart's plane. It may give NaN for a place outside the chart.
// The nil projection is that of longitude and latitude.
type Projection func(Place) Point

func (project Projection) point(p Place) Point {
	if project == nil {
		return p.point()
	}
	return project(p)
}

// trace turns the borders that cross finds, as shares of a straight step in the plane, into distances.
func (project Projection) trace(t *Track, cross func(a, b Point, found func(share float64)), found func(metres float64)) {
	var from, to float64
	along := func(share float64) { found(from + share*(to-from)) }
	var step func(a, b Point, start, end float64)
	step = func(a, b Point, start, end float64) {
		switch {
		case end == start || math.IsNaN(a.X) && math.IsNaN(b.X):
		case !math.IsNaN(a.X + b.X):
			from, to = start, end
			cross(a, b, along)
		case end-start < 1:
			found(start)
		default: // the projection ends within the step
			middle := (start + end) / 2
			m := project(t.At(middle))
			step(a, m, start, middle)
			step(m, b, middle, end)
		}
	}
	var a Point
	for i, p := range t.Places {
		b := Point{p.Lon, p.Lat}
		if project != nil {
			b = project(p)
		}
		step(a, b, t.Metres[max(i-1, 0)], t.Metres[i])
		a = b
	}
}

// Transform takes many points from one plane to another, or to NaN. Each call may be slow.
type Transform func([]Point) ([]Point, error)

// A projection is tabulated on square tiles of longitude and latitude, as a polynomial through order × order
// Chebyshev points in each. Tiles where that does not fit are quartered.
const (
	order      = 6
	tileSize   = 15 // degrees
	mostSplits = 8
	mostTiles  = 4096 // of one size
)

// knots stop a hair short of a tile's edges, where a projection may be cut.
var knots = [order]float64{-1 + 1e-9, -0.809016994375, -0.309016994375, 0.309016994375, 0.809016994375, 1 - 1e-9}

// probes are where the fit is tried, as knots are from −1 to 1.
var probes = [...]Point{{0, 0}, {0.57, -0.93}, {-0.93, 0.57}}

type tile struct {
	middle   Point
	half     float64
	images   []Point // of the knots, if the polynomial fits
	quarters []tile
}

// Tabulate returns a quick copy of a projection, good to half a metre over the box with corners low and high.
// forward takes longitude and latitude into the plane, and inverse brings them back.
func Tabulate(forward, inverse Transform, low, high Point) (Projection, error) {
	const samples = 40 // along a side of the box, which is widened by four of them
	pitch := Point{(high.X - low.X) / (samples - 8), (high.Y - low.Y) / (samples - 8)}
	low, high = Point{low.X - 4*pitch.X, low.Y - 4*pitch.Y}, Point{high.X + 4*pitch.X, high.Y + 4*pitch.Y}
	var spread []Point
	for i := range (samples + 1) * (samples + 1) {
		spread = append(spread, Point{low.X + float64(i%(samples+1))*pitch.X, low.Y + float64(i/(samples+1))*pitch.Y})
	}
	spread, err := inverse(spread)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(spread, func(p Point) bool { return !math.IsNaN(p.X) }) {
		return nil, errors.New("its projection puts no part of it on the earth")
	}
	// A tile that touches the chart either holds one of the samples, or has a knot in the widened box.
	touches := func(t *tile, images []Point) bool {
		for _, p := range images {
			if p.X >= low.X && p.X <= high.X && p.Y >= low.Y && p.Y <= high.Y {
				return true
			}
		}
		for _, p := range spread {
			if math.Abs(math.Remainder(p.X-t.middle.X, 360)) <= t.half && math.Abs(p.Y-t.middle.Y) <= t.half {
				return true
			}
		}
		return false
	}

	const columns, rows = 360 / tileSize, 180 / tileSize
	tiles := make([]tile, columns*rows)
	var open []*tile
	for i := range tiles {
		tiles[i] = tile{middle: Point{(float64(i%columns)+0.5)*tileSize - 180, (float64(i/columns)+0.5)*tileSize - 90}, half: tileSize / 2.0}
		open = append(open, &tiles[i])
	}
	for splits := 0; len(open) > 0; splits++ {
		var points []Point
		for _, t := range open {
			points = t.appendSamples(points)
		}
		if points, err = forward(points); err != nil {
			return nil, err
		}
		last, each := splits == mostSplits || len(open) > mostTiles/4, len(points)/len(open)
		var next []*tile
		for i, t := range open {
			images := points[i*each:][:each]
			// What is left at the end is a cut, or a step of some metres between two shifts of datum.
			if miss := t.fit(images); miss < 0.5 || last && miss < 200 {
				continue
			}
			if t.images = nil; !last && touches(t, images) {
				next = t.appendQuarters(next)
			}
		}
		open = next
	}
	return func(p Place) Point {
		at := Point{math.Remainder(p.Lon, 360), p.Lat}
		if math.IsNaN(at.X + at.Y) {
			return Point{math.NaN(), math.NaN()}
		}
		column, row := min(int((at.X+180)/tileSize), columns-1), max(min(int((at.Y+90)/tileSize), rows-1), 0)
		return tiles[row*columns+column].project(at)
	}, nil
}

func (t *tile) appendSamples(points []Point) []Point {
	for _, v := range knots {
		for _, u := range knots {
			points = append(points, Point{t.middle.X + u*t.half, t.middle.Y + v*t.half})
		}
	}
	for _, p := range probes {
		points = append(points, Point{t.middle.X + p.X*t.half, t.middle.Y + p.Y*t.half})
	}
	return points
}

func (t *tile) appendQuarters(tiles []*tile) []*tile {
	t.quarters = make([]tile, 4)
	for i := range t.quarters {
		half := t.half / 2
		t.quarters[i] = tile{middle: Point{t.middle.X + float64(i%2*2-1)*half, t.middle.Y + float64(i/2*2-1)*half}, half: half}
		tiles = append(tiles, &t.quarters[i])
	}
	return tiles
}

// fit takes the images of the tile's samples, and returns about how many metres on the ground the
// polynomial misses the probes by.
func (t *tile) fit(images []Point) (miss float64) {
	t.images = images[:order*order]
	for i, p := range probes {
		miss = max(miss, t.polynomial(p.X, p.Y).apart(images[order*order+i]))
	}
	// The plane's scale comes from the shorter of two meridians' middle steps, as one may span a cut.
	const south, north = order * (order/2 - 1), order * order / 2
	step := min(images[south].apart(images[north]), images[south+order-1].apart(images[north+order-1]))
	return miss / step * 2 * knots[order/2] * t.half * degree * geodesic.Radius
}

func (p Point) apart(q Point) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func (t *tile) project(at Point) Point {
	for t.quarters != nil {
		i := 0
		if at.X > t.middle.X {
			i++
		}
		if at.Y > t.middle.Y {
			i += 2
		}
		t = &t.quarters[i]
	}
	if t.images == nil {
		return Point{math.NaN(), math.NaN()}
	}
	return t.polynomial((at.X-t.middle.X)/t.half, (at.Y-t.middle.Y)/t.half)
}

func (t *tile) polynomial(u, v float64) (sum Point) {
	across, up := lagrange(u), lagrange(v)
	for j, b := range up {
		for i, a := range across {
			p := t.images[j*order+i]
			sum.X, sum.Y = sum.X+a*b*p.X, sum.Y+a*b*p.Y
		}
	}
	return sum
}

// lagrange returns the weight of each knot in the polynomial's value at u.
func lagrange(u float64) (weights [order]float64) {
	for i, own := range knots {
		above, below := 1.0, 1.0
		for j, other := range knots {
			if j != i {
				above, below = above*(u-other), below*(own-other)
			}
		}
		weights[i] = above / below
	}
	return weights
}

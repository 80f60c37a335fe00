// Package geodesic finds shortest lines on the WGS 84 ellipsoid, to better than a millimetre.
// Angles are in degrees, azimuths clockwise from north, and lengths in metres.
//
// A geodesic is a great circle on Bessel's auxiliary sphere, whose latitude β has tan β = (1 − f) tan φ.
// Vincenty's series turn its arc σ into length and its longitude ω into the true one.
package geodesic

import "math"

// The WGS 84 ellipsoid.
const (
	Radius     = 6378137.0 // at the equator, m
	Flattening = 1 / 298.257223563

	polarRadius = Radius * (1 - Flattening)
	degree      = math.Pi / 180
)

// angle is a sine and a cosine.
type angle struct{ sin, cos float64 }

func radians(a float64) angle {
	sin, cos := math.Sincos(a)
	return angle{sin, cos}
}

// degrees is exact at every right angle.
func degrees(a float64) angle {
	rest := math.Remainder(a, 90)
	r := radians(rest * degree)
	switch int(math.Round(math.Mod(a-rest, 360)/90)) & 3 {
	case 1:
		return angle{r.cos, -r.sin}
	case 2:
		return angle{-r.sin, -r.cos}
	case 3:
		return angle{-r.cos, r.sin}
	}
	return r
}

// direction returns the angle of (x, y), or 0 at the origin.
func direction(y, x float64) angle {
	r := math.Sqrt(x*x + y*y)
	if r == 0 {
		return angle{0, 1}
	}
	return angle{y / r, x / r}
}

func (a angle) plus(b angle) angle {
	return angle{a.sin*b.cos + a.cos*b.sin, a.cos*b.cos - a.sin*b.sin}
}

func (a angle) minus(b angle) angle { return a.plus(angle{-b.sin, b.cos}) }
func (a angle) radians() float64    { return math.Atan2(a.sin, a.cos) }

// compass returns the angle in degrees, from 0 up to 360.
func (a angle) compass() float64 { return math.Mod(a.radians()/degree+360, 360) }

// reduced returns β. A pole is moved a hair down its meridian, so that azimuths have a meaning there.
func reduced(lat float64) angle {
	phi := degrees(lat)
	return direction((1-Flattening)*phi.sin, max(phi.cos, 1e-15))
}

// Line is the geodesic that leaves a place in one direction.
type Line struct {
	lon     float64
	node    angle   // the azimuth α0 at which it crosses the equator northward
	start   angle   // σ, counted from that crossing
	a, b, c float64 // Vincenty's A, B and C
}

// From returns the geodesic that leaves a place at an azimuth.
func From(lat, lon, azimuth float64) Line { return newLine(reduced(lat), lon, degrees(azimuth)) }

func newLine(beta angle, lon float64, alpha angle) Line {
	const f = Flattening
	node := angle{alpha.sin * beta.cos, math.Hypot(alpha.cos, alpha.sin*beta.sin)}
	cos2 := node.cos * node.cos
	u2 := cos2 * f * (2 - f) / ((1 - f) * (1 - f))
	return Line{
		lon: lon, node: node, start: direction(beta.sin, alpha.cos*beta.cos),
		a: 1 + u2/16384*(4096+u2*(-768+u2*(320-175*u2))),
		b: u2 / 1024 * (256 + u2*(-128+u2*(74-47*u2))),
		c: f / 16 * cos2 * (4 + f*(4-3*cos2)),
	}
}

// middle returns cos 2σ at the middle of an arc from the start.
func (l *Line) middle(arc angle) float64 { return l.start.plus(l.start).plus(arc).cos }

// excess returns by how much an arc from the start exceeds its length over A times the polar radius.
func (l *Line) excess(arc angle) float64 {
	m := l.middle(arc)
	return l.b * arc.sin * (m + l.b/4*(arc.cos*(2*m*m-1)-l.b/6*m*(4*arc.sin*arc.sin-3)*(4*m*m-3)))
}

// lag returns by how much the longitude falls behind ω over an arc of sigma radians.
func (l *Line) lag(sigma float64, arc angle) float64 {
	m := l.middle(arc)
	return (1 - l.c) * Flattening * l.node.sin * (sigma + l.c*arc.sin*(m+l.c*arc.cos*(2*m*m-1)))
}

// swept returns the change in ω from the start to σ = end.
func (l *Line) swept(end angle) angle {
	return direction(l.node.sin*end.sin, end.cos).minus(direction(l.node.sin*l.start.sin, l.start.cos))
}

// At returns the place at a distance along the line, with its longitude from −180 to 180.
func (l *Line) At(metres float64) (lat, lon float64) {
	mean := metres / (polarRadius * l.a)
	sigma, arc := mean, radians(mean)
	for range 4 { // each pass gains a factor of 600
		sigma = mean + l.excess(arc)
		arc = radians(sigma)
	}
	end := l.start.plus(arc)
	lat = math.Atan2(l.node.cos*end.sin, (1-Flattening)*math.Hypot(l.node.sin, l.node.cos*end.cos))
	return lat / degree, math.Remainder(l.lon+(l.swept(end).radians()-l.lag(sigma, arc))/degree, 360)
}

// Inverse returns the length of the shortest line between two places, and its azimuth at each end,
// from 0 up to 360.
func Inverse(lat1, lon1, lat2, lon2 float64) (metres, azimuth1, azimuth2 float64) {
	// By symmetry the line runs east, from the place farther from the equator, which is in the south.
	east := math.Remainder(lon2-lon1, 360)
	swapped := math.Abs(lat1) < math.Abs(lat2)
	if swapped {
		lat1, lat2, east = lat2, lat1, -east
	}
	northern := lat1 >= 0
	if northern {
		lat1, lat2 = -lat1, -lat2
	}
	s := aim(reduced(offEquator(lat1)), reduced(offEquator(lat2)), math.Abs(east)*degree)
	ends := [2]angle{s.leaves, s.arrives}
	for i := range ends {
		if northern != swapped {
			ends[i].cos = -ends[i].cos
		}
		if (east < 0) != swapped {
			ends[i].sin = -ends[i].sin
		}
	}
	if swapped {
		ends[0], ends[1] = ends[1], ends[0]
	}
	return s.metres, ends[0].compass(), ends[1].compass()
}

// offEquator drops a latitude of less than a micrometre, which would only slow the search.
func offEquator(lat float64) float64 {
	if math.Abs(lat) < 1e-11 {
		return 0
	}
	return lat
}

// shot is a geodesic as far as its first northward crossing of a latitude.
type shot struct {
	leaves, arrives angle
	east, metres    float64 // east in radians
}

func shoot(from, to, alpha angle) shot {
	l := newLine(from, 0, alpha)
	widening := (from.sin - to.sin) * (from.sin + to.sin) // cos²β2 − cos²β1
	if from.cos < -from.sin {
		widening = (to.cos - from.cos) * (to.cos + from.cos)
	}
	north := math.Sqrt(max(alpha.cos*from.cos*alpha.cos*from.cos+widening, 0))
	end := direction(to.sin, north)
	arc, omega := end.minus(l.start), l.swept(end)
	arc.sin, omega.sin = math.Abs(arc.sin), math.Abs(omega.sin) // both are at most half a turn
	sigma := arc.radians()
	return shot{alpha, direction(l.node.sin, north), omega.radians() - l.lag(sigma, arc), polarRadius * l.a * (sigma - l.excess(arc))}
}

// aim finds the shot that goes east by the given angle. That angle grows steadily as the azimuth turns from
// north to south, so a bracketed search cannot fail, even near the antipode.
func aim(from, to angle, east float64) shot {
	switch {
	case east == 0:
		return shoot(from, to, angle{0, 1})
	case east == math.Pi:
		return shoot(from, to, angle{0, -1})
	case from.sin == 0 && east <= (1-Flattening)*math.Pi:
		return shot{angle{1, 0}, angle{1, 0}, east, Radius * east}
	}
	// The unknown is the azimuth less 90°, which keeps its digits where the line hugs the equator.
	onSphere := func(omega float64) float64 {
		w := radians(omega)
		return math.Atan2(from.sin*to.cos*w.cos-from.cos*to.sin, to.cos*w.sin)
	}
	low, high := -math.Pi/2, math.Pi/2
	var s shot
	var before, missBefore float64
	turn := onSphere(east)
	for pass := range 200 {
		t := radians(turn)
		s = shoot(from, to, angle{t.cos, -t.sin})
		miss := s.east - east
		if miss > 0 {
			high = turn
		} else {
			low = turn
		}
		next := turn - miss*(turn-before)/(miss-missBefore)
		if pass == 0 {
			next = onSphere(east - miss)
		}
		if !(next > low && next < high) || pass > 8 && pass%2 == 0 {
			next = (low + high) / 2
		}
		if !(math.Abs(miss) > 1e-15) || next == low || next == high {
			break
		}
		before, missBefore, turn = turn, miss, next
	}
	return s
}

package geo

import "math"

// Heights outside this span, in metres, are flags that a chart did not declare.
const lowestHeight, highestHeight = -11_100, 8_900

func heightAt(c Chart, p Place) float64 {
	value := c.At
	if g, ok := c.(*Grid); ok {
		value = g.smoothAt
	}
	if h := c.At(p); h >= lowestHeight && h <= highestHeight {
		if smooth := value(p); smooth >= lowestHeight && smooth <= highestHeight {
			return smooth
		}
		return h
	}
	return math.NaN()
}

// survey sets the route's profile, with a sample at each end and in the middle of each patch between cuts.
// The sea is never below 0, whatever a chart says of its floor. Land with no value has no sample, so the
// profile runs straight across it.
func (r *Route) survey(t *Track, charts Charts, cuts []float64, surface func(metres float64) Surface) {
	sample := func(d, length float64) {
		p := t.At(d)
		chart, h := charts.top(p, heightAt)
		switch {
		case surface(d) == Sea || h < 0 && besideSea(p):
			h = max(h, 0)
		case chart < 0:
			r.NoHeight += length
			return
		}
		if len(r.Distances) == 0 && d > 0 {
			r.Distances, r.Heights = []float64{0}, []float64{h}
		}
		r.Distances, r.Heights = append(r.Distances, d), append(r.Heights, h)
	}
	sample(0, 0)
	for i, end := range cuts[1:] {
		// A long patch, such as a polygon or the open sea, is level but for a ramp at each end.
		const ramp = 500 // m
		start := cuts[i]
		if _, smooth := charts.gridAt(t.At((start + end) / 2)); end-start > 4*ramp && (!smooth || surface((start+end)/2) == Sea) {
			sample(start+ramp, end-start)
			sample(end-ramp, 0)
		} else {
			sample((start+end)/2, end-start)
		}
	}
	sample(t.Length(), 0)
	r.Distances, r.Heights = simplified(r.Distances, r.Heights)
}

// besideSea reports whether land is so near the built-in coast that a chart may have the sea's floor there.
func besideSea(p Place) bool {
	const reach = 10e3 // m
	land, _ := coasts()
	metres, _ := nearestEdge(p, reach, land)
	return metres < reach
}

// gridAt returns the chart that has the height of a place, if it is a grid.
func (charts Charts) gridAt(p Place) (*Grid, bool) {
	if i, _ := charts.top(p, heightAt); i >= 0 {
		g, ok := charts[i].(*Grid)
		return g, ok
	}
	return nil, false
}

// profileTolerance is how far a profile may pass from a chart's heights, in metres.
const profileTolerance = 2

// simplified drops the samples that lie within the tolerance of a straight line, after Douglas and Peucker.
func simplified(xs, ys []float64) (keptX, keptY []float64) {
	if len(xs) < 3 {
		return xs, ys
	}
	var split func(first, last int)
	split = func(first, last int) {
		slope := (ys[last] - ys[first]) / (xs[last] - xs[first])
		worst, most := 0, float64(profileTolerance)
		for i := first + 1; i < last; i++ {
			if off := math.Abs(ys[i] - ys[first] - slope*(xs[i]-xs[first])); off > most {
				worst, most = i, off
			}
		}
		if worst == 0 {
			keptX, keptY = append(keptX, xs[last]), append(keptY, ys[last])
			return
		}
		split(first, worst)
		split(worst, last)
	}
	keptX, keptY = []float64{xs[0]}, []float64{ys[0]}
	split(0, len(xs)-1)
	return keptX, keptY
}

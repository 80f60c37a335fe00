package geo

import (
	"math"
	"slices"
)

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

// A profile is surveyed in whole stages of this many metres, so that a short route has the same heights as
// the start of a longer one.
const stageLength = 2000

// survey sets the route's profile, from a sample at each end of a stage and in the middle of each patch of
// a chart. Land with no value has no sample, so the profile runs straight across it.
func (r *Route) survey(t *Track, charts Charts) {
	land, _ := coasts()
	stages := math.Ceil(t.Length() / stageLength)
	t = trackAlong(t.line, stages*stageLength+longestStep) // so that no step within the stages is cut short
	cuts := slices.Concat(charts, Charts{land}).cuts(t, nil)
	var all profile
	for k := range int(stages) {
		start, end := float64(k)*stageLength, float64(k+1)*stageLength
		var stage profile
		sample := func(d, length float64) {
			if h := charts.SurfaceHeight(t.At(d)); math.IsNaN(h) {
				r.NoHeight += max(length, 0)
			} else {
				stage.add(d, h)
			}
		}
		sample(start, 0)
		for from := start; from < end; {
			for cuts[0] < from+0.25 {
				cuts = cuts[1:]
			}
			to := cuts[0]
			if to > end-0.5 {
				to = end
			}
			sample((from+to)/2, min(to, r.Length)-from)
			from = to
		}
		sample(end, 0)
		for _, i := range stage.corners() {
			all.add(stage.distances[i], stage.heights[i])
		}
	}
	r.Distances, r.Heights = all.upTo(r.Length)
}

// SurfaceHeight returns the height at a place, or NaN. The sea is never below 0, whatever a chart says of
// its floor.
func (charts Charts) SurfaceHeight(p Place) float64 {
	chart, h := charts.top(p, heightAt)
	switch {
	case chart >= 0 && h >= 0:
		return h
	case SurfaceAt(p) == Sea || h < 0 && besideSea(p):
		return 0
	case chart < 0:
		return math.NaN()
	}
	return h
}

// besideSea reports whether land is so near the built-in coast that a chart may have the sea's floor there.
func besideSea(p Place) bool {
	const reach = 10e3 // m
	land, _ := coasts()
	metres, _ := nearestEdge(p, reach, land)
	return metres < reach
}

// profile is heights at rising distances.
type profile struct{ distances, heights []float64 }

// add appends a sample, unless it is there already. A level run keeps only its ends.
func (p *profile) add(d, h float64) {
	switch n := len(p.heights); {
	case n > 0 && p.distances[n-1] == d:
	case n > 1 && p.heights[n-1] == h && p.heights[n-2] == h:
		p.distances[n-1] = d
	default:
		p.distances, p.heights = append(p.distances, d), append(p.heights, h)
	}
}

// between returns the height at d on the straight line through two samples.
func (p *profile) between(first, last int, d float64) float64 {
	return p.heights[first] + (p.heights[last]-p.heights[first])*(d-p.distances[first])/(p.distances[last]-p.distances[first])
}

// upTo ends the profile at a distance.
func (p *profile) upTo(end float64) (distances, heights []float64) {
	n, _ := slices.BinarySearch(p.distances, end)
	if n == len(p.distances) {
		return p.distances, p.heights
	}
	h := p.heights[0]
	if n > 0 {
		h = p.between(n-1, n, end)
	}
	return append(p.distances[:n], end), append(p.heights[:n], h)
}

// corners returns the samples that keep the profile within a tolerance, after Douglas and Peucker.
func (p *profile) corners() (kept []int) {
	const tolerance = 2.0 // m
	if len(p.heights) == 0 {
		return nil
	}
	var split func(first, last int)
	split = func(first, last int) {
		worst, most := 0, tolerance
		for i := first + 1; i < last; i++ {
			if off := math.Abs(p.heights[i] - p.between(first, last, p.distances[i])); off > most {
				worst, most = i, off
			}
		}
		if worst == 0 {
			kept = append(kept, last)
			return
		}
		split(first, worst)
		split(worst, last)
	}
	kept = []int{0}
	split(0, len(p.heights)-1)
	return kept
}

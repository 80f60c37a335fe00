package design

import (
	"math"
	"slices"
	"sort"

	"groundwave/solver"
	"groundwave/solver/internal/limit"
)

// relief is the profile of a terrain, as the strides need it. The zero value is level ground at sea level.
type relief struct {
	profile  solver.Terrain
	steepest float64 // slope
	span     float64 // m, from the lowest sample to the highest
}

func newRelief(t solver.Terrain) relief {
	r := relief{profile: t}
	for i := range t.Distances {
		r.steepest = max(r.steepest, math.Abs(r.slopeBefore(i)))
	}
	if !r.isLevel() {
		r.span = slices.Max(t.Heights) - slices.Min(t.Heights)
	}
	return r
}

func (r *relief) isLevel() bool { return r.steepest == 0 }

func (r *relief) heightAt(d float64) float64 {
	if r.profile.Distances == nil {
		return 0
	}
	return r.profile.HeightAt(d)
}

func (r *relief) slopeBefore(sample int) float64 {
	ds, hs := r.profile.Distances, r.profile.Heights
	if sample == 0 || sample == len(ds) {
		return 0
	}
	return (hs[sample] - hs[sample-1]) / (ds[sample] - ds[sample-1])
}

// next returns the index of the first sample past d.
func (r *relief) next(d float64) int {
	return sort.Search(len(r.profile.Distances), func(i int) bool { return r.profile.Distances[i] > d })
}

// facet returns where the straight piece of surface at d begins and ends.
func (r *relief) facet(d float64) (from, to float64) {
	ds, i := r.profile.Distances, r.next(d)
	if from, to = 0, math.Inf(1); r.isLevel() {
		return from, to
	}
	if i > 0 {
		from = ds[i-1]
	}
	if i < len(ds) {
		to = ds[i]
	}
	return from, to
}

// angle bounds how steeply, against the surface, the waves from earlier bends arrive at a height above d.
func (r *relief) angle(d, height float64) float64 {
	if r.isLevel() {
		return 0
	}
	next, z, angle := r.next(d), r.heightAt(d), 0.0
	for i := next - 1; i >= 0 && angle < 2*r.steepest; i-- {
		run := max(d-r.profile.Distances[i], limit.Tiny)
		if (r.span+height)/run < angle {
			break
		}
		angle = max(angle, (math.Abs(z-r.profile.Heights[i])+height)/run)
	}
	return min(angle, 2*r.steepest) + math.Abs(r.slopeBefore(next))
}

// detour bounds how much longer than d the way over the surface is, on an earth of the given radius.
func (r *relief) detour(d, radius float64) (length float64) {
	from := 0.0
	for i := 0; from < d && r.profile.Distances != nil; i++ {
		to := d
		if i < len(r.profile.Distances) {
			to = min(d, r.profile.Distances[i])
		}
		slope, height := r.slopeBefore(i), r.profile.Heights[min(i, len(r.profile.Heights)-1)]
		length += (to - from) * (slope*slope/2 + (math.Abs(height)+math.Abs(slope)*(to-from))/radius)
		from = to
	}
	return length
}

package terrain

import (
	"math"
	"slices"

	"groundwave/solver/internal/cx"
)

// position is a place on the way: so many steps into a run.
type position struct{ run, step int }

func (p position) before(other position) bool {
	return p.run < other.run || p.run == other.run && p.step < other.step
}

// state is the field u·exp(scale) at the contour's nodes, without the lag along the surface.
type state struct {
	position
	scale float64
	u     []complex128
}

func (s state) clone() state {
	s.u = slices.Clone(s.u)
	return s
}

// walker carries a state along the runs. Its steps are the same wherever it starts, and so are its answers.
type walker struct {
	*Field
	state
	whole, part stepper // for a run's own steps, and for what is left to a receiver
	onward      []complex128
}

func (w *walker) restore(s state) {
	s.u = append(w.u[:0], s.u...)
	w.state = s
}

// walk goes forward to a position.
func (w *walker) walk(runs []run, to position) {
	for w.before(to) {
		r := &runs[w.run]
		w.whole.prepare(w.contour, &w.planner.Facets[r.facet], r.stride)
		w.whole.step(w.u)
		if w.step++; w.step == r.steps {
			w.position = position{run: w.run + 1}
			w.normalise()
		}
	}
}

func (w *walker) normalise() {
	size := 0.0
	for _, v := range w.u {
		size = max(size, cx.Taxicab(v))
	}
	w.scale += math.Log(size)
	for i, v := range w.u {
		w.u[i] = cx.Scale(1/size, v)
	}
}

// fieldAt returns the field over exp(w.scale) at x, which lies in the last of the runs. It goes on from where
// the walker stands, if that is nearer than the saved state.
func (w *walker) fieldAt(x float64, runs []run, saved state) []complex128 {
	to := position{run: len(runs) - 1}
	r := &runs[to.run]
	steps := 1
	if to.step = min(int((x-r.start)/r.stride), r.steps-1); to.step < r.least || r.least > 0 && w.planner.Y2 > 0 {
		to.step, steps = 0, w.planner.stepsFromKnot(r, x)
	}
	if w.u == nil || to.before(w.position) || w.before(saved.position) {
		w.restore(saved)
	}
	w.walk(runs, to)
	w.onward = append(w.onward[:0], w.u...)
	if left := x - r.start - float64(to.step)*r.stride; left > 0 {
		w.part.prepare(w.contour, &w.planner.Facets[r.facet], left/float64(steps))
		for range steps {
			w.part.step(w.onward)
		}
	}
	return w.onward
}

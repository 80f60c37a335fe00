package design

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"sort"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

// W is a sum of waves that beat against each other: ordinary modes, a trapped wave, and between raised
// antennas a direct and a reflected ray. No rule that looks only at samples can tell that it has stepped
// over a whole beat. So every search here steps by the theory's own bounds on how fast each wave turns.

const (
	turnPerStep = 0.5 // rad, a twelfth of the shortest beat
	modeRate    = 2.5 // rad per unit of x; the first ordinary root has |t| below this
	maxSteps    = 10_000_000
)

// stride gives the longest safe step from a value of distance, frequency or thickness.
type stride func(at float64) (float64, error)

// steps returns the values from one to another, both included, in strides. Each but the last is the same
// however far the walk goes.
func (s stride) steps(ctx context.Context, from, to float64) ([]float64, error) {
	values := []float64{from}
	for at := from; at != to; {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(values) == maxSteps {
			return nil, fmt.Errorf("the wave turns too fast to follow in %d steps; is a layer almost lossless?", maxSteps)
		}
		step, err := s(at)
		if err != nil {
			return nil, err
		}
		if to > from {
			at = min(at+step, to)
		} else {
			at = max(at-step, to)
		}
		values = append(values, at)
	}
	return values, nil
}

// trappedWeight is 1 while the trapped wave exp(−ixq²) may matter beside the other waves. After that it
// falls with the nepers to spare, so that no step can bring the wave back unseen.
func trappedWeight(x float64, q complex128) float64 {
	p := x * (real(q)*real(q) + imag(q)*imag(q))
	decay := p // there is no trapped wave below arg q = −45°
	if real(q) > -imag(q) {
		decay = -x * imag(q*q)
	}
	// The wave starts 4√π p^1.5 times the rest of W, and the rest decays as the first mode.
	return 1 / max(1, decay-1.5*math.Log1p(p)-modeRate*x-10)
}

// trappedRate is how fast the trapped wave turns after running for a distance, in rad/m, if it still matters.
func (s stretch) trappedRate(run float64) float64 {
	return s.xPerM * cmplx.Abs(s.q*s.q) * trappedWeight(s.xPerM*run, s.q)
}

// rayPhase bounds the phase of the reflected ray at distance d.
func (r route) rayPhase(d float64) float64 {
	h := r.link.TxHeight + r.link.RxHeight
	lead := airLead(r.link, min(d, 4*math.Sqrt(2*r.radius*h)), h, h) // past the horizon the way is along the ground
	if r.link.Method == solver.Maxwell {
		d = max(d, h/2) // a true ray is never longer than the way down and along
	}
	return vacuum.Wavenumber(r.link.Freq)*h*h/(2*d) + lead
}

// buriedWeight is trappedWeight for a wave that travels within the ground, with wavenumber κ.
func (r route) buriedWeight(kappa complex128, d float64) float64 {
	decay := -imag(kappa) * d / 2 // a guided wave has part of its power in the air
	return 1 / max(1, decay-1.5*math.Log1p(vacuum.Wavenumber(r.link.Freq)*d)-modeRate*r.stretches[0].xPerM*d-10)
}

// buriedRate is how fast the waves within the ground turn at distance d, in rad/m, if they still matter.
func (r route) buriedRate(d float64) (rate float64) {
	for _, kappa := range r.buried {
		rate = max(rate, real(kappa)*r.buriedWeight(kappa, d))
	}
	return rate
}

// inDistance is the stride along the route. It stops at every change of ground or of slope.
func (r route) inDistance(d float64) (float64, error) {
	i := sort.Search(len(r.stretches), func(i int) bool { return r.stretches[i].start > d }) - 1
	s := r.stretches[i]
	since := d - s.start
	bend, nextBend := r.relief.facet(d)
	trapped := s.trappedRate(min(since, d-bend)) // each bend launches the wave again
	if r.link.Method == solver.Millington {      // the rule carries every earlier ground's waves on to the receiver
		for _, earlier := range r.stretches[:i] {
			trapped = max(trapped, earlier.trappedRate(d-earlier.start-earlier.span))
		}
	}
	angle := r.relief.angle(d, r.link.RxHeight)
	hills := vacuum.Wavenumber(r.link.Freq) * (angle*angle/2 + math.Abs(r.relief.heightAt(d))/r.radius)
	step := min(turnPerStep/(s.xPerM*modeRate+trapped+hills+r.buriedRate(d)+(r.rayPhase(d)+2)/d), nextBend-d)
	if i > 0 {
		// Past a boundary W changes as Δq √(x − x₀).
		jump := cmplx.Abs(s.q - r.stretches[i-1].q)
		step = min(step, max(since/2, 0.002/(jump*jump*s.xPerM), 1e-9*d))
	}
	if i+1 < len(r.stretches) {
		step = min(step, r.stretches[i+1].start-d)
	}
	return max(step, 1e-12*d), nil
}

// turning bounds the angle through which any wave at distance d turns between two nearly equal routes: along
// the way, and across the layers, which is what changes the strength of each wave.
func turning(a, b route, d float64) (along, across float64) {
	along = math.Abs(b.rayPhase(d) - a.rayPhase(d))
	along += math.Abs(vacuum.Wavenumber(b.link.Freq)-vacuum.Wavenumber(a.link.Freq)) * a.relief.detour(d, a.radius)
	for i, kappa := range a.buried {
		if kappa != 0 && b.buried[i] != 0 {
			along += d * cmplx.Abs(b.buried[i]-kappa) * a.buriedWeight(kappa, d)
		}
	}
	for i, s := range a.stretches {
		t := b.stretches[i]
		x, nextX := s.xPerM*s.span, t.xPerM*t.span
		q, change := cmplx.Abs(s.q), cmplx.Abs(t.q-s.q)
		along += modeRate*math.Abs(nextX-x) + 2*x*change/(1+q*q) // dt/dq = 1/(t − q²)
		perMetre := cmplx.Abs(complex(t.xPerM, 0)*t.q*t.q - complex(s.xPerM, 0)*s.q*s.q)
		trapped := func(run float64) float64 { return run * perMetre * trappedWeight(s.xPerM*run, s.q) }
		longest := trapped(s.span)
		for run := s.span / 2; !a.relief.isLevel() && run > 1; run /= 2 { // any bend may have launched it
			longest = max(longest, trapped(run))
		}
		along += longest
		if a.link.Method == solver.Millington { // the rule runs this ground to each end of the path
			along += max(trapped(s.start), trapped(d-s.start-s.span))
		}
		across = max(across, 3*change/(q+0.3)+echoTurning(s.ground, t.ground, a.link.Freq, b.link.Freq))
	}
	return along, across
}

// echoTurning is the change in phase of the deepest echo that returns from within the layers.
func echoTurning(a, b solver.Stack, freqA, freqB float64) float64 {
	turn, decay := 0.0, 0.0
	for i := range a.Layers {
		phase := roundTrip(a.Layers[i], freqA)
		decay -= imag(phase)
		turn += cmplx.Abs(roundTrip(b.Layers[i], freqB)-phase) / max(1, decay-lost)
	}
	return turn
}

// routesOf describes two links as far as distance d.
func routesOf(a, b solver.Link, d float64) (from, to route, err error) {
	if from, err = newRoute(a, d); err == nil {
		to, err = newRoute(b, d)
	}
	return from, to, err
}

// turningPerHertz is [turning] against frequency.
func turningPerHertz(link solver.Link, freq, d float64) (along, across float64, err error) {
	nudge := 1e-7 * freq
	near := freq + nudge
	if near > solver.MaxFreq {
		near = freq - nudge
	}
	from, to, err := routesOf(tuned(link, freq), tuned(link, near), d)
	if err != nil {
		return 0, 0, err
	}
	along, across = turning(from, to, d)
	return along / nudge, across / nudge, nil
}

// inFrequency is the stride in frequency at distance d, at most a given fraction of the frequency.
func inFrequency(link solver.Link, d, fraction float64) stride {
	return func(freq float64) (float64, error) {
		along, across, err := turningPerHertz(link, freq, d)
		return min(turnPerStep/(along+across), fraction*freq), err
	}
}

func tuned(link solver.Link, freq float64) solver.Link {
	link.Freq = freq
	return link
}

// prepare readies a link for some distances, inside a longer computation that reports its own progress.
func prepare(ctx context.Context, link solver.Link, distances ...float64) (*solver.Propagation, error) {
	p, err := link.PrepareContext(solver.WithProgress(ctx, nil))
	if err != nil {
		return nil, err
	}
	return p, p.Reach(ctx, distances...)
}

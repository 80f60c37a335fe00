package mixed

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// footprint returns the distance from an antenna at height y within which its rays meet the ground too
// steeply for the modes: their height gains there are huge, and cancel.
func footprint(y float64) float64 { return min(y*y/4, y/2.5) }

// steepest is the lag y²/4x, in radians, of the steepest ray that counts. A boundary that lies more nearly
// under an antenna scatters about kh·δΔ/100,000 of the surface field, and is taken to lie beyond the antenna.
const steepest = 1000

// underfoot returns the distance at which the steepest ray from height y meets the ground.
func underfoot(y float64) float64 { return y * y / (4 * steepest) }

// underfootAt is underfoot, kept well clear of the point where the ray to a receiver at x is reflected.
func (p *Path) underfootAt(x, y float64) float64 { return min(underfoot(y), x*y/(4*(p.y1+p.y2))) }

var (
	errTooSteep     = errors.New("the mixed path did not converge: the antennas are too high for so short a distance; Method: Millington gives an estimate")
	errCancellation = errors.New("the mixed path did not converge: its terms cancel to below what the method resolves")
)

// launch lays the stretches as far as the end of the transmitter's footprint, and returns the next section.
func (p *Path) launch(ctx context.Context) (next int, err error) {
	own := sectionAt(p.sections, underfoot(p.y1))
	home, err := p.grounds[own]()
	if err != nil {
		return 0, err
	}
	ground, edge := home, footprint(p.y1)
	p.incident = p.air.Field(p.sections[own].Q, p.y1, 0)

	source := stretch{modes: home, start: edge, amplitudes: make([]complex128, len(home.poles))}
	for k, residue := range home.residues {
		source.amplitudes[k] = residue * home.carry(k, edge, p.y1, 0)
	}
	// Other ground inside the footprint scatters the incident wave. The scattered field starts on the
	// surface, so the modes can carry it.
	scattered := make([]complex128, len(home.poles))
	for next = own + 1; next < len(p.sections) && p.sections[next].Start < edge; next++ {
		end := edge
		if next+1 < len(p.sections) {
			end = min(edge, p.sections[next+1].Start)
		}
		if ground, err = p.grounds[next](); err != nil {
			return 0, err
		}
		if scattered, err = p.scatter(ctx, scattered, ground, home.q, p.sections[next].Start, end); err != nil {
			return 0, err
		}
	}
	if next > own+1 {
		home.compose(scattered, source.amplitudes)
		source.modes, source.amplitudes = ground, ground.resolve(scattered)
	}
	p.stretches = append(p.stretches, source)
	return next, nil
}

// scatter carries the scattered field from x to end, in steps over which the incident wave is one
// exponential. Each step's answer is then exact: the modes, and a driven wave of the same t.
func (p *Path) scatter(ctx context.Context, field []complex128, ground *modes, home complex128, x, end float64) ([]complex128, error) {
	amplitudes := ground.resolve(field)
	contrast := ground.q - home
	for fit := (incidentFit{field: p.incident, y: p.y1, x: x, stride: end - x}); x < end; x = fit.x {
		incident, err := fit.advance(end)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		step := fit.x - x
		s := stretch{modes: ground, start: x, amplitudes: amplitudes, driven: incident}
		s.driven.amplitude *= 1 + contrast*ground.green(incident.t, ground.q)
		onward := make([]complex128, len(amplitudes))
		turn := cx.Exp(cx.Scale(step, cx.MinusI(incident.t)))
		for k, residue := range ground.residues {
			share := contrast * incident.amplitude * residue * cx.Inv(incident.t-ground.root(k))
			amplitudes[k] -= share
			onward[k] = amplitudes[k]*ground.carry(k, step, 0, 0) + share*turn
		}
		p.stretches = append(p.stretches, s)
		amplitudes = onward
	}
	field = make([]complex128, len(field))
	ground.compose(field, amplitudes)
	return field, nil
}

// incidentFit follows the incident wave along the ground, one exponential at a time.
type incidentFit struct {
	field  *fock.Field
	y, x   float64
	value  complex128 // U at x, or 0 before the first step
	stride float64    // the next step to try
}

func (f *incidentFit) at(x float64) (complex128, error) {
	u, scale, err := uniform(f.field, x)
	return cx.Scale(math.Exp(scale), u), err
}

// advance returns the wave over the next step, which stops at end or before.
func (f *incidentFit) advance(end float64) (w wave, err error) {
	// The fit is exact at the ends of a step: a jump there would ring, however small beside the incident wave.
	// Ground of large q answers to the half-derivative of the wave, so shorter steps must fit better.
	const fit = 4e-5 // at the middle of a step of one radian
	if f.value == 0 {
		if f.value, err = f.at(f.x); err != nil {
			return wave{}, err
		}
	}
	for f.stride > 1e-9*f.x || f.x+f.stride >= end {
		to := min(end, f.x+min(f.stride, 8*f.x*f.x/(f.y*f.y))) // at most two radians
		step := to - f.x
		middle, err := f.at(f.x + step/2)
		last, lastErr := f.at(to)
		if err = cmp.Or(err, lastErr); err != nil {
			return wave{}, err
		}
		change := cmplx.Log(last / f.value)
		radians := cmplx.Abs(change) + step/f.x
		miss := cmplx.Abs(middle/(f.value*cmplx.Exp(change/2))-1) / math.Sqrt(max(radians, 1e-6))
		f.stride = step * max(0.2, min(0.9*math.Pow(fit/miss, 2./3), 4)) // NaN ends the loop
		if miss < fit {
			w = wave{f.value, cx.Scale(1/step, 1i*change)}
			f.x, f.value = to, last
			return w, nil
		}
	}
	return wave{}, errCancellation
}

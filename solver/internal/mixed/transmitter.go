package mixed

import (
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
// under an antenna scatters about kh·δΔ/100,000 of the field, and is taken to lie beyond the antenna.
const steepest = 1000

// underfoot returns the distance at which the steepest ray from height y meets the ground.
func underfoot(y float64) float64 { return y * y / (4 * steepest) }

var (
	errTooSteep     = errors.New("W did not converge: on a Path the antennas are too high for so short a distance")
	errCancellation = errors.New("W did not converge: on this Path its terms cancel to below what the method resolves")
)

// launch lays the stretches as far as the end of the transmitter's footprint, and returns the next section.
func (p *Path) launch(ctx context.Context) (next int, err error) {
	own := sectionAt(p.sections, underfoot(p.y1))
	home, edge := p.grounds[own], footprint(p.y1)
	p.incident = fock.New(p.sections[own].Q, p.y1, 0)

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
		if scattered, err = p.scatter(ctx, scattered, p.grounds[next], home.q, p.sections[next].Start, end); err != nil {
			return 0, err
		}
	}
	if next > own+1 {
		home.compose(scattered, source.amplitudes)
		source.modes, source.amplitudes = p.grounds[next-1], p.grounds[next-1].resolve(scattered)
	}
	p.stretches = append(p.stretches, source)
	return next, nil
}

// scatter carries the scattered field from x to end, in steps over which the incident wave is one
// exponential. Each step's answer is then exact: the modes, and a driven wave of the same t.
func (p *Path) scatter(ctx context.Context, field []complex128, ground *modes, home complex128, x, end float64) ([]complex128, error) {
	amplitudes := ground.resolve(field)
	contrast := ground.q - home
	for step := end - x; x < end; step *= 1.5 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		step = min(step, end-x, 8*x*x/(p.y1*p.y1)) // two radians
		incident, err := p.fitIncident(x, &step)
		if err != nil {
			return nil, err
		}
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
		if amplitudes = onward; step == end-x {
			break
		}
		x += step
	}
	field = make([]complex128, len(field))
	ground.compose(field, amplitudes)
	return field, nil
}

// fitIncident returns the exponential through the incident wave at x and x + step, having shortened the
// step until it fits between them.
func (p *Path) fitIncident(x float64, step *float64) (wave, error) {
	const fit = 2e-5
	for range 40 {
		var u [3]complex128
		for i := range u {
			value, scale, err := uniform(p.incident, x+*step*float64(i)/2)
			if err != nil {
				return wave{}, err
			}
			u[i] = cx.Scale(math.Exp(scale), value)
		}
		change := cmplx.Log(u[2] / u[0])
		if cmplx.Abs(u[0]*cmplx.Exp(change/2)/u[1]-1) < fit {
			return wave{u[0], cx.Scale(1 / *step, 1i*change)}, nil
		}
		*step /= 2
	}
	return wave{}, errCancellation
}

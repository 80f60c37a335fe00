package mixed

import (
	"math"

	"groundwave/solver/internal/cx"
)

// stretch is the field over part of one section: U = exp(scale)·Σ amplitudes_k·exp(−i·root_k·(x − start)),
// and near a raised transmitter a driven wave as well.
type stretch struct {
	*modes
	start, scale float64
	amplitudes   []complex128
	driven       wave
}

// wave is amplitude·exp(−it(x − start)).
type wave struct{ amplitude, t complex128 }

// into returns the stretch that begins when the modes meet other ground at x.
func (s *stretch) into(ground *modes, x float64) stretch {
	length := x - s.start
	decay, size := s.decay*length, 0.0
	arriving := make([]complex128, len(s.amplitudes))
	for k, a := range s.amplitudes {
		arriving[k] = a * s.carry(k, length, 0, decay)
		size = max(size, cx.Norm(arriving[k]))
	}
	size = math.Sqrt(size)
	for k := range arriving {
		arriving[k] = cx.Scale(1/size, arriving[k])
	}
	return stretch{modes: ground, start: x, scale: s.scale - decay + math.Log(size), amplitudes: ground.match(s.modes, arriving)}
}

// at returns U at distance x and height y as u·exp(scale). Above the surface, x must be a footprint past
// the stretch's start.
func (s *stretch) at(x, y float64) (u complex128, scale float64) {
	x -= s.start
	decay := s.decay * x
	for k, a := range s.amplitudes {
		if y > 0 {
			u += a * s.carry(k, x, y, decay)
		} else if t := s.root(k); x*imag(t)+decay > -negligible { // most are not, so spare them the call
			u += a * cx.Exp(complex(x*imag(t)+decay, -x*real(t)))
		}
	}
	if s.driven.amplitude != 0 {
		u += s.driven.amplitude * cx.Exp(cx.Scale(x, cx.MinusI(s.driven.t))+complex(decay, 0))
	}
	return u, s.scale - decay
}

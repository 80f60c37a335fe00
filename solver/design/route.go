package design

import (
	"math/cmplx"

	"groundwave/solver"
	"groundwave/solver/internal/vacuum"
)

// route is what decides how fast a link's waves turn.
type route struct {
	link      solver.Link
	radius    float64 // of the earth, m
	stretches []stretch
	relief    relief
	buried    []complex128 // k(n − 1) of each medium, or 0 if it carries no wave of its own
}

// stretch is a part of the way over one ground.
type stretch struct {
	ground      solver.Stack
	start, span float64 // m
	xPerM       float64
	q           complex128
}

// newRoute describes the link as far as distance d.
func newRoute(link solver.Link, d float64) (route, error) {
	if err := link.Validate(); err != nil {
		return route{}, err
	}
	shape, err := layoutOf(link.Ground)
	if err != nil {
		return route{}, err
	}
	r, path := route{link: link, radius: link.Radius(), relief: newRelief(shape.terrain)}, shape.path
	for i, start := 0, 0.0; i < len(path) && (i == 0 || start < d); i++ {
		s := stretch{ground: path[i].Ground, start: start, span: d - start}
		if i < len(path)-1 {
			s.span = min(s.span, path[i].Length)
		}
		if s.xPerM, s.q, err = r.scales(s.ground); err != nil {
			return route{}, err
		}
		r.stretches, start = append(r.stretches, s), start+s.span
	}
	if link.Method == solver.Maxwell {
		r.buried = buriedWaves(r.stretches[0].ground, link.Freq)
	}
	return r, nil
}

// cutAt shortens the route to distance d.
func (r *route) cutAt(d float64) {
	for len(r.stretches) > 1 && r.stretches[len(r.stretches)-1].start >= d {
		r.stretches = r.stretches[:len(r.stretches)-1]
	}
	last := &r.stretches[len(r.stretches)-1]
	last.span = d - last.start
}

// scales returns x for each metre and q of a ground. They are those of Fock's theory under even air, which are
// quick to find; the strides allow separately for what other physics adds.
func (r route) scales(ground solver.Stack) (xPerM float64, q complex128, err error) {
	if ground.Substrate.Waves.Wind > 0 { // each sea costs a millisecond, and a path may cross one many times
		for _, s := range r.stretches {
			if s.ground.Substrate.Waves == ground.Substrate.Waves && index(s.ground.Substrate, r.link.Freq) == index(ground.Substrate, r.link.Freq) {
				return s.xPerM, s.q, nil
			}
		}
	}
	p, err := solver.Link{Freq: r.link.Freq, Ground: ground, Polarization: r.link.Polarization, EarthRadius: r.radius}.Prepare()
	if err != nil {
		return 0, 0, err
	}
	return p.X(1), p.Q(), nil
}

// steepUpTo is the distance within which the rays between the antennas are too steep to search.
func (r route) steepUpTo() float64 {
	heights := r.link.TxHeight + r.link.RxHeight
	if r.relief.isLevel() {
		return heights
	}
	return 2.001 * heights // a terrain is solved only where they slope by less than a half
}

// isCostly reports whether the link takes milliseconds to prepare.
func (r route) isCostly() bool {
	return len(r.stretches) > 8 || !r.relief.isLevel() || r.link.Method == solver.Maxwell || r.link.Atmosphere.Refractivity > 0
}

// batch is how many distances are worth handing to a core, and are soon enough done for an interrupt.
func (r route) batch() int {
	if r.isCostly() || len(r.stretches) > 1 {
		return 8
	}
	return 128
}

// index returns a material's complex refractive index.
func index(m solver.Material, freq float64) complex128 {
	epsR, sigma := m.At(freq)
	return cmplx.Sqrt(complex(epsR, -sigma*vacuum.Eta0/vacuum.Wavenumber(freq)))
}

// lost is the attenuation past which nothing returns from below, in nepers.
const lost = 12

// roundTrip is the complex phase of a grazing wave's way down through a layer and back.
func roundTrip(l solver.Layer, freq float64) complex128 {
	epsR, sigma := l.Material.At(freq)
	k := vacuum.Wavenumber(freq)
	return complex(2*k*l.Thickness, 0) * cmplx.Sqrt(complex(epsR-1, -sigma*vacuum.Eta0/k))
}

// buriedWaves bounds the waves that Fock's theory lacks: those guided in the layers, and the lateral wave of the
// substrate. Each is no slower than a plane wave in its medium.
func buriedWaves(ground solver.Stack, freq float64) []complex128 {
	const leastGuide = 1 // rad there and back; thinner layers hold only the trapped wave
	k, depth := complex(vacuum.Wavenumber(freq), 0), 0i
	waves := make([]complex128, len(ground.Layers)+1)
	for i, l := range ground.Layers {
		if -imag(depth) < 2*lost {
			waves[i] = k * (index(l.Material, freq) - 1)
		}
		depth += roundTrip(l, freq)
	}
	if real(depth) < leastGuide {
		clear(waves)
	}
	if -imag(depth) < 2*lost {
		waves[len(ground.Layers)] = k * (index(ground.Substrate, freq) - 1)
	}
	return waves
}

// Package maxwell computes the ground wave over a layered sphere from Maxwell's equations, with no small angle,
// no small impedance and no far field. With s the horizontal wavenumber over k, and θ = d/a,
//
//	W = kd·exp(ikd)·√(θ/sin θ) ∫₀^∞ s³ J₀(s·kd) G(s) ds,
//
// where G = 1/(u + iΔ) between antennas on the surface, u is the air's rate of decay with height, and Δ(s) is
// the impedance of the layers, taken as flat. Lengths here are all times k.
//
// J₀ is written as Hankel functions and the path is pushed down into Im s < 0, where it catches on the creeping
// modes beside s = 1, on the poles of waves that the layers trap or guide, and on the substrate's branch point.
// For each octave of distance that leaves one list of waves, made when first needed. The code works in
// e = s − 1, which keeps its digits where the modes crowd.
package maxwell

import (
	"errors"
	"math"
	"math/cmplx"
	"sync"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// Link is what W depends on, but for the distance.
type Link struct {
	Stack      []Layer // top first, ending with the half-space; it is overwritten
	Horizontal bool
	Radius     float64
	Heights    [2]float64
}

// problem is a Link in the form that the computation wants.
type problem struct {
	ground    ground
	ka, nu    float64
	low, high float64 // the antennas
}

func newProblem(l Link) problem {
	return problem{
		ground: newGround(l.Stack, l.Horizontal), ka: l.Radius, nu: math.Cbrt(l.Radius / 2),
		low: min(l.Heights[0], l.Heights[1]), high: max(l.Heights[0], l.Heights[1]),
	}
}

// perT is 2ν²: Fock's t is this times s − 1, and kd is this times his x.
func (p *problem) perT() float64 { return 2 * p.nu * p.nu }

// pattern returns s³/√s, the antennas' patterns and the Hankel function's spreading. On a sphere s² of it is
// n(n + 1)/(ka)², with order n = ka·s − ½.
func (p *problem) pattern(e complex128) complex128 {
	s := 1 + e
	return cx.Sqrt(s) * (s*s - complex(0.25/(p.ka*p.ka), 0))
}

// work is one piece of computation, which gives up rather than run for minutes.
type work struct {
	*problem
	steps int // layers crossed
	err   error
}

const (
	maxSteps = 60_000_000
	maxWaves = 2_000_000
)

var (
	errEffort       = errors.New("the sum for W did not converge: the ground has too many layers, or guides too many waves, for Maxwell's equations; use fewer or thinner layers, or give them their real loss")
	errSteep        = errors.New("the sum for W did not converge: the antennas are too high, or the layers too deep, for so short a distance")
	errIntegral     = errors.New("the sum for W did not converge: the integral of Maxwell's equations met a singular point")
	errCancellation = errors.New("the sum for W did not converge: its terms cancel to below what the arithmetic resolves")
	errAntipode     = errors.New("the distance is more than half way round the earth; Maxwell's equations need the shorter way")
)

func (w *work) fail(err error) {
	if w.err == nil {
		w.err = err
	}
}

// standing returns the ground's wave at s = 1 + e.
func (w *work) standing(e complex128, side bank) standing {
	if w.steps += len(w.ground.layers) + 4; w.steps > maxSteps {
		w.fail(errEffort)
	}
	return w.ground.standing(e*(2+e), w.ground.descent(e, side))
}

// Field is W as a function of distance. It is safe for concurrent use.
type Field struct {
	problem
	shadow  float64  // the kd from which modes alone are summed; an octave starts here
	octaves sync.Map // of *octave, by number
}

// octave holds the waves for kd from shadow·2ⁿ to twice that.
type octave struct {
	once  sync.Once
	waves []wave
	floor float64
	err   error
}

// New returns the link's W.
func New(l Link) *Field {
	f := &Field{problem: newProblem(l)}
	horizon := math.Sqrt(f.low/f.nu) + math.Sqrt(f.high/f.nu)
	f.shadow = f.perT() * max(1.5, horizon)
	return f
}

// At returns W at Fock's numerical distance x.
func (f *Field) At(x float64) (fock.Value, error) {
	kd := x * f.perT()
	if kd >= math.Pi*f.ka {
		return fock.Value{}, errAntipode
	}
	_, n := math.Frexp(kd / f.shadow)
	return f.sum(f.octave(n-1), kd, n > 0)
}

func (f *Field) octave(n int) *octave {
	kept, ok := f.octaves.Load(n)
	if !ok {
		kept, _ = f.octaves.LoadOrStore(n, new(octave))
	}
	o := kept.(*octave)
	o.once.Do(func() { f.fill(o, math.Ldexp(f.shadow, n), n >= 0) })
	return o
}

func (p *problem) fill(o *octave, near float64, shadow bool) {
	b := builder{work: work{problem: p}, near: near}
	switch {
	case shadow:
		b.shadow()
	case p.high-p.low > 4*near:
		b.overhead()
	default:
		b.lit()
	}
	o.waves, o.floor, o.err = b.waves, b.floor, b.err
}

// sum adds up an octave's waves at one distance.
func (p *problem) sum(o *octave, kd float64, shadow bool) (fock.Value, error) {
	if o.err != nil {
		return fock.Value{}, o.err
	}
	strongest := math.Inf(-1)
	for i := range o.waves {
		if size := real(o.waves[i].log) + kd*imag(o.waves[i].e); size > strongest {
			strongest = size
		}
	}
	theta := kd / p.ka
	farSide := shadow && theta > math.Pi/2
	var total complex128
	var count int32
	for i := range o.waves {
		w := &o.waves[i]
		exponent := w.log + cx.Scale(kd, cx.MinusI(w.e)) - complex(strongest, 0)
		if real(exponent) < -fade {
			continue
		}
		if count++; farSide {
			total += cx.Exp(exponent) * p.pastEquator(1+w.e, math.Pi-theta)
		} else {
			total += cx.Exp(exponent) * hankel(cx.Scale(kd, 1+w.e))
		}
	}
	if size := cx.Abs(total); !(size > 1e-8) || o.floor > 0 && size*math.Exp(strongest) < 1e4*o.floor {
		return fock.Value{}, errCancellation
	}
	// The Legendre function of the sphere is √(θ/sin θ)·(J₀ + J₁·(cot θ − 1/θ)/8ka).
	bend := legendreBend(theta)
	if farSide {
		bend = -legendreBend(math.Pi - theta)
	}
	total *= complex(1, bend/(8*p.ka)) * cmplx.Conj(eighthTurn)
	v := fock.Value{Exponent: complex(strongest, 0), Terms: count, Algorithm: fock.ContourIntegral}
	v.Mantissa = cx.Scale(math.Sqrt(kd/(2*math.Pi)*theta/math.Sin(theta)), total)
	if shadow {
		v.Algorithm = fock.ResidueSeries
	}
	return v, nil
}

func legendreBend(theta float64) float64 {
	if theta < 1e-3 {
		return -theta / 3
	}
	return 1/math.Tan(theta) - 1/theta
}

// pastEquator stands for hankel at an angle short of the antipode, where the waves converge again and the one
// that has come the other way round joins in. A wave that hardly fades would circle the earth for ever; it
// is taken the short way only, and so is any that travels inside the ground.
func (p *problem) pastEquator(s complex128, angle float64) complex128 {
	z := cx.Scale(p.ka*angle, s)
	short := cmplx.Conj(hankel(cmplx.Conj(z)))
	if -imag(s)*p.ka < 1 || real(s)+imag(s) > 1.05 {
		return short
	}
	return short + 1i*cx.Exp(cx.MinusI(z+z))*hankel(z)
}

package maxwell

import (
	"math"
	"math/cmplx"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// Gauge estimates how far Fock's W is from Maxwell's, for about the cost of Fock's. It is for distances
// beyond a wavelength and five times the antennas' heights.
//
// It adds to Fock's W what is known of the difference: near the transmitter the whole of it, from a flat
// earth, and farther out that of the trapped wave. The waves inside the ground are only bounded.
type Gauge struct {
	problem
	slope   complex128 // iΔ at grazing incidence
	bend    float64    // |d(iΔ)/ds²| there
	creep   float64    // about how wrong the first creeping mode's fading is, in nepers for a unit of kd
	pole    surfacePole
	trapped bool // either theory has a trapped wave
	buried  []buriedWave
	dead    float64 // the kd beyond which no buried wave matters
}

// creepFading over ν² is the most that the first creeping mode loses, in nepers for a unit of kd.
const creepFading = 1.1

// NewGauge returns the link's gauge.
func NewGauge(l Link) *Gauge {
	g := &Gauge{problem: newProblem(l)}
	var bend complex128
	g.slope, bend = g.ground.slopeAt(0)
	g.bend = cx.Abs(bend)
	// A root moves by δq/(t − q²), which is greatest beside the first double root.
	q := cx.Scale(-g.nu, g.slope)
	gap := max(math.Sqrt(0.5*cx.Abs(q-(1.634-0.572i))+0.01), cx.Norm(q)-4)
	g.creep = (3*g.bend + 1/g.nu) / (g.nu * gap * g.perT())
	g.pole = g.ground.surfacePole(g.slope, bend)
	g.trapped = isBound(-g.slope) || isBound(g.pole.u)
	g.buried = g.ground.buriedWaves()
	for _, w := range g.buried {
		g.dead = max(g.dead, w.reach(g.slope, g.nu))
	}
	return g
}

// isBound reports whether a pole whose wave decays upward at the rate u is part of the field on the surface.
func isBound(u complex128) bool { return real(u)+imag(u) > 0 }

// IsPlain reports whether Fock's theory is surely within 1 dB over a half-space, for vertical polarization
// from kd = near to far. It is the gauge's first test, and needs none of its set-up.
func IsPlain(n2 complex128, nu, h1, h2, near, far float64) bool {
	// The lateral wave must have lost four nepers more than the first creeping mode, and it starts strong if the
	// ground is much like air.
	epsR, loss := real(n2), -imag(n2) // |Im n|² is at least loss²/(4εr + 2·loss)
	fading := 4/near + creepFading/(nu*nu)
	faded := loss*loss > fading*fading*(4*epsR+2*loss) && epsR+loss > 2.5
	return faded && isGentle(1/max(epsR+loss/2, loss), 2*nu*nu*nu, h1, h2, near, far)
}

// isGentle reports whether the terms that Fock drops from the wave in the air are small, and no null between
// the direct and reflected rays magnifies them. impedance is |Δ|².
func isGentle(impedance, ka, h1, h2, near, far float64) bool {
	return (near > 60 || impedance < 0.004*near) && h1+h2 < 0.05*near && h1*h2 < 0.5*near && far < 0.7*ka && ka > 4000
}

// IsClear reports whether Fock's theory is surely within 1 dB from kd = near to far.
func (g *Gauge) IsClear(near, far float64) bool {
	impedance := cx.Norm(g.slope)
	if near < g.dead || !isGentle(impedance, g.ka, g.low, g.high, near, far) || g.drift(near)+g.creep*far > 0.03 {
		return false
	}
	if !g.trapped {
		return true
	}
	// Near the transmitter the trapped wave has not yet parted from the rest, and far out it may have faded.
	fading := min(-imag(g.slope*g.slope)/2, g.pole.fading()) - creepFading/(g.nu*g.nu)
	early, late := impedance*far < 1 && impedance < 0.01, near*fading > 8+1.5*cx.Log(1+impedance*near)
	return (early || late) && g.high*cx.Abs(g.slope) < 0.2 // higher, the height gain has a null
}

// drift returns about how much of W is owed to the change of Δ with the angle.
func (g *Gauge) drift(kd float64) float64 {
	rise := (g.low + g.high) / kd
	angle2 := 3/kd + rise*rise
	return 2 * g.bend * angle2 / (cx.Abs(g.slope) + math.Sqrt(angle2))
}

// Off returns the least and the most that Fock's |W| is from Maxwell's at kd, in nepers, given Fock's.
func (g *Gauge) Off(kd float64, w fock.Value) (least, most float64) {
	x, heights := kd/g.perT(), g.low+g.high
	perW := fock.Scaled{Mantissa: cx.Inv(w.Mantissa), Exponent: -w.Exponent}
	var change complex128 // (Maxwell − Fock)/Fock
	var doubt float64     // what that leaves out, on the same scale
	if x < 0.3 && x*heights < 0.3*g.nu {
		change = perW.By(g.flat(kd) - g.flatFock(kd)).Value()
		drift := g.drift(kd)
		doubt = 0.3*drift*drift + cx.Abs(change)*(x*math.Sqrt(x)+x*heights/g.nu)/2
	} else {
		ours, theirs := g.trappedWaves(kd)
		trapped := theirs.Times(perW).Value()
		change = ours.Times(perW).Value() - trapped
		doubt = cx.Abs(1-trapped)*(g.drift(kd)+1.5/(g.nu*g.nu)+1/kd) + 0.05*cx.Abs(change) + g.creep*kd + g.rayDoubt(kd, perW.Abs())
	}
	if kd < g.dead {
		for _, b := range g.buried {
			doubt += perW.Times(b.at(kd, heights)).Abs()
		}
	}
	theta := kd / g.ka
	focusing, size := math.Sqrt(theta/math.Sin(theta)), cmplx.Abs(1+change)
	if !(doubt < size) {
		return 0, math.Inf(1)
	}
	low, high := math.Log(focusing*(size-doubt)), math.Log(focusing*(size+doubt))
	return max(low, -high, 0), max(high, -low)
}

// trappedWaves returns the trapped wave on the sphere, by Maxwell and by Fock. Curvature shifts and drains
// both alike (Eq. B6).
func (g *Gauge) trappedWaves(kd float64) (ours, theirs fock.Scaled) {
	q, heights := cx.Scale(-g.nu, g.slope), g.low+g.high
	if !g.trapped || cx.Norm(q) < 1.3*1.3 {
		return ours, theirs
	}
	wave := func(u, e, residue complex128) fock.Scaled {
		q := cx.Scale(g.nu, u)
		perQ := cx.Inv(q)
		cube, perCube := q*q*q, perQ*perQ*perQ
		if real(q) <= 0 || real(cube) <= 0 || g.high > g.nu*real(q*q) {
			return fock.Scaled{Exponent: -1e300}
		}
		shift := perQ*(0.5+perCube/8) - 2i*q*q*cx.Exp(-4./3*cube-1-7./12*perCube)
		lift := cx.Scale((g.low*g.low+g.high*g.high)/(4*g.nu*g.nu), perQ)
		return fock.Scaled{Mantissa: cx.Scale(math.Sqrt(2*math.Pi*kd), residue*eighthTurn), Exponent: cx.MinusI(cx.Scale(kd, e)+cx.Scale(kd/g.perT(), shift)) - cx.Scale(heights, u) + lift}

	}
	return wave(g.pole.u, g.pole.e, g.pole.residue), wave(-g.slope, g.slope*g.slope/2, -g.slope)
}

// rayDoubt bounds the error of the direct and reflected rays between raised antennas, over |W|: in their
// strength, and in their difference of phase, which matters where they cancel.
func (g *Gauge) rayDoubt(kd, perW float64) float64 {
	rise, climb := (g.low+g.high)/kd, (g.low+g.high)/g.ka
	doubt := 1.5*rise*rise + 2*climb
	horizon := g.perT() * (math.Sqrt(g.low/g.nu) + math.Sqrt(g.high/g.nu))
	if lit := 1 - kd*kd/(horizon*horizon); lit > 0 {
		phase := 2 * g.low * g.high / kd * lit
		doubt += perW / 2 * min(2, phase*((g.low*g.low+g.high*g.high)/(2*kd*kd)+climb))
	}
	return doubt
}

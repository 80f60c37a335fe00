package maxwell

import (
	"math"
	"math/cmplx"
	"sync"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// fade is how many nepers a wave must have lost, at the near end of an octave, to be left out.
const fade = 32

// wave is one term of W: a pole, or a node of an integral. Its share of ∫G ds is exp(log).
type wave struct{ e, log complex128 }

// builder gathers the waves of the octave of kd from near to twice that.
type builder struct {
	work
	near  float64
	waves []wave
	// strongest is ln of the largest panel of the present integral, at kd = near.
	strongest float64
	// rounding is the error that a constant taken from the integrand leaves in it.
	rounding float64
	// floor is the error that this leaves in the integral.
	floor float64
}

// add appends the wave at s = 1 + e, with the factor s³/√s of the integrand and its Hankel function.
func (b *builder) add(e complex128, share fock.Scaled) {
	if share.Mantissa != 0 {
		b.waves = append(b.waves, wave{e, logOf(share.By(b.pattern(e)))})
	}
}

// green returns G: the lower antenna's wave meets the ground's, and the upper antenna's leaves.
func (b *builder) green(e complex128) fock.Scaled {
	a, g := b.airWave(e), b.standing(e, b.ground.bankOf(e))
	slope := g.slope * cx.Inv(g.field)
	return b.meeting(&a, slope, b.low).Times(b.upward(&a, b.high)).By(cx.Inv(a.u() + slope))
}

// gains returns both antennas' gains for a wave that leaves the surface. The part of G that depends on the
// ground is this over u + iΔ.
func (b *builder) gains(a *airWave) fock.Scaled { return b.upward(a, b.low).Times(b.upward(a, b.high)) }

// shadow gathers every mode that has not faded.
func (b *builder) shadow() {
	// The creeping mode at |t| = α has faded by at least 0.866(xα − (y₁ + y₂)√α), and the first has α below 4.
	x, heights := b.near/b.perT(), (b.low+b.high)/b.nu
	root := (heights + math.Sqrt(heights*heights+4*x*(fade/1.2+4*x))) / (2 * x)
	depth := 0.866 * root * root / b.perT()
	b.addPoles(b.allPoles(depth))
	b.lateral(depth)
	b.addPoles(b.backwardPoles(fade / b.near))
}

// overhead is for one antenna far above the other. The Hankel functions' legs would then cancel, as the cube
// of height over distance. But G soon fades beyond s = 1, so the path stays just above the real axis, where it
// meets no pole. Each node's twin at −s makes up the other half of J₀.
func (b *builder) overhead() {
	end := (1 + b.high/b.ka) * math.Hypot(1, 1.5*fade/(b.high-b.low))
	lift := min(1.5/b.near, end/2)
	corner := complex(lift-1, lift)
	b.strongest = math.Inf(-1)
	b.along(b.green, -1, corner, 1)
	b.along(b.green, corner, complex(math.Hypot(end, lift)-1, lift), 1)
	for _, w := range b.waves {
		b.waves = append(b.waves, wave{-2 - w.e, w.log - complex(0, math.Pi/2)}) // √(−s) is −i√s
	}
}

// lit gathers an arch over s = 1, which spans the direct and reflected rays and the creeping modes, and then
// whatever lies outside its two legs.
func (b *builder) lit() {
	depth, margin := fade/b.near, 3/b.near
	lift := margin / 2
	right := b.high/b.ka + stringSlope*depth + margin // past the zeros of w at the upper antenna, too

	// Left of the steepest ray, the wave along the ground fades downward faster than the height gains grow.
	heights := b.low + b.high
	for _, l := range b.ground.layers {
		if cx.Norm(l.N2-1) < 1e-6 { // as good as air
			heights += 2 * l.Thickness
		}
	}
	steep := 1.25 * heights / b.near
	secant := math.Hypot(1, steep)
	left := -steep*steep/(secant*(secant+1)) - margin
	leftDepth := depth
	corner := complex(left, lift)
	if left < 4*margin-1 { // start from the imaginary axis, where the Hankel function has its logarithm
		left, corner = -1, complex(lift-1, lift)
	}
	for {
		e := complex(left, -leftDepth)
		if leftDepth*b.near-heights*imag(cx.Sqrt(-e*(2+e))) >= fade {
			break
		}
		leftDepth *= 1.1
	}

	// A constant integrates to nothing, and over horizontal polarization's great admittance G is little else.
	f := b.green
	if g := &b.ground; g.horizontal && b.high == 0 && len(g.layers) == 0 && real(g.branch) > 2*right {
		f = func(e complex128) fock.Scaled { // so does 1/iΔ of a half-space, which comes off with no rounding
			a, slope := b.airWave(e), g.descent(e, leftBank)
			return fock.Scaled{Mantissa: -a.u() * cx.Inv(slope*(a.u()+slope))}
		}
	} else if b.high*b.high*lift < 1 {
		level := b.green(complex(0, lift)).By(-1)
		b.rounding = 1e-15 * cx.Abs(level.Mantissa) * math.Exp(real(level.Exponent))
		f = func(e complex128) fock.Scaled { return b.green(e).Plus(level) }
	}
	b.strongest = math.Inf(-1)
	end, foot := complex(right, lift), corner
	// Go from the middle outward, so that the faint ends are judged against the strong part.
	middle := complex(max(0, real(corner)), lift)
	b.along(f, middle, end, 1)
	b.along(f, middle, corner, -1)
	if left == -1 {
		foot = -1
		b.along(f, corner, foot, -1)
	}
	b.down(f, foot, leftDepth, -1)
	b.down(f, end, depth, 1)
	b.rounding, b.floor = 0, b.rounding*margin

	if left > -1 {
		b.addPoles(b.poles(nil, -1, left, leftDepth, false))
	}
	b.addPoles(b.poles(nil, right, right+b.slowest(depth), depth, false))
	if real(b.ground.branch) > right {
		b.lateral(depth)
	}
	b.addPoles(b.backwardPoles(depth))
}

// panelTurn is how many radians, or nepers, of the wave along the ground one panel takes at the octave's far end.
const panelTurn = 15

// along integrates f, times sign, on a straight line.
func (b *builder) along(f func(complex128) fock.Scaled, from, to complex128, sign float64) {
	panels := math.Ceil(cx.Abs(to-from) * 2 * b.near / panelTurn)
	if panels > maxWaves/16 {
		b.fail(errSteep)
	}
	at := func(v float64) (e, slope complex128) { return from + cx.Scale(v, to-from), cx.Scale(sign, to-from) }
	for i := 0.; i < panels && b.err == nil; i++ {
		b.panel(f, at, i/panels, (i+1)/panels, 0)
	}
}

// down integrates f, times sign, straight down to a depth, in panels that lengthen as the wave fades.
func (b *builder) down(f func(complex128) fock.Scaled, from complex128, depth, sign float64) {
	at := func(v float64) (e, slope complex128) { return from - complex(0, v), complex(0, -sign) }
	end := depth + imag(from)
	for v, step := 0., panelTurn/(2*b.near); v < end; v, step = v+step, min(1.7*step, 2*panelTurn/b.near) {
		b.panel(f, at, v, min(v+step, end), 0)
	}
}

// lateral adds the wave that travels in the substrate: the integral round its branch cut, down to a depth.
func (b *builder) lateral(depth float64) {
	g := &b.ground
	length := depth + imag(g.branch)
	if length <= 0 {
		return
	}
	// The layers' matrix has determinant 1, so the jump across the cut needs no subtraction.
	jump := func(e complex128) fock.Scaled {
		a, right, left := b.airWave(e), b.standing(e, rightBank), b.standing(e, leftBank)
		u := a.u()
		across := -2 * g.descent(e, rightBank) * cx.Inv(g.weight(g.substrate))
		across *= cx.Inv(u*right.field+right.slope) * cx.Inv(u*left.field+left.slope)
		return b.gains(&a).Times(fock.Scaled{Mantissa: across, Exponent: -right.exponent - left.exponent})
	}
	at := func(v float64) (e, slope complex128) { return g.branch - complex(0, v*v), complex(0, -2*v) }
	b.strongest = math.Inf(-1)
	for v, end, step := 0., math.Sqrt(length), math.Sqrt(3/b.near); v < end && b.err == nil; v += step {
		b.panel(jump, at, v, min(v+step, end), 0)
	}
}

// spectra turn values at the Gauss nodes into coefficients of their Legendre series: two from the middle, and
// the last two.
var spectra = sync.OnceValue(func() (rows [4][16]float64) {
	nodes, weights := fock.Gauss()
	for i, node := range nodes {
		x := 2*node - 1
		p := [16]float64{1, x}
		for n := 2; n < len(p); n++ {
			p[n] = (float64(2*n-1)*x*p[n-1] - float64(n-1)*p[n-2]) / float64(n)
		}
		for row, n := range [...]int{8, 9, 14, 15} {
			rows[row][i] = float64(2*n+1) * weights[i] * p[n]
		}
	}
	return rows
})

// panel adds Gauss's rule for f along the path `at`, from one value of its parameter to another. It halves
// the panel until a polynomial fits the integrand to 1e-6, whereupon the rule is good to about the square. That
// needs a series that is falling: the ripple of a deep layer's echo must be resolved, or be below 1e-9.
func (b *builder) panel(f func(complex128) fock.Scaled, at func(v float64) (e, slope complex128), from, to float64, level int) {
	nodes, weights := fock.Gauss()
	var places [16]complex128
	var values [16]fock.Scaled
	top, shallowest, reach := math.Inf(-1), math.Inf(-1), 0.0
	for i, node := range nodes {
		e, slope := at(from + node*(to-from))
		slope = cx.Scale(to-from, slope)
		places[i], values[i] = e, f(e).By(slope)
		top, shallowest, reach = max(top, real(values[i].Exponent)), max(shallowest, imag(e)), max(reach, cx.Abs(slope))
	}
	var series [4]complex128
	size, rows := 0.0, spectra()
	for i, v := range values {
		value := v.Mantissa * cx.Exp(v.Exponent-complex(top, 0))
		for row := range series {
			series[row] += cx.Scale(rows[row][i], value)
		}
		size += weights[i] * cx.Abs(value) * math.Exp((imag(places[i])-shallowest)*b.near)
	}
	scale := top + shallowest*b.near + 2.5*math.Log(cx.Abs(1+places[8]))
	misfit, allowed := cx.Abs(series[2])+cx.Abs(series[3]), 1e-6
	if level < 12 && misfit > 0.05*(cx.Abs(series[0])+cx.Abs(series[1])) {
		allowed = 1e-9
	}
	strongest := max(b.strongest, scale+math.Log(size))
	rough := scale+math.Log(misfit/allowed) > strongest && (b.rounding == 0 || misfit*math.Exp(top) > 100*b.rounding*reach)
	switch {
	case misfit != misfit || rough && level > 44:
		b.fail(errIntegral)
	case len(b.waves) > maxWaves:
		b.fail(errSteep)
	case b.err != nil:
	case rough:
		b.panel(f, at, from, (from+to)/2, level+1)
		b.panel(f, at, (from+to)/2, to, level+1)
	default:
		b.strongest = strongest
		for i, v := range values {
			b.add(places[i], v.By(complex(weights[i], 0)))
		}
	}
}

// addPoles adds each pole's residue. The path passes above them, and so clockwise round them. G is even in s,
// and of a backward pole it is the twin at −s that the path meets.
func (b *builder) addPoles(poles []pole) {
	for _, p := range poles {
		add := b.add
		if p.isBackward() {
			add = func(e complex128, share fock.Scaled) { b.add(-2-e, share.By(-1)) }
		}
		if p.radius == 0 {
			residue, a, _ := b.residue(p)
			add(p.e, b.gains(&a).By(-2i*math.Pi*residue))
			continue
		}
		// The residues of poles that nearly meet are huge and opposite. An integral round them is not.
		const nodes = 32
		for k := range nodes {
			offset := cmplx.Rect(p.radius, 2*math.Pi*float64(k)/nodes)
			a, g := b.airWave(p.e+offset), b.standing(p.e+offset, p.side)
			add(a.e, b.gains(&a).By(-2i*math.Pi/nodes*offset*g.field*cx.Inv(a.u()*g.field+g.slope)))
		}
	}
}

package stdlib

import (
	"math/cmplx"

	"groundwave/solver"
)

// Link is a transmitter, a receiver and the ground between them. Only Freq and Ground must be set.
// It is a plain value: copy it, change a field and use it. Its methods take distances in metres,
// from 1 m to 20,000 km, and warn where an assumption of the theory fails.
//
// Example:
//
//	link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	raised := link
//	raised.RxHeight = 100 * Meter
//	fmt.Printf("%.2f dB, %.2f dB\n", link.PathLoss(1000*Km), raised.PathLoss(1000*Km))
type Link struct {
	Freq         float64      // Hz, from 1 kHz to 100 MHz
	Ground       Ground       // a medium, a Stack, a Path or a Terrain
	TxHeight     float64      // m above the surface
	RxHeight     float64      // m above the surface
	Polarization Polarization // Vertical unless set
	EarthRadius  float64      // m; 4/3 × 6378 km unless set, or with an Atmosphere the true radius, 6371 km
	Power        float64      // radiated power in W; 1 kW unless set
	Iterate      bool         // give each mode the impedance at its own angle, not the grazing one
	Method       Method       // Exact unless set
	Roots        int          // roots in the report's residue series, beside a trapped one; 50 unless set
	Atmosphere   Atmosphere   // air that thins with height, in place of an effective radius; none unless set
}

// Polarization is the direction of the electric field.
//
// Example:
//
//	for _, p := range []Polarization{Vertical, Horizontal} {
//		fmt.Printf("%v: %.1f dB\n", p, Link{Freq: 10 * MHz, Ground: Land, Polarization: p}.PathLoss(10*Km))
//	}
type Polarization int

// The polarizations of a [Link].
//
// Example:
//
//	Link{Freq: 30 * MHz, Ground: Land, TxHeight: 20, RxHeight: 20, Polarization: Horizontal}
const (
	Vertical   = Polarization(solver.Vertical)
	Horizontal = Polarization(solver.Horizontal)
)

// String gives "vertical" or "horizontal".
func (p Polarization) String() string { return solver.Polarization(p).String() }

// Method is a way to compute the ground wave.
//
// Example:
//
//	for _, m := range []Method{Exact, SmallCurvature, FlatEarth} {
//		fmt.Printf("%v: %.3f dB\n", m, Link{Freq: 1 * MHz, Ground: Land, Method: m}.PathLoss(30*Km))
//	}
type Method int

// The methods of a [Link]. Exact, the default, solves Fock's theory, which assumes small angles, a
// small surface impedance and the far field. Maxwell assumes none of them; it is slower, and takes
// uniform ground only. The rest are for teaching and comparison; those from ResidueSeries to
// ReportChoice are the ones in Appendix B of NRL Report 9041.
//
// Example:
//
//	link := Link{Freq: 1 * MHz, Ground: Seawater, Method: ResidueSeries, Roots: 3}
//	fmt.Printf("%.3f dB\n", link.PathLoss(500*Km))
//	ice := Link{Freq: 7 * MHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater), Method: Maxwell}
//	fmt.Printf("%.1f dB\n", ice.PathLoss(850*Meter))
const (
	Exact          = Method(solver.Exact)          // Fock's theory, converged; it warns where that is over 1 dB from Maxwell
	ResidueSeries  = Method(solver.ResidueSeries)  // Link.Roots modes, with roots found as in the report
	PowerSeries    = Method(solver.PowerSeries)    // 11 terms, for short distances and small |q|
	SmallCurvature = Method(solver.SmallCurvature) // for short distances and large |q|
	FlatEarth      = Method(solver.FlatEarth)      // no curvature at all
	ReportChoice   = Method(solver.ReportChoice)   // the report's own choice among its three methods
	Millington     = Method(solver.Millington)     // Millington's rule for a Path, as in ITU-R P.368
	Maxwell        = Method(solver.Maxwell)        // Maxwell's equations: no small angle, small impedance or far field
)

// String gives the method's name in words.
func (m Method) String() string { return solver.Method(m).String() }

// PathLoss returns the loss of NRL Report 9041 at distance d, 20 log10(kd/|W|), in dB.
// Calling it in a loop is cheap: the work that does not depend on d is kept.
//
// Example:
//
//	link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}
//	fmt.Printf("%.2f dB\n", link.PathLoss(1000*Km))
func (l Link) PathLoss(d float64) float64 {
	l.Ground.questionEnd(d)
	if l.isPassing() {
		return heeded(l.forSolver().PathLoss(d))
	}
	p := l.preparedFor(d)
	loss := must(p.PathLoss(d))
	warn(p.Warnings(d, d))
	return loss
}

// BasicLoss returns the basic transmission loss of ITU-R P.368 at distance d, 20 log10(2kd/|W|),
// in dB. It is 6.02 dB more than [Link.PathLoss].
//
// Example:
//
//	fmt.Printf("%.2f dB\n", Link{Freq: 1 * MHz, Ground: Land}.BasicLoss(100*Km))
func (l Link) BasicLoss(d float64) float64 { return l.at(d).BasicLoss }

// Field returns the field strength at distance d, in dB(µV/m), from a short monopole that radiates
// the link's Power. Over perfect ground 1 kW gives 300 mV/m at 1 km.
//
// Example:
//
//	fmt.Printf("%.1f dB(µV/m)\n", Link{Freq: 1 * MHz, Ground: Land, Power: 50e3}.Field(100*Km))
func (l Link) Field(d float64) float64 { return l.at(d).Field }

// W returns the attenuation function at distance d: the field over that on flat, perfectly
// conducting ground. The time factor is exp(+iωt), so a lag is a negative phase.
//
// Example:
//
//	w := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.W(200 * Km)
//	fmt.Printf("|W| = %.3f, phase %.3f rad\n", cmplx.Abs(w), cmplx.Phase(w))
func (l Link) W(d float64) complex128 {
	w := l.at(d).W
	if l.Method == Millington { // the rule's mean of two phases needs them unwrapped
		return cmplx.Rect(cmplx.Abs(w), l.Phase(d))
	}
	return w
}

// MethodAt names the algorithm that answers at distance d.
//
// Example:
//
//	link := Link{Freq: 1 * MHz, Ground: Seawater, Method: ReportChoice}
//	fmt.Println(link.MethodAt(10*Km), "/", link.MethodAt(500*Km))
func (l Link) MethodAt(d float64) string { return l.at(d).Method }

// Delta returns the surface impedance Δ at grazing incidence, over that of free space; for
// horizontal polarization, the admittance. On a path it is that of the first section.
//
// Example:
//
//	fmt.Printf("%.4f\n", Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.Delta())
func (l Link) Delta() complex128 { return l.atTransmitter().preparedAnywhere().Delta() }

// Q returns the impedance parameter q = −iνΔ, with ν = (ka/2)^⅓. A wave is trapped where the phase
// of q is above −30°. On a path it is that of the first section.
//
// Example:
//
//	fmt.Printf("%.3f\n", Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}.Q())
func (l Link) Q() complex128 { return l.atTransmitter().preparedAnywhere().Q() }

// X returns the numerical distance x = νd/a of d metres, as [Attenuation] takes it.
//
// Example:
//
//	link := Link{Freq: 1 * MHz, Ground: Land}
//	fmt.Printf("%.4f = %.4f\n", Attenuation(link.X(100*Km), link.Q()), link.W(100*Km))
func (l Link) X(d float64) float64 {
	if !finite(d) || d < 0 {
		refuse("distance is %g m; it must be finite and not negative", d)
	}
	return l.atTransmitter().prepared().X(d)
}

// atTransmitter is the link over the first section alone, which is far quicker to prepare.
func (l Link) atTransmitter() Link {
	l.Ground = l.Ground.level().firstSection()
	return l
}

func (l Link) at(d float64) solver.Point {
	p := l.preparedFor(d)
	point := must(p.At(d))
	warn(p.Warnings(d, d))
	l.Ground.questionEnd(d)
	return point
}

// preparedFor is prepared, after any long march to distance d, which can be interrupted.
func (l Link) preparedFor(d float64) *solver.Propagation {
	p := l.prepared()
	if l.Ground.kind() == terrainKind {
		check(p.Reach(cellContext(), d))
	}
	return p
}

// preparedAnywhere is prepared, with the warnings that hold at every distance.
func (l Link) preparedAnywhere() *solver.Propagation {
	p := l.prepared()
	warn(p.Warnings(solver.MaxDistance, solver.MinDistance))
	return p
}

// forSolver returns the link in the solver's terms, unchecked.
func (l Link) forSolver() solver.Link {
	return solver.Link{
		Freq: l.Freq, Ground: l.Ground.forSolver(), TxHeight: l.TxHeight, RxHeight: l.RxHeight,
		Polarization: solver.Polarization(l.Polarization), EarthRadius: l.EarthRadius, Power: l.Power,
		Iterate: l.Iterate, Method: solver.Method(l.Method), Roots: l.Roots, Atmosphere: solver.Atmosphere(l.Atmosphere),
	}
}

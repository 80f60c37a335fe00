package solver

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/limit"
	"groundwave/solver/internal/vacuum"
	"groundwave/solver/quantity"
)

// decibels is 20 log10(e): it turns nepers into dB.
const decibels = 20 / math.Ln10

// Propagation is a link made ready for many distances. It keeps what it learns, and its answers do not
// depend on the order of the questions. The link's ground must not be changed while it is in use.
type Propagation struct {
	link         Link
	surface      surface
	air          air
	k            float64 // wavenumber, rad/m
	nu           float64 // (ka/2)^⅓
	xPerM        float64 // numerical distance per metre, ν/a
	delta        complex128
	largestDelta float64                 // the greatest |Δ| along the path
	seas         map[roughSea]complex128 // Δ of each rough sea met while preparing
	w            attenuator
	// doubt, if set, says why the method is not to be trusted somewhere between two distances, and how far off it is.
	doubt    func(nearest, farthest float64) (message string, severity float64)
	archie   archieBand
	standIns *standIns // nil if they are not kept
	warnings []Warning // those that hold at every distance
}

// Point is the ground wave at one distance.
type Point struct {
	W         complex128 // attenuation function; underflows to 0 past about 6,400 dB
	LogW      complex128 // ln W, which does not underflow; its imaginary part is the phase, in [−π, π]
	PathLoss  float64    // the report's loss, 20 log10(kd/|W|), dB
	BasicLoss float64    // ITU-R P.368's basic transmission loss, 20 log10(2kd/|W|), dB
	Field     float64    // from a short monopole, √(3η0P/4π)|W|/d, dB(µV/m)
	Method    string     // the algorithm that answered
	Terms     int        // how many terms or modes it summed
}

// Prepare checks the link and does the work that does not depend on distance.
func (l Link) Prepare() (*Propagation, error) {
	return l.PrepareContext(context.Background())
}

// PrepareContext is Prepare for a Path of many sections: it can be cancelled, and reports progress.
func (l Link) PrepareContext(ctx context.Context) (*Propagation, error) {
	p := new(Propagation)
	if err := p.setUp(&l); err != nil {
		return nil, err
	}
	return p.finish(ctx)
}

// finish has the link's method solve it.
func (p *Propagation) finish(ctx context.Context) (*Propagation, error) {
	if err := p.link.Method.solve(ctx, p); err != nil {
		return nil, err
	}
	p.warnings, p.archie = p.groundWarnings(), newArchieBand(p)
	p.standIns = new(standIns)
	return p, nil
}

// setUp checks the link and works out its scales and its impedance.
func (p *Propagation) setUp(l *Link) (err error) {
	l.fillDefaults()
	if p.surface, err = l.checkedSurface(); err != nil {
		return err
	}
	p.link, p.k = *l, vacuum.Wavenumber(l.Freq)
	p.nu = math.Cbrt(p.k * l.EarthRadius / 2)
	p.xPerM = p.nu / l.EarthRadius
	p.air = l.Atmosphere.numerical(p.k, p.nu)
	p.delta = p.grazingImpedance(&p.surface.first)
	p.largestDelta = cx.Abs(p.delta)
	return nil
}

// PathLoss returns the path loss in dB at one distance, and the warnings that apply there. The number is
// exactly a [Propagation]'s, and comes sooner if the link is used only once.
func (l Link) PathLoss(d float64) (float64, []Warning, error) {
	var p Propagation
	if err := cmp.Or(p.setUp(&l), limit.Distances(d)); err != nil {
		return 0, nil, err
	}
	if l.Method != Exact || l.parts(p.surface.parts) != 0 || p.surface.hasBrine() {
		kept := p // only this copy goes on the heap
		return kept.finishAt(d)
	}
	y1, y2 := p.heights()
	v, err := fock.Once(p.X(d), p.Q(), y1, y2)
	if err != nil {
		return 0, nil, p.failure(d, err)
	}
	p.warnings = p.groundWarnings()
	if len(p.surface.first.Layers) > 0 {
		p.w = onePoint(v) // for the warnings to look at
	}
	return p.loss(d, v), p.Warnings(d, d), nil
}

func (p *Propagation) finishAt(d float64) (float64, []Warning, error) {
	if _, err := p.finish(context.Background()); err != nil {
		return 0, nil, err
	}
	loss, err := p.PathLoss(d)
	if err != nil {
		return 0, nil, err
	}
	return loss, p.Warnings(d, d), nil
}

// Link returns the link that was prepared, with its defaults filled in.
func (p *Propagation) Link() Link { return p.link }

// Delta returns the normalised surface impedance Δ at grazing incidence; for horizontal polarization,
// the admittance. On a Path it is the first section's.
func (p *Propagation) Delta() complex128 { return p.delta }

// Q returns q = −iνΔ. On a Path it is the first section's.
func (p *Propagation) Q() complex128 { return p.q(p.delta) }

// Nu returns ν = (ka/2)^⅓.
func (p *Propagation) Nu() float64 { return p.nu }

// X returns the numerical distance x = νd/a of d metres.
func (p *Propagation) X(d float64) float64 { return p.xPerM * d }

func (p *Propagation) q(delta complex128) complex128 {
	return complex(p.nu*imag(delta), -p.nu*real(delta))
}

// heights returns the antennas' numerical heights, y = kh/ν.
func (p *Propagation) heights() (y1, y2 float64) {
	perMetre := p.k / p.nu
	return perMetre * p.link.TxHeight, perMetre * p.link.RxHeight
}

// At returns the ground wave d metres from the transmitter.
func (p *Propagation) At(d float64) (Point, error) {
	v, err := p.value(d)
	if err != nil {
		return Point{}, err
	}
	v.Exponent -= complex(0, p.k*p.link.Atmosphere.index()*d) // W is against a vacuum, and the surface air is slower
	w := v.W()
	loss := p.loss(d, v)
	return Point{
		W:         w,
		LogW:      v.Log(),
		PathLoss:  loss,
		BasicLoss: loss + decibels*math.Ln2,
		Field:     p.fieldAtNoLoss() - loss,
		Method:    v.Algorithm.String(),
		Terms:     int(v.Terms),
	}, nil
}

// fieldAtNoLoss returns the field in dB(µV/m) at a path loss of 0 dB.
func (p *Propagation) fieldAtNoLoss() float64 {
	return decibels * math.Log(math.Sqrt(3*vacuum.Eta0/(4*math.Pi))*math.Sqrt(p.link.Power)*p.k*1e6)
}

// PathLoss returns At(d).PathLoss, and is quicker.
func (p *Propagation) PathLoss(d float64) (float64, error) {
	v, err := p.value(d)
	if err != nil {
		return 0, err
	}
	return p.loss(d, v), nil
}

func (p *Propagation) value(d float64) (fock.Value, error) {
	if !(d >= MinDistance && d <= MaxDistance) {
		return fock.Value{}, limit.Distances(d)
	}
	v, err := p.w.At(p.xPerM * d)
	if err != nil {
		return v, p.failure(d, err)
	}
	return v, nil
}

func (p *Propagation) failure(d float64, err error) error {
	return fmt.Errorf("at %s and %s: %w", quantity.Hertz(p.link.Freq), quantity.Metres(d), err)
}

func (p *Propagation) loss(d float64, v fock.Value) float64 {
	return -decibels * v.LogAbsOver(p.k*d)
}

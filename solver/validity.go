package solver

import (
	"math"
	"sync"

	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
	"groundwave/solver/internal/maxwell"
	"groundwave/solver/quantity"
)

const (
	// fockTolerance is the most, in nepers, that the gauge may give in silence: 1 dB, less its own error.
	fockTolerance = 0.9 / decibels
	// gaugeStep is the ratio of one distance that is gauged to the last.
	gaugeStep = 1.25
	// focusingAngle is the d/a at which √(θ/sin θ) is 1 dB.
	focusingAngle = 1.14
)

// standIn is smooth, uniform ground under even air, where Fock's theory can be gauged against Maxwell's
// equations. It stands for the link from start to end, with its own transmitter at the start.
type standIn struct {
	gauge      *maxwell.Gauge
	w          attenuator
	start, end float64
	traps      bool // it is a path's run of sections that trap a wave, whose error is carried on past the end
}

// standIns are made when a warning first needs them.
type standIns struct {
	once sync.Once
	list []standIn
}

// onePoint is W at the only distance that will be asked for.
type onePoint fock.Value

func (v onePoint) At(float64) (fock.Value, error) { return fock.Value(v), nil }

// verdict is how far Fock's theory is from Maxwell's equations at a distance, in nepers.
type verdict struct{ d, least, most float64 }

func (v verdict) severity() float64 { return v.least + min(v.most, 1)/10 }

// warnOfFock adds a warning if Fock's theory may be more than 1 dB from Maxwell's equations. It leaves
// alone the distances and grounds at which one of the theory's assumptions has its own warning.
func (p *Propagation) warnOfFock(list []Warning, s *stretch) []Warning {
	l := &p.link
	first := max(2*math.Pi/p.k, (l.TxHeight+l.RxHeight)/steepSlope)
	nearest, farthest := max(s.nearest, first), min(s.farthest, math.Pi*l.EarthRadius)
	if nearest > farthest || p.hasLargeImpedance() || p.isPlain(nearest, farthest) {
		return list
	}
	var worst verdict
	if theta := farthest / l.EarthRadius; (p.surface.sections != nil || l.Atmosphere.isSet()) && theta > focusingAngle {
		off := math.Log(theta/math.Sin(theta)) / 2
		worst = verdict{farthest, off, off}
	}
	for _, in := range p.keptStandIns() {
		p.gauge(&in, &worst, stretch{max(nearest, in.start+first), min(farthest, in.end), s.distances, s.losses})
		if in.traps && farthest > in.end && in.end > in.start+first && worst.most == 0 {
			p.gauge(&in, &worst, stretch{nearest: in.end, farthest: in.end})
			worst.d = farthest
		}
	}
	if worst.most == 0 {
		return list
	}
	how := "may be more than 1 dB"
	switch least, most := decibels*worst.least, decibels*worst.most; {
	case least < 1 || !p.suitsMaxwell():
	case most < 1.25*least:
		how = "is about " + quantity.Number((least+most)/2, 2) + " dB"
	default:
		how = "is more than " + quantity.Number(math.Floor(least), -1) + " dB"
	}
	return append(list, Warning{"Fock's theory", "at " + quantity.Hertz(l.Freq) + " and " + quantity.Metres(worst.d) +
		" Fock's theory " + how + " from Maxwell's equations" + p.remedy(), worst.severity()})
}

// suitsMaxwell reports whether Method: Maxwell takes the link's surface and air.
func (p *Propagation) suitsMaxwell() bool {
	return p.link.parts(p.surface.parts)&^(iteratePart|rootsPart) == 0
}

// remedy ends a warning that Maxwell's equations would answer.
func (p *Propagation) remedy() string {
	if !p.suitsMaxwell() {
		return "; Method: Maxwell shows the error, over uniform ground and with no Atmosphere"
	}
	return "; use Method: Maxwell"
}

// isPlain reports whether the link is of the usual kind that needs no gauge between two distances.
func (p *Propagation) isPlain(nearest, farthest float64) bool {
	l, ground := &p.link, &p.surface.first
	return l.Polarization == Vertical && len(ground.Layers) == 0 && p.surface.sections == nil &&
		maxwell.IsPlain(p.permittivity(&ground.Substrate), p.nu, p.k*l.TxHeight, p.k*l.RxHeight, p.k*nearest, p.k*farthest)
}

// gauge makes worst the worst verdict on a stretch, of those beyond the tolerance.
func (p *Propagation) gauge(in *standIn, worst *verdict, s stretch) {
	kd := func(d float64) float64 { return p.k * (d - in.start) }
	look := func(d float64) {
		if in.gauge.IsClear(kd(d), kd(d)) {
			return
		}
		if w, err := in.w.At(p.X(d - in.start)); err == nil {
			v := verdict{d: d}
			if v.least, v.most = in.gauge.Off(kd(d), w); v.most > fockTolerance && v.severity() > worst.severity() {
				*worst = v
			}
		}
	}
	if s.nearest >= s.farthest {
		if s.nearest == s.farthest {
			look(s.nearest)
		}
		return
	}
	end := s.nearest // from here on all is clear
	for end < s.farthest && !in.gauge.IsClear(kd(end), kd(s.farthest)) {
		if s.distances == nil {
			look(end)
		}
		end = in.start + (end-in.start)*gaugeStep
	}
	if end >= s.farthest {
		end = s.farthest
		if s.distances == nil {
			look(end)
		}
	}
	// Of a curve's points take the nulls, the farthest, and one in each step.
	last := 0.0
	for i, d := range s.distances {
		if d > end || d < s.nearest {
			continue
		}
		isNull := i > 0 && i+1 < len(s.losses) && s.losses[i] > s.losses[i-1] && s.losses[i] >= s.losses[i+1]
		if run := d - in.start; isNull || d == s.farthest || run > last*gaugeStep || run*gaugeStep < last {
			last = run
			look(d)
		}
	}
}

func (p *Propagation) keptStandIns() []standIn {
	kept := p.standIns
	if kept == nil {
		return p.newStandIns()
	}
	kept.once.Do(func() { kept.list = p.newStandIns() })
	return kept.list
}

// newStandIns returns the link's own ground if it is uniform. For a path it returns the first section, and
// the strongest run of sections that trap a wave.
func (p *Propagation) newStandIns() []standIn {
	path := p.surface.sections
	if path == nil {
		return []standIn{p.standIn(&p.surface.first, 0, math.Inf(1))}
	}
	length := func(i int) float64 {
		if i == len(path)-1 {
			return math.Inf(1)
		}
		return path[i].Length
	}
	type run struct {
		ground           *Stack
		size, start, end float64
	}
	var present, strongest run
	end := 0.0
	for i := 0; i < len(path) && end < MaxDistance; i++ {
		start, ground := end, &path[i].Ground
		if end += length(i); end == start {
			continue
		}
		delta := ground.impedance(p.link.Freq, p.link.Polarization, grazing)
		if imag(delta) <= real(delta) {
			present = run{}
			continue
		}
		if present.ground == nil {
			present.start = start
		}
		if present.end = end; cx.Norm(delta) > present.size {
			present.ground, present.size = ground, cx.Norm(delta)
		}
		if present.size >= strongest.size {
			strongest = present
		}
	}
	list := []standIn{p.standIn(&path[0].Ground, 0, length(0))}
	if strongest.ground != nil {
		list = append(list, p.standIn(strongest.ground, strongest.start, strongest.end))
		list[1].traps = true
	}
	return list
}

func (p *Propagation) standIn(ground *Stack, start, end float64) standIn {
	l, w := &p.link, p.w
	if w == nil || l.Method != Exact || l.parts(p.surface.parts)&^atmospherePart != 0 {
		y1, y2 := p.heights()
		w = p.air.Field(p.q(ground.impedance(l.Freq, l.Polarization, grazing)), y1, y2)
	}
	// A trapped wave is thin, and feels only the bending at the surface.
	even := p.inWavenumbers(ground)
	even.Radius /= 1 - l.Atmosphere.bending(l.EarthRadius)
	return standIn{gauge: maxwell.NewGauge(even), w: w, start: start, end: end}
}

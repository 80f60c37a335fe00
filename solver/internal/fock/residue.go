package fock

import (
	"math"
	"math/cmplx"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// modesNeeded returns how many roots of the string bring the residue series to tolerance at x. The mode
// at |t| = α has decayed by at least 0.866(xα − (y1 + y2)√α).
func (p *problem) modesNeeded(x float64) int {
	const decay = 26 / 0.866
	heights := p.y1 + p.y2
	root := (heights + math.Sqrt(heights*heights+4*x*(decay+x*airy.Zero(1)))) / (2 * x)
	return airy.ZerosBelow(min(root*root, 1e9))
}

// residues sets s to the residue series (Eq. 2) for the octave from lo.
func (p *problem) residues(s *sum, lo float64) error {
	var rootSpace [32]Root
	fading := max(lo-(p.y1+p.y2)/3, 0) // height gains undo some of the fading
	roots, err := findRoots(rootSpace[:0], p.q, p.modesNeeded(lo), fading)
	if err != nil {
		return err
	}
	var waveSpace [len(rootSpace)]Wave
	waves := waveSpace[:0]
	// The residues of two roots that nearly meet are huge and opposite. An integral round both is not.
	radius := min(0.3/max(cx.Abs(p.q), 1.5), 1.5/lo)
	double := false
	for i := range roots {
		double = double || cx.Norm(roots[i].Gap) < radius*radius/9
	}
	if double {
		waves = p.circle(waves, p.q*p.q, radius)
	}
	for i := range roots {
		if r := &roots[i]; !double || cx.Norm(r.Gap) >= radius*radius {
			waves = append(waves, Wave{})
			waves[len(waves)-1].set(r, p.y1, p.y2)
		}
	}
	s.set(waves, lo, ResidueSeries)
	return nil
}

// circle appends the trapezoid rule for the residues within a third of radius from centre.
func (p *problem) circle(waves []Wave, centre complex128, radius float64) []Wave {
	const nodes = 32
	for k := range nodes {
		offset := cmplx.Rect(radius, 2*math.Pi*float64(k)/nodes)
		waves = append(waves, Wave{centre + offset, p.green(centre + offset).Times(Scaled{Mantissa: offset / nodes})})
	}
	return waves
}

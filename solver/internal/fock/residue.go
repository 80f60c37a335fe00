package fock

import (
	"math"
	"math/cmplx"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
)

// Truncated returns the residue series over just the given roots, whether or not that is enough.
func Truncated(roots []Root, y1, y2 float64) *Field {
	f := New(0, y1, y2)
	f.modes, f.algorithm = func(int) ([]Root, error) { return roots, nil }, ReportResidueSeries
	return f
}

// modesNeeded returns how many roots of the string bring the residue series to tolerance at x. The mode
// at |t| = α has decayed by at least 0.866(xα − (y1 + y2)√α).
func (f *Field) modesNeeded(x float64) int {
	const decay = 26 / 0.866
	heights := f.y1 + f.y2
	root := (heights + math.Sqrt(heights*heights+4*x*(decay+x*airy.Zero(1)))) / (2 * x)
	return airy.ZerosBelow(min(root*root, 1e9))
}

// residues returns the residue series (Eq. 2) for the octave from lo.
func (f *Field) residues(lo float64) (*sum, error) {
	if f.modes != nil {
		roots, err := f.modes(f.modesNeeded(lo) + 1)
		if err != nil {
			return nil, err
		}
		return sumOfModes(roots, f.y1, f.y2, lo, f.algorithm), nil
	}
	var rootSpace [32]Root
	roots, err := findRoots(rootSpace[:0], f.q, f.modesNeeded(lo), lo)
	if err != nil {
		return nil, err
	}
	var waveSpace [len(rootSpace)]wave
	waves := waveSpace[:0]
	// The residues of two roots that nearly meet are huge and opposite. An integral round both is not.
	radius := min(0.3/max(cx.Abs(f.q), 1.5), 0.75/lo)
	within := func(r Root, part float64) bool { return cx.Norm(r.Gap) < part*part*radius*radius }
	double := slices.ContainsFunc(roots, func(r Root) bool { return within(r, 0.25) })
	if double {
		waves = f.circle(waves, f.q*f.q, radius)
	}
	for _, r := range roots {
		if !double || !within(r, 1) {
			waves = append(waves, r.wave(f.y1, f.y2))
		}
	}
	return newSum(waves, lo, ResidueSeries), nil
}

// circle appends the trapezoid rule for the residues within a quarter of radius from centre.
func (f *Field) circle(waves []wave, centre complex128, radius float64) []wave {
	const nodes = 24
	for k := range nodes {
		offset := cmplx.Rect(radius, 2*math.Pi*float64(k)/nodes)
		waves = append(waves, wave{centre + offset, f.green(centre + offset).times(scaled{mantissa: offset / nodes})})
	}
	return waves
}

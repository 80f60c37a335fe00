package maxwell

import (
	"cmp"
	"slices"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// Modes returns the n modes of least attenuation, least first, in Fock's terms: T is 2ν²(s − 1), Q is −iνΔ(s),
// and far from the transmitter W between antennas on the surface is √(θ/sin θ)·√(πx/i)·Σ exp(−ixT)/Gap.
func (f *Field) Modes(n int) ([]fock.Root, error) {
	w := work{problem: &f.problem}
	var poles []pole
	for depth := 0.9 * airy.Zero(n+1) / f.perT(); len(poles) < n; depth *= 1.5 {
		poles = poles[:0]
		for _, p := range w.allPoles(depth) {
			poles = append(poles, slices.Repeat([]pole{p}, p.count)...)
		}
		if w.err != nil {
			return nil, w.err
		}
	}
	// A wave in a layer with no loss does not fade, whatever rounding says. Of those the fastest comes first.
	for i := range poles {
		if e := poles[i].e; imag(e) > -1e-14*real(e) {
			poles[i].e = complex(real(e), 0)
		}
	}
	slices.SortFunc(poles, func(a, b pole) int {
		return cmp.Or(cmp.Compare(imag(b.e), imag(a.e)), cmp.Compare(real(a.e), real(b.e)))
	})

	roots := make([]fock.Root, n)
	for i, p := range poles[:n] {
		residue, a, slope := w.residue(p)
		roots[i] = fock.Root{
			T: cx.Scale(f.perT(), p.e), Q: cx.Scale(-f.nu, slope),
			Gap: cx.Inv(cx.Scale(2*f.nu, residue*f.pattern(p.e))), Trapped: f.isTrapped(poles, i, a.t, a.q(slope)),
		}
	}
	return roots, nil
}

// isTrapped reports whether the i-th pole clings to the surface. As in Fock's theory, it does if its own q is
// inductive and above 1, and no other pole is nearer to t = q² + 1/2q.
func (p *problem) isTrapped(poles []pole, i int, t, q complex128) bool {
	if real(t) > 10 && -imag(t) < real(t)/2 { // far off the string; in a deep guide q changes too fast to tell
		return true
	}
	if cx.Norm(q) <= 1 || real(q*airy.Third*airy.Third) >= 0 {
		return false
	}
	offset := q*q + cx.Inv(q+q) - t
	if cx.Abs(offset) > 1+1e-6*cx.Abs(t) {
		return false
	}
	own := poles[i].e
	target := own + cx.Scale(1/p.perT(), offset)
	return !slices.ContainsFunc(poles, func(other pole) bool { return cx.Norm(other.e-target) < cx.Norm(own-target) })
}

package mixed

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"
)

// Aberth's iteration alone sums every pole, and so shares nothing with the series.
func TestBothSearchesFindTheSameModes(t *testing.T) {
	b := newBasis(EvenAir{}, 1e7)
	for size := 1e-3; size < 1e4; size *= 2.3 {
		for _, degrees := range []float64{-0.5, -15, -28, -33, -60, -120, -178} {
			quick, err := b.modesOver(cmplx.Rect(size, degrees*math.Pi/180))
			if err != nil {
				t.Fatal(err)
			}
			slow := &modes{basis: b, q: quick.q, offsets: slices.Clone(quick.offsets), residues: slices.Clone(quick.residues)}
			slow.searchTogether(make([]bool, len(b.poles)))
			for k, residue := range slow.residues {
				same := func(j int) bool {
					return cmplx.Abs(b.poles[j]-b.poles[k]+quick.offsets[j]-slow.offsets[k]) < 1e-11*cmplx.Abs(slow.offsets[k]) &&
						cmplx.Abs(quick.residues[j]/residue-1) < 1e-9
				}
				found := false
				for j := range b.poles {
					found = found || same(j)
				}
				if !found {
					t.Errorf("q = %v: the quick search lacks root %d, %v", quick.q, k, slow.root(k))
				}
			}
		}
	}
}

func TestMatchingDirectlyIsGoingByTheBasis(t *testing.T) {
	b := newBasis(EvenAir{}, 1e7)
	grounds := []complex128{0, 0.02 - 0.02i, 3 - 0.2i, 3.001 - 0.2i, 3 + 1e-9 - 0.2i, 5 - 9i, -200 - 300i, -2e4 - 2e4i}
	for _, before := range grounds {
		for _, after := range grounds {
			from, _ := b.modesOver(before)
			to, _ := b.modesOver(after)
			arriving, field := make([]complex128, len(b.poles)), make([]complex128, len(b.poles))
			for k, residue := range from.residues {
				arriving[k] = residue * from.carry(k, 0.01, 0, 0)
			}
			from.compose(field, arriving)
			at := func(amplitudes []complex128) complex128 {
				u, _ := (&stretch{modes: to, amplitudes: amplitudes}).at(0.02, 0)
				return u
			}
			if got, want := at(to.match(from, arriving)), at(to.resolve(field)); !(cmplx.Abs(got/want-1) < 1e-7) {
				t.Errorf("from q = %v to %v: %v, want %v", before, after, got, want)
			}
		}
	}
}

package mixed

import (
	"hash/maphash"
	"math"
	"sync"
	"sync/atomic"

	"groundwave/solver/internal/airy"
	"groundwave/solver/internal/cx"
	"groundwave/solver/internal/fock"
)

// basis is a short stand-in for the endless modes of perfectly conducting ground:
//
//	w(t)/w′(t) = Σ_s 1/(t_s(t − t_s)) ≈ Σ_j weight_j/(t − pole_j).
//
// The first poles are the true modes. Then they thin out geometrically, each with the weight of those it
// stands for. A field above the ground is one number for each pole, and their sum is its surface value.
type basis struct {
	air            Air
	poles, weights []complex128
	reach          float64
	series         []series // one for each pole, or none
}

// recentBases spares the paths of a map or a search from each making the same basis.
var (
	recentBases [32]atomic.Pointer[basis]
	basisSeed   = sync.OnceValue(maphash.MakeSeed)
)

// newBasis returns a basis that is good for real t up to at least reach in size.
func newBasis(air Air, reach float64) *basis {
	_, doublings := math.Frexp(reach)
	reach = math.Ldexp(1, doublings)
	slot := &recentBases[(maphash.Comparable(basisSeed(), air)+uint64(doublings))%uint64(len(recentBases))]
	if b := slot.Load(); b != nil && b.air == air && b.reach == reach {
		return b
	}
	b := &basis{air: air, reach: reach}
	b.poles, b.weights = air.Basis(reach)
	for k := range b.poles {
		b.series = append(b.series, b.expand(k))
	}
	slot.Store(b)
	return b
}

// Basis returns a basis that is good to about 1e-10 for real t up to reach in size.
//
// The sum over s is a trapezoid rule, and so is a sum over j with s = j + exp(g(j)). Both give the same
// integral unless t is close to the string, and real t is not.
func (EvenAir) Basis(reach float64) (poles, weights []complex128) {
	const (
		pace   = 0.4  // of ln s, for each pole
		start  = 15.0 // where the thinning sets in
		easing = 0.22 // how quickly it does
		fading = 0.4  // how quickly the poles fly apart beyond reach
	)
	end := start + 1.5*math.Log(reach)/pace + 3 // s grows as t^1.5
	for j := 1.0; ; j++ {
		early, late := math.Exp(-easing*(j-start)), math.Exp(fading*(j-end))
		extra := math.Exp(pace*(j-start) - early + late)
		alpha := airy.SmoothSlopeZero(j + extra)
		if j < 6 {
			alpha = airy.SlopeZero(int(j))
			alpha += extra * math.Pi / math.Sqrt(alpha)
		}
		pole := cx.Scale(alpha, fock.Ray)
		poles = append(poles, pole)
		weights = append(weights, cx.Scale(1+extra*(pace+easing*early+fading*late), cx.Inv(pole)))
		if alpha > 1e14*reach {
			return poles, weights
		}
	}
}

// admittance returns the basis's w(t)/w′(t).
func (b *basis) admittance(t complex128) complex128 {
	var sum complex128
	for j, pole := range b.poles {
		sum += b.weights[j] * cx.Inv(t-pole)
	}
	return sum
}

// green returns the basis's 1/(w′/w − q).
func (b *basis) green(t, q complex128) complex128 {
	a := b.admittance(t)
	return a * cx.Inv(1-q*a)
}

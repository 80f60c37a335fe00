package stdlib

import (
	"math/rand/v2"
	"sync/atomic"

	"groundwave/solver"
)

// A Link is a plain value with nowhere to keep its set-up, so recent set-ups are kept here. An
// entry is found by a hash but accepted only if the whole link is the same, and a Ground never
// changes, so an answer cannot be stale. Entries are replaced whole, without a lock.
var (
	lightLinks [64][4]cacheSlot // sets chosen by the hash
	heavyLinks [16]cacheSlot    // paths, and whatever else can take megabytes
)

const (
	// heavyCount is the number of layers or roots above which a link counts as heavy.
	heavyCount = 200
	// keptSections, at about 3 kB each, are shared among the paths of one length that are kept.
	keptSections = 32_000
)

type cacheSlot = atomic.Pointer[cacheEntry]

type cacheEntry struct {
	digest uint64
	link   Link
	ready  *solver.Propagation
}

// prepared returns the link ready for any distance, or stops the cell if the link is not valid.
func (l Link) prepared() *solver.Propagation {
	digest := l.digest()
	heavy := l.Ground.kind() == pathKind || l.Ground.layerCount() > heavyCount || l.Roots > heavyCount
	slots := lightLinks[digest%uint64(len(lightLinks))][:]
	if heavy {
		slots = heavyLinks[:]
		if l.Ground.kind() == pathKind {
			slots = slots[:min(max(keptSections/l.Ground.node.sections, 2), len(slots))]
		}
	}
	var free *cacheSlot
	for i := range slots {
		switch e := slots[i].Load(); {
		case e == nil:
			free = &slots[i]
		case e.digest != digest:
		case e.link == l:
			return e.ready
		case e.link.same(l):
			// The ground was built again. Keep the new one, which is quicker to recognise.
			slots[i].Store(&cacheEntry{digest, l, e.ready})
			return e.ready
		}
	}

	var p *solver.Propagation
	if heavy {
		p = must(l.forSolver().PrepareContext(cellContext()))
	} else {
		p = must(l.forSolver().Prepare())
	}
	if free == nil {
		// Evicting in order would miss every time in a loop over one link too many.
		free = &slots[rand.IntN(len(slots))]
	}
	free.Store(&cacheEntry{digest, l, p})
	return p
}

func (l Link) digest() uint64 {
	options := uint64(l.Polarization) + uint64(l.Method)<<1 + uint64(l.Roots)<<8
	if l.Iterate {
		options = ^options
	}
	return mix(mix(mix(mixBits(l.Ground.digest(), options), l.TxHeight+3*l.RxHeight), l.EarthRadius+l.Power), l.Freq)
}

func (l Link) same(other Link) bool {
	ground := other.Ground
	other.Ground = l.Ground
	return l == other && l.Ground.same(ground)
}

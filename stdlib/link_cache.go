package stdlib

import (
	"context"
	"math/rand/v2"
	"sync/atomic"

	"groundwave/solver"
)

// A Link is a plain value with nowhere to keep its set-up, so recent set-ups are kept here. An
// entry is found by a hash but accepted only if the whole link is the same, and a Ground never
// changes, so an answer cannot be stale. Entries are replaced whole, without a lock.
var (
	lightLinks [64][4]cacheSlot   // sets chosen by the hash
	heavyLinks [16]cacheSlot      // paths, and whatever else can take megabytes
	metLinks   [512]atomic.Uint64 // hashes of links met lately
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
	if p := l.kept(digest); p != nil {
		return p
	}
	ctx := context.Background()
	if l.isHeavy() {
		ctx = cellContext()
	}
	p := must(l.forSolver().PrepareContext(ctx))
	slots := l.slots(digest)
	// Evicting in order would miss every time in a loop over one link too many.
	victim := rand.IntN(len(slots))
	for i := range slots {
		if slots[i].Load() == nil {
			victim = i
		}
	}
	slots[victim].Store(&cacheEntry{digest, l, p})
	return p
}

// kept returns the link's set-up if the cache has it.
func (l Link) kept(digest uint64) *solver.Propagation {
	slots := l.slots(digest)
	for i := range slots {
		switch e := slots[i].Load(); {
		case e == nil || e.digest != digest:
		case e.link == l:
			return e.ready
		case e.link.same(l):
			// The ground was built again. Keep the new one, which is quicker to recognise.
			slots[i].Store(&cacheEntry{digest, l, e.ready})
			return e.ready
		}
	}
	return nil
}

// isPassing reports whether a light link is met for the first time. Most such links are never met again,
// as in a sweep of frequency, and keeping their set-ups would cost more than making them.
func (l Link) isPassing() bool {
	digest := l.digest()
	if l.isHeavy() || l.kept(digest) != nil {
		return false
	}
	// Now and then say no, in case two links in one loop share a slot.
	return metLinks[digest%uint64(len(metLinks))].Swap(digest) != digest && rand.IntN(256) != 0
}

func (l Link) isHeavy() bool {
	return l.Ground.varies() || l.Ground.layerCount() > heavyCount || l.Roots > heavyCount
}

// slots returns where the link's set-up may be kept.
func (l Link) slots(digest uint64) []cacheSlot {
	switch {
	case l.Ground.varies():
		return heavyLinks[:min(max(keptSections/l.Ground.node.sections, 2), len(heavyLinks))]
	case l.isHeavy():
		return heavyLinks[:]
	}
	return lightLinks[digest%uint64(len(lightLinks))][:]
}

func (l Link) digest() uint64 {
	options := uint64(l.Polarization) + uint64(l.Method)<<1 + uint64(l.Roots)<<8
	if l.Iterate {
		options = ^options
	}
	return mix(mix(mix(mixBits(l.Ground.digest(), options), l.TxHeight+3*l.RxHeight), l.EarthRadius+l.Power+l.Atmosphere.Refractivity+l.Atmosphere.ScaleHeight), l.Freq)
}

func (l Link) same(other Link) bool {
	ground := other.Ground
	other.Ground = l.Ground
	return l == other && l.Ground.same(ground)
}

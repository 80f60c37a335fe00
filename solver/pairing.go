package solver

import (
	"fmt"
	"math/bits"
	"strings"
)

// part is a set of the things in a link that not every method can take.
type part uint8

const (
	pathPart part = 1 << iota
	terrainPart
	roughPart
	atmospherePart
	iteratePart
	rootsPart
)

// partNames has each part, in order: as the manual heads it, as a sentence names it, and how to do without it.
var partNames = [...]struct{ heading, noun, remedy string }{
	{"Path", "a Path", "use uniform ground"},
	{"Terrain", "Terrain", "use level ground"},
	{"RoughSea", "a rough sea", "use smooth water"},
	{"Atmosphere", "an Atmosphere", "leave Atmosphere unset"},
	{"Iterate", "Iterate", "leave Iterate unset"},
	{"Roots", "a number of Roots", "leave Roots unset"},
}

// pairing is one setting of a link, and the parts that go with it. Any other part is refused.
type pairing struct {
	method     Method // the row is for this method, unless it is for a part or for Horizontal
	part       part
	horizontal bool
	takes      part
	why        string // the reason for the rest
}

// pairings says what goes together. The refusals and the manual's table both come from it.
var pairings = [...]pairing{
	{method: Exact, takes: pathPart | terrainPart | roughPart | atmospherePart | iteratePart, why: "it takes as many roots as it needs"},
	{method: Maxwell, why: "it solves smooth, uniform layers under an effective radius, with every mode at its own angle"},
	{method: Millington, takes: pathPart | roughPart | atmospherePart | iteratePart, why: "it combines converged curves over level ground"},
	{method: ResidueSeries, takes: roughPart | iteratePart | rootsPart, why: reportsScope},
	{method: ReportChoice, takes: roughPart | iteratePart | rootsPart, why: reportsScope},
	{method: PowerSeries, takes: roughPart, why: reportsScope + ", and it has no modes"},
	{method: SmallCurvature, takes: roughPart, why: reportsScope + ", and it has no modes"},
	{method: FlatEarth, takes: roughPart, why: reportsScope + ", and it has no modes"},
	{part: iteratePart, takes: rootsPart, why: "it refines the modes of one smooth ground under an effective radius"},
	{part: atmospherePart, takes: pathPart | roughPart | rootsPart, why: "its modes are those of a level earth with the grazing impedance"},
	{horizontal: true, takes: pathPart | terrainPart | atmospherePart | iteratePart | rootsPart, why: "the theory of a rough sea is for vertical polarization only"},
}

const reportsScope = "the report's methods are for uniform, level ground under an effective radius"

// parts returns what the link has, given its surface's.
func (l *Link) parts(surface part) part {
	if l.Atmosphere.isSet() {
		surface |= atmospherePart
	}
	if l.Iterate {
		surface |= iteratePart
	}
	if l.Roots != 0 {
		surface |= rootsPart
	}
	return surface
}

// checkPairings refuses the first two things in a link that do not go together.
func (l *Link) checkPairings(parts part) error {
	if parts == 0 {
		return nil
	}
	for i := range pairings {
		row := &pairings[i]
		if clash := parts &^ (row.takes | row.part); clash != 0 && row.isFor(l, parts) {
			return row.refuse(clash & -clash)
		}
	}
	return nil
}

func (row *pairing) isMethod() bool { return row.part == 0 && !row.horizontal }

func (row *pairing) isFor(l *Link, parts part) bool {
	if row.isMethod() {
		return l.Method == row.method
	}
	return parts&row.part != 0 || row.horizontal && l.Polarization == Horizontal
}

func (row *pairing) refuse(clash part) error {
	with := partNames[clash.index()]
	switch {
	case row.horizontal:
		return fmt.Errorf("horizontal polarization does not go with %s: %s; use Vertical, or %s", with.noun, row.why, with.remedy)
	case row.part != 0:
		own := partNames[row.part.index()]
		return fmt.Errorf("%s does not go with %s: %s; %s, or %s", own.noun, with.noun, row.why, own.remedy, with.remedy)
	}
	var others []string
	for _, other := range &pairings {
		if other.isMethod() && other.takes&clash != 0 {
			others = append(others, other.method.identifier())
		}
	}
	return fmt.Errorf("the %v method does not go with %s: %s; set Method to %s, or %s",
		row.method, with.noun, row.why, strings.Join(others, " or "), with.remedy)
}

// index returns the place of a single part in partNames.
func (p part) index() int { return bits.TrailingZeros8(uint8(p)) }

package stdlib

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"groundwave/solver"
	"groundwave/solver/quantity"
)

// withSweepTold returns the curves with labels that name whatever was swept, where the name of a
// ground or of the air would hide it.
func withSweepTold(curves []Curve) []Curve {
	curves = withGroundsTold(curves, true)
	tellSettings(curves, airAccount, allThatMatter)
	tellSettings(curves, wavesAccount, allThatMatter)
	tellSettings(curves, terrainAccount, mostChanged)
	tellSettings(curves, func(c Curve) account { return c.detail }, allThatMatter)
	tellTerms(curves)
	return curves
}

// hiddenSettings gives, for each curve, the values that [withSweepTold] adds to its label.
func hiddenSettings(curves []Curve) [][]string {
	settings := make([][]string, len(curves))
	for i, told := range withSweepTold(curves) {
		settings[i] = slices.DeleteFunc(without(told.traits, curves[i].traits), func(t string) bool { return !strings.Contains(t, " = ") })
	}
	return settings
}

// tellTerms adds, to differences that have one label, what was swept in the curves that they were made from.
func tellTerms(curves []Curve) {
	alike := map[string][]*Curve{}
	for i, c := range curves {
		if c.namesItself() && c.terms != nil {
			alike[c.Label] = append(alike[c.Label], &curves[i])
		}
	}
	for _, group := range alike {
		for k := range group[0].terms {
			terms := make([]Curve, len(group))
			for i, c := range group {
				terms[i] = c.terms[k]
			}
			for i, settings := range hiddenSettings(terms) {
				group[i].setTraits(slices.Concat(group[i].traits, without(settings, group[i].traits)))
			}
		}
	}
}

// account spells out one trait of a curve.
type account struct {
	trait    string
	rest     string // what the trait says besides its settings
	build    int    // accounts are compared only if they agree in this and in the rest
	settings []setting
}

// setting is one of the numbers behind a trait.
type setting struct {
	text  string // such as "wind speed = 5 m/s"
	value float64
	usual bool // it goes without saying
}

// tellSettings replaces a trait by some of its settings, in those curves that differ in them. The
// choice is made from a list, for each setting, of what it is in each curve.
func tellSettings(curves []Curve, accountOf func(Curve) account, choose func([][]setting) [][]setting) {
	type kind struct {
		rest  string
		build int
	}
	accounts, groups := make([]account, len(curves)), map[kind][]int{}
	for i, c := range curves {
		if a := accountOf(c); c.namesItself() && slices.Contains(c.traits, a.trait) {
			accounts[i], groups[kind{a.rest, a.build}] = a, append(groups[kind{a.rest, a.build}], i)
		}
	}
	for _, group := range groups {
		lists := make([][]setting, len(accounts[group[0]].settings))
		for _, i := range group {
			for k, s := range accounts[i].settings {
				lists[k] = append(lists[k], s)
			}
		}
		if !slices.ContainsFunc(lists, varies) {
			continue
		}
		lists = choose(lists)
		for n, i := range group {
			c, told := &curves[i], []string{accounts[i].rest}
			for _, list := range lists {
				told = append(told, list[n].text)
			}
			at := slices.Index(c.traits, accounts[i].trait)
			c.setTraits(slices.Concat(c.traits[:at], without(stated(told), c.traits[at+1:]), c.traits[at+1:]))
		}
	}
}

func varies(list []setting) bool {
	return slices.ContainsFunc(list, func(s setting) bool { return s.text != list[0].text })
}

func allThatMatter(lists [][]setting) [][]setting {
	return slices.DeleteFunc(lists, func(list []setting) bool {
		return !slices.ContainsFunc(list, func(s setting) bool { return !s.usual })
	})
}

// mostChanged chooses among settings that move together: the first that changes, in proportion, at
// least half as much as any.
func mostChanged(lists [][]setting) [][]setting {
	changes := make([]float64, len(lists))
	for k, list := range lists {
		if varies(list) {
			order := func(a, b setting) int { return cmp.Compare(a.value, b.value) }
			low, high := slices.MinFunc(list, order).value, slices.MaxFunc(list, order).value
			changes[k] = (high - low) / max(-low, high)
		}
	}
	most := slices.Max(changes)
	k := slices.IndexFunc(changes, func(change float64) bool { return change >= most/2 })
	return lists[k : k+1]
}

func airAccount(c Curve) account {
	if c.link == nil || c.link.Atmosphere == (Atmosphere{}) {
		return account{}
	}
	air, usual := c.link.Atmosphere, solver.StandardAtmosphere.ScaleHeight
	height := cmp.Or(air.ScaleHeight, usual)
	return account{trait: air.String(), settings: []setting{
		{text: "surface refractivity = " + shown(air.Refractivity)},
		{text: "scale height = " + metresText(height), usual: height == usual},
	}}
}

// wavesAccount counts any smooth medium as having no wind.
func wavesAccount(c Curve) account {
	g := c.over()
	if g.kind() != mediumKind {
		return account{}
	}
	waves := g.material().Waves
	speed := setting{text: "wind speed = " + shown(waves.Wind) + " m/s"}
	direction, spectrum := setting{usual: waves.Direction == 0}, setting{usual: waves.Spectrum == solver.PiersonMoskowitz}
	if waves.Wind > 0 {
		spectrum.text = waves.Spectrum.String()
	}
	if direction.usual = direction.usual || !spectrum.usual; waves.Wind > 0 && spectrum.usual { // Phillips's has no direction
		direction.text = "wind direction = " + shown(waves.Direction) + "°"
	}
	water, _, _ := strings.Cut(g.asPart(), " in a "+shown(waves.Wind)+" m/s wind")
	return account{trait: g.String(), rest: water, settings: []setting{speed, direction, spectrum}}
}

// terrainAccount gives what a sweep of a hill's or a valley's height, place or width would change.
func terrainAccount(c Curve) account {
	g := c.over()
	if g.kind() != terrainKind {
		return account{}
	}
	ds, hs := g.node.distances, g.node.heights
	summit, bottom, steepest := extremeIndex(hs, 1), extremeIndex(hs, -1), 0.0
	for i := 1; i < len(ds); i++ {
		steepest = max(steepest, math.Abs(hs[i]-hs[i-1])/(ds[i]-ds[i-1]))
	}
	length := func(name string, v float64) setting { return setting{text: name + " = " + metresText(v), value: v} }
	return account{
		trait: g.String(), rest: cmp.Or(g.node.name, g.level().asPart()+" with terrain"), build: len(ds),
		settings: []setting{
			length("highest point", hs[summit]), length("lowest point", hs[bottom]),
			length("distance of the highest point", ds[summit]), length("distance of the lowest point", ds[bottom]),
			{text: "steepest slope = " + quantity.Number(steepest, 3), value: steepest},
		},
	}
}

package stdlib

import (
	"fmt"
	"slices"
	"strings"

	"groundwave/solver"
)

// over returns the ground that a curve is of, if it knows.
func (c Curve) over() Ground {
	if c.ground.kind() == noGround && c.link != nil {
		return c.link.Ground
	}
	return c.ground
}

// withGroundsTold returns the curves, with what differs between their grounds added to the labels
// wherever the grounds' names hide it, as "4 layers (3.3 m) on sea water" does. Grounds that
// differ in many ways are told apart only if partly is set.
func withGroundsTold(curves []Curve, partly bool) []Curve {
	curves = slices.Clone(curves)
	alike := map[string][]*Curve{} // by the name of the ground, less its total thickness or length
	for i := range curves {
		c := &curves[i]
		if g := c.over(); c.namesItself() && !c.groundTold && slices.Contains(c.traits, g.String()) {
			name := g.String()
			if g.node != nil && g.node.name == "" {
				name = strings.Replace(name, " ("+metresText(g.node.extent)+")", "", 1)
			}
			alike[name] = append(alike[name], c)
		}
	}
	for shortName, group := range alike {
		grounds, names := make([]Ground, len(group)), map[string]bool{}
		for i, c := range group {
			grounds[i], names[c.over().String()] = c.over(), true
		}
		told, whole := differences(grounds)
		if told == nil || !whole && (!partly || len(names) == len(group)) {
			continue
		}
		for i, c := range group {
			at := slices.Index(c.traits, grounds[i].String())
			name := c.traits[at]
			if len(names) > 1 && whole {
				name = shortName
			}
			c.setTraits(slices.Concat(c.traits[:at], []string{name}, told[i], c.traits[at+1:]))
			c.groundTold = true
		}
	}
	return curves
}

// site is a part of a ground. Sections and layers count from 1; 0 is no section, and the substrate.
type site struct {
	section, layer int
	layered        bool
}

// property is one of the things that a ground is made of.
type property struct {
	site
	name, unit string
	value      float64
	text       string // in place of a value
}

func (p property) sameValue(other property) bool {
	return p.value == other.value && p.text == other.text
}

func (p property) valueText() string {
	switch {
	case p.text != "":
		return p.text
	case p.unit == "m":
		return metresText(p.value)
	}
	return strings.TrimSpace(shown(p.value) + " " + p.unit)
}

// properties lists what a ground is made of, from the transmitter and from the top.
func (g Ground) properties() (list []property) {
	material := func(at site, m solver.Material) {
		epsR, sigma := property{at, "εr", "", m.EpsR, ""}, property{at, "σ", "S/m", m.Sigma, ""}
		if m.Table != nil {
			epsR.text, sigma.text = constantsText(m)
			sigma.text += " S/m"
		}
		list = append(list, property{site: at, name: "material", text: m.Name}, epsR, sigma)
	}
	stack := func(section int, g Ground) {
		s := g.stack()
		for i, l := range s.Layers {
			at := site{section, i + 1, true}
			list = append(list, property{at, "thickness", "m", l.Thickness, ""})
			material(at, l.Material)
		}
		material(site{section, 0, len(s.Layers) > 0}, s.Substrate)
	}
	if g = g.level(); g.isUniform() {
		stack(0, g)
	} else if g.kind() == pathKind {
		section := 0
		g.eachLeaf(func(leaf Ground) {
			section++
			list = append(list, property{site{section: section}, "length", "m", leaf.node.extent, ""})
			stack(section, leaf.node.of)
		})
	}
	return list
}

// variation is a property that differs between grounds, in the same way at each of its sites.
type variation struct {
	sites  []site
	values []property // of each ground
}

// differences says, for each of several grounds of one build, how it differs from the others. If they
// differ in many ways, it gives only the first two, and whole is false.
func differences(grounds []Ground) (told [][]string, whole bool) {
	const (
		mostTold   = 2
		mostLayers = 1_000_000 // of all the grounds together
	)
	if len(grounds) < 2 || len(grounds)*grounds[0].layerCount() > mostLayers ||
		!slices.ContainsFunc(grounds, func(g Ground) bool { return !g.same(grounds[0]) }) {
		return nil, false
	}
	lists := make([][]property, len(grounds))
	for i, g := range grounds {
		lists[i] = g.properties()
		if !slices.EqualFunc(lists[i], lists[0], func(a, b property) bool { return a.site == b.site && a.name == b.name }) {
			return nil, false
		}
	}

	var found []variation
	renamedAt := site{layer: -1}
	for k := 0; k < len(lists[0]) && len(found) <= mostTold; k++ {
		first, values := lists[0][k], make([]property, len(lists))
		for i, list := range lists {
			values[i] = list[k]
		}
		switch {
		case first.site == renamedAt, !slices.ContainsFunc(values, func(p property) bool { return !p.sameValue(first) }):
			continue
		case first.name == "material" && slices.ContainsFunc(values, func(p property) bool { return p.text == "" }):
			continue
		case first.name == "material":
			renamedAt = first.site // the names stand for the constants
		}
		twin := slices.IndexFunc(found, func(v variation) bool {
			return v.values[0].name == first.name && slices.EqualFunc(v.values, values, property.sameValue)
		})
		if twin >= 0 {
			found[twin].sites = append(found[twin].sites, first.site)
		} else {
			found = append(found, variation{[]site{first.site}, values})
		}
	}
	if found == nil {
		return nil, false
	}
	told, whole = make([][]string, len(grounds)), len(found) <= mostTold
	for i := range told {
		for _, v := range found[:min(len(found), mostTold)] {
			told[i] = append(told[i], v.subject()+" = "+v.values[i].valueText())
		}
		if !whole {
			told[i][mostTold-1] += ", …"
		}
	}
	return told, whole
}

// subject is, for example, "σ of layers 2–4" or "thickness of layer 1 of section 3".
func (v variation) subject() string {
	var layers, sections []int
	for _, s := range v.sites {
		if s.layered {
			layers = append(layers, s.layer)
		}
		if s.section > 0 {
			sections = append(sections, s.section)
		}
	}
	parts := []string{v.values[0].name}
	if layers = slices.Compact(slices.Sorted(slices.Values(layers))); len(layers) > 0 && layers[0] == 0 {
		parts = append(parts, strings.TrimPrefix(numbered("layer", layers[1:])+" and the substrate", " and "))
	} else {
		parts = append(parts, numbered("layer", layers))
	}
	return strings.Join(stated(append(parts, numbered("section", slices.Compact(sections)))), " of ")
}

// numbered names things by their rising numbers: "layer 2", "layers 2–4", "layers 1 and 3" or "5 layers".
func numbered(thing string, numbers []int) string {
	switch n := len(numbers); {
	case n == 0:
		return ""
	case n == 1:
		return fmt.Sprintf("%s %d", thing, numbers[0])
	case n == 2:
		return fmt.Sprintf("%ss %d and %d", thing, numbers[0], numbers[1])
	case numbers[n-1]-numbers[0] == n-1:
		return fmt.Sprintf("%ss %d–%d", thing, numbers[0], numbers[n-1])
	default:
		return fmt.Sprintf("%d %ss", n, thing)
	}
}

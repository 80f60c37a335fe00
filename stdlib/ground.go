package stdlib

import (
	"math"
	"slices"

	"groundwave/solver"
	"groundwave/stdlib/host"
)

// Ground is what lies under a link: a medium, a stack of layers, a path of sections, or a terrain.
// Single layers and sections have this type too, so that they can be gathered in a []Ground. A Ground never
// changes. Printing one gives its name, and [Show] gives its table. Stacks and paths are == only
// to their own copies, not to others built alike.
//
// Example:
//
//	for _, g := range []Ground{Seawater, Stack(Layer(SeaIce, 3*Meter), Seawater)} {
//		fmt.Printf("%v: %.1f dB\n", g, Link{Freq: 500 * KHz, Ground: g}.PathLoss(1000*Km))
//	}
type Ground struct {
	epsR, sigma float64     // of a plain Medium, which needs no allocation
	node        *groundNode // of anything else
}

type groundKind int

const (
	noGround   groundKind = iota
	mediumKind            // a half-space, or the material of a layer
	layersKind            // with no substrate
	stackKind
	pathKind
	terrainKind
)

// groundNode refers to its parts rather than copying them, so that a stack or path that grows by
// one part at a time is built in linear time.
type groundNode struct {
	kind     groundKind
	name     string
	material solver.Material // of a medium
	of       Ground          // the medium of one layer, or the ground of one section or of a terrain
	extent   float64         // in metres: the thickness of the layers, or the length of the sections
	parts    []Ground        // of a stack, a path or several layers
	endless  bool            // of a path whose last section was given no length
	ends     string          // of a route between two places: a sentence on where they lie

	distances, heights []float64 // of a terrain, in metres

	layers, sections int    // in all; the samples of a terrain count as sections
	digest           uint64 // equal for grounds that are the same
}

// maxPathLayers bounds the layers of all the sections of a path together.
const maxPathLayers = 10_000_000

// Layer returns a slab of a medium, with its thickness in metres, to put in a [Stack]. Given
// another layer, it takes that layer's medium.
//
// Example:
//
//	snow := Layer(Medium(1.5, 1e-6), 0.3*Meter)
//	Stack(snow, Layer(SeaIce, 2*Meter), Seawater)
func Layer(medium Ground, thickness float64) Ground {
	if medium = medium.ofLayer(); medium.kind() != mediumKind {
		refuse("the medium of a Layer is %s; it must be one material, such as SeaIce or Medium(6, 0.001)", medium.described())
	}
	check(solver.Layer{Material: medium.outline(), Thickness: thickness}.Validate())
	return Ground{node: &groundNode{kind: layersKind, of: medium, extent: thickness, layers: 1,
		digest: mix(medium.digest(), thickness)}}
}

// Stack returns layered ground: any number of layers from the top down, then the substrate, which
// reaches down for ever. The substrate may itself be a stack. At most 100,000 layers are allowed.
//
// Example:
//
//	var layers []Ground
//	for _, sigma := range []float64{1e-4, 3e-4, 1e-3} {
//		layers = append(layers, Layer(Medium(8, sigma), 1*Meter))
//	}
//	Stack(append(layers, Seawater)...)
func Stack(layersThenSubstrate ...Ground) Ground {
	last := len(layersThenSubstrate) - 1
	if last < 0 {
		refuse("Stack is empty; it needs at least a substrate, as in Stack(Layer(SeaIce, 3*Meter), Seawater)")
	}
	for i, g := range layersThenSubstrate[:last] {
		if g.kind() != layersKind {
			refuse("part %d of the Stack is %s; every part but the last must be a Layer(medium, thickness)", i+1, g.described())
		}
	}
	substrate := layersThenSubstrate[last]
	if !substrate.isUniform() {
		refuse("the last part of the Stack is %s; it must be the substrate, a medium with no thickness such as Seawater", substrate.described())
	}
	if last == 0 {
		return substrate
	}
	if substrate.kind() == mediumKind {
		check(solver.Stack{Layers: []solver.Layer{{Material: solver.Seawater}}, Substrate: substrate.outline()}.Validate())
	}
	return joined(stackKind, layersThenSubstrate)
}

// Section returns a stretch of one medium or stack, with its length in metres, to put in a [Path].
//
// Example:
//
//	floe := Section(Stack(Layer(SeaIce, 3*Meter), Seawater), 40*Km)
//	Path(floe, Section(Seawater, 10*Km), floe)
func Section(ground Ground, length float64) Ground {
	if !ground.isUniform() {
		refuse("the ground of a Section is %s; it must be a medium or a Stack%s", ground.described(), ground.terrainHint())
	}
	check(solver.Section{Ground: solver.Stack{Substrate: solver.Seawater}, Length: length}.Validate()) // the ground is valid already
	return Ground{node: &groundNode{kind: pathKind, of: ground, extent: length, layers: ground.layerCount(), sections: 1,
		digest: mix(^ground.digest(), length)}}
}

// Path returns ground that changes along the way: sections in order from the transmitter. The last
// one continues for ever, so it may be a bare ground with no length. A part may itself be a path.
// At most 100,000 sections are allowed. A link over a path is solved by full-wave theory, or by
// Millington's rule if its Method says so.
//
// Example:
//
//	coast := Path(Section(Land, 50*Km), Section(Seawater, 150*Km))
//	Plot(Link{Freq: 1 * MHz, Ground: coast}.FieldCurve(LinSpace(1*Km, 200*Km, 200)))
func Path(sections ...Ground) Ground {
	last := len(sections) - 1
	if last < 0 {
		refuse("Path is empty; it needs at least one Section(ground, length)")
	}
	if sections[last].isUniform() {
		sections = append(sections[:last:last], Section(sections[last], 0))
		sections[last].node.endless = true
	}
	for i, g := range sections {
		if g.kind() != pathKind {
			refuse("part %d of the Path is %s; it must be a Section(ground, length)%s", i+1, g.described(), g.terrainHint())
		}
		if g.node.endless && i < last {
			refuse("part %d of the Path is %s, which has no end; give its last ground a length, as in Section(ground, length)", i+1, g.described())
		}
	}
	return joined(pathKind, sections)
}

// joined makes one ground of parts that have been checked.
func joined(kind groundKind, parts []Ground) Ground {
	n := &groundNode{kind: kind}
	for _, g := range parts {
		if g.node != nil {
			n.extent += g.node.extent
			n.layers += g.node.layers
			n.sections += g.node.sections
			n.endless = g.node.endless
		}
		n.digest = mixBits(n.digest, g.digest())
	}
	switch {
	case n.sections > solver.MaxSections:
		refuse("the number of sections is %d; at most %d are allowed", n.sections, solver.MaxSections)
	case n.layers > solver.MaxLayers && kind != pathKind:
		refuse("the number of layers is %d; at most %d are allowed", n.layers, solver.MaxLayers)
	case n.layers > maxPathLayers:
		refuse("the number of layers in all the sections is %d; at most %d are allowed", n.layers, maxPathLayers)
	}
	n.parts = slices.Clone(parts)
	return Ground{node: n}
}

// Thickness returns the total thickness of the layers of a stack, in metres. It is 0 for a medium.
//
// Example:
//
//	fmt.Println(Stack(Layer(FreshIce, 0.5*Meter), Layer(SeaIce, 2*Meter), Seawater).Thickness())
func (g Ground) Thickness() float64 {
	switch g.kind() {
	case terrainKind:
		return g.level().Thickness()
	case noGround, pathKind:
		refuse("the ground is %s, which has no one thickness; Thickness is for layers and stacks, and Profile for paths", g.described())
	case mediumKind:
		return 0
	}
	return g.node.extent
}

// Length returns the total length of the sections of a path, in metres. For a terrain it is
// the distance to the last sample, if that is farther.
//
// Example:
//
//	fmt.Println(Path(Section(Land, 50*Km), Section(Seawater, 150*Km)).Length() / Km)
func (g Ground) Length() float64 {
	if !g.varies() {
		refuse("the ground is %s, which has no length; Length is for sections, paths and terrains", g.described())
	}
	return g.node.extent
}

// questionEnd warns of a result past the end of a route, beyond which the real ground is not known.
func (g Ground) questionEnd(distances ...float64) {
	const rounding = 1.01
	if g.node == nil || g.node.ends == "" {
		return
	}
	if d := slices.Max(distances); d > rounding*g.node.extent {
		host.WarnWorst("past the end of a route", "the route ends at "+metresText(g.node.extent)+", and its last ground is assumed from there to "+
			metresText(d)+"; for the real ground, make the route longer", d/g.node.extent)
	}
}

// Profile returns the total thickness of the layers against distance along a path, as steps. For a
// terrain it returns the height of the surface.
//
// Example:
//
//	floe := func(h float64) Ground { return Section(Stack(Layer(SeaIce, h), Seawater), 10*Km) }
//	Plot(Path(floe(3), floe(0), floe(1.5)).Profile())
func (g Ground) Profile() Curve {
	if g.kind() == terrainKind {
		return g.heightProfile()
	}
	if g.kind() != pathKind {
		refuse("the ground is %s, which does not change along the way; Profile is for paths and terrains", g.described())
	}
	var xs, ys []float64
	end := 0.0
	g.eachLeaf(func(section Ground) {
		start, h := end, section.node.of.Thickness()
		end += section.node.extent
		xs, ys = append(xs, start, end), append(ys, h, h)
	})
	return newCurve(distanceAxis, xs, thicknessAxis, ys, g.String())
}

func (g Ground) kind() groundKind {
	switch {
	case g.node != nil:
		return g.node.kind
	case g.epsR != 0:
		return mediumKind
	}
	return noGround
}

// isUniform reports whether g is a whole ground that is the same all along the way.
func (g Ground) isUniform() bool { return g.kind() == mediumKind || g.kind() == stackKind }

// varies reports whether g is a path or a terrain.
func (g Ground) varies() bool { return g.kind() == pathKind || g.kind() == terrainKind }

func (g Ground) layerCount() int {
	if g.node == nil {
		return 0
	}
	return g.node.layers
}

// eachLeaf visits in order the single layers and the substrate of a stack, or the sections of a path.
func (g Ground) eachLeaf(visit func(Ground)) {
	if g.node == nil || g.node.parts == nil {
		visit(g)
		return
	}
	for _, part := range g.node.parts {
		part.eachLeaf(visit)
	}
}

// stack returns a medium, layers or a stack in the solver's terms.
func (g Ground) stack() solver.Stack {
	s := solver.Stack{Layers: make([]solver.Layer, 0, g.layerCount())}
	g.eachLeaf(func(leaf Ground) {
		if leaf.kind() == layersKind {
			s.Layers = append(s.Layers, solver.Layer{Material: leaf.node.of.material(), Thickness: leaf.node.extent})
		} else {
			s.Substrate = leaf.material()
		}
	})
	return s
}

// firstSection returns the ground under the transmitter.
func (g Ground) firstSection() Ground {
	for g.varies() {
		if g.node.parts == nil {
			return g.node.of
		}
		g = g.node.parts[0]
	}
	return g
}

// forSolver returns the ground of a link. It is nil for no ground, which the solver refuses.
func (g Ground) forSolver() solver.Ground {
	switch g.kind() {
	case mediumKind:
		return g.material()
	case layersKind:
		refuse("the link's ground is %s, with nothing under it; give it a substrate, as in Stack(layer, Seawater)", g.described())
	case stackKind:
		return g.stack()
	case pathKind:
		path := make(solver.Path, 0, g.node.sections)
		g.eachLeaf(func(section Ground) {
			path = append(path, solver.Section{Ground: section.node.of.stack(), Length: section.node.extent})
		})
		return path
	case terrainKind:
		t := g.profile()
		t.Ground = g.level().forSolver()
		return t
	}
	return nil
}

func (g Ground) digest() uint64 {
	if g.node != nil {
		return g.node.digest
	}
	return mix(mix(0, g.epsR), g.sigma)
}

// same reports whether two grounds were built from the same parts in the same way.
func (g Ground) same(other Ground) bool {
	a, b := g.node, other.node
	if a == b || a == nil || b == nil {
		return g == other
	}
	return a.digest == b.digest && a.kind == b.kind && a.extent == b.extent &&
		a.material.Name == b.material.Name && a.material.EpsR == b.material.EpsR && a.material.Sigma == b.material.Sigma &&
		slices.Equal(a.material.Table, b.material.Table) && a.material.Waves == b.material.Waves &&
		slices.Equal(a.distances, b.distances) && slices.Equal(a.heights, b.heights) &&
		a.of.same(b.of) && slices.EqualFunc(a.parts, b.parts, Ground.same)
}

func mix(digest uint64, v float64) uint64 { return mixBits(digest, math.Float64bits(v)) }

// mixBits is a multiplicative hash. The shift brings the high bits, where round floats differ, down.
func mixBits(digest, bits uint64) uint64 {
	digest = (digest ^ bits) * 0x9e3779b97f4a7c15
	return digest ^ digest>>32
}

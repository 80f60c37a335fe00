package stdlib

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"groundwave/solver"
	"groundwave/solver/quantity"
	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// shownLayers is the most layers, sections, samples or modes that a table shows.
const shownLayers = 40

// Named returns the ground with the name that legends and tables will give it. Without one, a
// ground is called by what it is made of, such as "3 m sea ice on sea water".
//
// Example:
//
//	snow := Medium(1.5, 1e-6).Named("snow")
//	fmt.Println(Stack(Layer(snow, 0.3*Meter), Seawater))
func (g Ground) Named(name string) Ground {
	switch {
	case g.kind() == noGround:
		refuse("the ground to be named is %s", g.described())
	case g.kind() == mediumKind:
		m := g.material()
		m.Name = name
		return groundOf(m)
	case g.kind() == layersKind && g.node.parts == nil:
		return Layer(g.node.of.Named(name), g.node.extent)
	case g.kind() == pathKind && g.node.parts == nil:
		return Section(g.node.of.Named(name), g.node.extent)
	}
	n := *g.node
	n.name = name
	return Ground{node: &n}
}

// String gives the ground's name.
func (g Ground) String() string {
	switch {
	case g.kind() == noGround:
		return "no ground"
	case g.kind() == mediumKind:
		return materialName(g.material())
	case g.node.name != "":
		return g.node.name
	case g.kind() == pathKind:
		return g.pathName()
	case g.kind() == terrainKind:
		return g.terrainName()
	}
	return g.stackName()
}

func materialName(m solver.Material) string {
	if m.Name != "" {
		return m.Name
	}
	epsR, sigma := constantsText(m)
	return "εr " + epsR + ", σ " + sigma + " S/m"
}

// constantsText gives εr and σ, or for a table the range of each.
func constantsText(m solver.Material) (epsR, sigma string) {
	if m.Table == nil {
		return shown(m.EpsR), shown(m.Sigma)
	}
	spread := func(of func(solver.Sample) float64) string {
		order := func(a, b solver.Sample) int { return cmp.Compare(of(a), of(b)) }
		ends := []string{shown(of(slices.MinFunc(m.Table, order))), shown(of(slices.MaxFunc(m.Table, order)))}
		return strings.Join(slices.Compact(ends), "–")
	}
	return spread(func(s solver.Sample) float64 { return s.EpsR }), spread(func(s solver.Sample) float64 { return s.Sigma })
}

// stackName lists the parts, or counts the layers if the list would be long.
func (g Ground) stackName() string {
	const mostParts = 3
	var names []string
	var list func(Ground)
	list = func(part Ground) {
		switch {
		case len(names) > mostParts:
		case part.kind() == mediumKind || part.node.name != "":
			names = append(names, part.asPart())
		case part.node.parts == nil:
			names = append(names, metresText(part.node.extent)+" "+part.node.of.asPart())
		default:
			for _, p := range part.node.parts {
				list(p)
			}
		}
	}
	if list(g); len(names) <= mostParts {
		return strings.Join(names, " on ")
	}
	name := fmt.Sprintf("%d layers (%s)", g.node.layers, metresText(g.node.extent))
	if g.kind() == layersKind {
		return name
	}
	for g.kind() == stackKind {
		g = g.node.parts[len(g.node.parts)-1]
	}
	return name + " on " + g.asPart()
}

func (g Ground) pathName() string {
	if g.node.sections > 3 {
		return fmt.Sprintf("path of %d sections (%s)", g.node.sections, metresText(g.node.extent))
	}
	var names []string
	g.eachLeaf(func(section Ground) {
		name := section.node.of.asPart()
		if continues := len(names) > 0 && len(names) == g.node.sections-1; !continues {
			name = metresText(section.node.extent) + " of " + name
		}
		names = append(names, name)
	})
	return strings.Join(names, ", then ")
}

// asPart is the name inside a longer one, where the constants of a nameless medium need brackets.
func (g Ground) asPart() string {
	if g.kind() == mediumKind && g.material().Name == "" {
		return "(" + g.String() + ")"
	}
	return g.String()
}

// described says what a ground is, in a message that asks for another kind.
func (g Ground) described() string {
	if g.kind() == noGround {
		return "missing (a zero Ground)"
	}
	noun := map[groundKind]string{mediumKind: "a medium", layersKind: "a layer", stackKind: "a stack", pathKind: "a path", terrainKind: "a terrain"}[g.kind()]
	if g.kind() == pathKind && g.node.parts == nil {
		noun = "a section"
	}
	return noun + " (" + g.String() + ")"
}

// Display gives a table of a medium's constants, a stack's layers, a path's sections or a terrain's samples.
func (g Ground) Display() host.Display {
	var t tabular.Table
	switch g.kind() {
	case noGround:
		return host.Display{Text: g.String()}
	case mediumKind:
		t = materialTable(g.material())
	case pathKind:
		t = g.sectionTable()
	case terrainKind:
		t = g.sampleTable()
	default:
		t = g.layerTable()
	}
	if g.node != nil && g.node.ends != "" {
		t.Notes = append(t.Notes, g.node.ends)
	}
	if g.kind() == terrainKind && g.level().kind() == pathKind {
		sections := g.level().sectionTable()
		sections.Title = g.String()
		return host.Display{Text: sections.Text() + "\n\n" + t.Text(), HTML: sections.HTML() + t.HTML()}
	}
	t.Title = g.String()
	return t.Display()
}

func materialTable(m solver.Material) tabular.Table {
	if m.Table == nil {
		return tabular.Table{Header: []string{"εr", "σ (S/m)"}, Rows: [][]string{{shown(m.EpsR), shown(m.Sigma)}}, Notes: wavesNotes(m.Waves)}
	}
	if len(m.Table) > 1000 { // the two ends of so fine a table would show nothing
		var coarse []solver.Sample
		for _, freq := range LogSpace(m.Table[0].Freq, m.Table[len(m.Table)-1].Freq, 11) {
			epsR, sigma := m.At(freq)
			coarse = append(coarse, solver.Sample{Freq: freq, EpsR: epsR, Sigma: sigma})
		}
		m.Table = coarse
	}
	return tabular.Table{
		Header: []string{"frequency", "εr", "σ (S/m)"},
		Rows: tabular.Shorten(len(m.Table), shownLayers, func(i int) []string {
			return []string{hertzText(m.Table[i].Freq), shown(m.Table[i].EpsR), shown(m.Table[i].Sigma)}
		}),
	}
}

func (g Ground) layerTable() tabular.Table {
	s := g.stack()
	t := tabular.Table{Header: []string{"layer", "material", "thickness (m)", "εr", "σ (S/m)"}}
	row := func(place string, m solver.Material, thickness string) []string {
		if m.Table != nil {
			t.Notes = []string{"A range of values depends on frequency."}
		}
		epsR, sigma := constantsText(m)
		return []string{place, m.Name, thickness, epsR, sigma}
	}
	t.Rows = tabular.Shorten(len(s.Layers), shownLayers, func(i int) []string {
		return row(strconv.Itoa(i+1), s.Layers[i].Material, shown(s.Layers[i].Thickness))
	})
	if g.kind() == stackKind {
		t.Rows = append(t.Rows, row("substrate", s.Substrate, "∞"))
	}
	if !slices.ContainsFunc(t.Rows, func(r []string) bool { return r[1] != "" && r[1] != tabular.Ellipsis }) {
		t.Header = slices.Delete(t.Header, 1, 2)
		for i := range t.Rows {
			t.Rows[i] = slices.Delete(t.Rows[i], 1, 2)
		}
	}
	return t
}

func (g Ground) sectionTable() tabular.Table {
	var sections []*groundNode
	starts := []float64{0}
	g.eachLeaf(func(section Ground) {
		starts = append(starts, starts[len(sections)]+section.node.extent)
		sections = append(sections, section.node)
	})
	return tabular.Table{
		Header: []string{"section", "from (km)", "to (km)", "ground"},
		Rows: tabular.Shorten(len(sections), shownLayers, func(i int) []string {
			end := shown(starts[i+1] / Km)
			if i == len(sections)-1 && sections[i].extent == 0 {
				end = "∞"
			}
			return []string{strconv.Itoa(i + 1), shown(starts[i] / Km), end, sections[i].of.String()}
		}),
		Notes: []string{"The last section continues."},
	}
}

func shown(v float64) string { return quantity.Number(v, shownDigits) }

func metresText(d float64) string { return quantity.Metres(d) }
func hertzText(f float64) string  { return quantity.Hertz(f) }

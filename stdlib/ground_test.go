package stdlib

import (
	"math/cmplx"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func seaIceOf(thickness float64) Ground { return Stack(Layer(SeaIce, thickness), Seawater) }

func TestGroundsNameThemselves(t *testing.T) {
	slab := Layer(SeaIce, 0.5)
	for want, g := range map[string]Ground{
		"sea water":                                          Stack(Seawater),
		"εr 15, σ 0.005 S/m":                                 Medium(15, 0.005),
		"εr 5–20, σ 0.001 S/m":                               Tabulated([]float64{KHz, MHz}, []float64{20, 5}, []float64{1e-3, 1e-3}),
		"0.3 m sea ice on sea water":                         seaIceOf(0.1 + 0.2),
		"2 m (εr 6, σ 0.001 S/m) on land":                    Stack(Layer(Medium(6, 1e-3), 2), Land),
		"1 m snow on 3 m sea ice on sea water":               Stack(Layer(Medium(1.5, 0), 1).Named("snow"), seaIceOf(3)),
		"3 layers (1.5 m) on sea water":                      Stack(slab, slab, slab, Seawater),
		"floe":                                               seaIceOf(3).Named("floe"),
		"50 km of land, then 3 m sea ice on sea water":       Path(Section(Land, 50*Km), seaIceOf(3)),
		"path of 4 sections (2 km)":                          Path(slices.Repeat([]Ground{Section(Land, 500)}, 4)...),
		"500 m of shore, then 1 km of land, then wet ground": Path(Section(Land, 500).Named("shore"), Path(Section(Land, Km), WetGround)),
	} {
		if got := g.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestGroundsBuiltInALoopEqualThoseBuiltAtOnce(t *testing.T) {
	const n = 20_000 // copying at each step would take seconds
	stack, path := Seawater, Section(Land, 1)
	layers, sections := []Ground{Seawater}, []Ground{path}
	for i := range n {
		layer, section := Layer(Medium(float64(2+i), 0), 0.5), Section(Seawater, float64(i))
		stack, path = Stack(layer, stack), Path(path, section)
		layers, sections = append(layers, layer), append(sections, section)
	}
	slices.Reverse(layers)
	if !reflect.DeepEqual(stack.forSolver(), Stack(layers...).forSolver()) || stack.Thickness() != n/2 {
		t.Error("the stacks differ")
	}
	if !reflect.DeepEqual(path.forSolver(), Path(sections...).forSolver()) || path.Length() != 1+n*(n-1)/2 {
		t.Error("the paths differ")
	}
}

func TestGroundsKeepNoHoldOnTheirArguments(t *testing.T) {
	parts := []Ground{Layer(SeaIce, 3), Seawater}
	stack := Stack(parts...)
	parts[1] = Land
	sections := []Ground{Section(Land, Km), Seawater}
	Path(sections...)
	epsR := []float64{7}
	table := Tabulated([]float64{MHz}, epsR, []float64{0})
	epsR[0] = 9
	if !stack.same(seaIceOf(3)) || sections[1] != Seawater || table.EpsR(MHz) != 7 {
		t.Errorf("got %v, %v, %v", stack, sections[1], table)
	}
}

func TestMaterialAtAFrequency(t *testing.T) {
	r := record(t)
	// Table 1 of the report, and σ/ωε0 = 17975 σ at 1 MHz.
	if n2 := SeaIce.Permittivity(MHz); SeaIce.EpsR(500*KHz) != 10 || SeaIce.Sigma(MHz) != 0.000333 || cmplx.Abs(n2-(7-5.9857i)) > 1e-4 {
		t.Errorf("n² is %v", n2)
	}
	if len(r.warnings) != 0 {
		t.Errorf("warned %q inside the table", r.warnings)
	}
	if SeaIce.EpsR(20*KHz) != 22 || len(r.warnings) != 1 {
		t.Errorf("outside the table: εr %v, warnings %q", SeaIce.EpsR(20*KHz), r.warnings)
	}
}

func TestProfile(t *testing.T) {
	c := Path(Section(seaIceOf(3), 10), Section(Seawater, 5)).Profile()
	if !slices.Equal(c.X, []float64{0, 10, 10, 15}) || !slices.Equal(c.Y, []float64{3, 3, 0, 0}) {
		t.Error(c)
	}
}

func TestGroundDisplays(t *testing.T) {
	for want, g := range map[string]Ground{
		`3 m sea ice on sea water
layer      material   thickness (m)    εr   σ (S/m)
1          sea ice                3  6–22  0.000333
substrate  sea water              ∞    80         4
A range of values depends on frequency.`: seaIceOf(3),
		`50 km of land, then sea water
section  from (km)  to (km)  ground
      1          0       50  land
      2         50        ∞  sea water
The last section continues.`: Path(Section(Land, 50*Km), Seawater),
		"land\nεr  σ (S/m)\n22    0.003": Land,
	} {
		if got := g.Display().Text; got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	deep := Stack(append(slices.Repeat([]Ground{Layer(Land.Named("<b>"), 1)}, 5000), Seawater)...).Display()
	if strings.Count(deep.Text, "\n") > 50 || strings.Contains(deep.HTML, "<b>") || !strings.Contains(deep.HTML, "&lt;b&gt;") {
		t.Error("a deep stack is not shortened, or a name is not escaped")
	}
}

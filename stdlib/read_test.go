package stdlib

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func dataFile(t *testing.T, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	check(os.WriteFile(path, []byte(content), 0o666))
	return path
}

func TestReadersGiveWhatAScriptWouldBuild(t *testing.T) {
	record(t)
	core := Stack(Layer(Medium(6, 1e-4), 0.1), Layer(Medium(9, 4e-4), 0.2), Medium(80, 4))
	for name, c := range map[string]struct{ got, want Ground }{
		"core":                    {ReadStack(dataFile(t, "core.csv", "thickness_m,eps_r,sigma\n0.1,6,1e-4\n0.2,9,4e-4\n,80,4\n")), core},
		"ice on (εr 80, σ 4 S/m)": {Stack(ReadLayers(dataFile(t, "ice.txt", "depth_cm eps_r sigma_mS_m\n10 6 0.1\n30 9 0.4\n")), Medium(80, 4)), core},
		"sea":                     {ReadStack(dataFile(t, "sea.csv", "thickness_m,eps_r,sigma\n,80,4\n")), Medium(80, 4).Named("sea")},
		"line": {ReadSurvey(dataFile(t, "line.csv", "distance_km,thickness_m\n0,3\n2,0\n"), SeaIce, Seawater),
			Path(Section(seaIceOf(3), Km), Section(Seawater, Km))},
		"brine": {ReadMedium(dataFile(t, "brine.csv", "f_MHz,eps_r,sigma\n2,6,1\n1,9,2\n")),
			Tabulated([]float64{MHz, 2 * MHz}, []float64{9, 6}, []float64{2, 1}).Named("brine")},
	} {
		if c.got.String() != name || !reflect.DeepEqual(c.got.forSolver(), c.want.forSolver()) {
			t.Errorf("%s: got\n%s", name, c.got.Display().Text)
		}
	}
}

func TestReadTable(t *testing.T) {
	r := record(t)
	data := ReadTable(dataFile(t, "run.csv", "Site,Range (km),Lb (dB)\n<a>,10,52.5\nb,50,\n"))
	c := data.Curve("distance", "loss")
	if !slices.Equal(c.X, []float64{10 * Km, 50 * Km}) || c.Y[0] != 52.5 || !math.IsNaN(c.Y[1]) || c.x != distanceAxis || c.Label != "run" {
		t.Error(c)
	}
	if c.y != basicLossAxis {
		t.Errorf("Lb is labelled %v", c.y)
	}
	if len(r.warnings) != 2 || !strings.Contains(fmt.Sprint(r.warnings), "6.02 dB") {
		t.Errorf("the empty cell and the basic loss gave the warnings %q", r.warnings)
	}
	if !slices.Equal(data.Text("site"), []string{"<a>", "b"}) || !strings.Contains(data.Display().HTML, "&lt;a&gt;") {
		t.Error(data)
	}
	expectFaults(t, map[string]func(){
		`row 2, column 1 ("Site"): "<a>" is not a number`:          func() { data.Column("site") },
		`no column is called "field"; the columns are "Site", "Ra`: func() { data.Column("field") },
	})
}

func TestSavedCurveReadsBack(t *testing.T) {
	record(t)
	link, ds := Link{Freq: MHz, Ground: seaIceOf(3)}, LogSpace(Km, 1000*Km, 20)
	for quantity, want := range map[string]Curve{"path loss": link.Curve(ds), "field": link.FieldCurve(ds), "basic loss": link.BasicLossCurve(ds)} {
		path := filepath.Join(t.TempDir(), "curve.csv")
		want.Save(path)
		got := ReadTable(path).Curve("distance", quantity)
		near := func(a, b float64) bool { return math.Abs(a/b-1) < 1e-9 }
		if !slices.EqualFunc(got.X, want.X, near) || !slices.EqualFunc(got.Y, want.Y, near) || got.y != want.y {
			t.Errorf("got\n%v\nwant\n%v", got, want)
		}
	}
}

package stdlib

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestFilesOfEachKind holds each row of expected.tsv, which gives a value, or a word of a warning or refusal.
func TestFilesOfEachKind(t *testing.T) {
	t.Chdir("testdata/files")
	survey := func(at float64, choices ...string) func(string) float64 {
		return func(file string) float64 { return ReadSurvey(file, SeaIce, Seawater, choices...).Profile().At(at) }
	}
	length := func(unit float64) func(string) float64 {
		return func(file string) float64 { return ReadSurvey(file, SeaIce, Seawater).Length() / unit }
	}
	cell := func(name string, i int) func(string) float64 {
		return func(file string) float64 { return ReadTable(file).Column(name)[i] }
	}
	count := func(name string) func(string) float64 {
		return func(file string) float64 { return float64(len(ReadTable(file).Column(name))) }
	}
	thickness := func(file string) float64 { return ReadStack(file).Thickness() }
	expressions := map[string]func(string) float64{
		"shifted-columns": survey(0), "choice-unit": survey(0, "thickness_cm=Ice"), "words-before-unit": survey(0), "survey-gap": survey(15),
		"map-xy": length(1), "lat-lon": length(Km), "thousands": length(1),
		"split-at-blanks": cell("Ice Thickness 18kHz ip (m)", 1), "three-row-header": cell("depth 2", 0), "miles": cell("distance", 0),
		"unit-then-comment": cell("EsEs [cm] (drill hole)", 0), "missing-marker": cell("field", 0), "error-column": cell("error", 0),
		"rows-dropped": count("Latitude"), "hash-row-dropped": count("distance"), "qc-flag": count("distance"),
		"date-cell": thickness, "unsaved-formula": thickness, "melt-conductivity": func(file string) float64 { return ReadLayers(file).Thickness() },
	}
	for _, line := range strings.Split(strings.TrimSpace(string(must(os.ReadFile("expected.tsv")))), "\n")[1:] {
		fields, r := strings.Split(line, "\t"), record(t)
		file, got := fields[0], math.NaN()
		kind, _, _ := strings.Cut(file, "-1.")
		err := faultOf(func() { got = expressions[kind](file) })
		said := strings.ReplaceAll(fmt.Sprint(err, r.warnings), file, "")
		if !slices.ContainsFunc(strings.Split(fields[2], " or "), func(want string) bool {
			word, says := strings.CutPrefix(want, "says ")
			value, _ := strconv.ParseFloat(want, 64)
			return says && strings.Contains(said, word) || math.Abs(got/value-1) < 1e-5
		}) {
			t.Errorf("%s: got %v with %s; want %s", file, got, said, fields[2])
		}
	}
}

func publishedIce(t *testing.T, name string) string {
	path := filepath.Join("..", "..", "shared", "peers", "ice", name)
	if _, err := os.Stat(path); err != nil {
		t.Skipf("the published cores are not here: %v", err)
	}
	return path
}

func TestPublishedFilesReadWhole(t *testing.T) {
	for _, name := range []string{"MOSAiC_MCS_FYI_sea_ice.tab", "GoNorth1_icecores.tab"} {
		record(t)
		path := publishedIce(t, name)
		_, body, _ := strings.Cut(string(must(os.ReadFile(path))), "*/\n")
		lines, data := strings.Split(strings.TrimSuffix(body, "\n"), "\n"), ReadTable(path)
		for j, heading := range strings.Split(lines[0], "\t") {
			var want []string
			for _, line := range lines[1:] {
				want = append(want, strings.TrimSpace(strings.Split(line, "\t")[j]))
			}
			short, _, _ := strings.Cut(strings.Replace(heading, " [", " (", 1), " (")
			if strings.Count("\t"+strings.ReplaceAll(lines[0], " [", " ("), "\t"+short+" (") > 1 {
				short = heading // two columns share it
			}
			for _, name := range []string{heading, short} {
				if !slices.Equal(data.Text(name), want) {
					t.Errorf("%q is not column %d", name, j+1)
				}
				if v, err := strconv.ParseFloat(want[0], 64); err == nil && data.Column(name)[0] != v {
					t.Errorf("%q starts with %v, not %v", name, data.Column(name)[0], v)
				}
			}
		}
	}
}

func TestPublishedCores(t *testing.T) {
	r := record(t)
	mosaic, goNorth := publishedIce(t, "MOSAiC_MCS_FYI_sea_ice.tab"), publishedIce(t, "GoNorth1_icecores.tab")
	// The loss is that of solver/testdata/fock.py over layers worked out in Python from the same formulas.
	if loss := (Link{Freq: 500 * KHz, Ground: Stack(ReadCore(mosaic, "PS122/2_23-3"), Seawater)}).PathLoss(1000 * Km); math.Abs(loss-87.45) > 0.005 {
		t.Errorf("the loss is %v dB", loss)
	}
	expectWarnings(t, r)
	// The top section of 0.2 g/kg reaches to 5 cm. Its sister has −7.7 °C at 0 and −8.5 °C at 10 cm.
	for _, choice := range []string{"GoNorth1_6-SAL", "Station 6"} {
		layers := Stack(ReadCore(goNorth, choice), Seawater).stack().Layers
		if want := SeaIceAt(-7.9, 0.2); len(layers) != 20 || layers[0].Material.Name != want.String() {
			t.Errorf("%s has %d layers, the first %v", choice, len(layers), layers[0])
		}
	}
	for _, name := range slices.Compact(ReadTable(mosaic).Text("Event"))[18:] { // in summer, at the melting point
		if h := ReadCore(mosaic, name).Thickness(); h < 1 || h > 2 {
			t.Errorf("%s is %v m thick", name, h)
		}
	}
	expectFaults(t, map[string]func(){
		`23 cores: "PS122/1_5-3", "PS122/1_6-34"`: func() { ReadCore(mosaic) },
		"its bottom must be below its top":        func() { ReadCore(goNorth, "GoNorth1_14-DEN7") }, // its depths are garbled
	})
}

func TestEveryCurveOfASavedFigureReadsBack(t *testing.T) {
	record(t)
	ice, ds := Link{Freq: 500 * KHz, Ground: seaIceOf(3)}, LogSpace(10*Km, 1000*Km, 6)
	measured := Points([]float64{20 * Km, 90 * Km, 100 * Km}, []float64{52.9, math.NaN(), math.Inf(1)}).Named("measured")
	banded := ice.Curve(ds[:4]).Named("x;=1+1;y, 500 kHz")
	banded.Low, banded.High = []float64{1, 2, 3, 4}, []float64{91, 92, 93, 94}
	curves := []Curve{measured, ice.Curve(ds).Named("1e5"), banded}
	for _, format := range []string{"csv", "xlsx", "md"} {
		path := filepath.Join(t.TempDir(), "figure."+format)
		Plot(curves...).Save(path)
		for _, want := range curves {
			got := ReadTable(path).Curve("distance", want.Label)
			if fmt.Sprint(got.X, got.Y, got.Low, got.High) != fmt.Sprint(want.X, want.Y, want.Low, want.High) || got.y != pathLossAxis || got.Label != "figure, "+want.Label {
				t.Errorf("%s: got\n%v\nwant\n%v", format, got, want)
			}
		}
	}
}

func TestCurveCarriesItsUnit(t *testing.T) {
	record(t)
	data := ReadTable(dataFile(t, "run.csv", "Range (mi),\"Phase, run 2 (deg)\",Delay [µs] (late),\"|W|, 500 kHz\",attenuation (dB/m)\n1,90,2,0.5,3\n"))
	for name, want := range map[string]string{"run 2": "[90] Phase (deg)", "delay": "[2e-06] Delay (s)", "500 kHz": "[0.5] |W|", "attenuation": "[3] attenuation (dB/m)"} {
		if c := data.Curve("range", name); fmt.Sprint(c.Y, c.y) != want || c.x != distanceAxis {
			t.Errorf("%s: got %v %v, want %s", name, c.Y, c.y, want)
		}
	}
}

func TestErrorBars(t *testing.T) {
	r := record(t)
	data := ReadTable(dataFile(t, "run.csv", "d_km,E (mV/m),error (µV/m),sd,spread (%),doubt (dB),h (cm),dh (mm),slack\n1,10,1000,1,10,3,50,20,2\n"))
	linear := "[79.08] [80.83]" // 9 and 11 mV/m
	for names, want := range map[[2]string]string{
		{"E", "error"}: linear, {"E", "sd"}: linear, {"E", "spread"}: linear, {"E", "doubt"}: "[77] [83]",
		{"h", "dh"}: "[0.48] [0.52]", {"h", "slack"}: "[0.48] [0.52]", {"h", "spread"}: "[0.45] [0.55]",
	} {
		if c := data.ErrorBars("distance", names[0], names[1]); fmt.Sprintf("%.4g %.4g", c.Low, c.High) != want {
			t.Errorf("%v: got %v to %v, want %s", names, c.Low, c.High, want)
		}
	}
	expectWarnings(t, r)
	expectFaults(t, map[string]func(){"an error in m does not go with": func() { data.ErrorBars("distance", "E", "dh") }})
}

func TestSeaIceAtAndItsExponent(t *testing.T) {
	r := record(t)
	ice := SeaIceAt(-10, 5)
	path := Terrain(Path(Section(Stack(Layer(ice, 2), Seawater), 10*Km), Land), []float64{0, Km}, []float64{0, 1}).Named("coast")
	if changed := path.WithArchie(2.88).WithArchie(1.75); changed.String() != "coast (m = 1.75)" || changed.Length() != path.Length() ||
		math.Abs(changed.level().firstSection().stack().Layers[0].Material.Table[0].Sigma/ice.WithArchie(1.75).Sigma(MHz)-1) > 1e-12 {
		t.Errorf("got %v", changed)
	}
	floe := Stack(Layer(ice, 2), Seawater)
	Link{Freq: 100 * KHz, Ground: floe}.PathLoss(200 * Km)
	expectWarnings(t, r)
	Link{Freq: 2 * MHz, Ground: floe}.PathLoss(200 * Km)
	expectWarnings(t, r, "Archie's exponent from 1.75 to 2.88")
	expectFaults(t, map[string]func(){
		"no ice from SeaIceAt": func() { SeaIce.WithArchie(2) },
		"exponent is NaN":      func() { ice.WithArchie(math.NaN()) },
		"for 263.15 K":         func() { SeaIceAt(263.15, 5) },
		"has melted":           func() { SeaIceAt(-0.1, 5) },
		"salinity of the ice":  func() { SeaIceAt(-5, -1) },
	})
}

func TestHeightsGiveATerrain(t *testing.T) {
	record(t)
	path := dataFile(t, "shelf.csv", "distance_km,thickness_m,surface height (m)\n0,0,0\n2,80,10\n")
	shelf := ReadSurvey(path, FreshIce, Seawater)
	if shelf.Profile().At(Km) != 5 || shelf.level().Profile().At(2*Km) != 80 || ReadTerrain(path, Land).Profile().At(Km) != 5 {
		t.Error(shelf.Display().Text)
	}
}

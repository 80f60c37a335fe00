package measured

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"groundwave/solver"
)

// file writes content as data.csv, and returns it with the list that its warnings go to.
func file(t testing.TB, content string, choices ...string) (Source, *[]string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "data.csv")
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	warnings := new([]string)
	return Source{path, choices, func(message string) { *warnings = append(*warnings, message) }}, warnings
}

// outcome is a file's content, and part of the warning or error that it must give.
type outcome struct{ content, message string }

// expectSame checks that each file reads as want, with a warning only where one is listed.
func expectSame[T any](t *testing.T, read func(Source) (T, error), want T, cases map[string]outcome) {
	t.Helper()
	for name, c := range cases {
		source, warnings := file(t, c.content)
		got, err := read(source)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
		}
		if all := strings.Join(*warnings, "\n"); !strings.Contains(all, c.message) || c.message == "" && all != "" {
			t.Errorf("%s: warned %q, want %q", name, all, c.message)
		}
	}
}

// expectErrors checks that each file is refused with its name and the message listed.
func expectErrors[T any](t *testing.T, read func(Source) (T, error), cases map[string]outcome) {
	t.Helper()
	for name, c := range cases {
		source, _ := file(t, c.content)
		if got, err := read(source); err == nil || !strings.Contains(err.Error(), c.message) || !strings.Contains(err.Error(), "data.csv") {
			t.Errorf("%s: got %v, %v; want an error with %q", name, got, err, c.message)
		}
	}
}

func readSurvey(s Source) ([]Section, error) {
	survey, err := s.Survey(5)
	return survey.Sections, err
}

func TestSurveyLayouts(t *testing.T) {
	expectSame(t, readSurvey, []Section{{500, 2.5}, {1500, 0}, {1000, 1.25}}, map[string]outcome{
		"soundings":       {"distance_km,thickness_m\n0,2.5\n1,0\n3,1.25\n", ""},
		"lengths":         {"Section length (m);Ice thickness (cm)\n500;250\n1500;0\n1000;125\n", ""},
		"starts and ends": {"from_km to_km h_m\n0 0.5 2.5\n0.5 2 0\n2 3 1.25\n", ""},
		"ends":            {"end (km),SIT (m)\n0.5,2.5\n2,0\n3,1.25\n", ""},
		"airborne sounder": {"Date/Time\tLatitude\tLongitude\tDistance [m]\tEsEs [m]\tThickness [m]\n" +
			"2020-04-01T10:00\t85.1\t12.0\t0\t1\t2.5\n2020-04-01T10:01\t85.2\t12.1\t1000\t1\t0\n2020-04-01T10:02\t85.3\t\t3000\t1\t1.25\n", ""},
		"x beside distance": {"x,y,distance_m,thickness_m\n7,8,0,2.5\n5,6,1000,0\n3,4,3000,1.25\n", ""},
		"thousands spaces":  {"distance (m);thickness (m)\n0;2,5\n1\u00a0000;0\n3 000;1,25\n", ""},
		"three decimals":    {"distance (km);thickness (m)\n0,000;2,500\n1,000;0,000\n3,000;1,250\n", ""},
		"no units":          {"distance,thickness\n0,2.5\n1000,0\n3000,1.25\n", `column 1 ("distance"): no unit is given, so m is assumed`},
		"snow":              {"distance_km,snow depth (m),ice thickness (m)\n0,0.1,2.5\n1,0,0\n3,0.2,1.25\n", "the snow depth is not used"},
	})
}

func TestLastSectionOfASurveyNeedsNoLength(t *testing.T) {
	expectSame(t, readSurvey, []Section{{500, 2.5}, {0, 1}}, map[string]outcome{
		"empty":    {"length_m,thickness_m\n500,2.5\n,1\n", ""},
		"infinite": {"length_m,thickness_m\n500,2.5\ninf,1\n", ""},
	})
	expectErrors(t, readSurvey, map[string]outcome{
		"not last": {"length_m,thickness_m\n,2.5\n500,1\n", `row 2, column 1 ("length_m"): the cell is empty`},
	})
}

func TestSurveyWarnsOfWhatItFillsIn(t *testing.T) {
	for content, want := range map[string]string{
		"50,1\n51,2\n52,1\n":      "row 2, column 1",
		"0,1\n1,2\n2,1\n90,1\n":   "row 5, column 1",
		"0,1\n1,9999.0\n2,9999\n": "row 3, column 2",
	} {
		source, warnings := file(t, "distance_km,thickness_m\n"+content)
		if _, err := readSurvey(source); err != nil || len(*warnings) != 1 || !strings.Contains((*warnings)[0], want) {
			t.Errorf("%q: error %v, warnings %q; want one at %s", content, err, *warnings, want)
		}
	}
}

func TestSurveyErrors(t *testing.T) {
	const header = "distance_km,thickness_m\n"
	expectErrors(t, readSurvey, map[string]outcome{
		"backwards":       {header + "0,1\n2,1\n1,1\n", `row 4, column 1 ("distance_km"): 1 follows 2`},
		"repeated":        {header + "0,1\n0,2\n", "row 3, column 1"},
		"negative":        {header + "0,1\n1,-2\n", `row 3, column 2 ("thickness_m"): the thickness is -2`},
		"missing":         {header + "0,-999\n1,NaN\n", "no row has a thickness"},
		"one sounding":    {header + "0,1\n", "at least two"},
		"too long":        {header + strings.Repeat("1,1\n", 6), "at most 5 sections"},
		"mean":            {"site,distance_km,thickness_m\nA,0,1\nB,1,2\nMean,9,1.5\n", `row 4: "Mean" in column 1 marks a summary`},
		"two tables":      {header + "0,1\n1,1\n\n" + header + "2,1\n", "row 5: a second header"},
		"gap":             {"start_km,end_km,thickness_m\n0,1,1\n2,3,1\n", "starts at 2000 m, but must start at 1000 m"},
		"two thicknesses": {"distance_km,total thickness,ice thickness\n0,1,1\n1,1,1\n", `columns 2 ("total thickness"), 3 ("ice thickness") could each be`},
		"coordinates":     {"lat,thickness_m\n80,1\n81,1\n", "no column holds the distance"},
		"another start":   {"wire start (m),thickness_m\n0,1\n1,1\n", "no column holds the distance"},
		"yards":           {"distance (yd),thickness_m\n0,1\n1,1\n", `the unit "yd" is not one of`},
		"thousands":       {"distance_m;thickness_m\n0;15\n1.000;25\n", `"1.000" could mean 1000 or 1.0000`},
		"comma thousands": {"distance_m,thickness_m\n0.5,1.5\n\"1,000\",2.5\n", `"1,000" could mean`},
	})
}

func TestMaterial(t *testing.T) {
	expectSame(t, Source.Material, []solver.Sample{{Freq: 1e5, EpsR: 22, Sigma: 0.0002}, {Freq: 2.5e6, EpsR: 6, Sigma: 0.0005}}, map[string]outcome{
		"SI":          {"frequency_Hz,eps_r,sigma\n1e5,22,2e-4\n2.5e6,6,5e-4\n", ""},
		"descending":  {"f/MHz;ε';σ (mS/m)\n2,5;6;0,5\n0,1;22;0,2\n", ""},
		"in the cell": {"Frequency,Permittivity,Resistivity (Ω·m)\n100 kHz,22,5000\n2.5 MHz,6,2000\n", ""},
	})
	expectErrors(t, Source.Material, map[string]outcome{
		"repeated": {"f_kHz,eps_r,sigma\n100,22,1\n100,6,1\n", "row 3, column 1"},
		"no unit":  {"frequency,eps_r,sigma\n0.1,22,1\n10,6,1\n", "the highest frequency is 10 Hz"},
		"no loss":  {"f_kHz,eps_r\n100,22\n", "no column holds the conductivity"},
	})
	// At 1 MHz, σ = 0.000333 S/m is ε″ = 17.975 × 0.333 = 5.9857, and tan δ = 0.85510 with εr = 7.
	for _, content := range []string{"f_MHz,ε′,ε″\n1,7,5.9857\n", "f_MHz,eps',eps''\n1,7,5.9857\n", "f_MHz,εr,tan δ\n1,7,0.85510\n"} {
		source, _ := file(t, content)
		if got, err := source.Material(); err != nil || got[0].EpsR != 7 || math.Abs(got[0].Sigma/0.000333-1) > 1e-4 {
			t.Errorf("%q: got %v, %v", content, got, err)
		}
	}
}

func TestTableColumnsByName(t *testing.T) {
	source, _ := file(t, "Site,Barrow\nFrequency (kHz),500\n\n"+
		"Range (km),Basic transmission loss [dB],E (mV/m),mast_cm,Air temp (°C),rate_dB_km,Delay (µs),run\n10,40.5,0.1,250,-20,3,2,7\n")
	table, err := source.Table()
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]struct {
		value float64
		unit  string
	}{
		"distance": {1e4, "m"}, "RANGE": {1e4, "m"}, "Range (km)": {1e4, "m"}, "loss": {40.5, "dB"}, "basic loss": {40.5, "dB"},
		"field": {40, "dB(µV/m)"}, "mast": {2.5, "m"}, "air temp": {-20, "°C"}, "rate_dB_km": {3, ""}, "delay": {2e-6, "s"}, "run": {7, ""},
	} {
		c, err := table.Named(name)
		if err != nil {
			t.Errorf("%s: %v", name, err)
		} else if v, err := c.Number(0); err != nil || v != want.value || c.Unit != want.unit {
			t.Errorf("%s: got %v %s, %v; want %v", name, v, c.Unit, err, want)
		}
	}
	if _, err := table.Named("path loss"); err == nil {
		t.Error("basic loss was taken for path loss")
	}
}

func TestTableWithUnknownHeadings(t *testing.T) {
	for _, content := range []string{
		"Site,Barrow\nLatitude,71.3\n\nalpha,beta\n1.5,2\n3,4\n",
		"My results for 2020\nalpha  beta\n1.5 2\n3 4\n",
		"# alpha beta\n1.5e0 2\n3 4\n",
		"alpha;beta\n1,5;2\n3;4\n",
	} {
		source, _ := file(t, content)
		table, err := source.Table()
		if err != nil {
			t.Errorf("%q: %v", content, err)
			continue
		}
		if c, err := table.Named("alpha"); err != nil || table.Len() != 2 {
			t.Errorf("%q: %d rows, %v", content, table.Len(), err)
		} else if v, err := c.Number(0); v != 1.5 {
			t.Errorf("%q: got %v, %v", content, v, err)
		}
	}
}

// FuzzReaders checks that no file crashes a reader or gets an unphysical value past it.
func FuzzReaders(f *testing.F) {
	for _, c := range savedForms {
		f.Add(c.content)
	}
	f.Add(table2)
	f.Add(iceHeader + "0,20,-10,6\n20,40,-5,4\n")
	f.Add(sisters)
	f.Add("depth_m,T,S\n0.1,-9,4\n0.3,0,5\n")
	f.Add("lat,lon,h_m,height_m\n80,1,1,2\n80.1,1 W,NaN,3\n")
	f.Add("distance_km,thickness_m\n0,2.5\n1,0\n3,1.25\n")
	f.Add("from_km to_km h_m\n0 0.5 2.5\n0.5 2 0\n")
	f.Add("f/MHz;ε';tan δ\n2,5;6;0,5\n0,1;22;0,2\n")
	f.Fuzz(func(t *testing.T, content string) {
		source, _ := file(t, content)
		layers, _ := readCore(source)
		for i, l := range layers {
			if !(l.Thickness >= 0 && l.EpsR >= 1 && l.Sigma >= 0) || math.IsInf(l.Thickness, 1) != (i == len(layers)-1) {
				t.Errorf("layer %d is %v", i, l)
			}
		}
		sections, _ := readSurvey(source)
		for i, s := range sections {
			if !(s.Length >= 0 && s.Thickness >= 0) {
				t.Errorf("section %d is %v", i, s)
			}
		}
		ice, _ := source.Ice()
		for i, l := range ice {
			if l.Validate() != nil {
				t.Errorf("section %d of the ice is %v", i, l)
			}
		}
		if relief, err := source.Relief(); err == nil && !slices.IsSorted(relief.Distances) {
			t.Errorf("the relief is %v", relief)
		}
		samples, _ := source.Material()
		for i, s := range samples {
			if !(s.Freq > 0 && s.EpsR >= 1 && s.Sigma >= 0) {
				t.Errorf("sample %d is %v", i, s)
			}
		}
		if table, err := source.Table(); err == nil {
			for _, heading := range table.Columns {
				if c, err := table.Named(heading.Heading); err == nil {
					if v, _ := c.Number(table.Len() - 1); math.IsNaN(v) {
						t.Errorf("column %q gave NaN", c.Heading)
					}
				}
			}
		}
	})
}

package stdlib

import (
	"slices"
	"strings"
	"testing"
)

func TestParams(t *testing.T) {
	r := record(t)
	for text, want := range map[string]float64{
		"3": 3, "-2.5e-4": -2.5e-4, "500kHz": 5e5, "500*KHz": 5e5, " 1.1 MHz": 1.1e6, "1e3km": 1e6, "35cm": 0.35,
		"3*Meter": 3, "0.333mS/m": 0.000333, "5kW": 5e3, "20dB": 20,
	} {
		r.params = map[string]string{"p": text}
		if got := Param("p", 7); got != want {
			t.Errorf("%q is %v, want %v", text, got, want)
		}
	}
	r.params = map[string]string{"ds": "1km, 20", "out": "a=b.png", "a": "", "b": "NaN", "c": "5 parsec", "d": "1,5", "e": "1e999", "f": "5mW"}
	if Param("absent", 7) != 7 || ParamText("absent", "x") != "x" || !slices.Equal(ParamList("absent", 1, 2), []float64{1, 2}) {
		t.Error("a default was not used")
	}
	if ParamText("out", "") != "a=b.png" || !slices.Equal(ParamList("ds"), []float64{1000, 20}) {
		t.Error("a given value was not used")
	}
	for name, want := range map[string]string{
		"a": `parameter a: "" is not a finite number`, "b": `"NaN" is not`, "c": `the unit "parsec" is not one of m, cm`,
		"d": `"1,5" is not`, "e": `"1e999" is not`, "f": `the unit "mW"`,
	} {
		expectFaults(t, map[string]func(){want: func() { Param(name, 0) }})
	}
}

func TestShow(t *testing.T) {
	r := record(t)
	table := NewTable("ground", "loss", "q")
	table.Add(Seawater, 76.15055432, 1-0.5i)
	Show(table, 3)
	Markdown("$q$")
	if want := "ground        loss         q\nsea water  76.1506  1 - 0.5i"; r.shown[0].Text != want || !strings.Contains(r.shown[0].HTML, "<table>") {
		t.Errorf("the table is %+v", r.shown[0])
	}
	if r.shown[1].Text != "3" || r.shown[2].Markdown != "$q$" {
		t.Errorf("shown: %+v", r.shown[1:])
	}
	expectFaults(t, map[string]func(){
		"the row has 1 cells, but the table has 3 columns": func() { table.Add(1) },
		"needs a header": func() { NewTable() },
	})
}

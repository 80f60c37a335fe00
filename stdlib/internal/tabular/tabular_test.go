package tabular

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

func TestTextAlignsNumbersRightAndWordsLeft(t *testing.T) {
	got := Table{
		Title:  "Layers",
		Header: []string{"material", "σ (S/m)", "note"},
		Rows:   [][]string{{"海氷", "0.000333", "a\nb"}, {"sea water", "4"}},
		Notes:  []string{"top first"},
	}.Text()
	want := `Layers
material    σ (S/m)  note
海氷       0.000333  a b
sea water         4
top first`
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestHTMLEscapesEveryPart(t *testing.T) {
	const text = `<i>&"`
	got := Table{Title: text, Header: []string{text}, Rows: [][]string{{text}}, Notes: []string{text}}.HTML()
	if strings.Contains(got, "<i>") || strings.Count(got, "&lt;i&gt;&amp;&#34;") != 4 {
		t.Error(got)
	}
}

func TestShorten(t *testing.T) {
	row := func(i int) []string { return []string{strconv.Itoa(i)} }
	if got, want := Shorten(100, 4, row), [][]string{{"0"}, {"1"}, {Ellipsis}, {"98"}, {"99"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Shorten(4, 4, row); len(got) != 4 || got[2][0] != "2" {
		t.Errorf("a table within the limit became %v", got)
	}
}

func TestNumber(t *testing.T) {
	for v, want := range map[float64]string{
		0: "0", 0.1 + 0.2: "0.3", 3e-5: "0.00003", 1e-9: "1e-09", 1234567: "1235000", -2.5: "-2.5", math.Inf(1): "+Inf",
	} {
		if got := Number(v, 4); got != want {
			t.Errorf("Number(%v) = %s, want %s", v, got, want)
		}
	}
	if got := Complex(1.23456-2i, 3); got != "1.23 - 2i" {
		t.Error(got)
	}
}

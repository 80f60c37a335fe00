package header

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"groundwave/stdlib/internal/datafile/grid"
)

func TestOneGrammarOfHeadings(t *testing.T) {
	for text, want := range map[string]Label{
		"thickness_cm":                               {"thickness", "cm", ""},
		"sigma_mS_per_m":                             {"sigma", "mS_per_m", ""},
		"f/MHz":                                      {"f", "MHz", ""},
		"depth in cm":                                {"depth", "cm", ""},
		"E dB(µV/m)":                                 {"E", "dB(µV/m)", ""},
		"Field strength (dB(µV/m))":                  {"Field strength", "dB(µV/m)", ""},
		"EsEs [cm] (drill hole)":                     {"EsEs", "cm", "drill hole"},
		"EsEs (drill hole) [cm]":                     {"EsEs", "cm", "drill hole"},
		"Thickness (cm) by drill":                    {"Thickness", "cm", "by drill"},
		"Depth adj [ambsf] (middle)":                 {"Depth adj", "ambsf", "middle"},
		"Sea ice type (Age: first-year ice (...)":    {"Sea ice type", "", "Age: first-year ice (..."},
		"[NO2]- [µmol/l] (Flow analyser, Sea...)":    {"[NO2]-", "µmol/l", "Flow analyser, Sea..."},
		"thickness (yd)":                             {"thickness", "yd", ""},
		"sigma (10^-4 S/m)":                          {"sigma", "10^-4 S/m", ""},
		"sigma [S/m] (x1000)":                        {"sigma", "x1000 S/m", "x1000"},
		"x10_km":                                     {"x10", "km", ""},
		"rate_dB_km":                                 {"rate_dB_km", "", ""},
		"Power in":                                   {"Power in", "", ""},
		"|W|, sea water, 500 kHz":                    {"|W|, sea water, 500 kHz", "", ""},
		"y, 4 layers (3.3 m)":                        {"y, 4 layers", "", "3.3 m"},
		"Path loss, 4 layers (3.3 m) on sea #2 (dB)": {"Path loss, 4 layers (3.3 m) on sea #2", "dB", ""},
	} {
		if got := Parse(text); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

// sheetOf makes a sheet of rows with bars between their cells. A row that starts with # is a comment.
func sheetOf(lines ...string) (s grid.Sheet) {
	s.Separator = '|'
	for i, line := range lines {
		if line == "" {
			continue
		}
		text, comment := strings.CutPrefix(line, "#")
		r := grid.Row{Number: i + 1, AfterBlank: i > 0 && lines[i-1] == ""}.With(strings.Split(text, "|"))
		if comment {
			r.Comment = "#"
		}
		s.Rows = append(s.Rows, r)
	}
	return s
}

func TestEveryLineHasItsPlace(t *testing.T) {
	for _, c := range []struct {
		lines    []string
		headings string // of the last table: group/name[unit](remark)
		rows     int
	}{
		{[]string{"Title", "Site|Barrow", "Year|2020", "", "a (m)|b|c", "1|2|3", "Later", "#4|5|6", "7|8|9", "The end"}, "a[m] b c", 2},
		{[]string{"#made by|us|here", "#a_m|b", "#and so on", "1|2"}, "a[m] b", 1},
		{[]string{"z|North||South|", "|p|q|p|q", "m|-|S/m|-|S/m", "1|2|3|4|5"}, "z[m] North/p North/q[S/m] South/p South/q[S/m]", 1},
		{[]string{"top|salt||note", "value|ID|value|value", "m|-|‰|-", "0|K1|6.4|"}, "top[m] salt(ID) salt[‰] note", 1},
		{[]string{"a|b", "m|s", "Avg|Smp", "1|2"}, "a[m] b[s]", 1},
		{[]string{"depth|100|200", "1|2|3"}, "depth 100 200", 1},
		{[]string{"site|x", "A|1", "B|not reached", "C|2"}, "site x", 3},
		{[]string{"x|way", "1|W", "2|S"}, "x way", 2},
		{[]string{"a|b", "1|2", "", "c|d|e", "3|4|5"}, "c d e", 1},
	} {
		sheet := sheetOf(c.lines...)
		tables, preamble := Find(sheet)
		var placed []int
		for _, s := range preamble {
			placed = append(placed, s.Number)
		}
		for _, table := range tables {
			for _, r := range slices.Concat(table.Head, table.Rows) {
				placed = append(placed, r.Number)
			}
			for _, s := range table.Skipped {
				placed = append(placed, s.Number)
			}
		}
		if slices.Sort(placed); !slices.EqualFunc(placed, sheet.Rows, func(n int, r grid.Row) bool { return n == r.Number }) {
			t.Errorf("%q: the lines with a place are %v", c.lines, placed)
		}
		last := tables[len(tables)-1]
		var headings []string
		for _, h := range last.Headings {
			text := fmt.Sprintf("%s[%s](%s)", strings.Join(append(h.Groups, h.Name), "/"), h.Unit+h.UnitBelow, h.Remark)
			headings = append(headings, strings.NewReplacer("[]", "", "()", "").Replace(text))
		}
		if got := strings.Join(headings, " "); got != c.headings || len(last.Rows) != c.rows {
			t.Errorf("%q: got %q over %d rows; want %q over %d", c.lines, got, len(last.Rows), c.headings, c.rows)
		}
	}
}

package datafile

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"groundwave/stdlib/internal/datafile/header"
)

func read(content string, choices ...string) (table *Table, warnings *[]string, err error) {
	warnings = new([]string)
	table, err = parse("data", []byte(content), Request{Quantities: []*Quantity{Distance, Thickness, Field}, Choices: choices,
		Warn: func(message string) { *warnings = append(*warnings, message) }})
	return table, warnings, err
}

func TestHowWellAHeadingFits(t *testing.T) {
	for _, c := range []struct {
		q        *Quantity
		want     fit
		headings []string
	}{
		{Thickness, byName, []string{"Ice thickness (m)", "thickness in", "THICKNESSCM", "Thickness (total)", "Ice Thickness 18kHz (m)"}},
		{Thickness, remarked, []string{"Thickness [m] (drill hole)", "Thickness (drilled) [m]"}},
		{Thickness, byInitial, []string{"EsEs [m] (Distance from the top of ice ...)", "h_cm"}},
		{Thickness, runsOn, []string{"Thickness bottom to ice surface [cm]", "Ice Thickness 18kHz ip (m)", "thickness_cm_drilled"}},
		{Thickness, doubtful, []string{"Drill hole thickness (m)", "Thickness [m] (snow)", "EsEs [m] (std dev)"}},
		{Thickness, wrongUnit, []string{"thickness (yd)", "thickness_dm", "Thickness x10 (m)"}},
		{Thickness, noFit, []string{"Snow thickness (m)", "Thickness of snow (m)", "Thickness error (m)", "EsEs unc [m]", "T", "t [°C]"}},
		{Top, byName, []string{"Depth ice/snow [m] (top)", "depth 1", "Depth, ice/snow, top/minimum [m]"}},
		{Temperature, noFit, []string{"T tech [°C]", "Sample Temperature [°C]", "Air temp", "Temperature, technical", "t (m)"}},
		{Salinity, noFit, []string{"Brine salinity", "salinity ID", "S (m)"}},
		{Distance, noFit, []string{"Dist rel X [m]", "Distance to coast (km)", "d xs [‰]"}},
		{Field, noFit, []string{"Field error (mV/m)"}},
	} {
		for _, text := range c.headings {
			if got := c.q.match(header.Heading{Label: header.Parse(text)}).fit; got != c.want {
				t.Errorf("%q as the %s: fit %d, want %d", text, c.q.Name, got, c.want)
			}
		}
	}
}

func TestNumbersOfANamedColumn(t *testing.T) {
	const archive = "/* DATA DESCRIPTION:\nParameter(s):\tSea ice thickness [m] (EsEs) * PI: A\n\tWind speed [m/s] (ff)\nSize:\t6\n*/\nEsEs [m]\tff [m/s]\n"
	for _, c := range []struct{ content, choice, name, want, message string }{
		{archive + "#1.5\t1\n?2\t2\n/3\t3\n<4\t4\n", "", "EsEs", "[1.5 2 NaN 4] m", `"#1.5" is used as 1.5`},
		{archive + "1\t5\n", "", "Wind speed", "[5] m/s", ""},
		{"x,y\n1,<4\n2,5\n", "", "y", "", `"<4" is not a number`},
		{"Range,E\n1,2\n", "distance (km)=Range", "distance", "[1000] m", ""},
		{"Range,E\n1,20\n", "field_mV_m=2", "field", "[86.02] dB(µV/m)", ""},
		{"Alt,E\n10,2\n", "mast_ft=Alt", "mast", "[3.048] m", ""},
		{"Range (mi),E\n1,2\n", "distance (km)=Range", "distance", "", "the choice says km, but the heading says mi"},
		{"Range (yd),E\n1,2\n", "", "distance", "", `the unit "yd" is not one of`},
		{"Range (yd),E\n1,2\n", "", "Range (yd)", "[1] yd", "as they are written"},
		{"x,Std dev of E (µV/m)\n1,20\n", "", "2", "[2e-05] V/m", ""},
		{"x,+/- mV/m\n1,2\n", "", "2", "[0.002] V/m", ""},
		{"x,± (dBµV/m)\n1,2\n", "", "2", "[2] dB", ""},
		{"x,y\n1,-9999\n2,50\n", "", "y", "[NaN 50] ", "-9999 is taken to mark a missing value"},
		{"x,y\n-1000,1\n-999,1\n", "", "x", "[-1000 -999] ", ""},
		{"Line,x\nA,1\nB,2\nB,3\n", "b", "x", "[2 3] ", ""},
		{"Line,x\n7,1\n8,2\n", "Line=8", "x", "[2] ", ""},
		{"Line,x\nA,1\nB,2\n", "C", "x", "", `"Line" holds "A", "B"`},
		{"x_m;y\n1.250,5;1\n2.500;2\n", "", "x", "[1250 2500] m", ""},
		{"x_km,y\n1,2\n\nnote,a,b\nz,3,4\n", "", "y", "[2] ", "row 4: \"note a b\" was skipped as the start of another table; so was row 5"},
	} {
		table, warnings, err := read(c.content, slices.DeleteFunc([]string{c.choice}, func(s string) bool { return s == "" })...)
		got := ""
		if err == nil {
			var column *Column
			var values []float64
			if column, err = table.Named(c.name); err == nil {
				if values, err = column.Values(table.Len()); err == nil {
					got = fmt.Sprintf("%.4g %s", values, column.Unit)
				}
			}
		}
		if err != nil {
			*warnings = append(*warnings, err.Error())
		}
		if said := strings.Join(*warnings, "\n"); got != c.want || !strings.Contains(said, c.message) || c.message == "" && said != "" {
			t.Errorf("%q, %q: got %q with %q; want %q with %q", c.content, c.name, got, said, c.want, c.message)
		}
	}
}

func TestPastTheColumnLimitTheMessageSaysSo(t *testing.T) {
	for _, separator := range []string{",", "\t", " "} {
		for columns, want := range map[int]string{1000: "", 1001: "1000 columns allowed", 20000: "1000 columns allowed"} {
			names := make([]string, columns)
			for j := range names {
				names[j] = fmt.Sprint("c", j)
			}
			_, _, err := read("Title\n" + strings.Join(names, separator) + "\n" + strings.Repeat("1"+separator, columns-1) + "1\n")
			if (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("%d columns with %q: %v", columns, separator, err)
			}
		}
	}
}

// randomTable returns a header and rows, with a number in the last column at least.
func randomTable(random *rand.Rand, decimalMark string) [][]string {
	pick := func(list ...string) string { return list[random.IntN(len(list))] }
	names := []string{"Ice thickness", "Local X", "Snow depth", "Air temperature", "Distance along line", "Signal level", "Melt pond depth",
		"Station name", "Field strength", "Date/Time", "Surface type", "Wind speed, mean", "Sea ice draft", "Lat", "Reading 18kHz ip", "Range"}
	rows := make([][]string, 2+random.IntN(8))
	order := random.Perm(len(names))[:2+random.IntN(7)]
	for j, k := range order {
		rows[0] = append(rows[0], names[k]+pick("", "", " (m)", " [cm]", " (km)", " [m] (drill hole)", " (first pass)"))
		kind := random.IntN(5)
		for i := 1; i < len(rows); i++ {
			text := strings.Replace(strconv.FormatFloat(random.NormFloat64()*100, "fe"[random.IntN(2)], 2, 64), ".", decimalMark, 1)
			switch {
			case j == len(order)-1:
			case kind == 0:
				text = pick("North camp", "soft; wet", "ridge, keel", "core 3", `4" corer`, "lead")
			case kind == 1:
				text = pick("2031-01-02 10:00:01", "2031-01-02T10:00", "02.01.2031")
			case kind == 2 && i > 1:
				text = pick(text, "", "NaN")
			}
			rows[i] = append(rows[i], text)
		}
	}
	return rows
}

func delimited(separator string, quoteAll bool) func([][]string) string {
	return func(rows [][]string) (text string) {
		for _, row := range rows {
			cells := slices.Clone(row)
			for j, cell := range cells {
				if quoteAll || strings.Contains(cell, separator[:1]) || separator == " " && cell == "" {
					cells[j] = `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
				}
			}
			text += strings.Join(cells, separator) + "\n"
		}
		return text
	}
}

func aligned(format string) func([][]string) string {
	return func(rows [][]string) string {
		lines := make([]string, len(rows))
		for j := range rows[0] {
			width := len(slices.MaxFunc(rows, func(a, b []string) int { return len(a[j]) - len(b[j]) })[j])
			for i, row := range rows {
				lines[i] += fmt.Sprintf(format, width, row[j])
			}
		}
		return strings.Join(lines, "\n")
	}
}

func workbook(rows [][]string) string {
	book := excelize.NewFile()
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			panic(err)
		}
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		panic(err)
	}
	return saved.String()
}

func TestRandomTablesReadBackInEveryDialect(t *testing.T) {
	dialects := map[string]func([][]string) string{
		"commas": delimited(",", false), "commas and blanks": delimited(", ", false), "quoted": delimited(",", true),
		"semicolons": delimited(";", false), "tabs": delimited("\t", false), "bars": delimited("|", false), "blanks": delimited(" ", false),
		"flush left": aligned("%-*s  "), "flush right": aligned("%*s  "), "workbook": workbook,
	}
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 1))
		want := randomTable(random, []string{".", ".", ","}[seed%3])
		title := []string{"", "Survey of the north floe, April\n\n", "# from the logger\n", "Site: Barrow\nYear: unknown\n"}[random.IntN(4)]
		for name, write := range dialects {
			if name == "workbook" && seed%10 > 0 || name == "blanks" && strings.Contains(fmt.Sprint(want), `"`) {
				continue
			}
			content := write(want)
			if name != "workbook" {
				content = title + content
			}
			table, warnings, err := read(content)
			if err != nil || table.Len() != len(want)-1 || slices.ContainsFunc(*warnings, func(w string) bool { return !strings.Contains(w, "decimal comma") }) {
				t.Fatalf("seed %d, %s: %v, %q\n%s", seed, name, err, *warnings, content)
			}
			got := make([][]string, len(want))
			for _, c := range table.Columns {
				got[0] = append(got[0], c.Heading)
				for i := range table.Len() {
					got[i+1] = append(got[i+1], c.Text(i))
				}
			}
			if !slices.EqualFunc(got, want, slices.Equal) {
				t.Fatalf("seed %d, %s: got %q from\n%s", seed, name, got, content)
			}
		}
	}
}

// BenchmarkRead shows that time and memory are linear: within a shape, MB/s is about the same at each size.
func BenchmarkRead(b *testing.B) {
	for _, shape := range []struct{ name, head, line string }{
		{"commas", "distance_m,thickness_m,site\n", "1234.5,-2.25,North camp\n"},
		{"blanks", "distance_m  thickness_m  site\n", "1234.5      -2.25        North camp\n"},
		{"comments", "a,b\n", "1,2\n# a remark, of sorts\n"},
		{"headers", "", "a,b\n1,2\n"},
		{"words", "", "some words, and more\n"},
		{"quotes", "a,b\n", "\"open,1\n"},
	} {
		for _, lines := range []int{20_000, 200_000} {
			content := shape.head + strings.Repeat(shape.line, lines)
			b.Run(fmt.Sprint(shape.name, "/", lines), func(b *testing.B) {
				b.SetBytes(int64(len(content)))
				b.ReportAllocs()
				for b.Loop() {
					if table, _, err := read(content); err == nil {
						if c, err := table.Named("2"); err == nil {
							c.Values(table.Len())
						}
					}
				}
			})
		}
	}
}

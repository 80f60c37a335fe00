package grid

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"groundwave/stdlib/internal/datafile/cell"
)

// drawn gives the rows of a sheet with bars between the cells and slashes between the rows.
func drawn(s Sheet) string {
	var rows []string
	for _, r := range s.Rows {
		rows = append(rows, r.Comment+strings.Join(r.Cells, "|"))
	}
	return strings.Join(rows, " / ")
}

func TestSeparatorComesFromStructure(t *testing.T) {
	for text, want := range map[string]string{
		"Local X\tIce thickness\n33\t1.5\n":                  "Local X|Ice thickness / 33|1.5",
		"When, Local X, Snow\n2031-01-02 10:00, -120.5, 2\n": "When|Local X|Snow / 2031-01-02 10:00|-120.5|2",
		"Depth, m;Sigma, S/m\n0,5;0,1\n":                     "Depth, m|Sigma, S/m / 0,5|0,1",
		"a, m   b\n0,5   0,1\n1,5   0,2\n":                   "a, m|b / 0,5|0,1 / 1,5|0,2",
		"a\t\tb\tc\n1\t2\t3\n":                               "a|b|c / 1|2|3",
		"a\tb\tc\n1\t\t3\n":                                  "a|b|c / 1||3",
		"Site, Barrow\nYear, 2020\np q\n1 2\n":               "Site,|Barrow / Year,|2020 / p|q / 1|2",
		"first one  second one\n        1           2\n":     "first one|second one / 1|2",
		"Station name Wind speed (m/s)\nNorth camp 4\n":      "Station name|Wind speed (m/s) / North camp|4",
		"p     q     r\n1           3\n      5     6\n":      "p|q|r / 1||3 / |5|6",
		"depth 1  depth 2\n0        5\n":                     "depth 1|depth 2 / 0|5",
		"Path loss (dB)\n1,5\n2,5\n":                         "Path loss (dB) / 1,5 / 2,5",
		"a,b,c\n\"x, \"\"y\"\"\nz\",1,\"4\" corer\n2,3,4\n":  "a|b|c / x, \"y\"\nz|1|\"4\" corer / 2|3|4",
		"a\tb\n\"open\t1\nshut\t2\n":                         "a|b / \"open|1 / shut|2",
		"/* DATA:\nx\t1\t2\t3\n*/\na\tb\n1\t2\n# not 3, 4\n": "a|b / 1|2 / #not 3, 4",
		"| \\|W\\| | b |\n|---|--:|\n| 1 | 2 |\n":            "||W||b| / |1|2|",
		"name,colour\nsea,blue\n":                            "name|colour / sea|blue",
	} {
		sheets, err := Read([]byte(text), nil)
		if err != nil || drawn(sheets[0]) != want {
			t.Errorf("%q: got %q, %v; want %q", text, drawn(sheets[0]), err, want)
		}
	}
}

func TestRowsKeepTheNumbersOfTheirLines(t *testing.T) {
	sheets, err := Read([]byte("/* one\ntwo */\na,b\n\n\"x\ny\",1\n---\nz,2\n"), nil)
	var numbers []int
	for _, r := range sheets[0].Rows {
		numbers = append(numbers, r.Number)
	}
	if err != nil || !slices.Equal(numbers, []int{3, 5, 8}) {
		t.Errorf("got %v, %v", numbers, err)
	}
}

func TestWorkbookCellsKeepTheirType(t *testing.T) {
	formats := map[string]cell.Kind{
		"d.m": cell.Date, `dd\.mm\.yyyy`: cell.Date, "[$-407]mmmm": cell.Date, `yyyy"年"m"月"`: cell.Date, "[h]:mm": cell.Date, "d": cell.Date,
		"0.0%": cell.Spoilt, `0.0 "dec"`: cell.Numeric, `0.00\ \m`: cell.Numeric, "0.00E+00": cell.Numeric, "# ?/?": cell.Numeric,
		"[Red]0.0;[Blue]-0.0": cell.Numeric, "General": cell.Numeric, "@": cell.Numeric,
	}
	book := excelize.NewFile()
	var want []cell.Kind
	add := func(style *excelize.Style, kind cell.Kind) {
		want = append(want, kind)
		name := fmt.Sprint("B", 2*len(want))
		id, err := book.NewStyle(style)
		if err != nil || book.SetCellValue("Sheet1", name, 45413.5) != nil || book.SetCellStyle("Sheet1", name, name, id) != nil {
			t.Fatal("cannot write", name, err)
		}
	}
	for code, kind := range formats {
		add(&excelize.Style{CustomNumFmt: &code}, kind)
	}
	for _, builtIn := range []int{14, 20, 31, 57, 81} { // the last three are East Asian and Thai
		add(&excelize.Style{NumFmt: builtIn}, cell.Date)
	}
	if want = append(want, cell.Unsaved); book.SetCellFormula("Sheet1", "B100", "B2*2") != nil {
		t.Fatal("cannot write the formula")
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	sheets, err := Read(saved.Bytes(), nil)
	if err != nil || len(sheets[0].Rows) != len(want) {
		t.Fatalf("got %v, %v", sheets, err)
	}
	for i, r := range sheets[0].Rows {
		if r.Kind(1) != want[i] || want[i] == cell.Numeric && r.Cell(1) != "45413.5" {
			t.Errorf("%s is %q, of kind %d; want kind %d", r.CellName(1), r.Cell(1), r.Kind(1), want[i])
		}
	}
}

// FuzzRead checks that no bytes crash the first stage, that it repeats, and that it invents and reorders nothing.
func FuzzRead(f *testing.F) {
	for _, seed := range []string{
		"a,b\n1,2\n", "a b (m)\n- m\n1 2\n 3\n", "# a;b\n\"x\n\"\"\";1,5\n", "/* x\n*/\na\tb\n#1\t?2\n", "| a | b |\n|---|---|\n| 1 | 2 |\n",
		"t  u v  note\n1  2 cm  x y\nsub\n    3\n", "\xff\xfea\x00,\x00b\x00", "PK\x03\x04", "c: \"\" x\n\"\"\n1\n",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		sheets, err := Read(data, nil)
		if again, _ := Read(data, nil); err != nil || !reflect.DeepEqual(sheets, again) {
			if err == nil {
				t.Error("two readings differ")
			}
			return
		}
		if len(sheets) != 1 || sheets[0].Separator == Workbook {
			return
		}
		text, _ := decode(data)
		previous := 0
		for _, r := range sheets[0].Rows {
			if r.Number <= previous || len(r.Cells) != len(r.Kinds) || len(r.Cells) == 0 || len(r.Cells) > MaxColumns+1 {
				t.Fatalf("after row %d comes %+v", previous, r)
			}
			previous = r.Number
			for _, digit := range strings.Join(r.Cells, "") {
				if found := true; digit >= '0' && digit <= '9' {
					if _, text, found = strings.Cut(text, string(digit)); !found {
						t.Fatalf("row %d, %q, has a digit out of turn", r.Number, r.Cells)
					}
				}
			}
		}
	})
}

func TestDateFormatsInAnyLanguage(t *testing.T) {
	for code, date := range map[string]bool{
		"ДД.ММ.ГГГГ": true, "TT.MM.JJJJ": true, `[$-40C]jj\/mm\/aaaa;@`: true, "mmm-yy": true, "Standard": false, "G/標準": false, "General": false, `0.0" cm"`: false,
	} {
		if got := formatKind(code) == cell.Date; got != date {
			t.Errorf("%s: date is %v", code, got)
		}
	}
}

package repl_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"groundwave/repl"
)

// atCursor splits code at the sign that marks the cursor.
func atCursor(marked string) (code string, cursor int) {
	return strings.Replace(marked, "‸", "", 1), strings.Index(marked, "‸")
}

func sessionWithNames(t testing.TB) *repl.Session {
	s, _ := newSession(t)
	mustRun(t, s, `import "strconv"
type site struct{ height, hertz float64 }
func (s site) high() bool { return s.height > 10 }
λmax := 3.5
link := Link{Freq: MHz, Ground: Seawater}
sites := []site{{}}
sites[0]`)
	return s
}

func TestHelpOnNamesOfACellThatHasNotRun(t *testing.T) {
	s, _ := newSession(t)
	const cell = "𝛼1, 𝛼2 := 1, 2\nvar 𝛼3 int\ng := Seawater\nl := Link{\n\tGround: g,\n} // sea\nc := l.Curve(nil)\n"
	for rest, want := range map[string]string{
		"𝛼":                       "𝛼1 𝛼2 𝛼3",
		"l.TxH":                   "TxHeight",
		"l := l\nl.TxH":           "TxHeight",
		"for range 3 {\n\tl.TxH":  "TxHeight",
		"p := Plot(c)\np.Titl":    "Title",
		"m := l.Curve(nil).X\nm.": "",
		"𝛼2.":                     "",
	} {
		if c := s.Complete(cell+rest, len(cell+rest)); !slices.Equal(c.Matches, strings.Fields(want)) {
			t.Errorf("%q offers %q, want %q", rest, c.Matches, want)
		}
	}
	code := cell + "l.PathLoss("
	if help, _ := s.Inspect(code, len(code)); !strings.Contains(help.Text, "Link) PathLoss(") {
		t.Errorf("the help is %q", help.Text)
	}
	if c := s.Complete(cell+"c.", len(cell+"c.")); !slices.Contains(c.Matches, "X") {
		t.Errorf("a curve offers %q", c.Matches)
	}
}

func TestComplete(t *testing.T) {
	s := sessionWithNames(t)
	if err := os.MkdirAll("cores/arctic", 0o777); err != nil {
		t.Fatal(err)
	}
	for marked, want := range map[string]string{
		"2 * λm‸ + 1":                     "λmax",
		"x := LogSp‸":                     "LogSpace",
		"500*khz‸":                        "KHz",
		"fallt‸":                          "fallthrough",
		"link.BasicLossC‸":                "BasicLossCurve",
		"f(1, link.TxH‸":                  "TxHeight",
		"Link{Freq: 1}.Del‸":              "Delta",
		"Plot(link.Curve(nil)).\n\tTitl‸": "Title",
		"sites[0].‸":                      "height hertz high",
		"_.hi‸":                           "high",
		"Link{Fr‸":                        "Freq",
		"Link{Freq: max(1, 2),\n\tRx‸":    "RxHeight",
		"Link{Ground: Seawat‸":            "Seawater SeawaterAt",
		"x := site{‸}":                    "height hertz",
		"[]site{{height: 1}, {her‸":       "hertz",
		"[]site{sites‸":                   "sites",
		"cmplx.Sqr‸":                      "Sqrt",
		"strconv.Ato‸":                    "Atoi",
		`import "math/cm‸`:                "math/cmplx",
		"import (\n\t\"os\"\n\tb \"bufi‸": "bufio",
		`ReadStack("cores/a‸")`:           "cores/arctic/",
		"%r‸":                             "%reset %run",
		"%run cor‸":                       "cores/",
		"%run figB‸":                      "figB1 figB2",
		"%time link.BasicLossC‸":          "BasicLossCurve",
		"?Link.BasicLossC‸":               "BasicLossCurve",
		"?Figure.Sav‸":                    "Save",
		"// LogSp‸":                       "",
		"1.‸":                             "",
		"nothing.‸":                       "",
		").‸":                             "",
	} {
		code, cursor := atCursor(marked)
		c := s.Complete(code, cursor)
		if !slices.Equal(c.Matches, strings.Fields(want)) {
			t.Errorf("%q offers %q, want %q", marked, c.Matches, want)
		} else if want != "" && (c.End != cursor || !strings.HasPrefix(strings.ToLower(want), strings.ToLower(code[c.Start:c.End]))) {
			t.Errorf("%q replaces %q", marked, code[c.Start:c.End])
		}
	}
}

func TestInspect(t *testing.T) {
	s := sessionWithNames(t)
	for marked, want := range map[string]string{
		"Log‸Space(1, 2, 3)":    "func LogSpace(a, b float64, n int) []float64",
		"LogSpace(1, max(2), ‸": "func LogSpace(",
		"LogSpace((1 + ‸":       "func LogSpace(",
		"link.PathLoss‸":        ") PathLoss(",
		"link.Fr‸eq":            "type Link struct",
		"Link{TxHeight‸":        "type Link struct",
		"link‸":                 "var link Link",
		"‸λmax":                 "var λmax float64 = 3.5",
		"sites[0].high‸()":      "func (s site) high() bool { return s.height > 10 }",
		"math.Hypot‸":           "https://pkg.go.dev/math#Hypot",
		"KHz‸":                  "Example:",
		"%sa‸ve":                "%save [-f] FILE",
		"nothing‸":              "",
		"‸":                     "",
	} {
		got, found := s.Inspect(atCursor(marked))
		if found != (want != "") || found && !strings.Contains(got.Text, want) {
			t.Errorf("%q gives %q, want %q", marked, got.Text, want)
		}
	}
}

func FuzzCursorRequests(f *testing.F) {
	for _, code := range []string{"link.Curve(xs[1:]).X", "[]site{{he", "%time\n?a\n`\n%who", `import ("m`, "}.)\xff.", "a.\r\n/* b"} {
		for cursor := range len(code) + 2 {
			f.Add(code, cursor)
		}
	}
	s := repl.New(repl.Config{})
	f.Fuzz(func(t *testing.T, code string, cursor int) {
		if c := s.Complete(code, cursor); c.Start < 0 || c.Start > c.End || c.End > len(code) {
			t.Errorf("completion spans %d to %d of %d bytes", c.Start, c.End, len(code))
		}
		s.Inspect(code, cursor)
		s.IsComplete(code)
	})
}

func TestHelpListsAndSearches(t *testing.T) {
	s, out := newSession(t)
	for question, parts := range map[string][]string{
		"%help":        {"Grounds\n", " Stack", " .PathLoss", "%save [-f] FILE"},
		"?":            {"Grounds\n"},
		"?space":       {"LinSpace\n", "LogSpace\n"},
		"?logspace":    {"func LogSpace(", "Example:"},
		"?salinity":    {"LowSalinitySea"},
		"?Figure.Save": {") Save(path string"},
		"?Link":        {"Freq ", "Methods: PathLoss"},
	} {
		out.Reset()
		mustRun(t, s, question)
		for _, part := range parts {
			if !strings.Contains(out.String(), part) {
				t.Errorf("%q is missing from the answer to %s:\n%s", part, question, out)
			}
		}
	}
}

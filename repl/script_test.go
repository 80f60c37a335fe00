package repl_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"groundwave/repl"
	"groundwave/stdlib/host"
)

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	for path, text := range files {
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func loadScript(t *testing.T, path string) repl.Script {
	t.Helper()
	script, err := repl.LoadScript(path)
	if err != nil {
		t.Fatal(err)
	}
	return script
}

func mustHold(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func TestFormsOfAScript(t *testing.T) {
	for name, c := range map[string]struct{ source, want string }{
		"CR line ends":    {"// A comment.\rfmt.Println(1)\r// %%\rfmt.Println(2)\r", "1\n2\n"},
		"one stray CR":    {"x := 1\n// A comment.\rfmt.Println(x)\n\n", "1\n"},
		"#!":              {"#!/usr/bin/env groundwave\nfmt.Println(1)\n", "1\n"},
		"#! in a program": {"#!/usr/bin/env groundwave\npackage main\nimport \"fmt\"\nfunc main() { fmt.Println(1) }\n", "1\n"},
		"sub-cells":       {"fmt.Println(f())\n// %%% Sub\nfunc f() int { return 1 }\n// %%% [markdown]\n// Prose.\n", "1\n"},
		"sub-cell values": {"1 + 1\n// %%% Sub\nfmt.Println(3)\n", "3\n"},
		"skipped":         {"// %% tags=['skip-execution']\nwrong(\n// %%\nfmt.Println(1)\n", "1\n"},
		"shown":           {"1\n// %% {\"tags\": [\"show\"]}\n2\n// %%\n3\n", "2\n"},
	} {
		s, out := newSession(t)
		if err := s.RunScript(t.Context(), repl.Script{Name: "a.gw", Source: c.source}); err != nil || out.String() != c.want {
			t.Errorf("%s: printed %q, %v; want %q", name, out, err, c.want)
		}
	}
}

func TestAScriptGoesOnAfterAnExpectedError(t *testing.T) {
	s, out := newSession(t)
	const tag = "// %% tags=[\"raises-exception\"]\n"
	err := s.RunScript(t.Context(), repl.Script{Name: "a.gw", Source: tag + "missing\n" + tag + "import \"os\"\nos.Exit(3)\n// %%\nfmt.Println(`too far`)"})
	if mustHold(t, out.String(), "a.gw:2:1: undefined: missing"); err == nil || strings.Contains(out.String(), "too far") {
		t.Errorf("printed %q, with the error %v", out, err)
	}
}

// The two departures are against the converged series, which the solver's tests check.
func TestALaterCellWarnsAfresh(t *testing.T) {
	s, out := newSession(t)
	const near, far = "Link{Freq: 1*MHz, Ground: Seawater, Method: FlatEarth}.PathLoss(120*Km)\n", "Link{Freq: 5*MHz, Ground: Land, Method: FlatEarth}.PathLoss(1000*Km)\n"
	mustRun(t, s, near)
	mustHold(t, out.String(), "1.3 dB")
	out.Reset()
	mustRun(t, s, near+far+near)
	if mustHold(t, out.String(), "5 MHz and 1000 km", "the worst of 3 cases"); strings.Count(out.String(), "\n") != 1 {
		t.Errorf("want one line, got:\n%s", out)
	}
}

func TestAScriptFindsFilesBesideIt(t *testing.T) {
	s, out := newSession(t)
	writeFiles(t, map[string]string{
		"study/main.gw":      "%run lib/tools.gw\n%run same.gw\n%run both.gw\n",
		"study/lib/tools.gw": "%run inner.gw\n",
		"study/lib/inner.gw": "fmt.Println(`inner`)",
		"study/same.gw":      "fmt.Println(`same`)",
		"same.gw":            "fmt.Println(`same`)",
		"study/both.gw":      "fmt.Println(`beside`)",
		"both.gw":            "fmt.Println(`working`)",
	})
	if err := s.RunScript(t.Context(), loadScript(t, "study/main.gw")); err != nil {
		t.Fatal(err)
	}
	if mustHold(t, out.String(), "inner\nsame\nworking\n", `"both.gw" in the working folder`); strings.Count(out.String(), "warning") != 1 {
		t.Errorf("want one warning, got:\n%s", out)
	}
	if _, err := s.Run(t.Context(), "%run lib/tools.gw"); err == nil {
		t.Error("the script's folder is still searched after its end")
	}
}

func TestGosOwnReadersLookBesideTheScript(t *testing.T) {
	s, out := newSession(t)
	writeFiles(t, map[string]string{
		"study/main.gw": `import ("io"; "os")
			whole, _ := os.ReadFile("data.txt")
			f, _ := os.Open("data.txt")
			streamed, _ := io.ReadAll(f)
			f.Close()
			os.WriteFile("data.txt", []byte("new"), 0o666)
			written, _ := os.ReadFile("data.txt")
			_, err := os.Open("absent.txt")
			fmt.Printf("%s %s %s %v\n", whole, streamed, written, os.IsNotExist(err))`,
		"study/data.txt": "beside",
	})
	if err := s.RunScript(t.Context(), loadScript(t, "study/main.gw")); err != nil {
		t.Fatal(err)
	}
	mustHold(t, out.String(), "beside beside new true\n", `"data.txt" in the working folder`)
}

func TestUsageListsParameters(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFiles(t, map[string]string{
		"study/main.gw": "#!/usr/bin/env groundwave\n// Loss over ice.\n\n%run lib.gw\n%run lib.gw ice=1\n" +
			"f := Param(\"freq\", 500*KHz) // the carrier\n// Param(\"gone\", 1)\ns := `Param(\"quoted\", 1)`\n" +
			"at := ParamList(\"at\",\n\t10*Km, max(1, 2))\nParamText(fmt.Sprint(\"out\", 1), \"a//b\")\n",
		"study/lib.gw": `h := Param("ice", 3*Meter)`,
	})
	const want = `Loss over ice.

Usage: groundwave run study/main.gw [NAME=VALUE...]

  parameter               takes     default
  ice                     a number  3*Meter
  freq                    a number  500*KHz  the carrier
  at                      numbers   10*Km, max(1, 2)
  <fmt.Sprint("out", 1)>  text      "a//b"

A number is in SI units unless it carries a unit, as in 500kHz or 10km,20km.
The name <fmt.Sprint("out", 1)> is computed as the script runs (study/main.gw:11).
`
	if got := loadScript(t, "study/main.gw").Usage(); strings.Join(strings.Fields(got), " ") != strings.Join(strings.Fields(want), " ") {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestProvenanceNamesScriptHelpersAndParameters(t *testing.T) {
	t.Chdir(t.TempDir())
	const main, lib = "Show(0)\nRecordProvenance()\n%run lib.gw\nParam(\"freq\", 1)\nShow(0)\n", `Param("ice", 3)`
	writeFiles(t, map[string]string{"study/main.gw": main, "study/lib.gw": lib})
	var records []string
	s := repl.New(repl.Config{
		Params: map[string]string{"freq": "2MHz"},
		Show:   func(host.Display) { records = append(records, host.Provenance()) },
	})
	if err := s.RunScript(t.Context(), loadScript(t, "study/main.gw")); err != nil {
		t.Fatal(err)
	}
	want := fmt.Sprintf("software: groundwave %s\nscript: main.gw\nsha256: %x\nhelper: lib.gw %x\nparameter freq: 2MHz\nparameter ice: 3 (default)",
		repl.Version, sha256.Sum256([]byte(main)), sha256.Sum256([]byte(lib)))
	if len(records) != 2 || records[0] != "" || records[1] != want {
		t.Errorf("got %q, want nothing and then %q", records, want)
	}
}

func TestASavedScriptShowsWhatTheCellsShowed(t *testing.T) {
	s, out := newSession(t)
	var want string
	for _, code := range []string{
		"6 * 7", "_ + 1;", "import \"strconv\"\nstrconv.Atoi(`5`)", "math.Modf(float64(_) + 0.5)", "_ * 2",
		"Stack(Layer(SeaIce, 3), Seawater)", "Plot(Link{Freq: MHz, Ground: _}.Curve(LogSpace(Km, 9*Km, 3)))",
	} {
		if shown := mustRun(t, s, code); shown != "" {
			want += shown + "\n"
		}
	}
	mustRun(t, s, "%save work.gw")
	out.Reset()
	script := loadScript(t, "work.gw")
	if err := repl.New(repl.Config{Stdout: out}).RunScript(t.Context(), script); err != nil || out.String() != want {
		t.Errorf("error %v and output\n%s\nwant\n%s\nfrom\n%s", err, out, want, script.Source)
	}
}

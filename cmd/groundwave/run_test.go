package main

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// overIce is 76.15 dB at 1000 km by the 28-digit reference, fock.py.
const overIce = "Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3*Meter), Seawater)}"

func TestRunPrintsOnlyWhatTheScriptPrints(t *testing.T) {
	u := newUser(t)
	u.write("ice.gw", "link := "+overIce+"\nlink\n// %% [markdown]\n// Prose.\n// %%\n"+
		`fmt.Printf("%.2f dB\n", link.PathLoss(1000*Km))`+"\n1 + 1\n")
	u.run("run", "ice.gw").prints(t, "76.15 dB\n")
}

func TestRunAcceptsWhatWindowsEditorsSave(t *testing.T) {
	u := newUser(t)
	u.write("a b.gw", "\uFEFFx := 2\r\n// %%\r\n%reset\r\nx := 3\r\nfmt.Println(x)\r\n")
	u.run("run", "a b.gw").prints(t, "3\n")
	u.pipe("\xff\xfe'\x00\xbb\x03'\x00").prints(t, "955\n") // 'λ' in UTF-16
}

func TestCodeShowsItsLastValue(t *testing.T) {
	u := newUser(t)
	for code, want := range map[string]string{
		"x := 6; x * 7":    "42\n",
		"x := 6":           "",
		"":                 "",
		`fmt.Println("a")`: "a\n",
		"-1.5":             "-1.5\n",
		"math.Modf(2.5)":   "2, 0.5\n",
	} {
		u.run("-e", code).prints(t, want)
	}
	u.run("-e", "x := 2", "-e", "x * x").prints(t, "4\n")
	mustHold(t, u.run("-e", "Plot("+overIce+".Curve(LogSpace(1*Km, 100*Km, 20)))").stdout, "Path loss (dB)", "Distance (km)")
}

func TestPipedInputRunsWithoutPrompts(t *testing.T) {
	u := newUser(t)
	u.pipe("func f(x int) int {\n\treturn 2 * x\n}\nf(2)\n// %%\nf(3)").prints(t, "4\n6\n")
	long := strings.Repeat("x", 100_000)
	u.pipe(`len("`+long+`")`).prints(t, "100000\n")

	o := u.pipe("fmt.Println(1)\n// %%\nnothing\n// %%\nfmt.Println(2)\n")
	o.fails(t, 1, "stdin:3:1: undefined: nothing")
	if o.stdout != "1\n" {
		t.Errorf("printed %q, want only the first cell's output", o.stdout)
	}
}

func TestPipedInputMayBeWhatAUserWouldType(t *testing.T) {
	u := newUser(t)
	for input, want := range map[string]string{
		"\uFEFFx := 2\r\nx\r\n\r\nx := x * 3\r\nx": "2\n6\n",
		"1 + 1\nexit\n3\n":                         "2\n",
		"exit := 4\nexit":                          "4\n",
		"math.Sqrt(4)\n_ + 1\n_1 * _":              "2\n3\n6\n",
		"func f() int {\n\treturn 1\n}\nf()\nfunc f() int { return 2 }\nf()":  "1\n2\n",
		"fmt.Println(later())\nfunc later() int { return 7 } // still a cell": "7\n",
	} {
		u.pipe(input).prints(t, want)
	}
	u.pipe("6 * 7\nfmt.Println(_)\n%save kept.gw\n").prints(t, "42\n42\nSaved 2 cells in kept.gw.\n")
	u.run("run", "kept.gw").prints(t, "42\n42\n")

	for input, place := range map[string]string{
		"1\n\nnothing\n2\n":                          "stdin:3:1: undefined: nothing",
		"fmt.Println(1)\npanic(`(x) is not used`)\n": "stdin:2:1: panic",
	} {
		o := u.pipe(input)
		if o.fails(t, 1, place); o.stdout != "1\n" {
			t.Errorf("%q printed %q, want what precedes the error, once", input, o.stdout)
		}
	}
}

func TestAValueThatCannotShowItselfHasAPlace(t *testing.T) {
	const link = "Link{Freq: 0.5, Ground: Seawater}"
	u := newUser(t)
	u.run("-e", "x := 1\n  "+link).fails(t, 1, "-e:2:3: ", "0.5*MHz")
	u.pipe("// %%\n%time "+link).fails(t, 1, "stdin:2:7: ", "0.5*MHz")
}

func TestScriptsReadStandardInput(t *testing.T) {
	newUser(t).pipe("21\n", "-e", "var n int; fmt.Scan(&n); 2 * n").prints(t, "42\n")
}

func TestProgramsHaveArgumentsAndExitStatus(t *testing.T) {
	u := newUser(t)
	u.write("main.gw", "package main\n\nimport (\n\t\"fmt\"\n\t\"os\"\n)\n\nfunc main() {\n\tfmt.Println(os.Args[1:])\n\tos.Exit(3)\n}\n")
	if got, want := u.run("run", "main.gw", "--", "-n", "3"), (outcome{stdout: "[-n 3]\n", status: 3}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAGoroutineThatFailsLateFailsTheScript(t *testing.T) {
	const script = `import "time"
start := make(chan int)
go func() { panic(<-start) }()
// %%
start <- 77
time.Sleep(time.Second)
// %%
fmt.Println("went on")`
	u := newUser(t)
	u.write("late.gw", script)
	u.run("convert", "late.gw").prints(t, "late.ipynb\n")
	for file, place := range map[string]string{"late.gw": "late.gw:3:", "late.ipynb": "cell 1:3:"} {
		o := u.run("run", file)
		if o.fails(t, 1, place, "77"); o.stdout != "" {
			t.Errorf("%s printed %q", file, o.stdout)
		}
	}
	u.run("convert", "late.gw", "-o", "late.html").fails(t, 1, "late.gw", "goroutines failed")
}

func TestLostOutputIsAFailure(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("no device acts as a full disk here")
	}
	u := newUser(t)
	u.finish(u.command("/bin/sh", "-c", `"$0" -e 'fmt.Println(1)' >/dev/full`, u.program())).fails(t, 1, "output was lost")
}

func TestParameters(t *testing.T) {
	u := newUser(t)
	const script = `fmt.Println(Param("freq", 1*KHz), ParamText("out", "a"))`
	u.write("p.gw", script)
	u.run("run", "p.gw").prints(t, "1000 a\n")
	u.run("run", "p.gw", "freq=2kHz", "out=b=c").prints(t, "2000 b=c\n")
	u.run("-e", script, "freq=3").prints(t, "3 a\n")
	u.pipe(script, "freq=4").prints(t, "4 a\n")

	misspelt := u.run("run", "p.gw", "frq=2")
	misspelt.fails(t, 2, `"frq"`, "it reads freq, out")
	if misspelt.stdout != "" {
		t.Errorf("the script ran with its default, and printed %q", misspelt.stdout)
	}
	u.run("-e", `Param(fmt.Sprint("h", 1), 0)`, "h1=5").prints(t, "5\n")
	u.run("-e", `Param(fmt.Sprint("h", 1), 0)`, "h2=5").fails(t, 2, `"h2"`, "it reads h1")
	u.run("-e", `if false { Param("x", 0) }`, "x=5").fails(t, 2, `"x"`)
	u.run("run", "p.gw", "freq=1", "freq=2").fails(t, 2, "twice")
	u.run("run", "p.gw", "freq=high").fails(t, 1, "p.gw:1:", "freq", "high")
}

func TestWrongUsage(t *testing.T) {
	u := newUser(t)
	for args, part := range map[string]string{
		"--bogus":           "bogus",
		"-e":                "-e",
		"ice.gw":            "groundwave run ice.gw",
		"run":               "needs a file",
		"run a.gw b.gw":     "NAME=VALUE",
		"run a.gw --freq=1": "freq=",
		"list all":          "no arguments",
		"print":             "one bundled script",
		"print fig99":       "fig99",
		"figures -o":        "-o",
		"figures out":       `"out"`,
	} {
		u.run(strings.Fields(args)...).fails(t, 2, part)
	}
}

func TestUnreadableScripts(t *testing.T) {
	u := newUser(t)
	u.run("run", "missing.gw").fails(t, 1, "missing.gw", "groundwave list")
	u.run("run", ".").fails(t, 1, "cannot read")
	u.pipe(strings.Repeat("x := 1234567\n", 400_000)).fails(t, 1, "too large", "4 MiB")
}

func TestHelpAndVersion(t *testing.T) {
	u := newUser(t)
	usage := u.run("--help").stdout
	for _, c := range commands() {
		mustHold(t, usage, "groundwave "+c.name, c.summary)
		u.run(c.name, "-h").prints(t, usage)
	}
	u.run("help").prints(t, usage)
	mustHold(t, u.run("help", "LinSpace").stdout, "func LinSpace(a, b float64, n int)", "Example:")

	if o := u.run("--version"); !regexp.MustCompile(`^groundwave \d+\.\d+\.\d+ \(commit \w+`).MatchString(o.stdout) {
		t.Errorf("--version gave %+v", o)
	}
}

func TestBundledScripts(t *testing.T) {
	u := newUser(t)
	mustHold(t, u.run("list").stdout, "figures\n", "examples\n", "lessons\n", "  fig06 ", "  figB2 ")

	u.run("run", "fig02").prints(t, "")
	byName := u.read("fig02.csv")
	u.write("mine.gw", strings.ReplaceAll(u.run("print", "fig02").stdout, "fig02.", "mine."))
	u.run("run", "mine.gw").prints(t, "")
	u.run("figures", "-o", "new/folder", "fig02")
	if u.read("mine.csv") != byName || u.read("new/folder/fig02.csv") != byName {
		t.Error("the same script gave different data by name, from a printed copy and from figures")
	}
	u.run("figures", "-o", "mine.gw/below").fails(t, 1, "cannot write", "mine.gw/below")

	u.write("fig02.gw", `fmt.Println("mine")`)
	u.run("run", "fig02.gw").prints(t, "mine\n")
}

func TestBadInputNamesPlaceQuantityAndValue(t *testing.T) {
	const sea = "Link{Freq: 1 * MHz, Ground: Seawater}"
	const plot = "Plot(" + sea + ".Curve(LogSpace(1*Km, 9*Km, 3)))"
	for code, parts := range map[string][]string{
		sea + ".PathLoss(math.NaN())":     {"distance", "NaN", "20,000 km"},
		sea + ".PathLoss(-5)":             {"distance", "-5"},
		sea + ".PathLoss(20001 * Km)":     {"distance", "20,000 km"},
		"Layer(SeaIce, -3)":               {"thickness", "-3"},
		"Layer(SeaIce, math.Inf(1))":      {"thickness", "Inf"},
		"Medium(15, -0.01)":               {"conductivity", "-0.01"},
		"Medium(0.5, 1)":                  {"0.5", "1"},
		"Link{Ground: Seawater}.W(Km)":    {"frequency"},
		"Link{Freq: MHz}.W(Km)":           {"ground"},
		"LinSpace(0, 1, 1e12)":            {"points", "1000000000000", "at most"},
		plot + `.Save("loss.bmp")`:        {".bmp", ".png"},
		plot + `.Save("absent/loss.png")`: {"absent", "cannot write"},

		"Link{Freq: 0.5, Ground: Seawater}.PathLoss(Km)":               {"0.5*MHz"},
		"Link{Freq: 101 * MHz, Ground: Seawater}.PathLoss(Km)":         {"frequency", "100 MHz"},
		"Link{Freq: MHz, Ground: Seawater, TxHeight: -2}.PathLoss(Km)": {"TxHeight", "-2"},
	} {
		u := newUser(t)
		u.write("bad.gw", "fmt.Println(1)\n\n"+code+"\nfmt.Println(2)\n")
		o := u.run("run", "bad.gw")
		o.stderr, _, _ = strings.Cut(o.stderr, "\n") // the later lines quote the source
		o.fails(t, 1, append(parts, "bad.gw:3:")...)
		if left := u.files("*"); o.stdout != "1\n" || len(left) != 1 {
			t.Errorf("%s printed %q and left the files %q", code, o.stdout, left)
		}
	}
}

func TestEachCellWarnsOnStandardError(t *testing.T) {
	o := newUser(t).run("-e", "link := Link{Freq: 10 * KHz, Ground: Seawater}\nlink.W(100)\n// %%\nfor d := 8.0; d > 0; d-- { link.W(d) }")
	if o.status != 0 || strings.Count(o.stderr, "warning:") != 2 || strings.Contains(o.stdout, "warning") {
		t.Errorf("got %+v, want a warning of the near field from each cell", o)
	}
	mustHold(t, o.stderr, "a distance of 100 m", "a distance of 1 m", "the worst of 8 cases")
}

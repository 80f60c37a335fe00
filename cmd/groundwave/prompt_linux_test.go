package main

import (
	"encoding/base64"
	"fmt"
	"image/png"
	"regexp"
	"strings"
	"testing"
)

const (
	ctrlC = "\x03"
	ctrlD = "\x04"
	ctrlR = "\x12"
	up    = "\x1b[A"
)

func pasted(text string) string { return "\x1b[200~" + text + "\x1b[201~" }

func TestTheBannersLineWorks(t *testing.T) {
	p := newUser(t).startPrompt()
	line := regexp.MustCompile(`Try: +(.*)`).FindStringSubmatch(visible(p.all))
	if line == nil {
		t.Fatalf("the banner offers nothing to try:\n%s", p.all)
	}
	mustHold(t, p.enter(line[1]+"\r"), "Out[1]: 100.8") // 24.68 dB more than overIce, by fock.py
	mustHold(t, p.enter("math.Round(_)\r"), "Out[2]: 101\n")
	p.leave(ctrlD)
	if !p.echoes() {
		t.Error("the terminal was left without echo")
	}
}

func TestExitIsAWordUntilDefined(t *testing.T) {
	p := newUser(t).startPrompt()
	p.enter("exit := 7\r")
	mustHold(t, p.enter("exit\r"), "Out[2]: 7")
	p.leave("quit\r")
}

func TestCellsGoOnUntilComplete(t *testing.T) {
	p := newUser(t).startPrompt()
	for _, line := range []string{"func twice(x int) int {\r", "return 2 *\r", "x\r"} {
		p.send(line)
		p.expect("   ...: ")
	}
	p.enter("}\r")

	p.send("for {\r")
	p.expect("...: ")
	p.send(ctrlC)
	p.expect("In [2]: ")

	p.send("y := 21\x1b\r") // Alt-Enter
	p.expect("...: ")
	mustHold(t, p.enter("twice(y)\r"), "Out[2]: 42")
}

func TestMarkedPasteIsOneCellAndWaitsForEnter(t *testing.T) {
	p := newUser(t).startPrompt()
	p.send(pasted("x := later()\r\n\r\nfunc later() string {\r\n\treturn `a\tb\r\n\tc`\r\n}\r\nfmt.Sprintf(\"%q\", x)\r\n"))
	p.expect("Sprintf")
	p.expect("...: ")
	mustHold(t, p.enter("\r"), `Out[1]: "a\tb\n\tc"`)
}

func TestUnmarkedPasteKeepsItsTabs(t *testing.T) {
	p := newUser(t).startPrompt()
	p.enter("func f() int {\n\tvar\tSeaw\tint\t// no completion\n\t\treturn Seaw + 1\n}\nf()\n")
	mustHold(t, p.nextPrompt(), "Out[2]: 1\n")
}

func TestLongPaste(t *testing.T) {
	p := newUser(t).startPrompt()
	// The terminal's buffers are small, so the echo must be read while the paste is written.
	go p.master.WriteString(pasted("n := 0\n"+strings.Repeat("n++\n", 2000)+`n + len("`+strings.Repeat("x", 5000)+`")`) + "\r")
	mustHold(t, p.nextPrompt(), "Out[1]: 7000")
}

func TestTabCompletes(t *testing.T) {
	p := newUser(t).startPrompt()
	for _, step := range [][2]string{{"λ := Link{Fre\t", "Link{Freq"}, {": MHz, Ground: Seawat\t", "Seawater"}} {
		p.send(step[0])
		p.expect(step[1])
	}
	p.enter("}\r")
	p.send("λ.\t\t")
	p.expect("BasicLoss")
	mustHold(t, p.enter("Fre\t\r"), "Out[2]: 1e+06")
}

func TestHistoryOutlivesTheProcess(t *testing.T) {
	u := newUser(t)
	p := u.startPrompt()
	p.enter("1234 + 1\r")
	p.enter(pasted("x := 20 // twenty\nx + 1") + "\r")
	p.check(p.cmd.Process.Kill())

	p = u.startPrompt()
	mustHold(t, p.enter(up+"\r"), "Out[1]: 21")
	mustHold(t, p.enter(ctrlR+"234\r"), "Out[2]: 1235")
}

func TestUnusableHistoryCostsOnlyAWarning(t *testing.T) {
	p := newUser(t, "GROUNDWAVE_HISTORY=.").startPrompt()
	mustHold(t, p.enter("1 + 1\r"), "Out[1]: 2")
	if n := strings.Count(p.all, "history will not be kept"); n != 1 {
		t.Errorf("%d warnings in:\n%s", n, p.all)
	}
}

func TestNothingIsLost(t *testing.T) {
	p := newUser(t).startPrompt()
	p.enter("import \"os\"; import \"time\"; n := 0; next := func() int { n++; return n }; func deep(i int) int { return deep(i+1) + 1 }\r")
	calls := 0
	stillWorks := func() {
		t.Helper()
		calls++
		mustHold(t, p.enter("next()\r"), fmt.Sprintf("]: %d\n", calls))
	}
	for code, message := range map[string]string{
		"n := 1.5 + nothing": "undefined: nothing",
		"[]int{}[n]":         "index out of range",
		"deep(0)":            "recursion",
		"os.Exit(3)":         "exit status 3",
		`go func() { panic("as" + "ide") }(); select {}`: "aside",
	} {
		mustHold(t, p.enter(code+"\r"), message)
		stillWorks()
	}
	for _, code := range []string{
		"for {}",
		"<-make(chan int)",
		"time.Sleep(time.Hour)",
		"Sweep(LinSpace(1*MHz, 9*MHz, 1e7), func(f float64) float64 { return Link{Freq: f, Ground: SeaIce}.PathLoss(99*Km) })",
	} {
		p.send(`fmt.Println("star" + "ted"); ` + code + "\r")
		p.expect("started")
		mustHold(t, p.enter(ctrlC), "interrupted")
		stillWorks()
	}
}

func TestCtrlCDropsWhatWasTypedAhead(t *testing.T) {
	p := newUser(t).startPrompt()
	p.send("fmt.Println(\"star\" + \"ted\"); for {}\r1 + 1\r")
	p.expect("started")
	p.enter(ctrlC)
	mustHold(t, p.enter("3 + 3\r"), "Out[2]: 6")
}

func TestACellReadsTheTerminalWithEcho(t *testing.T) {
	p := newUser(t).startPrompt()
	p.send(`var n int; fmt.Print("how" + " many? "); fmt.Scan(&n); fmt.Print("so"); 2 * n` + "\r")
	p.expect("how many? ")
	mustHold(t, p.enter("21\r"), "21\nso\nOut[1]: 42")
}

func TestAnInterruptedReadTakesNoLaterKeys(t *testing.T) {
	for _, env := range []string{"TERM=xterm", "TERM=dumb"} {
		p := newUser(t, env).startPrompt()
		p.send(`var n int; fmt.Print("how" + " many? "); fmt.Scan(&n)` + "\n")
		p.expect("how many? ")
		p.enter(ctrlC)
		mustHold(t, p.enter("10 + 1\n"), "Out[2]: 11")
	}
}

func TestWhatACellLeavesOfALineIsDropped(t *testing.T) {
	for _, env := range []string{"TERM=xterm", "TERM=dumb"} {
		p := newUser(t, env).startPrompt()
		for i, typed := range []string{"11 12 13", "21 22"} {
			p.send(`var n int; fmt.Print("how" + " many? "); fmt.Scan(&n); -n` + "\n")
			p.expect("how many? ")
			mustHold(t, p.enter(typed+"\n"), fmt.Sprintf("Out[%d]: -%s\n", i+1, typed[:2]))
		}
	}
}

func TestANarrowWindowStillWorks(t *testing.T) {
	p := newUser(t).startPrompt()
	p.resize(12)
	p.enter("x := 6\r")
	mustHold(t, p.enter("x * 7\r"), "Out[2]: 42")
}

func TestClosingTheTerminalEndsTheProcess(t *testing.T) {
	p := newUser(t).startPrompt()
	p.master.Close()
	p.cmd.Wait()
	if state := p.cmd.ProcessState.String(); strings.Contains(state, "killed") {
		t.Errorf("it ran on until the test's time limit: %s", state)
	}
}

const plotCell = "Plot(" + overIce + ".Curve(LogSpace(1*Km, 100*Km, 20)))\r"

var colourCode = regexp.MustCompile(`\x1b\[[0-9;]*m`)

func TestUnicodePlotAndColour(t *testing.T) {
	for env, wantColour := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false} {
		p := newUser(t, env).startPrompt()
		mustHold(t, p.enter(plotCell), "Path loss (dB)", "Distance (km)", "sea ice")
		p.enter("nothing\r")
		if colourCode.MatchString(p.all) != wantColour {
			t.Errorf("with %s, want colour: %t\n%q", env, wantColour, p.all)
		}
	}
}

func TestPlotsAsImages(t *testing.T) {
	for env, payload := range map[string]string{
		"TERM=xterm-kitty":       `\x1b_G[^;]*;([^\x1b]*)\x1b\\`,
		"TERM_PROGRAM=iTerm.app": `\x1b\]1337;File=inline=1[^:]*:([^\a]*)\a`,
	} {
		p := newUser(t, env).startPrompt()
		p.enter(plotCell)
		var data strings.Builder
		for _, chunk := range regexp.MustCompile(payload).FindAllStringSubmatch(p.all, -1) {
			data.WriteString(chunk[1])
		}
		if _, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data.String()))); err != nil {
			t.Errorf("with %s: %v", env, err)
		}
	}
}

func TestProgressOnlyOnATerminal(t *testing.T) {
	t.Parallel()
	const slow = `import "time"; c := Sweep(LinSpace(0, 1, 150), func(x float64) float64 { time.Sleep(10 * time.Millisecond); return x })`
	u := newUser(t)
	u.run("-e", slow).prints(t, "")
	mustHold(t, u.startPrompt().enter(slow+"\r"), "█", "%")
}

func TestCtrlCStopsAScript(t *testing.T) {
	p := newUser(t).openTerminal("-e", `fmt.Println("started"); for {}`)
	p.expect("started")
	p.send(ctrlC)
	p.expect("interrupted")
	if p.cmd.Wait(); p.cmd.ProcessState.ExitCode() != 1 {
		t.Errorf("ended with %v, want status 1", p.cmd.ProcessState)
	}
}

func TestDumbTerminalGetsNoEscapes(t *testing.T) {
	p := newUser(t, "TERM=dumb").startPrompt()
	p.send("for {\n")
	p.expect("...: ")
	p.send(ctrlC)
	p.expect("In [1]: ")
	mustHold(t, p.enter("max(1,\n2)\n"), "...: ", "Out[1]: 2")
	p.leave(ctrlD)
	if strings.Contains(p.all, "\x1b") {
		t.Errorf("escape sequences in %q", p.all)
	}
}

// BenchmarkFirstPrompt times a new process on a pseudo-terminal until it shows its first prompt.
func BenchmarkFirstPrompt(b *testing.B) {
	u := newUser(b)
	for b.Loop() {
		p := u.startPrompt()
		b.StopTimer()
		p.leave(ctrlD)
		p.master.Close()
		p.slave.Close()
		b.StartTimer()
	}
}

// BenchmarkFirstResult times a whole run of groundwave -e, the interpreter's set-up included.
func BenchmarkFirstResult(b *testing.B) {
	u := newUser(b)
	for b.Loop() {
		u.run("-e", "1 + 1").prints(b, "2\n")
	}
}

func TestKeysMoveTheControls(t *testing.T) {
	const down, right, left, end = "\x1b[B", "\x1b[C", "\x1b[D", "\x1b[F"
	const cell = `Interact(func() { x := Slider("x", 0, 10, 3); for x == 10 { }; if x == 2.8 { panic("low") }; ` +
		`Show(Plot(Sweep(LinSpace(0, x, 9), math.Sqrt))); fmt.Println("got", x, Checkbox("b", false)) })` + "\r"
	p := newUser(t).startPrompt()
	for _, step := range [][2]string{
		{cell, "got 3 false"}, {left, "panic: low"}, {right + right + right, "got 3.4 false"}, {down + " ", "got 3.4 true"},
	} {
		p.send(step[0])
		p.expect(step[1])
	}
	mustHold(t, p.enter("\x1b"), "x: 3.4\nb: yes\n", "┤", "got 3.4 true")

	mustHold(t, p.enter(cell+right+"\r"), "x: 3.2\n") // typed ahead
	p.send(cell)
	p.expect("got 3 false")
	p.send(end)
	mustHold(t, p.enter(ctrlC), "interrupted")
	if strings.Count(p.all, "\x1b[?1049h") != 3 || strings.Count(p.all, "\x1b[?1049l") != 3 {
		t.Error("the second screen was not left each time")
	}
	p.send(cell + "6 * 7\r") // as in a paste
	p.nextPrompt()
	mustHold(t, p.nextPrompt(), "Out[5]: 42")
}

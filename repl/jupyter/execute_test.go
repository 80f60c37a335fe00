package jupyter

import (
	"encoding/base64"
	"fmt"
	"image/png"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestExecute(t *testing.T) {
	c := startKernel(t)
	reply, published := c.ask("execute_request", object{"code": "x := 6\nfmt.Println(\"é\")\nx * 7"})
	c.equal("the reply", reply.at(), "map[execution_count:1 payload:[] status:ok user_expressions:map[]]")
	c.equal("the messages", kinds(published), "status execute_input stream execute_result status")
	c.equal("the text", printed(published, "stdout"), "é\n")
	c.equal("the value", result(published), "42")
	c.equal("its number", field(published, "execute_result", "execution_count"), "1")

	reply, published = c.ask("execute_request", object{"code": "x = 7\nfmt.Println(x)\nShow(x)\nx", "silent": true})
	c.equal("a silent cell's messages", kinds(published), "status status")
	c.equal("the count after it", reply.at("execution_count"), "1")

	reply, published = c.ask("execute_request", object{
		"code": "x", "store_history": false, "user_expressions": object{"twice": "2*x", "bad": "nothing"},
	})
	c.equal("an unstored cell's value", result(published), "7")
	c.equal("the count after it", reply.at("execution_count"), "1")
	c.equal("an expression", reply.at("user_expressions", "twice", "data", "text/plain"), "14")
	c.contains("a bad expression", reply.at("user_expressions", "bad"), "status:error", "nothing")

	for i, code := range []string{"\ny := undefinedName", "\nvar s []int; s[x] = 1", "\nLinSpace(0, 1, -5)"} {
		reply, published = c.ask("execute_request", object{"code": code})
		c.equal("a failure's messages", kinds(published), "status execute_input error status")
		c.equal("its status and count", reply.at("status")+reply.at("execution_count"), fmt.Sprint("error", i+2))
		c.contains("its traceback", field(published, "error", "traceback"), fmt.Sprintf("%d:2", i+2), code[1:])
	}
	c.equal("x after the failures", result(c.run("x")), "7")
}

func TestStreams(t *testing.T) {
	c := startKernel(t)
	published := c.run(`import ("os"; "log")
		fmt.Print("a"); os.Stdout.WriteString("b"); fmt.Fprint(os.Stdout, "c"); fmt.Print("d")
		fmt.Fprint(os.Stderr, "e"); os.Stderr.WriteString("f"); log.SetFlags(0); log.Print("g")`)
	c.equal("stdout", printed(published, "stdout"), "abcd")
	c.equal("stderr", printed(published, "stderr"), "efg\n")

	published = c.run(`for range 20000 { fmt.Println("Δ𝜈") }`)
	c.equal("a long text", printed(published, "stdout"), strings.Repeat("Δ𝜈\n", 20000))
	if len(published) > 1000 {
		t.Errorf("20000 lines took %d messages", len(published))
	}

	id := c.send(c.shell, "execute_request", object{"code": "var n int\nfmt.Scan(&n)\nn + 1", "allow_stdin": true})
	c.equal("the prompt", c.next(c.stdin).kind, "input_request")
	c.send(c.stdin, "input_reply", object{"value": "41"})
	_, published = c.finish(c.shell, id)
	c.equal("the number read, plus 1", result(published), "42")

	for _, typed := range []string{"1 2 3", "4"} {
		id = c.send(c.shell, "execute_request", object{"code": "fmt.Scan(&n)\nn", "allow_stdin": true})
		c.next(c.stdin)
		c.send(c.stdin, "input_reply", object{"value": typed})
		_, published = c.finish(c.shell, id)
		c.equal("the number read from a cell's own line", result(published), typed[:1])
	}
	c.equal("input that is not allowed", printed(c.run("_, err := fmt.Scan(&n)\nfmt.Print(err)"), "stdout"), "EOF")
}

func TestStopOnError(t *testing.T) {
	c := startKernel(t)
	c.run("n := 0")
	for stop, want := range map[bool]string{true: "error aborted ok aborted", false: "error ok ok ok"} {
		c.run("n = 0")
		ids := []string{
			c.send(c.shell, "execute_request", object{"code": "for {}", "stop_on_error": stop}),
			c.send(c.shell, "execute_request", object{"code": "n++"}),
			c.send(c.shell, "kernel_info_request", object{}),
			c.send(c.shell, "execute_request", object{"code": "n++"}),
		}
		c.published(ids[0], "execute_input")
		c.send(c.control, "interrupt_request", object{})
		var statuses []string
		for _, id := range ids {
			reply, _ := c.finish(c.shell, id)
			statuses = append(statuses, reply.at("status"))
			if reply.at("status") == "aborted" {
				c.equal("an aborted cell's count", reply.at("execution_count"), "<nil>")
			}
		}
		c.equal("the statuses", strings.Join(statuses, " "), want)
		c.equal("the cells that ran", result(c.run("n")), map[bool]string{true: "0", false: "2"}[stop])
	}
}

func TestInterruptKeepsTheState(t *testing.T) {
	c := startKernel(t)
	c.run("x := 20\ntwice := func() int { return 2 * x }")
	ways := map[string]func(){"message": func() {
		c.send(c.control, "interrupt_request", object{})
		c.equal("the reply", c.next(c.control).at(), "map[status:ok]")
	}}
	if runtime.GOOS != "windows" {
		ways["signal"] = func() { c.must(c.process.Process.Signal(os.Interrupt)) }
	}
	for way, interrupt := range ways {
		for _, code := range []string{"for {}", "<-make(chan int)"} {
			id := c.begin(code)
			interrupt()
			reply, _ := c.finish(c.shell, id)
			c.equal(code+" stopped by "+way, reply.at("ename"), "Interrupted")
			c.equal("an earlier closure", result(c.run("twice()")), "40")
		}
	}
	ways["message"]()
	c.equal("a cell after an interrupt of nothing", result(c.run("twice()")), "40")

	id := c.send(c.shell, "execute_request", object{"code": "fmt.Scan(&x)\nfor {}", "allow_stdin": true})
	c.next(c.stdin)
	ways["message"]()
	reply, _ := c.finish(c.shell, id)
	c.equal("a cell that waits for input", reply.at("ename"), "Interrupted")
}

func TestInterruptStopsChildProcesses(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no sleep program")
	}
	c := startKernel(t)
	c.run(`import "os/exec"`)
	for _, interrupt := range []func(){
		func() { c.send(c.control, "interrupt_request", object{}); c.next(c.control) },
		func() { c.must(c.process.Process.Signal(os.Interrupt)) },
	} {
		c.run(`child := exec.Command("sleep", "30"); child.Start()`)
		id := c.begin("for {}")
		interrupt()
		c.finish(c.shell, id)
		c.equal("the child's end", printed(c.run("fmt.Print(child.Wait())"), "stdout"), "signal: interrupt")
	}
}

func TestEndlessPrintingIsCutAndInterrupted(t *testing.T) {
	c := startKernel(t)
	id := c.begin(`line := strings.Repeat("x", 9999); for { fmt.Println(line) }`)
	total := 0
	for m := (message{}); m.at("name") != "stderr"; {
		m = c.next(c.iopub)
		if total += len(m.at("text")); total > 17<<20 {
			t.Fatal("the output is not cut")
		}
	}
	c.send(c.control, "interrupt_request", object{})
	reply, published := c.finish(c.shell, id)
	c.equal("the error", reply.at("ename"), "Interrupted")
	if n := len(printed(published, "stdout")); n > 1<<20 {
		t.Errorf("%d bytes followed the notice", n)
	}
	c.equal("the next cell's text", printed(c.run("fmt.Print(1)"), "stdout"), "1")
}

func TestRichOutput(t *testing.T) {
	c := startKernel(t)
	published := c.run(`link := Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, 3), Seawater)}
		curve := link.Curve(LogSpace(1*Km, 100*Km, 20))
		fmt.Println("first"); Show(Plot(curve)); fmt.Println("second")
		Plot(curve)`)
	c.equal("the messages", kinds(published), "status execute_input stream display_data stream execute_result status")
	for _, kind := range []string{"display_data", "execute_result"} {
		data := field(published, kind, "data", "image/png")
		_, err := png.Decode(base64.NewDecoder(base64.StdEncoding, strings.NewReader(data)))
		c.must(err)
	}
	for _, code := range []string{"link.Ground", "link", "link.Modes(3)", "curve"} {
		c.contains(code, field(c.run(code), "execute_result", "data", "text/html"), "<table")
	}
	markup := field(c.run(`curve.Named("<script>")`), "execute_result", "data", "text/html")
	c.contains("a user's label", markup, "&lt;script&gt;")
	c.equal("Markdown", field(c.run("Markdown(`$q^2$`)"), "display_data", "data", "text/markdown"), "$q^2$")
}

func TestProgressUpdatesInPlace(t *testing.T) {
	c := startKernel(t)
	published := c.run(`import "time"
		c := Sweep(LinSpace(0, 1, 20), func(x float64) float64 { time.Sleep(100 * time.Millisecond); return x })`)
	names := slices.Compact(strings.Fields(kinds(published)))
	c.equal("the messages", strings.Join(names, " "), "status execute_input display_data update_display_data status")
	first, last := published[2], published[len(published)-2]
	c.contains("the bar", first.at("data", "text/html"), "<progress")
	c.equal("the display updated", last.at("transient"), first.at("transient"))
	c.equal("the finished bar", last.at("data"), "map[text/plain:]")
}

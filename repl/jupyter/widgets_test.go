package jupyter

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// The messages are those of packages/schema/messages.md in ipywidgets 8.

// page is the browser's side of a panel: the comm of each widget, by the name of its model.
type page struct {
	*client
	ids map[string]string
}

func (c *client) interact(code string) (page, []message) {
	p, published := page{c, map[string]string{}}, c.run(code)
	for _, m := range published {
		if m.kind == "comm_open" {
			p.ids[strings.TrimSuffix(m.at("data", "state", "_model_name"), "Model")] = m.at("comm_id")
		}
	}
	return p, published
}

func (p page) move(model string, state object) (id string) {
	return p.send(p.shell, "comm_msg", object{"comm_id": p.ids[model], "data": object{"method": "update", "state": state}})
}

// frame returns the frame that answers a move, if one does. A move may publish nothing but widgets.
func (p page) frame(id string) (markup string) {
	for _, m := range p.published(id, "idle") {
		if m.kind != "status" && !strings.HasPrefix(m.kind, "comm_") {
			p.Errorf("a move published %v", m)
		} else if m.at("comm_id") == p.ids["HTML"] {
			markup = m.at("data", "state", "value")
		}
	}
	return markup
}

func (p page) slide(value float64) string {
	return p.frame(p.move("FloatSlider", object{"value": value}))
}

func (c *client) liveComms() string {
	reply, _ := c.ask("comm_info_request", object{})
	return fmt.Sprint(len(reply.content["comms"].(object)))
}

func TestEachControlRedraws(t *testing.T) {
	p, published := startKernel(t).interact(`Interact(func() {
		fmt.Println(Slider("a", 0, 10, 3), LogSlider("b", 1, 1000, 10), Choice("c", "x", "<y>"), Checkbox("d", false))
		Show(Plot(Sweep(LinSpace(0, 1, 9), math.Sqrt)))
	})`)
	p.contains("the display", field(published, "display_data", "data"), p.ids["VBox"], "image/png", "3 10 x false")
	p.contains("a frame", p.slide(0.1+0.2), "0.3 10 x false", "<svg")
	p.contains("a frame", p.frame(p.move("FloatLogSlider", object{"value": math.Pow(10, 1.5)})), "0.3 31.6 x false")
	p.contains("a frame", p.frame(p.move("FloatLogSlider", object{"value": 1e9})), "0.3 1000 x false")
	p.contains("a frame", p.frame(p.move("Dropdown", object{"index": 1})), "0.3 1000 &lt;y&gt; false")
	p.contains("a frame", p.frame(p.move("Checkbox", object{"value": true})), "0.3 1000 &lt;y&gt; true")
	for _, odd := range []any{nil, "5", []int{5}} {
		p.equal("the frame for a value that is no number", p.frame(p.move("FloatSlider", object{"value": odd})), "")
	}
}

func TestMovesWaitForACellAndShareAFrame(t *testing.T) {
	p, _ := startKernel(t).interact(`var seen []float64
		Interact(func() { seen = append(seen, Slider("x", 0, 100, 0)) })`)
	id := p.begin("for len(seen) == 1 {}")
	for x := range 75 {
		p.move("FloatSlider", object{"value": x + 1})
	}
	asked := p.send(p.shell, "execute_request", object{"code": "seen"})
	p.send(p.control, "interrupt_request", object{})
	reply, _ := p.finish(p.shell, id)
	p.equal("the end of the cell that waited for a frame", reply.at("ename"), "Interrupted")
	p.finish(p.shell, asked) // aborted, unlike the moves
	p.equal("few frames, and the last value", result(p.run("len(seen) <= 1+5 && seen[len(seen)-1] == 75")), "true")
}

func TestTroubleStaysInItsFrame(t *testing.T) {
	p, _ := startKernel(t).interact(`import ("os"; "runtime")
		Interact(func() {
			x := Slider("x", 0, 10, 0)
			switch x {
			case 1: LinSpace(0, 1, -5)
			case 2, 3: Link{Freq: 5 * MHz, Ground: Land, Method: FlatEarth}.PathLoss(1000 * Km)
			case 4: os.WriteFile("running", nil, 0o600); for {}
			case 5: var f func(); f = func() { f() }; f()
			case 6: os.Exit(3)
			case 7: Interact(func() {})
			case 8: runtime.Goexit()
			}
			fmt.Println("done", x)
		})`)
	for x, want := range []string{1: "cell 1:5", 2: "warning", 3: "warning", 5: "calls itself", 6: "exit status 3", 7: "inside another", 8: "Goexit"} {
		if want != "" {
			p.contains("a frame", p.slide(float64(x)), want)
		}
	}
	id := p.move("FloatSlider", object{"value": 4})
	p.awaitFile("running")
	p.send(p.control, "interrupt_request", object{})
	p.contains("an interrupted frame", p.frame(id), "interrupted")
	if markup := p.slide(9); !strings.Contains(markup, "done 9") || strings.Contains(markup, "warning") {
		t.Errorf("the next frame is %s", markup)
	}

	for code, want := range map[string]string{
		`Interact(func() { panic("early") })`: "early",
		`Slider("x", 0, 1, 0)`:                "inside the function given to Interact",
	} {
		reply, _ := p.ask("execute_request", object{"code": code})
		p.contains("the error of a cell with no control to move", reply.at("evalue"), want)
	}
}

func TestWidgetsAreReleased(t *testing.T) {
	const cell, widgets = `Interact(func() { fmt.Print(Slider("x", 0, 10, 0)) })`, "5"
	c := startKernel(t)
	old, _ := c.interact(cell)
	p, published := c.interact(cell)
	c.contains("the comms closed by a second run", field(published, "comm_close", "comm_id"), old.ids["VBox"], old.ids["FloatSlider"])
	c.equal("the comms left", c.liveComms(), widgets)
	c.equal("the frame of a released slider", old.slide(1), "")
	c.send(c.shell, "comm_close", object{"comm_id": p.ids["VBox"]})
	c.equal("the comms after the page closes one", c.liveComms(), "0")
	c.run(cell)
	c.run("%reset")
	c.equal("the comms after %reset", c.liveComms(), "0")
	c.run("for range 40 { " + cell + " }")
	c.equal("the comms of too many panels", c.liveComms(), fmt.Sprint(5*maxBoards))
}

func TestControlsComeAndGo(t *testing.T) {
	p, _ := startKernel(t).interact(`Interact(func() {
		if Checkbox("more", true) { fmt.Print("x is ", Slider("x", 0, 10, 0)) }
	})`)
	p.slide(7)
	p.frame(p.move("Checkbox", object{"value": false}))
	p.equal("the comms without the slider", p.liveComms(), "5")
	p.contains("the frame when it is back", p.frame(p.move("Checkbox", object{"value": true})), "x is 7")
}

// BenchmarkFrame times a frame with a plot of 400 points, from the move to the frame's arrival at a
// client. Beside it stands the same plot as the value of a cell.
func BenchmarkFrame(b *testing.B) {
	p, _ := newClient(b).interact(`ds := LogSpace(1*Km, 2000*Km, 400)
		loss := func(h float64) *Figure {
			return Plot(Link{Freq: 500 * KHz, Ground: Stack(Layer(SeaIce, h), Seawater)}.Curve(ds))
		}
		Interact(func() { Show(loss(Slider("h", 0, 10, 0))) })`)
	var frames, cells time.Duration
	for i := 0; b.Loop(); i++ {
		h, start := float64(i%100+1)/10, time.Now()
		p.contains("the frame", p.slide(h), "<svg")
		middle := time.Now()
		p.run(fmt.Sprint("loss(", h, ")"))
		frames, cells = frames+middle.Sub(start), cells+time.Since(middle)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1000*frames.Seconds()/float64(b.N), "ms/frame")
	b.ReportMetric(1000*cells.Seconds()/float64(b.N), "ms/cell")
}

// awaitFile waits for a script to make a file, which is how a frame can show that it is running.
func (c *client) awaitFile(name string) {
	for start := time.Now(); time.Since(start) < timeout; time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(filepath.Join(c.dir, name)); err == nil {
			return
		}
	}
	c.Fatal("no script made the file", name)
}

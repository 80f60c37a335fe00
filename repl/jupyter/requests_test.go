package jupyter

import (
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

func TestInformation(t *testing.T) {
	c := startKernel(t)
	c.equal("the first status", c.next(c.iopub).at("execution_state"), "starting")
	for _, ch := range []*channel{c.shell, c.control} {
		reply, published := c.finish(ch, c.send(ch, "kernel_info_request", object{}))
		c.equal("the reply", reply.kind+" "+reply.at("protocol_version")+" "+reply.at("language_info", "name"), "kernel_info_reply 5.3 go")
		c.equal("the statuses", field(published, "status", "execution_state"), "busyidle")
	}
	reply, _ := c.ask("comm_info_request", object{})
	c.equal("the comms", reply.at(), "map[comms:map[] status:ok]")
	id := c.send(c.shell, "comm_open", object{"comm_id": "widget", "target_name": "unknown"})
	c.equal("the comm closed", field(c.published(id, "idle"), "comm_close", "comm_id"), "widget")
	c.equal("an unknown request's messages", kinds(c.published(c.send(c.shell, "future_request", object{}), "idle")), "status status")
}

func TestCursorsCountCodePoints(t *testing.T) {
	c := startKernel(t)
	c.run("Δice := 1.5")
	const code = `s := "𝜈é"; Δic + Seawa` // 𝜈 is four bytes, and two units of UTF-16
	for _, test := range []struct {
		cursor      any
		match, span string
	}{{14, "Δice", "11 14"}, {22, "Seawater", "17 22"}, {999, "Seawater", "17 22"}, {nil, "Seawater", "17 22"}} {
		reply, _ := c.ask("complete_request", object{"code": code, "cursor_pos": test.cursor})
		c.contains("the matches", reply.at("matches"), test.match)
		c.equal("the range", reply.at("cursor_start")+" "+reply.at("cursor_end"), test.span)
	}
	reply, _ := c.ask("complete_request", object{"code": "zzzz", "cursor_pos": 4})
	c.equal("no matches", reply.at("matches"), "[]")

	reply, _ = c.ask("inspect_request", object{"code": `s := "𝜈𝜈𝜈𝜈"; LinSpace; zzzz`, "cursor_pos": 15})
	c.contains("the help", reply.at("data", "text/plain"), "LinSpace(")
	reply, _ = c.ask("inspect_request", object{"code": "zzzz", "cursor_pos": -3})
	c.equal("no help", reply.at(), "map[data:map[] found:false metadata:map[] status:ok]")
}

func TestIsComplete(t *testing.T) {
	c := startKernel(t)
	for code, want := range map[string]string{
		"x := 1":                 "map[status:complete]",
		"x := 1 +":               "map[indent: status:incomplete]",
		"for {\n  if x > 0 {":    "map[indent:       status:incomplete]",
		"x := )":                 "map[status:invalid]",
		"5 % )":                  "map[status:invalid]",
		"%time x := )":           "map[status:invalid]",
		"%who\nx := \"?\" )":     "map[status:invalid]",
		"%who":                   "map[status:complete]",
		"func f() {}\nf()\n// c": "map[status:complete]",
	} {
		reply, _ := c.ask("is_complete_request", object{"code": code})
		c.equal(code, reply.at(), want)
	}
}

func TestHistory(t *testing.T) {
	c := startKernel(t)
	for _, code := range []string{"1+1", "x := 2", "1+1", "x*3"} {
		c.run(code)
	}
	c.ask("execute_request", object{"code": "5", "store_history": false})
	for want, request := range map[string]object{
		"[[1 3 1+1] [1 4 x*3]]":    {"hist_access_type": "tail", "n": 2},
		"[[1 4 [x*3 6]]]":          {"hist_access_type": "tail", "n": 1, "output": true},
		"[[1 2 [x := 2 <nil>]]]":   {"hist_access_type": "range", "start": 2, "stop": 3, "output": true},
		"[]":                       {"hist_access_type": "range", "session": -1},
		"[[1 1 1+1] [1 3 1+1]]":    {"hist_access_type": "search", "pattern": "1+?"},
		"[[1 3 1+1]]":              {"hist_access_type": "search", "pattern": "1*", "unique": true},
		"[[1 2 x := 2] [1 4 x*3]]": {"hist_access_type": "search", "pattern": "x*"},
	} {
		reply, _ := c.ask("history_request", request)
		c.equal("the history", reply.at("history"), want)
	}
}

func TestHeartbeatAndControlAnswerDuringACell(t *testing.T) {
	c := startKernel(t)
	c.begin("<-make(chan int)")
	heart := c.socket(zmq4.NewReq, "hb")
	for _, ping := range []string{"ping", "again"} {
		c.must(heart.Send(zmq4.NewMsgString(ping)))
		echo, err := heart.Recv()
		c.must(err)
		c.equal("the echo", string(echo.Bytes()), ping)
	}
	reply, _ := c.finish(c.control, c.send(c.control, "kernel_info_request", object{}))
	c.equal("the status", reply.at("status"), "ok")
}

func TestRestartAndShutdown(t *testing.T) {
	c := startKernel(t)
	shutDown := func(ch *channel, restart bool, want string) {
		reply, published := c.finish(ch, c.send(ch, "shutdown_request", object{"restart": restart}))
		c.equal("the reply", reply.at(), want)
		c.equal("the last messages", kinds(published), "status shutdown_reply status")
		select {
		case err := <-c.exited:
			c.must(err)
		case <-time.After(timeout):
			t.Fatal("the kernel lives on")
		}
	}
	c.run("x := 1")
	c.begin("for {}")
	shutDown(c.control, true, "map[restart:true status:ok]")

	c.launch()
	reply, _ := c.ask("execute_request", object{"code": "x"})
	c.equal("the old variable", reply.at("status")+reply.at("execution_count"), "error1")
	shutDown(c.shell, false, "map[restart:false status:ok]")
}

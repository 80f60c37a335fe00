package jupyter

import (
	"io"
	"maps"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

func TestBadMessagesAreDroppedAndLogged(t *testing.T) {
	c := startKernel(t)
	c.run("n := 0")
	id, good := compose(testKey, "execute_request", object{"code": "n++"})
	c.sendFrames(c.shell, good)
	c.finish(c.shell, id)

	_, forged := compose("another key", "execute_request", object{"code": "n++"})
	unsigned := append([][]byte{forged[0], nil}, forged[2:]...)
	for _, test := range []struct {
		frames [][]byte
		logged string
	}{
		{forged, "wrong signature"},
		{unsigned, "wrong signature"},
		{good, "replay"},
		{good[1:], "no delimiter"},
		{good[:4], "5 are needed"},
		{signed(testKey, "{", "{}", "{}", "{}"), "header is not a JSON object"},
		{signed(testKey, `{"msg_type":"execute_request"}`, "{}", "{}", "[]"), "content is not a JSON object"},
		{signed(testKey, `{"msg_type":7}`, "{}", "{}", "{}"), "malformed header"},
		{signed(testKey, "{}", "{}", "{}", "{}"), "no msg_type"},
	} {
		before := len(c.logged())
		c.sendFrames(c.shell, test.frames)
		c.equal("the runs of the cell", result(c.run("n")), "1") // and no reply came before this one
		c.contains("the log", c.logged()[before:], test.logged)
	}

	_, forged = compose("another key", "shutdown_request", object{})
	c.sendFrames(c.control, forged)
	c.finish(c.control, c.send(c.control, "kernel_info_request", object{}))
	c.contains("the log", c.logged(), "on control: wrong signature")

	reply, _ := c.ask("execute_request", object{"code": 7})
	c.equal("a request with a field of the wrong type", reply.at("status"), "error")
}

func TestBadConnectionsHarmNoOther(t *testing.T) {
	c := startKernel(t)
	greeting := "\xff" + strings.Repeat("\x00", 8) + "\x7f\x03\x00NULL" + strings.Repeat("\x00", 48)
	ready := func(kind string) string { return "\x04\x1c\x05READY\x0bSocket-Type\x00\x00\x00\x06" + kind }
	connect := func(name string) net.Conn {
		conn, err := net.Dial("tcp", c.address(name))
		c.must(err)
		t.Cleanup(func() { conn.Close() })
		return conn
	}
	for _, name := range []string{"shell", "control", "stdin", "iopub", "hb"} {
		connect(name) // and say nothing
	}
	for _, bytes := range []string{
		strings.Repeat("not ZeroMQ", 10),
		greeting + ready("BOGUS!"),
		greeting + "\x04\x08\x05READY\x40x",
		greeting + ready("DEALER") + "\x02\x00\x00\x10\x00\x00\x00\x00\x00", // claims 16 TiB
		greeting + ready("DEALER") + strings.Repeat("\x01\x00", 2000),       // never ends
	} {
		before := strings.Count(c.logged(), "dropped a connection")
		conn := connect("shell")
		io.WriteString(conn, bytes)
		io.Copy(io.Discard, conn) // until the kernel hangs up
		for end := time.Now().Add(timeout); strings.Count(c.logged(), "dropped a connection") == before; {
			if time.Sleep(5 * time.Millisecond); time.Now().After(end) {
				t.Fatalf("%.80q is not logged", bytes)
			}
		}
	}
	c.shell = c.dial(zmq4.NewDealer, "shell")
	c.equal("a later client's cell", result(c.run("1 + 1")), "2")
}

func TestAReplyWaitsForAClientThatReconnects(t *testing.T) {
	c := startKernel(t)
	id := c.begin("<-make(chan int)")
	c.shell.Close()
	c.send(c.control, "interrupt_request", object{})
	c.published(id, "idle")
	c.equal("the reply's parent", c.next(c.dial(zmq4.NewDealer, "shell")).parent, id)
}

func TestBadConnectionFiles(t *testing.T) {
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer taken.Close()
	port := taken.Addr().(*net.TCPAddr).Port
	for want, change := range map[string]object{
		"ip is missing":       {"ip": ""},
		"tcp or ipc":          {"transport": "udp"},
		"hmac-sha256":         {"signature_scheme": "crc"},
		"hb_port is 0":        {"hb_port": 0},
		"cannot unmarshal":    {"shell_port": "one"},
		taken.Addr().String(): {},
	} {
		fields := object{"ip": "127.0.0.1", "key": "k", "shell_port": port, "control_port": port, "stdin_port": port, "iopub_port": port, "hb_port": port}
		maps.Copy(fields, change)
		if err := Serve(t.Context(), writeConnection(t, fields), "test"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: the error is %v, want %q", change, err, want)
		}
	}
}

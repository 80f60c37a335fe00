package jupyter

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

// The tests talk to a kernel in a process of its own, through a client written from Jupyter's
// messaging specification. It shares no code with the kernel's wire and socket packages.

const (
	serveVariable = "GROUNDWAVE_TEST_CONNECTION"
	testKey       = "a key for the tests"
	timeout       = time.Minute
)

func TestMain(m *testing.M) {
	if file := os.Getenv(serveVariable); file != "" {
		if err := Serve(context.Background(), file, "test"); err != nil {
			log.Fatal(err)
		}
		return
	}
	m.Run()
}

type object = map[string]any

type message struct {
	kind, parent string
	content      object
}

// at follows a path through the content, and prints what is there.
func (m message) at(path ...string) string {
	var v any = m.content
	for _, key := range path {
		o, _ := v.(object)
		v = o[key]
	}
	return fmt.Sprint(v)
}

type channel struct {
	zmq4.Socket
	inbox chan [][]byte
}

type client struct {
	testing.TB
	dir                          string
	ports                        map[string]int
	process                      *exec.Cmd
	exited                       chan error
	shell, control, stdin, iopub *channel
}

func writeConnection(t testing.TB, fields object) string {
	path := filepath.Join(t.TempDir(), "connection.json")
	data, _ := json.Marshal(fields)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func startKernel(t *testing.T) *client {
	t.Parallel()
	return newClient(t)
}

func newClient(t testing.TB) *client {
	c := &client{TB: t, dir: t.TempDir(), ports: map[string]int{}}
	c.launch()
	return c
}

// launching keeps two tests from choosing the same free port.
var launching sync.Mutex

// launch starts a kernel and connects to it, on the same ports as any earlier one.
func (c *client) launch() {
	launching.Lock()
	defer launching.Unlock()
	fields := object{"transport": "tcp", "ip": "127.0.0.1", "key": testKey, "signature_scheme": "hmac-sha256"}
	var reserved []net.Listener
	for _, name := range []string{"shell", "control", "stdin", "iopub", "hb"} {
		if c.ports[name] == 0 {
			listener, err := net.Listen("tcp", "127.0.0.1:0")
			c.must(err)
			reserved = append(reserved, listener)
			c.ports[name] = listener.Addr().(*net.TCPAddr).Port
		}
		fields[name+"_port"] = c.ports[name]
	}
	for _, listener := range reserved {
		listener.Close()
	}
	logFile, err := os.Create(filepath.Join(c.dir, "log"))
	c.must(err)
	defer logFile.Close()
	executable, err := os.Executable()
	c.must(err)
	process, exited := exec.CommandContext(c.Context(), executable), make(chan error, 1)
	process.Env = append(os.Environ(), serveVariable+"="+writeConnection(c.TB, fields))
	process.Dir, process.Stderr = c.dir, logFile
	c.must(process.Start())
	go func() { exited <- process.Wait(); close(exited) }()
	c.Cleanup(func() {
		if <-exited; strings.Contains(c.logged(), "DATA RACE") {
			c.Error(c.logged())
		}
	})
	c.process, c.exited = process, exited

	c.shell, c.control, c.stdin = c.dial(zmq4.NewDealer, "shell"), c.dial(zmq4.NewDealer, "control"), c.dial(zmq4.NewDealer, "stdin")
	c.iopub = c.dial(zmq4.NewSub, "iopub")
	c.must(c.iopub.SetOption(zmq4.OptionSubscribe, ""))
}

func (c *client) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *client) address(name string) string { return fmt.Sprint("127.0.0.1:", c.ports[name]) }

func (c *client) socket(open func(context.Context, ...zmq4.Option) zmq4.Socket, name string) zmq4.Socket {
	s := open(c.Context(), zmq4.WithID(zmq4.SocketIdentity("client")), zmq4.WithLogger(log.New(io.Discard, "", 0)),
		zmq4.WithDialerRetry(20*time.Millisecond), zmq4.WithDialerMaxRetries(3000))
	c.Cleanup(func() { s.Close() })
	c.must(s.Dial("tcp://" + c.address(name)))
	return s
}

func (c *client) dial(open func(context.Context, ...zmq4.Option) zmq4.Socket, name string) *channel {
	ch := &channel{c.socket(open, name), make(chan [][]byte, 1<<14)}
	go func() {
		for msg, err := ch.Recv(); err == nil; msg, err = ch.Recv() {
			ch.inbox <- msg.Frames
		}
	}()
	return ch
}

func signed(key string, parts ...string) [][]byte {
	mac := hmac.New(sha256.New, []byte(key))
	io.WriteString(mac, strings.Join(parts, ""))
	frames := [][]byte{[]byte("<IDS|MSG>"), hex.AppendEncode(nil, mac.Sum(nil))}
	for _, part := range parts {
		frames = append(frames, []byte(part))
	}
	return frames
}

func compose(key, kind string, content object) (id string, frames [][]byte) {
	id = rand.Text()
	header, _ := json.Marshal(object{"msg_id": id, "msg_type": kind, "session": "s", "username": "u", "version": "5.3"})
	body, _ := json.Marshal(content)
	return id, signed(key, string(header), "{}", "{}", string(body))
}

func (c *client) sendFrames(ch *channel, frames [][]byte) {
	c.must(ch.Send(zmq4.NewMsgFrom(frames...)))
}

func (c *client) send(ch *channel, kind string, content object) (id string) {
	id, frames := compose(testKey, kind, content)
	c.sendFrames(ch, frames)
	return id
}

// next returns the next message, whose signature must be right.
func (c *client) next(ch *channel) message {
	c.Helper()
	var frames [][]byte
	select {
	case frames = <-ch.inbox:
	case <-time.After(timeout):
		c.Fatalf("no message came; the kernel logged:\n%s", c.logged())
	}
	frames = frames[slices.IndexFunc(frames, func(f []byte) bool { return string(f) == "<IDS|MSG>" }):]
	want := signed(testKey, string(frames[2]), string(frames[3]), string(frames[4]), string(frames[5]))
	if string(frames[1]) != string(want[1]) {
		c.Fatalf("the kernel's signature is wrong in %s", frames)
	}
	var header, parent, body message
	c.must(json.Unmarshal(frames[2], &header.content))
	c.must(json.Unmarshal(frames[3], &parent.content))
	c.must(json.Unmarshal(frames[5], &body.content))
	return message{header.at("msg_type"), parent.at("msg_id"), body.content}
}

// published returns what is published for a request, up to a message of the given kind or state.
func (c *client) published(id, until string) (all []message) {
	c.Helper()
	for {
		if m := c.next(c.iopub); m.parent == id {
			if all = append(all, m); m.kind == until || m.at("execution_state") == until {
				return all
			}
		}
	}
}

// finish returns the reply to a request, which must be the next, and the rest of what it publishes.
func (c *client) finish(ch *channel, id string) (reply message, published []message) {
	c.Helper()
	if reply = c.next(ch); reply.parent != id {
		c.Fatalf("got %v, which answers another request", reply)
	}
	return reply, c.published(id, "idle")
}

func (c *client) ask(kind string, content object) (reply message, published []message) {
	c.Helper()
	return c.finish(c.shell, c.send(c.shell, kind, content))
}

// run runs code, which must succeed, and returns what it publishes.
func (c *client) run(code string) []message {
	c.Helper()
	reply, published := c.ask("execute_request", object{"code": code})
	if reply.at("status") != "ok" {
		c.Fatalf("%s: %v", code, reply)
	}
	return published
}

// begin starts code that does not end, and waits until it is running.
func (c *client) begin(code string) (id string) {
	id = c.send(c.shell, "execute_request", object{"code": "fmt.Println(\"started\")\n" + code})
	c.published(id, "stream")
	return id
}

func (c *client) equal(what, got, want string) {
	c.Helper()
	if got != want {
		c.Errorf("%s is %.500q, want %.500q", what, got, want)
	}
}

func (c *client) contains(what, got string, wanted ...string) {
	c.Helper()
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			c.Errorf("%s is %.500q, which lacks %q", what, got, want)
		}
	}
}

func (c *client) logged() string {
	text, _ := os.ReadFile(filepath.Join(c.dir, "log"))
	return string(text)
}

func kinds(messages []message) string {
	var names []string
	for _, m := range messages {
		names = append(names, m.kind)
	}
	return strings.Join(names, " ")
}

// field joins one field of all the messages of a kind.
func field(messages []message, kind string, path ...string) string {
	var b strings.Builder
	for _, m := range messages {
		if m.kind == kind {
			b.WriteString(m.at(path...))
		}
	}
	return b.String()
}

func result(messages []message) string {
	return field(messages, "execute_result", "data", "text/plain")
}

func printed(messages []message, name string) string {
	return field(slices.DeleteFunc(slices.Clone(messages), func(m message) bool { return m.at("name") != name }), "stream", "text")
}

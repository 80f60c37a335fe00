package socket

import (
	"io"
	"log"
	"net"
	"runtime"
	"slices"
	"testing"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// subscribed returns a publisher, and a subscriber that reads only when it is told to.
func subscribed(t *testing.T) (*Publisher, *zmq4.Conn) {
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(err)
	pub := NewPublisher(listener, log.New(io.Discard, "", 0))
	pub.Send(Frames{[]byte("wanted: sent before the subscription")})
	conn, err := net.Dial("tcp", listener.Addr().String())
	must(err)
	t.Cleanup(func() { conn.Close() })
	sub, err := zmq4.Open(conn, null.Security(), zmq4.Sub, nil, false, nil)
	must(err)
	must(sub.SendMsg(zmq4.NewMsgString("\x01wanted")))
	_, err = sub.RecvMsg()
	must(err)
	return pub, sub
}

func TestCloseDeliversWhatIsQueued(t *testing.T) {
	pub, sub := subscribed(t)
	const n = 4 * queueLength
	go func() {
		for range n {
			pub.Send(Frames{[]byte("wanted"), make([]byte, 1000)})
			pub.Send(Frames{[]byte("another topic")})
		}
		pub.Close()
	}()
	got := 0
	for _, err := sub.RecvMsg(); err == nil; _, err = sub.RecvMsg() {
		got++
	}
	if got != n {
		t.Errorf("%d of %d messages arrived", got, n)
	}
}

// By ZMTP 3.1 a command may not stand between the frames of a message.
func TestAPongNeverSplitsAMessage(t *testing.T) {
	pub, sub := subscribed(t)
	defer pub.Close()
	defer sub.Close()
	const messages, frames = 200, 50
	go func() {
		for range messages {
			sub.SendCmd(zmq4.CmdPing, []byte("\x00\x00context"))
			pub.Send(slices.Repeat(Frames{[]byte("wanted")}, frames))
		}
	}()
	for got, pongs := 0, 0; got < messages || pongs == 0; {
		switch msg, err := sub.RecvMsg(); {
		case err != nil:
			t.Fatal(err)
		case msg.Type == zmq4.CmdMsg && len(msg.Frames) == 1 && string(msg.Frames[0]) == "context":
			pongs++
		case msg.Type == zmq4.UsrMsg && len(msg.Frames) == frames:
			got++
		default:
			t.Fatalf("got %q", msg.Frames)
		}
	}
}

func TestASubscriberThatStopsReadingCostsBoundedMemory(t *testing.T) {
	pub, sub := subscribed(t)
	defer pub.Close()
	defer sub.Close()
	const size = 32 << 10
	for range 20 * queueLength {
		pub.Send(Frames{[]byte("wanted"), make([]byte, size)})
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	if memory.HeapAlloc > 2*queueLength*size {
		t.Errorf("%d bytes are held", memory.HeapAlloc)
	}
}

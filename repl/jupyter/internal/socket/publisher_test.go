package socket

import (
	"io"
	"log"
	"net"
	"runtime"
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

// Package socket gives the three kinds of listening ZeroMQ socket that a kernel needs.
//
// zmq4 speaks the protocol on each connection. Accepting and queueing are done here, because
// zmq4's own sockets shake hands one peer at a time (a silent peer blocks all later ones), queue
// without limit, drop the queue on Close, and allocate whatever length a frame claims.
package socket

import (
	"errors"
	"fmt"
	"io"
	"log"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

const (
	handshakeTimeout = 30 * time.Second
	queueLength      = 256         // messages waiting for one peer
	patience         = time.Second // the wait on a full queue, and on the last messages at Close
)

// Frames is one multipart message.
type Frames = [][]byte

// behaviour is what tells one kind of socket from another.
type behaviour interface {
	joined(*peer)
	received(*peer, Frames)
	left(*peer)
}

// server accepts peers and runs each on goroutines of its own.
type server struct {
	listener net.Listener
	log      *log.Logger
	closing  chan struct{}

	mu      sync.Mutex
	closed  bool
	serving sync.WaitGroup
}

func newServer(listener net.Listener, log *log.Logger) *server {
	return &server{listener: listener, log: log, closing: make(chan struct{})}
}

func (s *server) accept(kind zmq4.SocketType, b behaviour) {
	for {
		conn, err := s.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil { // out of file descriptors, perhaps: that passes
			s.log.Printf("cannot accept a connection: %v", err)
			time.Sleep(patience)
			continue
		}
		go func() {
			defer conn.Close()
			if err := s.serve(conn, kind, b); err != nil && !hungUp(err) {
				s.log.Printf("dropped a connection to %s: %v", s.listener.Addr(), err)
			}
		}()
	}
}

// hungUp tells a peer's ordinary departure from a breach of the protocol.
func hungUp(err error) bool {
	var network *net.OpError
	return errors.Is(err, io.EOF) || errors.Is(err, zmq4.ErrClosedConn) ||
		errors.As(err, &network) && !network.Timeout()
}

func (s *server) serve(conn net.Conn, kind zmq4.SocketType, b behaviour) (err error) {
	defer func() { // zmq4 panics on an unknown socket type and on truncated metadata
		if r := recover(); r != nil {
			err = fmt.Errorf("malformed handshake: %v", r)
		}
	}()
	conn.SetDeadline(time.Now().Add(handshakeTimeout))
	pings := make(chan []byte, 1)
	zconn, err := zmq4.Open(limitMessages(conn, pings), null.Security(), kind, nil, true, nil)
	if err != nil {
		return err
	}
	conn.SetDeadline(time.Time{})

	p := &peer{conn: zconn, log: s.log, queue: make(chan Frames, queueLength), pings: pings, gone: make(chan struct{})}
	s.mu.Lock()
	if s.closed {
		s.mu.Unlock()
		return nil
	}
	s.serving.Go(func() { p.write(s.closing) })
	s.mu.Unlock()

	b.joined(p)
	defer b.left(p)
	defer close(p.gone)
	for {
		msg, err := zconn.RecvMsg()
		if err != nil {
			return err
		}
		if msg.Type != zmq4.CmdMsg {
			b.received(p, msg.Frames)
		}
	}
}

// Close stops listening, and gives peers a moment to take what is queued for them.
func (s *server) Close() {
	s.listener.Close()
	s.mu.Lock()
	s.closed = true
	s.mu.Unlock()
	close(s.closing)

	flushed := make(chan struct{})
	go func() { s.serving.Wait(); close(flushed) }()
	select {
	case <-flushed:
	case <-time.After(patience):
	}
}

// peer is one connection and the messages waiting for it.
type peer struct {
	conn  *zmq4.Conn
	log   *log.Logger
	queue chan Frames
	pings <-chan []byte
	gone  chan struct{}

	mu      sync.Mutex
	stalled bool
}

// send queues a message. A slow peer holds the sender back; one that has stopped reading loses
// messages until it reads again.
func (p *peer) send(frames Frames) {
	p.mu.Lock()
	defer p.mu.Unlock()
	select {
	case p.queue <- frames:
		p.stalled = false
		return
	default:
	}
	if p.stalled {
		return
	}
	select {
	case p.queue <- frames:
	case <-p.gone:
	case <-time.After(patience):
		p.stalled = true
		p.log.Print("a client has stopped reading: dropping its messages until it resumes")
	}
}

// write sends the queue until the peer goes, or the socket is closing and the queue is empty.
// Nothing else writes to the connection.
func (p *peer) write(closing <-chan struct{}) {
	defer p.conn.Close()
	for {
		var frames Frames
		select {
		case frames = <-p.queue:
		case context := <-p.pings:
			if p.conn.SendCmd(zmq4.CmdPong, context) != nil {
				return
			}
			continue
		case <-p.gone:
			return
		case <-closing:
			if len(p.queue) == 0 {
				return
			}
			frames = <-p.queue
		}
		if p.conn.SendMsg(zmq4.NewMsgFrom(frames...)) != nil {
			return
		}
	}
}

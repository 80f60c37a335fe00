package socket

import (
	"crypto/rand"
	"log"
	"net"
	"slices"
	"sync"

	"github.com/go-zeromq/zmq4"
)

const identityProperty = "Identity"

// Router is a ROUTER socket. The first frame of a message, in or out, is the peer's identity.
type Router struct {
	*server
	inbox chan Frames

	mu    sync.Mutex
	peers map[string]*peer
	held  []Frames // for identities that are not connected, oldest first
}

// NewRouter serves on listener until Close.
func NewRouter(listener net.Listener, log *log.Logger) *Router {
	r := &Router{server: newServer(listener, log), inbox: make(chan Frames), peers: map[string]*peer{}}
	go r.accept(zmq4.Router, r)
	return r
}

// Inbox delivers the messages of all peers, each peer's in order.
func (r *Router) Inbox() <-chan Frames { return r.inbox }

// Send routes a message. If its peer is away, as when a client reconnects during a long cell, the
// message waits for it.
func (r *Router) Send(frames Frames) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if p := r.peers[string(frames[0])]; p != nil {
		p.send(frames[1:])
		return
	}
	r.held = keepLatest(r.held, frames)
}

func keepLatest(held []Frames, frames Frames) []Frames {
	if len(held) == queueLength {
		held = slices.Delete(held, 0, 1)
	}
	return append(held, frames)
}

func identity(p *peer) string { return p.conn.Peer.Meta[identityProperty] }

func (r *Router) joined(p *peer) {
	if identity(p) == "" {
		p.conn.Peer.Meta[identityProperty] = rand.Text()
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.peers[identity(p)] = p // the newest connection takes an identity over
	r.held = slices.DeleteFunc(r.held, func(frames Frames) bool {
		mine := string(frames[0]) == identity(p)
		if mine {
			p.send(frames[1:])
		}
		return mine
	})
}

func (r *Router) received(p *peer, frames Frames) {
	select {
	case r.inbox <- append(Frames{[]byte(identity(p))}, frames...):
	case <-r.closing:
	}
}

func (r *Router) left(p *peer) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.peers[identity(p)] == p {
		delete(r.peers, identity(p))
	}
}

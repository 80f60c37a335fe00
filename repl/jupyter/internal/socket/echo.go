package socket

import (
	"log"
	"net"

	"github.com/go-zeromq/zmq4"
)

// Echo is a REP socket that answers each message with itself.
type Echo struct{ *server }

// NewEcho serves on listener until Close.
func NewEcho(listener net.Listener, log *log.Logger) Echo {
	e := Echo{newServer(listener, log)}
	go e.accept(zmq4.Rep, e)
	return e
}

func (Echo) joined(*peer)                    {}
func (Echo) received(p *peer, frames Frames) { p.send(frames) }
func (Echo) left(*peer)                      {}

package socket

import (
	"log"
	"net"
	"slices"
	"strings"
	"sync"

	"github.com/go-zeromq/zmq4"
)

const maxTopics = 64 // of one subscriber

// Publisher is a PUB socket. The first frame of a message is its topic.
type Publisher struct {
	*server

	mu     sync.Mutex
	topics map[*peer][]string
	heard  bool     // someone has subscribed
	early  []Frames // sent before that
}

// NewPublisher serves on listener until Close.
func NewPublisher(listener net.Listener, log *log.Logger) *Publisher {
	pub := &Publisher{server: newServer(listener, log), topics: map[*peer][]string{}}
	go pub.accept(zmq4.Pub, pub)
	return pub
}

// Send gives a message to every subscriber to its topic. The first subscriber also gets what was
// sent before it came, since a client's first request can overtake its subscription.
func (pub *Publisher) Send(frames Frames) {
	pub.mu.Lock()
	defer pub.mu.Unlock()
	if !pub.heard {
		pub.early = keepLatest(pub.early, frames)
	}
	pub.deliver(frames)
}

func (pub *Publisher) deliver(frames Frames) {
	wanted := func(prefix string) bool { return strings.HasPrefix(string(frames[0]), prefix) }
	for p, topics := range pub.topics {
		if slices.ContainsFunc(topics, wanted) {
			p.send(frames)
		}
	}
}

func (*Publisher) joined(*peer) {}

// received takes a subscription: one frame, of 1 (subscribe) or 0 (cancel) and then a topic.
func (pub *Publisher) received(p *peer, frames Frames) {
	if len(frames) != 1 || len(frames[0]) == 0 || frames[0][0] > 1 {
		pub.log.Print("dropped a message that is not a subscription")
		return
	}
	subscribe, topic := frames[0][0] == 1, string(frames[0][1:])
	pub.mu.Lock()
	defer pub.mu.Unlock()
	pub.topics[p] = slices.DeleteFunc(pub.topics[p], func(t string) bool { return t == topic })
	if !subscribe || len(pub.topics[p]) == maxTopics {
		return
	}
	pub.topics[p] = append(pub.topics[p], topic)
	for _, frames := range pub.early {
		pub.deliver(frames)
	}
	pub.heard, pub.early = true, nil
}

func (pub *Publisher) left(p *peer) {
	pub.mu.Lock()
	defer pub.mu.Unlock()
	delete(pub.topics, p)
}

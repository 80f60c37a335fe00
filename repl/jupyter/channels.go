package jupyter

import (
	"context"
	"fmt"
	"log"
	"net"
	"sync"

	"groundwave/repl/jupyter/internal/socket"
	"groundwave/repl/jupyter/internal/wire"
)

// channels are the five sockets of a kernel, carrying verified messages.
type channels struct {
	shell, control, stdin *socket.Router
	iopub                 *socket.Publisher
	heartbeat             socket.Echo
	codec                 *wire.Codec
	log                   *log.Logger
}

// noParent is the parent of a message that answers no request.
var noParent wire.Message

func openChannels(connectionFile string, log *log.Logger) (*channels, error) {
	c, err := wire.ReadConnection(connectionFile)
	if err != nil {
		return nil, err
	}
	var listeners []net.Listener
	for _, port := range []int{c.Shell, c.Control, c.Stdin, c.IOPub, c.Heartbeat} {
		listener, err := c.Listen(port)
		if err != nil {
			for _, opened := range listeners {
				opened.Close()
			}
			return nil, fmt.Errorf("connection file %s: %w", connectionFile, err)
		}
		listeners = append(listeners, listener)
	}
	if c.Key == "" {
		log.Print("the connection file has no key: anyone who can reach its ports can run code")
	}
	return &channels{
		shell:     socket.NewRouter(listeners[0], log),
		control:   socket.NewRouter(listeners[1], log),
		stdin:     socket.NewRouter(listeners[2], log),
		iopub:     socket.NewPublisher(listeners[3], log),
		heartbeat: socket.NewEcho(listeners[4], log),
		codec:     wire.NewCodec(c),
		log:       log,
	}, nil
}

func (c *channels) close() {
	var closing sync.WaitGroup
	for _, close := range []func(){c.shell.Close, c.control.Close, c.stdin.Close, c.iopub.Close, c.heartbeat.Close} {
		closing.Go(close)
	}
	closing.Wait()
}

// receive delivers the messages of a socket that pass verification, until ctx ends.
func (c *channels) receive(ctx context.Context, name string, from *socket.Router) <-chan wire.Message {
	messages := make(chan wire.Message)
	go func() {
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case frames := <-from.Inbox():
				m, err := c.codec.Decode(frames)
				if err != nil {
					c.log.Printf("dropped a message on %s: %v", name, err)
					continue
				}
				select {
				case messages <- m:
				case <-ctx.Done():
				}
			}
		}
	}()
	return messages
}

// answer sends a message to the client that sent request.
func (c *channels) answer(to *socket.Router, request wire.Message, msgType string, content any) {
	c.send(to.Send, request.Route, request, msgType, content)
}

// publish sends a message to all clients.
func (c *channels) publish(parent wire.Message, msgType string, content any) {
	c.send(c.iopub.Send, socket.Frames{[]byte(msgType)}, parent, msgType, content)
}

func (c *channels) status(parent wire.Message, state string) {
	c.publish(parent, "status", map[string]string{"execution_state": state})
}

func (c *channels) send(send func(socket.Frames), route socket.Frames, parent wire.Message, msgType string, content any) {
	frames, err := c.codec.Encode(route, parent, msgType, content)
	if err != nil {
		c.log.Printf("cannot send %s: %v", msgType, err)
		return
	}
	send(frames)
}

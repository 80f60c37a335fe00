package socket

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"net"
)

// Limits on one incoming message.
const (
	maxMessageBytes = 64 << 20
	maxFrames       = 1024
)

// The framing of ZMTP 3.0 (https://rfc.zeromq.org/spec/23/).
const (
	greetingBytes = 64
	moreFlag      = 1 // another frame of this message follows
	longFlag      = 2 // the length has eight bytes, not one
	commandFlag   = 4
)

// A PING of ZMTP 3.1 (https://rfc.zeromq.org/spec/37/) has a name, two bytes of time to live, and a
// context that the PONG returns.
const (
	pingName       = "\x04PING"
	pingContextAt  = len(pingName) + 2
	maxPingContext = 16
)

// limitedConn checks each frame's header before zmq4 can see it and allocate for it. It also takes
// out every PING, which zmq4 would answer from the reading goroutine, in the middle of another message.
type limitedConn struct {
	net.Conn
	in      *bufio.Reader
	checked int           // bytes that may be read before the next header
	pings   chan<- []byte // the context of each, unless the last is still unanswered

	bytes, frames int // of the message so far
}

func limitMessages(conn net.Conn, pings chan<- []byte) net.Conn {
	return &limitedConn{Conn: conn, in: bufio.NewReader(conn), checked: greetingBytes, pings: pings}
}

func (c *limitedConn) Read(p []byte) (int, error) {
	for c.checked == 0 {
		if err := c.checkHeader(); err != nil {
			return 0, err
		}
	}
	n, err := c.in.Read(p[:min(len(p), c.checked)])
	c.checked -= n
	return n, err
}

func (c *limitedConn) checkHeader() error {
	header, err := c.in.Peek(2)
	if err != nil {
		return err
	}
	length := uint64(header[1])
	if header[0]&longFlag != 0 {
		if header, err = c.in.Peek(9); err != nil {
			return err
		}
		length = binary.BigEndian.Uint64(header[1:])
	}
	if length > uint64(maxMessageBytes-c.bytes) || c.frames == maxFrames {
		return fmt.Errorf("a message exceeds %d MiB or %d frames", maxMessageBytes>>20, maxFrames)
	}
	flags := header[0]
	if flags&commandFlag != 0 {
		if taken, err := c.takePing(len(header), int(length)); taken || err != nil {
			return err
		}
	}
	c.checked = len(header) + int(length)
	c.bytes, c.frames = c.bytes+int(length), c.frames+1
	if flags&moreFlag == 0 {
		c.bytes, c.frames = 0, 0
	}
	return nil
}

// takePing consumes the next command if it is a PING.
func (c *limitedConn) takePing(headerLength, length int) (taken bool, err error) {
	frame, err := c.in.Peek(headerLength + min(length, pingContextAt+maxPingContext))
	if err != nil || !bytes.HasPrefix(frame[headerLength:], []byte(pingName)) {
		return false, err
	}
	select {
	case c.pings <- bytes.Clone(frame[min(headerLength+pingContextAt, len(frame)):]):
	default:
	}
	_, err = c.in.Discard(headerLength + length)
	return true, err
}

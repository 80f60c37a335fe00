package socket

import (
	"bufio"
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
)

// limitedConn checks each frame's header before zmq4 can see it and allocate for it.
type limitedConn struct {
	net.Conn
	in      *bufio.Reader
	checked int // bytes that may be read before the next header

	bytes, frames int // of the message so far
}

func limitMessages(conn net.Conn) net.Conn {
	return &limitedConn{Conn: conn, in: bufio.NewReader(conn), checked: greetingBytes}
}

func (c *limitedConn) Read(p []byte) (int, error) {
	if c.checked == 0 {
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
	c.checked = len(header) + int(length)
	c.bytes, c.frames = c.bytes+int(length), c.frames+1
	if header[0]&moreFlag == 0 {
		c.bytes, c.frames = 0, 0
	}
	return nil
}

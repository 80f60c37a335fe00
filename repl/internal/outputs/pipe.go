package outputs

import (
	"bytes"
	"crypto/rand"
	"os"
	"sync"
	"unicode/utf8"
)

// pipe is a file that hands what is written to it to a function, in whole characters.
type pipe struct {
	*os.File
	marker  []byte // written by drain; it starts with a byte that is never in UTF-8
	reached chan struct{}
	turn    sync.Mutex // of drain
}

func newPipe(receive func(text []byte)) (*pipe, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p := &pipe{File: w, marker: []byte("\xff" + rand.Text()), reached: make(chan struct{})}
	go p.read(r, receive)
	return p, nil
}

// drain returns when everything written so far has been received.
func (p *pipe) drain() {
	p.turn.Lock()
	defer p.turn.Unlock()
	p.Write(p.marker) // if a script has closed the file, the reader ends and closes reached
	<-p.reached
}

func (p *pipe) read(r *os.File, receive func([]byte)) {
	defer close(p.reached)
	defer r.Close()
	buffer := make([]byte, 64<<10)
	kept := 0
	for {
		n, err := r.Read(buffer[kept:])
		if err != nil {
			return
		}
		text := buffer[:kept+n]
		if before, after, found := bytes.Cut(text, p.marker); found {
			receive(before)
			p.reached <- struct{}{}
			text = after
		}
		whole := p.wholeLength(text)
		receive(text[:whole])
		kept = copy(buffer, text[whole:])
	}
}

// wholeLength leaves off the start of a marker or of a character at the end of text.
func (p *pipe) wholeLength(text []byte) int {
	if i := bytes.LastIndexByte(text, p.marker[0]); i >= 0 && bytes.HasPrefix(p.marker, text[i:]) {
		return i
	}
	for i := len(text) - 1; i >= max(0, len(text)-utf8.UTFMax); i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRune(text[i:]) {
			return i
		}
	}
	return len(text)
}

package terminal

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/peterh/liner"
)

// plainReader serves where liner cannot: it leaves editing to the terminal driver. One goroutine
// reads the terminal, so that the prompt and cells can each stop waiting for it.
type plainReader struct {
	lines      chan string // an empty one is Ctrl-D
	interrupts chan struct{}
}

func newPlainReader() *plainReader {
	r := &plainReader{lines: make(chan string), interrupts: make(chan struct{}, 1)}
	go func() {
		for in := bufio.NewReader(os.Stdin); ; {
			line, _ := in.ReadString('\n') // any error is an end of input
			r.lines <- line
		}
	}()
	return r
}

func (r *plainReader) readLine(prompt, _ string) (line string, more bool, err error) {
	select {
	case <-r.interrupts: // it was meant for the cell before
	default:
	}
	fmt.Print(prompt)
	select {
	case <-r.interrupts:
		fmt.Println()
		return "", false, liner.ErrPromptAborted
	case line = <-r.lines:
		if line == "" {
			return "", false, io.EOF
		}
		return strings.TrimRight(line, "\r\n"), false, nil
	}
}

func (r *plainReader) readForCell(cell context.Context) (string, error) {
	select {
	case <-cell.Done():
		return "", cell.Err()
	case line := <-r.lines:
		if line == "" {
			return "", io.EOF
		}
		return line, nil
	}
}

func (r *plainReader) interrupt() {
	select {
	case r.interrupts <- struct{}{}:
	default:
	}
}

func (*plainReader) remember(string) {}
func (*plainReader) close()          {}

package engine

import (
	"io"
	"log"
	"os"
	"reflect"
	"strings"
	"sync"
)

// streams connects what scripts take for the standard streams to those of the session.
type streams struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	// files are the scripts' own os.Stdin, os.Stdout and os.Stderr, to which they may assign.
	files    [3]*os.File
	original [3]*os.File
	logger   *log.Logger
}

func newStreams(config Config) *streams {
	mu := new(sync.Mutex)
	s := &streams{stdin: config.Stdin, stdout: serial{mu, config.Stdout}, stderr: serial{mu, config.Stderr}}
	if s.stdin == nil {
		s.stdin = strings.NewReader("")
	}
	s.original = [...]*os.File{os.Stdin, os.Stdout, os.Stderr}
	s.files = s.original
	s.logger = log.New(s.stderr, "", log.LstdFlags)
	return s
}

// serial is a writer that goroutines can share. It discards what it is given if it has no other.
type serial struct {
	mu *sync.Mutex
	to io.Writer
}

func (s serial) Write(data []byte) (int, error) {
	if s.to == nil {
		return len(data), nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.to.Write(data)
}

// file is a standard stream as scripts see it: an *os.File whose reads and writes go to the session.
type file struct {
	*os.File
	reader io.Reader
	writer io.Writer
}

// redirect returns f itself unless it is a standard stream.
func (s *streams) redirect(f *os.File) io.ReadWriter {
	switch f {
	case s.original[0]:
		return file{f, s.stdin, f}
	case s.original[1]:
		return file{f, f, s.stdout}
	case s.original[2]:
		return file{f, f, s.stderr}
	}
	return f
}

func (s *streams) in() io.Reader  { return s.redirect(s.files[0]) }
func (s *streams) out() io.Writer { return s.redirect(s.files[1]) }

func (s *streams) standIn(t reflect.Type) func(any) any {
	if t != reflect.TypeFor[*os.File]() {
		return nil
	}
	return func(f any) any { return s.redirect(f.(*os.File)) }
}

func (f file) StandsFor() any                       { return f.File }
func (f file) Read(data []byte) (int, error)        { return f.reader.Read(data) }
func (f file) Write(data []byte) (int, error)       { return f.writer.Write(data) }
func (f file) WriteString(text string) (int, error) { return io.WriteString(f.writer, text) }
func (f file) ReadFrom(r io.Reader) (int64, error)  { return io.Copy(f.writer, r) }
func (f file) WriteTo(w io.Writer) (int64, error)   { return io.Copy(w, f.reader) }

// Close leaves the session's stream open.
func (file) Close() error { return nil }

package terminal

import (
	"os"

	"github.com/peterh/liner"
	"golang.org/x/sys/windows"
)

// keyboard does nothing on Windows, where liner reads key events straight from the console. A
// pasted block runs statement by statement, and the completer turns its leading tabs into blanks.
type keyboard struct{}

func openKeyboard() (*keyboard, *liner.State, error) { return &keyboard{}, liner.NewLiner(), nil }

func (*keyboard) close()     {}
func (*keyboard) interrupt() {}

func (*keyboard) Read(p []byte) (int, error) { return os.Stdin.Read(p) }

// pasting reports whether key events are waiting, beyond the release of Enter.
func (*keyboard) pasting() bool {
	var events uint32
	return windows.GetNumberOfConsoleInputEvents(windows.Stdin, &events) == nil && events > 1
}

func (*keyboard) listen(bool) (stop func() (more bool)) { return func() bool { return false } }

// enableEscapes asks the console to obey escape sequences, and reports whether it will.
func enableEscapes(f *os.File) bool {
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

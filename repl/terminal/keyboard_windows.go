package terminal

import (
	"context"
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

func (*keyboard) readForCell(context.Context) (string, error) { return readTyped() }

func readTyped() (string, error) {
	typed := make([]byte, maxTyped)
	n, err := os.Stdin.Read(typed)
	return string(typed[:n]), err
}

// pasting reports whether key events are waiting, beyond the release of Enter.
func (*keyboard) pasting() bool {
	var events uint32
	return windows.GetNumberOfConsoleInputEvents(windows.Stdin, &events) == nil && events > 1
}

func (*keyboard) listen(bool) (stop func() (more bool)) { return func() bool { return false } }

// keys waits for keys, and has the console write them as a Unix terminal does. Ctrl-C is one of them.
func (*keyboard) keys(context.Context) ([]byte, error) {
	if err := windows.SetConsoleMode(windows.Stdin, windows.ENABLE_VIRTUAL_TERMINAL_INPUT); err != nil {
		return nil, err
	}
	defer windows.SetConsoleMode(windows.Stdin, windows.ENABLE_VIRTUAL_TERMINAL_INPUT|windows.ENABLE_PROCESSED_INPUT)
	typed, err := readTyped()
	return []byte(typed), err
}

func (*keyboard) unread([]byte) {}

func cellAspect(*os.File) float64 { return usualAspect }

// enableEscapes asks the console to obey escape sequences, and reports whether it will.
func enableEscapes(f *os.File) bool {
	console := windows.Handle(f.Fd())
	var mode uint32
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}

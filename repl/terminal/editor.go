package terminal

import (
	"context"
	"fmt"
	"strings"

	"github.com/peterh/liner"

	"groundwave/repl"
)

// lineReader reads one line of a cell. It returns liner.ErrPromptAborted on Ctrl-C and io.EOF on Ctrl-D.
type lineReader interface {
	// readForCell returns a line of standard input with its end, or io.EOF. A read that was
	// interrupted must not take later keys.
	readForCell(cell context.Context) (string, error)
	// readLine follows the lines so far. It sets more if the line ended within a paste or by
	// Alt-Enter, so that the cell goes on even if it is complete.
	readLine(prompt, soFar string) (line string, more bool, err error)
	remember(cell string)
	// interrupt hears of a Ctrl-C that came as a signal. It is called from another goroutine.
	interrupt()
	close()
}

type completer func(code string, cursor int) repl.Completion

func newLineReader(complete completer, out stream) (lineReader, error) {
	if !out.escapes || !liner.TerminalSupported() {
		return newPlainReader(), nil
	}
	return newEditor(complete, out)
}

// liner edits a single line, so these stand in for the characters that it cannot hold.
const (
	newlineSign = "↵"
	tabSign     = "⇥"
	indentUnit  = "    "
)

const ctrlC = 3

// maxTyped is the most that is taken from the terminal at once, and the longest line that its driver holds.
const maxTyped = 4096

var (
	fold   = strings.NewReplacer("\n", newlineSign, "\t", tabSign)
	unfold = strings.NewReplacer(newlineSign, "\n", tabSign, "\t")
)

// editor reads lines with liner, which holds the terminal only while a prompt is showing.
type editor struct {
	liner           *liner.State
	keyboard        *keyboard
	normal, editing liner.ModeApplier
	completer       completer
	out             stream
	soFar           string
}

func newEditor(complete completer, out stream) (*editor, error) {
	e := &editor{completer: complete, out: out}
	var err error
	if e.normal, err = liner.TerminalMode(); err != nil {
		return nil, err
	}
	if e.keyboard, e.liner, err = openKeyboard(); err != nil {
		return nil, err
	}
	if e.editing, err = liner.TerminalMode(); err != nil {
		e.close()
		return nil, err
	}
	e.liner.SetCtrlCAborts(true)
	e.liner.SetMultiLineMode(true)
	e.liner.SetBeep(false)
	e.liner.SetTabCompletionStyle(liner.TabPrints)
	e.liner.SetWordCompleter(e.complete)
	return e, nil
}

func (e *editor) readLine(prompt, soFar string) (line string, more bool, err error) {
	if err := e.editing.ApplyMode(); err != nil {
		return "", false, err
	}
	e.soFar = soFar
	depth, inRawString := nesting(soFar)
	indent := ""
	if !inRawString && !e.keyboard.pasting() {
		indent = strings.Repeat(indentUnit, depth)
	}

	stop := e.keyboard.listen(inRawString)
	line, err = e.liner.PromptWithSuggestion(prompt, indent, -1)
	more = stop()
	line = line[strings.LastIndexByte(line, ctrlC)+1:] // in a very narrow window liner takes the key for text
	if err == nil && indent != "" {
		line = e.dedent(prompt, line)
	}
	if err == nil && !more {
		err = e.normal.ApplyMode() // echo and Ctrl-C work as usual while the cell runs
	}
	return unfold.Replace(line), more, err
}

// dedent moves a line that closes a block back by one level, on the screen too.
func (e *editor) dedent(prompt, line string) string {
	columns, _ := e.out.size()
	text := strings.TrimLeft(line, " ")
	if text == "" || !strings.Contains("})]", text[:1]) || len(prompt)+len(line) >= columns {
		return line
	}
	line = strings.TrimPrefix(line, indentUnit)
	fmt.Fprintf(e.out, "\x1b[A\r%s%s\x1b[K\n", prompt, line)
	return line
}

// complete answers Tab, which indents where there is no word to finish. The cursor counts runes.
func (e *editor) complete(line string, cursor int) (head string, matches []string, tail string) {
	head, tail = string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	if strings.TrimSpace(head) == "" {
		return head, []string{indentUnit}, tail
	}
	code := e.soFar + unfold.Replace(head)
	c := e.completer(code, len(code))
	return strings.TrimSuffix(head, code[c.Start:]), c.Matches, tail
}

func (e *editor) remember(cell string) { e.liner.AppendHistory(fold.Replace(cell)) }

func (e *editor) readForCell(cell context.Context) (string, error) {
	return e.keyboard.readForCell(cell)
}

func (e *editor) interrupt() { e.keyboard.interrupt() }

func (e *editor) close() {
	e.liner.Close()
	e.keyboard.close()
}

// Package terminal is the interactive prompt, and the display of values and progress on a terminal.
package terminal

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"

	"github.com/peterh/liner"

	"groundwave/repl"
	"groundwave/repl/internal/interact"
	"groundwave/stdlib/host"
)

// prompt is the read, run and show loop.
type prompt struct {
	session *repl.Session
	screen  *Screen
	reader  lineReader
	input   *cellInput
	history historyFile // empty once it has proved unusable
}

// Run shows the banner and runs what the user types, until Ctrl-D or exit.
func Run(ctx context.Context, banner string) error {
	screen := NewScreen()
	var session *repl.Session
	complete := func(code string, cursor int) repl.Completion { return session.Complete(code, cursor) }
	reader, err := newLineReader(complete, screen.out)
	if err != nil {
		return err
	}
	defer reader.close()
	config := screen.Config()
	input := &cellInput{nextLine: reader.readForCell}
	config.Stdin = input
	session = repl.New(config)

	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	defer close(signals)
	defer signal.Stop(signals)
	go func() {
		for range signals {
			reader.interrupt()
			session.Interrupt()
		}
	}()

	title, rest, _ := strings.Cut(banner, "\n")
	fmt.Fprintf(screen.out, "%s\n%s\n", screen.out.paint(bold, title), rest)
	p := prompt{session: session, screen: screen, reader: reader, input: input}
	p.checkHistory(p.loadHistory())
	return p.loop(ctx)
}

func (p *prompt) loop(ctx context.Context) error {
	for {
		number := len(p.session.History()) + 1
		fmt.Fprintln(p.screen.out)
		code, err := p.readCell(number)
		switch {
		case errors.Is(err, liner.ErrPromptAborted):
			continue
		case errors.Is(err, io.EOF):
			fmt.Fprintln(p.screen.out)
			return nil
		case err != nil:
			return err
		}
		switch {
		case strings.TrimSpace(code) == "":
			continue
		case p.isWord(code, "exit"), p.isWord(code, "quit"):
			return nil
		case p.isWord(code, "help"):
			code = "%help"
		}
		p.reader.remember(code)
		if p.history != "" {
			p.checkHistory(p.history.add(code))
		}

		value, err := p.run(ctx, code)
		p.screen.endLine(errors.Is(err, repl.ErrInterrupted))
		if err != nil {
			p.screen.showError(err)
		} else if value != nil {
			p.screen.showLabelled(fmt.Sprintf("Out[%d]:", number), *value)
		}
	}
}

// run gives the keys to any Interact in the cell, where the terminal can be drawn on.
func (p *prompt) run(ctx context.Context, code string) (*host.Display, error) {
	p.input.startCell()
	if e, ok := p.reader.(*editor); ok {
		s := &stage{screen: p.screen, editor: e}
		defer s.leave() // a frame that was interrupted may not have ended yet
		ctx = interact.WithStage(ctx, s.play)
	}
	return p.session.Run(ctx, code)
}

// isWord recognises what people type at other prompts, unless the user has defined that name.
func (p *prompt) isWord(code, word string) bool {
	if strings.TrimSuffix(strings.TrimSpace(code), "()") != word {
		return false
	}
	_, defined := p.session.Inspect(word, 0)
	return !defined
}

// readCell reads lines until they make a complete cell. Ctrl-D part of the way abandons the cell,
// not the session.
func (p *prompt) readCell(number int) (string, error) {
	label := fmt.Sprintf("In [%d]: ", number)
	code := ""
	for {
		line, more, err := p.reader.readLine(label, code)
		if errors.Is(err, io.EOF) && code != "" {
			fmt.Fprintln(p.screen.out)
			err = liner.ErrPromptAborted
		}
		if err != nil {
			if code != "" {
				p.reader.remember(strings.TrimSpace(code))
			}
			return "", err
		}
		code += line + "\n"
		if !more && p.session.IsComplete(code) {
			return strings.TrimRight(code, " \n"), nil
		}
		label = fmt.Sprintf("%*s", len(label), "...: ")
	}
}

func (p *prompt) loadHistory() (err error) {
	if p.history, err = findHistoryFile(); err != nil {
		return err
	}
	cells, err := p.history.recent()
	for _, cell := range cells {
		p.reader.remember(cell)
	}
	return err
}

// checkHistory lets the session go on without its history file, and says so once.
func (p *prompt) checkHistory(err error) {
	if err != nil {
		p.history = ""
		fmt.Fprintln(p.screen.err, "warning: history will not be kept:", err)
	}
}

package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// pty is groundwave running on a real pseudo-terminal.
type pty struct {
	user
	cmd           *exec.Cmd
	master, slave *os.File
	unread        string // output that no expectation has passed yet
	all           string
	cells         int
}

func (u user) openTerminal(args ...string) *pty {
	u.Helper()
	master, err := os.OpenFile("/dev/ptmx", os.O_RDWR|syscall.O_NOCTTY, 0)
	if err != nil {
		u.Skip("no pseudo-terminals here:", err)
	}
	p := &pty{user: u, master: master, cmd: u.command(u.program(), args...)}
	u.Cleanup(func() { master.Close() })

	raw, err := master.SyscallConn() // Fd would turn off the read deadline
	p.check(err)
	p.check(raw.Control(func(fd uintptr) {
		p.check(unix.IoctlSetPointerInt(int(fd), unix.TIOCSPTLCK, 0))
		number, err := unix.IoctlGetUint32(int(fd), unix.TIOCGPTN)
		p.check(err)
		p.slave, err = os.OpenFile(fmt.Sprint("/dev/pts/", number), os.O_RDWR|syscall.O_NOCTTY, 0)
		p.check(err)
	}))
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = p.slave, p.slave, p.slave
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.check(p.cmd.Start())
	u.Cleanup(func() {
		p.cmd.Process.Kill()
		p.cmd.Wait()
		p.slave.Close()
	})
	return p
}

// startPrompt returns once the first prompt is showing.
func (u user) startPrompt() *pty {
	u.Helper()
	p := u.openTerminal()
	p.expect("In [1]: ")
	return p
}

func (p *pty) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatalf("%v; the terminal had shown:\n%s", err, visible(p.all))
	}
}

func (p *pty) send(keys string) {
	p.Helper()
	_, err := p.master.WriteString(keys)
	p.check(err)
}

// expect waits for text, and returns the output up to its end.
func (p *pty) expect(text string) string {
	p.Helper()
	p.check(p.master.SetReadDeadline(time.Now().Add(patience / 4)))
	buffer := make([]byte, 1<<16)
	for {
		if before, after, found := strings.Cut(p.unread, text); found {
			p.unread = after
			return before + text
		}
		n, err := p.master.Read(buffer)
		if err != nil {
			p.check(fmt.Errorf("waiting for %q: %w", text, err))
		}
		p.unread += string(buffer[:n])
		p.all += string(buffer[:n])
	}
}

// enter sends the keys that finish a cell, and returns the visible output up to the next prompt.
func (p *pty) enter(keys string) string {
	p.Helper()
	p.send(keys)
	return p.nextPrompt()
}

func (p *pty) nextPrompt() string {
	p.Helper()
	p.cells++
	return visible(p.expect(fmt.Sprintf("In [%d]: ", p.cells+1)))
}

// leave ends the session with the keys, and checks that it ends well.
func (p *pty) leave(keys string) {
	p.Helper()
	p.send(keys)
	p.check(p.cmd.Wait())
}

// resize sets the width. Until then the terminal has none, as on a serial line.
func (p *pty) resize(columns uint16) {
	p.check(unix.IoctlSetWinsize(int(p.slave.Fd()), unix.TIOCSWINSZ, &unix.Winsize{Row: 24, Col: columns}))
}

func (p *pty) echoes() bool {
	mode, err := unix.IoctlGetTermios(int(p.slave.Fd()), unix.TCGETS)
	p.check(err)
	return mode.Lflag&unix.ECHO != 0 && mode.Lflag&unix.ICANON != 0
}

var escapeSequence = regexp.MustCompile(`\x1b\[[?0-9;]*[A-Za-z]|\r`)

func visible(output string) string { return escapeSequence.ReplaceAllString(output, "") }

package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// asProgram, set in the environment, makes the test binary act as groundwave itself.
const asProgram = "GROUNDWAVE_TEST_AS_PROGRAM"

func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// patience bounds every wait. Only a failing test uses it up.
const patience = 2 * time.Minute

// user runs groundwave in a folder of their own, which is also their home.
type user struct {
	testing.TB
	dir string
	env []string
}

func newUser(t testing.TB, env ...string) user {
	dir := t.TempDir()
	return user{t, dir, append([]string{asProgram + "=1", "HOME=" + dir, "TERM=xterm"}, env...)}
}

func (u user) program() string {
	path, err := os.Executable()
	if err != nil {
		u.Fatal(err)
	}
	return path
}

func (u user) command(program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	u.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Env = u.dir, u.env
	return cmd
}

type outcome struct {
	stdout, stderr string
	status         int
}

func (u user) run(args ...string) outcome { return u.pipe("", args...) }

func (u user) pipe(stdin string, args ...string) outcome {
	cmd := u.command(u.program(), args...)
	cmd.Stdin = strings.NewReader(stdin)
	return u.finish(cmd)
}

func (u user) finish(cmd *exec.Cmd) outcome {
	u.Helper()
	var stdout, stderr strings.Builder
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); err != nil && !errors.As(err, new(*exec.ExitError)) {
		u.Fatal(err)
	}
	if strings.Contains(stderr.String(), "goroutine 1 [") || strings.Contains(stderr.String(), ".go:") {
		u.Errorf("%q gave a stack trace:\n%s", cmd.Args[1:], &stderr)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

func (u user) write(name, content string) {
	u.Helper()
	if err := os.WriteFile(filepath.Join(u.dir, name), []byte(content), 0o666); err != nil {
		u.Fatal(err)
	}
}

func (u user) read(name string) string {
	u.Helper()
	content, err := os.ReadFile(filepath.Join(u.dir, name))
	if err != nil {
		u.Fatal(err)
	}
	return string(content)
}

// files lists the names that match a pattern in the user's folder.
func (u user) files(pattern string) []string {
	paths, _ := filepath.Glob(filepath.Join(u.dir, pattern))
	for i := range paths {
		paths[i] = filepath.Base(paths[i])
	}
	return paths
}

// prints checks for success, with exactly this output and nothing on standard error.
func (o outcome) prints(t testing.TB, stdout string) {
	t.Helper()
	if want := (outcome{stdout: stdout}); o != want {
		t.Errorf("got  %+v\nwant %+v", o, want)
	}
}

// fails checks the status, and that the message holds each of the parts.
func (o outcome) fails(t testing.TB, status int, parts ...string) {
	t.Helper()
	if o.status != status {
		t.Errorf("exit status %d, want %d; stderr: %s", o.status, status, o.stderr)
	}
	mustHold(t, o.stderr, parts...)
}

func mustHold(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

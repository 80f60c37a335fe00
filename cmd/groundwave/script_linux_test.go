package main

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestHelpOfAScriptRunsNothing(t *testing.T) {
	u := newUser(t)
	u.write("study.gw", study)
	u.run("convert", "study.gw")
	for _, args := range []string{"study.gw --help", "-h study.ipynb", "study.gw n=1 --help"} {
		o := u.run(strings.Fields("run " + args)...)
		if mustHold(t, o.stdout, "A study of", "n          a number  2"); o.status != 0 || strings.Contains(o.stdout, "twice") {
			t.Errorf("%s gave %+v", args, o)
		}
	}
}

func TestAScriptIsAProgram(t *testing.T) {
	u := newUser(t)
	u.write("twice", "#!"+u.program()+"\nfmt.Println(2 * Param(\"n\", 1))\n")
	u.finish(u.command("/bin/sh", "-c", "cp twice copy && chmod +x copy && ./copy n=21")).prints(t, "42\n")
}

func TestADeviceIsHeldToTheSizeOfANotebook(t *testing.T) {
	u := newUser(t)
	if err := os.Symlink("/dev/zero", filepath.Join(u.dir, "endless.ipynb")); err != nil {
		t.Fatal(err)
	}
	u.run("run", "endless.ipynb").fails(t, statusFailed, "too large")
}

func TestASignalCancelsASave(t *testing.T) {
	const script = "Link{Freq: 10 * KHz, Ground: Seawater}.W(100)\n" +
		"xs := LinSpace(1, 2, 2_000_000)\nPlot(Points(xs, xs)).Save(`big.csv`)\nfor {}"
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		u := newUser(t)
		u.write("big.csv", "old")
		var stderr strings.Builder
		cmd := u.command(u.program(), "-e", script)
		cmd.Stderr = &stderr
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for start := time.Now(); len(u.files(".groundwave-*")) == 0 && time.Since(start) < patience; {
			time.Sleep(time.Millisecond)
		}
		cmd.Process.Signal(signal)
		if err := cmd.Wait(); err == nil || len(u.files("*")) != 1 || u.read("big.csv") != "old" {
			t.Errorf("%v ended with %v, and left %q", signal, err, u.files("*"))
		}
		mustHold(t, stderr.String(), "near field")
	}
}

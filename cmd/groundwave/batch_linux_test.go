package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// manualBlock returns the fenced block of docs/install.md that holds the text.
func manualBlock(t *testing.T, text string) string {
	page, err := os.ReadFile("../../docs/install.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, block := range regexp.MustCompile("(?s)```\\w+\n(.*?)```").FindAllStringSubmatch(string(page), -1) {
		if strings.Contains(block[1], text) {
			return block[1]
		}
	}
	t.Fatalf("the page has no block with %q", text)
	return ""
}

// newStudy returns a user who has the manual's study.gw, and groundwave on the PATH.
func newStudy(t *testing.T, needs string) user {
	if _, err := exec.LookPath(needs); err != nil {
		t.Skip(needs, "is not installed")
	}
	bin := t.TempDir()
	u := newUser(t, "PATH="+bin+":"+os.Getenv("PATH"))
	if err := os.Symlink(u.program(), filepath.Join(bin, "groundwave")); err != nil {
		t.Fatal(err)
	}
	u.write("study.gw", manualBlock(t, `Param("ice"`))
	return u
}

// checkStudy compares the parts with one that is run by itself.
func checkStudy(u user) {
	want := []string{"loss-0.5m.csv", "loss-1m.csv", "loss-2m.csv", "loss-3m.csv"}
	if got := u.files("*.csv"); !slices.Equal(got, want) {
		u.Fatalf("the study wrote %q, want %q", got, want)
	}
	part := u.read("loss-3m.csv")
	u.run("run", "study.gw").prints(u, "")
	if part != u.read("loss-3m.csv") || part == u.read("loss-2m.csv") {
		u.Error("the part for 3 m should equal a single run, and differ from the part for 2 m")
	}
}

func TestStudyOverGNUParallel(t *testing.T) {
	u := newStudy(t, "parallel")
	u.finish(u.command("sh", "-c", manualBlock(t, "parallel --"))).prints(t, "")
	checkStudy(u)
}

func TestStudyAsSlurmArray(t *testing.T) {
	u := newStudy(t, "bash")
	job := manualBlock(t, "#SBATCH --array=0-3")
	for task := range 4 {
		cmd := u.command("bash", "-c", job)
		cmd.Env = append(cmd.Env, fmt.Sprint("SLURM_ARRAY_TASK_ID=", task), "SLURM_CPUS_PER_TASK=4")
		u.finish(cmd).prints(t, "")
	}
	checkStudy(u)
}

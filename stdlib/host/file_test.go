package host

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func writing(text string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	}
}

func expectFolder(t *testing.T, path, content string, files int) {
	t.Helper()
	if data, err := os.ReadFile(path); string(data) != content || err != nil {
		t.Errorf("the file holds %d bytes, %v; want %q", len(data), err, content)
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != files {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestFailedWriteLeavesTheOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	if err := WriteFile(path, writing("old")); err != nil {
		t.Fatal(err)
	}
	full := errors.New("disk full")
	err := WriteFile(path, func(w io.Writer) error { return errors.Join(writing(strings.Repeat("x", 1<<16))(w), full) })
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	expectFolder(t, path, "old", 1)

	defer func() {
		if recover() == nil {
			t.Error("the panic was lost")
		}
		expectFolder(t, path, "old", 1)
	}()
	t.Error(WriteFile(path, func(io.Writer) error { panic("interrupted") }))
}

func TestUnwritablePathsAreNamed(t *testing.T) {
	folder := t.TempDir()
	for path, want := range map[string]string{
		filepath.Join(folder, "missing", "a.png"): "does not exist",
		folder: "it is a folder",
	} {
		err := WriteFile(path, writing("x"))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".groundwave-") {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestReplacingKeepsLinkAndPermissions(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs Unix links and permissions")
	}
	folder := t.TempDir()
	target, link := filepath.Join(folder, "target"), filepath.Join(folder, "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link), WriteFile(link, writing("new"))); err != nil {
		t.Fatal(err)
	}
	expectFolder(t, target, "new", 2)
	if info, err := os.Stat(target); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v", info, err)
	}
}

func TestACancelledWriteCannotReplaceALaterOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	ctx, cancel := context.WithCancel(t.Context())
	err := WriteFileContext(ctx, path, func(w io.Writer) error {
		cancel()
		return errors.Join(WriteFile(path, writing("newer")), writing("older")(w))
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	expectFolder(t, path, "newer", 1)
}

func TestStopWritingRemovesDrafts(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.txt")
	if err := WriteFile(path, writing("old")); err != nil {
		t.Fatal(err)
	}
	err := WriteFile(path, func(w io.Writer) error {
		defer StopWriting()()
		expectFolder(t, path, "old", 1)
		return writing("new")(w)
	})
	if expectFolder(t, path, "old", 1); err == nil {
		t.Error("the stopped write reports success")
	}
}

package host

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
)

// WriteFile writes a file whole or not at all: write fills a temporary file, which takes the
// place of path only when it is complete. A file that is replaced keeps its permissions, and a
// symbolic link to a file is followed. Devices and pipes are written directly. An interrupt of the
// running cell cancels the write, and leaves path as it was.
func WriteFile(path string, write func(io.Writer) error) error {
	return WriteFileContext(Current().Context(), path, write)
}

// WriteFileContext is [WriteFile], cancelled by ctx. A function that works for long before it writes
// must take its cell's context first, since an interrupted cell may have ended by then.
func WriteFileContext(ctx context.Context, path string, write func(io.Writer) error) error {
	err := replace(ctx, path, write)
	if err == nil {
		return nil
	}
	err = cmp.Or(ctx.Err(), err)
	// The system's message names the temporary file, which means nothing to the user.
	switch cause := err.(type) {
	case *fs.PathError:
		err = cause.Err
	case *os.LinkError:
		err = cause.Err
	}
	if errors.Is(err, fs.ErrNotExist) && path != "" {
		return fmt.Errorf("cannot write %q: the folder %q does not exist", path, filepath.Dir(path))
	}
	return fmt.Errorf("cannot write %q: %w", path, err)
}

func replace(ctx context.Context, path string, write func(io.Writer) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	old, err := os.Stat(path)
	exists := err == nil
	if exists {
		if old.IsDir() {
			return errors.New("it is a folder")
		}
		// Renaming would replace a read-only file, so ask for the right to write it.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		if !old.Mode().IsRegular() {
			defer context.AfterFunc(ctx, func() { f.Close() })()
			return fill(f, write, false)
		}
		f.Close()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}

	f, err := drafts.create(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer drafts.discard(f)
	defer context.AfterFunc(ctx, func() { drafts.discard(f) })()
	if exists {
		f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := fill(f, write, true); err != nil {
		return err
	}
	return drafts.publish(ctx, f, path)
}

// draftList holds the temporary files that are being filled.
type draftList struct {
	mu    sync.Mutex
	files []*os.File
}

var drafts draftList

func (d *draftList) create(folder string) (*os.File, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	// A later cell may change the working folder before the file is removed.
	folder, err := realPath(folder)
	if err != nil {
		return nil, err
	}
	f, err := os.OpenFile(filepath.Join(folder, ".groundwave-"+rand.Text()[:12]), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		d.files = append(d.files, f)
	}
	return f, err
}

// publish renames f unless ctx is cancelled. The lock makes that one step, so a cancelled write
// cannot replace the file of a later one.
func (d *draftList) publish(ctx context.Context, f *os.File, path string) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := ctx.Err(); err != nil {
		return err
	}
	return os.Rename(f.Name(), path)
}

// discard removes f, if it has not been published.
func (d *draftList) discard(f *os.File) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if i := slices.Index(d.files, f); i >= 0 {
		d.files = slices.Delete(d.files, i, i+1)
		remove(f)
	}
}

// freeze removes every draft, and makes further writes wait for thaw.
func (d *draftList) freeze() (thaw func()) {
	d.mu.Lock()
	for _, f := range d.files {
		remove(f)
	}
	d.files = nil
	return d.mu.Unlock
}

func remove(f *os.File) {
	f.Close() // Windows does not remove an open file
	os.Remove(f.Name())
}

// fill writes to f and closes it, even if write panics. A durable file is flushed to the disk, so
// that a crash after the rename cannot leave it empty.
func fill(f *os.File, write func(io.Writer) error, durable bool) error {
	defer f.Close()
	w := bufio.NewWriter(f)
	if err := write(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	if durable {
		if err := f.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return err
		}
	}
	return f.Close()
}

// realPath returns path from the root. Unlike [filepath.Abs] alone, it reads ".." as the system does
// where the working folder was entered through a symbolic link.
func realPath(path string) (string, error) {
	if filepath.IsAbs(path) || !strings.HasPrefix(path, "..") {
		return filepath.Abs(path)
	}
	working, err := os.Getwd()
	if err == nil {
		working, err = filepath.EvalSymlinks(working)
	}
	return filepath.Join(working, path), err
}

package host

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// WriteFile writes a file whole or not at all: write fills a temporary file, which takes the
// place of path only when it is complete. A file that is replaced keeps its permissions, and a
// symbolic link to a file is followed. Devices and pipes are written directly.
func WriteFile(path string, write func(io.Writer) error) error {
	err := replace(path, write)
	if err == nil {
		return nil
	}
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

func replace(path string, write func(io.Writer) error) error {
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
			return fill(f, write, false)
		}
		f.Close()
		if path, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}

	temporary := filepath.Join(filepath.Dir(path), ".groundwave-"+rand.Text()[:12])
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary) // nothing is left to remove after the rename
	if exists {
		f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := fill(f, write, true); err != nil {
		return err
	}
	return os.Rename(temporary, path)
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

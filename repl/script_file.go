package repl

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"groundwave/scripts"
)

// These bound what is read before anything can be checked. Comments hold a notebook's prose and
// attachments, and so get as much room as a notebook has.
const (
	maxCodeBytes   = 4 << 20
	maxScriptBytes = 256 << 20
)

// ReadScript reads a script to its end. It is UTF-8, or UTF-16 after a byte order mark, which is
// what PowerShell makes of "groundwave print fig06 > mine.gw".
func ReadScript(name string, r io.Reader) (Script, error) {
	hash := sha256.New()
	lines := bufio.NewReader(transform.NewReader(io.TeeReader(r, hash), unicode.BOMOverride(transform.Nop)))
	var source strings.Builder
	code, inComment, midLine := 0, false, false
	for {
		piece, err := lines.ReadSlice('\n')
		if !midLine {
			inComment = bytes.HasPrefix(bytes.TrimSpace(piece), []byte("//"))
		}
		if source.Write(piece); !inComment {
			code += len(piece)
		}
		switch midLine = err == bufio.ErrBufferFull; {
		case code > maxCodeBytes || source.Len() > maxScriptBytes:
			return Script{}, fmt.Errorf("%s is too large: the limit for a script is %d MiB of code, and %d MiB with its comments",
				name, maxCodeBytes>>20, maxScriptBytes>>20)
		case err == io.EOF:
			return Script{Name: name, Source: source.String(), fileHash: hex.EncodeToString(hash.Sum(nil))}, nil
		case err != nil && !midLine:
			return Script{}, unreadable(name, err)
		}
	}
}

// LoadScript reads the file at path or, if there is none, the bundled script of that name.
func LoadScript(path string) (Script, error) {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		if bundled, found := scripts.Find(path); found {
			return Script{Name: bundled.Name + ".gw", Source: bundled.Source}, nil
		}
	}
	f, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Script{}, fmt.Errorf("there is no file or bundled script %q; \"groundwave list\" names the bundled ones", path)
	} else if err != nil {
		return Script{}, unreadable(path, err)
	}
	defer f.Close()
	script, err := ReadScript(path, f)
	script.Path = path
	return script, err
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %q: %w", name, err)
}

// hash is the SHA-256 of the script's file, or else of its source.
func (script Script) hash() string {
	if script.fileHash != "" {
		return script.fileHash
	}
	return fmt.Sprintf("%x", sha256.Sum256([]byte(script.Source)))
}

// folders returns, from the root, the folder that holds the script, and that of its target if it is a
// symbolic link. A pipe has neither.
func (script Script) folders() []string {
	if info, err := os.Stat(script.Path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	folder, _ := filepath.Split(script.Path)
	target, _ := filepath.EvalSymlinks(script.Path)
	working, _ := os.Getwd()
	working, _ = filepath.EvalSymlinks(working) // so that ".." means what it does to the system
	var folders []string
	for _, folder := range []string{folder + ".", filepath.Dir(target)} {
		if folder, err := filepath.EvalSymlinks(folder); err == nil {
			if !filepath.IsAbs(folder) {
				folder = filepath.Join(working, folder)
			}
			folders = append(folders, folder)
		}
	}
	return slices.Compact(folders)
}

func (script Script) hasShebang() bool {
	return strings.HasPrefix(strings.TrimPrefix(script.Source, "\uFEFF"), "#!")
}

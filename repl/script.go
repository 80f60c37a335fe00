package repl

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/scripts"
)

// Script is cells separated by "// %%" lines.
type Script struct {
	Name       string // for error messages
	Source     string
	ShowValues bool // show each cell's last value, as the prompt does
	Piped      bool // the source may be what a user would type: it has _, %save and bare values
}

// maxScriptBytes bounds what is read before anything can be checked.
const maxScriptBytes = 4 << 20

// ReadScript reads a script to its end. It is UTF-8, or UTF-16 after a byte order mark, which is
// what PowerShell makes of "groundwave print fig06 > mine.gw".
func ReadScript(name string, r io.Reader) (Script, error) {
	r = transform.NewReader(r, unicode.BOMOverride(transform.Nop))
	source, err := io.ReadAll(io.LimitReader(r, maxScriptBytes+1))
	if err != nil {
		return Script{}, unreadable(name, err)
	}
	if len(source) > maxScriptBytes {
		return Script{}, fmt.Errorf("%s is too large: the limit for a script is %d MiB", name, maxScriptBytes>>20)
	}
	return Script{Name: name, Source: string(source)}, nil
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
	return ReadScript(path, f)
}

func unreadable(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot read %q: %w", name, err)
}

func (r run) script(script Script) error {
	r.showValues = script.ShowValues
	r.strayPanic.Store(false)
	for _, c := range cell.Split(script.Name, script.Source) {
		if c.Kind != cell.Code {
			continue
		}
		runCell := r.shownCell
		if script.Piped {
			runCell = r.pipedCell
		}
		if err := runCell(c); err == errEndOfInput {
			return nil
		} else if err != nil {
			return err
		}
		if err := r.CheckGoroutines(); err != nil {
			return fmt.Errorf("%s: %w", script.Name, err)
		}
	}
	return nil
}

func (r run) shownCell(c cell.Cell) error {
	values, err := r.cell(c)
	if err != nil {
		return err
	}
	return r.show(values)
}

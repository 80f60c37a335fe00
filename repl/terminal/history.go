package terminal

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// historyFile is the path of a file with one cell a line, as a JSON string. It is only ever
// appended to, so neither a crash nor a second terminal loses an entry.
type historyFile string

func findHistoryFile() (historyFile, error) {
	if path := os.Getenv("GROUNDWAVE_HISTORY"); path != "" {
		return historyFile(path), nil
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return "", err
	}
	return historyFile(filepath.Join(dir, "groundwave", "history")), nil
}

// recent returns the cells at the end of the file, oldest first.
func (h historyFile) recent() ([]string, error) {
	const tailBytes = 512 << 10
	f, err := os.Open(string(h))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer f.Close()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	tail, err := io.ReadAll(io.NewSectionReader(f, max(info.Size()-tailBytes, 0), tailBytes))
	if err != nil {
		return nil, err
	}
	var cells []string
	for line := range strings.Lines(string(tail)) {
		var cell string
		if json.Unmarshal([]byte(line), &cell) == nil { // the first line may be cut
			cells = append(cells, cell)
		}
	}
	return cells, nil
}

func (h historyFile) add(cell string) error {
	if err := os.MkdirAll(filepath.Dir(string(h)), 0o700); err != nil {
		return err
	}
	f, err := os.OpenFile(string(h), os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	var entry bytes.Buffer
	if endsMidLine(f) {
		entry.WriteByte('\n')
	}
	encoder := json.NewEncoder(&entry)
	encoder.SetEscapeHTML(false)
	if err = encoder.Encode(cell); err == nil {
		_, err = entry.WriteTo(f)
	}
	return errors.Join(err, f.Close())
}

// endsMidLine reports whether the last write was cut short, as by a full disk.
func endsMidLine(f *os.File) bool {
	info, err := f.Stat()
	if err != nil || info.Size() == 0 {
		return false
	}
	var last [1]byte
	_, err = f.ReadAt(last[:], info.Size()-1)
	return err == nil && last[0] != '\n'
}

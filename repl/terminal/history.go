package terminal

import (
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
	f, err := os.OpenFile(string(h), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	encoder := json.NewEncoder(f)
	encoder.SetEscapeHTML(false)
	return errors.Join(encoder.Encode(cell), f.Close())
}

package jupyter

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"groundwave/repl/internal/kernelspec"
	"groundwave/stdlib/host"
)

// kernelFile is the file kernel.json, from which Jupyter learns how to start a kernel.
type kernelFile struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

// Install registers the program at executable as the kernel "groundwave", and returns the folder
// that it wrote. That is under prefix/share/jupyter, or among the user's own kernels if prefix is "".
func Install(executable, prefix string) (dir string, err error) {
	data := filepath.Join(prefix, "share", "jupyter")
	if prefix == "" {
		if data, err = userDataDir(runtime.GOOS, os.LookupEnv); err != nil {
			return "", err
		}
	}
	if executable, err = filepath.Abs(executable); err != nil {
		return "", err
	}
	spec, err := json.MarshalIndent(kernelFile{
		Argv:          []string{executable, "kernel", "serve", "{connection_file}"},
		DisplayName:   kernelspec.DisplayName,
		Language:      kernelspec.Language,
		InterruptMode: "message", // Windows has no signal to send
	}, "", " ")
	if err != nil {
		return "", err
	}
	dir = filepath.Join(data, "kernels", kernelspec.Name)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", fmt.Errorf("cannot install the kernel: %w", err)
	}
	return dir, host.WriteFile(filepath.Join(dir, "kernel.json"), func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "%s\n", spec)
		return err
	})
}

// userDataDir is the folder that `jupyter --data-dir` prints.
func userDataDir(goos string, lookup func(string) (string, bool)) (string, error) {
	getenv := func(name string) string { value, _ := lookup(name); return value }
	if dir := getenv("JUPYTER_DATA_DIR"); dir != "" {
		return dir, nil
	}
	under := func(variable string, path ...string) (string, error) {
		if getenv(variable) == "" {
			return "", fmt.Errorf("cannot find Jupyter's folder, as %s is not set: set JUPYTER_DATA_DIR or use --prefix", variable)
		}
		return filepath.Join(getenv(variable), filepath.Join(path...)), nil
	}
	setting, platformDirs := lookup("JUPYTER_PLATFORM_DIRS")
	if slices.Contains([]string{"no", "n", "false", "off", "0", "0.0"}, strings.ToLower(setting)) {
		platformDirs = false // and anything else, even nothing, means yes
	}
	switch {
	case goos == "darwin" && platformDirs:
		return under("HOME", "Library", "Application Support", "Jupyter")
	case goos == "windows" && platformDirs:
		return under("LOCALAPPDATA", "Jupyter")
	case goos == "darwin":
		return under("HOME", "Library", "Jupyter")
	case goos == "windows" && getenv("APPDATA") != "":
		return under("APPDATA", "jupyter")
	case goos == "windows" && getenv("JUPYTER_CONFIG_DIR") != "":
		return under("JUPYTER_CONFIG_DIR", "data")
	case goos == "windows":
		return under("USERPROFILE", ".jupyter", "data")
	case getenv("XDG_DATA_HOME") != "":
		return under("XDG_DATA_HOME", "jupyter")
	}
	return under("HOME", ".local", "share", "jupyter")
}

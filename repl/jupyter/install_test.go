package jupyter

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestInstall(t *testing.T) {
	prefix, user := t.TempDir(), t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", user)
	for prefix, data := range map[string]string{prefix: filepath.Join(prefix, "share", "jupyter"), "": user} {
		if _, err := Install("my program", prefix); err != nil {
			t.Fatal(err)
		}
		text, _ := os.ReadFile(filepath.Join(data, "kernels", "groundwave", "kernel.json"))
		var spec struct {
			Argv     []string
			Language string
		}
		if err := json.Unmarshal(text, &spec); err != nil {
			t.Fatal(err)
		}
		if want, _ := filepath.Abs("my program"); spec.Argv[0] != want || spec.Argv[3] != "{connection_file}" || spec.Language != "go" {
			t.Errorf("the kernelspec is %s", text)
		}
	}
}

// The folders are those of jupyter_data_dir in jupyter_core/paths.py (version 5), and of platformdirs.
func TestUserFolder(t *testing.T) {
	for _, test := range []struct{ goos, environment, want string }{
		{"linux", "HOME=/h", "/h/.local/share/jupyter"},
		{"linux", "HOME=/h XDG_DATA_HOME=/x", "/x/jupyter"},
		{"darwin", "HOME=/h XDG_DATA_HOME=/x", "/h/Library/Jupyter"},
		{"windows", "USERPROFILE=/u APPDATA=/a", "/a/jupyter"},
		{"windows", "USERPROFILE=/u", "/u/.jupyter/data"},
		{"darwin", "HOME=/h JUPYTER_DATA_DIR=/j", "/j"},
		{"linux", "", ""},
		{"windows", "USERPROFILE=/u JUPYTER_CONFIG_DIR=/c", "/c/data"},
		{"linux", "HOME=/h JUPYTER_PLATFORM_DIRS=1", "/h/.local/share/jupyter"},
		{"darwin", "HOME=/h JUPYTER_PLATFORM_DIRS=1", "/h/Library/Application Support/Jupyter"},
		{"darwin", "HOME=/h JUPYTER_PLATFORM_DIRS=", "/h/Library/Application Support/Jupyter"},
		{"darwin", "HOME=/h JUPYTER_PLATFORM_DIRS=Off", "/h/Library/Jupyter"},
		{"darwin", "HOME=/h JUPYTER_PLATFORM_DIRS=1 JUPYTER_DATA_DIR=/j", "/j"},
		{"windows", "APPDATA=/a LOCALAPPDATA=/l JUPYTER_PLATFORM_DIRS=yes", "/l/Jupyter"},
		{"windows", "APPDATA=/a LOCALAPPDATA=/l JUPYTER_PLATFORM_DIRS=0", "/a/jupyter"},
	} {
		got, err := userDataDir(test.goos, func(name string) (string, bool) {
			_, rest, set := strings.Cut(" "+test.environment, " "+name+"=")
			value, _, _ := strings.Cut(rest, " ")
			return value, set
		})
		if filepath.ToSlash(got) != test.want || (err != nil) != (test.want == "") {
			t.Errorf("%s with %s: %q, %v; want %q", test.goos, test.environment, got, err, test.want)
		}
	}
}

package wire

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func TestListenBindsOnlyTheGivenAddress(t *testing.T) {
	listener, err := Connection{Transport: "tcp", IP: "127.0.0.1"}.Listen(0)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	if got := listener.Addr().String(); !strings.HasPrefix(got, "127.0.0.1:") {
		t.Errorf("bound %s", got)
	}
}

// The name of the socket is that in jupyter_client's ConnectionFileMixin._make_url.
func TestListenOnAFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Jupyter has no ipc transport on Windows")
	}
	t.Chdir(t.TempDir())
	listener, err := Connection{Transport: "ipc", IP: "kernel"}.Listen(3)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	if _, err := os.Stat("kernel-3"); err != nil {
		t.Error(err)
	}
}

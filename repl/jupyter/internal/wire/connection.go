package wire

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"maps"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
)

// Connection is Jupyter's connection file: where to listen, and how to sign.
type Connection struct {
	Transport string `json:"transport"`
	IP        string `json:"ip"` // for ipc, the start of a path
	Shell     int    `json:"shell_port"`
	Control   int    `json:"control_port"`
	IOPub     int    `json:"iopub_port"`
	Stdin     int    `json:"stdin_port"`
	Heartbeat int    `json:"hb_port"`
	Key       string `json:"key"`
	Scheme    string `json:"signature_scheme"`
}

var schemes = map[string]func() hash.Hash{
	"hmac-md5": md5.New, "hmac-sha1": sha1.New, "hmac-sha224": sha256.New224,
	"hmac-sha256": sha256.New, "hmac-sha384": sha512.New384, "hmac-sha512": sha512.New,
}

// ReadConnection reads and checks a connection file.
func ReadConnection(path string) (Connection, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return Connection{}, fmt.Errorf("connection file: %w", err)
	}
	c := Connection{Transport: "tcp", Scheme: "hmac-sha256"}
	if err = json.Unmarshal(data, &c); err == nil {
		err = c.check()
	}
	if err != nil {
		return Connection{}, fmt.Errorf("connection file %s: %w", path, err)
	}
	return c, nil
}

func (c Connection) check() error {
	switch {
	case c.Transport != "tcp" && c.Transport != "ipc":
		return fmt.Errorf("transport is %q; it must be tcp or ipc", c.Transport)
	case c.IP == "":
		return errors.New("ip is missing") // an empty address would mean every interface
	case schemes[c.Scheme] == nil && c.Key != "":
		return fmt.Errorf("signature_scheme is %q; it must be one of %s",
			c.Scheme, strings.Join(slices.Sorted(maps.Keys(schemes)), ", "))
	}
	names := []string{"shell", "control", "iopub", "stdin", "hb"}
	for i, port := range []int{c.Shell, c.Control, c.IOPub, c.Stdin, c.Heartbeat} {
		if port < 1 || port > 65535 {
			return fmt.Errorf("%s_port is %d; it must be from 1 to 65535", names[i], port)
		}
	}
	return nil
}

// Listen binds one of the connection's ports, at its address and no other.
func (c Connection) Listen(port int) (net.Listener, error) {
	if c.Transport == "ipc" {
		path := fmt.Sprintf("%s-%d", c.IP, port)
		if info, err := os.Lstat(path); err == nil && info.Mode().Type() == os.ModeSocket {
			os.Remove(path) // left by a kernel that was killed; Listen reports a failure
		}
		return net.Listen("unix", path)
	}
	network, ip := "tcp", strings.Trim(c.IP, "[]")
	if ip == "*" || ip == "0.0.0.0" {
		network, ip = "tcp4", "0.0.0.0" // plain tcp would take IPv6 too
	}
	return net.Listen(network, net.JoinHostPort(ip, strconv.Itoa(port)))
}

package host

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Locate returns the path by which to read a file that a script names. A relative path is looked for
// in the working folder, and then beside the running script; where two such files differ, the user is
// warned. A file that is found nowhere keeps its path, for the reader to report.
func Locate(path string) string {
	h, ok := Current().(interface{ ScriptFolders() []string })
	if !ok || path == "" || filepath.IsAbs(path) {
		return path
	}
	found := ""
	if isFile(path) {
		found = path
	}
	for _, folder := range h.ScriptFolders() {
		switch beside := filepath.Join(folder, path); {
		case !isFile(beside):
		case found == "":
			found = shorten(beside)
		case differ(found, beside):
			where := fmt.Sprintf("%q", found)
			if found == path {
				where += " in the working folder"
			}
			Current().Warn("two files "+beside, fmt.Sprintf("reading %s, which differs from %q beside the script", where, shorten(beside)))
		}
	}
	if found == "" {
		return path
	}
	return found
}

// isFile counts a file that cannot be examined, so that its own error is the one reported.
func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() || errors.Is(err, fs.ErrPermission)
}

// shorten returns an absolute path from the working folder, if it lies under that.
func shorten(path string) string {
	if working, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(working, path); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return path
}

// differ reports whether two files hold different bytes. It never reads a pipe or a device.
func differ(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	switch {
	case errA != nil || errB != nil || os.SameFile(infoA, infoB):
		return false
	case !infoA.Mode().IsRegular() || !infoB.Mode().IsRegular() || infoA.Size() != infoB.Size():
		return true
	}
	return !bytes.Equal(digest(a), digest(b))
}

func digest(path string) []byte {
	f, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer f.Close()
	hash := sha256.New()
	if _, err := io.Copy(hash, f); err != nil {
		return nil
	}
	return hash.Sum(nil)
}

// provenanceKeeper is a [Host] that knows where its results come from.
type provenanceKeeper interface {
	RecordProvenance()
	NoteDefault(parameter, text string)
	Provenance() string
}

// Provenance returns what a saved file is to record of its origin, or "" if the user has not asked
// for that. It is lines of "name: value", with no other control characters and no final line end: the
// version, the script with its hash, and the parameters. The same run always gives the same text.
func Provenance() string {
	if h, ok := Current().(provenanceKeeper); ok {
		return h.Provenance()
	}
	return ""
}

// RecordProvenance asks for [Provenance] in every file that is saved from here on.
func RecordProvenance() {
	if h, ok := Current().(provenanceKeeper); ok {
		h.RecordProvenance()
	}
}

// NoteDefault adds to the [Provenance] a parameter that was not given, and so took its default.
func NoteDefault(parameter, text string) {
	if h, ok := Current().(provenanceKeeper); ok {
		h.NoteDefault(parameter, text)
	}
}

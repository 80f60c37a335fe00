package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"groundwave/repl"
)

const version = repl.Version

func describeBuild() string {
	return fmt.Sprintf("groundwave %s (commit %s, %s, %s/%s)",
		version, findCommit(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// findCommit reads the stamp that go build and go install put in a binary, unless -buildvcs=false.
func findCommit() string {
	stamp := map[string]string{"vcs.revision": "unknown"}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			stamp[setting.Key] = setting.Value
		}
	}
	commit := fmt.Sprintf("%.12s", stamp["vcs.revision"])
	if stamp["vcs.modified"] == "true" {
		commit += " with changes"
	}
	return commit
}

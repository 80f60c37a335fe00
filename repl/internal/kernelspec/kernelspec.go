// Package kernelspec says how the kernel presents itself, alike to Jupyter and in notebook files.
package kernelspec

import (
	"runtime"
	"strings"
)

// The names by which Jupyter knows the kernel.
const (
	Name        = "groundwave"
	DisplayName = "Groundwave (Go)"
	Language    = "go"
)

// LanguageInfo tells front ends and exporters how to highlight and save cells.
func LanguageInfo() map[string]string {
	return map[string]string{
		"name":            Language,
		"version":         strings.TrimPrefix(runtime.Version(), "go"),
		"mimetype":        "text/x-go",
		"file_extension":  ".gw",
		"pygments_lexer":  "go",
		"codemirror_mode": "go",
	}
}

// Package scripts holds the bundled scripts: the report's figures, examples and lessons.
package scripts

import (
	"embed"
	"io/fs"
	"path"
	"strings"
)

//go:embed */*.gw
var files embed.FS

// Kind is the folder that a script is in.
type Kind string

// The kinds of script, in the order in which they are listed.
const (
	Figure  Kind = "figures" // a figure, table or program of NRL Report 9041
	Example Kind = "examples"
	Lesson  Kind = "lessons"
)

// Script is one bundled script.
type Script struct {
	Kind    Kind
	Name    string // the file's name without ".gw"; no two scripts share one
	Summary string // the first line of comment
	Source  string
}

// All returns every script, by kind and then by name.
func All() []Script {
	return append(append(Of(Figure), Of(Example)...), Of(Lesson)...)
}

// Of returns the scripts of one kind, by name.
func Of(kind Kind) []Script {
	// The pattern is well formed and the files are in memory, so neither call can fail.
	paths, _ := fs.Glob(files, string(kind)+"/*.gw")
	scripts := make([]Script, len(paths))
	for i, p := range paths {
		source, _ := files.ReadFile(p)
		scripts[i] = Script{kind, strings.TrimSuffix(path.Base(p), ".gw"), summary(string(source)), string(source)}
	}
	return scripts
}

// Drawings returns the scripts that draw the report's figures. Each writes NAME.png, and NAME.csv
// if it plots data, in the working directory.
func Drawings() []Script {
	var drawings []Script
	for _, s := range Of(Figure) {
		if strings.HasPrefix(s.Name, "fig") {
			drawings = append(drawings, s)
		}
	}
	return drawings
}

// Find returns the script of that name, in any letter case, with or without its folder and ".gw".
func Find(name string) (script Script, found bool) {
	name = strings.TrimSuffix(name, ".gw")
	for _, s := range All() {
		if strings.EqualFold(name, s.Name) || strings.EqualFold(name, string(s.Kind)+"/"+s.Name) {
			return s, true
		}
	}
	return Script{}, false
}

// summary returns the first comment that is not a cell marker, without a Markdown heading's signs.
func summary(source string) string {
	for line := range strings.Lines(source) {
		text, comment := strings.CutPrefix(line, "//")
		text = strings.TrimSpace(strings.TrimLeft(text, " #"))
		if comment && text != "" && !strings.HasPrefix(text, "%%") {
			return text
		}
	}
	return ""
}

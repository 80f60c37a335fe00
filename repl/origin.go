package repl

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Version is the release of groundwave.
const Version = "0.1.0"

// origin knows which scripts are running, and so where their files are and where their results come from.
type origin struct {
	mu        sync.Mutex
	running   []runningScript // outermost first
	helpers   []string        // the name and hash of each script that %run has run
	recording bool            // saved files get the provenance
}

type runningScript struct {
	name, hash string
	folders    []string
	params     *params
}

// Enter says that the cells that run until leave is called are those of script, as when a notebook is
// run. They find files beside it, and the provenance names it. [Session.RunScript] does this itself.
func (s *Session) Enter(script Script) (leave func()) {
	entered := runningScript{filepath.Base(script.Name), script.hash(), script.folders(), s.params.Load()}
	o := &s.origin
	o.mu.Lock()
	defer o.mu.Unlock()
	o.running = append(o.running, entered)
	return func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.running = o.running[:len(o.running)-1]
	}
}

// noteHelper records a script that %run is about to run.
func (o *origin) noteHelper(script Script) {
	helper := filepath.Base(script.Name) + " " + script.hash()
	o.mu.Lock()
	defer o.mu.Unlock()
	if !slices.Contains(o.helpers, helper) {
		o.helpers = append(o.helpers, helper)
	}
}

func (o *origin) forgetHelpers() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.helpers = nil
}

func (o *origin) record() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.recording = true
}

// folders returns those of the running scripts, innermost first.
func (o *origin) folders() (folders []string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, script := range slices.Backward(o.running) {
		for _, folder := range script.folders {
			if !slices.Contains(folders, folder) {
				folders = append(folders, folder)
			}
		}
	}
	return folders
}

// provenance is [host.Provenance]. It holds no date, and no folder that the user did not give.
func (s *Session) provenance() string {
	o := &s.origin
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.recording {
		return ""
	}
	var lines []string
	add := func(name, value string) { lines = append(lines, printable(name)+": "+printable(value)) }

	add("software", "groundwave "+Version)
	main := runningScript{params: s.params.Load()}
	if len(o.running) == 0 {
		add("script", "none, an interactive session")
	} else {
		main = o.running[0]
		add("script", main.name)
		add("sha256", main.hash)
	}
	for _, helper := range o.helpers {
		if helper != main.name+" "+main.hash {
			add("helper", helper)
		}
	}
	values := main.params.values()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		add("parameter "+name, values[name])
	}
	if len(s.config.Args) > 0 {
		add("arguments", fmt.Sprintf("%q", s.config.Args))
	}
	return strings.Join(lines, "\n")
}

// printable quotes text that could not stand on a line of every format.
func printable(text string) string {
	if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

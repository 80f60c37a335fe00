package repl

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"text/tabwriter"
	"time"

	"groundwave/repl/internal/brief"
	"groundwave/repl/internal/interpreter/cell"
	"groundwave/stdlib/host"
)

// magic is a command to the session itself, written with a percent sign.
type magic struct {
	name      string
	arguments string // as %help shows them; empty if it takes none
	summary   string
	run       func(run, step) (lastValues, error)
}

func magics() []magic {
	return []magic{
		{"help", "[NAME]", "explain a name or search for a word; also ?NAME", valueless(run.helpMagic)},
		{"who", "", "list what you have defined", valueless(run.whoMagic)},
		{"time", "STATEMENT", "time a statement; alone, the rest of the cell", run.timeMagic},
		{"run", "FILE [NAME=VALUE...]", "run a file or bundled script in this session", valueless(run.runMagic)},
		{"save", "[-f] FILE", "write the cells that succeeded as a script", valueless(run.saveMagic)},
		{"reset", "", "forget every definition and result", valueless(run.resetMagic)},
	}
}

func valueless(f func(run, step) error) func(run, step) (lastValues, error) {
	return func(r run, s step) (lastValues, error) { return lastValues{}, f(r, s) }
}

func (m magic) usage() string { return strings.TrimSpace("%" + m.name + " " + m.arguments) }

func findMagic(name string) (magic, bool) {
	for _, m := range magics() {
		if m.name == name {
			return m, true
		}
	}
	return magic{}, false
}

func magicNames() []string {
	var names []string
	for _, m := range magics() {
		names = append(names, "%"+m.name)
	}
	return names
}

// errUsage stands for a magic's usage line.
var errUsage = errors.New("wrong arguments")

// magic runs a magic, and places its error at the magic's line unless it has a place already.
func (r run) magic(s step) (values lastValues, err error) {
	switch m, found := findMagic(s.magic); {
	case !found:
		err = fmt.Errorf("there is no magic %%%s; the magics are %s", s.magic, strings.Join(magicNames(), ", "))
	case m.arguments == "" && s.argument != "":
		err = fmt.Errorf("%%%s takes no arguments", m.name)
	default:
		if values, err = m.run(r, s); err == errUsage {
			err = errors.New("usage: " + m.usage())
		}
	}
	if _, placed := errors.AsType[*cell.Error](err); err == nil || placed {
		return values, err
	}
	position := s.Position(len(s.Text) - len(strings.TrimLeft(s.Text, " \t")))
	position.Source = "" // the message says it all
	return lastValues{}, &cell.Error{Position: position, Message: err.Error()}
}

var wordPattern = regexp.MustCompile(`(?:"[^"]*"|\S)+`)

// words splits a magic's argument at blanks outside double quotes. A backslash is an ordinary
// character, for Windows paths.
func (s step) words() []string {
	words := wordPattern.FindAllString(s.argument, -1)
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, `"`, "")
	}
	return words
}

func (r run) resetMagic(step) error {
	r.reset()
	return nil
}

func (r run) whoMagic(step) error {
	var rows [][]string
	for _, name := range r.engine.Load().Names() {
		if resultName.FindString(name.Name) != name.Name {
			rows = append(rows, []string{name.Name, name.Kind, brief.Line(name.Type), r.glimpse(name)})
		}
	}
	text := "Nothing is defined yet."
	if rows != nil {
		text = align(append([][]string{{"name", "kind", "type", "value"}}, rows...))
	}
	r.config.Show(host.Display{Text: text})
	return nil
}

// align sets rows of cells in columns.
func align(rows [][]string) string {
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, strings.Join(row, "\t"))
	}
	w.Flush()
	var lines []string
	for line := range strings.Lines(table.String()) {
		lines = append(lines, strings.TrimRight(line, " \n"))
	}
	return strings.Join(lines, "\n")
}

func (r run) timeMagic(s step) (lastValues, error) {
	timed := s.timed()
	if strings.TrimSpace(timed.Text) == "" {
		return lastValues{}, errUsage
	}
	start := time.Now()
	values, err := r.cell(timed)
	if err == nil {
		fmt.Fprintln(r.config.Stdout, "Wall time:", formatDuration(time.Since(start)))
	}
	return values, err
}

func formatDuration(d time.Duration) string {
	switch {
	case d < 999*time.Microsecond:
		return fmt.Sprintf("%d µs", d.Microseconds())
	case d < 999*time.Millisecond:
		return fmt.Sprintf("%.3g ms", d.Seconds()*1e3)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

const maxRunDepth = 20

func (r run) runMagic(s step) error {
	words := s.words()
	switch {
	case len(words) == 0:
		return errUsage
	case r.depth == maxRunDepth:
		return fmt.Errorf("%%run is nested %d deep: does %s run itself?", maxRunDepth, words[0])
	case strings.EqualFold(filepath.Ext(words[0]), ".ipynb"):
		return errors.New(`%run takes a script; "groundwave convert" makes one from a notebook`)
	}
	given, err := ParseParams(words[1:])
	if err != nil {
		return err
	}
	script, err := LoadScript(host.Locate(words[0]))
	if err != nil {
		return err
	}
	r.origin.noteHelper(script)
	r.depth++
	if len(given) == 0 {
		return r.script(script)
	}

	own := newParams(given)
	if err := own.checkSource(script.Source); err != nil {
		return err
	}
	// The script's cells alone would not reproduce the work, so %save gets the magic itself.
	numbered := r.numbered
	r.numbered = false
	defer r.params.Store(r.params.Swap(own))
	if err = r.script(script); err == nil {
		err = own.checkAsked()
	}
	if numbered {
		r.journal.note(s.Text, err)
	}
	return err
}

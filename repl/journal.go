package repl

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"groundwave/stdlib/host"
)

// journal is the work that %save writes: the code that has succeeded since the last %reset.
type journal struct {
	entries  []journalEntry
	failures int
	files    []string // written so far, and so safe to replace
}

type journalEntry struct {
	code   string
	result string // the variable that keeps the first of its last values, if one does
	values int
}

func (j *journal) clear() { *j = journal{} }

func (j *journal) note(code string, err error) {
	if err != nil {
		j.failures++
	} else {
		j.entries = append(j.entries, journalEntry{code: strings.TrimSpace(code)})
	}
}

// nameResult says where the values of the latest entry were kept.
func (j *journal) nameResult(name string, values int) {
	latest := &j.entries[len(j.entries)-1]
	latest.result, latest.values = name, values
}

// script returns the entries as cells. A script has no numbered results, so each one that a later
// cell uses becomes an ordinary variable.
func (j *journal) script() string {
	used := map[string]bool{}
	cells := make([]string, len(j.entries))
	for i, e := range slices.Backward(j.entries) {
		cells[i] = e.code
		if used[e.result] {
			cells[i] = assignLastValues(e.code, e.result+strings.Repeat(", _", e.values-1))
		}
		for _, name := range resultName.FindAllString(e.code, -1) {
			used[name] = true
		}
	}
	return strings.Join(cells, "\n\n// %%\n") + "\n"
}

func (r run) saveMagic(s step) error {
	all := s.words()
	words := slices.DeleteFunc(slices.Clone(all), func(word string) bool { return word == "-f" })
	if len(words) != 1 {
		return errUsage
	}
	path, forced, j := words[0], len(words) < len(all), &r.journal
	absolute, err := filepath.Abs(path)
	switch {
	case err != nil:
		return err
	case len(j.entries) == 0:
		return fmt.Errorf("nothing to save in %s: no cell has succeeded yet", path)
	case strings.EqualFold(filepath.Ext(path), ".ipynb"):
		return fmt.Errorf(`%s would not be a notebook: save a .gw script, then use "groundwave convert"`, path)
	case !forced && holdsData(path) && !slices.Contains(j.files, absolute):
		return fmt.Errorf("%s exists already; to replace it, use %%save -f %s", path, s.argument)
	}
	err = host.WriteFile(path, func(w io.Writer) error {
		_, err := io.WriteString(w, j.script())
		return err
	})
	if err != nil {
		return err
	}
	j.files = append(j.files, absolute)

	message := fmt.Sprintf("Saved %s in %s", count(len(j.entries), "cell"), path)
	if j.failures > 0 {
		message += fmt.Sprintf(", leaving out %d that failed", j.failures)
	}
	fmt.Fprintln(r.config.Stdout, message+".")
	return nil
}

func holdsData(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

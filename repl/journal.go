package repl

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"groundwave/repl/internal/marker"
	"groundwave/stdlib/host"
)

// journal is the work that %save writes: the code that has succeeded since the last %reset.
type journal struct {
	entries  []journalEntry
	failures int
	files    []string // written so far, and so safe to replace
}

type journalEntry struct {
	code         string
	shown        bool   // the user saw its last values
	result       string // the variable that keeps the first of them, if one does
	values       int
	errorFollows bool // after them came a nil error, which is not shown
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
func (j *journal) nameResult(name string, values int, errorFollows bool) {
	latest := &j.entries[len(j.entries)-1]
	latest.result, latest.values, latest.errorFollows = name, values, errorFollows
}

// noteShown says that the values of the latest entry were shown.
func (j *journal) noteShown() { j.entries[len(j.entries)-1].shown = true }

// script returns the entries as cells, with a tag on those that showed a value. A script has no
// numbered results, so each one that a later cell uses becomes an ordinary variable.
func (j *journal) script() string {
	used := map[string]bool{}
	cells := make([]string, len(j.entries))
	for i, e := range slices.Backward(j.entries) {
		opening, code := "// %%\n", e.code
		if e.shown {
			opening = `// %% tags=["` + marker.Show + `"]` + "\n"
		}
		if used[e.result] {
			code = e.keepingResult()
		}
		cells[i] = opening + code + "\n"
		for _, name := range resultName.FindAllString(e.code, -1) {
			used[name] = true
		}
	}
	return strings.TrimPrefix(strings.Join(cells, "\n"), "// %%\n")
}

// keepingResult returns code that defines the entry's result, and still ends in its last values.
func (e journalEntry) keepingResult() string {
	names := []string{e.result}
	for k := 2; k <= e.values; k++ {
		names = append(names, fmt.Sprintf("%s_%d", e.result, k))
	}
	list := strings.Join(names, ", ")
	variables := list
	if e.errorFollows {
		variables += ", _"
	}
	code := assignLastValues(e.code, variables)
	switch {
	case !e.shown:
		return code
	case e.values == 1:
		return code + "\n" + list
	}
	return fmt.Sprintf("%s\nfunc() (%s) { return %s }()", code, strings.Repeat("any, ", e.values-1)+"any", list)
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

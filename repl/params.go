package repl

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"groundwave/repl/internal/interpreter/cell"
)

// ParamError is a script parameter that is malformed, or that the script does not read.
type ParamError string

func (e ParamError) Error() string { return string(e) }

// ParseParams reads arguments of the form NAME=VALUE.
func ParseParams(args []string) (map[string]string, error) {
	given := map[string]string{}
	for _, arg := range args {
		name, value, found := strings.Cut(arg, "=")
		if !found || name == "" {
			return nil, ParamError(fmt.Sprintf("%q is not a script parameter; write NAME=VALUE, such as freq=500kHz", arg))
		}
		if _, repeated := given[name]; repeated {
			return nil, ParamError(fmt.Sprintf("parameter %q is given twice", name))
		}
		given[name] = value
	}
	return given, nil
}

// CheckParamsAgainst returns a [ParamError] if it is plain, without running source, that it does
// not read a parameter that was given.
func (s *Session) CheckParamsAgainst(source string) error { return s.params.Load().checkSource(source) }

// CheckParams returns a [ParamError] if a parameter was given that no cell so far has read.
func (s *Session) CheckParams() error { return s.params.Load().checkAsked() }

// params holds the parameters that were given, and notes which ones the script asks for.
type params struct {
	given map[string]string

	mu       sync.Mutex
	asked    map[string]bool
	defaults map[string]string // of those that were asked for and not given
}

func newParams(given map[string]string) *params {
	return &params{given: given, asked: map[string]bool{}, defaults: map[string]string{}}
}

func (p *params) ask(name string) (text string, given bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.asked[name] = true
	text, given = p.given[name]
	return text, given
}

func (p *params) noteDefault(name, text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.defaults[name] = text + " (default)"
}

// values returns the parameters that were given, and the defaults that have been used.
func (p *params) values() map[string]string {
	p.mu.Lock()
	defer p.mu.Unlock()
	values := maps.Clone(p.defaults)
	maps.Copy(values, p.given)
	return values
}

func (p *params) checkAsked() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.checkAmong(p.asked)
}

// paramUse matches whatever may read a parameter, and captures the name if it is written in place.
var paramUse = regexp.MustCompile(`%run\b|\bParam(?:List|Text)?\b(?:\(\s*"([^"\\]*)"\s*,)?`)

// checkSource refuses a misspelt parameter before the script has written results for the default
// value. It can tell only when the script spells out every name that it reads.
func (p *params) checkSource(source string) error {
	if len(p.given) == 0 {
		return nil
	}
	named := map[string]bool{}
	for line := range strings.Lines(cell.WithNewlines(source)) {
		if strings.HasPrefix(strings.TrimSpace(line), "//") {
			continue
		}
		for _, use := range paramUse.FindAllStringSubmatch(line, -1) {
			if use[1] == "" {
				return nil
			}
			named[use[1]] = true
		}
	}
	return p.checkAmong(named)
}

func (p *params) checkAmong(read map[string]bool) error {
	for _, name := range slices.Sorted(maps.Keys(p.given)) {
		if read[name] {
			continue
		}
		known := "it reads none"
		if len(read) > 0 {
			known = "it reads " + strings.Join(slices.Sorted(maps.Keys(read)), ", ")
		}
		return ParamError(fmt.Sprintf("the script does not read a parameter %q; %s", name, known))
	}
	return nil
}

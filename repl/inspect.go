package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/token"
	"strings"
	"time"

	"groundwave/repl/internal/help"
	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/engine"
	"groundwave/stdlib/host"
)

// Inspect describes the name at cursor, a byte offset into code, or else the call or literal
// around it. The code is not run.
func (s *Session) Inspect(code string, cursor int) (description host.Display, found bool) {
	glimpse := func(name engine.Name) string {
		if !s.turn.TryLock() {
			return "" // the running cell may be changing the value
		}
		defer s.turn.Unlock()
		ctx, cancel := context.WithTimeout(context.Background(), time.Second)
		defer cancel()
		return run{Session: s, ctx: ctx}.glimpse(name)
	}
	cursor = min(max(cursor, 0), len(code))
	code = strings.TrimSuffix(code, strings.TrimLeftFunc(code[cursor:], isNameRune))
	if m := magicWord.FindStringSubmatch(code); m != nil {
		return s.describe(m[1], glimpse)
	}
	describe := func(p prefix) (host.Display, bool) {
		if description, found := s.describe(p.operand(), glimpse); found || !strings.Contains(p.operand(), ".") {
			return description, found
		}
		return s.describe(p.expandedOperand(), glimpse)
	}
	p := scanPrefix(code)
	if p.last() == token.IDENT {
		if description, found = describe(p); found {
			return description, true
		}
	}
	for p = p.openBracket(); len(p.tokens) > 0; p = p.openBracket() {
		if p = p.dropLast(); p.last() == token.IDENT {
			return describe(p)
		}
	}
	return host.Display{}, false
}

const vocabularyPath = "groundwave/stdlib"

// describe explains a magic, a name or a selector.
func (s *Session) describe(expr string, glimpse func(engine.Name) string) (host.Display, bool) {
	if name, isMagic := strings.CutPrefix(expr, "%"); isMagic {
		m, found := findMagic(name)
		return host.Display{Text: m.usage() + "\n    " + m.summary}, found
	}
	name, defined := s.engine.Load().Lookup(s.expandLastResult(expr))
	key := expr // such as Figure.Save, which is no expression
	switch {
	case defined && name.Package != vocabularyPath:
		return host.Display{Text: declaration(name, glimpse(name))}, true
	case defined && name.Kind == "field":
		key = name.Owner
	case defined:
		key = strings.TrimPrefix(name.Owner+"."+name.Name, ".")
	}
	if entry, found := help.Find(key); found {
		return entry.Display(), true
	}
	return host.Display{Text: declaration(name, glimpse(name))}, defined
}

// declaration describes a name that has no doc comment here: the user's own, or a library's.
func declaration(name engine.Name, value string) string {
	text := name.Kind + " " + name.Name + " " + name.Type
	switch signature, isFunc := strings.CutPrefix(name.Type, "func("); {
	case name.Source != "":
		return name.Source
	case name.Kind == "package":
		return fmt.Sprintf("package %s: Tab after the dot lists its names.\nSee https://pkg.go.dev/%s", name.Name, name.Type)
	case name.Kind == "builtin":
		return name.Name + " is built into Go.\nSee https://pkg.go.dev/builtin#" + name.Name
	case name.Kind == "func" && isFunc:
		text = "func " + name.Name + "(" + signature
	case name.Kind == "method" && isFunc:
		text = "func (" + name.Owner + ") " + name.Name + "(" + signature
	case value != "":
		text += " = " + value
	}
	if name.Package != "" && name.Package != vocabularyPath {
		return text + "\nSee https://pkg.go.dev/" + name.Package + "#" + strings.TrimPrefix(name.Owner+"."+name.Name, ".")
	}
	if entry, found := help.Find(strings.TrimLeft(name.Type, "[]*")); found {
		return text + "\n\n" + entry.Display().Text
	}
	return text
}

func (r run) helpMagic(s step) error {
	word := strings.TrimSuffix(s.argument, "()")
	if word == "" {
		r.config.Show(host.Display{Text: overview()})
		return nil
	}
	description, found := r.describe(word, r.glimpse)
	if !found {
		description, found = r.describe("%"+word, r.glimpse)
	}
	if !found {
		description, found = search(word)
	}
	if !found {
		return fmt.Errorf("no help for %q; %s", word, cmp.Or(r.spellingHint(word), "%help lists the vocabulary"))
	}
	r.config.Show(description)
	return nil
}

// spellingHint returns what the type checker makes of a name that is not defined, and so cannot run.
func (r run) spellingHint(name string) string {
	if token.IsIdentifier(name) {
		_, err := r.engine.Load().Run(r.ctx, cell.Cell{Text: name})
		if placed, ok := errors.AsType[*cell.Error](err); ok {
			return placed.Hint
		}
	}
	return ""
}

// search answers a word that is not a name with the one entry that mentions it, or a list of them.
func search(word string) (host.Display, bool) {
	entries := help.Search(word)
	if len(entries) == 1 {
		return entries[0].Display(), true
	}
	text := fmt.Sprintf("Help that mentions %q:", word)
	for _, e := range entries {
		text += "\n\n" + e.Summary()
	}
	return host.Display{Text: text}, len(entries) > 0
}

func overview() string {
	var rows [][]string
	for _, m := range magics() {
		rows = append(rows, []string{"  " + m.usage(), m.summary})
	}
	return `Type Go: statements, declarations and imports, in any mix. The last value shows
itself; _ is the latest result and _3 that of cell 3. All units are SI.

` + help.Index() + "\n\nMagics\n" + align(rows) + `

?Stack or ?Link.Curve gives the signature, units and an example.`
}

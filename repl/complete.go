package repl

import (
	"cmp"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"groundwave/repl/internal/help"
	"groundwave/repl/internal/interpreter/engine"
	"groundwave/scripts"
)

// Completion says that code[Start:End], in bytes, can be replaced by any of Matches.
type Completion struct {
	Start, End int
	Matches    []string
}

// Complete offers endings for the word before cursor, a byte offset into code: a name, field,
// method, key of a struct literal, import path, file or magic. Nothing is run.
func (s *Session) Complete(code string, cursor int) Completion {
	cursor = min(max(cursor, 0), len(code))
	word, candidates := s.candidates(code[:cursor])
	return Completion{Start: cursor - len(word), End: cursor, Matches: matching(word, candidates)}
}

var (
	magicWord = regexp.MustCompile(`^\s*\??(%\w*)$`)
	magicFile = regexp.MustCompile(`^\s*%(run|save)\s+(?:-f\s+)?([^\s"]*)$`)
)

// candidates returns the unfinished word that ends code, and what may stand in its place.
func (s *Session) candidates(code string) (word string, candidates []string) {
	line := code[strings.LastIndexByte(code, '\n')+1:]
	if m := magicWord.FindStringSubmatch(line); m != nil {
		return m[1], magicNames()
	}
	if m := magicFile.FindStringSubmatch(line); m != nil {
		if candidates = files(m[2]); m[1] == "run" {
			for _, script := range scripts.All() {
				candidates = append(candidates, script.Name)
			}
		}
		return m[2], candidates
	}

	whole := scanPrefix(code)
	if text, found := whole.openString(); found {
		if isImport(whole.dropLast()) {
			return text, engine.Packages()
		}
		return text, files(text)
	}
	if whole.inComment() || whole.last() == token.INT || whole.last() == token.FLOAT {
		return "", nil
	}

	word = code[len(strings.TrimRightFunc(code, isNameRune)):]
	before := scanPrefix(strings.TrimSuffix(code, word))
	if before.last() == token.PERIOD {
		if members := s.members(before.dropLast().expandedOperand()); len(members) > 0 {
			return word, members
		}
		return word, s.members(before.dropLast().operand())
	}
	if keys := matching(word, s.literalKeys(before)); keys != nil {
		return word, keys
	}
	return word, slices.Concat(s.engine.Load().Members(""), before.declared(), keywords())
}

// members also serves a type of the vocabulary, for ?Figure.Save.
func (s *Session) members(operand string) []string {
	if operand == "" {
		return nil
	}
	if members := s.engine.Load().Members(s.expandLastResult(operand)); len(members) > 0 {
		return members
	}
	return help.Methods(operand)
}

// literalKeys returns the fields of the struct literal in which a key would come next.
func (s *Session) literalKeys(before prefix) (keys []string) {
	brace := before.openBracket()
	if brace.last() != token.LBRACE || before.last() != token.LBRACE && before.last() != token.COMMA {
		return nil
	}
	typed := brace.dropLast()
	if typed.last() == token.LBRACE || typed.last() == token.COMMA {
		// An element of []T{{…}, {…}} takes its type from the slice.
		if outer := typed.openBracket(); outer.last() == token.LBRACE {
			typed = outer.dropLast()
		}
	} else if strings.HasSuffix(strings.TrimSuffix(strings.TrimSpace(typed.code), typed.operand()), "]") {
		return nil
	}
	literal := typed.operand() + "{}"
	e := s.engine.Load()
	for _, member := range e.Members(literal) {
		if name, _ := e.Lookup(literal + "." + member); name.Kind == "field" {
			keys = append(keys, member)
		}
	}
	return keys
}

// isImport reports whether a string that follows the prefix is an import path.
func isImport(p prefix) bool {
	if group := p.openBracket(); group.last() == token.LPAREN {
		p = group.dropLast()
	} else if p.last() == token.IDENT {
		p = p.dropLast()
	}
	return p.last() == token.IMPORT
}

func keywords() (words []string) {
	for t := token.BREAK; t.IsKeyword(); t++ {
		words = append(words, t.String())
	}
	return words
}

// files lists the folder that an unfinished path is in.
func files(path string) (paths []string) {
	dir, base := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(dir, ".")) // a folder that cannot be read offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() {
			name += "/"
		}
		if base != "" || !strings.HasPrefix(name, ".") {
			paths = append(paths, dir+name)
		}
	}
	return paths
}

// matching returns the candidates that start with word or, if none does, with word in another
// letter case, so that khz becomes KHz.
func matching(word string, candidates []string) (matches []string) {
	for _, fold := range []func(string) string{strings.Clone, strings.ToLower} {
		for _, candidate := range candidates {
			if strings.HasPrefix(fold(candidate), fold(word)) {
				matches = append(matches, candidate)
			}
		}
		if matches != nil {
			break
		}
	}
	slices.Sort(matches)
	return slices.Compact(matches)
}

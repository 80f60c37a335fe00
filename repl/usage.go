package repl

import (
	"fmt"
	"go/scanner"
	"go/token"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/marker"
)

// Usage describes a script and lists its parameters with their defaults, without running it. It
// includes those of the helpers that the script runs.
func (script Script) Usage() string {
	var b strings.Builder
	if about := script.about(); about != "" {
		b.WriteString(about + "\n\n")
	}
	var list paramList
	list.add(script, nil)
	if list.rows == nil && list.notes == nil {
		fmt.Fprintf(&b, "Usage: groundwave run %s\n\nIt has no parameters.\n", script.Name)
		return b.String()
	}
	fmt.Fprintf(&b, "Usage: groundwave run %s [NAME=VALUE...]\n", script.Name)
	if list.rows != nil {
		fmt.Fprintf(&b, "\n%s\n", align(append([][]string{{"", "parameter", "takes", "default"}}, list.rows...)))
	}
	if slices.ContainsFunc(list.rows, func(row []string) bool { return row[2] != paramKinds["ParamText"] }) {
		b.WriteString("\nA number is in SI units unless it carries a unit, as in 500kHz or 10km,20km.\n")
	}
	for _, note := range list.notes {
		b.WriteString(note + "\n")
	}
	return b.String()
}

// about returns the first paragraph of the comment or prose that opens a script.
func (script Script) about() string {
	cells := cell.Split(script.Name, script.Source)
	if script.hasShebang() {
		_, cells[0].Text, _ = strings.Cut(cells[0].Text, "\n")
	}
	var lines []string
	for _, c := range cells {
		for line := range strings.Lines(c.Text) {
			text, isComment := strings.CutPrefix(strings.TrimSpace(line), "//")
			if text = strings.TrimLeft(text, " #"); text != "" && isComment {
				lines = append(lines, text)
			} else if text != "" || lines != nil {
				return strings.Join(lines, "\n")
			}
		}
	}
	return strings.Join(lines, "\n")
}

var paramKinds = map[string]string{"Param": "a number", "ParamList": "numbers", "ParamText": "text"}

// paramList gathers the parameters of a script and its helpers.
type paramList struct {
	rows  [][]string
	notes []string // of what cannot be told without running
	met   []string // the hashes of the scripts
}

// add lists a script's parameters. Its helpers may be beside it, or in the folders of those that run it.
func (l *paramList) add(script Script, folders []string) {
	if slices.Contains(l.met, script.hash()) {
		return
	}
	l.met = append(l.met, script.hash())
	folders = append(script.folders(), folders...)
	for _, c := range cell.Split(script.Name, script.Source) {
		if _, options := marker.Read(c.Title); c.Kind == cell.Code && !marker.HasTag(options, marker.SkipExecution) {
			l.addCell(c, folders)
		}
	}
}

func (l *paramList) addCell(c cell.Cell, folders []string) {
	for _, s := range splitSteps(c) {
		switch words := s.words(); {
		case s.magic == "":
			l.addCode(s.Cell)
		case s.magic == "time":
			l.addCell(s.timed(), folders)
		case s.magic == "run" && len(words) == 1: // a helper that is given parameters sees no others
			if helper, err := loadBeside(words[0], folders); err == nil {
				l.add(helper, folders)
			} else {
				l.notes = append(l.notes, fmt.Sprintf("The parameters of %s are not listed: %v", words[0], err))
			}
		}
	}
}

// loadBeside finds a helper as %run would.
func loadBeside(path string, folders []string) (Script, error) {
	for _, folder := range append([]string{"."}, folders...) {
		if beside := filepath.Join(folder, path); !filepath.IsAbs(path) && holdsData(beside) {
			return LoadScript(beside)
		}
	}
	return LoadScript(path)
}

var lineBreaks = regexp.MustCompile(`\s*\n\s*`)

func (l *paramList) addCode(c cell.Cell) {
	all := scanWords(c.Text)
	for i, w := range all {
		kind, isParam := paramKinds[w.text]
		if !isParam || w.kind != token.IDENT || i+1 == len(all) || all[i+1].kind != token.LPAREN ||
			i > 0 && (all[i-1].kind == token.PERIOD || all[i-1].kind == token.FUNC) {
			continue
		}
		arguments := splitArguments(all[i+2:])
		if len(arguments) == 0 {
			continue
		}
		texts := make([]string, len(arguments))
		for k, words := range arguments {
			texts[k] = lineBreaks.ReplaceAllString(c.Text[words[0].offset:words[len(words)-1].end()], " ")
		}
		name, err := strconv.Unquote(texts[0])
		if err != nil {
			name = "<" + texts[0] + ">"
			l.notes = append(l.notes, fmt.Sprintf("The name %s is computed as the script runs (%s:%d).", name, c.File, c.Position(w.offset).Line))
		}
		row := []string{"", name, kind, strings.Join(texts[1:], ", "), remark(c.Text, all[i:])}
		if !slices.ContainsFunc(l.rows, func(listed []string) bool { return slices.Equal(listed[:4], row[:4]) }) {
			l.rows = append(l.rows, row)
		}
	}
}

// word is a token of Go.
type word struct {
	kind   token.Token
	text   string
	offset int
}

func (w word) end() int { return w.offset + len(w.text) }

// scanWords leaves out comments, and the semicolons that line ends stand for.
func scanWords(code string) (all []word) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(code))
	s.Init(file, []byte(code), nil, 0)
	for {
		pos, kind, text := s.Scan()
		switch {
		case kind == token.EOF:
			return all
		case text == "":
			all = append(all, word{kind, kind.String(), file.Offset(pos)})
		case text != "\n":
			all = append(all, word{kind, text, file.Offset(pos)})
		}
	}
}

// splitArguments cuts the words after a call's opening bracket at its commas. It is nil if the call is not closed.
func splitArguments(words []word) (arguments [][]word) {
	start, depth := 0, 0
	for i, w := range words {
		switch w.kind {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			depth++
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth--
		}
		if depth < 0 || depth == 0 && w.kind == token.COMMA {
			if i > start {
				arguments = append(arguments, words[start:i])
			}
			if start = i + 1; depth < 0 {
				return arguments
			}
		}
	}
	return nil
}

// remark returns the comment that ends the line of the first of the words.
func remark(code string, words []word) string {
	line, _, _ := strings.Cut(code[words[0].offset:], "\n")
	end, from := words[0].offset+len(line), 0
	for _, w := range words {
		if w.offset >= end {
			break
		}
		from = min(w.end(), end)
	}
	_, comment, _ := strings.Cut(code[from:end], "//")
	return strings.TrimSpace(comment)
}

package cell

import (
	"go/scanner"
	"go/token"
	"iter"
	"slices"
	"strings"
)

// span is a part of a cell's text.
type span struct {
	offset int
	text   string
}

type lexeme struct {
	span
	kind token.Token
}

// tokens scans text, leaving out comments, and passes the scanner's complaints to complain.
func tokens(text string, complain scanner.ErrorHandler) iter.Seq[lexeme] {
	return func(yield func(lexeme) bool) {
		var s scanner.Scanner
		file := token.NewFileSet().AddFile("", -1, len(text))
		s.Init(file, []byte(text), complain, 0)
		for {
			pos, kind, literal := s.Scan()
			if kind == token.EOF || !yield(lexeme{span{file.Offset(pos), literal}, kind}) {
				return
			}
		}
	}
}

// nesting returns how a token changes the depth of brackets.
func nesting(kind token.Token) int {
	switch kind {
	case token.LPAREN, token.LBRACK, token.LBRACE:
		return 1
	case token.RPAREN, token.RBRACK, token.RBRACE:
		return -1
	}
	return 0
}

// separate cuts the imports and the functions out of text, and returns them and the text with
// blanks in their place. It stops at a closing bracket that closes nothing.
func separate(text string, all []lexeme) (declarations []span, statements string, stray *lexeme) {
	rest := []byte(text)
	start, depth := -1, 0
	cut := func(end int) {
		declarations = append(declarations, span{start, text[start:end]})
		for i := start; i < end; i++ {
			if rest[i] != '\n' {
				rest[i] = ' '
			}
		}
		start = -1
	}
	for i, t := range all {
		if depth == 0 && (i == 0 || all[i-1].kind == token.SEMICOLON) && startsDeclaration(all[i:]) {
			start = t.offset
		}
		if depth += nesting(t.kind); depth < 0 {
			return nil, "", &t
		}
		if depth == 0 && t.kind == token.SEMICOLON && start >= 0 {
			// The scanner puts an implied semicolon inside a comment that spans lines.
			if last := all[i-1]; last.kind.IsOperator() {
				cut(last.offset + len(last.kind.String()))
			} else {
				cut(min(last.offset+max(len(last.text), 1), t.offset))
			}
		}
	}
	if start >= 0 {
		cut(len(text))
	}
	return declarations, string(rest), nil
}

// startsDeclaration tells an import, a function or a method from a statement, which may start
// with a function literal.
func startsDeclaration(ts []lexeme) bool {
	is := func(i int, kind token.Token) bool { return i < len(ts) && ts[i].kind == kind }
	if !is(0, token.FUNC) {
		return is(0, token.IMPORT)
	}
	if !is(1, token.LPAREN) {
		return is(1, token.IDENT)
	}
	end := 2
	for depth := 1; depth > 0 && end < len(ts); end++ {
		depth += nesting(ts[end].kind)
	}
	return is(end, token.IDENT) && is(end+1, token.LPAREN)
}

// Complete reports whether text can be run as it stands: it is either a whole cell, or wrong in a
// way that more lines cannot mend.
func Complete(text string) bool {
	open := false
	all := slices.Collect(tokens(text, func(_ token.Position, complaint string) {
		open = open || complaint == "raw string literal not terminated" || complaint == "comment not terminated"
	}))
	if open || len(all) == 0 {
		return !open
	}
	last := all[len(all)-1].kind
	syntax, err := NewFiles().Parse(Cell{Text: text})
	if err == nil {
		return last != token.COLON && (!syntax.Program || syntax.hasMain()) // a label needs its statement
	}
	depth := 0
	for _, t := range all {
		depth += nesting(t.kind)
	}
	// The scanner ends every line that could end a statement with a semicolon.
	return err.Message != unexpectedEnd || depth == 0 && last == token.SEMICOLON
}

const unexpectedEnd = "syntax error: unexpected end of input"

// syntaxError words the parser's complaint, which may be about text that was added to the cell.
func syntaxError(c Cell, offset int, complaint string) *Error {
	err := &Error{Position: c.Position(offset), Message: "syntax error: " + complaint}
	if offset >= len(strings.TrimRight(c.Text, " \t\r\n")) {
		err.Message = unexpectedEnd
		err.Hint = "a bracket may still be open, or an operator may lack its right side"
	}
	if offset > 0 && offset < len(c.Text) {
		if strings.HasSuffix(strings.TrimRight(c.Text[:offset], " \t\r\n"), "...,") {
			err.Hint = "a list with ... must be the only variadic argument: write f(append(list, last)...)"
		}
		before, next := c.Text[offset-1], c.Text[offset]
		if '0' <= before && before <= '9' && 'a' <= next|0x20 && next|0x20 <= 'z' {
			err.Hint = "a product needs its sign, as in 500*KHz or 2*x"
		}
	}
	return err
}

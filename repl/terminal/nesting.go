package terminal

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
)

// nesting returns how many lines of code have left a bracket open, and whether the code ends
// inside a raw string.
func nesting(code string) (depth int, inRawString bool) {
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), nil, 0)
	var openedOn []int
	for {
		pos, tok, literal := s.Scan()
		switch tok {
		case token.LPAREN, token.LBRACK, token.LBRACE:
			openedOn = append(openedOn, file.Line(pos))
		case token.RPAREN, token.RBRACK, token.RBRACE:
			openedOn = openedOn[:max(len(openedOn)-1, 0)]
		case token.STRING:
			inRawString = literal[0] == '`' && strings.Count(literal, "`") == 1
		case token.EOF:
			return len(slices.Compact(openedOn)), inRawString
		}
	}
}

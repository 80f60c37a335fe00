package notebook

import (
	"fmt"
	"go/scanner"
	"go/token"
	"html"
	"strings"
)

// highlight returns source as HTML, with its keywords, literals and comments marked.
func highlight(source string) string {
	source = strings.ReplaceAll(source, "\r", "") // the scanner drops them from its literals
	file := token.NewFileSet().AddFile("", -1, len(source))
	var s scanner.Scanner
	s.Init(file, []byte(source), nil, scanner.ScanComments)

	var b strings.Builder
	done := 0
	for pos, kind, text := s.Scan(); kind != token.EOF; pos, kind, text = s.Scan() {
		var class string
		switch {
		case kind.IsKeyword():
			class = "keyword"
		case kind == token.COMMENT:
			class = "comment"
		case kind.IsLiteral() && kind != token.IDENT:
			class = "literal"
		default:
			continue
		}
		start := file.Offset(pos)
		fmt.Fprintf(&b, `%s<span class="%s">%s</span>`, html.EscapeString(source[done:start]), class, html.EscapeString(text))
		done = start + len(text)
	}
	return b.String() + html.EscapeString(source[done:])
}

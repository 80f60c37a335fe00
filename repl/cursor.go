package repl

import (
	"go/scanner"
	"go/token"
	"slices"
	"strings"
	"unicode"
)

// prefix is the code before a cursor, in tokens. It need not parse.
type prefix struct {
	code   string
	tokens []lexeme
}

type lexeme struct {
	kind   token.Token
	offset int
}

func scanPrefix(code string) prefix {
	p := prefix{code: code}
	file := token.NewFileSet().AddFile("", -1, len(code))
	var s scanner.Scanner
	s.Init(file, []byte(code), nil, scanner.ScanComments)
	for {
		pos, kind, _ := s.Scan()
		if kind == token.EOF {
			return p
		}
		if offset := file.Offset(pos); offset < len(code) { // not the semicolon implied by the end
			p.tokens = append(p.tokens, lexeme{kind, offset})
		}
	}
}

// last returns the kind of the last token, or EOF if there is none.
func (p prefix) last() token.Token {
	if len(p.tokens) == 0 {
		return token.EOF
	}
	return p.tokens[len(p.tokens)-1].kind
}

// lastText returns the code from the start of the last token.
func (p prefix) lastText() string { return p.code[p.tokens[len(p.tokens)-1].offset:] }

// dropLast returns what comes before the last token.
func (p prefix) dropLast() prefix {
	n := len(p.tokens) - 1
	return prefix{p.code[:p.tokens[n].offset], p.tokens[:n]}
}

// openBracket returns the prefix that ends in the innermost bracket still open, or an empty one.
func (p prefix) openBracket() prefix {
	for depth := 0; len(p.tokens) > 0; p = p.dropLast() {
		switch p.last() {
		case token.RPAREN, token.RBRACK, token.RBRACE:
			depth++
		case token.LPAREN, token.LBRACK, token.LBRACE:
			if depth--; depth < 0 {
				return p
			}
		}
	}
	return p
}

// operand returns the chain of names, calls, indices and literals that ends the prefix, such as
// Plot(c).Title("t") or Link{Freq: f}.
func (p prefix) operand() string {
	rest := p
	for {
		switch rest.last() {
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if rest = rest.dropLast().openBracket(); len(rest.tokens) == 0 {
				return ""
			}
			rest = rest.dropLast()
			continue
		case token.IDENT:
			rest = rest.dropLast()
		}
		if rest.last() != token.PERIOD {
			return strings.TrimSpace(p.code[len(rest.code):])
		}
		rest = rest.dropLast()
	}
}

// expandedOperand is operand, with a variable that the prefix itself defines replaced by its
// definition: the cell has not run, so the session does not know the variable yet.
func (p prefix) expandedOperand() string {
	operand := p.operand()
	rest := strings.TrimLeftFunc(operand, isNameRune)
	through, text := p.definition(strings.TrimSuffix(operand, rest))
	switch {
	case text == "":
		return operand
	case text == through.operand():
		text = through.expandedOperand()
	}
	return "(" + text + ")" + rest
}

// definition finds the latest finished statement "name := text", and the prefix that ends with it.
func (p prefix) definition(name string) (through prefix, text string) {
	for ; len(p.tokens) > 0; p = p.dropLast() {
		if p.last() != token.SEMICOLON {
			continue
		}
		for through = p.dropLast(); through.last() == token.COMMENT; {
			through = through.dropLast()
		}
		head, defines := through.throughDefine()
		if !defines {
			continue
		}
		left := head.dropLast()
		if left.last() == token.IDENT && strings.TrimSpace(left.lastText()) == name && left.dropLast().last() != token.COMMA {
			return through, strings.TrimSpace(through.code[len(left.code)+len(":="):])
		}
	}
	return prefix{}, ""
}

// throughDefine returns the prefix that ends in the := of the last statement, if that has one.
func (p prefix) throughDefine() (head prefix, found bool) {
	for len(p.tokens) > 0 {
		switch p.last() {
		case token.DEFINE:
			return p, true
		case token.SEMICOLON, token.LBRACE:
			return prefix{}, false
		case token.RPAREN, token.RBRACK, token.RBRACE:
			if p = p.dropLast().openBracket(); len(p.tokens) == 0 {
				return prefix{}, false
			}
		}
		p = p.dropLast()
	}
	return prefix{}, false
}

// declared returns the names that follow var, const, func or type, or come before a :=.
func (p prefix) declared() (names []string) {
	for beforeDefine := false; len(p.tokens) > 0; p = p.dropLast() {
		if p.last() != token.IDENT {
			beforeDefine = p.last() == token.DEFINE || beforeDefine && p.last() == token.COMMA
		} else if beforeDefine || slices.Contains([]token.Token{token.VAR, token.CONST, token.FUNC, token.TYPE}, p.dropLast().last()) {
			names = append(names, strings.TrimSpace(p.lastText()))
		}
	}
	return names
}

// openString returns what the prefix holds of a string literal that it ends in.
func (p prefix) openString() (text string, found bool) {
	if p.last() != token.STRING {
		return "", false
	}
	literal := p.lastText()
	return literal[1:], !strings.Contains(literal[1:], literal[:1])
}

func (p prefix) inComment() bool {
	return p.last() == token.COMMENT && !strings.Contains(p.lastText(), "\n") && !strings.Contains(p.lastText(), "*/")
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

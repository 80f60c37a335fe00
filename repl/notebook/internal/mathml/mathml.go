// Package mathml turns the LaTeX of everyday equations into MathML Core, which browsers typeset
// with no script and no network.
package mathml

import (
	"fmt"
	"html"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const maxDepth = 200 // of nested groups

// Convert returns a math element, set on a line of its own if block is true. What it does not
// know is an error, never left out.
func Convert(latex string, block bool) (markup string, err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case syntaxError:
			err = r.error
		default:
			panic(r)
		}
	}()
	p := parser{rest: latex}
	body := p.row("")
	attributes := ""
	if block {
		attributes = ` display="block"`
	}
	return fmt.Sprintf(`<math%s alttext="%s">%s</math>`, attributes, html.EscapeString(latex), body), nil
}

type syntaxError struct{ error }

func fail(format string, args ...any) { panic(syntaxError{fmt.Errorf(format, args...)}) }

// parser descends recursively; each method returns exactly one element unless it says otherwise.
type parser struct {
	rest     string
	alphabet *alphabet // nil for the usual italics
	depth    int
}

var (
	token  = regexp.MustCompile(`^(?s:\\[a-zA-Z]+|\\.|.)`)
	number = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?`)
)

// peek returns the next command or character, or "" at the end.
func (p *parser) peek() string {
	p.rest = strings.TrimLeftFunc(p.rest, unicode.IsSpace)
	return token.FindString(p.rest)
}

func (p *parser) next() string {
	t := p.peek()
	p.rest = p.rest[len(t):]
	return t
}

func (p *parser) accept(t string) bool {
	found := p.peek() == t
	if found {
		p.next()
	}
	return found
}

func element(name, attributes string, children ...string) string {
	return "<" + strings.TrimSpace(name+" "+attributes) + ">" + strings.Join(children, "") + "</" + name + ">"
}

func leaf(name, attributes, text string) string {
	return element(name, attributes, html.EscapeString(text))
}

func space(width string) string { return element("mspace", `width="`+width+`"`) }

// row reads up to one of the tokens in ends, which it leaves unread.
func (p *parser) row(ends ...string) string {
	var items []string
	attributes := ""
	for !slices.Contains(ends, p.peek()) {
		switch t := p.peek(); {
		case t == "":
			fail("%s is missing", ends[0])
		case p.accept(`\displaystyle`), p.accept(`\textstyle`):
			attributes = fmt.Sprintf(`displaystyle="%t"`, t == `\displaystyle`)
		case (t == "-" || t == "+" || t == `\pm`) && (len(items) == 0 || awaitsOperand(items[len(items)-1])):
			items = append(items, strings.Replace(p.scripted(), "<mo>", `<mo lspace="0" rspace="0">`, 1))
		default:
			item := p.scripted()
			if isFunction(t) {
				if len(items) > 0 && !awaitsOperand(items[len(items)-1]) {
					item = space(spaces[","]) + item
				}
				if next := p.peek(); next != "(" && next != "[" {
					item += space(spaces[","])
				}
			}
			items = append(items, item)
		}
	}
	return element("mrow", attributes, items...)
}

// awaitsOperand reports whether a sign after item would be unary.
func awaitsOperand(item string) bool {
	closes := strings.ContainsAny(item, ")]}|‖⟩⌋⌉!")
	return strings.HasPrefix(item, "<mspace") || strings.HasSuffix(item, "</mo>") && !closes
}

func isFunction(t string) bool {
	name, command := strings.CutPrefix(t, `\`)
	return command && (name == "operatorname" || slices.Contains(functions, name) || slices.Contains(functionsWithLimits, name))
}

// scripted reads an atom with its subscript, superscript and primes.
func (p *parser) scripted() string {
	first, base := p.peek(), "<mrow></mrow>"
	switch digits := number.FindString(p.rest); {
	case digits != "":
		p.rest = p.rest[len(digits):]
		base = leaf("mn", "", p.styled(digits))
	case first != "^" && first != "_":
		base = p.atom()
	}
	name := strings.TrimPrefix(first, `\`)
	stacked := largeOperators[name] != "" || slices.Contains(functionsWithLimits, name) ||
		name == "underbrace" || name == "overbrace"
	stacked = p.accept(`\limits`) || !p.accept(`\nolimits`) && stacked

	var below, above, primes string
	for {
		switch {
		case p.accept("'"):
			primes += "′"
		case below == "" && p.accept("_"):
			below = p.atom()
		case above == "" && p.accept("^"):
			above = p.atom()
		case p.peek() == "_" || p.peek() == "^":
			fail("double %s", p.peek())
		default:
			if primes != "" { // a text font's prime is raised already; math fonts differ on that
				base = element("mrow", "", base, leaf("mtext", `style="font-family:serif"`, primes))
			}
			return attach(base, below, above, stacked)
		}
	}
}

func attach(base, below, above string, stacked bool) string {
	names := [3]string{"msub", "msup", "msubsup"}
	if stacked {
		names = [3]string{"munder", "mover", "munderover"}
	}
	switch {
	case below == "" && above == "":
		return base
	case above == "":
		return element(names[0], "", base, below)
	case below == "":
		return element(names[1], "", base, above)
	}
	return element(names[2], "", base, below, above)
}

// atom reads a group, a command with its arguments, or one character.
func (p *parser) atom() string {
	if p.depth++; p.depth > maxDepth {
		fail("groups are nested more than %d deep", maxDepth)
	}
	defer func() { p.depth-- }()

	t := p.next()
	r, _ := utf8.DecodeRuneInString(t)
	switch {
	case t == "":
		fail("an argument is missing")
	case t == "{":
		defer p.accept("}")
		return p.row("}")
	case t == "/" || fences[t] == "|" || fences[t] == "‖":
		return leaf("mo", `stretchy="false" lspace="0" rspace="0"`, fences[t])
	case fences[t] != "":
		return leaf("mo", `stretchy="false"`, fences[t])
	case t == "~":
		return space("0.25em")
	case r == '\\':
		return p.command(t[1:])
	case strings.ContainsRune("}&^_#%$", r):
		fail("unexpected %s", t)
	case unicode.IsDigit(r):
		return leaf("mn", "", p.styled(t))
	case unicode.IsLetter(r) || r == '.' || r == '°':
		return p.letter(t)
	}
	return leaf("mo", "", strings.NewReplacer("-", "−", "*", "∗").Replace(t))
}

func (p *parser) styled(text string) string {
	if p.alphabet == nil {
		return text
	}
	return strings.Map(p.alphabet.styled, text)
}

const upright = `mathvariant="normal"`

func (p *parser) letter(text string) string {
	if p.alphabet == nil {
		return leaf("mi", "", text)
	}
	return leaf("mi", upright, p.styled(text))
}

// verbatim returns the text of a group, not an element.
func (p *parser) verbatim() string {
	if !p.accept("{") {
		fail("{ is missing")
	}
	open := 1
	for i := 0; i < len(p.rest); i++ {
		switch p.rest[i] {
		case '\\':
			i++
		case '{':
			open++
		case '}':
			if open--; open == 0 {
				text := p.rest[:i]
				p.rest = p.rest[i+1:]
				return text
			}
		}
	}
	fail("} is missing")
	return ""
}

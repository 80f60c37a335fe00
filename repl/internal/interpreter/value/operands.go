package value

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// Package fmt acts on an operand's type in three places without asking the operand: for %T, for %p,
// and in Print's rule for spaces. The functions here prepare operands so that it gets those right.

// Printable returns an operand in the form to give to package fmt. It panics with ErrEndless if fmt
// would never come to the end of it.
func Printable(x any) any {
	p := whole(x)
	if v, ok := x.(reflect.Value); ok && v.IsValid() && v.CanInterface() {
		p = whole(v.Interface())
	}
	holdsBox := false
	s := search{methods: plainMethods, visit: func(slot part) { holdsBox = holdsBox || isDisguised(slot.v.Interface()) }}
	if !s.ends(p) {
		panic(ErrEndless)
	}
	if _, isValue := x.(reflect.Value); holdsBox && !isValue && !isDisguised(x) {
		return container{x}
	}
	return x
}

// plainMethods are those by which a value prints itself for %v.
var plainMethods = []string{"Format", "Error", "String"}

// checkPointees panics with ErrEndless unless x can be printed, and so can all that its pointers lead to.
func checkPointees(x any) {
	waiting, seen := []part{whole(x)}, map[reference]bool{}
	s := search{methods: plainMethods, inner: func(pointer part) {
		if at := referenceOf(pointer.revealed()); !seen[at] {
			waiting, seen[at] = append(waiting, pointer), true
		}
	}}
	for i := 0; i < len(waiting); i++ {
		if !s.ends(waiting[i]) {
			panic(ErrEndless)
		}
	}
}

// container is a compiled value with boxes in it, which alone cannot tell how deep or how visible they are.
type container struct{ compiled any }

func (c container) StandsFor() any                    { return c.compiled }
func (c container) Format(state fmt.State, verb rune) { format(state, verb, c.compiled) }

// Printf returns a format and operands that print as the given ones would if none were boxed.
func Printf(format string, operands []any) (string, []any) {
	all := directives(format)
	rewritten, operands := []byte(format), slices.Clone(operands)
	for i, x := range operands {
		uses := slices.DeleteFunc(slices.Clone(all), func(d directive) bool { return d.operand != i })
		// Where a verb does not suit an inner pointer, fmt's complaint shows what that points to.
		if slices.ContainsFunc(uses, func(d directive) bool { return strings.IndexByte("vTpbodxX", d.verb) < 0 }) {
			checkPointees(x)
		}
		if len(uses) == 0 || slices.ContainsFunc(uses, func(d directive) bool { return d.verb != 'T' && d.verb != 'p' }) {
			x = Printable(x)
			operands[i] = x
		}
		if !isDisguised(x) || !slices.ContainsFunc(uses, func(d directive) bool { return strings.IndexByte("Tp*", d.verb) >= 0 }) {
			continue
		}
		if uses[0].verb == '*' {
			_, operands[i] = open(x)
			continue
		}
		operands[i] = typed{x}
		for _, use := range uses {
			if substitute, found := substitutes[use.verb]; found {
				rewritten[use.offset] = substitute
			}
		}
	}
	if extra := operands[min(len(all), len(operands)):]; slices.ContainsFunc(extra, isDisguised) && !strings.Contains(format, "[") {
		return string(rewritten) + complaint(extra), operands[:len(all)]
	}
	return string(rewritten), operands
}

// complaint returns a format that prints what fmt says of operands that have no verb.
func complaint(extra []any) string {
	texts := make([]string, len(extra))
	for i, x := range extra {
		if texts[i] = fmt.Sprint(x); x != nil {
			texts[i] = TypeName(x) + "=" + texts[i]
		}
	}
	return strings.ReplaceAll("%!(EXTRA "+strings.Join(texts, ", ")+")", "%", "%%")
}

func isDisguised(x any) bool {
	switch x.(type) {
	case boxed, StandIn:
		return true
	}
	return false
}

// substitutes are verbs that mean nothing to fmt, which therefore passes them to a Formatter.
var substitutes = map[byte]byte{'T': 'Y', 'p': 'P'}

// typed prints an operand for which %T or %p has been replaced by its substitute.
type typed struct{ operand any }

func (t typed) Format(state fmt.State, verb rune) {
	x := t.operand
	switch verb {
	case rune(substitutes['T']):
		verb, x = 's', TypeName(x)
	case rune(substitutes['p']):
		verb = 'p'
		_, x = open(x)
	}
	fmt.Fprintf(state, fmt.FormatString(state, verb), x)
}

// directive is a verb, or a star for a width or precision, with the operand that it takes.
type directive struct {
	verb            byte
	offset, operand int
}

func directives(format string) (all []directive) {
	operand, inside := 0, false
	for i := 0; i < len(format); i++ {
		switch c := format[i]; {
		case !inside || c == '%':
			inside = !inside && c == '%'
		case c == '[':
			digits, _, _ := strings.Cut(format[i+1:], "]")
			if n, err := strconv.Atoi(digits); err == nil {
				operand, i = n-1, i+len(digits)+1
			}
		case strings.IndexByte("+-# .0123456789", c) < 0:
			all = append(all, directive{c, i, operand})
			operand, inside = operand+1, c == '*'
		}
	}
	return all
}

// Sprint is fmt.Sprint, which puts a space between two operands if neither is of a string type.
func Sprint(operands ...any) string {
	if !slices.ContainsFunc(operands, isDisguised) {
		return fmt.Sprint(operands...)
	}
	var text strings.Builder
	afterString := true
	for _, x := range operands {
		_, erased := open(x)
		isString := reflect.ValueOf(erased).Kind() == reflect.String
		if !isString && !afterString {
			text.WriteByte(' ')
		}
		fmt.Fprint(&text, x)
		afterString = isString
	}
	return text.String()
}

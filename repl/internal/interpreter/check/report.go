package check

import (
	"cmp"
	"go/token"
	"go/types"
	"path"
	"reflect"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/symbols"
)

// fault is an error that a pass has found.
type fault struct {
	pos     token.Pos
	message string
	kind    cell.ErrorKind
}

// code returns the number that go/types gives to the kind of an error. The field is unexported, but
// is kept for tools to read in this way, and the numbers never change.
func code(e types.Error) int64 { return reflect.ValueOf(e).FieldByName("go116code").Int() }

// These are from Go's internal/types/errors.
const (
	duplicateDecl    = 10
	duplicateMethod  = 34
	invalidBlank     = 35
	undeclaredName   = 75
	unusedExpression = 100
	unusedVariable   = 101
	duplicateLabel   = 120
)

func kindOf(e types.Error) cell.ErrorKind {
	switch code(e) {
	case duplicateDecl, duplicateMethod, duplicateLabel:
		return cell.Redeclared
	case invalidBlank:
		return cell.BlankAsValue
	case undeclaredName:
		return cell.Undefined
	case unusedExpression:
		return cell.UnusedValue
	}
	return cell.Other
}

// maxErrors bounds how many faults of one cell are reported.
const maxErrors = 5

// report returns the errors of some passes in the order of their lines, or nil if there are none.
func report(passes ...*pass) *cell.Error {
	var all []*cell.Error
	for _, p := range passes {
		before := len(all)
		for _, e := range p.errors {
			// A message that starts with a tab only points to the other party of the one before.
			if !strings.HasPrefix(e.message, "\t") && len(all) < before+maxErrors {
				err := p.scope.Files.ErrorAt(e.pos, unqualified(e.message))
				err.Kind, err.Hint = e.kind, p.hint(e)
				all = append(all, err)
			}
		}
	}
	if len(all) == 0 {
		return nil
	}
	sortByPlace(all)
	all[0].More = all[1:min(len(all), maxErrors)]
	return all[0]
}

func sortByPlace(all []*cell.Error) {
	slices.SortStableFunc(all, func(a, b *cell.Error) int { return cmp.Or(a.Line-b.Line, a.Column-b.Column) })
}

// unqualified writes the vocabulary's types as scripts do.
var unqualified = strings.NewReplacer(`"`+symbols.Vocabulary+`".`, "", path.Base(symbols.Vocabulary)+".", "").Replace

// TypeString writes a type as a script would.
func TypeString(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p.Path() == "main" || p.Path() == symbols.Vocabulary {
			return ""
		}
		return p.Name()
	})
}

package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// label is a place in the code of a function.
type label struct {
	name  string
	owner *function
}

// target is a statement that break, and perhaps continue, can refer to.
type target struct {
	name       types.Object // its label in the source, if it has one
	end, again label
}

func (f *function) newLabel() label { return label{f.newName("L"), f} }

func (f *function) place(l label) {
	if last := len(f.code) - 1; last >= 0 && f.code[last] == (statement{jump: l.name}) {
		f.code = f.code[:last]
	}
	f.code = append(f.code, statement{label: l.name})
}

func (f *function) jump(to label) {
	if to.owner == f {
		f.jumpIf("", to)
	} else {
		f.escape(func(outer *function) { outer.jump(to) })
	}
}

// jumpIf jumps within this function, always if there is no condition.
func (f *function) jumpIf(condition string, to label) {
	f.code = append(f.code, statement{jump: to.name, text: condition})
}

// leave returns from the script's function, whose results have been set.
func (f *function) leave() {
	switch {
	case f.inlining != nil:
		f.jump(f.inlining.end)
	case f.yield != nil:
		f.escape((*function).leave)
	default:
		f.jump(label{exit, f})
	}
}

// within lowers the inside of a statement that break or continue can refer to.
func (f *function) within(t target, lower func()) {
	f.targets = append(f.targets, t)
	lower()
	f.targets = f.targets[:len(f.targets)-1]
}

func (f *function) branchStatement(s *ast.BranchStmt) {
	name := f.info.Uses[s.Label]
	switch s.Tok {
	case token.FALLTHROUGH: // the switch sees to it
	case token.GOTO:
		f.poll(s.Pos())
		f.jump(f.labels[name])
	default:
		for _, t := range slices.Backward(f.targets) {
			to := t.end
			if s.Tok == token.CONTINUE {
				to = t.again
			}
			if to.owner != nil && (name == nil || name == t.name) {
				f.jump(to)
				return
			}
		}
	}
}

package lower

import (
	"go/ast"
	"go/token"
	"slices"

	"groundwave/repl/internal/interpreter/check"
	"groundwave/repl/internal/interpreter/machine"
)

// To enter yaegi costs as much as a dozen statements. So a small function is lowered in place of a
// call to it, if all that it calls is compiled or can be treated in the same way.
const (
	largestInlined = 200    // nodes of syntax in one call, with all that it inlines in turn
	mostInlined    = 20_000 // in one function
)

// inlining is a call whose function is being lowered in its place.
type inlining struct {
	outer  *inlining
	callee *definition
	site   token.Pos
	end    label
	failed bool // it has come to a call that must be made
}

// inlinedSize returns the number of nodes in a body, or false if the body needs a frame of its own.
func inlinedSize(block *ast.BlockStmt) (size int, ok bool) {
	for node := range ast.Preorder(block) {
		switch node := node.(type) {
		case *ast.FuncLit, *ast.DeferStmt, *ast.GoStmt:
			return 0, false
		case *ast.Ident:
			if node.Name == "recover" {
				return 0, false
			}
		}
		if size++; size > largestInlined {
			return 0, false
		}
	}
	return size, true
}

// inline lowers a function in place of a call and returns its results, unless it should be called.
func (f *function) inline(d *definition, args []operand) (results []operand, done bool) {
	if d == nil || f.name == "" && d.Name != "" { // a trace would lose it with the library code
		return nil, false
	}
	for outer := f.inlining; outer != nil; outer = outer.outer {
		if outer.callee == d || outer.failed {
			return nil, false
		}
	}
	body := f.Scope.Settled(d.source, f.pending)
	if body == nil || body == d.called {
		return nil, false
	}
	size, ok := inlinedSize(body.Block)
	if !ok || f.inlinedNodes > mostInlined {
		return nil, false
	}
	code, nodes, bodies := len(f.code), f.inlinedNodes, len(*f.inlined)
	results, done = f.substitute(d, body, args)
	if f.inlinedNodes += size; !done || f.inlinedNodes-nodes > largestInlined {
		f.code, f.inlinedNodes, *f.inlined = f.code[:code], nodes, (*f.inlined)[:bodies]
		if f.inlining == nil {
			d.called = body
		}
		return nil, false
	}
	*f.inlined = append(*f.inlined, inlinedBody{d.source, body})
	return results, true
}

// substitute lowers the body of a function with some arguments, and leaves the code before it as it is.
func (f *function) substitute(d *definition, body *check.Body, args []operand) (results []operand, done bool) {
	outer, pos := f.source, f.pos
	defer func() {
		// A refusal is left for the call to report, if that is ever made.
		if f.source, f.pos = outer, pos; recover() != nil {
			done = false
		}
	}()
	f.source = newSource(body, d.substitution(body.Signature, body.Block))
	f.inlining = &inlining{outer: outer.inlining, callee: d, site: pos, end: f.newLabel()}
	f.survey(body.Block)
	for i, v := range parameters(body.Signature) {
		f.set(f.declare(v), "%s", args[i])
	}
	f.declareResults()
	f.statements(body.Block.List)
	f.place(f.inlining.end)
	results = slices.Clone(f.results)
	for i, x := range results {
		if x.sort == local {
			results[i].sort = temporary // nothing else assigns to it
		}
	}
	return results, !f.inlining.failed
}

// makesCall notes that the code calls a function that is, or may be, a script's.
func (f *function) makesCall() {
	if f.inlining != nil {
		f.inlining.failed = true
	}
}

// site returns what stands for a position in the frame, from which a trace can name inlined calls too.
func (f *function) site(pos token.Pos) token.Pos {
	if f.inlining == nil {
		return pos
	}
	if f.inlining.callee.Name == "" {
		return f.inlining.site
	}
	f.listing.Inlined = append(f.listing.Inlined, machine.Inlined{Site: machine.Site{Function: f.inlining.callee.Name, Pos: pos}, Call: f.inlining.site})
	return token.Pos(-len(f.listing.Inlined))
}

// inlinedBody is a function as it was when it was inlined.
type inlinedBody struct {
	source *check.Func
	body   *check.Body
}

// outdated reports whether something that d has inlined has changed its meaning since.
func (d *definition) outdated() bool {
	return slices.ContainsFunc(d.inlined, func(b inlinedBody) bool { return d.linker.Scope.Settled(b.source, nil) != b.body })
}

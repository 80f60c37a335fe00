package check

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
)

// declaration is a group of constants, one type, or the header of a function or method.
type declaration struct {
	node ast.Decl
	text string             // without a function's body
	uses map[string]*Symbol // likewise
	// replaces is set on an earlier cell's declaration that is made again because it mentions a type
	// or constant that is being redefined.
	replaces *Symbol
}

func (d *declaration) implied() bool { return d.replaces != nil }

// newTypes returns the names of the types, and not the aliases, that some declarations make.
func newTypes(all []*declaration) map[string]bool {
	names := map[string]bool{}
	for _, d := range all {
		if decl, ok := d.node.(*ast.GenDecl); ok && decl.Tok == token.TYPE {
			if spec := decl.Specs[0].(*ast.TypeSpec); !spec.Assign.IsValid() {
				names[spec.Name.Name] = true
			}
		}
	}
	return names
}

func (d *declaration) function() *ast.FuncDecl {
	f, _ := d.node.(*ast.FuncDecl)
	return f
}

// keys returns what the declaration defines: names, or for a method "Type.Name".
func (d *declaration) keys() (keys []string) {
	if f := d.function(); f != nil {
		return []string{funcName(f)}
	}
	for _, name := range declaredNames(d.node) {
		keys = append(keys, name.Name)
	}
	return keys
}

func (d *declaration) parts() []ast.Node {
	if f := d.function(); f != nil {
		return header(f)
	}
	return []ast.Node{d.node}
}

// canonical writes a declaration without its comments or its layout.
func canonical(decl ast.Decl) string {
	var text strings.Builder
	_ = printer.Fprint(&text, token.NewFileSet(), decl) // a Builder cannot fail
	return text.String()
}

func declarations(decls []ast.Decl) (all []*declaration) {
	for _, decl := range decls {
		switch d := decl.(type) {
		case *ast.FuncDecl:
			all = append(all, &declaration{node: d, text: canonical(&ast.FuncDecl{Recv: d.Recv, Name: d.Name, Type: d.Type})})
		case *ast.GenDecl:
			if d.Tok == token.CONST {
				all = append(all, &declaration{node: d, text: canonical(d)})
				continue
			}
			for _, spec := range d.Specs {
				single := &ast.GenDecl{TokPos: spec.Pos(), Tok: d.Tok, Specs: []ast.Spec{spec}}
				all = append(all, &declaration{node: single, text: canonical(single)})
			}
		}
	}
	return all
}

func keysOf(all []*declaration) map[string]int {
	keys := map[string]int{}
	for _, d := range all {
		for _, key := range d.keys() {
			keys[key]++
		}
	}
	return keys
}

// withoutRepeats drops the types and constants that a cell declares just as they are already, so
// that to run a cell again leaves earlier variables of its types usable.
func (s *Scope) withoutRepeats(all []*declaration, plan *Plan) []*declaration {
	counts, redefined, changed := keysOf(all), map[string]int{}, map[*declaration]bool{}
	for before := -1; before < len(changed); {
		before = len(changed)
		for _, d := range all {
			if !changed[d] && !s.repeats(d, counts, redefined, plan) {
				changed[d] = true
				for _, key := range d.keys() {
					redefined[key]++
				}
			}
		}
	}
	return slices.DeleteFunc(all, func(d *declaration) bool { return !changed[d] })
}

func (s *Scope) repeats(d *declaration, counts, redefined map[string]int, plan *Plan) bool {
	for _, key := range d.keys() {
		old := s.names[key]
		if d.function() != nil || counts[key] > 1 || old == nil || old.declaration == nil || old.declaration.text != d.text {
			return false
		}
		for name, meaning := range old.declaration.uses {
			now := plan.resolve(name)
			if redefined[name] > 0 || now != meaning && (s.imported(now) == nil || s.imported(now) != s.imported(meaning)) {
				return false
			}
		}
	}
	return len(d.keys()) > 0
}

// withImplied adds the types, functions and methods whose declarations mention what is redefined.
// Constants are like variables: they keep the value that they were given.
func (s *Scope) withImplied(all []*declaration) []*declaration {
	for added := true; added; {
		added = false
		keys, replaced := keysOf(all), map[*Symbol]bool{}
		for key := range keys {
			if old := s.names[key]; old != nil && old.declaration != nil && old.Func == nil {
				replaced[old] = true
			}
		}
		if len(replaced) == 0 {
			break
		}
		for _, symbol := range s.declared() {
			d := symbol.declaration
			_, isConst := symbol.Object.(*types.Const)
			if !isConst && keys[d.keys()[0]] == 0 && slices.ContainsFunc(slices.Collect(maps.Values(d.uses)), func(used *Symbol) bool { return replaced[used] }) {
				all, added = append(all, &declaration{node: d.node, text: d.text, replaces: symbol}), true
			}
		}
	}
	return all
}

// declared returns the constants, types, functions and methods in scope, oldest first.
func (s *Scope) declared() (all []*Symbol) {
	for _, symbol := range s.names {
		if symbol.declaration != nil {
			all = append(append(all, symbol), slices.Collect(maps.Values(symbol.methods))...)
		}
	}
	slices.SortFunc(all, func(a, b *Symbol) int { return int(a.declaration.node.Pos() - b.declaration.node.Pos()) })
	return all
}

// declare checks a cell's constants, types and signatures, and adds them to its plan. It returns
// the functions and methods whose bodies the cell holds.
func (s *Scope) declare(decls []ast.Decl, plan *Plan) ([]*Func, *cell.Error) {
	if len(decls) == 0 {
		return nil, nil
	}
	p, all, nodes := s.checkHeaders(s.withImplied(s.withoutRepeats(declarations(decls), plan)), plan)
	if err := report(p); err != nil {
		return nil, err
	}
	for _, d := range all {
		if !d.implied() && d.function() == nil {
			plan.Warnings = append(plan.Warnings, p.warnings(d.node)...)
		}
		for _, name := range declaredNames(d.node) {
			symbol := &Symbol{Object: p.info.Defs[name], own: true, declaration: d}
			plan.declared[name.Name], p.symbols[symbol.Object] = symbol, symbol
		}
	}
	var funcs []*Func
	for i, d := range all {
		d.uses = p.uses(d.parts()...)
		decl := d.function()
		if decl == nil {
			continue
		}
		object := p.info.Defs[nodes[i].(*ast.FuncDecl).Name].(*types.Func)
		f := &Func{Name: funcName(decl), Signature: object.Signature(), decl: decl, pinned: d.uses}
		if d.implied() {
			f.pinned = maps.Clone(d.replaces.Func.pinned)
			maps.Copy(f.pinned, d.uses)
		} else {
			funcs = append(funcs, f)
		}
		switch {
		case isBlank(decl.Name):
		case decl.Recv == nil:
			plan.declared[decl.Name.Name].Func = f
		default:
			if err := s.addMethod(&Symbol{Object: object, Func: f, declaration: d}, p, plan); err != nil {
				return nil, err
			}
		}
	}
	return funcs, nil
}

// checkHeaders checks declarations without their bodies, and returns those that remain and the
// nodes that stood for them. An implied declaration that no longer compiles stays as it was.
func (s *Scope) checkHeaders(all []*declaration, plan *Plan) (*pass, []*declaration, []ast.Decl) {
	var nodes, spares []ast.Decl
	defined := newTypes(all)
	for _, d := range all {
		node := d.node
		if f := d.function(); f != nil && f.Recv != nil && !defined[receiverName(f)] {
			node = anonymous(f) // go/types cannot add a method to a type from another check
		}
		nodes, spares = append(nodes, node), append(spares, spareMethods(node)...)
	}
	p := s.check(append(spares, nodes...), plan.resolve, false)
	remaining := slices.DeleteFunc(slices.Clone(all), func(d *declaration) bool {
		return d.implied() && slices.ContainsFunc(p.errors, func(e fault) bool { return d.node.Pos() <= e.pos && e.pos < d.node.End() })
	})
	if len(remaining) < len(all) {
		return s.checkHeaders(remaining, plan)
	}
	return p, all, nodes
}

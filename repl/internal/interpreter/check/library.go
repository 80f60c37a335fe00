package check

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"groundwave/repl/internal/interpreter/cell"
	"groundwave/repl/internal/interpreter/symbols"
)

// library is a package that scripts can import. Its members are described one by one, as they are
// mentioned.
type library struct {
	table   symbols.Package
	pkg     *types.Package
	members []symbols.Member
	generic bool // its generic members have been loaded
}

// library returns nil if there is no such package.
func (s *Scope) library(path string) *library {
	if s.libraries[path] == nil {
		table, found := symbols.Find(path)
		if !found {
			return nil
		}
		s.libraries[path] = &library{table: table, pkg: s.Mirror.Package(path)}
	}
	return s.libraries[path]
}

// imported returns the library that a symbol names, if it names one.
func (s *Scope) imported(symbol *Symbol) *library {
	if symbol != nil {
		if name, ok := symbol.Object.(*types.PkgName); ok {
			return s.library(name.Imported().Path())
		}
	}
	return nil
}

func (l *library) compiled() []symbols.Member {
	if l.members == nil {
		l.members = l.table.Members()
	}
	return l.members
}

// member returns nil if the library has no such member.
func (s *Scope) member(l *library, name string) *Symbol {
	if object := l.pkg.Scope().Lookup(name); object != nil {
		return s.fixed[object]
	}
	i, found := slices.BinarySearchFunc(l.compiled(), name, func(m symbols.Member, name string) int { return strings.Compare(m.Name, name) })
	if !found {
		s.loadGeneric(l)
		return s.fixed[l.pkg.Scope().Lookup(name)]
	}
	m := l.members[i]
	symbol := &Symbol{Object: s.Mirror.Object(l.pkg, m)}
	if m.Kind == symbols.Func || m.Kind == symbols.Var {
		symbol.Value = s.substitute(l.table.Path, name, reflect.ValueOf(m.Value))
	}
	l.pkg.Scope().Insert(symbol.Object)
	s.fixed[symbol.Object] = symbol
	return symbol
}

// memberNames lists the exported members of a library.
func (s *Scope) memberNames(l *library) (names []string) {
	s.loadGeneric(l)
	for _, m := range l.compiled() {
		names = append(names, m.Name)
	}
	return append(names, slices.DeleteFunc(l.pkg.Scope().Names(), func(name string) bool { return !ast.IsExported(name) })...)
}

// Import makes a Scope a types.Importer.
func (s *Scope) Import(path string) (*types.Package, error) { return s.library(path).pkg, nil }

// loadGeneric checks the source of a library's generic members, which is embedded and under test.
func (s *Scope) loadGeneric(l *library) {
	if l.generic {
		return
	}
	l.generic = true
	source, found := l.table.Generic()
	if !found {
		return
	}
	file, err := parser.ParseFile(s.Files.Set, l.table.Path, source, parser.SkipObjectResolution)
	if err != nil {
		panic(err)
	}
	mentions(file, func(name *ast.Ident, member string) {
		s.member(l, name.Name)
		if slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool { return importPath(spec) == name.Name }) {
			s.member(s.library(name.Name), member)
		}
	})
	p := s.newPass(file.Decls, nil)
	if err := types.NewChecker(&types.Config{Importer: s}, s.Files.Set, l.pkg, p.info).Files([]*ast.File{file}); err != nil {
		panic(err)
	}
	for _, f := range p.fix() {
		f.Name = ""
	}
	for _, name := range l.pkg.Scope().Names() {
		if symbol := s.fixed[l.pkg.Scope().Lookup(name)]; isVar(symbol.Object) && !symbol.Value.IsValid() {
			symbol.Value = s.substitute(l.table.Path, name, reflect.Value{})
		}
	}
}

// fix makes symbols of all that a whole package declares. They can never be redefined.
func (p *pass) fix() (funcs []*Func) {
	for _, decl := range p.decls {
		for _, name := range declaredNames(decl) {
			p.scope.fixed[p.info.Defs[name]] = &Symbol{Object: p.info.Defs[name]}
		}
		if d, ok := decl.(*ast.FuncDecl); ok {
			f := &Func{Name: funcName(d), body: p.body(d)}
			f.Signature = f.body.Signature
			p.scope.fixed[p.info.Defs[d.Name]] = &Symbol{Object: p.info.Defs[d.Name], Func: f}
			funcs = append(funcs, f)
		}
	}
	return funcs
}

func importPath(spec *ast.ImportSpec) string {
	path, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	return path
}

// imports adds a cell's imports to its plan.
func (s *Scope) imports(specs []*ast.ImportSpec, plan *Plan) *cell.Error {
	for _, spec := range specs {
		l := s.library(importPath(spec))
		if l == nil {
			return s.unknownPackage(spec)
		}
		name := l.pkg.Name()
		if spec.Name != nil {
			name = spec.Name.Name
		}
		switch name {
		case "_":
		case ".":
			others := slices.DeleteFunc(slices.Clone(plan.dots), func(other *library) bool { return other == l })
			plan.dots = append([]*library{l}, others...)
		default:
			plan.declared[name] = &Symbol{Object: types.NewPkgName(spec.Pos(), s.pkg, name, l.pkg)}
		}
	}
	return nil
}

func (s *Scope) unknownPackage(spec *ast.ImportSpec) *cell.Error {
	wanted := importPath(spec)
	err := s.Files.ErrorAt(spec.Path.Pos(), fmt.Sprintf("not supported: import of package %q", wanted))
	err.Hint = "scripts can import most of Go's standard library, and parts of gonum and gonum/plot"
	var paths []string
	for _, p := range symbols.All() {
		paths = append(paths, p.Path)
	}
	if meant := packagesNamed(path.Base(wanted)); len(meant) > 0 {
		err.Hint = didYouMean(strconv.Quote(meant[0].Path))
	} else if meant := nearest(wanted, paths); meant != "" {
		err.Hint = didYouMean(strconv.Quote(meant))
	}
	return err
}

// packagesNamed returns the packages with a name, the shortest path first.
func packagesNamed(name string) []symbols.Package {
	named := slices.DeleteFunc(slices.Clone(symbols.All()), func(p symbols.Package) bool { return p.Name != name })
	slices.SortStableFunc(named, func(a, b symbols.Package) int { return len(a.Path) - len(b.Path) })
	return named
}

package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/doc"
	"go/format"
	"go/printer"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"groundwave/repl/internal/help"
)

type extractor struct {
	*packages.Package
	found []placedEntry
}

// placedEntry is an entry and what sorts it: its file's place in the topics, then the source's order.
type placedEntry struct {
	help.Entry
	rank, offset int
}

// extract reads every exported declaration of package stdlib.
func extract() ([]help.Entry, error) {
	mode := packages.NeedName | packages.NeedSyntax | packages.NeedTypes
	loaded, err := packages.Load(&packages.Config{Mode: mode}, "groundwave/stdlib")
	if err != nil {
		return nil, err
	}
	x := extractor{Package: loaded[0]}
	if len(x.Errors) > 0 {
		return nil, x.Errors[0]
	}
	docs, err := doc.NewFromFiles(x.Fset, x.Syntax, x.PkgPath)
	if err != nil {
		return nil, err
	}
	x.addMembers(slices.Concat(docs.Consts, docs.Vars), docs.Funcs)
	for _, t := range docs.Types {
		x.add(t.Decl, []string{t.Name}, x.typeDeclaration(t), t.Doc)
		x.addMembers(slices.Concat(t.Consts, t.Vars), slices.Concat(t.Funcs, t.Methods))
	}

	slices.SortStableFunc(x.found, func(a, b placedEntry) int { return cmp.Or(a.rank-b.rank, a.offset-b.offset) })
	entries := make([]help.Entry, len(x.found))
	for i, e := range x.found {
		entries[i] = e.Entry
	}
	return entries, nil
}

func (x *extractor) addMembers(values []*doc.Value, funcs []*doc.Func) {
	for _, v := range values {
		x.add(v.Decl, v.Names, x.valueDeclaration(v.Decl), v.Doc)
	}
	for _, f := range funcs {
		name := f.Name
		if f.Recv != "" {
			if name == "String" || name == "Display" {
				continue // how every value prints itself; scripts do not call them
			}
			name = strings.TrimPrefix(f.Recv, "*") + "." + name
		}
		x.add(f.Decl, []string{name}, x.print(f.Decl), f.Doc)
	}
}

func (x *extractor) add(node ast.Node, names []string, declaration, comment string) {
	prose, example, _ := strings.Cut(comment, "\nExample:\n")
	example = strings.TrimSpace(strings.ReplaceAll(example, "\n\t", "\n"))
	position := x.Fset.Position(node.Pos())
	topic, rank := topicOf(strings.TrimSuffix(filepath.Base(position.Filename), ".go"))
	entry := help.Entry{Names: names, Topic: topic, Declaration: declaration, Doc: strings.TrimSpace(prose), Example: example}
	x.found = append(x.found, placedEntry{entry, rank, position.Offset})
}

func (x *extractor) print(node ast.Node) string {
	var b strings.Builder
	printer.Fprint(&b, x.Fset, node) // a builder cannot fail
	return b.String()
}

// typeDeclaration shows a struct's exported fields, and nothing of how other types are made.
func (x *extractor) typeDeclaration(t *doc.Type) string {
	structure, ok := t.Decl.Specs[0].(*ast.TypeSpec).Type.(*ast.StructType)
	if !ok || len(structure.Fields.List) == 0 {
		return "type " + t.Name
	}
	var fields []string
	for _, f := range structure.Fields.List {
		var names []string
		for _, name := range f.Names {
			names = append(names, name.Name)
		}
		fields = append(fields, commented(strings.Join(names, ", ")+" "+x.print(f.Type), f.Doc, f.Comment))
	}
	return tidy("type %s struct {\n%s\n}", t.Name, strings.Join(fields, "\n"))
}

// valueDeclaration shows the values of untyped constants, and the types of the rest.
func (x *extractor) valueDeclaration(decl *ast.GenDecl) string {
	var lines []string
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		for _, name := range spec.Names {
			object := x.Types.Scope().Lookup(name.Name)
			line := name.Name + " " + types.TypeString(object.Type(), func(*types.Package) string { return "" })
			if basic, ok := object.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
				line = name.Name + " = " + object.(*types.Const).Val().String()
			}
			lines = append(lines, commented(line, spec.Doc, spec.Comment))
		}
	}
	if decl.Lparen == token.NoPos {
		return decl.Tok.String() + " " + lines[0]
	}
	// A typed constant with no value parses only as a variable.
	return decl.Tok.String() + strings.TrimPrefix(tidy("var (\n%s\n)", strings.Join(lines, "\n")), "var")
}

func commented(line string, above, beside *ast.CommentGroup) string {
	if beside != nil {
		line += " " + beside.List[0].Text
	}
	if above != nil {
		for _, c := range slices.Backward(above.List) {
			line = c.Text + "\n" + line
		}
	}
	return line
}

// tidy aligns a declaration as gofmt would.
func tidy(layout string, args ...any) string {
	source, err := format.Source(fmt.Appendf(nil, layout, args...))
	if err != nil {
		panic(err) // the parts come from code that compiles
	}
	return string(source)
}

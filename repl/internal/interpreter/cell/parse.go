package cell

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
)

// Syntax is a parsed cell.
type Syntax struct {
	Cell    Cell
	Program bool // the cell starts with a package clause
	Imports []*ast.ImportSpec
	// Decls holds the constants, types, functions and methods, and in a program the variables.
	Decls []ast.Decl
	// Body holds the statements and variable declarations in order. It is empty in a program.
	Body *ast.BlockStmt
	// Quiet is set where the cell ends in a semicolon, which asks not to show the last value.
	Quiet bool
}

// Files maps the positions in parsed cells back to the user's text.
type Files struct {
	Set     *token.FileSet
	origins map[*token.File]origin
}

type origin struct {
	cell  Cell
	shift int // an offset in the parsed text, less this, is an offset in the cell
}

func NewFiles() *Files {
	return &Files{Set: token.NewFileSet(), origins: map[*token.File]origin{}}
}

func (f *Files) locate(pos token.Pos) (c Cell, offset int, known bool) {
	file := f.Set.File(pos)
	o, known := f.origins[file]
	if !known {
		return Cell{}, 0, false
	}
	return o.cell, file.Offset(pos) - o.shift, true
}

// Position returns the place of pos, which is unknown if pos is not in a cell.
func (f *Files) Position(pos token.Pos) Position {
	if c, offset, known := f.locate(pos); known {
		return c.Position(offset)
	}
	return Position{}
}

// Offset returns how far into its cell a position is.
func (f *Files) Offset(pos token.Pos) int {
	_, offset, _ := f.locate(pos)
	return offset
}

// Text returns a node as the user wrote it.
func (f *Files) Text(n ast.Node) string {
	c, start, known := f.locate(n.Pos())
	end := start + int(n.End()-n.Pos())
	if !known || start < 0 || end < start || end > len(c.Text) {
		return ""
	}
	return c.Text[start:end]
}

// ErrorAt returns an error placed at pos.
func (f *Files) ErrorAt(pos token.Pos, message string) *Error {
	return &Error{Position: f.Position(pos), Message: message}
}

// maxDepth bounds the nesting of brackets. To look a name up takes time in proportion to that.
const maxDepth = 2500

// Parse parses a cell. Go's grammar has no place where functions and statements mix, so imports
// and functions are cut out and parsed singly, and what is left is parsed as a function body.
func (f *Files) Parse(c Cell) (*Syntax, *Error) {
	all := slices.Collect(tokens(c.Text, nil))
	depth := 0
	for _, t := range all {
		if depth += nesting(t.kind); depth > maxDepth {
			return nil, &Error{Position: c.Position(t.offset), Message: fmt.Sprintf("not supported: brackets nested more than %d deep", maxDepth)}
		}
	}
	if isProgram(c.Text) {
		return f.parseProgram(c)
	}
	declarations, statements, stray := separate(c.Text, all)
	if stray != nil {
		return nil, &Error{Position: c.Position(stray.offset), Message: "syntax error: unexpected " + stray.kind.String()}
	}
	s := &Syntax{Cell: c, Quiet: len(all) > 0 && all[len(all)-1].text == ";"}
	file, first := f.parse(c, "package main;func _(){", span{text: statements}, "\n}")
	for _, declaration := range declarations {
		file, err := f.parse(c, "package main;", declaration, "\n")
		if err == nil {
			s.add(file.Decls)
		} else if first == nil || err.Line <= first.Line {
			return nil, err
		}
	}
	if first != nil {
		return nil, first
	}
	s.Body = file.Decls[0].(*ast.FuncDecl).Body
	s.Body.List = slices.DeleteFunc(s.Body.List, func(stmt ast.Stmt) bool {
		if d, ok := stmt.(*ast.DeclStmt); ok && d.Decl.(*ast.GenDecl).Tok != token.VAR {
			s.Decls = append(s.Decls, d.Decl)
			return true
		}
		_, empty := stmt.(*ast.EmptyStmt)
		return empty
	})
	return s, nil
}

func (f *Files) parseProgram(c Cell) (*Syntax, *Error) {
	file, err := f.parse(c, "", span{text: c.Text}, "")
	if err != nil {
		return nil, err
	}
	if file.Name.Name != "main" {
		return nil, f.ErrorAt(file.Name.Pos(), "package "+file.Name.Name+" is not a program: write package main, or no package clause")
	}
	s := &Syntax{Cell: c, Program: true, Body: &ast.BlockStmt{Lbrace: file.Name.Pos()}}
	s.add(file.Decls)
	return s, nil
}

func (s *Syntax) add(decls []ast.Decl) {
	for _, decl := range decls {
		if d, ok := decl.(*ast.GenDecl); ok && d.Tok == token.IMPORT {
			for _, spec := range d.Specs {
				s.Imports = append(s.Imports, spec.(*ast.ImportSpec))
			}
		} else {
			s.Decls = append(s.Decls, decl)
		}
	}
}

// parse parses a part of a cell, between a prefix and a suffix that make a Go file of it.
func (f *Files) parse(c Cell, prefix string, part span, suffix string) (*ast.File, *Error) {
	base, shift := f.Set.Base(), len(prefix)-part.offset
	file, err := parser.ParseFile(f.Set, c.File, prefix+part.text+suffix, parser.SkipObjectResolution)
	if list, failed := errors.AsType[scanner.ErrorList](err); failed {
		offset := list[0].Pos.Offset - shift
		return nil, syntaxError(c, min(offset, part.offset+len(part.text)), list[0].Msg)
	}
	f.origins[f.Set.File(token.Pos(base))] = origin{c, shift}
	return file, nil
}

func (s *Syntax) hasMain() bool {
	return slices.ContainsFunc(s.Decls, func(decl ast.Decl) bool {
		f, ok := decl.(*ast.FuncDecl)
		return ok && f.Recv == nil && f.Name.Name == "main"
	})
}

package check

import (
	"go/ast"
	"go/token"
	"slices"
)

// containment searches for a generic type that holds a value of itself. go/types finds that only
// after it has evaluated the package's constants, and never ends if one of them has such a type.
type containment struct {
	specs map[string]*ast.TypeSpec
	path  []*ast.TypeSpec
	held  map[*ast.TypeSpec][]int // for each type that has been searched, the parameters of which it holds a value
	cycle *ast.Ident
}

// endlessType returns the name through which a generic type among decls holds itself, or nil.
func endlessType(decls []ast.Decl) *ast.Ident {
	c := containment{specs: map[string]*ast.TypeSpec{}, held: map[*ast.TypeSpec][]int{}}
	var generic []*ast.TypeSpec
	for _, decl := range decls {
		if d, ok := decl.(*ast.GenDecl); ok && d.Tok == token.TYPE {
			for _, spec := range d.Specs {
				spec := spec.(*ast.TypeSpec)
				if c.specs[spec.Name.Name] == nil {
					c.specs[spec.Name.Name] = spec
				}
				if spec.TypeParams != nil {
					generic = append(generic, spec)
				}
			}
		}
	}
	for _, spec := range generic {
		c.enter(spec)
	}
	return c.cycle
}

func (c *containment) enter(spec *ast.TypeSpec) {
	if _, done := c.held[spec]; !done {
		c.held[spec], c.path = nil, append(c.path, spec)
		c.search(spec.Type, nil)
		c.path = c.path[:len(c.path)-1]
	}
}

// search goes through what a value of type e holds, where e is instantiated with args.
func (c *containment) search(e ast.Expr, args []ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		c.search(e.X, []ast.Expr{e.Index})
	case *ast.IndexListExpr:
		c.search(e.X, e.Indices)
	case *ast.ArrayType:
		if e.Len != nil {
			c.search(e.Elt, nil)
		}
	case *ast.StructType:
		for _, field := range e.Fields.List {
			c.search(field.Type, nil)
		}
	case *ast.Ident:
		c.follow(e, args)
	}
}

func (c *containment) follow(name *ast.Ident, args []ast.Expr) {
	within, spec := c.path[len(c.path)-1], c.specs[name.Name]
	if i := typeParamIndex(within, name.Name); i >= 0 {
		if !slices.Contains(c.held[within], i) {
			c.held[within] = append(c.held[within], i)
		}
	} else if start := slices.Index(c.path, spec); start >= 0 {
		if c.cycle == nil && slices.ContainsFunc(c.path[start:], func(s *ast.TypeSpec) bool { return s.TypeParams != nil }) {
			c.cycle = name
		}
	} else if spec != nil {
		c.enter(spec)
		for _, i := range c.held[spec] {
			if i < len(args) {
				c.search(args[i], nil)
			}
		}
	}
}

func typeParamIndex(spec *ast.TypeSpec, name string) int {
	if spec.TypeParams == nil {
		return -1
	}
	var params []*ast.Ident
	for _, field := range spec.TypeParams.List {
		params = append(params, field.Names...)
	}
	return slices.IndexFunc(params, func(param *ast.Ident) bool { return param.Name == name })
}

// Package symbols lists the compiled packages that scripts can use. The tables hold names and
// values only: types are found from the values by reflection, when a script first needs them.
package symbols

import (
	"embed"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"sync"

	"groundwave/repl/internal/interpreter/value"
)

// After a change of Go or gonum version, add -libraries to write their tables too.
//go:generate go run ./gen

// Vocabulary is the path of the package whose names scripts see unqualified.
const Vocabulary = "groundwave/stdlib"

// Kind says what a Member's value is.
type Kind uint8

const (
	Func    Kind = iota // the function
	Var                 // a pointer to the variable
	Type                // a nil pointer to the type
	Const               // a typed constant
	Untyped             // an untyped constant, as a bool, string, rune, int64 or uint64
	Float               // an untyped floating-point constant, as its exact literal or fraction
)

// Member is an exported name of a package.
type Member struct {
	Name  string
	Kind  Kind
	Value any
}

// Package is a package that scripts can import.
type Package struct {
	Path, Name string
	members    func() []Member
}

// Members returns the compiled members, sorted by name.
func (p Package) Members() []Member { return p.members() }

// Generic functions and types exist only as source, so scripts get them from these files, which
// are interpreted. A file's name is its package's path with dots for slashes.
//
//go:embed generic/*.txt
var generic embed.FS

// Generic returns the source of the package's generic members, if it has any.
func (p Package) Generic() (source string, found bool) {
	data, err := fs.ReadFile(generic, "generic/"+strings.ReplaceAll(p.Path, "/", ".")+".txt")
	return string(data), err == nil
}

// All returns every package, sorted by path.
var All = sync.OnceValue(func() []Package {
	all := append(libraries(), Package{Vocabulary, "stdlib", vocabulary})
	slices.SortFunc(all, func(a, b Package) int { return strings.Compare(a.Path, b.Path) })
	return all
})

// Find returns the package with a path.
func Find(path string) (Package, bool) {
	i, found := slices.BinarySearchFunc(All(), path, func(p Package, path string) int { return strings.Compare(p.Path, path) })
	if !found {
		return Package{}, false
	}
	return All()[i], true
}

// Adapters maps each compiled interface that a script's type can implement to the type that does
// so on its behalf: a struct whose only field is a value.Box.
var Adapters = sync.OnceValue(func() map[reflect.Type]reflect.Type {
	pairs := append(libraryAdapters(), vocabularyAdapters()...)
	adapters := make(map[reflect.Type]reflect.Type, len(pairs))
	for _, pair := range pairs {
		adapters[reflect.TypeOf(pair.pointer).Elem()] = reflect.TypeOf(pair.adapter).Elem()
	}
	return adapters
})

// adapterPair holds nil pointers to an interface and to its adapter.
type adapterPair struct{ pointer, adapter any }

type box = value.Box

// Command gen writes the tables of package symbols. It imports nothing that it describes, so it
// runs even while the tables are stale and do not compile.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"log"
	"os"
	"os/exec"
	"slices"
	"strings"
)

const vocabularyPath = "groundwave/stdlib"

// omitted are the standard packages, with those below them, that scripts cannot import: they differ
// from system to system, act as soon as they are linked, or work only in compiled code.
var omitted = []string{
	"embed", "expvar", "log/syslog", "net/http/pprof", "plugin", "runtime/cgo", "runtime/coverage",
	"runtime/race", "structs", "syscall", "testing", "time/tzdata", "unique", "unsafe", "vendor", "weak",
}

var gonum = []string{
	"gonum/cmplxs", "gonum/diff/fd", "gonum/dsp/fourier", "gonum/dsp/window", "gonum/floats",
	"gonum/floats/scalar", "gonum/integrate", "gonum/integrate/quad", "gonum/interp", "gonum/mat",
	"gonum/mathext", "gonum/optimize", "gonum/stat", "gonum/stat/combin", "gonum/stat/distuv",
	"plot", "plot/font", "plot/palette", "plot/palette/brewer", "plot/palette/moreland",
	"plot/plotter", "plot/plotutil", "plot/text", "plot/vg", "plot/vg/draw", "plot/vg/vgimg",
	"plot/vg/vgpdf", "plot/vg/vgsvg",
}

// combinations are the interfaces that packages want together, or of which they take the first and
// look for the others. A bare name is a method that returns a float64.
var combinations = [][]string{
	{"io.Reader", "io.WriterTo"},
	{"io.Writer", "io.ReaderFrom"},
	{"optimize.Method", "optimize.Statuser"},
	{"plot.Plotter", "plot.DataRanger"},
	{"plot.Plotter", "plot.GlyphBoxer"},
	{"plot.Plotter", "plot.DataRanger", "plot.GlyphBoxer"},
	{"plotter.GridXYZ", "Min", "Max"},
	{"plotter.XYer", "plotter.XErrorer"},
	{"plotter.XYer", "plotter.YErrorer"},
	{"plotter.XYer", "plotter.XErrorer", "plotter.YErrorer"},
}

func main() {
	log.SetFlags(0)
	libraries := flag.Bool("libraries", false, "also write the tables of the standard library and gonum")
	flag.Parse()
	write("vocabulary_gen.go", vocabularyFile)
	if *libraries {
		write("libraries_gen.go", librariesFile)
	}
}

func write(path string, generate func() ([]byte, error)) {
	source, err := generate()
	if err == nil {
		err = os.WriteFile(path, source, 0o666)
	}
	if err != nil {
		log.Fatalf("%s: %v", path, err)
	}
}

func vocabularyFile() ([]byte, error) {
	packages, err := load([]string{vocabularyPath})
	if err != nil {
		return nil, err
	}
	f := newFile()
	f.printf("func vocabulary() []Member {\n")
	f.members(packages[0])
	f.printf("}\n\n")
	f.adapters("vocabularyAdapters", packages, nil)
	return f.source()
}

func librariesFile() ([]byte, error) {
	standard, err := goList("std")
	if err != nil {
		return nil, err
	}
	paths := slices.DeleteFunc(strings.Fields(standard), func(path string) bool { return !importable(path) })
	for _, path := range gonum {
		paths = append(paths, "gonum.org/v1/"+path)
	}
	packages, err := load(paths)
	if err != nil {
		return nil, err
	}
	f := newFile()
	f.printf("func libraries() []Package {\nreturn []Package{\n")
	for _, p := range packages {
		f.printf("{%q, %q, func() []Member {\n", p.Path(), p.Name())
		f.members(p)
		f.printf("}},\n")
	}
	f.printf("}\n}\n\n")
	f.adapters("libraryAdapters", packages, combinations)
	return f.source()
}

func importable(path string) bool {
	return !slices.Contains(strings.Split(path, "/"), "internal") &&
		!slices.ContainsFunc(omitted, func(root string) bool { return strings.HasPrefix(path+"/", root+"/") })
}

// load reads the compiler's description of each package.
func load(paths []string) ([]*types.Package, error) {
	listing, err := goList(append([]string{"-export", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)...)
	if err != nil {
		return nil, err
	}
	exports := map[string]string{}
	for line := range strings.Lines(listing) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	reader := importer.ForCompiler(token.NewFileSet(), "gc", func(path string) (io.ReadCloser, error) {
		return os.Open(exports[path])
	})
	packages := make([]*types.Package, len(paths))
	for i, path := range paths {
		if packages[i], err = reader.Import(path); err != nil {
			return nil, err
		}
	}
	return packages, nil
}

func goList(args ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.Command("go", append([]string{"list"}, args...)...)
	command.Stderr = &complaint
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("go list: %w\n%s", err, &complaint)
	}
	return string(out), nil
}

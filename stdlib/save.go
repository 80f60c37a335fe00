package stdlib

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// file is what a Save will write to one path.
type file struct {
	write    func(io.Writer) error
	plain    bool     // its format has no place for a provenance, which goes beside it
	warnings []string // of what it leaves out or mixes up
}

// save writes a file to each path. All are prepared first, so that a refusal of one writes none.
// The context is that of the cell, even if the cell is interrupted and another starts.
func save(paths []string, prepare func(ctx context.Context, path string) file) {
	ctx, provenance := host.Current().Context(), host.Provenance()
	files := make([]file, len(paths))
	var warnings []string
	for i, path := range paths {
		files[i] = prepare(ctx, path)
		warnings = append(warnings, without(files[i].warnings, warnings)...)
	}
	warnOfEach(warnings)
	for i, path := range paths {
		if !files[i].plain {
			check(host.WriteFileContext(ctx, path, files[i].write))
			continue
		}
		hash := sha256.New()
		check(host.WriteFileContext(ctx, path, func(w io.Writer) error { return files[i].write(io.MultiWriter(w, hash)) }))
		check(recordBeside(ctx, path, provenance, hash.Sum(nil)))
	}
}

// recordBeside writes a file's provenance next to it, with its hash. With no provenance, it removes a
// record that an earlier Save wrote for other contents, as one inside a file would have gone with them.
func recordBeside(ctx context.Context, path, provenance string, hash []byte) error {
	const hashLine = "\nfile sha256: "
	path += ".provenance.txt"
	ending := fmt.Sprintf("%s%x\n", hashLine, hash)
	if provenance != "" {
		return host.WriteFileContext(ctx, path, func(w io.Writer) error {
			_, err := io.WriteString(w, provenance+ending)
			return err
		})
	}
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return nil
	}
	old, _ := os.ReadFile(path) // one that cannot be read is not ours
	last := string(old[max(len(old)-len(ending), 0):])
	if strings.HasPrefix(last, hashLine) && last != ending {
		return os.Remove(path)
	}
	return nil
}

// sheetFile prepares a file of rows and columns, if the extension is one for such a file.
func sheetFile(ctx context.Context, path string, data func() tabular.Sheet) (f file, known bool) {
	var write func(tabular.Sheet, context.Context, io.Writer) error
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		write, f.plain = tabular.Sheet.CSV, true
	case ".xlsx":
		write = tabular.Sheet.Workbook
	case ".md":
		write = tabular.Sheet.Markdown
	case ".tex":
		write = tabular.Sheet.LaTeX
	default:
		return f, false
	}
	sheet := data()
	sheet.Provenance = host.Provenance()
	f.write = func(w io.Writer) error { return write(sheet, ctx, w) }
	return f, true
}

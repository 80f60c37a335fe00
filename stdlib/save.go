package stdlib

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"groundwave/stdlib/host"
	"groundwave/stdlib/internal/tabular"
)

// file is what a Save will write to one path.
type file struct {
	write func(io.Writer) error
	plain bool // its format has no place for a provenance, which goes beside it
}

// save writes a file to each path. All are prepared first, so that a refusal of one writes none.
// The context is that of the cell, even if the cell is interrupted and another starts.
func save(paths []string, prepare func(ctx context.Context, path string) file) {
	ctx, provenance := host.Current().Context(), host.Provenance()
	files := make([]file, len(paths))
	for i, path := range paths {
		files[i] = prepare(ctx, path)
	}
	for i, path := range paths {
		if provenance == "" || !files[i].plain {
			check(host.WriteFileContext(ctx, path, files[i].write))
			continue
		}
		// The hash shows whether the record is still that of the file beside it.
		hash := sha256.New()
		check(host.WriteFileContext(ctx, path, func(w io.Writer) error { return files[i].write(io.MultiWriter(w, hash)) }))
		check(host.WriteFileContext(ctx, path+".provenance.txt", func(w io.Writer) error {
			_, err := fmt.Fprintf(w, "%s\nfile sha256: %x\n", provenance, hash.Sum(nil))
			return err
		}))
	}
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

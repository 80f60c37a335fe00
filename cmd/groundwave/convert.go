package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"groundwave/repl"
	"groundwave/repl/notebook"
	"groundwave/scripts"
	"groundwave/stdlib/host"
)

func convertCommand(ctx context.Context, args []string) error {
	var flags flag.FlagSet
	out := flags.String("o", "", "")
	execute := flags.Bool("execute", false, "")
	operands, err := parseFlags(&flags, args)
	if err != nil {
		return err
	}
	if len(operands) == 0 {
		return usagef("convert needs a script or a notebook")
	}
	in, rest := operands[0], operands[1:]
	mayReplace := *out != ""
	if !mayReplace && len(rest) > 0 && !strings.Contains(rest[0], "=") {
		*out, rest = rest[0], rest[1:]
	}
	if len(rest) > 0 && exists(rest[0]) {
		return usagef("convert takes one file at a time, and %s is another", rest[0])
	}
	params, err := repl.ParseParams(rest)
	if err != nil {
		return err
	}
	n, err := notebook.Load(in)
	if err != nil {
		return err
	}
	if *out == "" {
		extension := ".ipynb"
		if notebook.IsNotebook(in) && !*execute {
			extension = ".gw"
		}
		*out = strings.TrimSuffix(in, filepath.Ext(in)) + extension
	}
	checkFree := func() error {
		if !mayReplace && exists(*out) {
			return usagef("%s exists; to replace it, write -o %[1]s", *out)
		}
		return nil
	}
	if err := checkFree(); err != nil {
		return err
	}

	var write func(io.Writer) error
	run := n.Execute
	switch extension := strings.ToLower(filepath.Ext(*out)); {
	case extension == ".gw" && *execute:
		return usagef("a script holds no outputs; with --execute, write an .ipynb or .html file")
	case extension == ".gw":
		write = n.WriteScript
	case extension == ".ipynb":
		write = n.WriteJSON
	case extension == ".html":
		*execute, run = *execute || !notebook.IsNotebook(in), n.ExecuteForPage
		write = func(w io.Writer) error {
			return n.WriteHTML(w, func(message string) { fmt.Fprintln(os.Stderr, "warning:", message) })
		}
	default:
		return usagef("cannot convert to %q: the extension must be .gw, .ipynb or .html", *out)
	}
	if *execute {
		if err := executeNotebook(ctx, run, params); err != nil {
			return err
		}
	} else if len(params) > 0 {
		return usagef("%s is a script parameter, which needs --execute", rest[0])
	}
	if err := checkFree(); err != nil { // the cells may have run for long, or written it themselves
		return err
	}
	return writeAndName(ctx, *out, write)
}

// lessonsCommand never replaces a notebook, since it may hold a student's work.
func lessonsCommand(ctx context.Context, args []string) error {
	var flags flag.FlagSet
	dir := flags.String("o", "lessons", "")
	execute := flags.Bool("execute", false, "")
	if operands, err := parseFlags(&flags, args); err != nil {
		return err
	} else if len(operands) > 0 {
		return usagef("lessons takes no arguments; the folder is given with -o")
	}
	if err := os.MkdirAll(*dir, 0o777); err != nil {
		return fmt.Errorf("cannot write the lessons into %q: %w", *dir, err)
	}
	for _, lesson := range scripts.Of(scripts.Lesson) {
		path := filepath.Join(*dir, lesson.Name+".ipynb")
		if exists(path) {
			fmt.Fprintf(os.Stderr, "%s exists and is left as it is; delete it to get a fresh copy\n", path)
			continue
		}
		n, err := notebook.FromScript(lesson.Name+".gw", lesson.Source)
		if err == nil && *execute {
			err = executeNotebook(ctx, n.Execute, nil)
		}
		if err == nil {
			err = writeAndName(ctx, path, n.WriteJSON)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func executeNotebook(ctx context.Context, run func(context.Context, map[string]string) error, params map[string]string) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	return run(ctx, params)
}

func writeAndName(ctx context.Context, path string, write func(io.Writer) error) error {
	ctx, stop := interruptible(ctx)
	defer stop()
	err := host.WriteFileContext(ctx, path, write)
	if err == nil {
		fmt.Println(path)
	}
	return err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

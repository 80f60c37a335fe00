package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"text/tabwriter"
)

// command is one row of the table that drives both dispatch and --help.
type command struct {
	name      string
	arguments string // as --help shows them
	summary   string
	run       func(ctx context.Context, args []string) error
}

func commands() []command {
	return []command{
		{"run", "FILE [NAME=VALUE...]", "run a script, a notebook or a bundled script", runCommand},
		{"list", "", "list the bundled scripts", listCommand},
		{"print", "SCRIPT", "print a bundled script, to read or edit", printCommand},
		{"figures", "[-o DIR] [FIGURE...]", "draw the figures of NRL Report 9041", figuresCommand},
		{"convert", "FILE [-o OUT] [--execute]", "convert between .gw and .ipynb, or to .html", convertCommand},
		{"lessons", "[-o DIR] [--execute]", "write the course on ground waves as notebooks", lessonsCommand},
		{"kernel", "install [--prefix DIR]", "register the Jupyter kernel", kernelCommand},
		{"help", "[NAME]", "explain a name of the vocabulary", helpCommand},
	}
}

func dispatch(ctx context.Context, args []string) error {
	for _, c := range commands() {
		if len(args) > 0 && c.name == args[0] {
			return c.run(ctx, args[1:])
		}
	}
	if len(args) > 0 && isExecutableScript(args[0]) {
		return runCommand(ctx, args)
	}
	return bareCommand(ctx, args)
}

func printUsage() {
	fmt.Println("Ground-wave radio propagation over layered ground, in interpreted Go.\n\nUsage:")
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	row := func(arguments, summary string) { fmt.Fprintf(w, "  groundwave %s\t%s\n", arguments, summary) }
	row("", "start the prompt, or run piped input")
	row("-e CODE [NAME=VALUE...]", "run code and show its last value")
	for _, c := range commands() {
		row(c.name+" "+c.arguments, c.summary)
	}
	row("--version", "print the version and commit")
	w.Flush()
	fmt.Println(`
NAME=VALUE sets a parameter that the script reads with Param, such as freq=500kHz.
"run FILE --help" lists a script's parameters, and "--provenance" records them in the files that it saves.
What follows "--" after a FILE goes to the script as os.Args.
Exit status: 0, or 1 if the script failed, or 2 for wrong usage.
Scripts run with your own rights, like any program: this is not a sandbox.`)
}

// usageError is a mistake on the command line, as opposed to a script that failed.
type usageError string

func (e usageError) Error() string { return string(e) }

func usagef(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

// parseFlags parses flags wherever they stand among args, and returns the other arguments.
func parseFlags(flags *flag.FlagSet, args []string) (operands []string, err error) {
	flags.SetOutput(io.Discard)
	for {
		if err := flags.Parse(args); errors.Is(err, flag.ErrHelp) {
			return nil, err
		} else if err != nil {
			return nil, usagef("%v", err)
		}
		if flags.NArg() == 0 {
			return operands, nil
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
}

// parseOperands is parseFlags for a command that has no flags of its own.
func parseOperands(args []string) ([]string, error) { return parseFlags(new(flag.FlagSet), args) }

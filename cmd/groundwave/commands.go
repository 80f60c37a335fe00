package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
)

// command is one row of the table that drives both dispatch and --help.
type command struct {
	name      string
	arguments string // as --help shows them
	summary   string
	run       func(ctx context.Context, args []string) error
}

func commands() []command {
	return []command{}
}

func dispatch(ctx context.Context, args []string) error {
	for _, c := range commands() {
		if len(args) > 0 && c.name == args[0] {
			return c.run(ctx, args[1:])
		}
	}
	_, err := parseFlags(flag.NewFlagSet("groundwave", flag.ContinueOnError), args)
	return err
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
			for _, c := range commands() {
				fmt.Println(c.name, c.arguments, c.summary)
			}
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

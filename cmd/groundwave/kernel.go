package main

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"groundwave/repl/jupyter"
)

func kernelCommand(ctx context.Context, args []string) error {
	if len(args) > 1 && args[0] == "serve" { // as Jupyter starts it, perhaps with arguments meant for IPython
		signal.Reset(syscall.SIGTERM) // the kernel ends in good order by itself, and sends this to its whole process group
		return jupyter.Serve(ctx, args[1], version)
	}
	var flags flag.FlagSet
	prefix := flags.String("prefix", "", "")
	operands, err := parseFlags(&flags, args)
	if err != nil {
		return err
	}
	if len(operands) != 1 || operands[0] != "install" {
		return usagef("kernel takes \"install [--prefix DIR]\" or \"serve CONNECTION-FILE\"")
	}
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := jupyter.Install(executable, *prefix)
	if err != nil {
		return err
	}
	fmt.Println("Installed the kernel groundwave in", dir)
	if strings.Contains(executable, "go-build") {
		fmt.Fprintln(os.Stderr, `warning: the kernel points at a temporary program made by "go run"; use "go install ./cmd/groundwave", and install the kernel from that`)
	}
	return nil
}
